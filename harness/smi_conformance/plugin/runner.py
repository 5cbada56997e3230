"""Running scenarios on one bench. pytest-bdd calls the steps, and these hooks open and close each one."""

import inspect
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import reduce
from types import TracebackType

import pytest

from smi_conformance import fixtures
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage, Start
from smi_conformance.driving.trouble import Lacking, Stuck, SupplierErred, Trouble
from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.results import ScenarioResult, Time
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.judging.sentence import Step
from smi_conformance.judging.supplier_step import SUPPLIERS
from smi_conformance.planning.repeat import Pin
from smi_conformance.plugin import allure_steps, internals
from smi_conformance.plugin.attempts import Attempts
from smi_conformance.plugin.items import FeatureFile, ScenarioItem, as_pytest_outcome
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.notes import Ruling
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.vocabulary import home

NAME = "smi-conformance-runner"
# After this many scenarios in a row without the device, the rest are not tried.
GIVE_UP_AFTER = 2
_FIXTURES = {
    "smi": ("mdm", fixtures.Mdm),
    "sdi-io": ("diagnostics", fixtures.Diagnostics),
    "rca": ("dcm", fixtures.Dcm),
}
_ENDS_RUN = (KeyboardInterrupt, pytest.exit.Exception)


@dataclass(frozen=True)
class Record:
    result: ScenarioResult
    events: list[Event]
    time: Time = field(default_factory=Time)
    # Another attempt at the scenario follows.
    again: bool = False


class _Over(Exception):
    """Makes pytest-bdd leave out the scenario's remaining steps."""


@dataclass
class _Attempt:
    stage: Stage
    steps: Iterator[Step]
    # The step that is open, or else the last one.
    step: Step | None = None
    # Allure's key of the open step, and the function that pytest-bdd is calling for it.
    shown: str | None = None
    calling: Callable[..., object] | None = None
    # Where a supplier's own step has raised an exception.
    traceback: TracebackType | None = None


class Runner:
    def __init__(
        self,
        cases: Sequence[Case],
        lab: Lab,
        record: Callable[[Record], bool],
        notes: Sequence[str],
        use_monitor: bool = True,
        isolate: bool = False,
        keep_order: bool = False,
        pins: Mapping[str, Pin] | None = None,
        draft: Callable[[Record], object] = lambda record: None,
    ) -> None:
        """It runs `cases`, and any scenario that pytest collects.

        `record` gets each finished attempt, and returns whether the run goes on. `draft` gets a failed one at once,
        before the clean-up and the device's log.
        """
        self.__name__ = NAME
        self._cases = cases
        self._lab = lab
        self._record = record
        self._draft = draft
        self._notes = notes
        self._use_monitor = use_monitor
        self._keep_order = keep_order
        self._attempts = Attempts(lab.profile, isolate, pins or {})
        self._attempt: _Attempt | None = None

    # Collecting

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        allure_steps.take_over_files(session.config)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        files: dict[str, FeatureFile] = {}
        for case in self._cases:
            if (name := case.planned.feature) not in files:
                files[name] = FeatureFile.from_parent(session, path=home() / name, nodeid=name)
            items.append(ScenarioItem.of(files[name], files[name].path, case))

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_finish(self, session: pytest.Session) -> None:
        chosen = [item.case for item in session.items if isinstance(item, ScenarioItem)]
        position = {case.planned.id: index for index, case in enumerate(self._attempts.plan(chosen, self._keep_order))}
        session.items.sort(key=lambda item: position.get(item.name, -1))

    # Fixtures

    @pytest.fixture
    def smi_stage(self) -> Stage:
        """What the standard steps work on. It is not public."""
        if self._attempt is None:
            pytest.fail("This fixture is for the steps of a scenario.", pytrace=False)
        return self._attempt.stage

    @pytest.fixture
    def mdm(self, smi_stage: Stage) -> fixtures.Mdm:
        """Reads, calls and bench actions for a supplier's own SMI steps."""
        return fixtures.Mdm(_stage_of("smi", smi_stage))

    @pytest.fixture
    def diagnostics(self, smi_stage: Stage) -> fixtures.Diagnostics:
        """Reads, calls and bench actions for a supplier's own SDI-IO steps."""
        return fixtures.Diagnostics(_stage_of("sdi-io", smi_stage))

    @pytest.fixture
    def dcm(self, smi_stage: Stage) -> fixtures.Dcm:
        """Reads, calls and bench actions for a supplier's own RCA steps."""
        return fixtures.Dcm(_stage_of("rca", smi_stage))

    # Steps

    def pytest_bdd_before_scenario(self, scenario: internals.Scenario) -> None:
        if self._attempt is None:
            return
        case = self._attempt.stage.case
        # As it is for this device: each item, history and turn written out.
        scenario.steps[:] = map(internals.bdd_step, case.steps)
        if case.verdict_without_running:
            raise _Over
        if self._lab.unreached >= GIVE_UP_AFTER:
            raise Stuck(f"Not tried: {GIVE_UP_AFTER} scenarios in a row could not restore or reach the device.")
        if reason := self._attempts.hopeless(case):
            raise Stuck(reason)

    def pytest_bdd_before_step(self) -> None:
        if (attempt := self._attempt) is not None:
            step = attempt.step = next(attempt.steps)
            attempt.shown = allure_steps.open_step(
                f"{step.keyword} {step.text}", step.sentence.meaning_with(step.values)
            )
            attempt.stage.begin_step(step)
            attempt.stage.begin_driving()

    def pytest_bdd_before_step_call(self, step_func: Callable[..., object]) -> None:
        if (attempt := self._attempt) is not None and attempt.step is not None:
            if attempt.step.sentence.drive not in (None, step_func):
                raise Stuck(f"{step_func.__module__}.{step_func.__name__} shadows this standard step. Reword it.")
            attempt.calling = step_func

    def pytest_bdd_after_step(
        self,
        request: pytest.FixtureRequest,
        feature: object,
        scenario: object,
        step: object,
        step_func: object,
        step_func_args: object,
    ) -> None:
        if self._attempt is not None and self._end_step(self._attempt, None):
            # So that pytest-bdd's own reports, and a user's hooks, see that the step did not pass.
            where = {"request": request, "feature": feature, "scenario": scenario, "step": step}
            call = {"step_func": step_func, "step_func_args": step_func_args}
            request.config.hook.pytest_bdd_step_error(**where, **call, exception=_Over())
            raise _Over

    def _end_step(self, attempt: _Attempt, error: BaseException | None) -> bool:
        """True if the scenario is over."""
        assert attempt.step is not None and attempt.shown is not None
        stage, trouble = attempt.stage, None
        if attempt.step.sentence is SUPPLIERS and attempt.calling is not None:
            attempt.traceback = _from_function(error, attempt.calling)
            if error is None or _is_their_failure(error):
                stage.record_statement(error)
            else:
                trouble = _trouble(error, supplier=True)
        elif error is not None:
            trouble = _trouble(error, attempt.step.sentence is SUPPLIERS and stage.is_driving)
        stop = stage.end_step(trouble)
        own = stop or stage.judge.last
        outcome = as_pytest_outcome(str(own.verdict), own.message) if own and not own.passed else None
        allure_steps.close_step(attempt.shown, outcome)
        attempt.shown = attempt.calling = None
        return stop is not None

    # Attempts

    def _begin(self, case: Case, start: Start) -> None:
        self._attempt = _Attempt(Stage(self._lab, case, start), iter(case.steps))

    def _recorded(self, stage: Stage, events: list[Event]) -> Record:
        time = Time(wall_seconds=stage.trace.wall(), device_seconds=stage.now(), waiting_seconds=stage.waiting_seconds)
        return Record(judge_scenario(stage.case.planned, events), events, time)

    def _draft_if_failed(self, stage: Stage, events: list[Event]) -> bool:
        if failed := any(ruling.verdict == "fail" for ruling in of_kind(Ruling, events)):
            self._draft(Record(judge_scenario(stage.case.planned, events), list(events)))
        return failed

    @contextmanager
    def _unless_interrupted(self) -> Iterator[_Attempt]:
        """What the attempt has seen is saved before the run stops."""
        attempt = self._attempt
        assert attempt is not None
        try:
            yield attempt
        except _ENDS_RUN:
            self._interrupt()
            raise

    def _interrupt(self) -> None:
        if (attempt := self._attempt) is not None:
            self._attempt = None
            self._record(self._recorded(attempt.stage, attempt.stage.interrupt(self._use_monitor)))
            attempt.stage.close()

    def _end_steps(self, attempt: _Attempt, error: BaseException | None) -> bool:
        """True if it has failed, as far as is known before the clean-up."""
        stage = attempt.stage
        if attempt.shown is not None:
            self._end_step(attempt, error)
        stage.end_steps(_trouble(error, supplier=not stage.case.planned.standard) if error else None)
        # The monitor takes time, and on a stepped clock the clean-up takes none.
        if stage.case.verdict_without_running or (stage.judge.stop is None and stage.clock.stepped):
            return False
        return self._draft_if_failed(stage, stage.judged_so_far(self._use_monitor))

    def _finish(self, item: ScenarioItem, attempt: _Attempt) -> Record:
        stage = attempt.stage
        # First, since what a user's fixture does to clean up belongs to the recording.
        stage.closing.insert(0, lambda: _tear_down(item, stage))
        stage.close()
        events = stage.judged(self._use_monitor)
        if self._lab.profile.can("log"):
            self._draft_if_failed(stage, events)
        record, self._attempt = self._recorded(stage, stage.with_log(events)), None
        self._attempts.ended(item.case, record.result, record.events)
        return record

    def _try_again(self, item: ScenarioItem) -> tuple[_Attempt, Record]:
        shown = allure_steps.open_step("Once more, from a restore", "")
        self._begin(item.case, self._attempts.second(item.case))
        with self._unless_interrupted() as attempt:
            with _caught() as errors:
                internals.set_up_afresh(item)
                item.runtest()
            self._end_steps(attempt, errors[0] if errors else None)
            record = self._finish(item, attempt)
        allure_steps.close_step(shown, None)
        return attempt, record

    def _keep(self, item: ScenarioItem, record: Record) -> bool:
        if not (going_on := self._record(record)):
            item.session.shouldstop = "stopped by smi-conformance"
        return going_on

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> Generator[None]:
        if not isinstance(item, ScenarioItem) or item.case.skipped:
            return (yield)
        self._begin(item.case, self._attempts.first(item.case))
        with self._unless_interrupted() as attempt:
            with _caught() as errors:
                yield
            if errors:
                self._end_steps(attempt, errors[0])
                self._keep(item, self._finish(item, attempt))
                raise errors[0]
        return None

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Generator[None]:
        __tracebackhide__ = True
        if not isinstance(item, ScenarioItem) or self._attempt is None:
            return (yield)
        with self._unless_interrupted() as attempt:
            with _caught() as errors:
                yield
            failed, stage = self._end_steps(attempt, errors[0] if errors else None), attempt.stage
            if item.config.getoption("usepdb", False) and (failed or stage.judge.stop):
                # The session stays open for the debugger, and the teardown finishes the attempt.
                so_far = judge_scenario(item.case.planned, stage.judged_so_far(self._use_monitor))
                raise _failure(item, attempt, so_far) from None
            tries = [(attempt, first := self._finish(item, attempt))]
        again = not self._lab.unreached and self._attempts.wants_another(
            item.case, stage.start, first.result, first.events
        )
        if self._keep(item, replace(first, again=again)) and again:
            tries.append(self._try_again(item))
            self._keep(item, tries[-1][1])
        result = reduce(succeed, (record.result for _, record in tries))
        attempt, deciding = tries[0] if result.reruns else tries[-1]
        allure_steps.describe(result, deciding.events, self._notes)
        if result.verdict != "pass":
            raise _failure(item, attempt, result) from None
        return None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_teardown(self, item: pytest.Item) -> None:
        if isinstance(item, ScenarioItem) and self._attempt is not None:
            with self._unless_interrupted() as attempt:
                record = self._finish(item, attempt)
            self._keep(item, record)

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self) -> None:
        """The user has quit the debugger, or stopped the run between two of a test's phases."""
        self._interrupt()


def _stage_of(suite: str, stage: Stage) -> Stage:
    name, right = _FIXTURES[suite][0], _FIXTURES[stage.case.planned.suite][0]
    if name != right:
        raise Stuck(f'The fixture "{name}" is for {suite} scenarios. Use "{right}", or tag a {suite} requirement.')
    return stage


@contextmanager
def _caught() -> Iterator[list[BaseException]]:
    """pytest's skip and fail are no Exceptions."""
    errors: list[BaseException] = []
    try:
        yield errors
    except _ENDS_RUN:
        raise
    except _Over:
        pass
    except BaseException as error:
        errors.append(error)


def _trouble(error: BaseException, supplier: bool) -> Exception:
    if isinstance(error, pytest.skip.Exception):
        return Lacking(f"pytest skipped it: {error}")
    if isinstance(error, Trouble) or (isinstance(error, Exception) and not supplier):
        return error
    return SupplierErred(f"The supplier's own code raised {type(error).__name__}: {error}")


def _tear_down(item: ScenarioItem, stage: Stage) -> None:
    """What a user's fixture or step checks after its `yield` may be the very point of the scenario."""
    with _caught() as errors:
        internals.tear_down_fixtures(item)
    if errors and stage.judge.stop is None:
        stage.record_trouble(_trouble(errors[0], supplier=True))
    elif errors:
        raise _trouble(errors[0], supplier=True)


def _frames(error: BaseException | None) -> Iterator[TracebackType]:
    traceback = error.__traceback__ if error else None
    while traceback is not None:
        yield traceback
        traceback = traceback.tb_next


def _is_their_failure(error: BaseException) -> bool:
    """An assert that fails inside one of the suite's fixtures says nothing of the device. Nor does pytest.xfail."""
    if not isinstance(error, AssertionError | pytest.fail.Exception) or isinstance(error, pytest.xfail.Exception):
        return False
    return not any(each.tb_frame.f_globals is vars(fixtures) for each in _frames(error))


def _from_function(error: BaseException | None, function: Callable[..., object]) -> TracebackType | None:
    code = getattr(inspect.unwrap(function), "__code__", None)
    return next((each for each in _frames(error) if each.tb_frame.f_code is code), None)


def _failure(item: ScenarioItem, attempt: _Attempt, result: ScenarioResult) -> BaseException:
    name, make = _FIXTURES[item.case.planned.suite]
    line = attempt.step.line if attempt.step and attempt.stage.judge.stop else item.case.line
    traceback = item.traceback_at(line, {name: make(attempt.stage)}, attempt.traceback)
    return as_pytest_outcome(result.verdict, result.reason).with_traceback(traceback)
