"""Running cases as pytest-bdd scenarios on one bench."""

import tempfile
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

import pytest
import pytest_bdd

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import Stuck
from smi_conformance.evidence.features import home
from smi_conformance.judging.cases import Case
from smi_conformance.judging.results import ScenarioResult, Time
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.plugin import allure_steps, steps
from smi_conformance.plugin.markers import MARKERS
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


class Failed(AssertionError):
    """Allure shows an AssertionError as failed, and any other exception as broken."""


class Inconclusive(Exception):
    pass


class _Over(Exception):
    """Makes pytest-bdd leave out the scenario's remaining steps."""


class FeatureFile(pytest.Module):
    """Cases, as the module of test functions that pytest-bdd's users would write."""

    cases: list[Case]

    def _getobj(self) -> ModuleType:
        module = ModuleType(self.path.stem.replace(".", "_"))
        module.__file__ = str(self.path)
        steps.load(self.cases[0].planned.suite)
        vars(module).update(steps.definitions({step.sentence for case in self.cases for step in case.steps}))
        # pytest-bdd gets the feature as it is for this device: each row, item and turn written out.
        lines = ["Feature: cases"]
        for number, case in enumerate(self.cases):
            lines += [f"Scenario: {number}", *(f"{step.type.title()} {step.text}" for step in case.steps)]
        with tempfile.TemporaryDirectory() as scratch:
            (path := Path(scratch, "cases.feature")).write_text("\n".join(lines), encoding="utf-8")
            for number in range(len(self.cases)):
                setattr(module, f"test_{number}", pytest_bdd.scenario(str(path), str(number))(lambda: None))
        return module

    def collect(self) -> list[pytest.Item | pytest.Collector]:
        items = list(super().collect())
        for item in items:
            assert isinstance(item, pytest.Function)
            case = item.stash[CASE] = self.cases[int(item.originalname.removeprefix("test_"))]
            item.name = case.planned.id
            for tag in case.tags & MARKERS:
                item.add_marker(tag)
            allure_steps.label(item, case.planned)
        return items


class Runner:
    def __init__(
        self,
        cases: Sequence[Case],
        lab: Lab,
        record: Callable[[Record], bool],
        notes: Sequence[str],
        use_monitor: bool = True,
        by_file: bool = False,
    ) -> None:
        """`record` gets each finished scenario, and returns whether the run goes on.

        With `by_file`, it collects only the standard features that pytest was given.
        """
        self.__name__ = NAME
        self._cases = cases
        self._lab = lab
        self._record = record
        self._notes = notes
        self._use_monitor = use_monitor
        self._by_file = by_file
        self._features: dict[Path, list[Case]] = {}
        for case in cases:
            self._features.setdefault(home() / case.planned.feature, []).append(case)

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        allure_steps.take_over_files(session.config)

    def _feature(self, path: Path, parent: pytest.Collector, cases: list[Case]) -> FeatureFile:
        feature = FeatureFile.from_parent(parent, path=path, nodeid=cases[0].planned.feature)
        feature.cases = cases
        return feature

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> FeatureFile | None:
        cases = self._features.get(file_path.resolve()) if self._by_file else None
        return self._feature(file_path, parent, cases) if cases else None

    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        for path, cases in () if self._by_file else self._features.items():
            items += session.genitems(self._feature(path, session, cases))
        position = {case.planned.id: index for index, case in enumerate(self._cases)}
        items.sort(key=lambda item: position.get(item.name, -1))

    @pytest.fixture
    def drive_step(self) -> Callable[[], None]:
        return self._drive_step

    def _drive_step(self) -> None:
        stage, step, error = self._stage, next(self._steps), None
        shown = allure_steps.open_step(f"{step.keyword} {step.text}", step.sentence.meaning)
        stage.begin_step(step)
        try:
            steps.drive(stage, step)
        except Exception as raised:
            error = raised
        stop = stage.end_step(error)
        allure_steps.close_step(shown, _as_pytest_outcome(str(stop.verdict), stop.message) if stop else None)
        if stop:
            raise _Over

    def pytest_bdd_before_scenario(self) -> None:
        if self._stage.case.foregone:
            raise _Over
        if self._lab.unreached >= GIVE_UP_AFTER:
            raise Stuck(f"Not tried: {GIVE_UP_AFTER} scenarios in a row could not restore or reach the device.")

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Generator[None]:
        if CASE not in item.stash:
            return (yield)
        case, error = item.stash[CASE], None
        stage = self._stage = Stage(self._lab, case)
        self._steps = iter(case.steps)
        try:
            yield
        except Exception as raised:
            error = raised
        except KeyboardInterrupt:
            stage.close()
            raise
        events = stage.finish(error, self._use_monitor)
        result = judge_scenario(case.planned, events)
        allure_steps.describe(result, events, self._notes)
        time = Time(wall_seconds=stage.trace.wall(), device_seconds=stage.now(), waiting_seconds=stage.waiting_seconds)
        if not self._record(Record(result, events, time)):
            item.session.shouldstop = "stopped by smi-conformance"
        if result.verdict != "pass":
            raise _as_pytest_outcome(result.verdict, result.reason) from None
        return None


def _as_pytest_outcome(verdict: str, reason: str) -> BaseException:
    message = printable(f"{verdict}: {reason}")
    if verdict in ("not-tested", "not-applicable"):
        return pytest.skip.Exception(message)
    return Failed(message) if verdict == "fail" else Inconclusive(message)
