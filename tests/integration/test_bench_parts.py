"""A bench of several parts, and the adapters for a relay box and a power supply, against real servers."""

import asyncio
import inspect
import re
import socket
import socketserver
import sys
import threading
import tomllib
from contextlib import contextmanager

import pytest

from smi_conformance.profile.model import Bench
from smi_conformance.reference.bench import request
from support.product import cli, edited, in_process, not_passed, only, run, tables
from support.transcripts import page


def parted(reference, name, part):
    """The reference device's own bench does whatever the part does not."""
    own = tables(in_process(reference))["bench"]
    rest = {key: own[key] for key in ("kind", "adapter", "options")}
    rest["actions"] = [action for action in own["actions"] if action not in part["actions"]]
    bench = dict.fromkeys(tables(reference)["bench"]) | {"kind": "parts", "parts": [part, rest]}
    return edited(reference, name, bench=bench)


def act(reference, action):
    assert request(int(tables(reference)["bench"]["command"][-1]), [action])[0] == 0


@contextmanager
def relay_box(switched):
    from pymodbus.pdu.bit_message import WriteSingleCoilRequest
    from pymodbus.server import ModbusTcpServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    def traced(sending, pdu):
        if not sending and isinstance(pdu, WriteSingleCoilRequest):
            switched(pdu.address, pdu.bits[0])
        return pdu

    async def start():
        bits, words = ([SimData(0, count=8, values=v, datatype=kind)] for v, kind in kinds)
        device = SimDevice(1, simdata=(bits, list(bits), words, list(words)))
        server = ModbusTcpServer(device, address=("127.0.0.1", 0), trace_pdu=traced)
        await server.serve_forever(background=True)
        return server

    kinds, loop = ((False, DataType.BITS), (0, DataType.REGISTERS)), asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, daemon=True).start()
    server = asyncio.run_coroutine_threadsafe(start(), loop).result(10)
    try:
        yield server.transport.sockets[0].getsockname()[1]
    finally:
        asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result(10)
        loop.call_soon_threadsafe(loop.stop)


@contextmanager
def power_supply(switched, obeys=True):
    class Scpi(socketserver.StreamRequestHandler):
        def handle(self):
            on = True
            for line in (raw.decode().strip() for raw in self.rfile):
                if line.endswith("?"):
                    self.wfile.write(b"Test,Supply,0,1\n" if line == "*IDN?" else b"%d\n" % on)
                elif obeys:
                    switched(on := line == "OUTP ON")

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Scpi) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"TCPIP::127.0.0.1::{server.server_address[1]}::SOCKET"
        server.shutdown()


def test_a_relay_causes_the_safety_fault(reference, tmp_path):
    pytest.importorskip("pymodbus")
    seen = []

    def switched(coil, on):
        seen.append((coil, on))
        if (coil, on) == (2, True):
            act(reference, "safety-fault")

    def part(port, coil):
        options = {"host": "127.0.0.1", "port": port, "switches": {"safety-fault": {"coil": coil, "pulse": 0.01}}}
        return {"kind": "python", "adapter": "modbus", "options": options, "actions": ["safety-fault"]}

    with relay_box(switched) as port:
        _, results = run(parted(reference, "relay", part(port, 2)), tmp_path / "out", *only("SMI-160-fallback"))
        assert (not_passed(results), seen) == ({}, [(2, True), (2, False)])
        _, results = run(parted(reference, "relay", part(port, 900)), tmp_path / "wrong", *only("SMI-160-fallback"))
    [(verdict, reason)] = not_passed(results).values()
    assert (verdict, "refused coil 900" in reason) == ("inconclusive", True)
    assert "switches" not in (tmp_path / "out" / "profile.json").read_text(encoding="utf-8")
    assert cli("verify", tmp_path / "out").returncode == 0


@pytest.mark.parametrize("obeys", [True, False])
def test_a_power_supply_cuts_the_power_and_is_read_back(reference, tmp_path, obeys):
    pytest.importorskip("pyvisa_py")
    feature = tmp_path / "power.feature"
    feature.write_text(
        "Feature: Power\n Scenario: cut: It dials after a power cut\n"
        "  Given the MDM has connected outside maintenance\n"
        "  When the power is cut and restored\n  Then the device dials the MDM\n"
    )
    with power_supply(lambda on: on and act(reference, "power-cycle"), obeys) as resource:
        options = {"resource": resource, "off_seconds": 0.01}
        part = {"kind": "python", "adapter": "scpi", "options": options, "actions": ["power-cycle"]}
        _, results = run(parted(reference, "supply", part), tmp_path / "out", "--feature", feature)
    [scenario] = results["scenarios"]
    assert (scenario["verdict"], "OUTP?" in scenario["reason"]) == (
        ("pass", False) if obeys else ("inconclusive", True)
    )


def test_a_box_that_does_not_answer_is_refused_before_the_run(reference, tmp_path):
    pytest.importorskip("pymodbus")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        options = {"host": "127.0.0.1", "port": closed.getsockname()[1], "switches": {}}
        part = {"kind": "python", "adapter": "modbus", "options": options, "actions": ["safety-fault"]}
        done, _ = run(parted(reference, "absent", part), tmp_path / "out")
    assert (done.returncode, "no relay box answers" in done.stderr) == (2, True)


def test_an_action_in_two_parts_is_refused(reference):
    part = {"kind": "command", "command": [sys.executable, "-c", ""], "actions": ["reset"]}
    bench = dict.fromkeys(tables(reference)["bench"]) | {"kind": "parts", "parts": [part, part]}
    done = cli("plan", "--profile", edited(reference, "twice", bench=bench))
    assert (done.returncode, '"reset"' in done.stderr) == (2, True), done.stderr


def test_the_manuals_examples_are_valid_benches():
    blocks = [tomllib.loads(block) for block in re.findall(r"```toml\n(\[bench].*?)```", page("bench.md"), re.DOTALL)]
    benches = [Bench.model_validate(block["bench"]) for block in blocks]
    options = {part.adapter: part.options for bench in benches for part in bench.all_parts}
    relays, supply = (pytest.importorskip(f"smi_conformance.bench.{name}") for name in ("modbus", "scpi"))
    inspect.signature(supply.PowerSupply).bind(".", **options["scpi"])
    with relay_box(lambda coil, on: None) as port:
        relays.RelayBox(".", **options["modbus"] | {"host": "127.0.0.1", "port": port}).close()
