"""What changed between two runs."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from smi_conformance.evidence.manifest import check_seal
from smi_conformance.evidence.nodes import Nodes, node_changes
from smi_conformance.evidence.stored import Stored
from smi_conformance.judging.results import RequirementResult, Results, ScenarioResult
from smi_conformance.spec.catalogue import sources

Kind = Literal["regression", "untested", "fix", "new", "unselected"]
MAX_NODES_LISTED = 200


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
    left_out = {f"scenario {each.id}" for each in new.unselected} | {k for e in new.unselected for k in e.answers_for}
    left_out |= {key for key in new.requirements if sources(key) & left_out}
    for subject in before | after:
        was, now = before.get(subject), after.get(subject)
        verdicts = (was.verdict if was else "not run", now.verdict if now else "not run")
        if kind := _kind(*verdicts):
            kind = "unselected" if subject in left_out and verdicts[1] in ("not run", "not-tested") else kind
            reason = "" if now is None else f"{'(waived) ' * now.waived}{now.reason}"
            yield Change(kind, subject, *verdicts, reason)


def circumstances(results: Results) -> dict[str, str]:
    """What may explain a change."""
    return {
        "Device": "; ".join(dict.fromkeys(f"{each.name} {each.software_version}".strip() for each in results.devices)),
        "Software version that the device reports": ", ".join(results.builds) or "none",
        "Edition": results.edition,
        "Clock": results.clock,
        "Suites": ", ".join(results.suites),
        "Suite version": results.provenance.versions.get("smi-conformance", "unknown"),
        "Rules": results.provenance.rules_sha256[:12],
        "Run": "complete" if results.complete else "incomplete",
    }


def damage(stored: Stored, results: Results) -> list[str]:
    """As far as the manifest shows it. `verify` looks further."""
    return [*check_seal(stored).problems, *results.damage]


def changed_nodes(old: Nodes | None, new: Nodes | None) -> list[str]:
    """Lines for the user."""
    if old is None or new is None:
        return (
            [f"Nodes: not compared, since the {'new' if old else 'old'} run has no list of them"] if old or new else []
        )
    found = list(node_changes(old, new))
    more = [f"... and {len(found) - MAX_NODES_LISTED} more; compare the two files nodes.json."]
    cut = [
        f"The {which} list stops at {each.cut_short}." for which, each in (("old", old), ("new", new)) if each.cut_short
    ]
    lines = [*found[:MAX_NODES_LISTED], *(more if len(found) > MAX_NODES_LISTED else ()), *cut]
    return [f"Changes in the device's nodes: {len(found) or 'none'}", *(f"  {line}" for line in lines)]
