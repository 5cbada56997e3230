"""Holds a whole trace against the transition table. A pure function of profile and trace.

It follows every state that a conforming device could be in, and drops those that an observation
contradicts. When none is left, the device has shown a change that nothing explains.

Observations may trail without limit, so states that have run far ahead of them pile up. Beyond a number it drops those
too. One state that explains the trace is enough for a pass, but after such a drop it can no longer fail the device.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf

from smi_conformance.judging.monitor.blame import WHOLE_MACHINE, LastInput, blame
from smi_conformance.judging.monitor.history import History
from smi_conformance.judging.monitor.model import Model
from smi_conformance.judging.monitor.world import Item, World, merged
from smi_conformance.judging.smi.state_at_start import LearnedTiming, StateAtStart
from smi_conformance.judging.verdicts import Verdict
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import (
    Anchor,
    Began,
    BenchAction,
    BenchDone,
    Browse,
    Call,
    Input,
    Notify,
    Pending,
    Read,
    Reply,
    SessionChange,
    Settled,
    Silence,
    Visit,
    Write,
)
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.smi import smi_id
from smi_conformance.spec.timers import Settings
from smi_conformance.spec.tries import DEF_OF

# How many states it follows: at first, and when those do not explain the trace.
FEW_WORLDS, MAX_WORLDS = 16, 500
# In a `settled` event, beside the variables.
STATE, SESSION = "state", "session"
_LEFT_IN = {"start-pdi": est.WAITING_FOR_PDI, "connect-pdi": est.OPERATIONAL}
_LOOKS = ("state", "fingerprint", "log")
_ENDS = (Reply, Pending, BenchDone)
_RESETS = ("reset", "power-cycle")
_ITEM_VARIABLES = (*names.ITEM_STATES, "CurrentVersion")


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    requirement: str
    message: str
    seq: int
    # The variable at fault, and the values that it could rightly have had.
    name: str = ""
    expected: tuple[str, ...] = ()
    # The number of the Def that should have acted, if one should have.
    suspect: int = 111


@dataclass
class Report:
    findings: list[Finding] = field(default_factory=list)


def monitor(profile: Profile, events: Sequence[Event], loose: Collection[str] = ()) -> Report:
    """`loose` are the keys of timers whose value is in doubt, so that they may expire at any time."""
    for width in (FEW_WORLDS, MAX_WORLDS):
        watcher = Monitor(profile, width=width)
        watcher.model.loose = loose
        watcher.follow(events)
        if all(finding.verdict == "fail" for finding in watcher.findings):
            break
    return Report(watcher.findings)


class Monitor:
    def __init__(self, profile: Profile, keep_fired: bool = False, width: int = MAX_WORLDS) -> None:
        self.model = Model(profile, keep_fired)
        # Empty while the device's state is unknown: at first, and after a finding or a bench's failure.
        self.worlds: list[World] = []
        self.findings: list[Finding] = []
        self._profile = profile
        self._index = {item.name: index for index, item in enumerate(profile.items)}
        self._triggers = smi.preload_triggers(profile.device.edition)
        self._position = 0
        self._width = width
        # Whether it has dropped a state that no observation has contradicted.
        self._narrowed = False
        # Wall seconds at which the last session began or ended.
        self._opened = 0.0
        # Wall seconds at which an item may last have been activating.
        self._activating = -inf
        self._registered = False
        self._stimulus = "the start"
        self._last = LastInput()

    def follow(self, events: Sequence[Event], until: int | None = None) -> None:
        """Take in the events that it has not seen yet, or only those before the position `until`."""
        until = len(events) if until is None else until
        for position in range(self._position, until):
            event = events[position]
            if isinstance(event, Input):
                ends = (later for later in events[position + 1 : position + 2000] if isinstance(later, _ENDS))
                self._stimulate(event, next((end for end in ends if end.name == event.name), None))
            elif isinstance(event, SessionChange):
                self._session(event)
            elif isinstance(event, Visit):
                self._stimulus, self._last = "the end of a second session", self._as_input(event)
            elif isinstance(event, Began):
                self._began(event)
            elif isinstance(event, Browse) and event.preload_methods is not None:
                self._triggers = smi.preload_triggers("bl4r3" if event.preload_methods else "bl4r4")
            elif isinstance(event, Anchor):
                fresh = World(self._fresh_items(), smi.CONNECTED, earliest=event.d)
                self.worlds = [fresh._replace(life=life) for life in est.OPERATION_STATUS[1:]]
            elif isinstance(event, Read):
                self._requested(event.sent, event.d)
                self._observe(event, event.values)
            elif isinstance(event, Notify):
                self._observe(event, {event.name: event.value})
            elif isinstance(event, Silence):
                self._last = LastInput()
                self._stimulus = self._stimulus if event.seconds is None else f"{event.seconds:g} s of silence"
            elif isinstance(event, Settled):
                self._settle(event)
        self._position = until

    def _began(self, event: Began) -> None:
        if (timers := LearnedTiming(**event.habits).timers) is not None:
            self.model.timers = Settings(timers)
        if event.situation is None:
            return
        at_start, fresh = StateAtStart(**event.situation), World(self._fresh_items(), earliest=event.d)
        if at_start.dialling is not None:
            since = event.d - at_start.dialling[0]
            self.worlds = [fresh._replace(state=smi.DIALLING, life=est.WAITING_FOR_DATA_UPDATE, earliest=since)]
        elif not at_start.fallback:
            # Whether the closed session has ended the connection is for Eu.Gen-SMI.125.
            life = _LEFT_IN.get(at_start.pdi, est.WAITING_FOR_PDI_OR_MAINTENANCE)
            self.worlds = [fresh._replace(state=state, life=life) for state in (smi.NONE, smi.CONNECTED)]

    def _fresh_items(self) -> tuple[Item, ...]:
        return (Item(),) * len(self._index)

    def _step(self, event: Event, change: Callable[[World], Iterable[World]], until: float | None = None) -> None:
        self._keep(new for world in self._by(event.d if until is None else until) for new in change(world))

    def _keep(self, worlds: Iterable[World]) -> None:
        self.worlds = merged(worlds)
        if len(self.worlds) > self._width:
            self.worlds, self._narrowed = sorted(self.worlds, key=World.unseen_changes)[: self._width], True

    def _report(self, message: str, event: Event, name: str, allowed: tuple[str, ...], suspect: int) -> None:
        if self._narrowed:
            message = "The monitor lost track: the device could be in too many states."
            self.findings.append(Finding("inconclusive", smi_id(111), message, event.seq))
        else:
            self.findings.append(Finding("fail", smi_id(111), message, event.seq, name, allowed, suspect))
        self._narrowed = False

    def _by(self, now: float) -> list[World]:
        """The worlds, and all that they may have become by `now`."""
        known, pending = dict.fromkeys(self.worlds), list(self.worlds)
        while pending:
            for world in self.model.unprompted(pending.pop(), now):
                if world not in known:
                    known[world] = None
                    pending.append(world)
        return list(known)

    def _stimulate(self, event: Event, end: Event | None) -> None:
        status, now = end.status if isinstance(end, Reply | BenchDone) else None, event.d
        if event.name not in (*_LOOKS, "advance"):
            self._stimulus = f"the bench action {event.name}" if isinstance(event, BenchAction) else event.name
            self._last = self._as_input(event)
        if isinstance(event, BenchAction):
            self._bench(event, status, end.d if end else now)
            return
        owner, method = self._split(event.name)
        self._registered |= method == "RegistrationsReady"
        trigger = self._trigger(method)
        # It may not have arrived, or the file may have been in use.
        unsure = status is None or status in ("BadNotWritable", "BadUserAccessDenied", "BadTooManyOperations")

        def change(world: World) -> list[World]:
            if world.rebooted:
                return [world]
            if not isinstance(event, Write):
                return self.model.trigger(world, trigger, now, owner) + [world] * unsure
            if world.state != smi.PRELOADING or world.busy != owner:
                return [world]
            written = world._replace(
                received=event.version,
                suspect=event.version is None
                and (event.payload != "good" or world.received is not None or world.suspect),
            )
            return [written] + [written._replace(received=None)] * (status != "Good")

        if end is not None and not all(world.rebooted for world in self.worlds):
            # It still answers in this session.
            self.worlds = [world for world in self.worlds if not world.rebooted]
        self._requested(now, end.d if end else now)
        self._step(event, change, end.d if end else now)

    def _as_input(self, event: Event) -> LastInput:
        states = sorted({world.state for world in self.worlds})
        if isinstance(event, Call | Visit):
            method = event.kind if isinstance(event, Visit) else self._split(event.name)[1]
            return LastInput(self._trigger(method), states, DEF_OF.get(method))
        signals = (est.LIFECYCLE.get((world.life, event.name), (None, None))[1] for world in self.worlds)
        return LastInput(next(filter(None, signals), ""), states)

    def _trigger(self, method: str) -> str:
        return self._triggers.get(method, method)

    def _split(self, name: str) -> tuple[int | None, str]:
        own, owner = names.unqualified(name)
        if owner is not None and owner not in self._index:
            owner = owner.removesuffix(f".{names.FILE}")
        return self._index.get(owner or ""), own

    def _bench(self, event: BenchAction, status: str | None, until: float) -> None:
        action, model = event.name, self.model
        if action in _LOOKS or status == "refused":
            return
        if status != "ok":
            self.worlds = []
        elif action == "restore" or (action in _RESETS and not self.worlds):
            model.timers = self._profile.timer_settings() if action == "restore" else model.timers
            self.worlds = model.boot(World(self._fresh_items()), event.d)
        elif action in _RESETS:
            self._step(event, lambda world: model.boot(world._replace(fired=()), event.d), until)
        elif action == "set-timers":
            for assignment in event.arguments:
                model.timers.apply(assignment)
            # They may hold at once or only from the next reset.
            self.worlds = []
        elif action == "stall-installation":
            self._step(event, lambda world: [world._replace(stall="yes")])
        elif action != "advance":
            self._step(event, lambda world: model.happen(world, action, event.d), until)

    def _session(self, event: Event) -> None:
        def opened(world: World) -> list[World]:
            for variable, index in self._variables():
                world = world.with_history(variable, index, world.history(variable, index).in_new_session())
            return [world._replace(rebooted=False)]

        def closed(world: World) -> list[World]:
            after = [world] if world.rebooted else self.model.trigger(world, smi.CLOSED, event.d)
            # The end of a session that never registered need not count.
            return after + [world] * (not self._registered)

        def dropped(world: World) -> list[World]:
            return [world._replace(dropped=not world.rebooted)]

        self._last, self._opened = LastInput(), event.t
        self._step(event, {"opened": opened, "closed": closed}.get(event.name, dropped))
        if event.name == "lost" and not any(world.rebooted for world in self.worlds):
            # Nobody knows what happened to it. The step says what that means.
            self.worlds = []
        self._registered = False

    def _variables(self) -> list[tuple[str, int | None]]:
        return [
            *((name, None) for name in names.ROOT_VARIABLES),
            *((name, i) for i in self._index.values() for name in _ITEM_VARIABLES),
        ]

    def _requested(self, sent: float, answered: float) -> None:
        def update(world: World) -> World:
            seconds = self.model.seconds(world)
            if seconds is None or world.latest is None:
                return world
            overdue = world.overdue or sent > world.latest + seconds + self.model.tolerance
            # Reading 6: any request may restart Con_tmax_Response_MDM.
            return world._replace(overdue=overdue, latest=answered if world.state == smi.IDLE else world.latest)

        self.worlds = [update(world) for world in self.worlds]

    def _observe(self, event: Event, values: Mapping[str, str]) -> None:
        worlds = self._by(event.d)
        patience = 2 * self._profile.deadlines.reaction
        if any(world.state == smi.ACTIVATING for world in self.worlds):
            self._activating = event.t
        settled = event.t - self._activating > patience
        if isinstance(event, Read) and event.asked - self._opened > patience:
            worlds = [_past_the_boot(world) for world in worlds]
        for name, value in values.items():
            index, variable = self._split(name)
            if value.startswith("<") or not worlds:
                continue
            if variable == "PreloadedVersion" and index is not None:
                worlds = [_with_first_preloaded(world, index, value) for world in worlds]
            elif value and variable in (*names.ROOT_VARIABLES, *_ITEM_VARIABLES):
                kept = [
                    new
                    for world in worlds
                    if (new := _observed(world, variable, index, value, isinstance(event, Read), settled))
                ]
                if not kept:
                    self._unexplained(event, name, value, worlds)
                worlds = kept
        self._keep(worlds)

    def is_pending(self, name: str, value: str) -> bool:
        """Whether a transition that has fired may yet bring this value, since no read has shown its effect."""
        index, variable = self._split(name)
        if variable not in (*names.ROOT_VARIABLES, *_ITEM_VARIABLES):
            return False
        for history in (world.history(variable, index) for world in self.worlds):
            # The version of activated data may come at any time.
            for values in history.values[history.read + (variable != "CurrentVersion") :]:
                if value in values if values is not None else value not in names.BUSY and len(history.values) > 1:
                    return True
        return False

    def _allowed(self, worlds: Iterable[World], name: str) -> tuple[str, ...]:
        index, variable = self._split(name)
        return tuple(sorted({value for world in worlds for value in world.history(variable, index).current or ()}))

    def _unexplained(self, event: Event, name: str, value: str, worlds: list[World]) -> None:
        allowed = self._allowed(worlds, name)
        index, variable = self._split(name)
        history = worlds[0].history(variable, index)
        owed_by = history.writer if max(history.read, history.notified) < len(history.values) - 1 else WHOLE_MACHINE
        suspect, why = blame(self.model.rows, self._last, {world.state for world in worlds}, (variable, value), owed_by)
        message = f"{name} became {value} at {event.d:.4g} s, after {self._stimulus}. {why} {' or '.join(allowed)}."
        self._report(message, event, name, allowed, suspect)

    # For a search that waits for the device after every move, and so can also miss a change.

    def at_rest(self, event: Event) -> list[World]:
        """The worlds in which the device has nothing left to do by the time of the event."""
        return [
            world for world in self._by(event.d) if not world.overdue and (world.rebooted or world.life != est.BOOTING)
        ]

    def differences(self, world: World, values: Mapping[str, str]) -> list[str]:
        if world.rebooted or values[SESSION] != "open":
            return [] if world.rebooted and values[SESSION] != "open" else [SESSION]
        found = []
        for name, value in values.items():
            index, variable = self._split(name)
            if variable in (*names.ROOT_VARIABLES, *_ITEM_VARIABLES) and value not in (
                world.history(variable, index).current or [value]
            ):
                found.append(name)
        return found + [STATE] * (values.get(STATE, world.life) != world.life)

    def _settle(self, event: Settled) -> None:
        values, worlds = event.values, self.at_rest(event)
        matching = [world for world in worlds if not self.differences(world, values)]
        if worlds and not matching:
            self._missed(event, worlds)
        self.worlds = merged(self._settled(world, event) for world in matching)

    def _settled(self, world: World, event: Settled) -> World:
        if world.rebooted:
            return world
        for name in event.values:
            index, variable = self._split(name)
            if variable in (*names.ROOT_VARIABLES, *_ITEM_VARIABLES):
                world = world.with_history(variable, index, world.history(variable, index).settle())
        return world._replace(latest=event.d if world.latest is None else world.latest)

    def _missed(self, event: Settled, worlds: list[World]) -> None:
        values = event.values
        nearest = min(worlds, key=lambda world: len(self.differences(world, values)))
        name, number = self.differences(nearest, values)[0], nearest.sender
        if name == SESSION:
            allowed: tuple[str, ...] = ("rebooted" if nearest.rebooted else "open",)
        elif name == STATE:
            allowed = (nearest.life,)
        else:
            index, variable = self._split(name)
            allowed, number = self._allowed([nearest], name), nearest.history(variable, index).writer
        subject = {SESSION: "The device's session", STATE: "The device's state"}.get(name, name)
        message = (
            f"{subject} should be {' or '.join(allowed)} after {self._stimulus}. "
            f"It was {values[name]} at {event.d:.4g} s."
        )
        self._report(message, event, name, allowed, number)


def _observed(world: World, variable: str, index: int | None, value: str, by_read: bool, settled: bool) -> World | None:
    """Until the last activation has `settled`, the old version may be read before another (reading 16)."""
    history = world.history(variable, index)
    if world.rebooted:
        # The session is with the device's last life.
        return world
    if variable == "CurrentVersion" and index is not None and history.current is None and world.state != smi.ACTIVATING:
        if not settled and value in (history.last_read or ()):
            return world
        # From here on it may only become that of the data that was activated.
        staged = world.items[index].staged
        return world.with_history(variable, index, History((frozenset(filter(None, (value, staged))),)))
    # Reading 9: until initialisation is read as done, an item may show its initial value and then another.
    early = variable in names.ITEM_STATES and world.UpdateInitState.last_read != frozenset({"true"})
    caught_up = history.observe(value, by_read, early)
    return None if caught_up is None else world.with_history(variable, index, caught_up)


def _past_the_boot(world: World) -> World:
    """The entry action of the first state has had its time, so what the device showed before it is no longer read."""
    for variable in names.ROOT_VARIABLES:
        history = world.history(variable, None)
        if history.last_read is None and history.read + 1 < len(history.values):
            world = world.with_history(variable, None, history._replace(read=history.read + 1))
    return world


def _with_first_preloaded(world: World, index: int, version: str) -> World:
    item = world.items[index]
    return world if item.sound is not None else world.with_item(item._replace(sound=frozenset({version})), index)
