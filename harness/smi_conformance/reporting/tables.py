"""The matrix as CSV for a spreadsheet, and the scenarios as JUnit XML for a CI server."""

import csv
import io
import re
from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from smi_conformance.judging.results import Results, ScenarioResult
from smi_conformance.profile.report import Report
from smi_conformance.reporting import scope
from smi_conformance.reporting.facts import facts
from smi_conformance.reporting.scenario import origin
from smi_conformance.reporting.terminal import declared
from smi_conformance.text import printable

_COLUMNS = (
    *("Requirement", "Suite", "Kind", "Title", "Verdict", "Waived", "Reason", "Scenarios", "Device", "Notes"),
    *("Readings", "Report", "From"),
)
_JUNIT = {"fail": "failure", "inconclusive": "error", "not-tested": "skipped", "not-applicable": "skipped"}
# Where the list separator is a semicolon, Excel begins a new cell after each one.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")
MAX_CELL = 32_000


def cell(text: str) -> str:
    return _FORMULA.sub(r"\1'", printable(text)[:MAX_CELL])


def matrix_csv(results: Results, report: Report) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_ALL)
    writer.writerow(_COLUMNS)
    device = " / ".join(dict.fromkeys(map(declared, results.devices)))
    incomplete = [] if results.complete else ["The run is incomplete."]
    notes = " ".join([*incomplete, *scope.cautions(results), *results.notes])
    origins = {scenario.id: origin(scenario) for scenario in results.scenarios}
    for key, row in results.requirements.items():
        judged = (row.verdict, "waived" * row.waived, row.reason, " ".join(row.scenarios))
        readings = " / ".join(map(": ".join, scope.readings_of(results, row.scenarios)))
        runs = " / ".join(dict.fromkeys(origins[scenario] for scenario in row.scenarios if origins.get(scenario)))
        cells = (key, row.suite, row.kind, row.title, *judged, device, notes, readings, report.number, runs)
        writer.writerow(map(cell, cells))
    # Excel takes a file for UTF-8 only by its byte-order mark.
    return out.getvalue().encode("utf-8-sig")


def _add(parent: Element, tag: str, /, **attributes: object) -> Element:
    return SubElement(parent, tag, {name: printable(str(value)) for name, value in attributes.items()})


def _totals(scenarios: list[ScenarioResult]) -> dict[str, str]:
    found = Counter(_JUNIT.get(scenario.verdict) for scenario in scenarios)
    totals = {"failures": found["failure"], "errors": found["error"], "skipped": found["skipped"]}
    return {name: str(count) for name, count in {"tests": len(scenarios), **totals}.items()}


def junit_xml(results: Results, report: Report) -> bytes:
    root = Element("testsuites", {"name": "smi-conformance", **_totals(results.scenarios)})
    for name in results.suites:
        scenarios = [scenario for scenario in results.scenarios if scenario.suite == name]
        suite = _add(
            root, "testsuite", name=name, timestamp=f"{results.started:%Y-%m-%dT%H:%M:%S}", **_totals(scenarios)
        )
        properties = _add(suite, "properties")
        for key, value in facts(results, report):
            _add(properties, "property", name=key, value=value)
        for scenario in scenarios:
            group = ".".join([name, *(key.replace(".", "_") for key in scenario.requirements[:1])])
            case = _add(suite, "testcase", classname=group, name=f"{scenario.id} {scenario.title}")
            if tag := _JUNIT.get(scenario.verdict):
                message = f"{scenario.verdict}{' (waived)' * scenario.waived}: {scenario.reason}"
                charged = (f"{key} {outcome.verdict}" for key, outcome in scenario.charged.items())
                _add(case, tag, message=message).text = printable(", ".join(charged))
            if scenario.run is not None:
                _add(case, "system-out").text = f"From {origin(scenario)}."
    indent(root)
    content: bytes = tostring(root, "utf-8", xml_declaration=True)
    return content + b"\n"
