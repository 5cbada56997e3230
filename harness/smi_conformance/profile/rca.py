"""The profile's tables for the RCA suite."""

from smi_conformance.profile.fields import Name, Table

ACTIONS: tuple[str, ...] = ()


class Subsystem(Table):
    name: Name
