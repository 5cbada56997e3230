"""The reference device's SMI: its commands, bench actions and profile."""

import asyncio
import random
import socket
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from smi_conformance.bench import Refused
from smi_conformance.reference.host import Host
from smi_conformance.reference.server import DeviceServer
from smi_conformance.reference.settings import SLOW_READINGS
from smi_conformance.reference.smi import payloads
from smi_conformance.reference.smi.address_space import AddressSpace
from smi_conformance.reference.smi.efes import Efes
from smi_conformance.reference.smi.faults import mutation
from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.lags import Lags
from smi_conformance.reference.smi.preload_file import PreloadFile
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.readings import READINGS
from smi_conformance.spec.timers import TIMERS, Settings
from smi_conformance.ua import hooks

PAYLOAD_BYTES = 20_000
# The oldest lines are lost, so that a device whose log nobody reads does not grow.
LOG_LINES = 500


def free_port() -> int:
    """Below the range from which systems number outgoing connections, so that none takes it meanwhile."""
    for _ in range(1000):
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", port := random.SystemRandom().randrange(12_000, 32_000)))
            return port
    raise OSError("no free port on the loopback interface")


def _items(count: int) -> list[Item]:
    plain = ["Configuration", "Engineering", *(f"Data{number}" for number in range(3, count))]
    return [Item(name, False) for name in plain[: max(count - 1, 1)]] + [Item("Firmware", True)] * (count > 1)


class SmiDevice:
    def __init__(self, host: Host, server: DeviceServer) -> None:
        settings = host.settings
        self._host = host
        self._server = server
        self._listen_port = free_port()
        self._signer = Ed25519PrivateKey.generate()
        self._readings = {*settings.readings, *(set(READINGS) - SLOW_READINGS if "all" in settings.readings else ())}
        self._lags = Lags(settings.seed) if "R16" in self._readings else None
        self._efes = Efes(
            settings.edition,
            _items(settings.items),
            host.clock,
            self,
            self._signer.public_key(),
            self._readings,
            not settings.without_mdm,
        )
        self._log = deque[str](maxlen=LOG_LINES)
        self._files = {name: PreloadFile(self._efes, item) for name, item in self._efes.items.items()}
        self._space = AddressSpace(server, settings, self._readings, self._efes.values)
        self._mdm: object = None
        self._baseline = {
            key: timer.minimum if settings.minimum_timers else timer.default for key, timer in TIMERS.items()
        }
        self._own_timers = {}
        if settings.edition == "bl4r4" and "Engineering" in self._efes.items and not settings.minimum_timers:
            self._own_timers = {"data_transmission": 120, "data_installation": 90}

    async def build(self) -> None:
        server = self._server
        await self._space.build(self._command, self._files)
        server.on_session_closed.append(self._session_closed)
        if "R6" in self._readings:
            server.on_request = lambda: self._efes.start_timer() if self._efes.state == smi.IDLE else None
        if "R19" in self._readings:
            server.before_answer = self._work_done
        if "R10" in self._readings:
            hooks.close_sessions_with_their_sockets()

    def _command(self, name: str, item_name: str | None, session: object) -> str:
        item = None if item_name is None else self._efes.items[item_name]
        if name == "RegistrationsReady":
            self._mdm = session
        taken = self._efes.trigger(smi.preload_triggers("bl4r3").get(name, name), item)
        return "Good" if taken or "R5" in self._readings else "BadInvalidState"

    async def _work_done(self) -> None:
        """Reading 19: Activate is answered at the end of the installation."""
        while self._efes.installing:
            await asyncio.sleep(0.002)

    def _session_closed(self, session: object) -> None:
        for file in self._files.values():
            file.owner = None if file.owner is session else file.owner
        if session is self._mdm:
            self._efes.trigger(smi.CLOSED)

    # The outputs of Efes

    def show(self, variable: str, value: str | None) -> None:
        notify = names.unqualified(variable)[0] != self._efes.mutation().unnotified
        # Reading 9: an item's states may still be settling when the boot is over.
        at_once = self._efes.life == est.BOOTING and names.unqualified(variable)[0] not in names.ITEM_STATES
        if self._lags is None or at_once:
            self._space.show(variable, value, notify)
        else:
            self._lags.later(variable, value, partial(self._space.show, variable, value, notify))

    def dial(self) -> None:
        self._server.dial("127.0.0.1", self._listen_port)

    def stop_dialling(self) -> None:
        self._server.stop_dialling()

    def log(self, line: str) -> None:
        self._log.append(f"{self._host.clock.now():.3f} {line}")

    def drop_connections(self, goodbye: bool) -> None:
        self._server.drop_everything(goodbye)
        if self._lags is not None:
            self._lags.flush()
        self._mdm = None
        for file in self._files.values():
            file.owner = None

    # A part of the host

    def use_fault(self, name: str | None) -> None:
        before, self._efes.seeded = self._efes.seeded, mutation(self._efes.edition, name)
        for node, hidden in ((before.hidden, False), (self._efes.seeded.hidden, True)):
            if node:
                self._space.hide(node, hidden)

    @property
    def actions(self) -> dict[str, Callable[..., Any]]:
        return {
            "restore": self._restore,
            **{cause: partial(self._efes.boot, cause) for cause in ("reset", "power-cycle")},
            **{
                event: partial(self._happen, event)
                for event in ("safety-fault", "start-pdi", "connect-pdi", "close-pdi", "release-pdi")
            },
            "state": lambda: self._efes.life,
            "stall-installation": partial(setattr, self._efes, "stalled", True),
            "set-timers": self._set_timers,
            "fingerprint": self._fingerprint,
            "log": self._read_log,
        }

    def _fingerprint(self, item: str) -> str:
        if item not in self._efes.items:
            raise ValueError(f"there is no item {item}")
        return self._efes.items[item].running.fingerprint

    def _read_log(self) -> str:
        text = "\n".join(self._log)
        self._log.clear()
        return text

    def _restore(self) -> None:
        own = {f"Engineering.{key}": seconds for key, seconds in self._own_timers.items()}
        self._efes.restore(Settings({**self._baseline, **own}))

    def _happen(self, event: str) -> None:
        if not self._efes.happen(event):
            raise ValueError(f"{event} is not possible in {self._efes.life}")

    def _set_timers(self, *assignments: str) -> None:
        stored = []
        for assignment in assignments:
            name, _, value = assignment.rpartition("=")
            key, item = names.unqualified(name)
            timer = TIMERS[key]
            for_item = item in self._efes.items and timer.per_item and self._efes.edition == "bl4r4"
            legal = (item is None or for_item) and (value == "default" or timer.allows(float(value)))
            if not legal or (kept := self._efes.seeded.configures(name, value)) is None:
                raise Refused(f"{assignment} is not allowed")
            stored.append(f"{name}={kept}")
        for assignment in stored:
            self._efes.timers.apply(assignment)

    def profile(self) -> dict[str, Any]:
        return {
            "connection": {"listen": f"127.0.0.1:{self._listen_port}"},
            "timers": self._baseline,
            **self._space.profile(),
            "items": [self._item_table(item) for item in self._efes.items.values()],
        }

    def _item_table(self, item: Item) -> dict[str, Any]:
        def write(version: str, key: Ed25519PrivateKey = self._signer, damage: bool = False) -> str:
            data = bytearray(payloads.pack(version, random.Random(item.name + version).randbytes(PAYLOAD_BYTES), key))
            data[-100] ^= damage
            path = self._host.folder / f"{item.name}-{version}.bin"
            path.write_bytes(data)
            return self._host.relative(path)

        return {
            "name": item.name,
            "good": [{"file": write(version), "version": version} for version in ("2", "3")],
            "damaged": write("damaged", damage=True),
            "forged": write("forged", Ed25519PrivateKey.generate()),
            "reboots": item.reboots,
            **({"timers": self._own_timers} if item.name == "Engineering" and self._own_timers else {}),
        }


async def install(host: Host) -> SmiDevice:
    device = SmiDevice(host, await host.device())
    await device.build()
    return device
