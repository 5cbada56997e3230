"""The process that serves the reference devices: their servers, their clock and their bench's port."""

import asyncio
import gc
import inspect
import os
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol

import tomli_w

from smi_conformance.bench import Refused
from smi_conformance.evidence.bundle import write_whole
from smi_conformance.reference import bench
from smi_conformance.reference.access import Access
from smi_conformance.reference.clock import Clock
from smi_conformance.reference.server import DeviceServer
from smi_conformance.reference.settings import SOFTWARE_VERSION, DeviceSettings
from smi_conformance.spec.catalogue import SUITES, module_name
from smi_conformance.text import InputError, portable_name, printable
from smi_conformance.ua.loop import mute_library_logs

HEADER = "# Written by `smi-conformance device`. It holds while that device runs.\n"
# Wall seconds. It acts before it answers, or a few milliseconds later.
SETTLE = 0.006


class Part(Protocol):
    """One suite's side of the device. `reference.<suite>.device.install(host)` makes it."""

    @property
    def actions(self) -> Mapping[str, Callable[..., Any]]:
        """Bench actions, plain or async, taking text and returning text or None."""

    def profile(self) -> dict[str, Any]:
        """Its tables of the profile. Paths are relative to the profile: see `Host.relative`."""

    def use_fault(self, name: str | None) -> None:
        """Take on this fault, or none if the name is not one of its own. `restore` follows."""


class Host:
    def __init__(self, settings: DeviceSettings, profile: Path) -> None:
        self.settings = settings
        self.clock = Clock(settings.clock, settings.scale)
        # For payloads and certificates.
        self.folder = profile.with_name(f"{portable_name(profile.stem)}-files")
        self.folder.mkdir(parents=True, exist_ok=True)
        self.parts: list[Part] = []
        self._access = Access(settings, self.folder)
        self._device: DeviceServer | None = None

    def relative(self, path: Path) -> str:
        return path.relative_to(self.folder.parent).as_posix()

    async def new_server(self, name: str, one_of_many: bool = False) -> DeviceServer:
        server = DeviceServer(name, self.settings.host, self._access)
        await server.start(one_of_many)
        return server

    async def device(self) -> DeviceServer:
        """The server of the profile's [connection], which SMI and SDI-IO share."""
        self._device = self._device or await self.new_server("device")
        return self._device

    async def act(self, action: str, *arguments: str) -> str:
        if action == "advance":
            self.clock.advance(float(*arguments))
            return ""
        if action == "use-fault":
            for part in self.parts:
                part.use_fault(next(iter(arguments), None))
            action, arguments = "restore", ()
        handlers = [part.actions[action] for part in self.parts if action in part.actions]
        if not handlers:
            raise ValueError(f"no action {action}")
        outputs = [handler(*arguments) for handler in handlers]
        return "".join([(await output if inspect.isawaitable(output) else output) or "" for output in outputs])

    async def control(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            line = await asyncio.wait_for(reader.readline(), bench.DEADLINE)
            status, output = 0, await self.act(*line.decode().rstrip("\n").split("\t"))
        except Refused as refusal:
            status, output = 3, str(refusal)
        except Exception as error:
            status, output = 1, f"{type(error).__name__}: {error}"
        writer.write(f"{status}\t{output}".encode())
        writer.close()

    def profile(self, port: int, child: bool) -> dict[str, Any]:
        settings = self.settings
        actions = [*dict.fromkeys(action for part in self.parts for action in part.actions)]
        # Our own `run` spares itself a process for each action.
        preconditions: dict[str, Any] = (
            {"kind": "python", "adapter": "reference", "options": {"port": port}}
            if child
            else {"kind": "command", "command": [sys.executable, "-I", "-S", str(bench.__file__), str(port)]}
        )
        tables: dict[str, Any] = {
            "format": 1,
            "device": {
                "name": "Reference device",
                "supplier": "smi-conformance",
                "software_version": SOFTWARE_VERSION,
                "edition": settings.edition,
                "suites": list(settings.suites),
                "packages": ["basic", "preloading", "flashing"],
            },
            **({"connection": self._device.connection} if self._device else {}),
            "clock": {
                "kind": settings.clock,
                **({"scale": settings.scale} if settings.clock == "scaled" else {}),
            },
            "deadlines": {"reaction": 3, "boot": 10, "bench": 30, "verification": 3, "quiet": SETTLE}
            | ({"settle": SETTLE} if self.clock.stepped else {}),
            "bench": {**preconditions, "actions": actions + ["advance"] * self.clock.stepped},
        }
        for part in self.parts:
            for key, value in part.profile().items():
                tables[key] = tables[key] | value if key in tables else value
        return tables


def serve(settings: DeviceSettings, profile: Path, child: bool) -> None:
    if profile.exists() and profile.stat().st_size and not profile.read_bytes().startswith(HEADER.encode()):
        raise InputError(f"{profile}: the file exists, and `device` did not write it. Choose another name.")
    if child:
        threading.Thread(target=_end_with_parent, daemon=True).start()
    mute_library_logs()
    with suppress(KeyboardInterrupt):
        asyncio.run(_serve(settings, profile, child))


def _end_with_parent() -> None:
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


async def _serve(settings: DeviceSettings, profile: Path, child: bool) -> None:
    # The standard nodes are many and permanent: collecting them again and again would stall the device.
    gc.disable()
    host = Host(settings, profile)
    for suite in SUITES:
        if suite in settings.suites:
            host.parts.append(await import_module(f"{__package__}.{module_name(suite)}.device").install(host))
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()
    await host.act("use-fault", *filter(None, [settings.fault]))
    control = await asyncio.start_server(host.control, "127.0.0.1", 0)
    write_whole(profile, HEADER + tomli_w.dumps(host.profile(control.sockets[0].getsockname()[1], child)))
    print(printable(f"The reference device is running. Test it with: smi-conformance run --profile {profile}"))
    await asyncio.Event().wait()
