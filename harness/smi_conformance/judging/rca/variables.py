"""Checks of the variables that subsystems show."""

from collections.abc import Callable, Mapping, Sequence

from smi_conformance.judging.judgement import Judgement, failed, inconclusive, passed, remark, undecided
from smi_conformance.judging.rca.device_history import Exchange, Halt, Peer, Subsystems, Value, is_positive, value_in
from smi_conformance.judging.rca.messages import OPEN
from smi_conformance.judging.rca.rules import breach, latest, need, overdue, slowness, watched
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import Notify, Read
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind

# By variable: the values that are right.
Wanted = Mapping[str, Sequence[Value]]
RESTRICTED = (rca.AFFECTED, rca.AFFECTED_AND_NEW)


def _wrong(event: Event, variable: str, should: str) -> Judgement:
    seen = value_in(event, variable)
    return failed(f"{variable} of {event.peer} should {should}. It was {seen} at {event.t:.3f} s.", event)


def _amiss(read: Read, wanted: Wanted) -> str | None:
    return next((name for name, right in wanted.items() if read.values[name] not in right), None)


def _either(values: Sequence[Value]) -> str:
    return " or ".join(map(str, values))


def running_on(peer: Peer, version: int, released: bool = False) -> Wanted:
    area = {rca.RESTRICTION: [rca.OPERABLE]} if released and peer.declared.role == "APS" else {}
    return {rca.COMMITTED: [version], rca.ACTIVE: [version], **area}


def _reached(known: Subsystems, read: Read, wanted: Wanted, exchange: Exchange | None) -> Judgement:
    if (name := _amiss(read, wanted)) is None:
        return passed(read)
    need(defined(known, [read]))
    if not overdue(known, read, exchange):
        return undecided(f"a read in which {name} of {read.peer} is {_either(wanted[name])}")
    return _wrong(read, name, f"become {_either(wanted[name])} within {known.deadlines.reaction:g} s")


def defined(known: Subsystems, events: Sequence[Event]) -> Judgement:
    for event in events:
        if (value := value_in(event, rca.RESTRICTION)) not in (None, *rca.RESTRICTIONS):
            return breach(known, rca.VARIABLES, f"Restriction of {event.peer} was {value}, not 0, 1 or 2.", event)
    return passed()


def becomes(known: Subsystems, peer: Peer, wanted: Wanted) -> Judgement:
    last = peer.exchanges[-1] if peer.exchanges else None
    judgement = need(_reached(known, latest(known, peer), wanted, last))
    early = [read for read in last.reads if read.seq > known.began.seq and _amiss(read, wanted)] if last else []
    return judgement.noting(*slowness(last, early[-1], known.advance)) if last and early else judgement


def completed(known: Subsystems, exchange: Exchange) -> Judgement:
    """Also of an earlier activation_status, by the last read before the next message."""
    if not exchange.reads:
        return undecided(f"a read of {exchange.peer.name} after activation_status")
    return _reached(known, exchange.reads[-1], running_on(exchange.peer, exchange.version, released=True), exchange)


def shows(known: Subsystems, peer: Peer, variable: str, *right: Value) -> Judgement:
    """At once. If it comes later than the acknowledgement, that may be only the variable's doing."""
    wanted, read = {variable: right}, latest(known, peer)
    if not (answer := peer.exchanges and peer.last.answer):
        return _wrong(read, variable, f"be {_either(right)} by now") if _amiss(read, wanted) else passed(read)
    judgement = need(becomes(known, peer, wanted))
    if late := next((each for each in peer.last.reads if each.seq > answer.seq and _amiss(each, wanted)), None):
        text = _wrong(late, variable, f"be {_either(right)} before its {answer.name} is queued").message
        return breach(known, rca.VARIABLES, text, answer, late, read)
    return judgement


def throughout(
    known: Subsystems, peer: Peer, variable: str, right: Callable[[Value], bool], should: str, after: int = -1
) -> Judgement:
    for value, event in peer.shown(variable, after):
        if not right(value):
            return _wrong(event, variable, should)
    return watched(known, peer)


def has_stayed(known: Subsystems, peer: Peer, variable: str, version: Value, after: int = -1) -> Judgement:
    return throughout(known, peer, variable, lambda seen: seen == version, f"stay {version}", after)


def unchanged(known: Subsystems, peer: Peer, variable: str) -> Judgement:
    """Since before the last map_data to it."""
    update = next((each for each in reversed(peer.exchanges) if each.kind == Kind.map_data), None)
    if update is None or update.before is None:
        return inconclusive(f"The DCM has sent no map_data to {peer.name}.")
    return has_stayed(known, peer, variable, update.before.values[variable], update.sent.seq)


def stays(known: Subsystems, peer: Peer, wanted: Wanted, should: str) -> Judgement:
    """From now on. Only reads count, since a notification may trail from before."""
    for read in peer.reads:
        if read.seq > known.began.seq and (name := _amiss(read, wanted)):
            return _wrong(read, name, should.format(_either(wanted[name])))
    return watched(known, peer)


def deactivated(known: Subsystems, peer: Peer) -> Judgement:
    should = "be 0 from a restart until an activation"
    since = [each.kind for each in peer.exchanges if peer.restart and each.sent.seq > peer.restart.seq]
    if peer.restart is None or set(since) - {Kind.map_data}:
        return stays(known, peer, {rca.ACTIVE: [0]}, should)
    # Its request shows that it has booted.
    booted = peer.request or next((each.sent for each in peer.exchanges if each.sent.seq > peer.restart.seq), None)
    return throughout(known, peer, rca.ACTIVE, lambda seen: seen == 0, should, (booted or known.began).seq)


def still_restricted(known: Subsystems) -> Judgement:
    aps, should = known.aps, "not be Operable before activation_status"
    command = next((each for each in reversed(aps.exchanges) if each.kind == Kind.prepare_map_data_command), None)
    prepared = (command.answer if command else None) or known.began
    # A notification may trail a read, so it is in order only with other notifications.
    restricted = False
    for value, event in aps.shown(rca.RESTRICTION, after=command.sent.seq if command else -1):
        if value == rca.OPERABLE and (event.seq > prepared.seq if isinstance(event, Read) else restricted):
            return _wrong(event, rca.RESTRICTION, should)
        restricted |= isinstance(event, Notify) and value != rca.OPERABLE
    return watched(known, aps)


def _released_too_soon(reads: Sequence[Read], wrong: Callable[[Mapping[str, Value]], bool]) -> Event | None:
    """The second of two such reads, since one read of two variables may straddle a change."""
    suspect = [read.values[rca.RESTRICTION] == rca.OPERABLE and wrong(read.values) for read in reads]
    second = next((reads[at] for at in range(1, len(reads)) if suspect[at - 1] and suspect[at]), None)
    if second is None and any(suspect[-1:]):
        raise Halt(undecided(f"a second read of {reads[-1].peer}"))
    return second


def released(known: Subsystems) -> Judgement:
    aps, version = known.aps, known.aps.last.version
    if read := _released_too_soon(aps.last.reads, lambda values: values[rca.COMMITTED] != version):
        return _wrong(read, rca.COMMITTED, f"be {version} before the area is released")
    return becomes(known, aps, {rca.RESTRICTION: [rca.OPERABLE], rca.COMMITTED: [version]})


def guarded(known: Subsystems) -> Judgement:
    """An APS that gives up by itself may release the area, once it has rolled back."""
    new, reads = known.map("new").version, known.aps.reads
    if read := _released_too_soon(reads, lambda values: values[rca.ACTIVE] == new != values[rca.COMMITTED]):
        return _wrong(read, rca.RESTRICTION, f"not be Operable while version {new} is active but not committed")
    return watched(known, known.aps)


def rolled_back(known: Subsystems, peer: Peer) -> Judgement:
    new, current = known.map("new").version, known.map("current").version
    commands = (each for other in known.peers.values() for each in other.exchanges)
    if not any(each.kind == Kind.activation_command and each.agreed for each in commands) and not any(
        value == new for other in known.peers.values() for value, _ in other.shown(rca.ACTIVE)
    ):
        return inconclusive("No subsystem had activated the new Map Data, so there was nothing to roll back.")
    reads = [read for read in peer.reads if read.seq > known.began.seq]
    before = [read for read in reads if read.values[rca.ACTIVE] == new]
    if before and before[-1] is not reads[len(before) - 1]:
        return _wrong(before[-1], rca.ACTIVE, f"not return to {new} after the abort")
    judgement = need(becomes(known, peer, {rca.ACTIVE: [current, 0]}))
    judgement, values = need(watched(known, peer)).noting(*judgement.notes), latest(known, peer).values
    said = {
        "had no active Map Data": values[rca.ACTIVE] == 0,
        "released the area": values.get(rca.RESTRICTION) == rca.OPERABLE,
        "kept the area restricted": values.get(rca.RESTRICTION) in RESTRICTED,
    }
    return judgement.noting(*(remark(f"After the abort, {peer.name} {did}. {OPEN}") for did, so in said.items() if so))


def committed_alike(known: Subsystems, peer: Peer) -> Judgement:
    judgement, first = need(watched(known, peer)), next(iter(known.peers.values()))
    need(watched(known, first))
    reads = latest(known, first), latest(known, peer)
    if len({read.values[rca.COMMITTED] for read in reads}) == 1:
        return judgement
    seen = ", ".join(f"{read.values[rca.COMMITTED]} on {read.peer}" for read in reads)
    return failed(f"Every subsystem should have committed the same version. {rca.COMMITTED} was {seen}.", *reads)


def carried_out(known: Subsystems, exchange: Exchange) -> Judgement:
    """All that one message of a good update must do and leave alone, by the last read before the next message."""
    if exchange.kind == Kind.activation_status and is_positive(exchange.sent):
        return completed(known, exchange)
    if not exchange.reads or exchange.before is None:
        return undecided(f"the reads of {exchange.peer.name} around {exchange.kind.name}")
    before, read = exchange.before.values, exchange.reads[-1]
    wanted: dict[str, Sequence[Value]] = {name: [before[name]] for name in (rca.ACTIVE, rca.COMMITTED)}
    if exchange.kind == Kind.activation_command:
        wanted[rca.ACTIVE] = [exchange.version]
    if exchange.kind == Kind.map_data:
        wanted |= {name: [before[name]] for name in before.keys() & {rca.RESTRICTION}}
        wanted[rca.PRELOADED] = [exchange.version]
    elif rca.RESTRICTION in before:
        wanted[rca.RESTRICTION] = RESTRICTED[exchange.kind == Kind.activation_command :]
    if (name := _amiss(read, wanted)) is None:
        return passed(read)
    if not overdue(known, read, exchange):
        return undecided(f"a read in which {name} of {read.peer} is {_either(wanted[name])}")
    return _wrong(read, name, f"be {_either(wanted[name])} after {exchange.kind.name}")
