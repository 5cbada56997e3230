"""Starting pytest so that nothing in the user's folder or environment changes what runs."""

import os
import tempfile
from collections.abc import Sequence
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from unittest.mock import patch

import pytest

from smi_conformance.plugin.cases import Case
from smi_conformance.plugin.vocabulary import home


def launch(cases: Sequence[Case], plugin: object, allure_results: Path | None, more: Sequence[str] = ()) -> None:
    """Raises KeyboardInterrupt if the user stopped it."""
    watcher = _Watcher()
    environment = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": "", "PYTEST_PLUGINS": ""}
    with tempfile.TemporaryDirectory() as scratch, patch.dict(os.environ, environment):
        settings = Path(scratch, "pytest.ini")
        settings.write_text("[pytest]\n")
        paths = [str(path) for path in dict.fromkeys(case.path for case in cases)]
        root = os.path.commonpath([Path(path).parent for path in paths] or [home()])
        arguments = [
            *("-c", str(settings), "--rootdir", root, "--confcutdir", root, "--noconftest", "--assert=plain"),
            *(
                "-s",
                "-qq",
                "--tb=no",
                "-W",
                "ignore",
                "-p",
                "pytest_bdd.plugin",
                "-p",
                "allure_pytest.plugin",
            ),
            *(word for name in ("cacheprovider", "logging", "faulthandler") for word in ("-p", f"no:{name}")),
            *([f"--alluredir={allure_results}", "--allure-no-capture"] if allure_results else []),
            *more,
            *paths,
        ]
        with redirect_stdout(StringIO()) as said:
            status = pytest.main(arguments, plugins=[plugin, watcher])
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

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        self.errors += [report.longreprtext] if report.failed else []
