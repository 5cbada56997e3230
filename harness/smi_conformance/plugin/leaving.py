"""Plain pytest ends when its run does, whatever threads the bench's adapter has left."""

from collections.abc import Generator

import pytest

from smi_conformance.bench.leaving import do_not_linger


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config: pytest.Config) -> Generator[None, int, int]:
    status: int = pytest.ExitCode.USAGE_ERROR
    try:
        status = yield
        return status
    finally:
        if config.option.profile is not None:
            do_not_linger(status)
