"""What lasts for one scenario: its trace, the device's clock, and the bench as the trace sees it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from smi_conformance.bench import Refused
from smi_conformance.bench.clock import DeviceClock
from smi_conformance.driving.lab import Lab
from smi_conformance.judging.verdicts import Failed, Inconclusive, NotTested, Stop
from smi_conformance.recording.events import Event
from smi_conformance.recording.trace import Trace
from smi_conformance.ua.errors import Silent, UaProblem

# A stepped device may need its clock to move in order to boot or install. After this many wall seconds
# without the awaited reaction, the clock follows the wall clock.
STALLED = 0.5


class BenchFailed(Inconclusive):
    pass


def explain(error: Exception) -> Stop:
    """The verdict that an exception stands for. Only what was seen of the device is its failure."""
    if isinstance(error, Stop):
        return error
    if isinstance(error, Silent):
        return Failed(f"An answer was expected, but {error}.")
    if isinstance(error, UaProblem):
        return Inconclusive(f"OPC UA: {error}.")
    return Inconclusive(f"The suite itself erred: {type(error).__name__}: {error}")


class Stage:
    def __init__(self, lab: Lab) -> None:
        self.lab = lab
        self.profile = lab.profile
        self.deadlines = lab.profile.deadlines
        self.clock = DeviceClock(lab.profile.clock)
        self.trace = Trace(self.clock.at)
        # The name that a "for each" step has put in focus.
        self.focus: str | None = None
        # A role may replace this to judge an exception with what it knows.
        self.explain: Callable[[Exception], Stop] = explain
        # Run when the steps are over, however they ended, and before the trace is judged.
        self.closing: list[Callable[[], object]] = []
        # By its sentence: whether a last check is due once every step has passed, and the check.
        self.last_checks: dict[str, tuple[Callable[[], bool], Callable[[], None]]] = {}
        self.waiting_seconds = 0.0
        self._waiting = False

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

    def act(self, action: str, *arguments: str, peer: str = "device") -> Event:
        """Run a bench action. Returns its `done` event, whose data has the `output`."""
        if not self.profile.can(action) or self.lab.adapter is None:
            raise NotTested(f'Add the bench action "{action}".')
        self.trace.record("bench", action, peer, arguments=list(arguments))
        try:
            with self.waiting():
                output = str(self.lab.adapter.run(action, *arguments) or "")
        except Refused as refusal:
            self.trace.record("done", action, peer, status="refused", output=str(refusal)[:1000])
            raise
        except Exception as error:
            self.trace.record("done", action, peer, status="failed", output=str(error)[:1000])
            raise BenchFailed(f'The bench action "{action}" failed: {str(error)[:400]}') from None
        return self.trace.record("done", action, peer, status="ok", output=output[:1000])

    def advance(self, seconds: float) -> None:
        seconds = round(seconds, 3)
        if seconds > 0:
            # First, so that nothing which the step causes is dated before it.
            self.clock.advance(seconds)
            self.act("advance", f"{seconds:.3f}".rstrip("0").rstrip("."))

    def pause(self, wall: float, unless: Callable[[], object] = lambda: False) -> None:
        """Send nothing for `wall` seconds, or until an event makes `unless` true."""
        end = self.trace.wall() + wall
        while (left := end - self.trace.wall()) > 0 and not unless():
            # Short waits, so that Ctrl-C gets through on Windows.
            self.trace.wait(unless, min(left, 0.25))

    def wait_until(self, device_time: float, unless: Callable[[], object] = lambda: False) -> None:
        """Let the device's clock reach `device_time`."""
        if not self.clock.stepped:
            with self.waiting():
                self.pause((device_time - self.now()) / self.clock.rate, unless)
        elif not unless():
            self.advance(device_time - self.now())

    def _next_event(self, wall: float) -> None:
        known = len(self.trace.events)
        self.pause(wall, lambda: len(self.trace.events) > known)

    def poll(self, wall: float, longest_gap: float = 0.02, move_clock: bool = True) -> Iterator[bool]:
        """Yield turns to look for a reaction. The last turn is True, and begins after `wall` seconds."""
        began = moved = self.trace.wall()
        gap = 0.001
        while (elapsed := self.trace.wall() - began) < wall:
            yield False
            self._next_event(min(gap, wall - elapsed))
            gap = min(gap * 2, longest_gap)
            if move_clock and self.clock.stepped and self.profile.can("advance") and elapsed > STALLED:
                behind = min(self.trace.wall() - moved, STALLED)
                if behind > STALLED / 2:
                    moved = self.trace.wall()
                    self.advance(behind)
        yield True
