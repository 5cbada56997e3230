"""`pytest features --profile FILE`: pytest selects and shows progress, and the evidence is the same."""

import time
from contextlib import ExitStack

import pytest

from smi_conformance.evidence.bundle import new_folder
from smi_conformance.evidence.verdicts import EXIT_STATUS
from smi_conformance.plugin.cases import select, standard_cases
from smi_conformance.plugin.recording import Recorder, new_bundle, notes_for
from smi_conformance.plugin.runner import CASE, NAME, Record, Runner
from smi_conformance.profile.reader import read_profile
from smi_conformance.profile.waivers import known_requirement
from smi_conformance.reporting.publish import publish
from smi_conformance.roles.lab import Lab
from smi_conformance.roles.preflight import identify, restore
from smi_conformance.text import InputError, printable


class PlainRun:
    def __init__(self, config: pytest.Config) -> None:
        options = config.option
        if getattr(options, "numprocesses", None):
            raise InputError("One device takes one scenario at a time. Give `smi-conformance run` several profiles.")
        try:
            requirements = [known_requirement(text) for text in options.requirement]
        except ValueError as error:
            raise InputError(f"--requirement: {error}") from None
        self._began = time.monotonic()
        self._profile = read_profile(options.profile, options.suite)
        self._folder = new_folder(options.out)
        self._cases = standard_cases(self._profile)
        self._lab = Lab(self._profile)
        self._recorder: Recorder | None = None
        self._stack = ExitStack()
        self._lines: list[str] = []
        if not options.collectonly:
            self._stack.enter_context(self._lab)
            config.add_cleanup(self._stack.close)
            self._device = identify(self._lab)
            options.allure_report_dir = options.allure_report_dir or str(self._folder / "allure-results")
        selected = select(self._cases, requirements, options.skip_long)
        config.pluginmanager.register(Runner(selected, self._lab, self._record, notes_for(self._profile)), NAME)

    def pytest_report_header(self) -> list[str]:
        warning = f"The suite overwrites data and firmware on {self._profile.device.name}, and reboots it."
        return [printable(warning), *notes_for(self._profile)]

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        selected = [item.stash[CASE] for item in session.items if CASE in item.stash]
        if selected and not session.config.option.collectonly:
            bundle = new_bundle(self._folder, self._profile, [self._device], self._cases, selected)
            self._recorder = Recorder(bundle, self._began)

    def _record(self, record: Record) -> bool:
        assert self._recorder is not None
        return self._recorder.add(record)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if self._recorder is None:
            return
        bundle = self._recorder.bundle
        bundle.results.notes += filter(None, [restore(self._lab)])
        self._lines = [f"Verdict: {bundle.results.verdict}", *publish(bundle)]
        # To pytest a scenario that was not tested is only a skip.
        session.exitstatus = session.exitstatus or EXIT_STATUS[bundle.results.verdict]

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        for line in self._lines:
            terminalreporter.write_line(printable(line))
