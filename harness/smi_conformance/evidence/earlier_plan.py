"""The scenarios that a bundle's own copies of the features hold. Every release's sentences can still be read."""

from collections.abc import Sequence

from smi_conformance.evidence.audit import Audit
from smi_conformance.evidence.bundle import RESULTS
from smi_conformance.evidence.features import own_feature
from smi_conformance.evidence.rejudge import OWN
from smi_conformance.evidence.stored import MIB
from smi_conformance.judging.results import Planned, Results, ScenarioResult
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event, first_of, of_kind
from smi_conformance.recording.facts import ScenarioBegins
from smi_conformance.recording.notes import StepChecked
from smi_conformance.scenarios.cases import Case, written_out
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.spec.catalogue import module_name
from smi_conformance.text import InputError


class Plan:
    def __init__(self, audit: Audit, results: Results, profile: Profile) -> None:
        self._audit, self._results, self._profile = audit, results, profile
        # By run, which may have a profile of its own, and by feature. None if the feature cannot be read.
        self._cases: dict[tuple[int | None, str], list[Case] | None] = {}

    def _of(self, name: str, run: int | None = None) -> list[Case] | None:
        if (run, name) not in self._cases:
            stored, derived, suites = self._audit.stored, self._results.derived, self._results.suites
            profile = stored.within(derived.runs[run].folder).profile() if derived and run else self._profile
            text = stored.read(name, MIB).decode()
            suite = next((each for each in suites if name.startswith(f"features/{module_name(each)}/")), None)
            feature = FeatureText(name, name, text, suite) if suite else own_feature(name, name, text, suites)
            try:
                self._cases[run, name] = written_out(feature, profile)
            except InputError as error:
                self._cases[run, name] = None
                note = f"The steps of {name} were not checked: this build cannot read them. {error}"
                (self._audit.notes if self._audit.release and not suite else self._audit.doubts).append(note)
        return self._cases[run, name]

    def case_of(self, planned: Planned) -> Case | None:
        cases = self._of(planned.feature, planned.run if isinstance(planned, ScenarioResult) else None) or ()
        return next((case for case in cases if case.planned.id == planned.id), None)

    def check_listing(self) -> None:
        audit, results = self._audit, self._results
        listed: list[Planned] = [*results.scenarios, *results.unselected]
        keys = {(each.feature, each.id) for each in listed}
        for name in (name for name in results.provenance.features if not name.startswith(OWN)):
            with audit.reading(name):
                for case in self._of(name) or ():
                    if (name, case.planned.id) not in keys and (results.thorough or not case.optional):
                        audit.differs(f"{RESULTS}: the scenario {case.planned.id} of {name} was removed.")
        for planned in listed:
            with audit.reading(planned.feature):
                if not self._as_written(planned):
                    audit.differs(f"{RESULTS}: the scenario {planned.id} is not as {planned.feature} has it.")

    def _as_written(self, planned: Planned) -> bool:
        results = self._results
        if not planned.feature:
            return results.coverage is not None and not planned.standard
        if (case := self.case_of(planned)) is None:
            # It stands for what the device has and the profile lacks, or a merge has kept it from an older run.
            extra = bool(results.discrepancies or results.derived) and getattr(planned, "verdict", "") != "pass"
            return extra or self._of(planned.feature) is None or (results.derived is not None and not planned.standard)
        # A turn of a loop that was left out charges nothing.
        always = {key for key in case.planned.requirements if key in case.tags}
        fits = always <= set(planned.requirements) <= set(case.planned.requirements)
        same = (planned.title, planned.standard) == (case.planned.title, case.planned.standard)
        return (fits and same) or (results.derived is not None and getattr(planned, "verdict", "") == "fail")

    def took_every_step(self, scenario: ScenarioResult, case: Case, events: Sequence[Event]) -> bool:
        """For a scenario that passes something. A release may have added checks of its own at the end."""
        checks = list(of_kind(StepChecked, events))
        if first_of(ScenarioBegins, events[:1], scenario.id) is None:
            self._audit.problems.append(f"{scenario.trace}: is not the trace of {scenario.id}.")
            return False
        for position, step in enumerate(case.steps):
            if position == len(checks):
                flaw = f'it ends without the step "{step.text}"'
            elif not step.is_written((check := checks[position]).type, check.name):
                flaw = f'event {check.seq} is the step "{check.name}" where the feature has "{step.text}"'
            elif set(check.requirements) != set(step.requirement_ids if step.type == "then" else ()):
                flaw = f'the step "{check.name}" at event {check.seq} charges another ID'
            else:
                continue
            self._audit.differs(f"{scenario.trace}: does not follow {scenario.feature}: {flaw}.")
            return False
        for check in checks[len(case.steps) :]:
            if not set(check.requirements) <= set(scenario.requirements):
                self._audit.differs(f"{scenario.trace}: the step at event {check.seq} charges another ID.")
        return True
