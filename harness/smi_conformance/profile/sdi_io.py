"""The profile's table for the SDI-IO suite."""

from pydantic import Field

from smi_conformance.profile.fields import File, Table

ACTIONS: tuple[str, ...] = ()


class SdiIo(Table):
    nodeset: list[File] = Field(default_factory=list)
    """NodeSet files to check instead of a live device."""
