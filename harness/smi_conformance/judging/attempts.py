"""One result from several attempts at a scenario. No later attempt takes a failure away."""

from smi_conformance.judging.results import Attempt, ScenarioResult


def succeed(before: ScenarioResult, later: ScenarioResult) -> ScenarioResult:
    """`before` is the result so far, and `later` the next attempt, with its `trace`. Every attempt stays visible."""
    if before.verdict != "fail":
        earlier = [*before.earlier_attempts, *([_attempt(before)] if before.trace else [])]
        return later.model_copy(update={"earlier_attempts": earlier})
    needs_history = {"fail": False, "pass": True}.get(later.verdict) if before.after and not later.after else None
    update = {"reruns": [*before.reruns, _attempt(later)], "needs_history": needs_history}
    return with_failures(before, later).model_copy(update=update)


def with_failures(result: ScenarioResult, other: ScenarioResult) -> ScenarioResult:
    """`result`, which also fails each requirement that `other` fails."""
    own, more = _failures(result), _failures(other)
    restated = [key for key in own | more if own.get(key, True) and more.get(key, True)]
    charged = result.charged | {key: other.charged[key] for key in more if key not in own}
    return result.model_copy(update={"charged": charged, "restated": restated})


def _failures(result: ScenarioResult) -> dict[str, bool]:
    """Each requirement that it fails, and whether that only restates another's failure."""
    return {key: key in result.restated for key, outcome in result.charged.items() if outcome.verdict == "fail"}


def _attempt(result: ScenarioResult) -> Attempt:
    return Attempt(verdict=result.verdict, reason=result.reason, trace=result.trace)
