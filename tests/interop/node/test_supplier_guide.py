"""docs/supplier-guide.md, word for word, against a device on another stack."""

import json
import os
import re
import shlex
import shutil
import ssl
import subprocess
from threading import Timer

import pytest

from interop.node_device import launch
from support.product import COMMAND, DEADLINE, ROOT, cli, edited, run, tables
from support.transcripts import page, transcripts

pytestmark = [
    pytest.mark.skipif(bool(launch.missing()), reason=launch.missing() or ""),
    pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and a pseudo-terminal"),
]
CERTIFICATE, PROBE, CHECK, RUN, PLAN = transcripts("supplier-guide.md")
ITEM, BENCH = re.findall(r"```toml\n(.*?)```", page("supplier-guide.md"), re.DOTALL)
WARNING = "The suite overwrites this device's data and firmware"


def typed(shown, folder, status=0):
    line = shown.command.replace("smi-conformance", shlex.join(COMMAND), 1)
    options = {"stdin": subprocess.DEVNULL, "capture_output": True, "text": True, "timeout": DEADLINE}
    done = subprocess.run(line, shell=True, cwd=folder, **options)
    said = done.stdout + done.stderr
    assert (done.returncode, shown.missing_in(said, any_numbers=True)) == (status, None), said
    return said


@pytest.fixture(scope="module")
def supplier(tmp_path_factory):
    """Step 1. Yields the working folder, and the device's own profile, which stands for its documentation."""
    folder, home = tmp_path_factory.mktemp("supplier"), tmp_path_factory.mktemp("device")
    typed(CERTIFICATE, folder)
    trust_list = home / "pki" / "device" / "trusted" / "certs"
    trust_list.mkdir(parents=True)
    (trust_list / "supplier.pem").write_text(ssl.DER_cert_to_PEM_cert((folder / "pki" / "mdm.der").read_bytes()))
    options = ("--scale", "5", "--security", "Basic256Sha256/SignAndEncrypt")
    with launch.node_device(home, *options) as documentation:
        shutil.copy(home / "pki" / "device.der", folder / "pki")
        yield folder, documentation


def with_payloads(draft):
    """Step 3."""
    _, name, payloads = ITEM.split("\n", 2)
    for item in ("Configuration", "Firmware"):
        line = name.replace("Configuration", item)
        draft = draft.replace(line, f"{line}\n{payloads.replace('configuration', item.lower())}")
    return draft


def bench_script(lab):
    """Step 4."""
    script = (ROOT / "examples" / "bench.sh").read_text()
    script = script.replace("rig load-baseline\n    rig power-cycle", "rig restore")
    for theirs, ours in (("press-reset", "reset"), ("open-safety-relay", "safety-fault"), ("show-state", "state")):
        script = script.replace(theirs, ours)
    return script.replace("    rig ", f"    {shlex.join(lab)} ")


def test_the_guide_leads_to_a_quick_run_with_only_the_payloads_and_the_bench_by_hand(supplier):
    folder, documentation = supplier
    known = tables(documentation)
    probe = PROBE.command.replace("opc.tcp://DEVICE:4840", known["connection"]["endpoint"])
    typed(PROBE._replace(command=probe.replace("MDM:4841", known["connection"]["listen"])), folder)
    shutil.copytree(documentation.parent / "payloads", folder / "payloads")
    (folder / "bench.sh").write_text(bench_script(known["bench"]["command"]))
    draft = with_payloads((folder / "draft.toml").read_text())
    (folder / "draft.toml").write_text(draft.partition("[bench]")[0] + BENCH)

    assert "To correct" not in typed(CHECK, folder, status=2)
    measured = tables(folder / "profile.toml")
    assert (measured["items"], measured["clock"]["scale"]) == (known["items"], known["clock"]["scale"])

    # The whole quick run would wait for this device's timers for many minutes.
    said = typed(RUN._replace(command=f"{RUN.command} --requirement 87 --requirement 89"), folder, status=3)
    scenarios = json.loads((folder / "first-run" / "results.json").read_text(encoding="utf-8"))["scenarios"]
    assert {each["verdict"] for each in scenarios} == {"pass", "not-tested"}, said
    # With no terminal it warns, and goes on.
    assert WARNING in said
    typed(PLAN, folder)


def test_the_draft_for_a_device_with_other_names_only_needs_its_names_confirmed(tmp_path):
    with launch.node_device(tmp_path, "--renamed", "--scale", "5") as documentation:
        known = tables(documentation)
        draft = cli("probe", known["connection"]["endpoint"]).stdout
        section = draft.partition("[binding.names]")[2].partition("\n[")[0]
        for line, key, value, mark in re.findall(r"(?m)^((?:# )?(\w+) = (.*?) +# (GUESS|TODO).*)$", section):
            right = known["binding"]["names"][key]
            assert value == f'"{right}"' if mark == "GUESS" else right in line
            draft = draft.replace(line, f'{key} = "{right}"')
        (tmp_path / "draft.toml").write_text(draft)
        done, _ = run(tmp_path / "draft.toml", tmp_path / "out", "--scenario=SMI-53-address-space")
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_certificate_that_the_device_does_not_trust_is_named(supplier, tmp_path):
    cli("certificate", "--out", tmp_path)
    other = {"certificate": str(tmp_path / "mdm.der"), "private_key": str(tmp_path / "mdm.pem")}
    done, _ = run(edited(supplier[1], "untrusted", connection=other), tmp_path / "out")
    [line] = done.stderr.splitlines()
    assert (done.returncode, "trust the MDM's certificate" in line) == (2, True), line


@pytest.mark.parametrize(
    ("options", "keys", "status"), [([], b"\n", 2), ([], b"y\n", 3), (["--yes"], b"", 3)], ids=["enter", "y", "--yes"]
)
def test_on_a_terminal_it_asks_before_it_touches_the_device(supplier, tmp_path, options, keys, status):
    touched = tmp_path / "touched"
    # A bench that fails ends the scenario at once, with status 3.
    profile = edited(
        supplier[1], "asking", bench={"command": ["sh", "-c", f"touch {shlex.quote(str(touched))}; exit 1"]}
    )
    command = [*COMMAND, "run", "--profile", profile, "--out", tmp_path / "out", "--no-allure-report", *options]
    keyboard, terminal = os.openpty()
    with subprocess.Popen([*command, "--scenario=SD-1.2.1"], stdin=terminal, stdout=subprocess.PIPE) as process:
        timer, said = Timer(DEADLINE, process.kill), b""
        timer.start()
        while b"[y/N]" not in said and (more := process.stdout.read1()):
            said += more
        assert (b"[y/N]" in said, touched.exists()) == (bool(keys), not keys)
        os.write(keyboard, keys)
        process.stdout.read()
        timer.cancel()
    os.close(keyboard)
    os.close(terminal)
    assert (process.returncode, touched.exists()) == (status, status == 3)
    assert WARNING.encode() in said
    assert b"urn:smi-conformance:node-device" in said
