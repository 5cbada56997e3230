"""Adding up: from a trace's checks to its scenario's verdict, and from those to each requirement's."""

from collections import defaultdict
from collections.abc import Sequence

from smi_conformance.judging.breach import breach_in
from smi_conformance.judging.causes import causes_of
from smi_conformance.judging.charges import charges_of
from smi_conformance.judging.departure import departure_in
from smi_conformance.judging.results import (
    Measurement,
    Outcome,
    Planned,
    RequirementResult,
    Results,
    ScenarioResult,
)
from smi_conformance.judging.script import exclusion
from smi_conformance.judging.verdicts import VERDICTS, worst
from smi_conformance.judging.waiving import apply_waivers, open_verdicts
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event, first_of, of_kind
from smi_conformance.recording.facts import Began, Remark, ScenarioEnds
from smi_conformance.recording.notes import (
    BranchTaken,
    Caveat,
    Doubt,
    Finding,
    Ruling,
    StepChecked,
    TimerMeasured,
    Watch,
)
from smi_conformance.spec import catalogue


def _worst(outcomes: Sequence[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: VERDICTS.index(outcome.verdict))


def not_run(planned: Planned, outcome: Outcome) -> ScenarioResult:
    charged = dict.fromkeys(planned.answers_for, outcome)
    return ScenarioResult(**_plan(planned), verdict=outcome.verdict, reason=outcome.reason, charged=charged)


def _plan(planned: Planned) -> dict[str, object]:
    return planned.model_dump(include=set(Planned.model_fields))


def _restated(events: Sequence[Event]) -> list[str]:
    failures = [event for event in of_kind(Ruling, events) if event.verdict == "fail"]
    if (check := first_of(StepChecked, failures)) is None:
        return []
    since = min([check.step, *check.evidence])
    restated: dict[str, bool] = {}
    for event in failures:
        again = isinstance(event, Finding) and min(event.evidence, default=0) >= since
        for requirement in event.requirements:
            restated[requirement] = again and restated.get(requirement, True)
    return [requirement for requirement, again in restated.items() if again]


def stop_in(events: Sequence[Event]) -> Ruling | None:
    """What has ended the scenario before its time, if anything has."""
    ends = (event for event in of_kind(Ruling, events) if isinstance(event, StepChecked) or event.name == "scenario")
    return next((event for event in ends if event.verdict != "pass"), None)


def judge_scenario(planned: Planned, events: Sequence[Event]) -> ScenarioResult:
    """A `check` ends each step, a `finding` is the monitor's, and `end` says that every step has run."""
    outcomes: dict[str, list[Outcome]] = {requirement: [] for requirement in planned.answers_for}
    whole: list[Outcome] = []
    readings: dict[str, list[str]] = defaultdict(list)
    for event in events:
        if isinstance(event, StepChecked | Finding):
            outcome = Outcome(verdict=event.verdict, reason=event.message)
            undecided = planned.generated and outcome.verdict not in ("pass", "fail")
            for requirement in planned.answers_for if undecided else event.requirements:
                outcomes.setdefault(requirement, []).append(outcome)
            if outcome.verdict != "pass" or (isinstance(event, StepChecked) and event.type == "then"):
                whole.append(outcome)
        elif isinstance(event, Doubt):
            whole.append(Outcome(verdict=event.verdict, reason=event.name))
            for requirement in planned.answers_for:
                outcomes[requirement].append(whole[-1])
        elif isinstance(event, BranchTaken) and event.branch not in readings[event.name]:
            readings[event.name].append(event.branch)

    stop = stop_in(events)
    unfinished = None
    if stop is not None and stop.verdict == "fail":
        unfinished = Outcome(verdict="inconclusive", reason="The scenario stopped at another requirement's failure.")
    elif stop is not None:
        unfinished = Outcome(verdict=stop.verdict, reason=stop.message)
    elif first_of(ScenarioEnds, events) is None:
        unfinished = Outcome(verdict="inconclusive", reason="The scenario did not run to its end.")
    unchecked = Outcome(verdict="inconclusive", reason="No step of the scenario checked it.")
    for requirement in planned.answers_for:
        if unfinished and unfinished.verdict == "not-applicable":
            outcomes[requirement] = [found for found in outcomes[requirement] if found.verdict != "pass"]
        outcomes[requirement] += [unfinished] if unfinished else []
    charged = {requirement: _worst(found or [unchecked]) for requirement, found in outcomes.items()}
    whole = [outcome for outcome in whole if outcome.verdict != "pass" or not unfinished]
    overall = _worst([*whole, *charged.values(), *([unfinished] if unfinished else [])] or [unchecked])
    began = first_of(Began, events)
    return ScenarioResult(
        **_plan(planned),
        verdict=overall.verdict,
        reason=overall.reason,
        charged=charged,
        restated=_restated(events),
        remarks=[event.name for event in of_kind(Remark, events)],
        caveats=[event.name for event in of_kind(Caveat, events)],
        watched=min((event.seconds for event in of_kind(Watch, events, "watched")), default=None),
        needed=max((event.seconds for event in of_kind(Watch, events, "needed")), default=0),
        after=began.after if began else None,
        setting=list(began.setting) if began else [],
        breach=breach_in(events) if overall.verdict == "inconclusive" else None,
        departure=departure_in(events) if overall.verdict in ("fail", "inconclusive") else None,
        readings=readings,
        timers=[Measurement(timer=event.name, **event.data) for event in of_kind(TimerMeasured, events)],
    )


def _pass_reason(requirement: catalogue.Requirement, scenarios: Sequence[ScenarioResult]) -> str:
    """What the pass does not show."""
    numbers = ", ".join(key.rpartition(".")[2] for key in requirement.shown_by)
    implied = f"Not observed itself: it passes because {numbers} did." if requirement.kind in ("port", "state") else ""
    caveats = (caveat for scenario in scenarios if requirement.id in scenario.charged for caveat in scenario.caveats)
    return " ".join(dict.fromkeys(filter(None, (implied, requirement.unseen, *caveats))))


def too_brief(scenario: ScenarioResult, slowest: ScenarioResult) -> Outcome | None:
    """What becomes of its passes if it watched for less time than the device was seen to need."""
    if not scenario.watched_less_than(slowest.needed):
        return None
    return Outcome(
        verdict="inconclusive",
        reason=f"{scenario.id} watched for {scenario.watched:g} s, but {slowest.id} saw the device take "
        f"over {slowest.needed:g} s to react. Raise deadlines.reaction, and remove deadlines.settle.",
    )


def judge_requirements(results: Results, profile: Profile) -> dict[str, RequirementResult]:
    """Each requirement takes the worst verdict of the checks that bear on it."""
    unselected = Outcome(verdict="not-tested", reason="Not selected in this run.")
    slowest = max(results.scenarios, key=lambda scenario: scenario.needed, default=None)
    by_requirement: dict[str, list[tuple[ScenarioResult | None, Outcome]]] = defaultdict(list)
    for scenario, charges in charges_of(results.scenarios):
        for charged, outcome in charges.items():
            if outcome.verdict == "pass" and slowest:
                outcome = too_brief(scenario, slowest) or outcome
            by_requirement[charged].append((scenario, outcome))
    for planned in results.unselected:
        for charged in planned.answers_for:
            by_requirement[charged].append((None, unselected))
    judged, discrepancies = {}, results.discrepancies
    for suite in results.suites:
        for key, requirement in catalogue.requirements(suite).items():
            checks = [check for source in (key, *requirement.shown_by) for check in by_requirement[source]]
            scenarios = list({scenario.id: scenario for scenario, _ in checks if scenario}.values())
            outcome = exclusion(requirement, profile, discrepancies) or _worst([o for _, o in checks] or [unselected])
            if outcome is unselected and scenarios:
                ran = f"Only some of its scenarios were selected: {len(scenarios)}, with no failure."
                outcome = Outcome(verdict="not-tested", reason=ran)
            judged[key] = RequirementResult(
                verdict=outcome.verdict,
                reason=_pass_reason(requirement, scenarios) if outcome.verdict == "pass" else outcome.reason,
                scenarios=[scenario.id for scenario in scenarios],
                suite=suite,
                kind=requirement.kind,
                title=requirement.title,
            )
    return judged


def judge_run(results: Results, profile: Profile) -> None:
    results.requirements = judge_requirements(results, profile)
    results.verdict = worst([*(scenario.verdict for scenario in results.scenarios), *open_verdicts(results)])
    results.causes = causes_of(results, profile)
    apply_waivers(results, profile.waivers)
