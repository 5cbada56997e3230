"""People read the reports, not results.json. So `verify` holds the reports against the results too."""

from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import RESULTS
from smi_conformance.reporting import allure
from smi_conformance.reporting.publish import REPORT, reports

_VERDICT_OF = {"passed": "pass", "failed": "fail"}


def _written_again(audit: Audit) -> dict[str, bytes]:
    with audit.reading(RESULTS):
        if audit.results and audit.profile:
            return reports(audit.results, audit.profile, audit.stored.trace)
    return {}


def fresh_report(audit: Audit) -> bytes | None:
    return _written_again(audit).get(REPORT)


def check_reports(audit: Audit) -> None:
    if audit.problems or audit.results is None:
        return
    for name, content in _written_again(audit).items() if audit.same_rules else ():
        with audit.reading(name):
            if audit.stored.read(name) != content:
                audit.problems.append(f"{name}: does not show what {RESULTS} and the traces hold.")
    unselected = {planned.id for planned in audit.results.unselected}
    verdicts = {each.id: each.verdict for each in audit.results.scenarios if each.trace}
    for name in sorted(audit.stored.sizes):
        if name.startswith(f"{allure.RESULTS}/") and name.endswith("-result.json"):
            with audit.reading(name):
                result = audit.stored.json(name)
                key, verdict = result.get("fullName"), _VERDICT_OF.get(result.get("status", ""))
                if key in unselected:
                    audit.problems.append(f"{name}: shows that {key} ran, but {RESULTS} calls it not selected.")
                elif verdict and verdicts.get(str(key), verdict) != verdict:
                    audit.problems.append(f"{name}: gives {key} the verdict {verdict}, but {RESULTS} does not.")
