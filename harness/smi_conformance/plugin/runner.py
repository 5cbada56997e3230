"""Running cases as pytest-bdd scenarios on one bench."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest
import pytest_bdd
from pytest_bdd.parser import Scenario, Step

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.results import ScenarioResult, Time
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.judging.verdicts import Failed, Inconclusive, NotApplicable, NotTested, Stop
from smi_conformance.plugin import allure_steps, vocabulary
from smi_conformance.plugin.cases import Case
from smi_conformance.plugin.checks import Checks
from smi_conformance.recording.events import Event
from smi_conformance.text import printable

NAME = "smi-conformance-runner"
CASE = pytest.StashKey[Case]()
# After this many scenarios in a row without the device, the rest are not tried.
GIVE_UP_AFTER = 2


@dataclass(frozen=True)
class Record:
    result: ScenarioResult
    events: list[Event]
    time: Time


class FeatureFile(pytest.Module):
    """A feature, as the module of test functions that pytest-bdd's users would write."""

    cases: list[Case]

    def _getobj(self) -> ModuleType:
        module = ModuleType(self.path.stem.replace(".", "_"))
        module.__file__ = str(self.path)
        # Only the sentences that it uses, since pytest-bdd searches all in scope at every step.
        suite = self.cases[0].planned.suite
        used = {(step.type, step.name) for case in self.cases for step, _ in case.steps}
        vars(module).update(vocabulary.fixtures(suite, used))
        for number, template in enumerate(self._templates()):
            setattr(module, f"test_{number}", pytest_bdd.scenario(str(self.path), template)(lambda: None))
        return module

    def _templates(self) -> list[str]:
        return list(dict.fromkeys(case.template for case in self.cases))

    def collect(self) -> list[pytest.Item | pytest.Collector]:
        items: list[pytest.Item | pytest.Collector] = []
        for item in super().collect():
            assert isinstance(item, pytest.Function)
            template = self._templates()[int(item.originalname.removeprefix("test_"))]
            example = item.callspec.params["_pytest_bdd_example"] if hasattr(item, "callspec") else {}
            for case in self.cases:
                if (case.template, case.example) == (template, example):
                    item.stash[CASE] = case
                    item.name = case.planned.id
                    allure_steps.label(item, case.planned)
                    items.append(item)
                    break
        return items


class Runner:
    def __init__(
        self,
        cases: Sequence[Case],
        lab: Lab,
        record: Callable[[Record], bool],
        notes: Sequence[str],
        use_monitor: bool = True,
    ) -> None:
        """`record` gets each finished scenario, and returns whether the run goes on."""
        self.__name__ = NAME
        self._cases = cases
        self._lab = lab
        self._record = record
        self._notes = notes
        self._use_monitor = use_monitor
        self._allure_step = ""

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        allure_steps.take_over_files(session.config)

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> FeatureFile | None:
        path = file_path.resolve()
        cases = [case for case in self._cases if case.path.name == path.name and case.path.resolve() == path]
        if not cases:
            return None
        feature = FeatureFile.from_parent(parent, path=file_path)
        feature.cases = cases
        return feature

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        position = {case.planned.id: index for index, case in enumerate(self._cases)}
        items.sort(key=lambda item: position.get(item.name, -1))

    @pytest.hookimpl(tryfirst=True)
    def pytest_bdd_apply_tag(self, tag: str, function: Any) -> bool | None:
        """A user's own tags are no markers."""
        return None if tag.startswith(("Eu.", "RCA.")) or tag in ("basic", "preloading", "flashing", "long") else True

    @pytest.fixture
    def stage(self) -> Stage:
        return self._checks.stage

    def pytest_bdd_before_scenario(self, scenario: Scenario) -> None:
        case = self._checks.case
        if case.foregone:
            raise (NotTested if case.foregone.verdict == "not-tested" else NotApplicable)(case.foregone.reason)
        if self._lab.unreached >= GIVE_UP_AFTER:
            raise Inconclusive(f"Not tried: {GIVE_UP_AFTER} scenarios in a row could not restore or reach the device.")
        scenario.steps = [step for step, _ in case.steps]
        self._charges = iter([charged for _, charged in case.steps])

    def pytest_bdd_before_step(self, step: Step) -> None:
        self._allure_step = allure_steps.open_step(f"{step.keyword} {step.name}")
        self._checks.begin(step.keyword, step.type, step.name, next(self._charges))

    def pytest_bdd_after_step(self) -> None:
        if stop := self._end_step(None):
            raise stop

    def pytest_bdd_step_error(self, exception: Exception) -> None:
        self._end_step(exception)

    def _end_step(self, error: Exception | None) -> Stop | None:
        stop = self._checks.end(error)
        allure_steps.close_step(self._allure_step, stop and _as_pytest_outcome(stop.verdict, str(stop)))
        return stop

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Generator[None]:
        if CASE not in item.stash:
            return (yield)
        case, stage, error = item.stash[CASE], Stage(self._lab), None
        self._checks = Checks(stage, case)
        try:
            yield
        except Exception as raised:
            error = raised
        except KeyboardInterrupt:
            for close in stage.closing:
                close()
            raise
        self._checks.conclude(error, self._use_monitor)
        events = list(stage.trace.events)
        result = judge_scenario(case.planned, events)
        allure_steps.describe(result, events, self._notes)
        time = Time(wall_seconds=stage.trace.wall(), device_seconds=stage.now(), waiting_seconds=stage.waiting_seconds)
        if not self._record(Record(result, events, time)):
            item.session.shouldstop = "stopped by smi-conformance"
        if result.verdict != "pass":
            raise _as_pytest_outcome(result.verdict, result.reason) from None
        return None


def _as_pytest_outcome(verdict: str, reason: str) -> BaseException:
    """Allure shows an AssertionError as failed, a skip as skipped, and any other exception as broken."""
    message = printable(f"{verdict}: {reason}")
    if verdict in ("not-tested", "not-applicable"):
        return pytest.skip.Exception(message)
    return Failed(message) if verdict == "fail" else Inconclusive(message)
