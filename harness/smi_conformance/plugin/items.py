"""Scenarios as pytest's items: named by their IDs, and failing at their feature's own line."""

import ast
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from types import TracebackType
from typing import Any

import pytest

from smi_conformance.plugin import allure_steps, internals
from smi_conformance.plugin.markers import MARKERS
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.repetition import SKIP
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.text import printable


class Failed(AssertionError):
    """Allure shows an AssertionError as failed, and any other exception as broken."""


class Inconclusive(Exception):
    pass


def as_pytest_outcome(verdict: str, reason: str) -> BaseException:
    message = printable(f"{verdict}: {reason}")
    if verdict in ("not-tested", "not-applicable"):
        return pytest.skip.Exception(message, _use_item_location=True)
    return Failed(message) if verdict == "fail" else Inconclusive(message)


class ScenarioItem(pytest.Function):
    case: Case
    feature_path: Path

    @classmethod
    def of(
        cls, parent: pytest.Collector, path: Path, case: Case, test: Callable[..., object] | None = None
    ) -> "ScenarioItem":
        """`test` is the function by which a user's module has bound the scenario."""
        plugins = parent.config.pluginmanager
        for module in vocabulary_of(case.planned.suite).modules:
            if not plugins.is_registered(module):
                plugins.register(module)
        item = cls.from_parent(parent, name=case.planned.id, callobj=test or internals.bind(path, case))
        item.case, item.feature_path = case, path
        for tag in case.tags & MARKERS:
            item.add_marker(tag)
        if case.skipped:
            item.add_marker(pytest.mark.skip(f"It has the tag @{SKIP}."))
        allure_steps.label(item, case.planned)
        return item

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.feature_path, self.case.line - 1, self.name

    def traceback_at(self, line: int, names: Mapping[str, object], inner: TracebackType | None) -> TracebackType:
        """A frame at that line of the feature, in which a debugger finds `names`."""
        # Without columns, since pytest would underline them in the feature's line.
        place: dict[str, Any] = {"lineno": line, "col_offset": -1}
        raising = ast.Raise(ast.Name("RuntimeError", ast.Load(), **place), **place)
        code = compile(ast.Module([raising], []), str(self.feature_path), "exec")
        try:
            exec(code.replace(co_name=self.name), dict(names))
        except RuntimeError as error:
            assert error.__traceback__ is not None and error.__traceback__.tb_next is not None
            traceback = error.__traceback__.tb_next
        traceback.tb_next = inner
        return traceback

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException]) -> object:  # type: ignore[override]
        """pytest would show the whole feature up to the line, since it finds no function in it."""
        style = self.config.getoption("tbstyle", "auto")
        return self._repr_failure_py(excinfo, "short" if style in ("auto", "long") else style)


class FeatureFile(pytest.File):
    cases: Callable[[], Sequence[Case]]

    def collect(self) -> list[ScenarioItem]:
        return [ScenarioItem.of(self, self.path, case) for case in self.cases()]
