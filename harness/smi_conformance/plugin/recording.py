"""Putting a run's scenarios into its bundle as they finish."""

import time
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from smi_conformance.evidence.bundle import Bundle
from smi_conformance.evidence.judge import not_run
from smi_conformance.evidence.results import Identity, Outcome, Results
from smi_conformance.plugin.cases import Case
from smi_conformance.plugin.runner import Record
from smi_conformance.profile.model import Profile
from smi_conformance.spec import catalogue

ACCELERATED = "Accelerated timing is not evidence of real timing."


def notes_for(profile: Profile) -> list[str]:
    clock = {
        "real": "The device ran on its real clock.",
        "scaled": f"The device's clock was scaled by {profile.clock.scale:g}. {ACCELERATED}",
        "stepped": f"The device's clock was stepped by the bench. {ACCELERATED}",
    }[profile.clock.kind]
    return [clock, *(note for suite in profile.device.suites for note in catalogue.notes(suite))]


def new_bundle(
    folder: Path, profile: Profile, devices: list[Identity], cases: Sequence[Case], selected: Sequence[Case]
) -> Bundle:
    pending = Outcome(verdict="not-tested", reason="The run ended before this scenario.")
    chosen = {case.planned.id for case in selected}
    results = Results(
        clock=profile.clock.kind,
        edition=profile.device.edition,
        suites=list(profile.device.suites),
        started=datetime.now(UTC),
        devices=devices,
        notes=notes_for(profile),
        scenarios=[not_run(case.planned, pending) for case in cases if case.planned.id in chosen],
        unselected=[case.planned for case in cases if case.planned.id not in chosen],
    )
    bundle = Bundle(folder, profile, results)
    bundle.begin({case.planned.feature: case.path for case in selected})
    return bundle


class Recorder:
    def __init__(self, bundle: Bundle, began: float) -> None:
        """`began` is the run's start on the monotonic clock."""
        self.bundle = bundle
        self.failure: OSError | None = None
        self._began = began - bundle.results.time.wall_seconds

    def add(self, record: Record) -> bool:
        """False if the evidence can no longer be written."""
        spent = self.bundle.results.time
        spent.wall_seconds = round(time.monotonic() - self._began, 3)
        spent.device_seconds = round(spent.device_seconds + record.time.device_seconds, 3)
        spent.waiting_seconds = round(spent.waiting_seconds + record.time.waiting_seconds, 3)
        try:
            self.bundle.add(record.result, record.events)
        except OSError as error:
            self.failure = error
        return self.failure is None
