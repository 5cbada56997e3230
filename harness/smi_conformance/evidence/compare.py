"""What changed between two runs."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from smi_conformance.judging.results import RequirementResult, Results, ScenarioResult

Kind = Literal["regression", "untested", "fix", "new"]


@dataclass(frozen=True)
class Change:
    kind: Kind
    subject: str
    old: str
    new: str
    reason: str


def _kind(old: str, new: str) -> Kind | None:
    if old == new:
        return None
    if new == "fail":
        return "regression"
    if new == "pass":
        return "fix" if old == "fail" else "new"
    # A failure that is no longer looked for has not been fixed.
    return "untested" if old in ("pass", "fail") else None


def _rows(results: Results) -> dict[str, RequirementResult | ScenarioResult]:
    return {**results.requirements, **{f"scenario {each.id}": each for each in results.scenarios}}


def changes(old: Results, new: Results) -> Iterator[Change]:
    before, after = _rows(old), _rows(new)
    for subject in before | after:
        was, now = before.get(subject), after.get(subject)
        verdicts = (was.verdict if was else "not run", now.verdict if now else "not run")
        if kind := _kind(*verdicts):
            reason = "" if now is None else f"{'(waived) ' * now.waived}{now.reason}"
            yield Change(kind, subject, *verdicts, reason)


def circumstances(results: Results) -> dict[str, str]:
    """What may explain a change."""
    return {
        "Device": "; ".join(dict.fromkeys(f"{each.name} {each.software_version}".strip() for each in results.devices)),
        "Edition": results.edition,
        "Clock": results.clock,
        "Suites": ", ".join(results.suites),
        "Suite version": results.provenance.versions.get("smi-conformance", "unknown"),
        "Run": "complete" if results.complete else "incomplete",
    }
