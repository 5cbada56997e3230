"""One result for each scenario from what several runs made of it. No pass hides a failure."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce

from smi_conformance.judging.attempts import clears, with_failures
from smi_conformance.judging.judge import CHANGED
from smi_conformance.judging.results import OtherRun, Outcome, RealTiming, ScenarioResult, SourceRun
from smi_conformance.judging.scoring import too_brief
from smi_conformance.spec.timers import TIMERS

UNDECIDED = "Today's rules cannot decide that recording."
DAMAGED = "The recording is damaged."
# The first that any run gives counts. A pass ends the doubt of another run only where it would that of an attempt.
_PRECEDENCE = ("fail", "pass", "inconclusive", "not-tested", "not-applicable")
_CLOCKS = ("real", "scaled", "stepped")


def self_contained(scenarios: Sequence[ScenarioResult]) -> list[ScenarioResult]:
    """A slow reaction puts the brief watches of its own run in doubt. That must outlast it, and touch no other run."""
    slowest, found = max(scenarios, key=lambda scenario: scenario.needed, default=None), []
    for scenario in scenarios:
        found.append(scenario := scenario.model_copy(deep=True))
        if slowest and (doubt := too_brief(scenario, slowest)):
            scenario.charged = {key: doubt if was.verdict == "pass" else was for key, was in scenario.charged.items()}
            if scenario.verdict == "pass":
                scenario.verdict, scenario.reason = doubt.verdict, doubt.reason
        scenario.needed = 0
    return found


def join(scenarios: Sequence[ScenarioResult], runs: Sequence[SourceRun]) -> list[ScenarioResult]:
    """Of equal verdicts it takes the one on the truest clock, and then the latest."""

    def rank(each: ScenarioResult) -> tuple[float, ...]:
        run = runs[each.run or 0]
        stands = each.breach is not None and not any(clears(other, each) for other in by_id[each.id])
        worth = (each.verdict != "fail", not stands, each.trace is None, _PRECEDENCE.index(each.verdict))
        return *worth, _CLOCKS.index(run.clock), -run.started.timestamp()

    by_id: dict[str, list[ScenarioResult]] = defaultdict(list)
    for scenario in scenarios:
        by_id[scenario.id].append(scenario)
    joined = []
    for results in by_id.values():
        deciding, *others = sorted(results, key=rank)
        listed = [
            OtherRun(verdict=each.verdict, reason=each.reason, run=each.run or 0, device=each.device, trace=each.trace)
            for each in others
        ]
        joined.append(reduce(with_failures, others, deciding).model_copy(update={"other_runs": listed}))
    return joined


def standing_failure(stored: ScenarioResult, why: str) -> ScenarioResult:
    """For a failure that cannot be judged again. Nothing else of that verdict is kept."""
    since = f" (So judged by the build that recorded it. {why})"
    undecided = Outcome(verdict="not-tested", reason=CHANGED)
    charged = {
        key: Outcome(verdict="fail", reason=was.reason + since) if was.verdict == "fail" else undecided
        for key, was in stored.charged.items()
    }
    update = {"reason": stored.reason + since, "charged": charged, "earlier_attempts": [], "reruns": []}
    return stored.model_copy(update=update)


def real_timing(scenarios: Sequence[ScenarioResult]) -> list[RealTiming]:
    """`scenarios` are those of every run, before they are joined."""
    found = []
    for timer in TIMERS.values():
        measured = [
            (scenario, each)
            for scenario in scenarios
            for each in scenario.timers
            if scenario.clock == "real" and each.timer == timer.name
        ]
        passed = {each.expected for scenario, each in measured if scenario.verdict == "pass" and each.at_most}
        failed = any(scenario.verdict == "fail" or scenario.breach == "seen" for scenario, _ in measured)
        runs = sorted({scenario.run or 0 for scenario, _ in measured})
        found.append(RealTiming(timer=timer.name, shown=bool(passed) and not failed, runs=runs, seconds=sorted(passed)))
    return found
