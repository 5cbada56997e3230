"""report.html: one file that needs no network."""

import base64
import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from smi_conformance.judging.results import Results
from smi_conformance.judging.verdicts import VERDICTS
from smi_conformance.judging.waiving import all_waived, describe
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event
from smi_conformance.reporting import diagram, facts
from smi_conformance.reporting.machine import SIGNS, state_machine
from smi_conformance.spec.readings import READINGS
from smi_conformance.text import file_name, printable

_TEMPLATES = Path(__file__).with_name("templates")


def _as_text(value: Any) -> Any:
    return printable(value) if type(value) is str else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        finalize=_as_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "anchor": lambda key: f"s-{file_name(key)}",
        "pairs": diagram.pairs,
        "measured": lambda timer: diagram.measured(timer.model_dump()),
        "waiver": describe,
        "device_facts": facts.device_facts,
    }
    return environment


def _readings(results: Results) -> list[tuple[str, str, str, list[str]]]:
    taken: dict[tuple[str, str], list[str]] = defaultdict(list)
    for scenario in results.scenarios:
        for reading, branches in scenario.readings.items():
            for branch in branches:
                taken[reading, branch].append(scenario.id)
    in_order = sorted(taken, key=lambda pair: (len(pair[0]), pair))
    return [(reading, READINGS.get(reading, ""), branch, taken[reading, branch]) for reading, branch in in_order]


def _grouped(rows: list[tuple[str, str]]) -> list[tuple[str, list[str]]]:
    """The keys of each text, the most frequent text first."""
    groups: dict[str, list[str]] = defaultdict(list)
    for text, key in rows:
        groups[text].append(key)
    return sorted(groups.items(), key=lambda group: -len(group[1]))


def render(results: Results, profile: Profile, trace: Callable[[str], list[Event]]) -> str:
    """`trace` reads a trace by its path in the bundle."""
    script, style = ((_TEMPLATES / f"report.{kind}").read_text(encoding="utf-8") for kind in ("js", "css"))
    untested = [(row.reason, key) for key, row in results.requirements.items() if row.verdict == "not-tested"]
    page = _environment().get_template("report.html")
    return page.render(
        results=results,
        profile=profile,
        verdicts=VERDICTS,
        signs=SIGNS,
        waived=all_waived(results),
        requirement_counts=Counter(row.verdict for row in results.requirements.values()),
        scenario_counts=Counter(scenario.verdict for scenario in results.scenarios),
        by_id={scenario.id: scenario for scenario in results.scenarios},
        untested=_grouped(untested),
        remarks=_grouped([(remark, each.id) for each in results.scenarios for remark in each.remarks]),
        readings=_readings(results),
        coverage=facts.coverage_facts(results.coverage),
        machine=Markup(state_machine(results)) if "smi" in results.suites else "",
        draw=lambda suite, name: diagram.Diagram(suite, trace(name)),
        style=Markup(style + diagram.STYLE),
        script=Markup(script),
        script_sha256=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
