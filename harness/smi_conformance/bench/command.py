"""A bench that is a program, run as `COMMAND ACTION [ARG...]` without a shell unless it is a batch file."""

import errno
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from smi_conformance.bench import Refused
from smi_conformance.recording.events import MAX_LOG
from smi_conformance.text import decode

# Bytes. The end of the output is kept, since the answer or the error is its last line.
MAX_OUTPUT = 1000
# Bytes of a `log`: more characters than are recorded, in any encoding, so that a cut is noticed.
MAX_LOG_OUTPUT = 8 * MAX_LOG + 16
_BATCH = (".bat", ".cmd")


class CommandBench:
    def __init__(self, command: Sequence[str], folder: Path, deadline: float) -> None:
        self._command = command
        self._folder = folder
        self._deadline = deadline

    def run(self, action: str, *arguments: str) -> str:
        # Files, not pipes: a daemon that the script leaves behind would hold a pipe open.
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
            process = self._start([*self._command, action, *arguments], out, err)
            late = threading.Event()

            def stop() -> None:
                late.set()
                _kill(process)

            # A timer, because wait() with a timeout polls, which blurs the time of the answer.
            timer = threading.Timer(self._deadline, stop)
            timer.start()
            try:
                status = process.wait()
            except BaseException:
                _kill(process)
                raise
            finally:
                timer.cancel()
            output, errors = _tail(out, MAX_LOG_OUTPUT if action == "log" else MAX_OUTPUT), _tail(err, MAX_OUTPUT)
        if status == 0:
            return output
        if status == 3 and action == "set-timers":
            raise Refused(errors or output)
        # What it started could otherwise act on the device during a later scenario.
        _kill(process)
        if late.is_set():
            raise TimeoutError(f"it was stopped; deadlines.bench is {self._deadline:g} s")
        raise RuntimeError(f"exit status {status}: {(errors or output)[-300:]}".rstrip(": "))

    def _start(self, words: list[str], out: IO[bytes], err: IO[bytes]) -> subprocess.Popen[bytes]:
        line = batch_line(words) if sys.platform == "win32" and words[0].lower().endswith(_BATCH) else words
        try:
            return subprocess.Popen(
                line, cwd=self._folder, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True
            )
        except OSError as error:
            script = error.errno in (errno.ENOEXEC, errno.ENOENT)
            remedy = '. Check its "#!" line, or put its interpreter first in bench.command' if script else ""
            raise RuntimeError(f"{words[0]} cannot be started ({error.strerror}){remedy}") from None


def batch_line(words: Sequence[str]) -> str:
    """Windows runs a batch file through cmd.exe, which splits at = , ; and acts on & | < > ^ outside quotes."""

    def quoted(word: str) -> str:
        if re.search(r'["\r\n\0]', word):
            raise RuntimeError("a batch file cannot take a quotation mark or a line break. Use another kind of script")
        # Even in quotes %NAME% is expanded. An empty part of a variable after each % keeps it from that.
        return word if re.fullmatch(r"[\w.:/\\+-]+", word, re.ASCII) else '"' + word.replace("%", "%%cd:~,%") + '"'

    shell = os.environ.get("COMSPEC", "cmd.exe")
    return f'"{shell}" /d /e:on /v:off /s /c "{" ".join(map(quoted, words))}"'


def _tail(file: IO[bytes], limit: int) -> str:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    # The first bytes tell the encoding, and a multiple of four keeps UTF-16 in step.
    head = file.read(4)
    file.seek(max(size - limit + 7, 4) // 4 * 4)
    return decode(head + file.read(limit), "backslashreplace").strip()


def _kill(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError, subprocess.TimeoutExpired):
        if sys.platform == "win32":
            if process.poll() is None:
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, timeout=10)
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
