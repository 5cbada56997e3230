"""Checks of steps that take several messages. Driving asks them too, before it sends the next."""

from collections.abc import Sequence

from smi_conformance.judging.judgement import Judgement, inconclusive, passed, undecided
from smi_conformance.judging.rca import messages, variables
from smi_conformance.judging.rca.device_history import Exchange, Subsystems, is_positive
from smi_conformance.judging.rca.rules import each, halting, latest, need, overdue, together
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, Kind


def went_well(known: Subsystems, exchanges: Sequence[Exchange], to_the_end: bool = True) -> Judgement:
    """As little as lets the DCM go on. With `to_the_end`, a completed activation must be in force."""

    def rule(exchange: Exchange) -> Judgement:
        judgement = need(messages.delivered(known, exchange))
        if exchange.blocked or exchange.damage:
            return _refused(known, exchange)
        if exchange.kind in ANSWER:
            return messages.acknowledged(known, exchange)
        if to_the_end and exchange.kind == Kind.activation_status and is_positive(exchange.sent):
            return variables.completed(known, exchange)
        return judgement

    return each(exchanges, rule)


def _refused(known: Subsystems, exchange: Exchange) -> Judgement:
    if exchange.agreed:
        return inconclusive(f"{exchange.peer.name} did not refuse {exchange.kind.name}.", exchange.answer)
    if exchange.answer or exchange.refused or overdue(known, exchange.silence, exchange):
        return passed(exchange.answer or exchange.receipt)
    return undecided(f"the answer of {exchange.peer.name} to {exchange.kind.name}")


def strictly(known: Subsystems, exchanges: Sequence[Exchange]) -> Judgement:
    """Each is acknowledged by name, and has its effect and no other."""

    def rule(exchange: Exchange) -> Judgement:
        if exchange.kind in ANSWER:
            need(messages.acknowledged(known, exchange, ANSWER[exchange.kind]))
        return variables.carried_out(known, exchange)

    return each(exchanges, rule)


def sent(known: Subsystems, kind: Kind | None = None) -> Judgement:
    """The step's messages were taken, and the last was of that kind."""
    exchanges = known.sent_in_step
    judgement = need(each(exchanges, lambda exchange: messages.delivered(known, exchange)))
    if not exchanges or kind not in (None, exchanges[-1].kind):
        return undecided(f"the DCM's {kind.name if kind else 'message'}")
    return judgement


def led_to(known: Subsystems, kind: Kind, to_the_end: bool = True) -> Judgement:
    return together(need(went_well(known, known.sent_in_step, to_the_end)), sent(known, kind))


@halting
def set_up(known: Subsystems, running: bool = False) -> Judgement:
    """The DCM has chosen the Map Data, and watches afresh. With `running`, all run on the current one."""
    judgement = need(went_well(known, known.sent_in_step))
    if known.chosen is None or known.chosen.seq < known.began.seq:
        return undecided("the DCM's choice of the current and the new Map Data")
    new = known.map("new").version
    for peer in known.peers.values():
        read = latest(known, peer)
        if read.seq < known.chosen.seq:
            return undecided(f"a read of {peer.name}")
        if running:
            need(variables.becomes(known, peer, variables.running_on(peer, known.map("current").version, True)))
        if new in (read.values[rca.ACTIVE], read.values[rca.COMMITTED]):
            return inconclusive(f"{peer.name} has version {new} in use, so no update to it would show.", read)
    return passed(*(peer.read for peer in known.peers.values())).noting(*judgement.notes)
