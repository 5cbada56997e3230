"""tool-validation.html: what the tool is for, where it can be wrong, and how that was checked."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cyclonedx.model.bom import Bom

from smi_conformance.evidence.provenance import versions
from smi_conformance.reporting import scope
from smi_conformance.reporting.dossier import identity
from smi_conformance.reporting.dossier.hazards import HAZARDS, LIMITS
from smi_conformance.reporting.fault_matrix import Row, StepRow
from smi_conformance.spec import catalogue


@dataclass(frozen=True)
class Selfcheck:
    """Its results for the dossier's suites."""

    faults: Sequence[Row]
    steps: Sequence[StepRow]
    complete: bool
    # How many faults this build has, by suite.
    known: Mapping[str, int]

    @property
    def is_sample(self) -> bool:
        return len(self.faults) < sum(self.known.values())

    @property
    def without_steps(self) -> list[str]:
        """The suites whose Then steps were not searched."""
        return [suite for suite in self.known if not any(step.suite == suite for step in self.steps)]

    def faults_that(self, outcome: str) -> list[Row]:
        return [row for row in self.faults if row.outcome == outcome]

    def steps_that(self, outcome: str) -> list[StepRow]:
        return [step for step in self.steps if step.outcome == outcome]

    def warnings(self) -> list[str]:
        """Whatever keeps it from being a whole check without findings."""
        survived, idle = len(self.faults_that("survived")), len(self.steps_that("never failed"))
        found = {
            "The selfcheck was stopped before its end.": not self.complete,
            f"The selfcheck was only a sample: {len(self.faults)} of this build's {sum(self.known.values())} faults. "
            "It says nothing of the others.": self.is_sample,
            f"Faults that survived: {survived}. A device with such a fault may pass.": survived,
            f"Then steps that no fault failed: {idle}. They may check nothing.": idle,
            f"Not checked that each Then step can fail: {', '.join(self.without_steps)}.": self.without_steps,
        }
        return [text for text, applies in found.items() if applies]


def render(selfcheck: Selfcheck, bom: Bom) -> str:
    suites = list(selfcheck.known)
    caught = selfcheck.faults_that("caught")
    return identity.render(
        "validation.html",
        "Tool validation report",
        suites=suites,
        documents=scope.DOCUMENTS,
        versions=versions(),
        libraries=len(bom.components),
        limits=[*LIMITS, *(note for suite in suites for note in catalogue.notes(suite))],
        hazards=[hazard for hazard in HAZARDS if hazard.suite in (None, *suites)],
        selfcheck=selfcheck,
        counts=Counter((row.suite, row.outcome) for row in selfcheck.faults),
        step_counts=Counter((step.suite, step.outcome) for step in selfcheck.steps),
        equivalent=scope.grouped((row.reason, row.fault) for row in selfcheck.faults_that("equivalent")),
        catchers={
            key: (len(rows), sorted({str(row.scenario) for row in rows}))
            for suite in suites
            for key in catalogue.requirements(suite)
            if (rows := [row for row in caught if row.requirement == key])
        },
    )
