"""JUnit and Allure know only tests. Where their scenarios would tell too good a story, the run becomes one more."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from smi_conformance.judging.results import Results
from smi_conformance.judging.verdicts import Verdict
from smi_conformance.judging.waiving import exit_status
from smi_conformance.reporting import scope

NAME = "The run as a whole"
GROUP = "run"
MAX_NAMED = 5


@dataclass(frozen=True)
class WholeRun:
    # Never not-tested, which would be a skip, and a CI server stays green at a skip.
    verdict: Verdict
    name: str
    message: str


UNFINISHED = WholeRun("inconclusive", NAME, "The run is incomplete.")


def headline(results: Results) -> str:
    incomplete = [] if results.complete else [UNFINISHED.message]
    return " ".join([f"Verdict: {results.verdict}.", *incomplete, *scope.cautions(results)])


def _open(results: Results) -> Iterator[str]:
    for key, row in results.requirements.items():
        if row.verdict in ("fail", "inconclusive") or (row.verdict == "not-tested" and key in results.asked):
            yield f"{key} {row.verdict}: {row.reason}"
    for reason, ids in scope.grouped((e.reason, e.id) for e in results.scenarios if e.verdict == "not-tested"):
        yield f"{ids[0]}{f' and {len(ids) - 1} more' * (len(ids) > 1)} not-tested: {reason}"


def whole_run(results: Results, shown: Collection[Verdict]) -> WholeRun | None:
    """`shown` has the verdicts of the output's other tests. None if those already tell the story."""
    if exit_status(results) or results.verdict == "fail":
        verdict: Verdict = "fail" if results.verdict == "fail" else "inconclusive"
        reasons = list(_open(results))[:MAX_NAMED]
        return None if verdict in shown else WholeRun(verdict, NAME, " ".join([headline(results), *reasons]))
    # In the name, which is all that is shown of a test that passed.
    cautions = " ".join(scope.cautions(results))
    return WholeRun("pass", f"{NAME}. {cautions}", headline(results)) if cautions else None
