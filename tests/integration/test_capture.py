"""`run --capture`, as Wireshark reads it."""

import errno
import io
import os
import shutil
import subprocess
from types import SimpleNamespace

import pytest

from smi_conformance.cli.run import command
from smi_conformance.text import InputError
from smi_conformance.ua.capture import Capture, capturing
from smi_conformance.ua.reverse import ReverseHello
from support.product import DEADLINE, in_process, only, run, scenarios, tables, trace

needs_tshark = pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")


def tshark(path, *fields):
    """A row for each packet, decoded with Wireshark's defaults."""
    arguments = ["tshark", "-n", "-r", path, "-T", "fields", *(f"-e{field}" for field in fields)]
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=DEADLINE, check=True)
    return [line.split("\t") for line in done.stdout.splitlines()]


def transport(host):
    return SimpleNamespace(get_extra_info={"peername": (host, 50_000), "sockname": (host, 48_050)}.get)


@needs_tshark
def test_wireshark_decodes_a_run(reference, tmp_path):
    path = tmp_path / "run.pcapng"
    done, _ = run(in_process(reference), tmp_path / "out", *scenarios("SD-1.1.1", "SD-1.2.1"), "--capture", path)
    assert done.returncode == 0 and "may hold a password" in done.stdout
    rows = tshark(path, "_ws.col.Info", "opcua.ByteString", "_ws.malformed", "tcp.analysis.flags")
    for message in ("Reverse Hello", "Acknowledge", "BrowseResponse", "PublishResponse", "CloseSessionRequest", "FIN"):
        assert any(message in row[0] for row in rows), message
    assert [row[0] for row in rows if any(row[2:])] == []
    payloads = [(reference.parent / good["file"]).read_bytes() for good in tables(reference)["items"][0]["good"]]
    assert any(payload.hex() in "".join(row[1] for row in rows) for payload in payloads)
    assert os.name != "posix" or path.stat().st_mode & 0o077 == 0
    assert not list((tmp_path / "out").rglob("*.pcapng"))


@needs_tshark
def test_ipv6_and_more_than_one_packet_holds(tmp_path):
    with capturing(tmp_path / "six.pcapng") as capture:
        capture.tap(transport("::1"), True).passed(ReverseHello("u" * 70_000, "opc.tcp://far").encode(), False)
    *_, last = tshark(tmp_path / "six.pcapng", "ipv6.src", "tcp.srcport", "opcua.transport.endpoint")
    assert last == ["::1", "50000", "opc.tcp://far"]


def test_a_full_disk_ends_the_capture_and_not_the_run():
    class Full(io.BytesIO):
        def flush(self):
            raise OSError(errno.ENOSPC, "No space left on device")

    capture = Capture(Full())
    capture.tap(transport("127.0.0.1"), False).passed(b"HELF", True)
    assert capture.failure.errno == errno.ENOSPC


@pytest.mark.parametrize(
    ("name", "profiles", "message"),
    [("out/run.pcapng", 1, "Put it outside"), ("mine", 1, "never overwritten"), ("run.pcapng", 2, "one bench")],
)
def test_a_capture_that_cannot_be_meant_is_refused(reference, tmp_path, name, profiles, message):
    (tmp_path / "mine").write_text("mine")
    arguments = [f"--out={tmp_path / 'out'}", f"--capture={tmp_path / name}", *[f"--profile={reference}"] * profiles]
    with pytest.raises(InputError, match=message):
        command.main(arguments, standalone_mode=False)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"mine": "mine"}


@needs_tshark
def test_the_events_of_the_other_suites_lead_to_their_nodes_and_packets(tmp_path):
    path, ids = tmp_path / "run.pcapng", ("RCA.Doc.74/7.1.1", "IO-260-follows")
    done, _ = run(None, tmp_path / "out", "--suite=rca", "--suite=sdi-io", *only(*ids), "--capture", path)
    assert done.returncode == 0, done.stdout
    packets = [None, *tshark(path, "tcp.stream", "opcua.servicenodeid.numeric")]
    # The NodeIds of CallRequest, CallResponse, ReadResponse and PublishResponse.
    services = {"call": "712", "write": "712", "reply": "715", "read": "634", "notify": "829"}
    for events in (trace(tmp_path / "out", each) for each in ids):
        bound, streams = set(), {}
        for event, data in ((event, event["data"]) for event in events):
            if event["kind"] == "binding":
                assert all(uri.startswith("urn:smi-conformance") for uri in data["namespaces"].values())
                bound |= {(event["peer"], name) for name in data["nodes"]}
            elif event["kind"] == "session":
                streams.pop(event["peer"], None)
            elif event["kind"] in services and not data.get("surveyed"):
                stream, found = packets[data["packets"][-1]]
                assert services[event["kind"]] in found.split(",")
                assert streams.setdefault(event["peer"], stream) == stream
            if event["kind"] in ("read", "notify"):
                assert {(event["peer"], name) for name in data.get("values", [event["name"]])} <= bound
        assert bound
