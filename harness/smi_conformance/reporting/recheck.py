"""People read the reports, not results.json. So `verify` holds the reports against the results too."""

import json
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice

from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import RESULTS
from smi_conformance.evidence.stored import attempts_at
from smi_conformance.judging.results import Results, ScenarioResult
from smi_conformance.reporting import allure, page, reading
from smi_conformance.reporting.publish import REPORT, reports

_VERDICT_OF = {"passed": "pass", "failed": "fail"}
# Of one report's flaws, so many are named.
MAX_FLAWS = 5


def _written_again(audit: Audit) -> dict[str, bytes]:
    with audit.reading(RESULTS):
        if audit.results and audit.profile:
            return reports(audit.results, audit.profile, audit.stored.trace)
    return {}


def fresh_report(audit: Audit, texts: Mapping[str, str]) -> bytes | None:
    with audit.reading(RESULTS):
        if audit.results and audit.profile:
            return page.render(audit.results, audit.profile, audit.stored.trace, texts).encode()
    return None


def check_reports(outermost: Audit) -> None:
    for audit in outermost.everything():
        if audit.problems or audit.results is None:
            continue
        if audit.this_build:
            _compare_bytes(audit)
        else:
            _read(audit, audit.results)
        _check_allure(audit, audit.results)


def _compare_bytes(audit: Audit) -> None:
    audit.applied.append("the reports, written again and compared byte for byte")
    for name, content in _written_again(audit).items():
        with audit.reading(name):
            if audit.stored.read(name) != content:
                audit.problems.append(f"{name}: does not show what {RESULTS} and the traces hold.")


def _read(audit: Audit, results: Results) -> None:
    audit.applied.append("the verdicts, reasons, counts and notes that the reports give")
    page_flaws = partial(reading.page_flaws, code=audit.release.report_code if audit.release else None)
    readers: dict[str, Callable[[bytes, Results], Iterator[str]]]
    readers = {REPORT: page_flaws, "matrix.csv": reading.matrix_flaws, "junit.xml": reading.junit_flaws}
    for name, flaws in readers.items():
        # An unknown build may lay its reports out in any way.
        trial = Audit(audit.stored, audit.seal)
        with trial.reading(name):
            found = islice(flaws(audit.stored.read(name), results), MAX_FLAWS)
            trial.problems += [f"{name}: {flaw}, unlike {RESULTS}." for flaw in found]
        for problem in trial.problems:
            audit.differs(problem)


def _check_allure(audit: Audit, results: Results) -> None:
    """Allure has a second account of each scenario that ran, with a copy of its trace or the SHA-256 of that."""
    stored, folder = audit.stored, f"{allure.RESULTS}/"
    names = sorted(name for name in stored.sizes if name.startswith(folder))
    scenarios, unselected = {each.id: each for each in results.scenarios}, {each.id for each in results.unselected}
    for name in (name for name in names if name.endswith("-result.json")):
        with audit.reading(name):
            result = stored.json(name)
            key, verdict = str(result.get("fullName")), _VERDICT_OF.get(result.get("status", ""))
            if key in unselected:
                audit.problems.append(f"{name}: shows that {key} ran, but {RESULTS} calls it not selected.")
            elif verdict and (scenario := scenarios.get(key)):
                given = {each.verdict for each in scenario.attempts()}
                # The suite may die between a scenario's trace and its result for Allure, but not the other way round.
                if verdict not in given and (scenario.trace or verdict == "fail"):
                    audit.problems.append(f"{name}: gives {key} the verdict {verdict}, but {RESULTS} does not.")
    for name in (name for name in names if name.endswith("-attachment.json")):
        with audit.reading(name):
            _compare_trace(audit, results, scenarios, name)
    audit.applied += ["Allure's results, and what they hold of the traces"] if names else []


def _compare_trace(audit: Audit, results: Results, scenarios: Mapping[str, ScenarioResult], name: str) -> None:
    stored, attached = audit.stored, json.loads(audit.stored.read(name))

    def traces(key: str) -> list[str]:
        return attempts_at(scenarios[key]) if key in scenarios else []

    match attached:
        case [{"kind": "scenario", "name": str(key)}, *_]:
            found = attached in ([json.loads(line) for line in stored.read(each).splitlines()] for each in traces(key))
        case {"scenario": str(key), "sha256": digest}:
            found = digest in map(stored.sha256, traces(key))
        case _:
            return
    # A run that is killed, or whose disk is full, may leave the copy of a trace that it never wrote.
    if not found and results.complete and not results.resumed and len(results.devices) == 1:
        audit.problems.append(f"{name}: holds another trace of {key} than traces/. That was changed or removed.")
