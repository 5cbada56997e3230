"""Which scenarios a user has asked for."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from smi_conformance.judging.cases import Case
from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, suggestion


def select(cases: Sequence[Case], requirements: Sequence[str], skip_long: bool = False) -> list[Case]:
    """Those that bear on one of the requirements; with none given, all."""
    wanted = {source for requirement in requirements for source in catalogue.sources(requirement)}
    return [
        case
        for case in cases
        if (not wanted or wanted & set(case.planned.requirements)) and not (skip_long and "long" in case.tags)
    ]


def named(cases: Sequence[Case], scenario: str) -> list[Case]:
    """By an ID, by the ID that the results for several items share, or by a pattern."""
    names = [(case, [*filter(None, (case.planned.id, case.planned.group))]) for case in cases]
    found = [case for case, own in names if scenario in own]
    found = found or [case for case, own in names if any(fnmatchcase(name, scenario) for name in own)]
    if not found:
        known = dict.fromkeys(own[-1] for _, own in names)
        raise InputError(f'--scenario: there is no "{scenario}". {suggestion(scenario, known)}')
    return found
