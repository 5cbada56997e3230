"""Whether all attributes of a channel agree with what the bench has done, and the other channels are left alone."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from smi_conformance.judging import watching
from smi_conformance.judging.judgement import Judgement, Note, caveat, failed, inconclusive, passed
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.channels import neighbours
from smi_conformance.judging.sdi_io.device_history import Action, DeviceHistory, Pace, Sight, Watch
from smi_conformance.judging.sdi_io.status import explains, standing
from smi_conformance.judging.sdi_io.wants import Answer, lacking
from smi_conformance.judging.sdi_io.watching import (
    FLASH_PIECES,
    MAX_ALLOWANCE,
    PROBE,
    after,
    dwell,
    flash_period,
    is_untelling,
    require_telling,
)
from smi_conformance.recording.facts import Read
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.spec.sdi_io_channel import (
    AT_REST,
    MESSAGE,
    STATUS,
    VALENCE_FAILURE,
    ChannelState,
    allowed,
    is_worse,
)

# Wall seconds.
_LONGEST = max(model.SAMPLING_MS.values()) / 1000


class Variable(NamedTuple):
    channel: str
    attribute: str

    def __str__(self) -> str:
        return f"{self.channel}.{self.attribute}"

    @property
    def interval(self) -> float:
        """Wall seconds: the sampling interval that the specification demands."""
        return model.SAMPLING_MS[self.attribute] / 1000


class _Look:
    """At the channel in focus, in one step. Times are wall seconds."""

    def __init__(self, known: DeviceHistory) -> None:
        self.known, self.own = known, known.channel
        self.states = {self.own.name: ChannelState()} | known.states
        self.stimulus = known.stimuli[-1] if known.stimuli else Action("the start", known.began, known.began)
        self.followed = [each for name in self.states for each in self._variables(name) if each.attribute in AT_REST]
        if not self.followed:
            raise Answer(inconclusive(f"{self.own.name} has no attribute to watch."))
        self.watches = dict(self._subscribed())
        self.lag = max((watch.lag for watch in self.watches.values()), default=0)
        self.reads = [
            event for event in known.span if isinstance(event, Read) and str(self.followed[0]) in event.values
        ]

    def _variables(self, channel: str) -> list[Variable]:
        found = self.known.survey.called(channel)
        present = found[0].attributes if len(found) == 1 else {}
        return [Variable(channel, name) for name in AT_REST | model.DATA_TYPES if name in present]

    def _subscribed(self) -> Iterator[tuple[Variable, Watch]]:
        """A small server has no room for all. Those that it refuses are only read."""
        for variable in (each for each in self.followed if each.channel == self.own.name):
            watch = self.known.watched(str(variable))
            if not watch.status:
                raise lacking(f"a subscription to {variable}", wants.Subscription(variable.attribute))
            if watch.status.startswith("Good") and watch.lag <= watching.MAX_LAG:
                yield variable, watch

    @property
    def _unmoved(self) -> list[Variable]:
        """The channel's configuration, and what would follow the bench in the channels that it has not touched."""
        own = (each for each in self._variables(self.own.name) if each.attribute not in (*AT_REST, MESSAGE))
        others = (name for name in neighbours(self.known) if name not in self.states)
        return [*own, *(each for name in others for each in self._variables(name) if each.attribute in AT_REST)]

    def read_at(self, at: float, last: float, everything: bool = False) -> Answer:
        wanted = [*self.followed, *(self._unmoved if everything else ())]
        messages = (Variable(each.channel, MESSAGE) for each in wanted if each.attribute == STATUS)
        wanted += [each for each in messages if each in self._variables(each.channel)]
        return lacking(f"a later read of {self.own.name}", wants.Read(tuple(wanted), at), last - self.known.began.t)

    # One value

    def _allowed(self, variable: Variable) -> tuple[str, ...]:
        channel = self.known.channels[variable.channel]
        state, hides = self.states[channel.name], channel.disturbance_hides_valence
        states = [state]
        if state.disturbed and state.broken and channel.name in self.known.disturbed_by_valence:
            # Both act on the same wire, so they may cancel out.
            states.append(ChannelState(state.level))
        values = (allowed(each, channel.disturbed_status, hides)[variable.attribute] for each in states)
        return tuple(dict.fromkeys(value for own in values for value in own))

    def is_right(self, variable: Variable, sight: Sight) -> bool:
        if sight.value in (right := self._allowed(variable)):
            return True
        worse = variable.attribute == STATUS and is_worse(sight.value, right[0])
        return worse and explains(self.known, variable.channel, sight.event)

    def amiss(self, read: Read) -> list[Variable]:
        return [each for each in self.followed if not self.is_right(each, _sight(each, read))]

    def failure(self, variable: Variable, message: str, *sights: Sight) -> Judgement:
        require_telling(str(variable), sights[-1])
        [instance] = self.known.survey.called(variable.channel)
        rows = (e for e in model.ATTRIBUTES if e.name == variable.attribute and e.owner in instance.classes)
        blamed = tuple(model.io_id(row.number) for row in rows)
        return replace(failed(message, *(sight.event for sight in sights)), blamed=blamed)

    def wrong(self, variable: Variable, sight: Sight, seen: str) -> Judgement:
        state = self.states[variable.channel]
        should = f"{variable} should be {' or '.join(self._allowed(variable))} while the channel is {state}."
        hint = ""
        if variable.attribute == VALENCE_FAILURE and state.disturbed:
            hint = " If the bench's disturbance hides the pair's levels, set the channel's disturbance_hides_valence."
        return self.failure(variable, f"{should} {seen} after {self.stimulus.text}.{hint}", sight)

    # The course of the values

    def streams(self, variable: Variable, since: float) -> Iterator[list[Sight]]:
        """A notification may trail a read, so each is in order only with its own kind."""
        yield [_sight(variable, read) for read in self.reads if read.asked >= since]
        if watch := self.watches.get(variable):
            later = (each for each in watch.notifications if each.event.seq > self.known.began.seq)
            yield [each for each in later if each.event.t >= since]

    def require_notified(self, read: Read, due: float) -> None:
        known = self.known
        overdue = due + max(known.deadlines.reaction, _LONGEST + known.profile.clock.tolerance) + self.lag
        for variable, watch in self.watches.items():
            sight = _sight(variable, read)
            if watch.notifications and watch.notifications[-1].value == sight.value:
                continue
            if read.asked <= overdue:
                raise self.read_at(known.now.t + PROBE, overdue, everything=True)
            if known.gap:
                raise Answer(inconclusive(f"Notifications may have been lost: {known.gap.name}.", known.gap))
            message = f"{variable} was read as {sight.value} after {self.stimulus.text}, but that was not notified."
            raise Answer(self.failure(variable, message, sight))

    def conclude(self, end: float) -> Judgement:
        """By a last read, which has the other channels too."""
        known, unmoved, read = self.known, self._unmoved, self.reads[-1] if self.reads else None
        if read is None or read.asked < end or any(str(each) not in read.values for each in unmoved):
            raise self.read_at(end, end, everything=True)
        self.require_notified(read, end)
        for variable in unmoved:
            earlier = [each for each in known.watched(str(variable)).reads if each.event.seq < known.began.seq]
            now = _sight(variable, read)
            if earlier and self._has_moved(variable, earlier[-1], now):
                why = "it is configuration" if variable.channel == self.own.name else "the bench has not touched it"
                should = f"{variable} should stay {earlier[-1].value}, since {why}."
                return self.failure(
                    variable, f"{should} It was {now.value} after {self.stimulus.text}.", earlier[-1], now
                )
        return passed(read).noting(*self._notes(read.values))

    def _has_moved(self, variable: Variable, before: Sight, now: Sight) -> bool:
        """A channel that comes to rest may be trailing the end of its own turn."""
        if now.value in (before.value, AT_REST.get(variable.attribute)) or is_untelling(before):
            return False
        return not (variable.attribute == STATUS and explains(self.known, variable.channel, now.event))

    def _notes(self, values: Mapping[str, object]) -> Iterator[Note]:
        name, state = self.own.name, self.states[self.own.name]
        if name in self.known.disturbed_by_valence:
            yield caveat(f"The bench's disturbance of {name} raises isValenceFailure, so the two were not told apart.")
        elif self.own.disturbance_hides_valence and state.disturbed and state.broken:
            yield caveat(f"As the profile asks, isValenceFailure of {name} was not judged while it was disturbed.")
        status = values.get(f"{name}.{STATUS}", AT_REST[STATUS])
        if status != AT_REST[STATUS] and not (state.disturbed or state.broken):
            yield standing(f"{name}.{STATUS}", str(status))


def _sight(variable: Variable, read: Read) -> Sight:
    return Sight(read, str(read.values[str(variable)]), read.asked)


def _back_end_delay(look: _Look, with_timer: bool) -> float:
    """Device seconds until the device has made up its mind."""
    known, own = look.known, look.own
    timer = (own.valence_time or 0) if with_timer and own.wiring != "single" else 0
    seconds = max(known.channels[name].delay or 0 for name in look.states) + timer
    return 0 if known.profile.clock.kind == "stepped" and not known.profile.can("advance") else seconds


def agree(known: DeviceHistory) -> Judgement:
    look = _Look(known)
    state = look.states[look.own.name]
    seconds = _back_end_delay(look, state.broken or state.disturbed)
    due = after(known, look.stimulus, seconds + watching.steps_to_watch(known.profile))[1]
    reads = [read for read in look.reads if read.asked >= due]
    if not reads:
        raise look.read_at(due, due)
    trailed = max((read.asked - due + PROBE for read in reads if look.amiss(read)), default=0.0)
    slack = known.profile.clock.tolerance + MAX_ALLOWANCE
    for variable in look.followed:
        # Until then, a value that is on its way may show.
        settled = due + look.lag + (0 if known.prompt and not trailed else variable.interval)
        for sights in look.streams(variable, settled):
            right = [look.is_right(variable, each) for each in sights]
            if True in right and False in right[right.index(True) :]:
                sight = sights[right.index(False, right.index(True))]
                return look.wrong(variable, sight, f"It was so, and then became {sight.value}")
        # Two reads, so that one which a stalled host has held up decides nothing.
        late = [_sight(variable, read) for read in reads if read.asked > due + variable.interval + slack]
        if len(late) > 1 and not look.is_right(variable, late[1]):
            return look.wrong(variable, late[1], f"It was {late[1].value} {late[1].asked - due:.2f} s")
    if look.amiss(reads[-1]):
        raise look.read_at(known.now.t + PROBE, due + _LONGEST + slack + known.deadlines.reaction)
    judgement = look.conclude(due + dwell(known, look.lag, trailed))
    statuses = [each for each in known.watched(f"{look.own.name}.{STATUS}").reads if each.event.seq < known.began.seq]
    changed = bool(statuses) and statuses[-1].value != reads[0].values.get(f"{look.own.name}.{STATUS}")
    return replace(judgement, effect=Pace(trailed, prompt=changed and not seconds))


def keep_agreeing(known: DeviceHistory) -> Judgement:
    look, start = _Look(known), Action("", known.began, known.began)
    if not look.reads:
        raise look.read_at(0, known.began.t)
    for variable in look.followed:
        for sight in (each for sights in look.streams(variable, 0) for each in sights):
            if not look.is_right(variable, sight):
                return look.wrong(variable, sight, f"It became {sight.value} some time")
    flashing = any(state.level == "flashing" for state in look.states.values())
    flashed = after(known, start, flash_period(known) * flashing, FLASH_PIECES, look.lag)[1]
    waited = after(known, start, _back_end_delay(look, True) + watching.steps_to_watch(known.profile))[1]
    window = max(watching.wall_to_watch(known.profile, known.trailed), dwell(known, look.lag))
    return look.conclude(max(flashed, waited) + window).noting(watching.watched(window))
