"""F_SMI_EfeS, run from the transition table, beside as much of F_EST_EfeS as it needs."""

import asyncio
from collections import deque
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Protocol

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

from smi_conformance.reference.clock import Alarm, Clock
from smi_conformance.reference.smi.item import BASELINE, Item
from smi_conformance.reference.smi.mutation import Mutation, Table
from smi_conformance.reference.smi.payloads import Data, Incoming
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.timers import Settings
from smi_conformance.spec.transitions import Transition

# Wall seconds, on every clock.
SHUTTING_DOWN = INSTALLING = 0.002
BOOTING = 0.001
SLOW_INSTALLATION = 0.05
# Times Con_tmax_DataTransmission.
LONG_VERIFICATION = 1.1
_CORRECT = Mutation()


class Outputs(Protocol):
    def show(self, variable: str, value: str | None) -> None: ...
    def dial(self) -> None: ...
    def stop_dialling(self) -> None: ...
    def drop_connections(self, goodbye: bool) -> None: ...
    def log(self, line: str) -> None: ...


class Efes:
    def __init__(
        self,
        edition: str,
        items: Sequence[Item],
        clock: Clock,
        outputs: Outputs,
        key: Ed25519PublicKey,
        readings: Collection[str],
        mdm_used: bool = True,
    ) -> None:
        """`readings` are those of which it takes the other branch."""
        self.edition = edition
        self.items = {item.name: item for item in items}
        self.clock = clock
        self.readings = readings
        self.seeded = _CORRECT
        self.timers = Settings({})
        self.state, self.life = smi.START, est.BOOTING
        self.item = items[0]
        self.values: dict[str, str | None] = {}
        self.history: list[tuple[int, str]] = []
        self.heard: set[tuple[str, str]] = set()
        self.heard_in_update: set[tuple[str, str]] = set()
        self.cut_short: dict[int, float] = {}
        self.boot_cause = "restore"
        self.asynchronous = False
        self.updates_ended = 0
        self.stalled = False
        self._lifecycle = est.LIFECYCLE if mdm_used else est.WITHOUT_MDM
        self._outputs = outputs
        self._key = key
        self._correct_rows = self._seeded_rows = smi.table(edition)
        self._verified = True
        self._timer: tuple[Transition, float, Alarm] | None = None
        self._delayed: dict[str, asyncio.TimerHandle] = {}
        self._late: list[Alarm] = []
        self._signals: deque[str] = deque()

    def mutation(self, item: Item | None = None) -> Mutation:
        """The seeded fault, if it holds now and for this item."""
        return self.seeded if self.seeded.confined_to(self, item or self.item) else _CORRECT

    def _rows(self, item: Item) -> Table:
        return self._correct_rows if self.mutation(item) is _CORRECT else self._seeded_rows

    def restore(self, timers: Settings) -> None:
        self.timers, self.stalled = timers, False
        self._seeded_rows = self.seeded.table(self._correct_rows)
        self.item = next(iter(self.items.values()))
        for item in self.items.values():
            item.restore()
            self.run(item, BASELINE)
            self.show("PreloadedVersion", "", item)
        self.boot("restore")

    def boot(self, cause: str) -> None:
        self._outputs.log(f"boot after {cause}")
        self._stop_timer()
        for handle in self._delayed.values():
            handle.cancel()
        while self._late:
            self.clock.cancel(self._late.pop())
        self._outputs.drop_connections(goodbye=cause != "power-cycle")
        self.boot_cause, self.asynchronous, self.updates_ended = cause, False, 0
        self._signals.clear()
        self.history.clear()
        self.heard.clear()
        self.heard_in_update.clear()
        self.cut_short.clear()
        self._live(est.BOOTING)
        for variable in names.ROOT_VARIABLES:
            self.show(variable, None)
        for item in self.items.values():
            item.ready = item.ready and "R2" not in self.readings
            self._unspecified(item, "na")
            self.mutation(item).on_boot(self, item)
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

    def run(self, item: Item, data: Data | None) -> None:
        if data is not None:
            item.running = data
            self.show("CurrentVersion", data.version, item)

    def receive(self, chunk: bytes) -> None:
        self.item.incoming.write(chunk)
        self.item.half_written = self.item.incoming.data
        self.mutation().on_write(self)

    def _after_delay(self, action: Callable[[], object]) -> None:
        if self.seeded.delay:
            self._late.append(self.clock.after(self.seeded.delay, action))
        else:
            action()

    def _later(self, what: str, wall: float, action: Callable[[], object]) -> None:
        if what in self._delayed:
            self._delayed[what].cancel()
        self._delayed[what] = asyncio.get_running_loop().call_later(wall, action)

    # F_EST_EfeS

    def happen(self, event: str) -> bool:
        """False if its state does not take the event."""
        key = (self.life, event)
        if wrong := self.mutation().lifecycle.get(key):
            self._after_delay(partial(self._move, event, *wrong))
        elif key in self._lifecycle:
            self._move(event, *self._lifecycle[key])
        return bool(wrong) or key in self._lifecycle

    def _move(self, event: str, state: str, signal: str | None) -> None:
        self._live(state)
        if signal:
            self.trigger(signal)
        if self.life == est.BOOTING:
            # The answer to the command that caused it still gets out.
            self._later("boot", SHUTTING_DOWN, partial(self.boot, event))

    def _live(self, state: str) -> None:
        self.life = state
        self._outputs.log(state)
        self._outputs.show("OperationStatus", state)

    # F_SMI_EfeS

    def trigger(self, trigger: str, item: Item | None = None) -> bool:
        """Run to completion. False if no transition takes the trigger."""
        item = item or self.item
        if self.seeded.delay and self._only_the_fault_takes(trigger, item):
            self._after_delay(partial(self._take, trigger, item))
            return True
        return self._take(trigger, item)

    def _only_the_fault_takes(self, trigger: str, item: Item) -> bool:
        row = self._enabled(trigger, item)
        return row is not None and not (row in self._correct_rows and self._holds(row, item))

    def _take(self, trigger: str, item: Item) -> bool:
        row, state = self._enabled(trigger, item) or self._by_other_reading(trigger), self.state
        if row is not None:
            self.item = item
            self._fire(row)
        self.heard.add((state, trigger))
        self.heard_in_update.add((state, trigger))
        while self._signals:
            self.happen(self._signals.popleft())
        return row is not None

    def _enabled(self, trigger: str, item: Item) -> Transition | None:
        rows = smi.matching(self._rows(item), self.state, trigger)
        if trigger == smi.PRELOAD_ENDS and self.state == smi.PRELOADING and item is not self.item:
            return None
        if trigger == "Activate" and not item.ready and "R3" in self.readings:
            return None
        allows = self.mutation(item).allows
        return next((row for row in rows if allows(self, row, item, self._holds(row, item))), None)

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
        self._outputs.log(f"transition {row.number} in {self.state}")
        for effect in row.effects:
            self._apply(row, *effect)
        if row.number in (85, 89) and "R18" in self.readings:
            self.run(self.item, Data("none", f"erased {len(self.history)} {self.item.running.fingerprint[-20:]}"))
        if row.number in (96, 157) and "R15" in self.readings and (row.number == 96 or not self.item.ready):
            self.show("PreloadedVersion", "")
        if row.number in (68, 87):
            self._unspecified(self.item)
        if wrong := self.mutation().after.get(row.number):
            self._after_delay(partial(wrong, self, self.item))
        if row.target == smi.UPDATE_START:
            self.asynchronous = row.trigger == "StartAsyncPreload"
        elif row.target in (smi.CONNECTED, smi.NONE) and self.state in (*smi.DATA_UPDATE, smi.UPDATE_END):
            self.asynchronous, self.updates_ended = False, self.updates_ended + 1
            self.heard_in_update.clear()
        if row.target is not None:
            self._enter(row.target)

    def _enter(self, state: str) -> None:
        self._stop_timer()
        self._outputs.stop_dialling()
        if installing := self._delayed.get("install"):
            installing.cancel()
        self.state = state
        # INITIALIZATION's entry action is for every item.
        for item in list(self.items.values()) if state == smi.INITIALIZATION else [self.item]:
            busy, self.item = self.item, item
            for row in smi.matching(self._rows(item), state, smi.ENTRY):
                self._fire(row)
            self.item = busy
        if state == smi.PRELOADING:
            self.item.incoming = Incoming()
        if state == smi.ACTIVATING:
            if not self.stalled:
                self._later("install", SLOW_INSTALLATION if "R19" in self.readings else INSTALLING, self._install)
            self.stalled = False
        self.start_timer()
        if state == smi.JUNCTION and "R17" in self.readings:
            seconds = self.timers.seconds("data_transmission", self.item.name) * LONG_VERIFICATION
            self._late.append(self.clock.after(seconds, partial(self.trigger, smi.COMPLETION)))
        elif following := self._enabled(smi.COMPLETION, self.item):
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
            self.show(what, self._initial(self.item, value))
        else:
            self.show(what, value)

    def _initial(self, item: Item, value: str) -> str:
        if value == smi.BY_READINESS:
            return "ReadyForActivation" if item.ready else "NotYetActivatable"
        return "NotYetPreloadable" if item.ready and value == "ReadyForPreload" and "R1" in self.readings else value

    def _verify(self) -> None:
        item = self.item
        self._verified = self.mutation().accepts(self, item.incoming.inspect(self._key))
        item.received, item.half_written = item.incoming.data, None
        item.staged = item.received if self._verified else None
        named = item.received if "R15" in self.readings else item.staged
        self.show("PreloadedVersion", named.version if named else "")

    @property
    def installing(self) -> bool:
        """Whether an installation is under way that will end by itself."""
        handle = self._delayed.get("install")
        return self.state == smi.ACTIVATING and handle is not None and not handle.cancelled()

    def _install(self) -> None:
        item = self.item
        needs_reboot = item.reboots and item.ready
        self.run(item, self.mutation().installs(self, item.staged if item.ready else None))
        if "R15" in self.readings:
            self.show("PreloadedVersion", "")
        if not self.trigger(smi.INSTALLED) and needs_reboot:
            self.trigger(smi.REBOOT_NEEDED)
        item.ready = item.ready and "R2" not in self.readings

    def start_timer(self) -> None:
        self._stop_timer()
        for row in self._rows(self.item):
            if row.timer and self.state in row.sources:
                seconds = self.mutation().seconds(self, row, self.timers.seconds(row.timer, self.item.name))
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
