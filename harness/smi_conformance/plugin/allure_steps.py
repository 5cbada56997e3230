"""Telling allure-pytest about Gherkin steps, requirements and verdicts."""

import re
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import allure
import allure_commons
import pytest
from allure_commons.logger import AllureFileLogger
from allure_commons.model2 import Status, StatusDetails

from smi_conformance.judging.results import Planned, ScenarioResult
from smi_conformance.recording.events import Event
from smi_conformance.reporting.allure import SCENARIO_LABEL, attachments, description, labels, requirement_url
from smi_conformance.text import printable

_NOISE = ("package", "host", "thread", "language", "framework")
# Writes that failed. Raised inside pytest, they would lose the scenario; the recorder stops the run instead.
failures: list[OSError] = []


class _Files(AllureFileLogger):  # type: ignore[misc]
    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            failures.append(error)
            with suppress(OSError):
                for partial in self._report_dir.glob("*.tmp"):
                    partial.unlink()

    @allure_commons.hookimpl  # type: ignore[untyped-decorator]
    def report_attached_data(self, body: str | bytes, file_name: str) -> None:
        with self._writing():
            super().report_attached_data(body, file_name)

    @allure_commons.hookimpl  # type: ignore[untyped-decorator]
    def report_container(self, container: Any) -> None:
        """pytest-bdd makes every step a fixture, and Allure would list each again as set-up."""

    @allure_commons.hookimpl  # type: ignore[untyped-decorator]
    def report_result(self, result: Any) -> None:
        # The names that allure-pytest derives are those of generated test functions.
        keys = (label.value for label in result.labels if label.name == SCENARIO_LABEL)
        result.fullName = result.historyId = result.testCaseId = next(keys, result.name)
        # It is the path of a temporary file.
        result.description = None
        # After Ctrl-C a test keeps the status of its set-up. It lacks the labels that its teardown adds.
        if result.status == Status.PASSED and not result.labels:
            result.status = Status.BROKEN
            result.statusDetails = StatusDetails(message="The run was interrupted here. report.html has the verdict.")
        result.parameters = []
        # What each step means would be most of Allure's size. report.html has it for the passes.
        for step in result.steps if result.status == Status.PASSED else ():
            step.parameters = []
        result.titlePath = [label.value for label in result.labels if label.name == "parentSuite"]
        # A requirement's tag would only repeat its own label.
        requirements = {label.value for label in result.labels if label.name == "requirement"}
        kept = (label for label in result.labels if label.name != "tag" or label.value not in requirements)
        result.labels = [label for label in kept if label.name not in _NOISE]
        if result.statusDetails:
            result.statusDetails.trace = None
            # Without the name of the exception that carried the verdict.
            result.statusDetails.message = re.sub(
                r"^[\w.]*(Failed|Inconclusive|Skipped): ", "", result.statusDetails.message or ""
            )
            if result.status in (Status.FAILED, Status.BROKEN):
                result.statusDetails.message = f"{result.statusDetails.message.rstrip()} [{result.fullName}]"
        with self._writing():
            super().report_result(result)


def take_over_files(config: pytest.Config) -> None:
    plugins = allure_commons.plugin_manager
    for plugin in list(plugins.get_plugins()):
        if type(plugin) is AllureFileLogger:
            name = plugins.get_name(plugin)
            plugins.unregister(plugin)
            # allure-pytest unregisters its own object at the end, and must still find it.
            plugin.__class__ = _Files
            plugins.register(plugin, name)


def label(item: pytest.Item, planned: Planned) -> None:
    """At collection, so that links survive a skip."""
    for name, value in labels(planned):
        item.add_marker(allure.label(name, printable(value)))
    for requirement in planned.requirements:
        item.add_marker(allure.link(requirement_url(requirement), name=requirement))


def open_step(title: str, meaning: str) -> str:
    key, params = str(uuid.uuid4()), {"Means": meaning} if meaning else {}
    allure_commons.plugin_manager.hook.start_step(uuid=key, title=printable(title), params=params)
    return key


def close_step(key: str, error: BaseException | None) -> None:
    kind = None if error is None else type(error)
    allure_commons.plugin_manager.hook.stop_step(uuid=key, title="", exc_type=kind, exc_val=error, exc_tb=None)


def describe(result: ScenarioResult, events: Sequence[Event], notes: Sequence[str]) -> None:
    # Allure's search looks only at the title.
    allure.dynamic.title(printable(" ".join([result.id, result.title, *(f"[{key}]" for key in result.requirements)])))
    allure.dynamic.description_html(description(result, notes))
    for name, body, mime_type, extension in attachments(result, events):
        allure.attach(body, name, mime_type, extension)
