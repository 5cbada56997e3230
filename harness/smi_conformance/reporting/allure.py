"""What goes into Allure's results, and its single-file HTML report."""

import base64
import gzip
import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from html import escape
from pathlib import Path

from smi_conformance.evidence.bundle import trace_bytes, write_whole
from smi_conformance.evidence.provenance import sha256
from smi_conformance.judging.results import Planned, Results, ScenarioResult
from smi_conformance.judging.verdicts import Verdict
from smi_conformance.profile.report import Report
from smi_conformance.recording.events import Event
from smi_conformance.reporting import causes, html
from smi_conformance.reporting.diagram import Diagram
from smi_conformance.reporting.diagram_svg import svg
from smi_conformance.reporting.facts import facts
from smi_conformance.reporting.scenario import beside_verdict, device_log
from smi_conformance.reporting.whole_run import NAME, WholeRun, headline, whole_run
from smi_conformance.text import printable

GENERATOR = "allure@3.18.0"
DEADLINE = 300
RESULTS = "allure-results"
SCENARIO_LABEL = "scenario"
WHOLE_RUN = "run-result.json"
_STATUS: dict[Verdict, str] = {"pass": "passed", "fail": "failed", "inconclusive": "broken"}
CATEGORIES = [
    {"name": "Device failures", "matchedStatuses": ["failed"]},
    {"name": "Inconclusive: no verdict on the device", "matchedStatuses": ["broken", "unknown"]},
    {"name": "Not tested", "matchedStatuses": ["skipped"], "messageRegex": ".*not-tested: .*"},
    {"name": "Not applicable", "matchedStatuses": ["skipped"], "messageRegex": ".*not-applicable: .*"},
]


def requirement_url(requirement: str) -> str:
    return f"../report.html#{requirement}"


def labels(planned: Planned) -> list[tuple[str, str]]:
    first = planned.requirements[0] if planned.requirements else "No requirement"
    found = [("parentSuite", planned.suite), ("suite", first), ("epic", planned.suite), (SCENARIO_LABEL, planned.id)]
    # One feature only: Allure lists and counts a test once for each that it has.
    return [*found, ("feature", first), *(("requirement", key) for key in planned.requirements)]


def description(result: ScenarioResult, notes: Sequence[str]) -> str:
    """As HTML, since Allure would take plain text for Markdown."""
    lines = [*(f"{label}: {text}" for label, text in beside_verdict(result)), *notes]
    link = f'<p><a href="../report.html#{html.anchor(result.id)}">Its steps and events in report.html</a></p>'
    return "".join(f"<p>{escape(printable(line))}</p>" for line in lines) + link


def attachments(result: ScenarioResult, events: Sequence[Event]) -> list[tuple[str, str, str, str]]:
    """Name, body, media type and extension. Allure stores each twice, so only what went wrong gets copies."""
    if result.verdict not in ("fail", "inconclusive"):
        pointer = {
            "scenario": result.id,
            "see": "report.html for the diagram, and traces/ for the events",
            "sha256": sha256(trace_bytes(events)),
        }
        return [("Trace", json.dumps(pointer), "application/json", "json")]
    trace = ",\n".join(json.dumps(event.as_json()) for event in events)
    return [
        ("Sequence diagram", svg(Diagram(result.suite, events)), "image/svg+xml", "svg"),
        ("Trace", f"[{trace}]", "application/json", "json"),
        *([("Device log", log, "text/plain", "txt")] if (log := device_log(events)) else []),
    ]


def _property(text: str) -> str:
    """Java's properties format, which is ASCII with escapes."""
    return json.dumps(printable(text))[1:-1].replace('\\"', '"')


def _shown(folder: Path) -> set[Verdict]:
    """Of several attempts at a scenario, Allure shows the last."""
    tests = []
    for path in (path for path in (folder / RESULTS).glob("*-result.json") if path.name != WHOLE_RUN):
        with suppress(ValueError):
            tests.append(json.loads(path.read_bytes()))
    last = {test.get("historyId"): test.get("status") for test in sorted(tests, key=lambda test: test.get("start", 0))}
    return {verdict for verdict, status in _STATUS.items() if status in last.values()}


def show_whole_run(folder: Path, run: WholeRun | None) -> None:
    if run is None:
        (folder / RESULTS / WHOLE_RUN).unlink(missing_ok=True)
        return
    name, now = printable(run.name), round(time.time() * 1000)
    test = {
        **dict.fromkeys(("uuid", "historyId", "testCaseId", "fullName"), NAME),
        "name": name,
        "status": _STATUS[run.verdict],
        "start": now,
        "stop": now,
        "statusDetails": {"message": printable(run.message)},
        "attachments": [],
        # The first screen lists these two groups by name.
        "labels": [{"name": group, "value": name} for group in ("parentSuite", "epic")],
    }
    write_whole(folder / RESULTS / WHOLE_RUN, json.dumps(test))


def _categories(results: Results) -> Iterator[dict[str, object]]:
    """Allure sorts tests by their messages, each of which ends in its scenario's ID."""
    for number, cause in enumerate(results.causes, 1):
        ids = "|".join(re.escape(printable(key)) for key in cause.scenarios)
        name = printable(causes.heading(number, cause))[:200]
        yield {"name": name, "matchedStatuses": ["failed", "broken"], "messageRegex": rf"[\s\S]*\[(?:{ids})\]"}


def describe_run(folder: Path, results: Results, report: Report) -> None:
    known = [("Result", headline(results)), *facts(results, report)]
    lines = (f"{name.replace(' ', '_')}={_property(value)}\n" for name, value in known)
    write_whole(folder / RESULTS / "environment.properties", "".join(lines))
    write_whole(folder / RESULTS / "categories.json", json.dumps([*_categories(results), *CATEGORIES], indent=1))
    show_whole_run(folder, whole_run(results, _shown(folder)))


def generate(folder: Path) -> str:
    """Write the HTML report if the generator is there. Returns a line for the user."""
    # start.py installs it into the environment.
    places = os.pathsep.join([str(Path(sys.prefix, "node_modules", ".bin")), os.environ.get("PATH", "")])
    generator = shutil.which("allure", path=places)
    if generator is None:
        return f"For Allure's HTML report, install its generator: npm install --global {GENERATOR}"
    command = [generator, "allure2", RESULTS, "--single-file", "--output", "allure-report"]
    environment = {**os.environ, "ALLURE_NO_ANALYTICS": "true"}
    try:
        subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=DEADLINE, check=True)
    except (OSError, subprocess.SubprocessError):
        return f"{generator} could not write Allure's report. Install {GENERATOR} from npm."
    compress(report := folder / "allure-report" / "index.html")
    return f"Allure report: {report}"


def compress(report: Path) -> None:
    """To a quarter of its size. The browser unpacks it, and gets back exactly what the generator wrote."""
    # Most of the page is base64, which compresses much better decoded. Whole groups of four encode to the same again.
    parts = re.split(r"((?:[A-Za-z0-9+/]{4}){25,})", report.read_bytes().decode())
    parts[1::2] = (base64.b64decode(run).decode("latin-1") for run in parts[1::2])
    packed = base64.b64encode(gzip.compress(json.dumps(parts, ensure_ascii=False).encode())).decode()
    write_whole(report, html.render("allure.html", packed=packed))
