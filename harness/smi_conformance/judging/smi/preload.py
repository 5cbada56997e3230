"""Checks of preloading an item, and of the verification of its data."""

from dataclasses import replace

from smi_conformance.judging.judgement import Judgement, inconclusive, not_applicable, passed, reading, undecided
from smi_conformance.judging.sentence import Check
from smi_conformance.judging.smi import running_data
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.reactions import Values, becomes, before, failure, latest, reaction
from smi_conformance.recording.events import first_of
from smi_conformance.recording.facts import Unopened, Write
from smi_conformance.spec.names import FILE


def shows(variable: str, value: str) -> Check:
    """For a precondition, which driving has waited for."""

    def check(known: DeviceHistory) -> Judgement:
        found = known.session.value(known.own(variable)) == value
        return passed() if found else undecided(f"a read of {known.own(variable)} as {value}")

    return check


def written(known: DeviceHistory) -> Judgement:
    """A device may stop a bad payload as soon as it can tell."""
    sent = known.sent_since(known.origin)
    if event := first_of(Unopened, known.events[known.origin.seq :]):
        return failure(known.stimulus, f"{known.own(FILE)}.Open should return a file handle", "It did not", event)
    for write in (each for each in sent if isinstance(each.event, Write) and each.event.payload == "good"):
        if write.answer and not write.answer.startswith("Good"):
            return failure(write, f"{write.what} should take a good payload", "It did not", write.ended)
    return passed()


def file_call(known: DeviceHistory) -> Judgement:
    if known.profile.device.edition == "bl4r3" and not known.preload_methods and known.step.requirement_ids:
        reason = "On this device, Open and Close start and end the preload (reading 14)."
        return not_applicable(reason).noting(reading("R14", "Open and Close"))
    return passed()


def verified(known: DeviceHistory) -> Judgement:
    name = known.own("PreloadState")
    expected = f"{name} should leave Preloading"
    return reaction(known, expected, [name], lambda found: found[name] != "Preloading", "It did not", by_timer=True)


def verification_does_not(known: DeviceHistory, verb: str) -> Judgement:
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


def version_sent(known: DeviceHistory, variable: str) -> Judgement:
    if (sent := known.data[known.item.name].sent) is None:
        return inconclusive("No earlier step has sent a good payload.")
    return becomes(known, known.own(variable), [sent])


def version_kept(known: DeviceHistory) -> Judgement:
    if (version := known.data[known.item.name].version_before) is None:
        return inconclusive("No earlier step has read CurrentVersion and started a preload.")
    return running_data.version_is_still(known, version)
