"""Putting a run's scenarios into its bundle as they finish."""

import time
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from smi_conformance.evidence.bundle import Bundle
from smi_conformance.evidence.features import further_in, suite_features
from smi_conformance.evidence.provenance import notes_for
from smi_conformance.judging.results import Identity, Outcome, Reference, Results
from smi_conformance.judging.scoring import not_run
from smi_conformance.plugin import allure_steps
from smi_conformance.plugin.runner import Record
from smi_conformance.profile.model import Profile
from smi_conformance.reporting import allure
from smi_conformance.reporting.whole_run import UNFINISHED
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.text import InputError

# Saving takes longer the more scenarios a run has. On a stepped clock, where they take moments, it gets at most this
# share of the time: passes are then saved, and shown, a few at once.
SAVING_SHARE = 0.01
# A run of no more scenarios than this saves each at once, or it would show nothing before it is over.
FEW_SCENARIOS = 50
# No more recordings than this wait in memory for a save, however long the run is.
MAX_UNSAVED = 50


def new_bundle(
    folder: Path,
    profile: Profile,
    devices: Sequence[Identity],
    cases: Sequence[Case],
    selected: Sequence[Case],
    reference: Reference | None = None,
    own: Sequence[FeatureText] = (),
    asked: Sequence[str] = (),
    thorough: bool = False,
) -> Bundle:
    """`reference` is given if the run started the reference device."""
    pending = Outcome(verdict="not-tested", reason="The run ended before this scenario.")
    chosen = {case.planned.id for case in selected}
    results = Results(
        clock=profile.clock.kind,
        edition=profile.device.edition,
        suites=list(profile.device.suites),
        started=datetime.now(UTC),
        devices=list(devices),
        notes=notes_for(profile),
        reference=reference,
        asked=list(asked),
        thorough=thorough,
        scenarios=[not_run(case.planned, pending) for case in cases if case.planned.id in chosen],
        unselected=[case.planned for case in cases if case.planned.id not in chosen],
    )
    if reference and reference.fault:
        results.notes.append(f"The reference device ran with the seeded fault {reference.fault}.")
    bundle = Bundle(folder, profile, results)
    bundle.begin([*suite_features(results.suites, results.edition, further_in(results)), *own])
    return bundle


class Recorder:
    def __init__(self, bundle: Bundle, began: float) -> None:
        """`began` is the run's start on the monotonic clock."""
        self.bundle = bundle
        self._failure: OSError | None = None
        self._save_at = 0.0
        self._unsaved = 0
        self._marked = False
        # Whether all that was added is on disk.
        self.saved = True
        allure_steps.failures.clear()
        self._began = began - bundle.results.time.wall_seconds

    @property
    def failure(self) -> OSError | None:
        return self._failure or next(iter(allure_steps.failures), None)

    def draft(self, record: Record) -> bool:
        """Of an attempt that has failed, and is not yet cleaned up."""
        return self.add(record, draft=True)

    def add(self, record: Record, draft: bool = False) -> bool:
        """False if the evidence can no longer be written."""
        spent = self.bundle.results.time
        spent.wall_seconds = round(time.monotonic() - self._began, 3)
        spent.device_seconds = round(spent.device_seconds + record.time.device_seconds, 3)
        spent.waiting_seconds = round(spent.waiting_seconds + record.time.waiting_seconds, 3)
        try:
            if not self._marked and (self.bundle.folder / allure.RESULTS).is_dir():
                # It stays if the process is killed, when Allure would otherwise have only passes.
                allure.show_whole_run(self.bundle.folder, UNFINISHED)
                self._marked = True
            began = time.monotonic()
            quick = self.bundle.results.clock == "stepped" and record.result.verdict not in ("fail", "inconclusive")
            few = len(self.bundle.results.scenarios) <= FEW_SCENARIOS
            due = self.saved = began >= self._save_at or few or not quick or self._unsaved >= MAX_UNSAVED
            self._unsaved = 0 if due else self._unsaved + 1
            self.bundle.add(record.result, record.events, due, draft)
            self._save_at = began + (time.monotonic() - began) / SAVING_SHARE if due else self._save_at
        except OSError as error:
            self._failure = error
        return self.failure is None


def unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(
        f"{folder}: cannot be written ({error.strerror or error}). The run is incomplete, and what was saved is "
        f"readable. Make room, then finish it with `run --resume {folder}`."
    )
