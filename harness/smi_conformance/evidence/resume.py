"""Taking up a run that did not finish."""

import json
import shutil
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from smi_conformance.evidence import provenance
from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import PARTIAL, PROFILE, Bundle, next_trace
from smi_conformance.evidence.manifest import UNSIGNED, Seal, check_seal, unseal, zip_path
from smi_conformance.evidence.same_run import is_contained
from smi_conformance.evidence.stored import MANIFEST, Stored, open_bundle
from smi_conformance.evidence.verification import audit_contents
from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.results import Attempt, Identity, ScenarioResult
from smi_conformance.judging.scoring import judge_run, judge_scenario
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError

# What a restarted reference device cannot keep.
_FLEETING = ("endpoint", "listen", "certificate_sha256")
# What a test firmware may change.
_OF_FIRMWARE = ("build", "product", "manufacturer")
_INTERRUPTED = Attempt(verdict="inconclusive", reason="The run was interrupted at this scenario.")
_ANEW = "Put it back as it was, or start a new run."
_MERGE = "To add to it, run what is missing into a new folder, and `merge` the two."


def is_due(scenario: ScenarioResult) -> bool:
    """A failure is never repeated: that would let a flaky device try until it passes."""
    return scenario.trace is None or scenario.verdict == "inconclusive"


def _is_leftover(stored: Stored, name: str) -> bool:
    """A file that a kill or a loss of power has left half written, and on which no verdict rests."""
    if name.startswith("allure-results/") and name.endswith(".json"):
        try:
            json.loads(stored.read(name))
        except (ValueError, RecursionError):
            return True
    return name.endswith(PARTIAL)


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
            if self.results.coverage is not None:
                raise InputError(f"{folder}: an exploration cannot be resumed. Run `explore` again with its seed.")
            self._closed = MANIFEST in stored.sizes
            if self._closed and (problems := check_seal(stored).problems):
                raise InputError(f"{folder}: {problems[0]} {_ANEW}")
            if self.results.provenance.rules_sha256 != provenance.rules_sha256():
                raise InputError(f"{folder}: another build of the suite began this run. Use that build. {_MERGE}")
            self._leftovers = [name for name in stored.sizes if _is_leftover(stored, name)]
            for name in self._leftovers:
                del stored.sizes[name]
            self._inherit(stored)
        if self._closed and self.results.complete and not any(map(is_due, self.results.scenarios)):
            raise InputError(f"{folder}: the run is complete and nothing is inconclusive. Start a new run.")

    def _inherit(self, stored: Stored) -> None:
        """Refuses what `verify` would find wrong once the run is closed. A new manifest would hide that."""
        audit, results, profile = Audit(stored, Seal([], UNSIGNED)), self.results, stored.profile()
        # A process may die between writing a trace and noting it.
        for position, scenario in enumerate(results.scenarios):
            with audit.reading(next_trace(scenario)):
                while (trace := next_trace(scenario)) in stored.sizes:
                    judged = judge_scenario(scenario, stored.trace(trace)).model_copy(update={"trace": trace})
                    scenario = results.scenarios[position] = succeed(scenario, judged)
        judge_run(results, profile)
        audit_contents(audit, results, profile)
        if audit.problems:
            raise InputError(f"{self.folder}: the evidence is damaged. {audit.problems[0]} {_ANEW}")

    def check_zip(self) -> None:
        """Only this run's own zip file, from an earlier close, may be replaced."""
        if (path := zip_path(self.folder)).exists():
            with suppress(InputError), open_bundle(path) as packed, open_bundle(self.folder) as stored:
                if is_contained(packed, stored):
                    return
            raise InputError(f"{path}: this is another run's file, and evidence is never overwritten. Move it away.")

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

    def _change_of(self, devices: Sequence[Identity], but: Sequence[str] = ()) -> str | None:
        before, now = (
            {"device": [each.model_dump(exclude={"nodes", *but}) for each in group]}
            for group in (self.results.devices, devices)
        )
        return self._first_change(before, now)

    def has_other_firmware(self, devices: Sequence[Identity]) -> bool:
        """Whether they are the run's devices but for their software, which the run itself may have installed."""
        return bool(self._change_of(devices)) and not self._change_of(devices, but=_OF_FIRMWARE)

    def check_devices(self, devices: Sequence[Identity], test_versions: Sequence[str] = ()) -> None:
        """`test_versions` are those of the payloads, for devices that could not be restored first."""
        if self.has_other_firmware(devices):
            devices = [
                now.model_copy(update=was.model_dump(include={*_OF_FIRMWARE})) if now.build in test_versions else now
                for was, now in zip(self.results.devices, devices, strict=True)
            ]
        if change := self._change_of(devices):
            raise InputError(f"{self.folder}: this is another device: {change}. Connect that one, or start a new run.")

    def reopen(self, profile: Profile) -> Bundle:
        results = self.results
        unseal(self.folder)
        # They would show the run as it was.
        for name in (*self._leftovers, "report.html", "matrix.csv", "junit.xml"):
            (self.folder / name).unlink(missing_ok=True)
        shutil.rmtree(self.folder / "allure-report", ignore_errors=True)
        # A run that was closed has recorded its interrupted attempt.
        if not self._closed and (cut := next((each for each in results.scenarios if each.trace is None), None)):
            cut.earlier_attempts.append(_INTERRUPTED)
        results.complete = False
        results.resumed.append(datetime.now(UTC))
        known = results.provenance.inputs
        known += [each for each in provenance.inputs(profile) if each not in known]
        bundle = Bundle(self.folder, profile, results)
        bundle.judge()
        bundle.save()
        return bundle
