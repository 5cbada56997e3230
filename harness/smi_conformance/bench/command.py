"""A bench that is a program, run as `COMMAND ACTION [ARG...]` without a shell."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from smi_conformance.bench import Refused
from smi_conformance.text import decode

MAX_OUTPUT = 64 * 1024


class CommandBench:
    def __init__(self, command: Sequence[str], folder: Path, deadline: float) -> None:
        self._command = command
        self._folder = folder
        self._deadline = deadline

    def run(self, action: str, *arguments: str) -> str:
        # Files, not pipes: a daemon that the script leaves behind would hold a pipe open.
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
            process = subprocess.Popen(
                [*self._command, action, *arguments],
                cwd=self._folder,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
                start_new_session=True,
            )
            # A timer, because wait() with a timeout polls, which blurs the time of the answer.
            timer = threading.Timer(self._deadline, _kill, [process])
            timer.start()
            try:
                status = process.wait()
            except BaseException:
                _kill(process)
                raise
            finally:
                late = timer.finished.is_set() or not timer.is_alive()
                timer.cancel()
            out.seek(0)
            err.seek(0)
            output, errors = (decode(file.read(MAX_OUTPUT), "replace").strip() for file in (out, err))
        if status == 0:
            return output
        if status == 3 and action == "set-timers":
            raise Refused(errors or output)
        if late or status == -9:
            raise TimeoutError(f"it was stopped; deadlines.bench is {self._deadline:g} s")
        raise RuntimeError(f"exit status {status}: {(errors or output)[-300:]}".rstrip(": "))


def _kill(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
