"""The reference subsystems as a part of the host: their bench actions and their profile."""

from collections.abc import Callable
from functools import partial
from typing import Any
from uuid import NAMESPACE_URL, UUID, uuid5

from smi_conformance.reference.host import Host
from smi_conformance.reference.rca.endpoint import Endpoint
from smi_conformance.reference.rca.faults import share
from smi_conformance.reference.rca.subsystem import Data, Subsystem
from smi_conformance.reference.settings import APPLICATION_URI
from smi_conformance.spec.rca_messages import TIERS, Kind


def _uuid(name: str) -> UUID:
    return uuid5(NAMESPACE_URL, f"{APPLICATION_URI}:{name}")


BASELINE = Data(_uuid("map"), 1)


class Subsystems:
    def __init__(self, host: Host, endpoints: dict[str, Endpoint]) -> None:
        self._host = host
        self._endpoints = endpoints

    def _endpoint(self, name: str) -> Endpoint:
        if name not in self._endpoints:
            raise ValueError(f"there is no subsystem {name}")
        return self._endpoints[name]

    def _reboot(self, how: Callable[[Subsystem], None], name: str) -> None:
        endpoint = self._endpoint(name)
        endpoint.go_down()
        how(endpoint.subsystem)

    def _restore(self) -> None:
        for name in self._endpoints:
            self._reboot(Subsystem.restore, name)

    def _block(self, kind: Kind, name: str) -> None:
        self._endpoint(name).subsystem.blocked.add(kind)

    def _silence(self, name: str, state: str) -> None:
        if state not in ("on", "off"):
            raise ValueError(f"{state} is not one of on, off")
        self._endpoint(name).subsystem.silent = state == "on"

    def _file(self, name: str) -> str:
        path = self._host.folder / f"{name}.bin"
        path.write_bytes(f"{name}\n".encode() * 64)
        return self._host.relative(path)

    def _map(self, version: int, objects: int) -> dict[str, Any]:
        tiers = {
            f"tier{tier}": [self._file(f"map-{version}-tier{tier}-{number}") for number in range(objects)]
            for tier in range(TIERS)
        }
        return {"id": str(BASELINE.id), "version": version, "area": "Reference area", **tiers}

    # A part of the host

    def use_fault(self, name: str | None) -> None:
        for number, endpoint in enumerate(self._endpoints.values(), 1):
            endpoint.subsystem.seeded = share(name, endpoint.subsystem.role, number == len(self._endpoints))

    @property
    def actions(self) -> dict[str, Callable[..., Any]]:
        return {
            "restore": self._restore,
            "restart-subsystem": partial(self._reboot, Subsystem.restart),
            "erase-map-data": partial(self._reboot, Subsystem.erase),
            "block-preload": partial(self._block, Kind.map_data),
            "block-prepare": partial(self._block, Kind.prepare_map_data_command),
            "block-activation": partial(self._block, Kind.activation_command),
            "silence-subsystem": self._silence,
        }

    def profile(self) -> dict[str, Any]:
        tables: list[dict[str, Any]] = [
            {
                "name": name,
                "role": endpoint.subsystem.role,
                "id": str(endpoint.subsystem.id),
                "connection": endpoint.server.connection,
                "parameters": {"id": str(_uuid(f"{name}:parameters")), "version": 1, "file": self._file(name)},
            }
            for name, endpoint in self._endpoints.items()
        ]
        tables[0]["maps"] = [self._map(2, 1), {**self._map(3, 2), "release": "Reference release"}]
        return {"subsystems": tables}


async def install(host: Host) -> Subsystems:
    others = {f"OC-{number}": "other" for number in range(1, host.settings.subsystems - 1)}
    endpoints = {}
    for name, role in {"APS": "APS", "PE": "PE", **others}.items():
        subsystem = Subsystem(role, _uuid(name), BASELINE, host.clock, "all" in host.settings.readings)
        endpoints[name] = Endpoint(await host.new_server(name, one_of_many=True), subsystem)
        await endpoints[name].build()
    return Subsystems(host, endpoints)
