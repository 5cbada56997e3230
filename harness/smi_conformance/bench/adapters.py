"""Making the bench that a profile describes."""

import queue
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import ExitStack
from importlib.metadata import EntryPoint, entry_points
from typing import Any

from smi_conformance.bench import Adapter, Refused
from smi_conformance.bench.command import CommandBench
from smi_conformance.bench.manual import ManualBench
from smi_conformance.profile.model import Part, Profile, program
from smi_conformance.text import InputError, printable, suggestion

GROUP = "smi_conformance.benches"
# Adapters of ours whose library is an extra of the same name.
_EXTRAS = ("modbus", "scpi")
# Seconds. The report waits for close(), so it gets less than a bench with slow actions may declare.
LONGEST_CLOSE = 20
# Seconds for an action that is still under way when the adapter is to be closed.
LAST_ACTION = 1

_Jobs = queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]]]


def _new_thread() -> _Jobs:
    def work() -> None:
        while True:
            job, outcome = jobs.get()
            if outcome.set_running_or_notify_cancel():
                try:
                    outcome.set_result(job())
                except Exception as error:
                    outcome.set_exception(error)
                except BaseException as error:
                    outcome.set_exception(RuntimeError(f"the adapter ended with {error!r}"))

    jobs = _Jobs()
    threading.Thread(target=work, daemon=True).start()
    return jobs


class PythonBench:
    """The adapter lives in one thread of its own, since many drivers are bound to the thread that opened them.

    A thread cannot be killed. While an action hangs, the later ones miss their deadlines and are never
    applied, so that none reaches the device in the middle of another scenario.
    """

    def __init__(self, factory: Callable[[], Adapter], deadline: float) -> None:
        self._deadline = deadline
        self._jobs = _new_thread()
        self._close: Callable[[], object] | None = None

        def start() -> Callable[..., str | None]:
            adapter = factory()
            self._close = getattr(adapter, "close", None)
            return adapter.run

        try:
            self._run = self._in_thread(start, deadline)
        except BaseException:
            self.close()
            raise

    def _in_thread(self, job: Callable[[], Any], deadline: float) -> Any:
        outcome: Future[Any] = Future()
        self._jobs.put((job, outcome))
        end = time.monotonic() + deadline
        try:
            while not outcome.done() and (left := end - time.monotonic()) > 0:
                # Short waits, so that Ctrl-C gets through on Windows.
                wait([outcome], min(left, 0.25))
        finally:
            never_began = outcome.cancel()
        if never_began or not outcome.done():
            what = "an earlier action has still not returned" if never_began else "it did not return"
            raise TimeoutError(f"{what}; deadlines.bench is {self._deadline:g} s")
        return outcome.result()

    def run(self, action: str, *arguments: str) -> str | None:
        try:
            output: str | None = self._in_thread(lambda: self._run(action, *arguments), self._deadline)
        except Exception as error:
            if str(error) or isinstance(error, Refused):
                raise
            raise RuntimeError(type(error).__name__) from None
        return output

    def close(self) -> None:
        """Whatever goes wrong here, Ctrl-C included, must not cost a finished run its report."""
        limit = min(self._deadline, LONGEST_CLOSE)
        try:
            try:
                self._in_thread(lambda: None, LAST_ACTION)
            except TimeoutError:
                # Closing may be just what frees the action that hangs.
                self._jobs = _new_thread()
            close, self._close = self._close, None
            if callable(close):
                self._in_thread(close, limit)
        except (Exception, KeyboardInterrupt) as error:
            late = isinstance(error, TimeoutError)
            what = f"timed out; it may take {limit:g} s" if late else f"ended with {error!r}"
            print(printable(f"Warning: the adapter's close() {what}. Check the bench."), file=sys.stderr)


class Parts:
    """Gives each action to the part that has it. One that the suite does not know goes to the first program."""

    def __init__(self, parts: Sequence[tuple[Part, Adapter]]) -> None:
        self._parts = parts

    def run(self, action: str, *arguments: str) -> str | None:
        _, adapter = min(self._parts, key=lambda each: (action not in each[0].actions, each[0].kind == "manual"))
        return adapter.run(action, *arguments)


def make_adapter(profile: Profile, stack: ExitStack) -> Adapter | None:
    """`stack` closes it."""
    # There is one keyboard, however many parts ask the operator.
    operator, deadline = ManualBench(profile.deadlines.bench), profile.deadlines.bench

    def make(part: Part) -> Adapter:
        if part.kind == "command":
            return CommandBench([program(part.command[0], profile.folder), *part.command[1:]], profile.folder, deadline)
        if part.kind == "manual":
            return operator
        stack.callback((adapter := _load(profile, part)).close)
        return adapter

    parts = [(part, make(part)) for part in profile.bench.all_parts]
    return Parts(parts) if len(parts) > 1 else parts[0][1] if parts else None


def _load(profile: Profile, part: Part) -> PythonBench:
    name, installed = str(part.adapter), entry_points(group=GROUP)
    if ":" in name:
        if not all(word.isidentifier() for word in name.replace(":", ".", 1).split(".")) or ".py:" in name:
            raise InputError(f'bench.adapter: write "{name}" as "module:factory", with no folder and no ".py".')
        sys.path.append(str(profile.folder))
        point = EntryPoint(name, name, GROUP)
    elif name in installed.names:
        point = installed[name]
    else:
        raise InputError(
            f'bench.adapter: no installed package offers "{name}" in the entry point group {GROUP}. '
            f'{suggestion(name, installed.names)} A file beside the profile is named as "module:factory".'
        )
    try:
        return PythonBench(lambda: point.load()(profile.folder, **part.options), profile.deadlines.bench)
    except Exception as error:
        lacks = isinstance(error, ImportError) and name in _EXTRAS
        remedy = f'Install "smi-conformance[{name}]".' if lacks else "Check the adapter and bench.options."
        raise InputError(
            f'bench.adapter: "{name}" cannot be started ({type(error).__name__}: {error}). {remedy}'
        ) from None
