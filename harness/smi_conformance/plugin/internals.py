"""Every use of what pytest and pytest-bdd do not document. pyproject.toml bounds their versions."""

import ast
import inspect
from collections import OrderedDict
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest
from _pytest.assertion.rewrite import rewrite_asserts
from pytest_bdd import compat, gherkin_parser, parser, reporting
from pytest_bdd.scenario import _get_scenario_decorator, scenario_wrapper_template_registry
from pytest_bdd.steps import StepFunctionContext, step_function_context_registry
from pytest_bdd.utils import registry_get_safe

from smi_conformance.judging.sentence import Step
from smi_conformance.scenarios.cases import Case

Definition = StepFunctionContext
Scenario = parser.Scenario


def bind(path: Path, case: Case) -> Callable[..., None]:
    """What `pytest_bdd.scenario` makes, without reading the file again. The runner gives it its steps."""
    feature = parser.Feature(OrderedDict(), str(path), path.name, "en", "Feature", path.stem, set(), None, 1, "")
    template = parser.ScenarioTemplate(feature, "Scenario", case.planned.title, case.line, False, "")
    return _get_scenario_decorator(feature, path.name, template, template.name)(lambda: None)


def bound_scenario(function: object) -> tuple[Path, str] | None:
    """The feature file and the scenario's name, for a test that `scenario` or `scenarios` has made."""
    template = registry_get_safe(scenario_wrapper_template_registry, function)
    return (Path(template.feature.filename), template.name) if template else None


def bdd_step(step: Step) -> parser.Step:
    place = gherkin_parser.Location(1, step.line)
    rows = [
        gherkin_parser.Row("", place, [gherkin_parser.Cell(place, cell) for cell in row]) for row in step.table or ()
    ]
    table = gherkin_parser.DataTable(place, rows) if rows else None
    return parser.Step(step.text, step.type, 0, step.line, step.keyword, table, step.doc_string)


def definitions_in(module: ModuleType) -> Iterator[Definition]:
    functions = (inspect.unwrap(each) for name, each in vars(module).items() if name.startswith("pytestbdd_stepdef"))
    return filter(None, map(step_function_context_registry.get, functions))


def definitions_seen_by(node: pytest.Collector) -> Iterator[Definition]:
    fixtures = node.session._fixturemanager
    found = (each for name in compat.get_fixture_names(fixtures) for each in fixtures.getfixturedefs(name, node) or ())
    return filter(None, (registry_get_safe(step_function_context_registry, each.func) for each in found))


def compile_with_explained_asserts(source: bytes, path: Path) -> Any:
    """So that a failed assert says which values it compared, as it does in a test module."""
    rewrite_asserts(tree := ast.parse(source, str(path)), source, str(path))
    return compile(tree, str(path), "exec", dont_inherit=True)


def forget_steps() -> None:
    """pytest-bdd keeps every step of every scenario for its own reports, which `run` does not use."""
    reporting.scenario_reports_registry.clear()
    reporting.test_report_context_registry.clear()


def tear_down_fixtures(item: pytest.Function) -> None:
    item.session._setupstate.teardown_exact(item.parent)  # type: ignore[arg-type]


def set_up_afresh(item: pytest.Function) -> None:
    """After `tear_down_fixtures`, so that a second attempt gets none of the first one's."""
    item._initrequest()
    item.session._setupstate.setup(item)
