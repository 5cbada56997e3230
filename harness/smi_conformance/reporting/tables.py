"""The matrix as CSV for a spreadsheet, and the scenarios as JUnit XML for a CI server."""

import csv
import io
import re
from collections.abc import Callable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from smi_conformance.judging.results import Results
from smi_conformance.profile.report import Report
from smi_conformance.reporting import scope
from smi_conformance.reporting.facts import facts
from smi_conformance.reporting.scenario import origin
from smi_conformance.reporting.terminal import declared
from smi_conformance.reporting.whole_run import GROUP, whole_run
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


def _add_up(group: Element, *counted: str) -> None:
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for name in counted:
        group.set(name, str(len(list(group.iter(tags[name])))))
    group.set("time", f"{sum(float(case.attrib['time']) for case in group.iter('testcase')):.3f}")


def junit_xml(results: Results, report: Report, seconds: Callable[[str], float]) -> bytes:
    """As Jenkins' junit-10.xsd has it. `seconds` gives the wall time of a trace."""
    root, started = Element("testsuites", name="smi-conformance"), f"{results.started:%Y-%m-%dT%H:%M:%S}"
    for name in results.suites:
        suite = _add(root, "testsuite", name=name, timestamp=started)
        properties = _add(suite, "properties")
        for key, value in facts(results, report):
            _add(properties, "property", name=key, value=value)
        for scenario in (each for each in results.scenarios if each.suite == name):
            group = ".".join([name, *(key.replace(".", "_") for key in scenario.requirements[:1])])
            time = f"{seconds(scenario.trace) if scenario.trace else 0:.3f}"
            case = _add(suite, "testcase", classname=group, name=f"{scenario.id} {scenario.title}", time=time)
            if tag := _JUNIT.get(scenario.verdict):
                message = f"{scenario.verdict}{' (waived)' * scenario.waived}: {scenario.reason}"
                charged = (f"{key} {outcome.verdict}" for key, outcome in scenario.charged.items())
                _add(case, tag, message=message).text = printable(", ".join(charged))
            if scenario.run is not None:
                _add(case, "system-out").text = f"From {origin(scenario)}."
    if run := whole_run(results, {each.verdict for each in results.scenarios}):
        suite = _add(root, "testsuite", name=GROUP, timestamp=started)
        case = _add(suite, "testcase", classname=GROUP, name=run.name, time="0.000")
        if tag := _JUNIT.get(run.verdict):
            _add(case, tag, message=run.message)
    for suite in root:
        _add_up(suite, "tests", "failures", "errors", "skipped")
    _add_up(root, "tests", "failures", "errors")
    indent(root)
    content: bytes = tostring(root, "utf-8", xml_declaration=True)
    return content + b"\n"
