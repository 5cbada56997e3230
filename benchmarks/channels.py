"""How the SDI-IO suite's time grows from 100 to 1,000 channels."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from smi_conformance.reference.process import reference_device
from smi_conformance.reference.settings import DeviceSettings

FEW, MANY = 100, 1000
# About ten times, with a fifth to spare for noise.
LIMIT = 12
DEADLINE = 900


def _seconds(channels: int) -> tuple[float, float]:
    """Of the whole `run` command, and of the survey, which is the part that grows."""
    settings = DeviceSettings(suites=("sdi-io",), channels=channels)
    with reference_device(settings) as started, tempfile.TemporaryDirectory() as out:
        options = ["--profile", str(started()), "--out", out, "--no-allure-report"]
        began = time.monotonic()
        done = subprocess.run(
            [sys.executable, "-m", "smi_conformance", "run", *options],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=DEADLINE,
        )
        whole = time.monotonic() - began
        if done.returncode:
            raise RuntimeError(f"The run with {channels} channels did not pass:\n{done.stdout[-2000:]}{done.stderr}")
        first = json.loads(Path(out, "results.json").read_text(encoding="utf-8"))["scenarios"][0]
        events = map(json.loads, Path(out, first["trace"]).read_text(encoding="utf-8").splitlines())
        return whole, next(event["t"] for event in events if event["kind"] == "browse")


def measure() -> list[tuple[str, float, str, bool]]:
    few, many = _seconds(FEW), _seconds(MANY)
    return [
        (f"SDI-IO {part}, {MANY} channels against {FEW}", slow / fast, f"at most {LIMIT}", slow / fast <= LIMIT)
        for part, fast, slow in zip(("run", "survey"), few, many, strict=True)
    ]


if __name__ == "__main__":
    rows = measure()
    for name, ratio, target, met in rows:
        print(f"{name}: {ratio:.1f} ({target}: {'met' if met else 'missed'})")
    sys.exit(not all(met for *_, met in rows))
