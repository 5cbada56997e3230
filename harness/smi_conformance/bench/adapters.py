"""Making the bench that a profile describes."""

import sys
import threading
from concurrent.futures import Future
from importlib.metadata import EntryPoint, entry_points

from smi_conformance.bench import Adapter
from smi_conformance.bench.command import CommandBench
from smi_conformance.bench.manual import ManualBench
from smi_conformance.profile.model import Profile, program
from smi_conformance.text import InputError, suggestion

GROUP = "smi_conformance.benches"


class _WithDeadline:
    """A thread cannot be killed, so an adapter that hangs is left behind and the run goes on."""

    def __init__(self, adapter: Adapter, deadline: float) -> None:
        self._adapter = adapter
        self._deadline = deadline

    def run(self, action: str, *arguments: str) -> str | None:
        outcome: Future[str | None] = Future()

        def work() -> None:
            try:
                outcome.set_result(self._adapter.run(action, *arguments))
            except SystemExit as error:
                outcome.set_exception(RuntimeError(f"the adapter exited with {error.code}"))
            except Exception as error:
                outcome.set_exception(error)

        worker = threading.Thread(target=work, daemon=True)
        worker.start()
        worker.join(self._deadline)
        if not outcome.done():
            raise TimeoutError(f"it did not return; deadlines.bench is {self._deadline:g} s")
        return outcome.result()


def make_adapter(profile: Profile) -> Adapter | None:
    bench, deadline = profile.bench, profile.deadlines.bench
    if bench.kind == "command":
        return CommandBench([program(bench.command[0], profile.folder), *bench.command[1:]], profile.folder, deadline)
    if bench.kind == "manual":
        return ManualBench(deadline)
    if bench.kind == "python":
        return _WithDeadline(_load(profile, str(bench.adapter)), deadline)
    return None


def _load(profile: Profile, name: str) -> Adapter:
    installed = entry_points(group=GROUP)
    if ":" in name:
        sys.path.append(str(profile.folder))
        point = EntryPoint(name, name, GROUP)
    elif name in installed.names:
        point = installed[name]
    else:
        raise InputError(
            f'bench.adapter: no installed package offers "{name}" in the entry point group {GROUP}. '
            + suggestion(name, installed.names)
        )
    try:
        adapter: Adapter = point.load()(profile.folder, **profile.bench.options)
    except Exception as error:
        raise InputError(f'bench.adapter: "{name}" cannot be started: {type(error).__name__}: {error}') from None
    return adapter
