"""Taking up a run that did not finish."""

import shutil
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from smi_conformance.evidence import provenance
from smi_conformance.evidence.bundle import PARTIAL, PROFILE, Bundle, next_trace
from smi_conformance.evidence.manifest import changed_files, read_manifest, unseal
from smi_conformance.evidence.stored import MANIFEST, open_bundle
from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.results import Attempt, Identity, ScenarioResult
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError

# What a restarted reference device cannot keep.
_FLEETING = ("endpoint", "listen", "certificate_sha256")
_INTERRUPTED = Attempt(verdict="inconclusive", reason="The run was interrupted at this scenario.")
_ANEW = "Put it back as it was, or start a new run."
_MERGE = "To add to it, run what is missing into a new folder, and `merge` the two."


def is_due(scenario: ScenarioResult) -> bool:
    """A failure is never repeated: that would let a flaky device try until it passes."""
    return scenario.trace is None or scenario.verdict == "inconclusive"


class Earlier:
    """An unfinished run. Nothing is written before `reopen`."""

    def __init__(self, folder: Path) -> None:
        if folder.is_file():
            raise InputError(f"{folder}: --resume needs the run's folder, not a file.")
        self.folder = folder
        with open_bundle(folder) as stored:
            self.results, self._profile = stored.results(), stored.json(PROFILE)
            if derived := self.results.derived:
                raise InputError(f"{folder}: `{derived.command}` wrote it, so there is no run to resume. {_MERGE}")
            sealed = MANIFEST in stored.sizes
            if sealed and (problem := next(changed_files(stored, read_manifest(stored)), None)):
                raise InputError(f"{folder}: {problem} {_ANEW}")
            # A process may die between writing a trace and noting it.
            for position, scenario in enumerate(self.results.scenarios):
                if (trace := next_trace(scenario)) in stored.sizes:
                    judged = judge_scenario(scenario, stored.trace(trace))
                    judged.trace = trace
                    self.results.scenarios[position] = succeed(scenario, judged)
            self._litter = [name for name in stored.sizes if name.endswith(PARTIAL)]
        if sealed and self.results.complete and not any(map(is_due, self.results.scenarios)):
            raise InputError(f"{folder}: the run is complete and nothing is inconclusive. Start a new run.")
        if self.results.coverage is not None:
            raise InputError(f"{folder}: an exploration cannot be resumed. Run `explore` again with its seed.")
        if self.results.provenance.rules_sha256 != provenance.rules_sha256():
            raise InputError(f"{folder}: another build of the suite began this run. Use that build. {_MERGE}")

    def _first_change(self, before: Any, now: Any) -> str | None:
        old, new = dict(provenance.leaves(before)), dict(provenance.leaves(now))
        for place in old | new:
            if old.get(place) != new.get(place) and not (self.results.reference and place.endswith(_FLEETING)):
                return f"{place} was {old.get(place)!r:.100} and is now {new.get(place)!r:.100}"
        return None

    def check_profile(self, profile: Profile) -> None:
        if change := self._first_change(self._profile, provenance.without_secrets(profile)):
            raise InputError(f"{self.folder}: the profile has changed: {change}. {_ANEW}")
        for each in () if self.results.reference else provenance.inputs(profile):
            if each not in self.results.provenance.inputs:
                raise InputError(f"{self.folder}: the file {each.name} has changed since the run began. {_ANEW}")

    def check_devices(self, devices: Sequence[Identity]) -> None:
        before, now = (
            {"device": [each.model_dump(exclude={"nodes"}) for each in group]}
            for group in (self.results.devices, devices)
        )
        if change := self._first_change(before, now):
            raise InputError(f"{self.folder}: this is another device: {change}. Connect that one, or start a new run.")

    def reopen(self, profile: Profile) -> Bundle:
        results = self.results
        unseal(self.folder)
        # They would show the run as it was.
        for name in (*self._litter, "report.html", "matrix.csv", "junit.xml"):
            (self.folder / name).unlink(missing_ok=True)
        shutil.rmtree(self.folder / "allure-report", ignore_errors=True)
        if cut := next((scenario for scenario in results.scenarios if scenario.trace is None), None):
            cut.earlier_attempts.append(_INTERRUPTED)
        results.complete = False
        results.resumed.append(datetime.now(UTC))
        known = results.provenance.inputs
        known += [each for each in provenance.inputs(profile) if each not in known]
        bundle = Bundle(self.folder, profile, results)
        bundle.judge()
        bundle.save()
        return bundle
