"""selfcheck's matrix of requirement, fault and scenario, as JSON and HTML."""

from collections import Counter
from pathlib import Path
from typing import Literal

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
</table></html>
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


class Matrix(BaseModel):
    format: Literal[1] = 1
    complete: bool
    counts: dict[str, int]
    faults: list[Row]


def write_matrix(folder: Path, rows: list[Row], complete: bool) -> Matrix:
    matrix = Matrix(complete=complete, counts=dict(Counter(row.outcome for row in rows)), faults=rows)
    write_whole(folder / "selfcheck.json", matrix.model_dump_json(indent=1))
    write_whole(folder / "selfcheck.html", jinja2.Template(_PAGE, autoescape=True).render(matrix=matrix))
    return matrix
