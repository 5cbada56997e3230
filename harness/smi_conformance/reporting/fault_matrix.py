"""selfcheck's matrix of requirement, fault and scenario, as JSON and HTML."""

from collections import Counter
from pathlib import Path
from typing import Literal, Self

import jinja2
from pydantic import BaseModel

from smi_conformance.evidence.bundle import write_whole

_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>smi-conformance selfcheck</title>
<style>
body { font: 15px/1.4 system-ui, sans-serif; margin: 2rem; color: #1b1f24 }
table { border-collapse: collapse } th, td { border-bottom: 1px solid #d0d7de; padding: .3rem .6rem; text-align: left }
td { vertical-align: top } .caught { color: #116329 } .survived { color: #a40e26; font-weight: bold }
</style>
<h1>Which test caught which fault</h1>
<p>{% for outcome, count in matrix.counts.items() %}<b class="{{ outcome }}">{{ count }} {{ outcome }}</b>. {% endfor %}
{% if not matrix.complete %}<b class="survived">The check was stopped before its end.</b>{% endif %}</p>
<p>A fault is caught when a Gherkin step, with the monitor off, fails the requirement that it breaks.
It is equivalent when no observer could tell it from a correct device; the last column argues why.</p>
<table>
<tr><th>Requirement<th>Edition<th>Fault<th>Outcome<th>Scenario<th>Message or argument
{% for row in matrix.faults | sort(attribute="outcome", reverse=true) %}
<tr><td>{{ row.requirement }}<td>{{ row.edition }}<td><code>{{ row.fault }}</code><br>{{ row.description }}
<td class="{{ row.outcome }}">{{ row.outcome }}<td>{{ row.scenario or "" }}<td>{{ row.reason }}
{% endfor %}
</table>
{% if matrix.steps %}
<h1>Which fault failed which step</h1>
<p>{% for outcome, count in matrix.step_counts.items() %}<b>{{ count }} {{ outcome }}</b>. {% endfor %}
A Then step that no fault fails, and that has no reason for it, checks nothing.</p>
<table>
<tr><th>Feature<th>Then<th>Outcome<th>Fault and scenario, or the reason
{% for step in matrix.steps | sort(attribute="outcome", reverse=true) %}
<tr><td>{{ step.feature }}:{{ step.line }}<td>{{ step.text }}
<td class="{{ {"failed": "caught", "never failed": "survived"}.get(step.outcome, "") }}">{{ step.outcome }}
<td>{% if step.fault %}<code>{{ step.fault }}</code> in {{ step.scenario }}{% else %}{{ step.reason }}{% endif %}
{% endfor %}
</table>
{% endif %}
</html>
"""


class Row(BaseModel):
    suite: str
    edition: str
    requirement: str
    fault: str
    description: str
    outcome: Literal["caught", "survived", "equivalent"] = "survived"
    scenario: str | None = None
    reason: str = ""
    # The step that caught it.
    feature: str = ""
    line: int = 0
    step: str = ""


class StepRow(BaseModel):
    """A Then step as it is written."""

    suite: str
    feature: str
    line: int
    text: str
    outcome: Literal["failed", "cannot fail", "never failed"] = "never failed"
    fault: str | None = None
    scenario: str | None = None
    # Why it cannot fail.
    reason: str = ""

    @property
    def place(self) -> tuple[str, int]:
        return self.feature, self.line


class Matrix(BaseModel):
    format: Literal[1] = 1
    complete: bool
    # Identifies the code that was checked.
    build_sha256: str = ""
    counts: dict[str, int]
    faults: list[Row]
    # Empty if the faults were narrowed down.
    step_counts: dict[str, int] = {}
    steps: list[StepRow] = []

    @classmethod
    def of(cls, faults: list[Row], steps: list[StepRow], complete: bool, build: str) -> Self:
        counts, step_counts = (dict[str, int](Counter(row.outcome for row in rows)) for rows in (faults, steps))
        return cls(
            complete=complete, build_sha256=build, counts=counts, faults=faults, step_counts=step_counts, steps=steps
        )


def write_matrix(folder: Path, matrix: Matrix) -> None:
    write_whole(folder / "selfcheck.json", matrix.model_dump_json(indent=1))
    write_whole(folder / "selfcheck.html", jinja2.Template(_PAGE, autoescape=True).render(matrix=matrix))
