"""The reference device as a child process."""

import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from smi_conformance.reference.settings import DeviceSettings
from smi_conformance.text import InputError

START_DEADLINE = 180


@contextmanager
def reference_device(settings: DeviceSettings) -> Iterator[Callable[[], Path]]:
    """Yields at once a function that waits until the device is up and returns its profile's path."""
    with tempfile.TemporaryDirectory(prefix="smi-conformance-") as folder, tempfile.TemporaryFile() as errors:
        profile = Path(folder, "reference.toml")
        # -P keeps the user's working folder off the child's import path.
        command = [
            sys.executable,
            "-P",
            "-m",
            "smi_conformance",
            "device",
            "--child",
            f"--write-profile={profile}",
        ]
        # The child ends when its standard input does, so it cannot outlive us. Its own session, or on Windows
        # its own process group, keeps Ctrl-C from it until we have restored it.
        process = subprocess.Popen(
            [*command, *settings.arguments()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

        def wait() -> Path:
            assert process.stdout is not None
            timer = threading.Timer(START_DEADLINE, process.kill)
            timer.start()
            try:
                started = process.stdout.readline()
            finally:
                timer.cancel()
            if not started:
                errors.seek(0)
                raise InputError(
                    f"The reference device did not start. {errors.read().decode(errors='replace')[-2000:]}"
                )
            return profile

        with process:
            try:
                yield wait
            finally:
                process.kill()
