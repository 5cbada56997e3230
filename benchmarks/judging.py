"""`judge` against the stepped run that it judges, for each suite; and at ten times the items."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import DEADLINE, Row, at_most, device

# `judge` is short, so one disturbance would weigh much.
REPEATS = 3


def _seconds(*arguments: object) -> float:
    began, command = time.monotonic(), [sys.executable, "-m", "smi_conformance", *map(str, arguments)]
    subprocess.run(command, check=True, stdin=subprocess.DEVNULL, capture_output=True, timeout=DEADLINE)
    return time.monotonic() - began


def _run_and_judge(*options: object) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as scratch:
        run = _seconds("run", "--no-allure-report", "--out", bundle := Path(scratch, "run"), *options)
        judged = (_seconds("judge", bundle, "--out", Path(scratch, str(turn))) for turn in range(REPEATS))
        return run, statistics.median(judged)


def measure() -> list[Row]:
    rows = []
    for suite in ("smi", "sdi-io", "rca"):
        run, judge = _run_and_judge("--suite", suite)
        rows.append(at_most(f"{suite}: judge ({judge:.1f} s) / stepped run ({run:.1f} s)", judge / run, 1 / 3))
    with device(items=3) as three, device(items=30) as thirty:
        few, many = (_run_and_judge(f"--profile={profile}")[1] for profile in (three, thirty))
    return [*rows, at_most(f"judge: 30 items ({many:.1f} s) / 3 items ({few:.1f} s)", many / few, 10)]
