"""A bench that is a Modbus TCP relay box. It needs the extra `modbus`, and also serves as an example."""

import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter
from pymodbus.client import ModbusTcpClient


class Switch(BaseModel):
    model_config = ConfigDict(extra="forbid")

    coil: int = Field(ge=0, le=65535)
    on: bool = True
    # Seconds after which the coil is switched back. Without them it stays.
    pulse: float | None = Field(None, gt=0, le=600)


class RelayBox:
    def __init__(
        self,
        folder: Path,
        host: str,
        switches: Mapping[str, object],
        port: int = 502,
        device_id: int = 1,
        timeout: float = 3,
    ) -> None:
        """`switches` has, for each action, the coils to switch in turn. A key may name arguments too."""
        listed = {key: each if isinstance(each, list) else [each] for key, each in switches.items()}
        self._switches = TypeAdapter(dict[str, Sequence[Switch]]).validate_python(listed)
        self._client, self._device_id = ModbusTcpClient(host, port=port, timeout=timeout, retries=1), device_id
        if not self._client.connect():
            raise ConnectionError(f"no relay box answers at {host}:{port}")

    def run(self, action: str, *arguments: str) -> None:
        if (key := " ".join((action, *arguments))) not in self._switches:
            raise ValueError(f'options.switches has no "{key}"')
        for switch in self._switches[key]:
            self._set(switch.coil, switch.on)
            if switch.pulse is not None:
                time.sleep(switch.pulse)
                self._set(switch.coil, not switch.on)

    def _set(self, coil: int, on: bool) -> None:
        if (answer := self._client.write_coil(coil, on, device_id=self._device_id)).isError():
            raise RuntimeError(f"the relay box refused coil {coil} with the exception code {answer.exception_code}")

    def close(self) -> None:
        self._client.close()
