"""Running cases as pytest-bdd scenarios on one bench."""

import tempfile
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path
from types import ModuleType

import pytest
import pytest_bdd

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage, Start
from smi_conformance.driving.trouble import Stuck
from smi_conformance.evidence.features import home
from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.cases import Case
from smi_conformance.judging.results import ScenarioResult, Time
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.plugin import allure_steps, steps
from smi_conformance.plugin.attempts import Attempts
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
    # Another attempt at the scenario follows.
    again: bool = False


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
        if not self.config.pluginmanager.is_registered(steps):
            self.config.pluginmanager.register(steps)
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
        isolate: bool = False,
        keep_order: bool = False,
    ) -> None:
        """`record` gets each finished attempt, and returns whether the run goes on.

        With `by_file`, it collects only the standard features that pytest was given.
        """
        self.__name__ = NAME
        self._cases = cases
        self._lab = lab
        self._record = record
        self._notes = notes
        self._use_monitor = use_monitor
        self._by_file = by_file
        self._keep_order = keep_order
        self._attempts = Attempts(lab.profile, isolate)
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

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        for path, cases in () if self._by_file else self._features.items():
            items += session.genitems(self._feature(path, session, cases))
        chosen = {item.name for item in items if CASE in item.stash}
        order = self._attempts.plan([case for case in self._cases if case.planned.id in chosen], self._keep_order)
        position = {case.planned.id: index for index, case in enumerate(order)}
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
        if reason := self._attempts.hopeless(self._stage.case):
            raise Stuck(reason)

    def _begin(self, case: Case, start: Start) -> None:
        self._stage, self._steps = Stage(self._lab, case, start), iter(case.steps)

    def _finish(self, error: Exception | None) -> Record:
        stage = self._stage
        events = stage.finish(error, self._use_monitor)
        time = Time(wall_seconds=stage.trace.wall(), device_seconds=stage.now(), waiting_seconds=stage.waiting_seconds)
        return Record(judge_scenario(stage.case.planned, events), events, time)

    @contextmanager
    def _attempt(self, case: Case, start: Start, records: list[Record]) -> Iterator[None]:
        self._begin(case, start)
        error = None
        try:
            yield
        except Exception as raised:
            error = raised
        except KeyboardInterrupt:
            self._stage.abandon()
            raise
        records.append(record := self._finish(error))
        self._attempts.ended(case, record.result, record.events)

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Generator[None]:
        if CASE not in item.stash:
            return (yield)
        case, records = item.stash[CASE], list[Record]()
        with self._attempt(case, start := self._attempts.first(case), records):
            yield
        again = self._lab.unreached == 0 and self._attempts.wants_another(
            case, start, records[0].result, records[0].events
        )
        going_on = self._record(replace(records[0], again=again))
        if again and going_on:
            shown = allure_steps.open_step("Once more, from a restore", "")
            with self._attempt(case, self._attempts.second(case), records):
                item.runtest()
            allure_steps.close_step(shown, None)
            going_on = self._record(records[1])
        if not going_on:
            item.session.shouldstop = "stopped by smi-conformance"
        deciding = records[0] if records[0].result.verdict == "fail" else records[-1]
        allure_steps.describe(reduce(succeed, (each.result for each in records)), deciding.events, self._notes)
        if deciding.result.verdict != "pass":
            raise _as_pytest_outcome(deciding.result.verdict, deciding.result.reason) from None
        return None


def _as_pytest_outcome(verdict: str, reason: str) -> BaseException:
    message = printable(f"{verdict}: {reason}")
    if verdict in ("not-tested", "not-applicable"):
        return pytest.skip.Exception(message)
    return Failed(message) if verdict == "fail" else Inconclusive(message)
