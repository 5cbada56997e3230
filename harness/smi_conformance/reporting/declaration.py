"""The profile as tables that an assessor can read."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from smi_conformance.evidence.provenance import without_secrets
from smi_conformance.profile.model import Profile
from smi_conformance.spec.timers import TIMERS

# They have places of their own in a report.
_ELSEWHERE = ("format", "report", "waivers")
_ONLY_FOR = {"timers": "smi", "binding": "smi", "items": "smi", "sdi_io": "sdi-io", "subsystems": "rca"}
_HEADINGS = {
    "timers": "Timers, in seconds",
    "deadlines": "Deadlines, in wall seconds",
    "items": "Configuration items",
    "sdi_io": "SDI-IO",
}


@dataclass(frozen=True)
class Table:
    heading: str
    # Empty for a table of names and values.
    columns: list[str]
    rows: list[list[str]]


def _words(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key}: {words}" for key, inner in value.items() if (words := _words(inner)))
    if isinstance(value, list):
        return ("; " if any(isinstance(each, dict) for each in value) else ", ").join(map(_words, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def _label(key: str) -> str:
    """The keys of [binding.names] are names of the specification, and stay as they are."""
    if key in TIMERS:
        return TIMERS[key].name
    return key.replace("_", " ").capitalize() if key.islower() and key != "na" else key


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _tables(heading: str, value: Any) -> Iterator[Table]:
    if _is_rows(value):
        columns = [key for key in value[0] if any(_words(row[key]) for row in value)]
        yield Table(heading, list(map(_label, columns)), [[_words(row[key]) for key in columns] for row in value])
    elif isinstance(value, dict):
        nested = [key for key, inner in value.items() if _is_rows(inner) or isinstance(inner, dict)]
        if plain := [
            [_label(key), _words(inner)] for key, inner in value.items() if key not in nested and _words(inner)
        ]:
            yield Table(heading, [], plain)
        for key in nested:
            yield from _tables(f"{heading}: {key}", value[key])


def declaration(profile: Profile) -> list[Table]:
    """It follows the profile's model, so a new key appears by itself."""
    declared = without_secrets(profile)
    declared["timers"] = {key: profile.timer_settings().seconds(key) for key in TIMERS}
    return [
        table
        for key, value in declared.items()
        if key not in _ELSEWHERE and _ONLY_FOR.get(key) in (None, *profile.device.suites)
        for table in _tables(_HEADINGS.get(key, _label(key)), value)
    ]
