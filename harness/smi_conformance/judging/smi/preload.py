"""Sentences about choosing an item, and about preloading it."""

from dataclasses import replace

from smi_conformance.judging.judgement import Judgement, inconclusive, not_applicable, passed, reading, undecided
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.smi import items, needs, running_data
from smi_conformance.judging.smi.knowledge import Knowledge
from smi_conformance.judging.smi.reactions import Values, becomes, before, failure, latest, reaction
from smi_conformance.judging.smi.vocabulary import KIND, SMI
from smi_conformance.spec.names import FILE


def _focus(plan: Plan, name: str) -> None:
    if any(each.name == name for each in plan.profile.items):
        plan.focus = name
    else:
        plan.missing.append(f'Add the item "{name}".')


def _without_reboot(plan: Plan) -> None:
    if plan.focus is None or needs.focus(plan).reboots:
        plan.focus = items.in_order(plan.profile)[0].name
    if needs.focus(plan).reboots:
        plan.not_applicable = "Every item needs a reboot."


def _another(plan: Plan) -> None:
    if len(plan.profile.items) == 1:
        plan.not_applicable = "The device has only one item."
    elif (other := items.another_item(plan.profile, needs.focus(plan))) is None:
        plan.missing.append("Add a good payload to a second item.")
    else:
        needs.payload(plan, "good", other)


def _shows(known: Knowledge, variable: str, value: str) -> Judgement:
    """A precondition, which driving has waited for."""
    found = known.session.value(known.own(variable)) == value
    return passed() if found else undecided(f"a read of {known.own(variable)} as {value}")


FOCUS = SMI.action(None, 'the item is "(?P<name>.+)"', "The steps that follow are about this item.", _focus)
WITHOUT_REBOOT = SMI.action(
    "given", "the item is one that needs no reboot", "The steps that follow are about such an item.", _without_reboot
)


def _first_or_last(plan: Plan, which: str) -> None:
    plan.focus = (
        items.of_each_kind(plan.profile)[-1] if which == "last" else items.item_in_focus(plan.profile, None).name
    )


FIRST_OR_LAST = SMI.action(
    "given",
    "the item is the (?P<which>first|last) one",
    "The steps that follow are about that item. Items that need a reboot come last.",
    _first_or_last,
)
NOT_PRELOADED = SMI.action(
    "given",
    "the item has no preloaded data",
    "No good data was preloaded since the restore, or an aborted transfer has discarded it.",
    needs.clean,
)
BEGUN = SMI.sentence(
    "given", "the MDM has started to preload the item", "The preload has started, and PreloadState is Preloading."
)(lambda known: _shows(known, "PreloadState", "Preloading"))
_PRELOADED = "A good payload has passed verification: ActivationState is ReadyForActivation."
PRELOADED = SMI.sentence("given", "the item is preloaded", _PRELOADED, needs.good)(
    lambda known: _shows(known, "ActivationState", "ReadyForActivation")
)
STILL_PRELOADED = SMI.sentence(
    "given", "the item is still preloaded, or is preloaded again after a reboot", _PRELOADED, needs.good
)(PRELOADED.check)
ANOTHER_PRELOADED = SMI.action("given", "another item is preloaded", _PRELOADED, _another)
ABORTED = SMI.sentence(
    "given", "a preload of the item was aborted", "AbortUpdateProcess has made its PreloadState PreloadingAborted."
)(lambda known: _shows(known, "PreloadState", "PreloadingAborted"))
STARTS = SMI.action(
    None,
    "the MDM starts to preload the item",
    "The MDM calls PreloadFile.Open, or in bl4r3 the method for this event if the device has one (reading R14).",
)
FINISHES = SMI.action(
    None,
    "the MDM finishes the preload(?: of the item)?",
    "The MDM calls PreloadFile.Close, and in bl4r3 the method for this event if the device has one (reading R14).",
)


def written(known: Knowledge) -> Judgement:
    """A device may stop a bad payload as soon as it can tell."""
    sent = known.sent_since(known.origin)
    for event in known.events[known.origin.seq :]:
        if event.kind == "unopened":
            return failure(known.stimulus, f"{known.own(FILE)}.Open should return a file handle", "It did not", event)
    for write in (each for each in sent if each.event.kind == "write" and each.event.data["payload"] == "good"):
        if write.answer and not write.answer.startswith("Good"):
            return failure(write, f"{write.what} should take a good payload", "It did not", write.ended)
    return passed()


WRITES = SMI.sentence(
    None,
    f"the MDM writes (?:an?|(?P<half>half of a)) {KIND} payload(?: to the item)?"
    "(?: in chunks of (?P<chunk>[1-9][0-9]*) bytes)?",
    "The MDM writes it to the item's PreloadFile. Each Write of a good payload must be answered with Good.",
    needs.new_payload,
)(written)
PRELOADS_WITH = SMI.sentence(
    None,
    f"the MDM preloads the item with an? {KIND} payload",
    "The MDM starts the preload, sees Preloading, writes the payload and finishes the preload.",
    needs.new_payload,
)(written)


@SMI.sentence(None, "the MDM only (?P<verb>opens|closes) the item's PreloadFile", "The MDM calls Open or Close alone.")
def file_call(known: Knowledge) -> Judgement:
    if known.profile.device.edition == "bl4r3" and not known.preload_methods and known.step.charged:
        reason = "On this device, Open and Close start and end the preload (reading 14)."
        return not_applicable(reason).noting(reading("R14", "Open and Close"))
    return passed()


def verified(known: Knowledge) -> Judgement:
    name = known.own("PreloadState")
    expected = f"{name} should leave Preloading"
    return reaction(known, expected, [name], lambda found: found[name] != "Preloading", "It did not", by_timer=True)


VERIFIED = SMI.sentence(
    None,
    "verification (?:of the item )?is over",
    "PreloadState leaves Preloading, within what Con_tmax_DataTransmission leaves.",
)(verified)


def _outcome(known: Knowledge, verb: str) -> Judgement:
    """Verification has one of two results. Which values show the right one is for other checks."""
    name, activation = known.own("PreloadState"), known.own("ActivationState")
    if not (over := verified(known)).passed:
        return replace(over, verdict="inconclusive") if over.decided else over
    if (look := latest(known, name, known.origin)) is None or look.values[name] == "Preloading":
        return undecided(f"a read of {name}")
    shown: Values = look.values
    ready = before(known, activation) != shown.get(activation) == "ReadyForActivation"
    if shown[name] == "PreloadingAborted" if verb == "reject" else (shown[name] == "NotYetPreloadable" or ready):
        expected = f"The device should not {verb} the data after {known.stimulus.what}"
        seen = f"{name} became {shown[name]}" + ", and the item ReadyForActivation" * ready
        return failure(known.stimulus, expected, seen, look.event)
    if shown[name] not in ("PreloadingAborted", "NotYetPreloadable"):
        return inconclusive(f"The device showed no result of its verification: {name} was {shown[name]}.", look.event)
    return passed(look.event, seen=f"{name} became {shown[name]}.")


DOES_NOT = [
    SMI.sentence("then", f"the device does not (?P<verb>{verb}) the data(?: of the item)?", meaning)(_outcome)
    for verb, meaning in (
        ("accept", "PreloadState becomes PreloadingAborted, and ActivationState does not become ReadyForActivation."),
        ("reject", "PreloadState becomes NotYetPreloadable, and not PreloadingAborted."),
    )
]


@SMI.sentence(
    "then",
    "the item's (?P<name>CurrentVersion|PreloadedVersion) is that of the payload",
    "A read finds the version that the profile gives the good payload.",
)
def version_sent(known: Knowledge, name: str) -> Judgement:
    if (sent := known.data[known.item.name].sent) is None:
        return inconclusive("No earlier step has sent a good payload.")
    return becomes(known, known.own(name), [sent])


@SMI.sentence(
    "then",
    "the item's CurrentVersion is as it was before the preload",
    "A read finds the CurrentVersion that the item had when the transfer began.",
)
def version_kept(known: Knowledge) -> Judgement:
    if (version := known.data[known.item.name].version_before) is None:
        return inconclusive("No earlier step has read CurrentVersion and started a preload.")
    return running_data.version_is_still(known, version)
