"""From traces to verdicts. Pure functions, so that `verify` can repeat them."""

from collections import defaultdict
from collections.abc import Sequence

from smi_conformance.judging.results import (
    Measurement,
    Outcome,
    Planned,
    RequirementResult,
    Results,
    ScenarioResult,
)
from smi_conformance.judging.verdicts import VERDICTS, worst
from smi_conformance.judging.waiving import apply_waivers
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.spec import catalogue


def _worst(outcomes: Sequence[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: VERDICTS.index(outcome.verdict))


def not_run(planned: Planned, outcome: Outcome) -> ScenarioResult:
    charged = dict.fromkeys(planned.requirements, outcome)
    return ScenarioResult(**_plan(planned), verdict=outcome.verdict, reason=outcome.reason, charged=charged)


def _plan(planned: Planned) -> dict[str, object]:
    return planned.model_dump(include=set(Planned.model_fields))


def _restated(events: Sequence[Event]) -> list[str]:
    failures = [event for event in events if event.kind in ("check", "finding") and event.data["verdict"] == "fail"]
    step = next((event.data for event in failures if event.kind == "check"), None)
    if step is None:
        return []
    since = min([step["step"], *step["evidence"]])
    restated: dict[str, bool] = {}
    for event in failures:
        again = event.kind == "finding" and min(event.data["evidence"], default=0) >= since
        for requirement in event.data["requirements"]:
            restated[requirement] = again and restated.get(requirement, True)
    return [requirement for requirement, again in restated.items() if again]


def judge_scenario(planned: Planned, events: Sequence[Event]) -> ScenarioResult:
    """A `check` ends each step, a `finding` is the monitor's, and `end` says that every step has run."""
    outcomes: dict[str, list[Outcome]] = {requirement: [] for requirement in planned.requirements}
    whole: list[Outcome] = []
    readings: dict[str, list[str]] = defaultdict(list)
    for event in events:
        if event.kind in ("check", "finding"):
            outcome = Outcome(verdict=event.data["verdict"], reason=event.data.get("message", ""))
            for requirement in event.data["requirements"]:
                outcomes.setdefault(requirement, []).append(outcome)
            if outcome.verdict != "pass" or event.data.get("type") == "then":
                whole.append(outcome)
        elif event.kind == "doubt":
            whole.append(Outcome(verdict=event.data["verdict"], reason=event.name))
            for requirement in planned.requirements:
                outcomes[requirement].append(whole[-1])
        elif event.kind == "reading" and event.data["branch"] not in readings[event.name]:
            readings[event.name].append(event.data["branch"])

    stop = next((e.data for e in events if e.kind == "check" and e.data["verdict"] != "pass"), None)
    unfinished = None
    if stop is not None and stop["verdict"] == "fail":
        unfinished = Outcome(verdict="inconclusive", reason="The scenario stopped at another requirement's failure.")
    elif stop is not None:
        unfinished = Outcome(verdict=stop["verdict"], reason=stop["message"])
    elif not any(event.kind == "end" for event in events):
        unfinished = Outcome(verdict="inconclusive", reason="The scenario did not run to its end.")
    unchecked = Outcome(verdict="inconclusive", reason="No step of the scenario checked it.")
    for requirement in planned.requirements:
        if unfinished and unfinished.verdict == "not-applicable":
            outcomes[requirement] = [found for found in outcomes[requirement] if found.verdict != "pass"]
        outcomes[requirement] += [unfinished] if unfinished else []
    charged = {requirement: _worst(found or [unchecked]) for requirement, found in outcomes.items()}
    whole = [outcome for outcome in whole if outcome.verdict != "pass" or not unfinished]
    overall = _worst([*whole, *charged.values(), *([unfinished] if unfinished else [])] or [unchecked])
    return ScenarioResult(
        **_plan(planned),
        verdict=overall.verdict,
        reason=overall.reason,
        charged=charged,
        restated=_restated(events),
        remarks=[event.name for event in events if event.kind == "remark"],
        readings=readings,
        timers=[Measurement(timer=event.name, **event.data) for event in events if event.kind == "timer"],
    )


def exclusion(requirement: catalogue.Requirement, profile: Profile) -> str:
    """Why the requirement does not apply to this device, if it does not."""
    if profile.device.edition not in requirement.editions:
        return f"Edition {profile.device.edition} does not have it."
    if not profile.has_package(requirement.package):
        return f'The device does not declare the package "{requirement.package}".'
    return requirement.not_applicable


def judge_requirements(results: Results, profile: Profile) -> dict[str, RequirementResult]:
    """Each requirement takes the worst verdict of the checks that bear on it."""
    unselected = Outcome(verdict="not-tested", reason="Not selected in this run.")
    by_requirement: dict[str, list[tuple[str, Outcome]]] = defaultdict(list)
    for scenario in results.scenarios:
        for charged, outcome in scenario.charged.items():
            by_requirement[charged].append((scenario.id, outcome))
    for planned in results.unselected:
        for charged in planned.requirements:
            by_requirement[charged].append(("", unselected))

    judged = {}
    for suite in results.suites:
        for key, requirement in catalogue.requirements(suite).items():
            checks = [check for source in (key, *requirement.shown_by) for check in by_requirement[source]]
            if reason := exclusion(requirement, profile):
                outcome = Outcome(verdict="not-applicable", reason=reason)
            else:
                outcome = _worst([found for _, found in checks] or [unselected])
            judged[key] = RequirementResult(
                verdict=outcome.verdict,
                reason=outcome.reason,
                scenarios=list(dict.fromkeys(scenario for scenario, _ in checks if scenario)),
                suite=suite,
                kind=requirement.kind,
                title=requirement.title,
            )
    return judged


def judge_run(results: Results, profile: Profile) -> None:
    results.requirements = judge_requirements(results, profile)
    results.verdict = worst(scenario.verdict for scenario in results.scenarios)
    apply_waivers(results, profile.waivers)
