"""Marking an attempt that is inconclusive because of what the device did, so that no retry hides it."""

from collections.abc import Sequence

from smi_conformance.judging.judgement import Judgement, Note
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.notes import Breach, Doubt


def breach(text: str, how: Breach) -> Note:
    return Note(Doubt, text, {"verdict": "inconclusive", "breach": how})


def unattributed(message: str, how: Breach, *evidence: Event) -> Judgement:
    """The device went wrong, but this step cannot say which requirement that breaks."""
    return Judgement("inconclusive", message, evidence, (breach(message, how),))


def blames_device(judgement: Judgement) -> bool:
    return judgement.verdict == "fail" or any("breach" in note.data for note in judgement.notes)


def breach_in(events: Sequence[Event]) -> Breach | None:
    found = {doubt.breach for doubt in of_kind(Doubt, events)}
    return "seen" if "seen" in found else "suspected" if "suspected" in found else None
