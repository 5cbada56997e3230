"""Which scenarios a user has asked for."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from smi_conformance.profile.waivers import known_requirement
from smi_conformance.scenarios.cases import Case
from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, suggestion

QUICK = "This run is a selection: --quick takes what finds the most faults in a short time. It is no full verdict."


def requirement_named(text: str, suites: Sequence[str]) -> str:
    """By its ID, or by its number if only one requirement of these suites has that."""
    known = [key for suite in suites for key in catalogue.requirements(suite)]
    numbered = [key for key in known if (key.partition("/")[2] or key.rpartition(".")[2]) == text.strip()]
    if len(numbered) > 1:
        raise InputError(f'--requirement: "{text[:60]}" may be {" or ".join(numbered[:5])}. Give the whole ID.')
    try:
        return numbered[0] if numbered else known_requirement(text)
    except ValueError as error:
        raise InputError(f"--requirement: {error}") from None


def select(cases: Sequence[Case], requirements: Sequence[str], skip_long: bool = False) -> list[Case]:
    """Those that bear on one of the requirements; with none given, all."""
    wanted = {source for requirement in requirements for source in catalogue.sources(requirement)}
    return [
        case
        for case in cases
        if (not wanted or wanted & set(case.tags if case.planned.generated else case.planned.requirements))
        and not (skip_long and "long" in case.tags)
    ]


def matching(cases: Sequence[Case], scenario: str) -> list[Case]:
    """By an ID, by the ID that the results for several items share, or by a pattern for IDs."""
    found = [case for case in cases if scenario and scenario in (case.planned.id, case.planned.group)]
    return found or [case for case in cases if fnmatchcase(case.planned.id, scenario)]


def named(cases: Sequence[Case], scenario: str) -> list[Case]:
    if not (found := matching(cases, scenario)):
        known = dict.fromkeys(case.planned.group or case.planned.id for case in cases)
        raise InputError(f'--scenario: there is no "{scenario}". {suggestion(scenario, known)}')
    return found
