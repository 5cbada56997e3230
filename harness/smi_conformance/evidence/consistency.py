"""Where one part of a bundle contradicts another. None of it depends on what a sentence means."""

from collections.abc import Iterator, Sequence

from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import PROFILE, RESULTS
from smi_conformance.judging.results import Results, ScenarioResult
from smi_conformance.recording.events import Event, first_of, of_kind
from smi_conformance.recording.facts import Observation, ScenarioEnds, StepBegins
from smi_conformance.recording.notes import Finding, Ruling, StepChecked

# Device seconds for each trace. The total is rounded to milliseconds after every scenario.
ROUNDING = 0.001


class Whole:
    """Holds a run's traces, one after the other, against what results.json says of them all."""

    def __init__(self, audit: Audit, results: Results) -> None:
        self._audit, self._results = audit, results
        self._seconds = 0.0

    def see(self, name: str, events: Sequence[Event]) -> None:
        self._seconds += max((event.d for event in events), default=0) + ROUNDING
        self._audit.problems += [f"{name}: {flaw}." for flaw in disorder(events)]

    def conclude(self) -> None:
        audit, results = self._audit, self._results
        ran = {scenario.id for scenario in results.scenarios if scenario.trace}
        # A run that was killed may have lost the trace of the last scenario, but no later one began from that.
        for scenario in results.scenarios:
            if scenario.after and scenario.after not in ran:
                audit.problems.append(f"{scenario.trace}: follows on {scenario.after}, which has no trace.")
        # Only a stepped clock stands still between events.
        if results.clock == "stepped" and not audit.problems and results.time.device_seconds > self._seconds:
            audit.differs(
                f"{RESULTS}: the device's clock ran for {results.time.device_seconds:.3f} s, but the traces show only "
                f"{self._seconds:.0f} s. One was removed or cut short."
            )


def disorder(events: Sequence[Event]) -> Iterator[str]:
    """What no trace of any release shows."""
    step: Event | None = None
    for position, event in enumerate(events):
        if event.seq != position or (position and event.t < events[position - 1].t):
            yield f"event {position} is missing or out of order"
            return
        if isinstance(event, StepBegins | ScenarioEnds) and step is not None:
            yield f"the step at event {step.seq} has no check"
        if isinstance(event, StepBegins):
            step = event
        elif isinstance(event, StepChecked):
            if step is None or (step.seq, step.name) != (event.step, event.name):
                yield f"the check at event {position} belongs to no step"
            step = None
            yield from _unfounded(event, events) if event.verdict == "pass" else ()
    if not is_whole(events):
        yield "was cut short: it has neither its end nor a step that stopped it"


def is_whole(events: Sequence[Event]) -> bool:
    """Whether it reaches its end, or something that stopped it."""
    ends = (*of_kind(StepChecked, events), *of_kind(Finding, events, "scenario"))
    return first_of(ScenarioEnds, events) is not None or any(end.verdict != "pass" for end in ends)


def _unfounded(check: StepChecked, events: Sequence[Event]) -> Iterator[str]:
    if check.message:
        yield f"the check at event {check.seq} passes, but has the message of one that did not"
    if check.type != "then" and check.requirements:
        yield f"the check at event {check.seq} passes a requirement, but is no Then"
    if check.type == "then" and not cited(check, events):
        yield f"the check at event {check.seq} passes with nothing observed behind it"


def cited(event: Ruling, events: Sequence[Event]) -> list[Event]:
    """The observations that a check or a finding rests on."""
    return list(of_kind(Observation, (events[seq] for seq in event.evidence if 0 <= seq < event.seq)))


def verdicts(scenario: ScenarioResult) -> dict[str, str]:
    """Its own under "", and each requirement's."""
    return {"": scenario.verdict, **{key: outcome.verdict for key, outcome in scenario.charged.items()}}


def other_verdict(given: ScenarioResult, due: ScenarioResult) -> str | None:
    one, other = verdicts(given), verdicts(due)
    for key in one | other:
        if one.get(key) != other.get(key):
            return (
                f"{RESULTS}: {given.id} is given as {one.get(key, 'nothing')}{key and f' for {key}'}, "
                f"but {due.trace or 'its recording'} gives {other.get(key, 'nothing')}. {due.reason}".rstrip()
            )
    return None


def compare_waivers(audit: Audit, results: Results, again: Results) -> None:
    waived = [{scenario.id for scenario in each.scenarios if scenario.waived} for each in (results, again)]
    if again.waivers != results.waivers or waived[0] != waived[1]:
        audit.problems.append(f"{RESULTS}: what is marked as waived does not follow from {PROFILE}.")
