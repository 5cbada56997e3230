"""For a bundle that other rules judged. They have gone, so its checks are held against all that is around them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce

from smi_conformance.evidence import consistency
from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import RESULTS
from smi_conformance.evidence.earlier_plan import Plan
from smi_conformance.evidence.manifest import check_seal
from smi_conformance.evidence.release import Listed, Release, listed_today
from smi_conformance.evidence.stored import MALFORMED, attempts_at
from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.episodes import judge_episode
from smi_conformance.judging.judge import Judge
from smi_conformance.judging.judgement import Judgement, failed
from smi_conformance.judging.results import Derived, Results, ScenarioResult
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.judging.verdicts import VERDICTS, Verdict, worst
from smi_conformance.judging.waiving import apply_waivers, open_verdicts
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.facts import Observation
from smi_conformance.recording.notes import Finding, StepChecked
from smi_conformance.scenarios.cases import Case


def check(audit: Audit, results: Results, profile: Profile) -> None:
    audit.applied += [
        "that every scenario of the features is listed, and that each pass took all its steps",
        "that each trace is whole, and that today's judge finds no pass contradicted by what it cites",
        "every verdict and waiver, derived again from the stored checks",
    ]
    plan, whole = Plan(audit, results, profile), consistency.Whole(audit, results)
    plan.check_listing()
    for scenario in (each for each in results.scenarios if each.trace):
        with audit.reading(str(scenario.trace)):
            traces = {name: audit.stored.trace(name) for name in attempts_at(scenario)}
            for name, events in traces.items() if results.derived is None else ():
                whole.see(name, events)
            _check_verdicts(audit, scenario, traces, exactly=results.derived is None)
            if not scenario.feature:
                check_episode(audit, scenario, profile)
            elif "pass" in consistency.verdicts(scenario).values() and (case := plan.case_of(scenario)):
                events = traces[str(scenario.trace)]
                if plan.took_every_step(scenario, case, events):
                    _second_opinion(audit, scenario, case, events)
    if results.derived:
        _check_sources(audit, results, results.derived)
    else:
        whole.conclude()
    _check_totals(audit, results, profile)


def check_episode(audit: Audit, scenario: ScenarioResult, profile: Profile) -> None:
    """Whether a finding was confirmed by a replay is not in its trace, so only a pass can be contradicted."""
    events = audit.stored.trace(str(scenario.trace))
    _check_verdicts(audit, scenario, {str(scenario.trace): events}, exactly=True)
    again = judge_scenario(scenario, judge_episode(profile, scenario, events))
    if scenario.verdict == "pass" and again.verdict != "pass":
        text = f"{scenario.trace}: today's monitor gives {again.verdict}, which {RESULTS} does not show. {again.reason}"
        (audit.problems if audit.this_build else audit.notes).append(text)


def _check_verdicts(audit: Audit, scenario: ScenarioResult, traces: dict[str, list[Event]], exactly: bool) -> None:
    """Unless `exactly`, it may be worse than its traces give: a merge adds what other runs have found."""
    attempts = (judge_scenario(scenario, events).model_copy(update={"trace": name}) for name, events in traces.items())
    due = reduce(succeed, attempts)
    given, derived = consistency.verdicts(scenario), consistency.verdicts(due)
    flattered = any(given.get(key) != was for key, was in derived.items() if "fail" in was or given.get(key) == "pass")
    if (text := consistency.other_verdict(scenario, due)) and (exactly or flattered):
        audit.problems.append(text)
    elif exactly and (scenario.timers, scenario.readings) != (due.timers, due.readings):
        audit.differs(f"{RESULTS}: the timers or readings of {scenario.id} are not those of its trace.")


def _second_opinion(audit: Audit, scenario: ScenarioResult, case: Case, events: Sequence[Event]) -> None:
    """Today's judge may be stricter, which is no flaw. But no release passed a step on what contradicts it."""
    # Another release's events may lack what today's checks read.
    with suppress(*MALFORMED):
        for checks, objection in _objections(case, events):
            against = {_identity(event) for event in objection.evidence}
            cites = (check for check in checks if against & {*map(_identity, consistency.cited(check, events))})
            if check := next(cites if objection.decided else iter(checks), None):
                why = objection.message if objection.decided else f"The recording lacks {objection.message}."
                audit.problems.append(
                    f'{scenario.trace}: the step "{check.name}" passes at event {check.seq}, '
                    f"but what it cites does not bear that out. {why}"
                )
            else:
                audit.notes.append(f"Today's rules would fail {scenario.id}; see `judge`. {objection.message}")
            return


def _objections(case: Case, events: Sequence[Event]) -> Iterator[tuple[list[StepChecked], Judgement]]:
    """What today's checks and monitor hold against a trace that passed, each with the stored checks concerned."""
    judge, recording = Judge(case.plan.profile, replace(case, verdict_without_running=None)), list[Event]()
    checks = list(of_kind(StepChecked, events))
    own = {check.seq for check in checks[: len(case.steps)]}
    for event in events:
        if isinstance(event, StepChecked) and event.seq in own:
            judgement = judge.ask()
            if judgement.verdict == "fail" or (not judgement.decided and judgement.evidence):
                yield [event], judgement
        recording.append(event)
        judge.follow(recording)
        # A step that today's rules leave open must not keep the later ones from being looked at.
        judge.stop = None
    today = judge.close()
    if not _monitor_failures(events):
        for finding in _monitor_failures(today):
            yield checks, failed(finding.message, *consistency.cited(finding, today))


def _monitor_failures(events: Sequence[Event]) -> list[Finding]:
    return [finding for finding in of_kind(Finding, events, "monitor") if finding.verdict == "fail"]


def _identity(event: Event) -> tuple[float, str, str, str]:
    """Judging numbers the events anew."""
    return event.t, event.kind, event.name, event.peer


def _check_failures(audit: Audit, results: Results, folder: str, source: Results, intact: bool) -> None:
    """The same rules find a failure again. Other rules may not, but they never call its scenario unselected."""
    failed = {each.id for each in source.scenarios if each.verdict == "fail" and each.standard}
    if intact and source.provenance.rules_sha256 == results.provenance.rules_sha256:
        hidden = failed - {each.id for each in results.scenarios if each.verdict == "fail"}
    else:
        # One that has since been split is known by its group.
        known = {each.id for each in (*source.scenarios, *source.unselected)}
        hidden = failed & {each.id if each.id in known else each.group for each in results.unselected}
    audit.problems += [f"{RESULTS}: hides the failure of {key} in {folder}." for key in sorted(hidden)]


def _check_sources(audit: Audit, results: Results, derived: Derived) -> None:
    audit.applied.append("each trace and each failure against sources/")
    for run in derived.runs:
        source = audit.stored.within(run.folder)
        seal = check_seal(source)
        if seal.signer != run.signer or (seal.problems and not run.broken):
            audit.problems.append(f"{run.folder}: its manifest or signature is not as {RESULTS} says.")
        with audit.reading(f"{run.folder}/{RESULTS}"):
            _check_failures(audit, results, run.folder, source.results(), intact=not seal.problems)
    for merged in audit.sources:
        if merged.results and merged.results.derived:
            _check_failures(audit, results, str(merged.stored.folder), merged.results, intact=True)
    for scenario in results.scenarios:
        for name in attempts_at(scenario):
            number = scenario.run or 0
            origin = f"{derived.runs[number].folder}/{name.replace(f'traces/run-{number + 1}/', 'traces/')}"
            with audit.reading(name):
                if _seen(audit.stored.trace(name)) != _seen(audit.stored.trace(origin)):
                    audit.problems.append(f"{name}: is not what {origin} has recorded.")


def _seen(events: Sequence[Event]) -> list[Event]:
    return [replace(event, seq=0) for event in of_kind(Observation, events)]


def _check_totals(audit: Audit, results: Results, profile: Profile) -> None:
    due = worst([*(scenario.verdict for scenario in results.scenarios), *open_verdicts(results)])
    if due != results.verdict:
        audit.problems.append(f"{RESULTS}: the verdict is {results.verdict}, but its scenarios give {due}.")
    charged: dict[str, list[Verdict]] = defaultdict(list)
    for scenario in results.scenarios:
        for key, outcome in scenario.charged.items():
            charged[key].append(outcome.verdict)
    for key in (key for planned in results.unselected for key in planned.requirements):
        charged[key].append("not-tested")
    applied = {waiver.requirement for waiver in results.waivers if waiver.state == "applied"}
    listed = _requirements(audit.release, results)
    for key in listed.keys() ^ results.requirements.keys():
        audit.differs(f"{RESULTS}: the entry for {key} was added or removed.")
    for key in (key for key in listed if key in results.requirements):
        row, requirement = results.requirements[key], listed[key]
        due = worst([found for source in (key, *requirement.shown_by) for found in charged[source]] or ["not-tested"])
        applies = results.edition not in requirement.not_in and profile.has_package(requirement.package)
        due = due if applies and requirement.testable else "not-applicable"
        # What the first look found, or a watch that was too brief, leaves open what would have passed.
        cautious = row.verdict in ("inconclusive", "not-tested") and VERDICTS.index(row.verdict) < VERDICTS.index(due)
        if row.verdict != due and not cautious:
            text = f"{RESULTS}: {key} is given as {row.verdict}, but its scenarios give {due}."
            (audit.problems.append if "fail" in charged[key] and due == "fail" else audit.differs)(text)
        elif row.waived and not (row.verdict == "fail" and applied):
            audit.problems.append(f"{RESULTS}: the entry for {key} is marked as waived, but no waiver applies.")
    again = results.model_copy(update={"requirements": {}}, deep=True)
    again.requirements = {key: row.model_copy() for key, row in results.requirements.items() if key in listed_today()}
    apply_waivers(again, profile.waivers)
    consistency.compare_waivers(audit, results, again)


def _requirements(release: Release | None, results: Results) -> dict[str, Listed]:
    known = release.requirements if release else listed_today()
    return {key: each for key, each in known.items() if each.suite in results.suites}
