"""`pytest --profile=FILE`: pytest selects and shows progress, and the evidence is the same."""

import time
from contextlib import ExitStack
from functools import partial

import pytest

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify, restore
from smi_conformance.evidence.bundle import new_folder
from smi_conformance.evidence.provenance import notes_for
from smi_conformance.judging.waiving import describe, exit_status
from smi_conformance.plugin.items import ScenarioItem
from smi_conformance.plugin.plain_collection import Collection
from smi_conformance.plugin.recording import Recorder, new_bundle, unwritable
from smi_conformance.plugin.runner import NAME, Record, Runner
from smi_conformance.profile.reader import read_profile
from smi_conformance.reporting.publish import publish
from smi_conformance.scenarios.selection import requirement_named, select
from smi_conformance.text import InputError, printable


class PlainRun:
    def __init__(self, config: pytest.Config) -> None:
        options = config.option
        if getattr(options, "numprocesses", None):
            raise InputError("One device takes one scenario at a time. Give `smi-conformance run` several profiles.")
        self._began = time.monotonic()
        self._profile = read_profile(options.profile, options.suite)
        requirements = [requirement_named(text, self._profile.device.suites) for text in options.requirement]
        self._folder = new_folder(options.out)
        self._asked = requirements
        self._lab = Lab(self._profile)
        self._recorder: Recorder | None = None
        self._stack = ExitStack()
        self._lines: list[str] = []
        self._interrupted = False
        self._others_failed = False
        self._scenarios: set[str] = set()
        if not options.collectonly:
            self._stack.enter_context(self._lab)
            config.add_cleanup(self._stack.close)
            # A plain pytest run asks nobody.
            self._lab.before_restart = lambda: None
            self._device = identify(self._lab)
            options.allure_report_dir = options.allure_report_dir or str(self._folder / "allure-results")
        discrepancies = () if options.collectonly else self._device.discrepancies
        chosen = partial(select, requirements=requirements, skip_long=options.skip_long)
        self._collection = Collection(self._profile, discrepancies, chosen)
        config.pluginmanager.register(self._collection)
        keeps = getattr(options, "failedfirst", False)
        runner = Runner((), self._lab, self._record, notes_for(self._profile), draft=self._draft, keep_order=keeps)
        config.pluginmanager.register(runner, NAME)

    def pytest_report_header(self) -> list[str]:
        warning = f"The suite overwrites data and firmware on {self._profile.device.name}, and reboots it."
        return [printable(warning), *notes_for(self._profile)]

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        items = [item for item in session.items if isinstance(item, ScenarioItem)]
        self._scenarios, own = {item.nodeid for item in items}, list(self._collection.own.values())
        selected = [item.case for item in items if not item.case.skipped]
        if selected and not session.config.option.collectonly and not session.testsfailed:
            cases, asked = self._collection.cases, [] if own else self._asked
            bundle = new_bundle(self._folder, self._profile, [self._device], cases, selected, None, own, asked)
            self._recorder = Recorder(bundle, self._began)

    def _record(self, record: Record) -> bool:
        assert self._recorder is not None
        return self._recorder.add(record)

    def _draft(self, record: Record) -> None:
        assert self._recorder is not None
        self._recorder.draft(record)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._others_failed |= report.failed and (report.nodeid not in self._scenarios or report.when == "teardown")

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self._interrupted = excinfo.type is KeyboardInterrupt

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if self._recorder is None:
            return
        bundle, results = self._recorder.bundle, self._recorder.bundle.results
        results.notes += filter(None, [restore(self._lab)])
        try:
            if self._recorder.failure:
                raise self._recorder.failure
            places = publish(bundle, interrupted=self._interrupted)
        except OSError as error:
            self._lines, session.exitstatus = [f"Error: {unwritable(bundle.folder, error)}"], 2
            return
        self._lines = [*map(describe, results.waivers), f"Verdict: {results.verdict}", *places]
        # To pytest, what was not tested is only a skip, and what is inconclusive or waived is a failure.
        ours = self._interrupted or session.exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED)
        if ours and not self._others_failed:
            session.exitstatus = exit_status(results)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        for line in (*self._collection.warnings, *self._lines):
            terminalreporter.write_line(printable(line))
