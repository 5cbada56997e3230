"""The side of pytest-xdist that stands at one bench. It writes no evidence, so it may be on another machine."""

import json
import tempfile
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import execnet
import pytest

from smi_conformance.bench.leaving import do_not_linger
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify, restore
from smi_conformance.evidence.features import own_cases, own_feature, standard_cases
from smi_conformance.judging.results import Discrepancy
from smi_conformance.plugin import supplier_steps
from smi_conformance.plugin.runner import NAME, Record, Runner
from smi_conformance.profile.fields import is_file
from smi_conformance.profile.model import Profile
from smi_conformance.profile.reader import read_profile
from smi_conformance.text import InputError, spelt_out

KEY, ALLURE = "smi-conformance", "allure-results"
# The key of a channel between the controller and this worker, beside xdist's own.
LINE = "smi-conformance-line"
# Wall seconds for the controller to save an attempt, and to answer whether the run goes on.
ANSWER = 60


def _file(paths: list[str], what: str) -> Path:
    """A relative path is looked for in this process's folder, and then where it leads on the controller."""
    given, absolute = map(Path, paths)
    path = absolute if is_file(absolute) and not is_file(given) else given
    if not is_file(path):
        raise InputError(
            f"the worker finds no {what} at {given.absolute()}. Put it there, or add //chdir=FOLDER to --worker."
        )
    return path


def _profile(wanted: dict[str, Any]) -> Profile:
    return read_profile(_file(wanted["paths"], "profile"), wanted["suites"], wanted["edition"])


def look_at(wanted: str) -> str:
    """The device's identity. All that goes through a gateway is JSON, which carries any text, and errors too."""
    try:
        with Lab(_profile(json.loads(wanted))) as lab:
            return identify(lab).model_dump_json()
    except InputError as error:
        return json.dumps({"error": str(error)})


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    if hasattr(config, "workerinput"):
        config.pluginmanager.register(_Worker(config, json.loads(config.workerinput[KEY])))


class _Worker:
    def __init__(self, config: pytest.Config, share: dict[str, Any]) -> None:
        self._stack = ExitStack()
        config.add_cleanup(self._stack.close)
        scratch = Path(self._stack.enter_context(tempfile.TemporaryDirectory()))
        self._allure = scratch / "allure"
        self._item: pytest.Item | None = None
        self._line: execnet.Channel = config.workerinput[LINE]  # type: ignore[attr-defined]
        self._stopped = False
        self._doubtful = False
        self._lab: Lab | None = None
        self._bench = self._stack.enter_context(ExitStack())
        self._stack.callback(do_not_linger, 0)
        # Why this bench takes no more scenarios.
        self._problem = ""
        config.option.allure_report_dir, config.args = str(self._allure), [str(scratch)]
        try:
            profile = _profile(share["profile"])
            for paths in share["steps"]:
                config.pluginmanager.register(supplier_steps.load(_file(paths, "steps")))
            lab = self._bench.enter_context(Lab(profile))
            # The user has given leave by now.
            lab.before_restart = lambda: None
            identify(lab)
        except InputError as error:
            self._problem = str(error)
            return
        self._lab = lab
        own = [own_feature(name, name, text, profile.device.suites) for name, text in share["features"]]
        found = [Discrepancy(**each) for each in share["discrepancies"]]
        standard = standard_cases(profile, found, set(share["scenarios"]))
        known = {case.planned.id: case for case in (*standard, *own_cases(profile, own, found))}
        cases = [known[key] for key in share["scenarios"]]
        runner = Runner(cases, lab, self._send, share["notes"], draft=partial(self._send, draft=True), **share["order"])
        config.pluginmanager.register(runner, NAME)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> bool | None:
        """True leaves the scenario out. If pytest itself stopped, xdist would end the other workers at once."""
        self._item = item
        return self._stopped or None

    def _send(self, record: Record, draft: bool = False) -> bool:
        """At once, in a report of its own, so that a failure is saved whatever becomes of this worker."""
        item = self._item
        assert item is not None
        self._doubtful |= record.result.verdict == "inconclusive"
        events, time = [event.as_json() for event in record.events], record.time.model_dump()
        attempt = {"id": record.result.id, "events": events, "time": time, "again": record.again, "draft": draft}
        sent = [(KEY, json.dumps(attempt))]
        report = pytest.TestReport(item.nodeid, ("", 0, ""), {}, "passed", None, "setup", user_properties=sent)
        item.ihook.pytest_runtest_logreport(report=report)
        try:
            self._stopped |= not self._line.receive(ANSWER)
        except EOFError:
            self._stopped = True
        except execnet.TimeoutError:
            # A busy controller is no reason to stop.
            pass
        return True

    def _allure_files(self) -> dict[str, bytes]:
        files = {path.name: path.read_bytes() for path in self._allure.glob("*")}
        for name in files:
            (self._allure / name).unlink()
        return files

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when == "call":
            report.user_properties = [(ALLURE, self._allure_files())]

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        note = None
        # Closed before the controller hears of the end, since it then gives the process only moments.
        with self._bench:
            if self._lab is not None and self._doubtful:
                try:
                    identify(self._lab)
                    self._problem = "it could not restore or reach its device." if self._lab.unreached else ""
                except InputError as error:
                    self._problem = str(error)
            if self._lab is not None:
                note = restore(self._lab)
        output = (spelt_out(self._problem), spelt_out(note), self._allure_files())
        session.config.workeroutput[KEY] = output  # type: ignore[attr-defined]
