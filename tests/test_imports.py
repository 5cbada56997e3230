"""What a command does not need, it does not load."""

import subprocess
import sys

import pytest

from support import DEADLINE, ROOT

SAMPLE = next((ROOT / "tests/samples/format-1").rglob("results.json"), None) or next(
    (ROOT / "tests/samples/format-1").glob("*.zip")
)


def loaded(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "smi_conformance", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE)
    assert done.returncode != 2, done.stderr[-500:]
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}


def test_help_loads_neither_asyncua_nor_pytest():
    modules = loaded("--help")
    assert "click" in modules and not modules & {"asyncua", "pytest"}


@pytest.mark.parametrize("command", ["verify", "diff"])
def test_evidence_is_read_without_asyncua(command):
    bundle = SAMPLE.parent if SAMPLE.suffix == ".json" else SAMPLE
    modules = loaded(command, *[bundle] * (1 + (command == "diff")))
    assert "pydantic" in modules and "asyncua" not in modules
