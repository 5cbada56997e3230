"""F_SMI_EfeS, run from the transition table, beside as much of F_EST_EfeS as it needs."""

import asyncio
from collections import deque
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

from smi_conformance.reference.clock import Alarm, Clock
from smi_conformance.reference.smi.mutation import Mutation
from smi_conformance.reference.smi.payloads import Incoming
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.timers import Settings
from smi_conformance.spec.transitions import Transition

BASELINE_VERSION = "1"
# Wall seconds, on every clock.
SHUTTING_DOWN = INSTALLING = 0.004
BOOTING = 0.001


class Outputs(Protocol):
    def show(self, variable: str, value: str | None) -> None: ...
    def dial(self) -> None: ...
    def stop_dialling(self) -> None: ...
    def drop_connections(self) -> None: ...


@dataclass
class Item:
    name: str
    reboots: bool
    ready: bool = False
    # The version that last passed verification, and the one that last arrived.
    staged: str | None = None
    received: str | None = None
    incoming: Incoming = field(default_factory=Incoming)


class Efes:
    def __init__(
        self,
        edition: str,
        items: Sequence[Item],
        clock: Clock,
        outputs: Outputs,
        key: Ed25519PublicKey,
        readings: Collection[str],
    ) -> None:
        """`readings` are those of which it takes the other branch."""
        self.edition = edition
        self.items = {item.name: item for item in items}
        self.clock = clock
        self.readings = readings
        self.mutation = Mutation()
        self.timers = Settings({})
        self.state, self.life = smi.START, est.BOOTING
        self.item = items[0]
        self.values: dict[str, str | None] = {}
        # Since the last boot: each row's number with its item, and each timer's seconds that were cut short.
        self.history: list[tuple[int, str]] = []
        self.cut_short: dict[int, float] = {}
        self.stalled = False
        self._outputs = outputs
        self._key = key
        self._rows = smi.table(edition)
        self._verified = True
        self._timer: tuple[Transition, float, Alarm] | None = None
        self._delayed: dict[str, asyncio.TimerHandle] = {}
        self._signals: deque[str] = deque()

    def restore(self, timers: Settings) -> None:
        self.timers, self.stalled = timers, False
        self._rows = self.mutation.table(smi.table(self.edition))
        for item in self.items.values():
            item.ready, item.staged, item.received = False, None, None
            self.show("CurrentVersion", BASELINE_VERSION, item)
            self.show("PreloadedVersion", "", item)
        self.boot()

    def boot(self) -> None:
        self._stop_timer()
        for handle in self._delayed.values():
            handle.cancel()
        self._outputs.drop_connections()
        self._signals.clear()
        self.history.clear()
        self.cut_short.clear()
        self._live(est.BOOTING)
        for variable in names.ROOT_VARIABLES:
            self.show(variable, None)
        for item in self.items.values():
            item.ready = item.ready and "R2" not in self.readings
            self._unspecified(item, "na")
        self._enter(smi.START)
        self._later("boot", BOOTING, lambda: self.happen("booted"))

    def _unspecified(self, item: Item, usual: str | None = None) -> None:
        for variable, other in zip(names.ITEM_STATES, ("PreloadingAborted", "ActivationAborted"), strict=True):
            if value := other if "R9" in self.readings else usual:
                self.show(variable, value, item)

    def show(self, variable: str, value: str | None, item: Item | None = None) -> None:
        name = names.qualified(variable, (item or self.item).name)
        if self.values.get(name, "") != value or not value:
            self.values[name] = value
            self._outputs.show(name, value)

    def _later(self, what: str, wall: float, action: Callable[[], object]) -> None:
        if what in self._delayed:
            self._delayed[what].cancel()
        self._delayed[what] = asyncio.get_running_loop().call_later(wall, action)

    # F_EST_EfeS

    def happen(self, event: str) -> bool:
        """False if its state does not take the event."""
        key = (self.life, event)
        row = self.mutation.lifecycle.get(key) or est.LIFECYCLE.get(key)
        if row is None:
            return False
        self._live(row[0])
        if row[1]:
            self.trigger(row[1])
        if self.life == est.BOOTING:
            # The answer to the command that caused it still gets out.
            self._later("boot", SHUTTING_DOWN, self.boot)
        return True

    def _live(self, state: str) -> None:
        self.life = state
        self._outputs.show("OperationStatus", state)

    # F_SMI_EfeS

    def trigger(self, trigger: str, item: Item | None = None) -> bool:
        """Run to completion. False if no transition takes the trigger."""
        item = item or self.item
        row = self._enabled(trigger, item) or self._by_other_reading(trigger)
        if row is not None:
            self.item = item
            self._fire(row)
        while self._signals:
            self.happen(self._signals.popleft())
        return row is not None

    def _enabled(self, trigger: str, item: Item) -> Transition | None:
        rows = smi.matching(self._rows, self.state, trigger)
        if trigger == smi.PRELOAD_ENDS and self.state == smi.PRELOADING and item is not self.item:
            return None
        if trigger == "Activate" and not item.ready and "R3" in self.readings:
            return None
        return next((row for row in rows if self.mutation.allows(self, row, item, self._holds(row, item))), None)

    def _by_other_reading(self, trigger: str) -> Transition | None:
        updating = self.state in smi.DATA_UPDATE
        if trigger == smi.CLOSED and updating and "R4" in self.readings:
            self.trigger("AbortUpdateProcess")
            return Transition(0, (), trigger, ((smi.SEND, est.FINISHED),), smi.NONE)
        if trigger == est.STOP and self.state == smi.DIALLING and "R11" in self.readings:
            return Transition(0, (), trigger, (), smi.NONE)
        if trigger == est.READY and updating and "R12" in self.readings:
            return Transition(0, (), trigger, (("OperationState", "Maintenance"),))
        if trigger == "MDMRequestReset" and updating and "R13" in self.readings:
            return Transition(0, (), trigger, ((smi.SEND, est.TRIGGERED_RESET),))
        return None

    def _holds(self, row: Transition, item: Item) -> bool:
        if row.guard == smi.IN_MAINTENANCE:
            if self.edition == "bl4r3":
                return self.life == est.WAITING_FOR_DATA_UPDATE
            return self.values["OperationState"] == "Maintenance"
        if row.guard == smi.NO_REBOOT:
            return not (item.reboots and item.ready)
        return row.guard is None or self._verified == (row.guard == smi.VERIFIED)

    def _fire(self, row: Transition) -> None:
        self.history.append((row.number, self.item.name))
        for effect in row.effects:
            self._apply(row, *effect)
        if row.number in (68, 87):
            self._unspecified(self.item)
        self.mutation.after(self, row)
        if row.target is not None:
            self._enter(row.target)

    def _enter(self, state: str) -> None:
        self._stop_timer()
        self._outputs.stop_dialling()
        if installing := self._delayed.get("install"):
            installing.cancel()
        self.state = state
        for row in smi.matching(self._rows, state, smi.ENTRY):
            self._fire(row)
        if state == smi.PRELOADING:
            self.item.incoming = Incoming()
        if state == smi.ACTIVATING:
            if not self.stalled:
                self._later("install", INSTALLING, self._install)
            self.stalled = False
        self.start_timer()
        if following := self._enabled(smi.COMPLETION, self.item):
            self._fire(following)

    def _apply(self, row: Transition, what: str, value: str) -> None:
        if what == smi.SEND:
            self._signals.append(value)
        elif what == smi.READINESS:
            self.item.ready = value == "true"
        elif (what, value) == (smi.DO, smi.DIAL):
            self._outputs.dial()
        elif (what, value) == (smi.DO, smi.VERIFY):
            self._verify()
        elif smi.INITIALIZATION in row.sources and what in names.ITEM_STATES:
            for item in self.items.values():
                self.show(what, self._initial(item, value), item)
        else:
            self.show(what, value)

    def _initial(self, item: Item, value: str) -> str:
        if value == smi.BY_READINESS:
            return "ReadyForActivation" if item.ready else "NotYetActivatable"
        return "NotYetPreloadable" if item.ready and value == "ReadyForPreload" and "R1" in self.readings else value

    def _verify(self) -> None:
        item = self.item
        data = item.incoming.inspect(self._key)
        self._verified, item.received = self.mutation.accepts(self, data), data.version
        item.staged = data.version if self._verified else None
        self.show("PreloadedVersion", item.staged or "")

    def _install(self) -> None:
        item = self.item
        needs_reboot = item.reboots and item.ready
        if version := self.mutation.installs(self, item.staged if item.ready else None):
            self.show("CurrentVersion", version)
        if not self.trigger(smi.INSTALLED) and needs_reboot:
            self.trigger(smi.REBOOT_NEEDED)
        item.ready = item.ready and "R2" not in self.readings

    def start_timer(self) -> None:
        self._stop_timer()
        for row in self._rows:
            if row.timer and self.state in row.sources:
                seconds = self.mutation.seconds(self, row, self.timers.seconds(row.timer, self.item.name))
                self._timer = row, self.clock.now(), self.clock.after(seconds, self._expire)

    def _expire(self) -> None:
        assert self._timer is not None
        (row, _, _), self._timer = self._timer, None
        self.cut_short.pop(row.number, None)
        self.trigger(row.trigger)

    def _stop_timer(self) -> None:
        if self._timer is not None:
            (row, started, alarm), self._timer = self._timer, None
            self.cut_short[row.number] = self.cut_short.get(row.number, 0) + self.clock.now() - started
            self.clock.cancel(alarm)
