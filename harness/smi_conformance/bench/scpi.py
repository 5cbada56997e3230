"""A bench that is a SCPI power supply. It needs the extra `scpi`, and also serves as an example."""

import time
from pathlib import Path
from typing import cast

import pyvisa
from pyvisa.resources import MessageBasedResource


class PowerSupply:
    """It cuts the power for `off_seconds`, for the action `power-cycle`."""

    def __init__(
        self,
        folder: Path,
        resource: str,
        off_seconds: float = 2,
        off: str = "OUTP OFF",
        on: str = "OUTP ON",
        query: str = "OUTP?",
        timeout: float = 3,
        library: str = "@py",
    ) -> None:
        """`resource` is a VISA address, such as TCPIP::192.0.2.7::5025::SOCKET."""
        self._off_seconds, self._commands, self._query = off_seconds, {False: off, True: on}, query
        self._manager = pyvisa.ResourceManager(library)
        ends = {"read_termination": "\n", "write_termination": "\n", "timeout": timeout * 1000}
        self._supply = cast(MessageBasedResource, self._manager.open_resource(resource, **ends))  # type: ignore[arg-type]
        self._supply.query("*IDN?")

    def run(self, action: str, *arguments: str) -> None:
        if action != "power-cycle":
            raise ValueError(f'a power supply can only do "power-cycle", not "{action}"')
        try:
            self._switch(False)
            time.sleep(self._off_seconds)
        finally:
            self._switch(True)

    def _switch(self, on: bool) -> None:
        """SCPI answers no command, so only the query shows that one was carried out."""
        self._supply.write(self._commands[on])
        if (answer := self._supply.query(self._query).strip().upper()) not in (("1", "ON") if on else ("0", "OFF")):
            raise RuntimeError(
                f'after "{self._commands[on]}", the supply answered "{self._query}" with "{answer[:80]}"'
            )

    def close(self) -> None:
        self._manager.close()
