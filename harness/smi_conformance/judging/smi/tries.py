"""Checks of several commands in a row that the device must ignore."""

from smi_conformance.judging.judgement import Judgement, caveat, passed, undecided
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.reactions import departure, kept, latest
from smi_conformance.judging.smi.step_effects import Noted, Shown
from smi_conformance.recording.events import first_of
from smi_conformance.recording.facts import Untried

UNTRIED = caveat(
    "A timer left no time to try every command that must be ignored. Use a lower clock.scale or longer time values."
)


def tried(known: DeviceHistory) -> Judgement:
    if not known.looks_since(known.began):
        return undecided("a read")
    hurried = first_of(Untried, known.span) is not None
    return Judgement("pass", effect=Shown.TRIED).noting(*[UNTRIED] * hurried)


def has_moved(known: DeviceHistory, noted: Noted) -> bool:
    return departure(known, noted.event, noted.allowed(), settling=True) is not None


def so_far(known: DeviceHistory) -> Judgement:
    if known.noted is None:
        return Judgement("inconclusive", "No earlier step has noted the device's state.")
    if (failure := kept(known, known.noted.event, known.noted.allowed(), settling=True)) is not None:
        return failure
    look = latest(known, "UpdateInitState", known.began)
    return passed(look.event) if look else undecided("a read")
