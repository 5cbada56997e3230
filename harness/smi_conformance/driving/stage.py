"""What lasts for one attempt at a scenario: its recording, its judge, the device's clock and the bench."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from math import inf
from typing import Any, TypeVar

from smi_conformance.bench import Refused
from smi_conformance.bench.clock import DeviceClock
from smi_conformance.driving.device_log import record_log
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.trouble import BenchFailed, Lacking, Stuck, Unmet, describe
from smi_conformance.driving.waits import Patience, Wait, margin
from smi_conformance.driving.wire import packets_of
from smi_conformance.judging.judge import Judge
from smi_conformance.judging.judgement import Judgement, shortfall
from smi_conformance.judging.sentence import Step, call
from smi_conformance.judging.supplier_step import SUPPLIERS
from smi_conformance.profile.model import ACTIONS
from smi_conformance.recording.events import Cause, Event, first_of, of_kind
from smi_conformance.recording.facts import (
    BenchAction,
    BenchDone,
    DeviceLog,
    ScenarioBegins,
    ScenarioEnds,
    Statement,
    StepBegins,
    StepTrouble,
)
from smi_conformance.recording.notes import StepChecked
from smi_conformance.recording.trace import Trace
from smi_conformance.scenarios.cases import Case
from smi_conformance.spec.catalogue import module_name

# Wall seconds. A stepped device may need its clock to move in order to boot or install. After so long without
# the awaited reaction, the clock follows the wall clock.
STALLED = 0.5
# Wall seconds. Waits are cut into pieces of at most this, so that Ctrl-C gets through on Windows.
LONGEST_SLEEP = 0.25
# Wall seconds between the first two looks for a reaction. Later gaps grow with the time waited, by this share,
# which keeps a long wait's recording short. An event ends a gap at once.
FIRST_GAP, GAP_SHARE = 0.001, 0.25
# Characters of a bench action's output that are recorded.
MAX_OUTPUT = 1000
INTERRUPTED = "The run was interrupted here."

Driver = TypeVar("Driver")


@dataclass(frozen=True)
class Start:
    """How an attempt may begin and end."""

    # The scenario from whose end it may go on. With None, the device is restored first.
    after: str | None = None
    # For `set-timers`, beside the profile's values.
    assignments: tuple[str, ...] = ()
    # Whether to leave the device so that another scenario can go on from there.
    hands_over: bool = False


class Stage:
    def __init__(self, lab: Lab, case: Case | None = None, start: Start | None = None) -> None:
        """Without a case, it only runs bench actions."""
        self.lab = lab
        self.start = start or Start()
        self.profile = lab.profile
        self.deadlines = lab.profile.deadlines
        self.clock = DeviceClock(lab.profile.clock)
        self.trace = Trace(self.clock.at, lab.observer, packets_of)
        # Run when the steps are over, however they ended.
        self.closing: list[Callable[[], object]] = []
        # A suite's driver may replace this, to record what tells the causes of an error apart.
        self.investigate: Callable[[Exception], object] = lambda error: None
        # A suite's driver may replace this, to wait after the last step for what `DeviceHistory.conclude` needs.
        self.conclude: Callable[[], object] = lambda: None
        self.waiting_seconds = 0.0
        self._waiting = False
        self._driver: object = None
        if case is not None:
            self.case = case
            self._judge = Judge(lab.profile, case, live=True)
            self.trace.record(ScenarioBegins, case.planned.id, requirements=case.planned.requirements)

    def begin_driving(self) -> object:
        """The suite's MDM, diagnostics client or DCM. Making it brings the device to where the scenario begins."""
        if self._driver is None:
            self._driver = import_module(f"{__package__}.{module_name(self.case.planned.suite)}.begin").begin(self)
        return self._driver

    def driver_of(self, kind: type[Driver]) -> Driver:
        driver = self.begin_driving()
        assert isinstance(driver, kind)
        return driver

    @property
    def is_driving(self) -> bool:
        return self._driver is not None

    @cached_property
    def patience(self) -> Patience:
        """The run's, which knows what earlier scenarios have waited for in vain."""
        found: Patience = self.lab.memory.setdefault("patience", Patience(self.deadlines))
        return found

    # The judge

    @property
    def judge(self) -> Judge:
        """It has seen all that is recorded. Only for the steps' thread."""
        self._judge.follow(self.trace.events)
        return self._judge

    def ask(self) -> Judgement:
        return self.judge.ask()

    def until_decided(
        self,
        look: Callable[[], object] = lambda: None,
        ask: Callable[[], Judgement] | None = None,
        longest_gap: float = LONGEST_SLEEP,
        move_clock: bool = True,
    ) -> Judgement:
        """Look at the device again and again, until the open step's check or `ask` has its answer."""
        turns = self._turns(inf, longest_gap, move_clock)

        def turn(_: object = None) -> None:
            next(turns)
            look()

        turn()
        return self.pursue(ask or self.ask, turn)

    def pursue(self, ask: Callable[[], Judgement], look: Callable[[Judgement], object]) -> Judgement:
        """Every wait for a check. It raises Stuck if a look that began after the deadline leaves the check open."""
        judgement = ask()
        began = looked = self.trace.wall()
        lasts = 0.0
        while not judgement.decided:
            lasts = max(lasts, judgement.lasts)
            deadline = began + margin(self.deadlines) + lasts
            if looked >= deadline:
                raise Stuck(shortfall(judgement, looked - began))
            looked = self.trace.wall()
            with self._awaiting(judgement.message, deadline - looked):
                look(judgement)
                judgement = ask()
        return judgement

    # Steps

    def begin_step(self, step: Step) -> None:
        own: dict[str, Any] = {"supplier": True} if step.sentence is SUPPLIERS else {}
        self.trace.record(StepBegins, step.text, keyword=step.keyword, type=step.type, **own)

    def drive(self, step: Step) -> None:
        assert step.sentence.drive is not None
        call(step.sentence.drive, self, step.values)

    def record_statement(self, failure: BaseException | None) -> None:
        """The outcome of a supplier's own step."""
        text = "Its code found nothing wrong." if failure is None else str(failure) or "An assert failed."
        self.trace.record(Statement, self.lab.without_secrets(text)[:MAX_OUTPUT], holds=failure is None)

    def end_step(self, error: Exception | None) -> Judgement | None:
        """Returns the judgement that ends the scenario, if there is one."""
        if error is not None:
            self.record_trouble(error)
        self.trace.record(StepChecked, "")
        return self.judge.stop

    def record_trouble(self, error: Exception) -> StepTrouble:
        try:
            self.investigate(error)
        except Exception as further:
            self.trace.remark(f"Looking for the cause went wrong too. {describe(further)[1]}")
        cause, message = describe(error)
        unmet: dict[str, Any] = {"unmet": True} if isinstance(error, Unmet) else {}
        return self.trace.record(StepTrouble, self.lab.without_secrets(message), cause=cause.value, **unmet)

    # The end

    def end_steps(self, error: Exception | None = None) -> None:
        """`error` is what ended the scenario outside any step."""
        if self.judge.stop is None and error is not None:
            self.record_trouble(error)
        elif self.judge.stop is None:
            try:
                self.conclude()
            except Exception as failure:
                self.record_trouble(failure)
            self.trace.record(ScenarioEnds, self.case.planned.id)

    def judged_so_far(self, monitor: bool) -> list[Event]:
        """The trace, if the attempt ended here. Unlike `judged`, it lets the attempt go on."""
        judge = Judge(self.profile, self.case, live=True)
        judge.follow(list(self.trace.events))
        return judge.close(monitor)

    def judged(self, monitor: bool) -> list[Event]:
        return list(self.judge.close(monitor))

    def with_log(self, judged: list[Event]) -> list[Event]:
        # An operator is asked for the log only when it has something to explain.
        if self.case.verdict_without_running or (self.profile.bench.by_operator("log") and self._judge.stop is None):
            return judged
        record_log(self.lab, self.trace)
        return [*judged, *(replace(log, seq=len(judged)) for log in of_kind(DeviceLog, self.trace.events))]

    def interrupt(self, monitor: bool) -> list[Event]:
        """The user has stopped the run. Returns the trace so far."""
        self.start = Start()
        if first_of(ScenarioEnds, self.trace.events) is None:
            self.trace.record(StepTrouble, INTERRUPTED, cause=Cause.INTERRUPTED.value)
        return self.judged_so_far(monitor)

    def take(self, step: Step) -> Judgement | None:
        """A standard step, without pytest. Returns the judgement that ends the scenario, if there is one."""
        self.begin_step(step)
        try:
            self.drive(step)
        except Exception as error:
            return self.end_step(error)
        return self.end_step(None)

    def play(self, monitor: bool = True) -> list[Event]:
        """The whole attempt without pytest, which would take longer to start than a few scenarios to run."""
        for step in () if self.case.verdict_without_running else self.case.steps:
            if self.take(step):
                break
        self.end_steps()
        self.close()
        return self.with_log(self.judged(monitor))

    def close(self) -> None:
        while self.closing:
            try:
                self.closing.pop(0)()
            except Exception as failure:
                self.trace.remark(f"Cleaning up after the scenario went wrong. {describe(failure)[1]}")

    # The bench and the clocks

    def now(self) -> float:
        """Device seconds."""
        return self.clock.at(self.trace.wall())

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """Account for wall time that the device's timers, its boots or the bench impose."""
        began, nested, self._waiting = self.trace.wall(), self._waiting, True
        try:
            yield
        finally:
            self._waiting = nested
            self.waiting_seconds += 0 if nested else self.trace.wall() - began

    @contextmanager
    def _awaiting(self, awaited: str, wall: float) -> Iterator[None]:
        """Of waits within each other, the outermost says best what the suite is after."""
        outer = self.lab.wait
        self.lab.wait = outer or Wait.of(awaited, wall)
        try:
            yield
        finally:
            self.lab.wait = outer

    def act(
        self, action: str, *arguments: str, peer: str = "device", believed: Callable[[str], bool] = lambda output: True
    ) -> BenchDone:
        """Run a bench action. No check goes by an output that is not `believed`."""
        return self.run_action(action, *arguments, peer=peer, believed=believed)[0]

    def run_action(
        self, action: str, *arguments: str, peer: str = "device", believed: Callable[[str], bool] = lambda output: True
    ) -> tuple[BenchDone, str]:
        """With the whole output. An action that the suite does not know is for a supplier's own step."""
        if self.lab.adapter is None or (action in ACTIONS and not self.profile.can(action)):
            raise Lacking(f'Add the bench action "{action}".')
        self.trace.record(BenchAction, action, peer, arguments=list(arguments))
        try:
            with self.waiting(), self._awaiting(f'the bench action "{action}"', self.deadlines.bench):
                output = str(self.lab.adapter.run(action, *arguments) or "")
        except Refused as refusal:
            self.trace.record(BenchDone, action, peer, status="refused", output=str(refusal)[:MAX_OUTPUT])
            raise
        except Exception as error:
            self.trace.record(BenchDone, action, peer, status="failed", output=str(error)[:MAX_OUTPUT])
            raise BenchFailed(f'The bench action "{action}" failed: {str(error)[:400]}') from None
        kept = output[-MAX_OUTPUT:]
        status = "ok" if believed(kept) else "unclear"
        return self.trace.record(BenchDone, action, peer, status=status, output=kept), output

    def advance(self, seconds: float) -> None:
        seconds = round(seconds, 3)
        if seconds > 0:
            # First, so that nothing which the step causes is dated before it.
            self.clock.advance(seconds)
            self.act("advance", f"{seconds:.3f}".rstrip("0").rstrip("."))

    def pause(
        self, wall: float, unless: Callable[[], object] = lambda: False, awaited: str = "the end of a pause"
    ) -> None:
        """Send nothing for `wall` seconds, or until an event makes `unless` true."""
        end = self.trace.wall() + wall
        with self._awaiting(awaited, wall):
            while (left := end - self.trace.wall()) > 0:
                known = len(self.trace.events)
                if unless():
                    return
                self.trace.wait(known, min(left, LONGEST_SLEEP))

    def wait_until(self, device_time: float, unless: Callable[[], object] = lambda: False) -> None:
        """Let the device's clock reach `device_time`."""
        if not self.clock.stepped:
            with self.waiting():
                self.pause((device_time - self.now()) / self.clock.rate, unless, "time to pass on the device's clock")
        elif not unless():
            self.advance(device_time - self.now())

    def poll(
        self, wall: float, longest_gap: float = LONGEST_SLEEP, move_clock: bool = True, awaited: str = "a reaction"
    ) -> Iterator[bool]:
        """Yield turns to look for what is awaited. The last turn is True, and begins after `wall` seconds."""
        with self._awaiting(awaited, wall):
            yield from self._turns(wall, longest_gap, move_clock)

    def _turns(self, wall: float, longest_gap: float, move_clock: bool) -> Iterator[bool]:
        began = moved = self.trace.wall()
        while self.trace.wall() - began < wall:
            yield False
            elapsed = self.trace.wall() - began
            self.trace.wait(len(self.trace.events), min(FIRST_GAP + elapsed * GAP_SHARE, longest_gap, wall - elapsed))
            if move_clock and self.clock.stepped and self.profile.can("advance") and elapsed > STALLED:
                behind = min(self.trace.wall() - moved, STALLED)
                if behind > STALLED / 2:
                    moved = self.trace.wall()
                    self.advance(behind)
        yield True
