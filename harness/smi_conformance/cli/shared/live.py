"""Showing a scenario while it runs: its step, what that waits for, and the device's state."""

import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from rich.live import Live
from rich.text import Text

from smi_conformance.judging.smi.life_cycle import state_in
from smi_conformance.recording.events import Event
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.spec import names
from smi_conformance.text import printable

if TYPE_CHECKING:
    from smi_conformance.driving.lab import Lab
    from smi_conformance.driving.waits import Wait

# Wall seconds: between two looks, before a log hears of a wait, and before it hears of it again.
GAP, LONG, AGAIN = 0.2, 10, 60
STATE = "State"
_IDLE = ("ReadyForPreload", "NotYetActivatable", "na")


class View:
    """The steps' thread and the OPC UA thread tell it events. Another thread reads it."""

    def __init__(self, terminal: Terminal, lab: "Lab", verbose: bool) -> None:
        self._terminal, self._lab, self._verbose = terminal, lab, verbose
        self._scenario = self._step = ""
        self.values: dict[str, str] = {}
        self._said: tuple[object, float] = None, 0

    def see(self, event: Event) -> None:
        if event.kind == "scenario":
            self._scenario, self._step, self.values = event.name, "", {}
            self._tell(event.name)
        elif event.kind == "step":
            self._step = f"{event.data['keyword']} {event.name}"
            self._tell(f"  {self._step}")
        elif (state := state_in(event)) is not None:
            self._change({STATE: state[:80]})
        elif event.kind == "read" and isinstance(values := event.data.get("values"), dict):
            self._change({name if event.peer == "device" else f"{event.peer}.{name}": v for name, v in values.items()})

    def _tell(self, line: str) -> None:
        if self._verbose:
            self._terminal.say(line)

    def _change(self, values: dict[str, object]) -> None:
        for name, value in values.items():
            if self.values.get(name, str(value)) != str(value):
                self._tell(f"      {name}: {self.values[name]} -> {value}")
        self.values = self.values | {name: str(value) for name, value in values.items()}

    def _waiting(self, wait: "Wait") -> str:
        until = time.strftime("%H:%M:%S", time.localtime(time.time() + wait.until - time.monotonic()))
        return f"Waiting for {wait.awaited}, until {until} at the latest"

    def lines(self) -> Text:
        wait = self._lab.wait
        shown = (
            f"{name} {value}"
            for name, value in self.values.items()
            if value not in _IDLE and names.unqualified(name)[0] not in names.ITEM_VERSIONS
        )
        lines = (f"{self._scenario}: {self._step}", self._waiting(wait) if wait else "", ", ".join(shown))
        return Text("\n".join(map(printable, lines)), "dim", no_wrap=True, overflow="ellipsis")

    def log_long_waits(self, over: threading.Event) -> None:
        while not over.wait(GAP):
            wait, now = self._lab.wait, time.monotonic()
            if (
                wait is not None
                and now - wait.began > LONG
                and now - self._said[1] > (AGAIN if wait is self._said[0] else LONG)
            ):
                self._said = wait, now
                self._terminal.say(f"    {self._waiting(wait)} ({self._scenario}: {self._step}).")


@contextmanager
def shown(terminal: Terminal, lab: "Lab", verbose: bool) -> Iterator[None]:
    """Lines that keep changing would wipe out a prompt for the operator."""
    view, over = View(terminal, lab, verbose), threading.Event()
    with ExitStack() as stack:
        lab.observer = view.see
        stack.callback(setattr, lab, "observer", None)
        if terminal.console.is_terminal and not lab.profile.bench.has_operator:
            kept = {"redirect_stdout": False, "redirect_stderr": False, "transient": True}
            stack.enter_context(Live(console=terminal.console, get_renderable=view.lines, **kept))  # type: ignore[arg-type]
        else:
            threading.Thread(target=view.log_long_waits, args=(over,), daemon=True).start()
            stack.callback(over.set)
        yield
