"""The options and markers of plain `pytest --profile=FILE`."""

from collections.abc import Generator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pytest

from smi_conformance.bench.leaving import do_not_linger
from smi_conformance.plugin.markers import MARKERS
from smi_conformance.spec.catalogue import SUITES
from smi_conformance.text import InputError, printable

_TAGS = (b"@Eu.Gen-SMI.", b"@Eu.SDI-IO.", b"@RCA.")
_NO_PROFILE = "Features need a device: add --profile=FILE, or use `smi-conformance run`."


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("smi-conformance")
    group.addoption("--profile", type=Path, help="the device's profile; needed to run features")
    group.addoption("--out", type=Path, help="a new or empty folder for the evidence")
    group.addoption("--requirement", action="append", default=[], help="run only what bears on this ID")
    group.addoption("--suite", action="append", default=[], choices=SUITES, help="instead of the profile's")
    group.addoption("--skip-long", action="store_true", help="leave out the long timer values")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    for tag in MARKERS:
        config.addinivalue_line("markers", f"{tag}: a Gherkin tag")
    if config.option.profile is not None:
        from smi_conformance.plugin.plain import PlainRun

        try:
            config.pluginmanager.register(PlainRun(config))
        except InputError as error:
            raise pytest.UsageError(printable(str(error), "\n")) from None
    else:
        config.pluginmanager.register(_Hints())


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config: pytest.Config) -> Generator[None, int, int]:
    """Plain pytest ends when its run does, whatever threads the bench's adapter has left."""
    status: int = pytest.ExitCode.USAGE_ERROR
    try:
        status = yield
        return status
    finally:
        if config.option.profile is not None:
            do_not_linger(status)


class _Hints:
    """Without --profile the plugin changes nothing, since pytest loads it in every project of the environment."""

    def __init__(self) -> None:
        self._saw_features = False

    def pytest_collect_file(self, file_path: Path) -> None:
        if file_path.suffix == ".feature" and not self._saw_features:
            with suppress(OSError):
                self._saw_features = any(tag in file_path.read_bytes() for tag in _TAGS)

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        if self._saw_features and not items:
            raise pytest.UsageError(_NO_PROFILE)

    @pytest.hookimpl(optionalhook=True)
    def pytest_bdd_step_func_lookup_error(self, step: Any) -> None:
        from smi_conformance.scenarios.vocabulary import vocabulary_of

        if any(vocabulary_of(suite).find(step.type, step.name) for suite in SUITES):
            pytest.fail(_NO_PROFILE, pytrace=False)
