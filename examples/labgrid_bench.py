"""A python bench for a lab that has labgrid: power from its power driver, all else over the device's console.

The console is a POSIX shell that needs no login. There, `COMMAND ACTION [ARG...]` behaves like a command bench.
"""

import secrets
import shlex
import time
from contextlib import suppress
from pathlib import Path

from labgrid import Environment
from pexpect import TIMEOUT

from smi_conformance.bench import Refused

# Seconds between two tries to reach a shell that may still be booting.
KNOCK = 1


class LabgridBench:
    def __init__(
        self, folder: Path, environment: str, target: str = "main", command: str = "benchctl", timeout: float = 50
    ) -> None:
        """`timeout` is the seconds for one action. Keep it below the profile's deadlines.bench."""
        device = Environment(str(folder / environment)).get_target(target)
        if device is None:
            raise ValueError(f'{environment} has no target "{target}"')
        self.power = device.get_driver("PowerProtocol")
        self.console = device.get_driver("ConsoleProtocol")
        self.command, self.timeout = command, timeout

    def run(self, action: str, *arguments: str) -> str:
        output = "" if action == "power-cycle" else self.on_console(action, *arguments)
        if action in ("restore", "power-cycle"):
            self.power.cycle()
        return output

    def on_console(self, action: str, *arguments: str) -> str:
        end = time.monotonic() + self.timeout
        self.wait_for_shell(end)
        try:
            status, output = self.shell(f"{self.command} {shlex.join([action, *arguments])}", end - time.monotonic())
        except TIMEOUT:
            raise TimeoutError(f"{action} did not end within {self.timeout:g} s") from None
        if status == 3 and action == "set-timers":
            raise Refused(output)
        if status:
            raise RuntimeError(f"exit status {status}: {output}")
        return output

    def wait_for_shell(self, end: float) -> None:
        while time.monotonic() < end:
            with suppress(TIMEOUT):
                self.shell("true", KNOCK)
                return
        raise TimeoutError(f"no shell answered on the console within {self.timeout:g} s")

    def shell(self, line: str, timeout: float) -> tuple[int, str]:
        # A new mark tells this answer from boot messages and late answers, and the quotes tell it from its echo.
        mark = secrets.token_hex(4)
        self.console.sendline(f"echo '<'{mark}; {line}; echo {mark}'>' $?")
        _, _, found, _ = self.console.expect(rf"<{mark}\r?\n([\s\S]*){mark}> (\d+)\r?\n", timeout=max(timeout, 0))
        return int(found[2]), found[1].decode(errors="replace").strip()
