"""Failures that the supplier and the assessor have agreed to accept for a time."""

from collections.abc import Iterator, Sequence
from datetime import date

from pydantic import field_validator

from smi_conformance.profile.fields import Name, Table
from smi_conformance.spec.catalogue import everything
from smi_conformance.text import suggestion


class Waiver(Table):
    requirement: str
    """The ID of the requirement whose failure is accepted."""
    reason: Name
    """Why the failure is accepted."""
    reference: Name
    """Where the agreement is recorded."""
    expires: date
    """The last day on which the waiver holds, such as 2027-06-30."""

    @field_validator("requirement")
    @classmethod
    def _known(cls, requirement: str) -> str:
        return known_requirement(requirement)


def repeated(waivers: Sequence[Waiver]) -> Iterator[str]:
    """A second waiver for one ID is allowed, but it can keep the first one alive after it has expired."""
    first: dict[str, int] = {}
    for number, waiver in enumerate(waivers, 1):
        if (earlier := first.setdefault(waiver.requirement, number)) != number:
            yield (
                f"waivers[{number}]: {waiver.requirement} already has a waiver, waivers[{earlier}]. "
                "The one that expires last holds. Remove the other."
            )


def known_requirement(text: str) -> str:
    for known in everything():
        if known.casefold() == text.strip().casefold():
            return known
    raise ValueError(f'"{text[:60]}" is not a requirement ID. {suggestion(text, everything())}')
