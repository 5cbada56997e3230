"""Starting pytest so that nothing in the user's folder or environment changes what runs."""

import gc
import os
import tempfile
from collections.abc import Sequence
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from types import ModuleType

import pytest

from smi_conformance.plugin import internals

# It stays the first argument, which `benches` replaces for each worker.
CONFIG = f"--config-file={Path(__file__).with_name('empty.ini')}"
# pytest-bdd walks through every fixture at every step.
_UNUSED = ("logging", "monkeypatch", "recwarn", "junitxml", "doctest")
_SEALED = (
    *("--disable-plugin-autoload", "--noconftest", "--assert=plain", "-s", "-qq", "--tb=no", "-W", "ignore"),
    *("-p", "pytest_bdd.plugin", "-p", "allure_pytest.plugin", "--allure-no-capture"),
    *("-p", "no:cacheprovider", "-p", "no:faulthandler"),
)


def launch(runner: object, allure_results: Path | None, steps: Sequence[ModuleType] = ()) -> None:
    """`steps` are a supplier's own. Raises KeyboardInterrupt if the user stopped it."""
    allure = [f"--alluredir={allure_results}"] if allure_results else []
    # The runner brings its own items, so pytest is given nothing to collect.
    with tempfile.TemporaryDirectory() as empty:
        run_pytest([f"--rootdir={empty}", f"--confcutdir={empty}", *allure, empty], [runner, *steps], bool(steps))


def run_pytest(arguments: Sequence[str], plugins: Sequence[object], own_steps: bool) -> None:
    """A supplier's own steps may want any of pytest's fixtures."""
    unused = [word for name in _UNUSED if not own_steps for word in ("-p", f"no:{name}")]
    watcher = _Watcher()
    # Walking the libraries' objects again and again costs a tenth of the run, in pauses that blur timing.
    gc.freeze()
    gc.set_threshold(20_000)
    for variable in ("PYTEST_ADDOPTS", "PYTEST_PLUGINS"):
        os.environ.pop(variable, None)
    with redirect_stdout(StringIO()) as said:
        status = pytest.main([CONFIG, *_SEALED, *unused, *arguments], plugins=[*plugins, watcher])
    if watcher.interrupted:
        raise KeyboardInterrupt
    if watcher.errors or status in (pytest.ExitCode.INTERNAL_ERROR, pytest.ExitCode.USAGE_ERROR):
        raise RuntimeError("pytest could not run the features:\n" + "\n".join([*watcher.errors, said.getvalue()]))


class _Watcher:
    def __init__(self) -> None:
        self.interrupted = False
        self.errors: list[str] = []

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.interrupted = excinfo.type is KeyboardInterrupt

    def pytest_runtest_logfinish(self) -> None:
        internals.forget_steps()

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        self.errors += [report.longreprtext] if report.failed else []
