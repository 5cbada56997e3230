"""A scenario as the judge needs it: written out for one device, with all that is missing known beforehand."""

from collections.abc import Sequence
from dataclasses import dataclass

from smi_conformance.judging.results import Discrepancy, Outcome, Planned
from smi_conformance.judging.sentence import Step
from smi_conformance.profile.model import Profile
from smi_conformance.spec.catalogue import Requirement


@dataclass(frozen=True)
class Script:
    planned: Planned
    steps: Sequence[Step] = ()
    # The verdict, if it is known without running.
    verdict_without_running: Outcome | None = None
    # What to add to the bench or the profile. If it runs all the same, that is for a part left out.
    missing: Sequence[str] = ()
    # What the requirement's verdict does not show, since the scenario does not apply.
    caveats: Sequence[str] = ()


def without_package(package: str, profile: Profile, discrepancies: Sequence[Discrepancy]) -> Outcome | None:
    """What becomes of a scenario that needs the package, if the profile does not declare it."""
    if undeclared := [each for each in discrepancies if (each.kind, each.name) == ("package", package)]:
        return Outcome(verdict="not-tested", reason=undeclared[0].remedy)
    if not profile.has_package(package):
        return Outcome(verdict="not-applicable", reason=f'The device does not declare the package "{package}".')
    return None


def exclusion(requirement: Requirement, profile: Profile, discrepancies: Sequence[Discrepancy]) -> Outcome | None:
    """Why no scenario of the requirement runs on this device, if none does."""
    if profile.device.edition not in requirement.editions:
        return Outcome(verdict="not-applicable", reason=f"Edition {profile.device.edition} does not have it.")
    lacking = without_package(requirement.package, profile, discrepancies)
    if requirement.not_applicable and not (lacking and lacking.verdict == "not-applicable"):
        return Outcome(verdict="not-applicable", reason=requirement.not_applicable)
    return lacking
