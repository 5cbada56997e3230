"""Checks of what the subsystems answer and show."""

from collections.abc import Callable
from functools import partial

from smi_conformance.judging.judgement import Judgement, inconclusive, remark
from smi_conformance.judging.rca import conduct, messages, updates, variables
from smi_conformance.judging.rca.device_history import Exchange, Peer, Subsystems, Who, is_message
from smi_conformance.judging.rca.rules import each, latest, need, together, waited, watched
from smi_conformance.recording.facts import Silence, StepBegins
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind


def of_last_message(rule: Callable[[Subsystems, Exchange], Judgement]) -> Callable[..., Judgement]:
    """A check of the last message to each subsystem that the sentence means."""
    return lambda known, who=Who.EVERY: each(known.who(who), lambda peer: rule(known, peer.last))


def of_subsystems(rule: Callable[[Subsystems, Peer], Judgement]) -> Callable[..., Judgement]:
    return lambda known, who=Who.EVERY: each(known.who(who), lambda peer: rule(known, peer))


# Messages


def acknowledged(known: Subsystems, who: Who, answer: Kind) -> Judgement:
    return each(known.who(who), lambda peer: messages.acknowledged(known, peer.last, answer))


def discarded(known: Subsystems) -> Judgement:
    damaged = [peer.last for peer in known.peers.values() if peer.exchanges and peer.last.damage]
    if not damaged:
        return inconclusive("The DCM's last message was not damaged.")
    return each(damaged, partial(messages.discarded, known))


def answered_once(known: Subsystems) -> Judgement:
    need(messages.answered_once(known))
    silences = {event.peer: event for event in known.span if isinstance(event, Silence)}
    return each(known.peers.values(), lambda peer: waited(known, silences.get(peer.name), peer.name))


def requested(known: Subsystems, who: Who, which: str) -> Judgement:
    held = messages.NOTHING if which == "no" else (known.map(which).id, known.map(which).version)
    return each(known.who(who), lambda peer: messages.requested(known, peer, held))


def all_dated(known: Subsystems) -> Judgement:
    need(messages.answered_once(known))
    if not (sent := [event for event in known.events if is_message(event)]):
        return inconclusive("No subsystem has sent a message.")
    return together(*map(messages.has_date, sent))


# Variables


def nothing_else_changed(known: Subsystems) -> Judgement:
    since = known.chosen.seq if known.chosen else 0

    def rule(peer: Peer) -> Judgement:
        failures = (each.failure for each in conduct.uncalled_changes(known, peer) if each.requirement not in rca.RULES)
        return next((each for each in failures if each.evidence[-1].seq > since), None) or watched(known, peer)

    return each((peer for peer in known.peers.values() if not peer.silenced), rule)


def version_is(known: Subsystems, variable: str, who: Who, which: str) -> Judgement:
    return each(known.who(who), lambda peer: variables.shows(known, peer, variable, known.map(which).version))


def version_becomes(known: Subsystems, variable: str, who: Who, which: str) -> Judgement:
    return each(known.who(who), lambda peer: variables.becomes(known, peer, {variable: [known.map(which).version]}))


def version_stayed(known: Subsystems, variable: str, who: Who, which: str) -> Judgement:
    return each(known.who(who), lambda peer: variables.has_stayed(known, peer, variable, known.map(which).version))


def version_unchanged(known: Subsystems, variable: str, who: Who) -> Judgement:
    return each(known.who(who), lambda peer: variables.unchanged(known, peer, variable))


def never(known: Subsystems, who: Who, done: str) -> Judgement:
    new = known.map("new").version
    return each(
        known.who(who),
        lambda peer: variables.throughout(known, peer, done, lambda seen: seen != new, f"not have become {new}"),
    )


def runs_on(known: Subsystems, who: Who, which: str) -> Judgement:
    version = known.map(which).version
    return each(known.who(who), lambda peer: variables.becomes(known, peer, variables.running_on(peer, version)))


def keeps_running(known: Subsystems, who: Who, which: str) -> Judgement:
    version = known.map(which).version
    return each(
        known.who(who), lambda peer: variables.stays(known, peer, variables.running_on(peer, version, True), "stay {}")
    )


def each_update(known: Subsystems) -> Judgement:
    before = next(event for event in reversed(known.events[: known.began.seq]) if isinstance(event, StepBegins))
    if not (exchanges := [each for each in known.exchanges if each.sent.seq > before.seq]):
        return inconclusive("The step before this one completed no update.")
    return updates.strictly(known, exchanges)


# The APS


def restricted(known: Subsystems) -> Judgement:
    return variables.shows(known, known.aps, rca.RESTRICTION, *variables.RESTRICTED)


def new_restricted(known: Subsystems) -> Judgement:
    return variables.shows(known, known.aps, rca.RESTRICTION, rca.AFFECTED_AND_NEW)


def note_restriction(known: Subsystems) -> Judgement:
    judgement, values = need(watched(known, known.aps)), latest(known, known.aps).values
    did = "released the area" if values[rca.RESTRICTION] == rca.OPERABLE else "kept the area restricted"
    return judgement.noting(remark(f"After the abort, {known.aps.name} {did}. {messages.OPEN}"))
