"""The options and markers of plain `pytest features --profile FILE`."""

from pathlib import Path

import pytest

from smi_conformance.plugin.markers import MARKERS
from smi_conformance.spec.catalogue import SUITES
from smi_conformance.text import InputError, printable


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
    elif any("features" in Path(argument).parts for argument in config.invocation_params.args):
        raise pytest.UsageError("Features need a device: add --profile FILE, or use `smi-conformance run`.")
