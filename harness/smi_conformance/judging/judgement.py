"""What a check answers, and the notes that it may add."""

from dataclasses import dataclass, field, replace
from typing import Any

from smi_conformance.judging.verdicts import Verdict
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import Remark
from smi_conformance.recording.notes import BranchTaken, Caveat, Doubt


@dataclass(frozen=True)
class Note:
    kind: type[Event]
    name: str
    data: dict[str, Any] = field(default_factory=dict)


def remark(text: str) -> Note:
    """Worth knowing, and changes no verdict. Driving records remarks too, so this one is marked."""
    return Note(Remark, text, {"judged": True})


def reading(key: str, branch: str) -> Note:
    return Note(BranchTaken, key, {"branch": branch})


def caveat(text: str) -> Note:
    """What a pass does not show. The report gives it beside the requirement's verdict."""
    return Note(Caveat, text)


def doubt(text: str, verdict: Verdict = "inconclusive", lasting: bool = False) -> Note:
    """Rules out a pass, but the scenario goes on. It is `lasting` if another attempt would meet it again."""
    return Note(Doubt, text, {"verdict": verdict} | ({"lasting": True} if lasting else {}))


@dataclass(frozen=True)
class Judgement:
    # None while the recording does not decide it.
    verdict: Verdict | None
    # For a pass, what was seen. While undecided, what is awaited.
    message: str = ""
    evidence: tuple[Event, ...] = ()
    notes: tuple[Note, ...] = ()
    # For the suite's own DeviceHistory, which gets it when the step is over.
    effect: object = None
    # While undecided: the wall seconds that the awaited thing may take beyond a reaction. They set the deadline.
    lasts: float = 0
    # The requirements that a failure breaks, if the check knows them better than the feature does.
    blamed: tuple[str, ...] = ()

    @property
    def decided(self) -> bool:
        return self.verdict is not None

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def noting(self, *notes: Note) -> "Judgement":
        return replace(self, notes=(*self.notes, *notes))


def _events(evidence: tuple[Event | None, ...]) -> tuple[Event, ...]:
    return tuple(event for event in evidence if event is not None)


def passed(*evidence: Event | None, seen: str = "") -> Judgement:
    """With no evidence given, it rests on the step's last observation."""
    return Judgement("pass", seen, _events(evidence))


def failed(message: str, *evidence: Event | None) -> Judgement:
    """The device was seen to break the expectation. In a Given it counts as inconclusive."""
    return Judgement("fail", message, _events(evidence))


def inconclusive(message: str, *evidence: Event | None) -> Judgement:
    return Judgement("inconclusive", message, _events(evidence))


def not_tested(remedy: str) -> Judgement:
    return Judgement("not-tested", remedy)


def not_applicable(reason: str) -> Judgement:
    return Judgement("not-applicable", reason)


def undecided(awaited: str, *against: Event | None, lasts: float = 0) -> Judgement:
    """`awaited` completes "The suite waited for ..." and "The recording lacks ...".

    `against` shows another value than the sentence names. Only time is lacking then, and no release passed the step.
    `lasts` counts from the start of the wait. It must have a bound that nothing the device does can push back.
    """
    return Judgement(None, awaited, _events(against), lasts=lasts)


def shortfall(judgement: Judgement, waited: float | None = None) -> str:
    """Why it is no pass, once the suite waits no longer."""
    if judgement.decided:
        return judgement.message
    return f"The suite waited {'' if waited is None else f'{waited:.1f} s '}in vain for {judgement.message}."
