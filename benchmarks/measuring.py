"""What the benchmarks share."""

import json
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import psutil
import tomli_w

from smi_conformance.reference.process import reference_device
from smi_conformance.reference.settings import DeviceSettings

COMMAND = (sys.executable, "-m", "smi_conformance")
DEADLINE = 7200
MIB = 2**20
# Name, figure, target, and whether the figure meets it.
Row = tuple[str, float, str, bool]


def at_least(name: str, figure: float, target: float) -> Row:
    return name, figure, f"at least {target:g}", figure >= target


def at_most(name: str, figure: float, target: float) -> Row:
    return name, figure, f"at most {target:g}", figure <= target


def show(rows: Sequence[Row]) -> int:
    """1 if a target is missed."""
    for what, figure, target, met in rows:
        print(f"{'met   ' if met else 'MISSED'} {figure:8.3f}  {what}; target: {target}", flush=True)
    return int(not all(met for *_, met in rows))


@dataclass(frozen=True)
class Measured:
    seconds: float
    # The peak resident memory of the suite's own process, and the size of the bundle, in bytes.
    memory: int
    size: int
    results: dict[str, Any]
    events: list[dict[str, Any]]
    status: int


def suite(*arguments: object, statuses: tuple[int, ...] = (0,), program: Sequence[str] = COMMAND) -> Measured:
    """One command, as a user would run it."""
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile() as said:
        command = [*program, *map(str, arguments), "--out", out]
        began, memory = time.monotonic(), 0
        with psutil.Popen(command, stdin=subprocess.DEVNULL, stdout=said, stderr=said) as process:
            while process.poll() is None and time.monotonic() - began < DEADLINE:
                memory = max(memory, process.memory_info().rss)
                time.sleep(0.02)
            seconds = time.monotonic() - began
            if process.returncode is None:
                process.kill()
        if process.returncode not in statuses:
            said.seek(0)
            raise RuntimeError(f"exit status {process.returncode}:\n{said.read().decode()[-3000:]}")
        size = sum(path.stat().st_size for path in Path(out).rglob("*") if path.is_file())
        results = json.loads(Path(out, "results.json").read_text())
        traces = (path.read_text() for path in sorted(Path(out, "traces").rglob("*.jsonl")))
        events = [json.loads(line) for each in traces for line in each.splitlines()]
        return Measured(seconds, memory, size, results, events, process.returncode)


def run(*arguments: object) -> Measured:
    return suite("run", "--no-allure-report", *arguments)


@contextmanager
def device(**settings: Any) -> Iterator[Path]:
    with reference_device(DeviceSettings(**settings)) as started:
        yield started()


def from_tests(module: str) -> ModuleType:
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    return import_module(module)


def with_items(profile: Path, change: Any) -> Path:
    """A copy of the profile whose items are `change(items)`."""
    tables = tomllib.loads(profile.read_text())
    copy = profile.with_name("changed.toml")
    copy.write_text(tomli_w.dumps({**tables, "items": change(tables["items"])}))
    return copy
