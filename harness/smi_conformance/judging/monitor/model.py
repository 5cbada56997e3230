"""Everything that a conforming device may do next: the transition table, widened by the readings."""

from collections.abc import Collection, Iterable, Iterator

from smi_conformance.judging.monitor.history import History, Value
from smi_conformance.judging.monitor.world import Item, World
from smi_conformance.profile.model import Profile
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.transitions import Transition

READY, NOT_READY = frozenset({"ReadyForActivation"}), frozenset({"NotYetActivatable"})


def _either(first: Value, second: Value) -> Value:
    return None if first is None or second is None else first | second


class Model:
    def __init__(self, profile: Profile, keep_fired: bool) -> None:
        self.edition = profile.device.edition
        self.rows = smi.table(self.edition)
        self.items = profile.items
        self.timers = profile.timer_settings()
        self.tolerance = profile.clock.device_tolerance
        self.loose: Collection[str] = ()
        self._keep_fired = keep_fired
        self._timed = {row.sources[0]: row for row in self.rows if row.timer}

    def seconds(self, world: World) -> float | None:
        """The value of the timer that runs in this world."""
        row = self._timed.get(world.state)
        return None if row is None else self.timers.seconds(str(row.timer), self.items[world.busy].name)

    def boot(self, world: World, now: float) -> list[World]:
        """Reading 2: readiness need not survive. Reading 9: item states are unspecified."""
        items = tuple(
            Item("no" if item.ready == "no" else "maybe", item.staged, item.sound, CurrentVersion=item.CurrentVersion)
            for item in world.items
        )
        stall = "no" if world.stall == "no" else "maybe"
        fresh = World(items, stall=stall, rebooted=True, fired=world.fired, sender=world.sender, earliest=now)  # type: ignore[arg-type]
        return self._enter(fresh, smi.START, now)

    def happen(self, world: World, event: str, now: float) -> list[World]:
        """An event of F_EST_EfeS."""
        life, sends = est.LIFECYCLE.get((world.life, event), (None, None))
        if life is None:
            return [world]
        if life == est.BOOTING:
            return self.boot(world, now)
        moved = world._replace(life=life)
        worlds = self.trigger(moved, sends, now) if sends else [moved]
        # Reading 13: whether a safety fault in OPERATIONAL stops an asynchronous preload is not judged.
        return worlds + (self.trigger(moved, est.STOP, now) if event == "safety-fault" and not sends else [])

    def trigger(self, world: World, trigger: str, now: float, item: int | None = None) -> list[World]:
        """A trigger that no row takes changes nothing."""
        aimed = world if item is None or world.state != smi.IDLE else world._replace(busy=item)
        rows = smi.matching(self.rows, world.state, trigger)
        if trigger == smi.PRELOAD_ENDS and item != world.busy:
            rows = []
        outcomes = [
            new
            for row in rows
            for holds in self._guard(aimed, row)
            for new in (self._fire(aimed, row, now) if holds else [world])
        ]
        return (outcomes or [world]) + list(self._by_reading(aimed, world, trigger, now))

    def _guard(self, world: World, row: Transition) -> set[bool]:
        if row.guard == smi.IN_MAINTENANCE:
            if self.edition == "bl4r3":
                return {world.life == est.WAITING_FOR_DATA_UPDATE}
            return {
                value == "Maintenance" for value in world.OperationState.current or names.ENUMERATIONS["OperationState"]
            }
        if row.guard in (smi.VERIFIED, smi.NOT_VERIFIED):
            # A good file that a closed session left behind may be gone.
            passes = {True, False} if world.received and world.orphan else {world.received is not None}
            return {passed == (row.guard == smi.VERIFIED) for passed in passes}
        return {True}

    def _by_reading(self, aimed: World, world: World, trigger: str, now: float) -> Iterator[World]:
        updating = world.state in smi.DATA_UPDATE
        if trigger == "Activate" and world.state == smi.IDLE and aimed.item.ready != "yes":
            # Reading 3: it may refuse data that is not ready. Otherwise see `unprompted`.
            yield world
        elif trigger == smi.CLOSED and updating:
            # Reading 4: it may go on, abort the item, or end the update.
            orphan = world._replace(orphan=True)
            yield orphan
            for each in (orphan, *self.trigger(orphan, "AbortUpdateProcess", now)):
                yield each
                if each.state != smi.IDLE:
                    each = self._unspecify(each).with_item(self._unspecify(each).item._replace(ready="maybe"))
                yield from self._enter(each, smi.UPDATE_END, now)
        elif trigger == est.STOP and world.state == smi.DIALLING:
            yield from self._enter(world, smi.NONE, now)  # Reading 11
        elif trigger == est.READY and updating:
            yield world.write("OperationState", frozenset({"Maintenance"}), 123)  # Reading 12
        elif trigger == "MDMRequestReset" and (updating or world.state == smi.DIALLING):
            yield from self.happen(world, est.TRIGGERED_RESET, now)  # Readings 11 and 13

    def unprompted(self, world: World, now: float) -> Iterator[World]:
        """What may have happened by `now` without the MDM or the bench. Each is dated as early as it can be."""
        since, seconds = world.earliest, self.seconds(world)
        if seconds is not None and self._timed[world.state].timer in self.loose:
            seconds = 0
        if seconds is not None and now >= (due := since + max(seconds - self.tolerance, 0)):
            yield from self._fire(world, self._timed[world.state], due)
        if world.life == est.BOOTING:
            yield from self.happen(world, "booted", since)
        if world.dropped:
            yield from self.trigger(world._replace(dropped=False), smi.CLOSED, since)
        if world.state == smi.PRELOADING and world.suspect:
            # It may reject a bad payload as soon as it can tell.
            yield from self.trigger(world._replace(received=None), smi.PRELOAD_ENDS, since, world.busy)
        if world.state == smi.ACTIVATING:
            reboots, unready = self.items[world.busy].reboots, world.item.ready != "yes"
            if reboots:
                yield from self.trigger(world, smi.REBOOT_NEEDED, since)
            if (not reboots and world.stalling != "yes") or unready:
                yield from self.trigger(world, smi.INSTALLED, since)
            if unready:
                # Reading 3: it may give up, which is no Def's doing.
                for ended in self.trigger(world, "AbortUpdateProcess", since):
                    yield ended._replace(fired=(*world.fired, 0) if self._keep_fired else ())

    def _fire(self, world: World, row: Transition, now: float) -> list[World]:
        if self._keep_fired:
            world = world._replace(fired=(*world.fired, row.number))
        signals = [value for what, value in row.effects if what == smi.SEND]
        for what, value in row.effects:
            world = self._apply(world, row, what, value)
        world = self._beside(world, row)
        worlds = [world] if row.target is None else self._enter(world, row.target, now)
        for signal in signals:
            worlds = [new for each in worlds for new in self.happen(each._replace(sender=row.number), signal, now)]
        return worlds

    def _apply(self, world: World, row: Transition, what: str, value: str) -> World:
        if what == smi.READINESS:
            return world.with_item(world.item._replace(ready="yes" if value == "true" else "no"))
        if what in (smi.SEND, smi.DO):
            return world
        if smi.INITIALIZATION not in row.sources or what in names.ROOT_VARIABLES:
            return world.write(what, frozenset({value}), row.number)

        def initial(item: Item) -> Item:
            if value == smi.BY_READINESS:
                shown = {"yes": READY, "no": NOT_READY, "maybe": READY | NOT_READY}[item.ready]
                return item._replace(ActivationState=item.ActivationState.write(shown, row.number))
            # Reading 1.
            shown = frozenset({value} if item.ready == "no" else {value, "NotYetPreloadable"})
            return item._replace(PreloadState=item.PreloadState.write(shown, row.number))

        return world._replace(items=tuple(map(initial, world.items)))

    def _beside(self, world: World, row: Transition) -> World:
        """What a row means for the data, and what the readings leave open around it."""
        item, number = world.item, row.number
        if number in (96, 95, 99, 207):
            # Reading 3: it may withdraw data that was ready as soon as new data begins to replace it.
            world = world.write("ActivationState", _either(item.ActivationState.current, NOT_READY), number)
            if number == 96:
                world = world._replace(received=None, suspect=False)
                return world.with_item(world.item._replace(ready="no" if item.ready == "no" else "maybe"))
        elif number == 208 and world.received is not None:
            return world.with_item(
                item._replace(staged=world.received, sound=_either(item.sound, frozenset({world.received})))
            )
        elif number == 86:
            # Reading 15: which string verified data brings is for the interaction scenarios.
            candidates = None if item.ready == "yes" else item.sound
            world = world.write("CurrentVersion", _either(item.CurrentVersion.current, candidates), number)
            kept = (
                "no" if world.stall == "no" or (item.ready == "yes" and not self.items[world.busy].reboots) else "maybe"
            )
            return world._replace(stalling=world.stall, stall=kept)  # type: ignore[arg-type]
        elif number in (85, 89, 88, 87) or (number == 68 and world.state == smi.ACTIVATING):
            # Reading 2: readiness is an input, which an activation may or may not clear.
            world = world.with_item(world.item._replace(ready="no" if item.ready == "no" else "maybe"))
        return self._unspecify(world) if number in (68, 87) else world

    def _unspecify(self, world: World) -> World:
        """Reading 9."""

        def unspecified(history: History) -> History:
            return history.write(None, 111)

        return world._replace(
            items=tuple(
                item._replace(
                    PreloadState=unspecified(item.PreloadState), ActivationState=unspecified(item.ActivationState)
                )
                for item in world.items
            )
        )

    def _enter(self, world: World, state: str, now: float) -> list[World]:
        leaves_update = state == smi.CONNECTED and world.orphan
        worlds: Iterable[World] = [world._replace(state=state, earliest=now, latest=None, overdue=False)]
        if state not in smi.DATA_UPDATE and state in smi.STABLE:
            worlds = [each._replace(orphan=False, stalling="no") for each in worlds]
        for row in smi.matching(self.rows, state, smi.ENTRY):
            worlds = [new for each in worlds for new in self._fire(each, row, now)]
        if rows := smi.matching(self.rows, state, smi.COMPLETION):
            worlds = [
                new
                for each in worlds
                for row in rows
                if True in self._guard(each, row)
                for new in self._fire(each, row, now)
            ]
        # Reading 4: the closed session may count only now.
        also = self._enter(world._replace(orphan=False), smi.NONE, now) if leaves_update else []
        return [*worlds, *also]
