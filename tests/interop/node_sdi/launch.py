"""Runs the node-opcua Generic IO device for a test."""

import json
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import tomli_w

HERE = Path(__file__).resolve().parent
START_SECONDS = 120
CHANNELS = [
    {"name": "Key", "kind": "input", "index": 1},
    {"name": "Door", "kind": "input", "wiring": "antivalent"},
    {"name": "Lock", "kind": "input", "wiring": "equivalent"},
    {"name": "Lamp", "kind": "output", "duty_ratio": 50},
    {"name": "Relay", "kind": "output", "wiring": "antivalent"},
]


@contextmanager
def node_sdi(folder, nodeset, *quirks):
    """Serve the NodeSet with a GenericIOType instance, and yield a profile. Quirks: small, inputs-only, mirror."""
    folder = Path(folder).resolve()
    log = folder / "device.log"
    command = [shutil.which("node"), str(HERE / "main.js"), str(folder), str(nodeset), *quirks]
    with (
        log.open("wb") as errors,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors) as process,
    ):
        deadline = threading.Timer(START_SECONDS, process.kill)
        deadline.start()
        try:
            line = process.stdout.readline()
            deadline.cancel()
            assert line, log.read_text(encoding="utf-8", errors="replace")
            profile = folder / "profile.toml"
            profile.write_text(tomli_w.dumps(_profile(json.loads(line), quirks)), encoding="utf-8")
            yield profile
        finally:
            deadline.cancel()
            process.kill()


def _profile(address, quirks):
    bench = [sys.executable, "-I", "-S", str(HERE.parent / "node_device" / "bench.py"), str(address["bench"])]
    actions = ["restore", "set-input", "command-output", "disturb-input", "disturb-output", "break-valence"]
    return {
        "format": 1,
        "device": {"name": "Generic IO on node-opcua", "suites": ["sdi-io"], "packages": ["basic", "flashing"]},
        "connection": {"endpoint": address["endpoint"], "security": "None"},
        # Wide, so that a busy host does not make the timing inconclusive.
        "clock": {"tolerance": 3},
        "deadlines": {"quiet": 0.05, "reaction": 0.3},
        "bench": {"kind": "command", "command": bench, "actions": actions},
        "sdi_io": {
            "valence_time": 0.6,
            "flash_period": 1333,
            "disturbed_status": "FailureNonCritical",
            "channels": [each for each in CHANNELS if "inputs-only" not in quirks or each["kind"] == "input"],
        },
    }
