"""What the checks of this suite are made of."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import wraps
from typing import ParamSpec, TypeVar

from smi_conformance.judging import watching
from smi_conformance.judging.judgement import Judgement, Note, caveat, failed, inconclusive, passed, undecided
from smi_conformance.judging.rca.device_history import Exchange, Halt, Peer, Subsystems, asked
from smi_conformance.judging.verdicts import VERDICTS
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import Gap, Read
from smi_conformance.recording.notes import Finding

Subject = TypeVar("Subject", Peer, Exchange)
Values = ParamSpec("Values")


def halting(check: Callable[Values, Judgement]) -> Callable[Values, Judgement]:
    @wraps(check)
    def checked(*subjects: Values.args, **values: Values.kwargs) -> Judgement:
        try:
            return check(*subjects, **values)
        except Halt as halt:
            return halt.judgement

    return checked


def need(judgement: Judgement) -> Judgement:
    if not judgement.passed:
        raise Halt(judgement)
    return judgement


def awaited_by(judgement: Judgement) -> list[str]:
    """The subsystems that an undecided check waits for, if it names them."""
    return judgement.effect if isinstance(judgement.effect, list) else []


def together(*judgements: Judgement) -> Judgement:
    """A failure decides at once. Anything else waits for all, since one of them may yet fail."""
    undone = [each for each in judgements if not each.decided]
    worst = next((each for verdict in VERDICTS for each in judgements if each.verdict == verdict), None)
    notes = tuple(note for each in judgements for note in each.notes)
    if undone and not (worst and worst.verdict == "fail"):
        return replace(undone[0], effect=[name for each in undone for name in awaited_by(each)])
    if worst and not worst.passed:
        return replace(worst, notes=notes)
    return passed(*{event.seq: event for each in judgements for event in each.evidence}.values()).noting(*notes)


def each(subjects: Iterable[Subject], rule: Callable[[Subject], Judgement]) -> Judgement:
    """While undecided, its effect names the subsystems that it waits for."""
    rule = halting(rule)
    return together(
        *(replace(rule(one), effect=[(one.peer if isinstance(one, Exchange) else one).name]) for one in subjects)
    )


def finding(requirement: str, failure: Judgement) -> Note:
    """It fails that requirement, whichever the scenario is about."""
    cited = [event.seq for event in failure.evidence]
    data = {"verdict": "fail", "message": failure.message, "requirements": [requirement], "evidence": cited}
    return Note(Finding, requirement, data)


def breach(known: Subsystems, rule: str, message: str, *evidence: Event | None) -> Judgement:
    """A rule of the binding is broken. That fails the rule, and leaves a section of the paper undecided."""
    failure = failed(message, *evidence)
    if known.in_step and known.step.type == "then" and known.step.requirement_ids == (rule,):
        return failure
    return inconclusive(f"Not judged, since {rule} is broken. {message}", *evidence).noting(finding(rule, failure))


def overdue(known: Subsystems, look: Event | None, exchange: Exchange | None) -> bool:
    """Whether that look began after the time for a reaction, counted from the step or from a message in it."""
    if look is None:
        return False
    starts = (known.began, exchange and (exchange.receipt or exchange.sent))
    start = max((event.t for event in starts if event and event.seq < look.seq), default=look.t)
    return asked(look) >= start + known.deadlines.reaction


def slowness(exchange: Exchange, look: Event | None, advance: Event | None) -> list[Note]:
    """`look` is the last that did not show the reaction, which may have waited for that step of the clock."""
    start = max(event.t for event in (exchange.sent, exchange.receipt, advance) if event)
    return [watching.needed(asked(look) - start)] if look and asked(look) > start else []


def latest(known: Subsystems, peer: Peer) -> Read:
    if peer.silenced:
        raise Halt(inconclusive(f"{peer.name} is silent, so its variables cannot be judged."))
    if peer.read is None or peer.read.seq < known.began.seq:
        raise Halt(undecided(f"a read of {peer.name}"))
    return peer.read


def waited(known: Subsystems, look: Event | None, whose: str) -> Judgement:
    """Passes on a look that began when any reaction was overdue."""
    if look is None or known.watch_ends is None or asked(look) < known.watch_ends:
        return undecided(f"a look at {whose} after {known.watch:g} s without a stimulus")
    return passed(look).noting(watching.watched(known.watch))


def watched(known: Subsystems, peer: Peer) -> Judgement:
    """Passes once the history of its variables is long enough, and whole."""
    judgement = need(waited(known, latest(known, peer), peer.name))
    if gap := next((event for event in peer.history if isinstance(event, Gap)), None):
        return inconclusive(f"Notifications of {peer.name} were lost, so a brief value may have gone unseen.", gap)
    if peer.subscription is None or not peer.subscription.variables:
        return judgement.noting(caveat(f"{peer.name} granted no subscription, so a brief value may have gone unseen."))
    if blind := peer.subscription.blind:
        return judgement.noting(caveat(f"{peer.name} may not notify a value that lasts under {blind:g} s."))
    return judgement
