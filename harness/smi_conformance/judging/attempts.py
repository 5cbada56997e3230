"""One result from several attempts at a scenario. No later attempt takes a failure or another breach away."""

from smi_conformance.judging.results import Attempt, ScenarioResult

_NOT_CLEARED = {
    "seen": "Another attempt passed, which does not undo what was seen.",
    "suspected": "Another attempt passed, but without the history or the time values of this one.",
}


def clears(other: ScenarioResult, doubted: ScenarioResult) -> bool:
    """Whether a pass ends the doubt. One that dropped the history or the setting has not tested the same thing."""
    return other.verdict == "pass" and doubted.breach != "seen" and _needs_no_more(doubted, other)


def _needs_no_more(one: ScenarioResult, other: ScenarioResult) -> bool:
    """Whether `other` had the history and the setting that `one` had, if it had any."""
    return one.after in (None, other.after) and one.setting in ([], other.setting)


def _replaces(later: ScenarioResult, before: ScenarioResult) -> bool:
    if before.verdict == "fail":
        return False
    if before.breach is None or later.verdict == "fail" or clears(later, before):
        return True
    # What goes wrong again with less of a history does not need that history.
    again = later.breach == "seen" or (later.breach == "suspected" and _needs_no_more(later, before))
    return again and before.breach == "suspected"


def succeed(before: ScenarioResult, later: ScenarioResult) -> ScenarioResult:
    """`before` is the result so far, and `later` the next attempt, with its `trace`. Every attempt stays visible."""
    # A slow reaction puts the run's brief watches in doubt, whichever attempt saw it.
    update: dict[str, object] = {"needed": max(before.needed, later.needed)}
    if _replaces(later, before):
        earlier = [*before.earlier_attempts, *([_attempt(before)] if before.trace else []), *before.reruns]
        return with_failures(later, before).model_copy(update=update | {"earlier_attempts": earlier})
    if before.verdict == "fail":
        from_restore = before.after and not later.after
        update["needs_history"] = {"fail": False, "pass": True}.get(later.verdict) if from_restore else None
    elif before.breach and later.verdict == "pass" and all(each.verdict != "pass" for each in before.reruns):
        update["reason"] = f"{before.reason} {_NOT_CLEARED[before.breach]}"
    return with_failures(before, later).model_copy(update=update | {"reruns": [*before.reruns, _attempt(later)]})


def with_failures(result: ScenarioResult, other: ScenarioResult) -> ScenarioResult:
    """`result`, which also fails each requirement that `other` fails, and passes none that it saw go wrong."""
    own, more = _failures(result), _failures(other)
    restated = [key for key in own | more if own.get(key, True) and more.get(key, True)]
    charged = result.charged | {key: other.charged[key] for key in more if key not in own}
    if other.breach == "seen":
        # Otherwise a waiver for an unrelated failure would cover the breach too.
        passed = {key for key, outcome in charged.items() if outcome.verdict == "pass"}
        charged |= {key: outcome for key, outcome in other.charged.items() if key in passed}
    return result.model_copy(update={"charged": charged, "restated": restated})


def _failures(result: ScenarioResult) -> dict[str, bool]:
    """Each requirement that it fails, and whether that only restates another's failure."""
    return {key: key in result.restated for key, outcome in result.charged.items() if outcome.verdict == "fail"}


def _attempt(result: ScenarioResult) -> Attempt:
    return Attempt(verdict=result.verdict, reason=result.reason, trace=result.trace)
