"""Showing a scenario while it runs: its step, what that waits for, and the device's state."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from rich.live import Live
from rich.text import Text

from smi_conformance.judging.smi.life_cycle import state_in
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import Read, ScenarioBegins, StepBegins, values_in
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.spec import names
from smi_conformance.text import printable

if TYPE_CHECKING:
    from smi_conformance.driving.lab import Lab
    from smi_conformance.driving.waits import Wait

# Wall seconds: between two looks, before a log hears of a wait, and before it hears of it again.
GAP, LONG, AGAIN = 0.2, 10, 60
STATE, EMPTY = "State", "(empty)"
MAX_STATE_LINES = 5
_IDLE = ("ReadyForPreload", "NotYetActivatable", "na")


class View:
    """The steps' thread and the OPC UA thread tell it events. Another thread reads it."""

    def __init__(self, terminal: Terminal, lab: "Lab", verbose: bool = False, with_steps: bool = True) -> None:
        self._terminal, self._lab, self._verbose, self._with_steps = terminal, lab, verbose, with_steps
        self._scenario = self._step = ""
        self.values: dict[str, str] = {}
        # Reads and notifications overtake each other. By variable: the value that a read has shown and that is still
        # to be notified, and when the last notification came.
        self._owed: dict[str, str] = {}
        self._notified: dict[str, float] = {}
        self._seeing = threading.Lock()

    def see(self, event: Event) -> None:
        with self._seeing:
            if isinstance(event, ScenarioBegins):
                self._scenario, self._step, self.values = event.name, "", {}
                self._owed, self._notified = {}, {}
                self._tell(event.name)
            elif isinstance(event, StepBegins):
                self._step = f"{event.keyword} {event.name}"
                self._tell(f"  {self._step}")
            elif (state := state_in(event)) is not None:
                self._change(STATE, state[:80])
            else:
                for name, value in values_in(event).items():
                    self._see_value(event, name if event.peer == "device" else f"{event.peer}.{name}", str(value))

    def _see_value(self, event: Event, name: str, value: str) -> None:
        if not isinstance(event, Read):
            self._notified[name] = event.t
            if self._owed.get(name, value) == value:
                self._owed.pop(name, None)
                self._change(name, value)
        elif event.asked >= self._notified.get(name, 0) and self.values.get(name) != value:
            self._owed[name] = value
            self._change(name, value)

    def _tell(self, line: str) -> None:
        if self._verbose:
            self._terminal.say(line)

    def _change(self, name: str, value: str) -> None:
        if self.values.get(name, value) != value:
            self._tell(f"      {name}: {self.values[name] or EMPTY} -> {value or EMPTY}")
        self.values = self.values | {name: value}

    def _place(self) -> str:
        return ": ".join(filter(None, (self._scenario, self._step))) * self._with_steps

    def _waiting(self, wait: "Wait") -> str:
        until = time.strftime("%H:%M:%S", time.localtime(time.time() + wait.until - time.monotonic()))
        return f"Waiting for {wait.awaited}, until {until} at the latest"

    def state(self, wanted: Callable[[str, str], bool]) -> list[str]:
        """One line for the device, and one for each item. `wanted` is asked about each variable's name and value."""
        owners: dict[str, list[str]] = {"": []}
        for name, value in self.values.items():
            own, owner = names.unqualified(name)
            if wanted(own, value):
                owners.setdefault(f"{owner}: " if owner else "", []).append(f"{own} {value or EMPTY}")
        return [owner + ", ".join(shown) for owner, shown in owners.items() if shown]

    def lines(self) -> Text:
        wait = self._lab.wait
        state = self.state(lambda name, value: value not in _IDLE and name not in names.ITEM_VERSIONS)
        lines = (self._place(), self._waiting(wait) if wait else "", *state[:MAX_STATE_LINES])
        return Text("\n".join(map(printable, lines)), "dim")

    def log_long_waits(self, over: threading.Event) -> None:
        told, told_at = None, 0.0
        while not over.wait(GAP):
            wait, now = self._lab.wait, time.monotonic()
            if wait is None or now - wait.began < LONG or now - told_at < (AGAIN if wait is told else LONG):
                continue
            told, told_at = wait, now
            self._terminal.say(f"    {self._waiting(wait)}. {self._place()}".rstrip())


@contextmanager
def shown(terminal: Terminal, lab: "Lab", verbose: bool = False, with_steps: bool = True) -> Iterator[None]:
    """Lines that keep changing would wipe out a prompt for the operator."""
    view, over = View(terminal, lab, verbose, with_steps), threading.Event()
    with ExitStack() as stack:
        lab.observer = view.see
        stack.callback(setattr, lab, "observer", None)
        if terminal.console.is_terminal and not lab.profile.bench.has_operator:
            stack.enter_context(
                Live(
                    console=terminal.console,
                    get_renderable=view.lines,
                    transient=True,
                    redirect_stdout=False,
                    redirect_stderr=False,
                )
            )
        else:
            threading.Thread(target=view.log_long_waits, args=(over,), daemon=True).start()
            stack.callback(over.set)
        yield
