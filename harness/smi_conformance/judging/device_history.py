"""What is known about the device, derived from the events. Each suite extends it, and nothing else sets it."""

from collections.abc import Iterable, Sequence

from smi_conformance.judging.judgement import Judgement, Note, failed, inconclusive, not_tested, passed
from smi_conformance.judging.sentence import Step, call
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Cause, Event
from smi_conformance.recording.facts import StepTrouble


class DeviceHistory:
    # The open step, or the last one, and its `step` event.
    step: Step
    began: Event

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.deadlines = profile.deadlines
        # Facts and notes so far. An event's `seq` is its index.
        self.events: list[Event] = []
        self.focus: str | None = None

    @property
    def now(self) -> Event:
        """Judging has no clock: the present is the last event."""
        return self.events[-1]

    @property
    def span(self) -> list[Event]:
        """The events of the open step."""
        return self.events[self.began.seq :]

    def see(self, event: Event) -> None:
        """Take in a fact, which is already the last of `events`."""

    def begin(self, step: Step, event: Event) -> None:
        self.step, self.began, self.focus = step, event, step.focus

    def ask(self) -> Judgement:
        """The check of the open step."""
        return call(self.step.sentence.check, self, self.step.values)

    def end(self, judgement: Judgement) -> None:
        """The open step is over."""

    def goes_on(self, remaining: Sequence[Step]) -> bool:
        """Whether these steps are still taken, after one that has not passed."""
        return False

    def explain(self, trouble: StepTrouble) -> Judgement:
        """What it means that driving could not finish. Only what was seen of the device is its failure."""
        if trouble.cause == Cause.LACKING:
            return not_tested(trouble.name)
        return failed(trouble.name) if trouble.cause == Cause.UNANSWERED else inconclusive(trouble.name)

    def excuse(self) -> str:
        """Why a failure of the open step could be the suite's own doing, if it could."""
        return ""

    def conclude(self) -> Judgement:
        """What must hold of the scenario as a whole, once every step has passed."""
        return passed()

    def closing_notes(self) -> Iterable[Note]:
        """What the recording shows beside its steps."""
        return ()

    def findings(self) -> Iterable[Note]:
        """What a monitor makes of the whole recording."""
        return ()
