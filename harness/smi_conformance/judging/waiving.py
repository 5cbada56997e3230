"""Waivers mark failures and change the exit status. They never change a verdict."""

from collections.abc import Sequence
from typing import Literal

from smi_conformance.judging.charges import charges_of, failed_in
from smi_conformance.judging.results import Results, WaiverResult
from smi_conformance.judging.verdicts import EXIT_STATUS, Verdict, worst
from smi_conformance.profile.waivers import Waiver
from smi_conformance.spec.catalogue import sources


def apply_waivers(results: Results, waivers: Sequence[Waiver]) -> None:
    """A waiver covers the failures charged to its own ID, so one for a state cannot hide its transitions."""
    day = (results.ended or results.started).date()
    holding = {waiver.requirement for waiver in waivers if day <= waiver.expires}
    failed: set[str] = set()
    unwaived: set[str] = set()
    for scenario, charges in charges_of(results.scenarios):
        own = set(failed_in(charges)) - set(scenario.restated)
        scenario.waived = scenario.verdict == "fail" and bool(own) and own <= holding
        failed |= own
        unwaived |= set() if scenario.waived else set(failed_in(charges)) - (own & holding)
    for key, row in results.requirements.items():
        row.waived = row.verdict == "fail" and not sources(key) & unwaived

    def state(waiver: Waiver) -> Literal["applied", "expired", "needless", "unused"]:
        row = results.requirements.get(waiver.requirement)
        if day > waiver.expires:
            return "expired"
        if waiver.requirement in failed:
            return "applied"
        return "unused" if row is None or row.verdict in ("not-tested", "inconclusive") else "needless"

    results.waivers = [WaiverResult(**waiver.model_dump(), state=state(waiver)) for waiver in waivers]


def describe(waiver: WaiverResult) -> str:
    state = {
        "applied": f"applies until {waiver.expires}: {waiver.reason}",
        "expired": f"expired on {waiver.expires}. Renew or remove it.",
        "needless": "is needless: no failure is charged to it. Remove it.",
        "unused": "was not used: this run did not judge the requirement.",
    }[waiver.state]
    return f"Waiver {waiver.reference} for {waiver.requirement} {state}"


def all_waived(results: Results) -> bool:
    failed = [scenario for scenario in results.scenarios if scenario.verdict == "fail"]
    return bool(failed) and all(scenario.waived for scenario in failed)


def has_unwaived_failure(results: Results) -> bool:
    return any(scenario.verdict == "fail" and not scenario.waived for scenario in results.scenarios)


def open_verdicts(results: Results) -> list[Verdict]:
    """What keeps a run from passing although its scenarios may have: a brief watch, damage, what was asked for."""
    needed = max((scenario.needed for scenario in results.scenarios), default=0)
    rows = [results.requirements[key].verdict for key in results.asked if key in results.requirements]
    brief = any(scenario.watched_less_than(needed) for scenario in results.scenarios)
    found: list[Verdict] = ["inconclusive"] if brief or results.damage else []
    return found + [verdict for verdict in rows if verdict == "not-tested"]


def exit_status(results: Results) -> int:
    verdicts: list[Verdict] = open_verdicts(results) + ([] if results.complete else ["not-tested"])
    for scenario in results.scenarios:
        if scenario.waived:
            # What the waived failure kept from being checked is still open.
            verdicts += [outcome.verdict for outcome in scenario.charged.values() if outcome.verdict != "fail"]
        else:
            verdicts.append(scenario.verdict)
    return EXIT_STATUS[worst(verdicts)]
