"""docs/evidence.md names every kind of event and every key."""

import re

import pytest

from smi_conformance.judging.results import Results, ScenarioResult
from smi_conformance.recording import facts, notes
from smi_conformance.recording.events import Cause, Key
from support.product import ROOT

PAGE = (ROOT / "docs" / "evidence.md").read_text(encoding="utf-8")
RESULTS, _, TRACES = PAGE.partition("\n## `results.json`")[2].partition("\n## Traces")
KINDS = {each.KIND: each for module in (facts, notes) for each in vars(module).values() if getattr(each, "KIND", "")}


def test_every_key_of_the_results_has_a_row():
    listed = {key for cell in re.findall(r"^\| (.*?) \|", RESULTS, re.MULTILINE) for key in re.findall("`(.*?)`", cell)}
    assert listed == {*Results.model_fields, *ScenarioResult.model_fields}


@pytest.mark.parametrize("kind", [*KINDS, *map(str, Cause)])
def test_every_kind_of_event_has_a_row_with_its_keys(kind):
    rows = "\n".join(re.findall(rf"^\| `{kind}` \|.*", TRACES, re.MULTILINE))
    fields = vars(KINDS[kind]).items() if kind in KINDS else ()
    assert rows and not [name for name, field in fields if isinstance(field, Key) and f"`{name}`" not in rows]
