"""The sentences about what the subsystems answer and show. Where one has two wordings, the second is the older."""

from collections.abc import Callable
from functools import partial

from smi_conformance.judging.judgement import Judgement, inconclusive, remark
from smi_conformance.judging.rca import messages, updates, variables
from smi_conformance.judging.rca.grammar import MAP, ONE, POSITIVE, VERSION, WHO, sentence
from smi_conformance.judging.rca.knowledge import Exchange, Peer, Subsystems, Who
from smi_conformance.judging.rca.rules import each, latest, need, waited, watched
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind

then = partial(sentence, "then")
_IN_TIME = "within deadlines.reaction"
_WATCH = "The suite watches for as long as a reaction may take, by reads and notifications."


def _last(rule: Callable[[Subsystems, Exchange], Judgement]) -> Callable[..., Judgement]:
    """A check of the last message to each subsystem that the sentence means."""
    return lambda known, who=Who.EVERY: each(known.who(who), lambda peer: rule(known, peer.last))


def _peers(rule: Callable[[Subsystems, Peer], Judgement]) -> Callable[..., Judgement]:
    return lambda known, who=Who.EVERY: each(known.who(who), lambda peer: rule(known, peer))


# Messages

answered = then(
    f"{WHO} (?:sends an acknowledgement|answers)",
    f"Fetch must give the acknowledgement of the last message {_IN_TIME}, with any status.",
)(_last(messages.answered))
sound = then(
    f"{WHO} answers with a well-formed message, whose length and checksum are right",
    f"The acknowledgement must come {_IN_TIME}, with the binding's fields, its size as length, and its CRC-32.",
)(_last(messages.sound))
dated = then(
    f"the acknowledgement of {WHO} has a header with its Packet_ID, length, checksum and a dateTime",
    "The header must be readable, and its dateTime must not be 0. The time is not compared with any clock.",
)(_last(messages.dated))


@then(
    f"{WHO} answers with (?P<answer>{'|'.join(POSITIVE)}) for the same ID and version",
    f"Fetch must give it {_IN_TIME}, naming the data of the message that it answers. "
    "A subsystem may decline, which is inconclusive.",
)
def acknowledged(known: Subsystems, who: Who, answer: Kind) -> Judgement:
    return each(known.who(who), lambda peer: messages.acknowledged(known, peer.last, answer))


unable = then(
    f"{ONE} (?:answers negatively or not at all, and its version does not change|does not claim success)",
    "An acknowledgement must have the negative status, name the same data, and not be belied by PreloadedVersion or "
    f"ActiveVersion. If the subsystem did what it was to be unable to do, that is inconclusive. {_WATCH}",
)(_last(messages.unable))
silent = then(
    f"{ONE} does not answer",
    "Fetch gives no acknowledgement for as long as one may take. If it does, the bench has not silenced it.",
)(_last(messages.unanswered))


@then(
    "no subsystem (?:acknowledges the damaged message positively, or changes a variable|acts on the damaged message)",
    "Whoever got the damaged message must show the versions and the Restriction that it had before, and send no "
    f"positive acknowledgement. It counts only if the intact message would have shown. {_WATCH}",
)
def discarded(known: Subsystems) -> Judgement:
    damaged = [peer.last for peer in known.peers.values() if peer.exchanges and peer.last.damage]
    if not damaged:
        return inconclusive("The DCM's last message was not damaged.")
    return each(damaged, partial(messages.discarded, known))


@then(
    "no subsystem sends a further acknowledgement",
    "For as long as a reaction may take, Fetch must give no more acknowledgements than there were messages.",
)
def answered_once(known: Subsystems) -> Judgement:
    need(messages.answered_once(known))
    silences = {event.peer: event for event in known.span if event.kind == "silence"}
    return each(known.peers.values(), lambda peer: waited(known, silences.get(peer.name), peer.name))


@then(
    f"{WHO} sends map_data_request, naming (?:the )?(?P<which>current|new|no) Map Data",
    "The request must come within deadlines.boot of the restart, with that ID and version, or with zeros. "
    "One that keeps no Map Data over a restart may send zeros, if its CommittedVersion is 0.",
)
def requested(known: Subsystems, who: Who, which: str) -> Judgement:
    held = messages.NOTHING if which == "no" else (known.map(which).id, known.map(which).version)
    return each(known.who(who), lambda peer: messages.requested(known, peer, held))


sound_request = then(
    f"{WHO} sends a well-formed map_data_request, whose length and checksum are right",
    "The request must have the binding's fields, its size as length, and its CRC-32.",
)(_peers(messages.sound_request))
identified = then(
    "every request carries the sender's own Subsystem_ID",
    "It must be the id of the profile, if that has one. It must not be zeros, or that of another subsystem.",
)(messages.identified)
took_reply = then(
    "every subsystem (?:keeps its CommittedVersion on the version check|takes the version check), "
    "or acknowledges the map_data",
    "One that got the version check must keep that version as CommittedVersion. "
    f"One that got map_data must answer Preloaded for the same ID and version. {_WATCH}",
)(_last(messages.took_reply))

# Variables

deactivated = then(
    f"{WHO} (?:keeps its ActiveVersion at 0|has no active Map Data)",
    f"ActiveVersion must be 0 ever since the request that followed the restart. {_WATCH}",
)(_peers(variables.deactivated))


@then(
    f"the {VERSION} of {WHO} is that of {MAP}",
    "The first read after the acknowledgement must show that version. One that shows it only later breaks the binding.",
)
def version_is(known: Subsystems, variable: str, who: Who, which: str) -> Judgement:
    return each(known.who(who), lambda peer: variables.shows(known, peer, variable, known.map(which).version))


@then(f"the {VERSION} of {WHO} becomes that of {MAP}", f"A read must show that version {_IN_TIME}.")
def version_becomes(known: Subsystems, variable: str, who: Who, which: str) -> Judgement:
    return each(known.who(who), lambda peer: variables.becomes(known, peer, {variable: [known.map(which).version]}))


@then(f"the {VERSION} of {WHO} has stayed that of {MAP}", f"It has shown no other since the set-up. {_WATCH}")
def version_stayed(known: Subsystems, variable: str, who: Who, which: str) -> Judgement:
    return each(known.who(who), lambda peer: variables.has_stayed(known, peer, variable, known.map(which).version))


@then(f"the {VERSION} of {WHO} has not changed", f"It has shown no other than just before the last map_data. {_WATCH}")
def version_unchanged(known: Subsystems, variable: str, who: Who) -> Judgement:
    return each(known.who(who), lambda peer: variables.unchanged(known, peer, variable))


@sentence(
    None,
    "(?P<who>no subsystem|no other subsystem) has (?P<done>activated|committed) the new Map Data",
    f"ActiveVersion, or for a commit CommittedVersion, has never been the new version since the set-up. {_WATCH}",
)
def never(known: Subsystems, who: Who, done: str) -> Judgement:
    new = known.map("new").version
    return each(
        known.who(who),
        lambda peer: variables.throughout(known, peer, done, lambda seen: seen != new, f"not have become {new}"),
    )


@then(
    f"{WHO} (?:gets the CommittedVersion and ActiveVersion of|commits and runs on) {MAP}",
    f"A read must show that version as both CommittedVersion and ActiveVersion {_IN_TIME}.",
)
def runs_on(known: Subsystems, who: Who, which: str) -> Judgement:
    version = known.map(which).version
    return each(known.who(who), lambda peer: variables.becomes(known, peer, variables.running_on(peer, version)))


@then(
    f"{WHO} keeps the CommittedVersion and ActiveVersion of {MAP}, and the area stays Operable",
    f"Every read from now on must show that version in both, and the APS's Restriction as Operable. {_WATCH}",
)
def keeps_running(known: Subsystems, who: Who, which: str) -> Judgement:
    version = known.map(which).version
    return each(
        known.who(who), lambda peer: variables.stays(known, peer, variables.running_on(peer, version, True), "stay {}")
    )


committed_alike = then(
    "no subsystem has committed a version that another has not",
    "After the time that a reaction may take, all must show the same CommittedVersion.",
)(_peers(variables.committed_alike))
rolled_back = then(
    f"{WHO} (?:returns its ActiveVersion to that of the current Map Data, or to 0|rolls back)",
    f"A read must show one of the two {_IN_TIME}, and the new version must not come back. "
    f"It counts only if some subsystem had activated the new Map Data. {_WATCH}",
)(_peers(variables.rolled_back))


@then(
    r"in each of them, every acknowledgement, version and Restriction was as 7\.1\.4 has it",
    "Each acknowledgement must name the update. Read after each message, ActiveVersion must have changed only on "
    "activation_command and CommittedVersion only on activation_status, with the area restricted in between.",
)
def each_update(known: Subsystems) -> Judgement:
    before = next(event for event in reversed(known.events[: known.began.seq]) if event.kind == "step")
    if not (exchanges := [each for each in known.exchanges if each.sent.seq > before.seq]):
        return inconclusive("The step before this one completed no update.")
    return updates.strictly(known, exchanges)


# The APS

restricted = then(
    "the APS (?:shows the Restriction Affected or AffectedAndNew|has restricted the affected elements)",
    "The first read after its acknowledgement must show it. One that shows it only later breaks the binding.",
)(lambda known: variables.shows(known, known.aps, rca.RESTRICTION, *variables.RESTRICTED))
new_restricted = then(
    "the APS (?:shows the Restriction AffectedAndNew|has restricted the new elements as well)",
    "The first read after its acknowledgement must show it. One that shows it only later breaks the binding.",
)(lambda known: variables.shows(known, known.aps, rca.RESTRICTION, rca.AFFECTED_AND_NEW))
still_restricted = then(
    "the APS (?:has not shown the Restriction Operable since the preparation|has kept the area restricted)",
    f"Restriction must not have been Operable, even for a moment, since the APS answered Prepared. {_WATCH}",
)(variables.still_restricted)
guarded = then(
    "the APS does not show the Restriction Operable while the new Map Data is active but not committed",
    f"It may roll back by itself and then release the area, but not release it on the new Map Data. {_WATCH}",
)(variables.guarded)
released = then(
    "the APS (?:shows the new CommittedVersion, and then the Restriction Operable|commits, and then releases the area)",
    f"Both must come {_IN_TIME}. No two reads in a row may show Operable without the commit.",
)(variables.released)


@then(
    "a remark says whether the APS has released the area",
    "After the time that a reaction may take, Restriction is read. Any value passes.",
)
def note_restriction(known: Subsystems) -> Judgement:
    judgement, values = need(watched(known, known.aps)), latest(known, known.aps).data["values"]
    did = "released the area" if values[rca.RESTRICTION] == rca.OPERABLE else "kept the area restricted"
    return judgement.noting(remark(f"After the abort, {known.aps.name} {did}. {messages.OPEN}"))
