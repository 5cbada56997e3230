"""What holds in every scenario, also in its set-up: no variable changes uncalled for, and every header is whole."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from smi_conformance.judging.judgement import Judgement, failed
from smi_conformance.judging.rca.device_history import Exchange, Peer, Subsystems, Value, is_message, is_positive
from smi_conformance.judging.rca.messages import has_date, same_data
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import (
    BenchAction,
    Call,
    Choice,
    Notify,
    Read,
    SessionChange,
    StepBegins,
    Write,
    values_in,
)
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, Kind

_WATCHED = (rca.PRELOADED, rca.ACTIVE, rca.COMMITTED, rca.RESTRICTION)
# The section that tells what each message does.
_SECTIONS = {
    Kind.map_data: rca.rca_id("7.1.2"),
    Kind.map_data_version_check: rca.rca_id(Kind.map_data_version_check),
    Kind.prepare_map_data_command: rca.rca_id("7.1.4"),
    Kind.activation_command: rca.rca_id("7.1.4"),
    Kind.activation_status: rca.rca_id("7.1.4"),
    Kind.railway_specific_parameter_data: rca.rca_id(Kind.railway_specific_parameter_data),
}


class Misconduct(NamedTuple):
    requirement: str
    failure: Judgement


@dataclass(frozen=True)
class Leave:
    """For one variable to change."""

    # None stands for any.
    values: Collection[Value] | None
    # Whether the message calls for the change, and does not merely allow it.
    due: bool = False
    # Whether it comes from a restart, and so ends with the DCM's answer to the request.
    booting: bool = False

    def covers(self, value: Value) -> bool:
        return self.values is None or value in self.values


_RELEASED = Leave([rca.OPERABLE])
_ANYTHING = {name: [Leave(None)] for name in _WATCHED}


def _leaves(exchange: Exchange, committed: Value) -> dict[str, list[Leave]]:
    """By variable, in their order. A subsystem may give up an activation by itself, or unload before it loads."""
    version, free = exchange.version, Leave(None)
    due = exchange.agreed or exchange.kind not in ANSWER
    unloaded, loaded, rolled_back = Leave([0]), Leave([version], due), Leave([committed, 0])
    match exchange.kind:
        case Kind.map_data:
            return {rca.PRELOADED: [unloaded, loaded]}
        case Kind.map_data_version_check:
            return {rca.PRELOADED: [loaded], rca.ACTIVE: [Leave([version])], rca.RESTRICTION: [_RELEASED]}
        case Kind.prepare_map_data_command:
            restricted = Leave([rca.AFFECTED, rca.AFFECTED_AND_NEW], due)
            return {rca.PRELOADED: [unloaded], rca.RESTRICTION: [restricted, _RELEASED]}
        case Kind.activation_command:
            restricted = Leave([rca.AFFECTED_AND_NEW], due)
            return {
                rca.PRELOADED: [unloaded],
                rca.ACTIVE: [unloaded, loaded, rolled_back],
                rca.RESTRICTION: [restricted, _RELEASED],
            }
        case Kind.activation_status if is_positive(exchange.sent):
            releasing = [Leave([rca.AFFECTED]), replace(_RELEASED, due=True)]
            return {rca.PRELOADED: [free], rca.COMMITTED: [loaded], rca.RESTRICTION: releasing}
        case Kind.activation_status:
            return {rca.PRELOADED: [free], rca.ACTIVE: [rolled_back], rca.RESTRICTION: [free]}
    return {}


@dataclass
class _Course:
    """Of one variable, by reads or by notifications. Either may trail the messages, but each is in order."""

    value: Value | None = None
    leaves: list[Leave] = field(default_factory=list)

    def take(self, value: Value) -> bool:
        """Whether it has leave to show that. A change uses up the leaves before its own."""
        before, self.value = self.value, value
        if before in (None, value):
            return True
        fitting = [place for place, leave in enumerate(self.leaves) if leave.covers(value)]
        if fitting:
            del self.leaves[: min(fitting, key=lambda place: not self.leaves[place].due)]
        return bool(fitting)

    def end_boot(self) -> None:
        boots = [place for place, leave in enumerate(self.leaves) if leave.booting]
        del self.leaves[: max(boots, default=-1) + 1]


class _Monitor:
    """Of one subsystem."""

    def __init__(self, known: Subsystems, peer: Peer) -> None:
        self._peer = peer
        self._exchanges = {each.sent.seq: each for each in known.exchanges if each.peer is peer}
        self._last: Exchange | None = None
        self._read = {name: _Course() for name in _WATCHED}
        self._notified = {name: _Course() for name in _WATCHED}
        self._requested = self._subscribing = False
        # What an earlier scenario has set off may be under way.
        self._grant(_ANYTHING)

    def _grant(self, leaves: dict[str, list[Leave]]) -> None:
        for name, own in leaves.items():
            self._read[name].leaves += own
            self._notified[name].leaves += own

    def see(self, event: Event) -> Iterator[Misconduct]:
        match event:
            case Choice():
                self._end_set_up()
            case BenchAction() if event.name == "restore" or (
                event.peer == self._peer.name and event.name in (rca.RESTART, rca.ERASE)
            ):
                self._requested = False
                self._grant({name: [Leave(None, booting=True)] for name in _WATCHED})
                self._grant({rca.RESTRICTION: [_RELEASED]})
            case StepBegins(supplier=True):
                self._grant(_ANYTHING)
            case _ if event.peer != self._peer.name:
                pass
            case Call() | Write():
                self._sent(self._exchanges[event.seq])
            case SessionChange():
                self._subscribing = event.name == "opened"
            case Read() | Notify():
                yield from self._shown(event)
            case _:
                self._requested |= event.name == Kind.map_data_request.name

    def _end_set_up(self) -> None:
        """It has come to rest, so what was only allowed is no longer to come. But nothing says when a subsystem clears
        PreloadedVersion, or lifts a restriction that it has kept.
        """
        for name in (rca.ACTIVE, rca.COMMITTED, rca.RESTRICTION):
            course = self._read[name]
            course.leaves = [leave for leave in course.leaves if leave.due and not leave.covers(course.value or 0)]
        self._grant({rca.RESTRICTION: [_RELEASED]})

    def _sent(self, exchange: Exchange) -> None:
        self._last = exchange
        for name, read in self._read.items() if self._requested else ():
            read.end_boot()
            if self._notified[name].value == read.value:
                self._notified[name].end_boot()
        if not exchange.damage:
            self._grant(_leaves(exchange, self._read[rca.COMMITTED].value or 0))

    def _shown(self, event: Read | Notify) -> Iterator[Misconduct]:
        courses = self._read if isinstance(event, Read) else self._notified
        for name, value in values_in(event).items():
            # A Restriction that the binding does not define has a check of its own.
            if name in courses and (name != rca.RESTRICTION or value in rca.RESTRICTIONS):
                before = courses[name].value
                if not courses[name].take(value) and self._last:
                    yield _uncalled_for(self._last, name, before, event)
        if self._subscribing:
            # A new subscription begins from the read that opens its session.
            self._notified = {name: _Course(each.value, [*each.leaves]) for name, each in self._read.items()}
            self._subscribing = False


def _uncalled_for(last: Exchange, variable: str, before: Value | None, event: Event) -> Misconduct:
    if last.damage or variable == rca.PRELOADED:
        requirement = rca.DAMAGE if last.damage else rca.VARIABLES
    elif last.kind == Kind.activation_status and not is_positive(last.sent):
        requirement = rca.rca_id("3.2.1")
    elif last.kind == Kind.map_data and (variable, before) == (rca.ACTIVE, 0):
        requirement = rca.rca_id("7.1.1")
    else:
        requirement = _SECTIONS[last.kind]
    should = f"{variable} of {event.peer} should stay {before} after {last.kind.name}."
    return Misconduct(requirement, failed(f"{should} It became {values_in(event)[variable]}.", last.sent, event))


def uncalled_changes(known: Subsystems, peer: Peer) -> list[Misconduct]:
    monitor = _Monitor(known, peer)
    return [found for event in known.events for found in monitor.see(event)]


def misconduct(known: Subsystems) -> Iterator[Misconduct]:
    for message in filter(is_message, known.events):
        if not (judgement := has_date(message)).passed:
            yield Misconduct(rca.rca_id("4.2"), judgement)
    for exchange in known.exchanges:
        # The refusal of a damaged message cannot know what to name.
        answer = None if exchange.damage else exchange.answer
        if answer and is_message(answer) and not (judgement := same_data(exchange, answer)).passed:
            yield Misconduct(rca.rca_id(Kind[answer.name]), judgement)
    for peer in known.peers.values():
        yield from uncalled_changes(known, peer)
