"""Judging the recordings of one run by today's rules. Of its results.json, only the plan and the devices count."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce

from smi_conformance.evidence.bundle import trace_bytes
from smi_conformance.evidence.consistency import is_whole
from smi_conformance.evidence.features import MAX_FEATURE_BYTES, further_in, own_feature, standard_cases, suite_features
from smi_conformance.evidence.stored import MALFORMED, Damaged, Stored, attempts_at
from smi_conformance.evidence.upgrading import upgraded
from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.episodes import judge_episode
from smi_conformance.judging.judge import AGAIN, CHANGED, judge_recording
from smi_conformance.judging.results import Outcome, Planned, Results, ScenarioResult
from smi_conformance.judging.scoring import judge_scenario, not_run
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import first_of
from smi_conformance.recording.facts import ScenarioBegins
from smi_conformance.scenarios.cases import Case, cases_of
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.text import InputError, file_name

OWN = "features/own/"
NOT_RECORDED = f"The run did not record this scenario. {AGAIN}"
_TRACE = re.compile(r"traces/(?:attempt-(\d{1,6})/)?([^/]+)\.jsonl")


@dataclass
class Judged:
    """What today's rules make of a run."""

    stored: Stored
    # As the run left them.
    before: Results
    profile: Profile
    features: list[FeatureText]
    scenarios: list[ScenarioResult] = field(default_factory=list)
    unselected: list[Planned] = field(default_factory=list)
    # By path: each recording with today's checks.
    traces: dict[str, bytes] = field(default_factory=dict)
    # The paths of those that are episodes of an exploration.
    episodes: set[str] = field(default_factory=set)
    # What could not be read, each beginning with its file.
    damaged: list[str] = field(default_factory=list)
    # By path: what is wrong with each trace that no release would have left so.
    broken_traces: dict[str, str] = field(default_factory=dict)


def judge_again(stored: Stored, before: Results, profile: Profile) -> Judged:
    further = further_in(before)
    run = Judged(stored, before, profile, suite_features(profile.device.suites, profile.device.edition, further))
    cases = [*standard_cases(profile, before.discrepancies, further), *_own_cases(run)]
    listed, recordings = {each.id: each for each in before.scenarios}, _recordings(stored)
    selection = _Selection(before)
    for case in cases:
        planned, was = case.planned, listed.get(case.planned.id)
        names = dict.fromkeys([*recordings[file_name(planned.id)], *(attempts_at(was) if was else ())])
        if names:
            run.scenarios.append(reduce(succeed, (_attempt(run, planned, case, name) for name in names)))
        elif selection.has(planned):
            reason = CHANGED if was is None and planned.group in listed else NOT_RECORDED
            run.scenarios.append(
                not_run(planned, case.verdict_without_running or Outcome(verdict="not-tested", reason=reason))
            )
        else:
            run.unselected.append(planned)
    # A user's scenario that can no longer be read, and the episodes of an exploration, which have no feature.
    today = {name for case in cases for name in (case.planned.id, case.planned.group)}
    for was in before.scenarios:
        if not was.standard and was.id not in today:
            if before.coverage is not None and not was.feature and was.trace:
                run.scenarios.append(_attempt(run, was, None, was.trace))
            else:
                run.scenarios.append(not_run(was, Outcome(verdict="not-tested", reason=CHANGED)))
    for scenario in run.scenarios:
        if was := listed.get(scenario.id):
            scenario.device = was.device
    return run


def own_features_in(stored: Stored, before: Results, profile: Profile) -> Iterator[FeatureText]:
    for name in before.provenance.features:
        if name.startswith(OWN) and name in stored.sizes:
            # Decoding may have tripled what the user's file was allowed.
            text = stored.read(name, 4 * MAX_FEATURE_BYTES).decode(errors="replace")
            yield own_feature(name, name, text, profile.device.suites)


def _own_cases(run: Judged) -> Iterator[Case]:
    for feature in own_features_in(run.stored, run.before, run.profile):
        try:
            yield from cases_of([feature], run.profile, run.before.discrepancies)
            run.features.append(feature)
        except InputError as error:
            run.damaged.append(str(error))


def _recordings(stored: Stored) -> dict[str, list[str]]:
    """In order of time, by the scenario's file name. A trace counts whether or not results.json lists it."""
    found = defaultdict(list)
    for match in sorted(filter(None, map(_TRACE.fullmatch, stored.sizes)), key=lambda match: int(match[1] or 1)):
        found[match[2]].append(match[0])
    return found


class _Selection:
    """Whether the run was meant to have a scenario. One that is new to it is due where the run claimed to be whole."""

    def __init__(self, before: Results) -> None:
        self._chosen, self._left_out = _names(before.scenarios), _names(before.unselected)
        # A scenario's ID also names the group of its +later form, which may have been chosen alone.
        self._chosen -= {each.id for each in before.unselected} - {each.id for each in before.scenarios}
        self._partial_suites = {each.suite for each in before.unselected}
        partial = {key for each in before.unselected for key in each.answers_for}
        self._whole = {key for each in before.scenarios if each.standard for key in each.answers_for} - partial

    def has(self, planned: Planned) -> bool:
        for name in filter(None, (planned.id, planned.group)):
            if name in self._chosen or name in self._left_out:
                return name in self._chosen
        return planned.suite not in self._partial_suites or bool(self._whole & set(planned.answers_for))


def _names(scenarios: Sequence[Planned]) -> set[str]:
    return {name for each in scenarios for name in (each.id, each.group)}


def _attempt(run: Judged, planned: Planned, case: Case | None, name: str) -> ScenarioResult:
    try:
        recording = run.stored.trace(name)
        if case is not None and first_of(ScenarioBegins, recording[:1], planned.id) is None:
            raise Damaged(run.stored.path, name, f"is not the trace of {planned.id}.")
        if not is_whole(recording):
            run.broken_traces[name] = f"{name}: was cut short."
        if case is None:
            run.episodes.add(name)
            events = judge_episode(run.profile, planned, recording)
        else:
            rules = run.before.provenance.rules_sha256
            events = judge_recording(run.profile, case, upgraded(recording, planned.suite, run.profile, rules))
        result = judge_scenario(planned, events)
        if not is_whole(events):
            _ask_again(result)
    except Damaged as error:
        run.damaged.append(error.finding)
        run.broken_traces[name] = error.finding
    except MALFORMED as error:
        run.damaged.append(f"{name}: holds what the suite never writes ({str(error)[:80]!r}).")
    else:
        run.traces[name], result.trace = trace_bytes(events), name
        return result
    return not_run(planned, Outcome(verdict="not-tested", reason=f"{run.damaged[-1]} {AGAIN}"))


def _ask_again(result: ScenarioResult) -> None:
    """The run stopped at a step that passes today, or the trace was cut. A failure that it shows still stands."""
    again = Outcome(verdict="not-tested", reason=f"The recording lacks the scenario's later steps. {AGAIN}")
    result.charged = {key: was if was.verdict == "fail" else again for key, was in result.charged.items()}
    if result.verdict != "fail":
        result.verdict, result.reason = again.verdict, again.reason
