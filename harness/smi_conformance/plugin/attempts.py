"""Where each attempt at a scenario begins, and when there is a second."""

from collections import Counter
from collections.abc import Mapping, Sequence

from smi_conformance.driving.stage import Start
from smi_conformance.judging.results import ScenarioResult
from smi_conformance.planning.order import hands_over, schedule
from smi_conformance.planning.repeat import Pin
from smi_conformance.planning.time_values import Assignments
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Cause, Event, first_of, of_kind
from smi_conformance.recording.facts import StepBegins, StepTrouble
from smi_conformance.recording.notes import Doubt
from smi_conformance.scenarios.cases import Case

# After so many attempts from a restore have stuck at the same steps, no scenario that begins with them is tried.
STUCK_AFTER = 2


class Attempts:
    def __init__(self, profile: Profile, isolate: bool, pins: Mapping[str, Pin]) -> None:
        self._pins = pins
        self._profile = profile
        self._isolate = isolate or not hands_over(profile)
        self._assignments: dict[str, Assignments] = {}
        # The last scenario, if it has ended as it should.
        self._last: str | None = None
        # The setting under which the last attempt's precondition failed.
        self._suspect: Assignments = ()
        self._stuck = Counter[tuple[str, ...]]()
        self._reasons: dict[tuple[str, ...], str] = {}

    def plan(self, cases: Sequence[Case], keep_order: bool) -> list[Case]:
        slots = schedule(cases, self._profile, self._isolate, keep_order, self._pins)
        self._assignments = {slot.case.planned.id: slot.assignments for slot in slots}
        return [slot.case for slot in slots]

    def _shares(self, case: Case) -> bool:
        """A user's own feature may rely on the baseline, and may leave the device anywhere."""
        return not self._isolate and case.planned.suite == "smi" and case.planned.standard

    def first(self, case: Case) -> Start:
        shares, pin = self._shares(case), self._pins.get(case.planned.id)
        return Start(
            self._last if shares and (pin is None or pin.after) else None,
            self._assignments.get(case.planned.id, ()),
            shares,
        )

    def second(self, case: Case) -> Start:
        """Under the profile's time values, unless only the first attempt's can clear the device."""
        return Start(None, self._suspect, self._shares(case))

    def ended(self, case: Case, result: ScenarioResult, events: Sequence[Event]) -> None:
        if case.verdict_without_running is not None:
            return
        self._suspect = tuple(result.setting) if result.breach == "suspected" else ()
        self._last = case.planned.id if result.verdict == "pass" and self._shares(case) else None
        stuck = any(each.cause == Cause.STUCK for each in of_kind(StepTrouble, events))
        steps = tuple(step.name for step in of_kind(StepBegins, events))
        if stuck and steps and result.after is None and result.verdict == "inconclusive" and case.planned.standard:
            self._stuck[steps] += 1
            self._reasons[steps] = f"Not tried: {case.planned.id} begins alike, and got no further. {result.reason}"

    def hopeless(self, case: Case) -> str:
        steps = tuple(step.text for step in case.steps)
        known = (begin for begin, count in self._stuck.items() if count >= STUCK_AFTER)
        return next((self._reasons[begin] for begin in known if steps[: len(begin)] == begin), "")

    def wants_another(self, case: Case, start: Start, result: ScenarioResult, events: Sequence[Event]) -> bool:
        """A failure stands, and so may another breach. Their second attempt only tells more about the cause."""
        if case.verdict_without_running is not None or self.hopeless(case) or first_of(StepBegins, events) is None:
            return False
        if result.verdict == "fail":
            return result.after is not None or bool(start.assignments)
        if result.verdict == "not-tested":
            return result.after is not None and not case.missing
        lasting = any(doubt.lasting for doubt in of_kind(Doubt, events))
        return result.verdict == "inconclusive" and not lasting
