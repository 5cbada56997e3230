"""Runs the node-opcua device for a test."""

import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
START_SECONDS = 60
STOP_SECONDS = 5


def missing() -> str | None:
    """Say why the device cannot run here, or return None if it can."""
    if shutil.which("node") is None:
        return "Node.js is not installed"
    if not (HERE / "node_modules" / "node-opcua").is_dir():
        return "node-opcua is not installed: run `npm ci` in tests/interop/node_device"
    return None


@contextmanager
def node_device(folder: Path | str, *options: str) -> Iterator[Path]:
    """Start the device with `main.js`'s options, and yield its profile. It logs to `folder`/device.log."""
    if reason := missing():
        raise RuntimeError(reason)
    folder = Path(folder).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    log = folder / "device.log"
    node = shutil.which("node") or "node"
    command = [node, str(HERE / "main.js"), "--dir", str(folder), "--python", sys.executable, *options]
    with (
        log.open("wb") as errors,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors) as process,
    ):
        try:
            if not _ready(process):
                output = log.read_text(encoding="utf-8", errors="replace")
                raise RuntimeError(f"the device exited, or was not ready in {START_SECONDS} s:\n{output}")
            yield folder / "profile.toml"
        finally:
            _stop(process)


def _ready(process: subprocess.Popen[bytes]) -> bool:
    assert process.stdout is not None
    # A pipe has no portable read timeout, but killing the writer ends the read.
    deadline = threading.Timer(START_SECONDS, process.kill)
    deadline.start()
    try:
        return any(line.strip() == b"ready" for line in process.stdout)
    finally:
        deadline.cancel()


def _stop(process: subprocess.Popen[bytes]) -> None:
    assert process.stdin is not None
    process.stdin.close()
    try:
        process.wait(STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
