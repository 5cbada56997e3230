"""For a bundle that today's judge made: judge everything again, and compare."""

from collections.abc import Sequence
from itertools import zip_longest

from smi_conformance.evidence import audit_earlier, consistency
from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import RESULTS
from smi_conformance.evidence.derive import derive, sources_in
from smi_conformance.evidence.rejudge import judge_again
from smi_conformance.evidence.stored import parse_trace
from smi_conformance.judging.results import Derived, Planned, Results, ScenarioResult
from smi_conformance.judging.scoring import judge_run
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.recording.notes import Ruling

_PLAN = set(Planned.model_fields)


def check_run(audit: Audit, results: Results, profile: Profile) -> None:
    run = judge_again(audit.stored, results, profile)
    audit.applied += [
        "that every scenario of the features is listed",
        "every step and the monitor, judged again from the recordings",
        "every verdict and waiver, derived again",
    ]
    for finding in run.damaged:
        audit.damaged(finding)
    _compare_plans(audit, [*results.scenarios, *results.unselected], [*run.scenarios, *run.unselected])
    today, whole = {each.id: each for each in run.scenarios}, consistency.Whole(audit, results)
    for scenario in results.scenarios:
        if scenario.trace is None or scenario.id not in today:
            continue
        with audit.reading(scenario.trace):
            if scenario.feature:
                _compare_scenarios(audit, scenario, today[scenario.id])
            else:
                audit_earlier.check_episode(audit, scenario, profile)
    for name, raw in run.traces.items():
        events = audit.stored.trace(name)
        with audit.reading(name):
            whole.see(name, events)
        if name not in run.episodes and raw != audit.stored.read(name):
            _compare_traces(audit, name, events, parse_trace(raw))
    whole.conclude()
    again = results.model_copy(deep=True)
    judge_run(again, profile)
    _compare_totals(audit, results, again)


def check_derived(audit: Audit, results: Results, derived: Derived) -> None:
    made = derive(derived.command, sources_in(audit.stored, derived), derived.made)
    audit.applied.append(f"every step, verdict and waiver, by doing `{derived.command}` again from sources/")
    again = made.results
    _compare_plans(audit, [*results.scenarios, *results.unselected], [*again.scenarios, *again.unselected])
    today = {each.id: each for each in again.scenarios}
    for scenario in (each for each in results.scenarios if each.id in today):
        _compare_scenarios(audit, scenario, today[scenario.id])
    _compare_totals(audit, results, again)
    again.provenance.versions = results.provenance.versions
    given, due = (each.model_dump(mode="json") for each in (results, again))
    for key in (key for key in due if given[key] != due[key]):
        audit.damaged(f'{RESULTS}: "{key}" does not follow from sources/.')
    for name, raw in made.files.items():
        with audit.reading(name):
            if audit.stored.read(name) != raw:
                audit.damaged(f"{name}: does not follow from sources/.")
    for name in sorted(audit.stored.sizes):
        held = name.startswith(tuple(f"sources/{number + 1}/" for number in range(derived.sources)))
        if name.startswith(("traces/", "sources/")) and not held and name not in made.files:
            audit.problems.append(f"{name}: added, or its scenario or run was removed from {RESULTS}.")


def _compare_plans(audit: Audit, listed: Sequence[Planned], due: Sequence[Planned]) -> None:
    given, today = {each.id: each for each in listed}, {each.id: each for each in due}
    for key, planned in today.items():
        if key not in given:
            audit.problems.append(f"{RESULTS}: the scenario {key} of {planned.feature} was removed.")
    for key, planned in given.items():
        if key not in today or planned.model_dump(include=_PLAN) != today[key].model_dump(include=_PLAN):
            audit.problems.append(f"{RESULTS}: the scenario {key} is not as {planned.feature} has it.")


def _compare_scenarios(audit: Audit, given: ScenarioResult, due: ScenarioResult) -> None:
    if text := consistency.other_verdict(given, due):
        audit.problems.append(text)
        return
    # An attempt that was interrupted has left nothing to judge, and waivers are compared for the whole run.
    one, other = (
        each.model_dump(exclude={"waived", *_PLAN})
        | {"earlier_attempts": [attempt for attempt in each.earlier_attempts if attempt.trace]}
        for each in (given, due)
    )
    if keys := [key for key in one if one[key] != other[key]]:
        audit.problems.append(f"{RESULTS}: what {given.id} has as {', '.join(keys)} does not follow from its traces.")


def _compare_traces(audit: Audit, name: str, given: Sequence[Event], due: Sequence[Event]) -> None:
    for position, (one, other) in enumerate(zip_longest(given, due)):
        if one != other:
            audit.problems.append(
                f"{name}: event {position} is {_told(one)}, but judging the recording again gives {_told(other)}."
            )
            return


def _told(event: Event | None) -> str:
    if event is None:
        return "nothing"
    details = (event.verdict, event.message, event.requirements, event.evidence) if isinstance(event, Ruling) else ()
    said = ", ".join(str(each)[:200] for each in details if each)
    return f'the {event.kind} #{event.seq} "{event.name[:200]}"' + (said and f" ({said})")


def _compare_totals(audit: Audit, results: Results, again: Results) -> None:
    if again.verdict != results.verdict:
        audit.problems.append(f"{RESULTS}: the verdict is {results.verdict}, but its scenarios give {again.verdict}.")
    for key in again.requirements | results.requirements:
        given, due = results.requirements.get(key), again.requirements.get(key)
        if given and due and given.verdict != due.verdict:
            audit.problems.append(
                f"{RESULTS}: {key} is given as {given.verdict}, but its scenarios give {due.verdict}."
            )
        elif given != due:
            audit.problems.append(f"{RESULTS}: the entry for {key} is not the one that its scenarios give.")
    if again.causes != results.causes:
        audit.problems.append(f"{RESULTS}: the causes are not those that its scenarios give.")
    consistency.compare_waivers(audit, results, again)
