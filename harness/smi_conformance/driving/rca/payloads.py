"""The Map Data and the parameters that the profile declares, as messages."""

import hashlib
from collections.abc import Iterator, Sequence
from uuid import UUID

from smi_conformance.driving.lab import Lab
from smi_conformance.judging.results import Discrepancy
from smi_conformance.profile.rca import MapData, Subsystem, common_maps
from smi_conformance.spec.rca_messages import MAX_BYTES, POSITIVE, Content, Kind, Message
from smi_conformance.text import InputError, read_bytes

# The header, the fixed fields, and the longest area and release.
_FIXED = 8192


def _check_size(lab: Lab, names: Sequence[str], key: str) -> None:
    try:
        size = sum(lab.profile.path(name).stat().st_size + 4 for name in names)
    except OSError as error:
        raise InputError(f"{key}: {error.filename} cannot be read ({error.strerror}). Check the path.") from None
    if size + _FIXED > MAX_BYTES:
        raise InputError(f"{key}: it does not fit a message of {MAX_BYTES >> 20} MiB. Use smaller files.")


def _tiers(declared: MapData) -> tuple[list[str], ...]:
    return declared.tier0, declared.tier1, declared.tier2, declared.tier3


def check_sizes(lab: Lab) -> None:
    for number, subsystem in enumerate(lab.profile.subsystems, 1):
        for position, declared in enumerate(subsystem.maps, 1):
            files = [name for tier in _tiers(declared) for name in tier]
            _check_size(lab, files, f"subsystems[{number}].maps[{position}]")
        if subsystem.parameters:
            _check_size(lab, [subsystem.parameters.file], f"subsystems[{number}].parameters")


def equal_maps(lab: Lab) -> Iterator[Discrepancy]:
    """With the same content in two versions, a subsystem that keeps the old one would be right all the same."""
    for subsystem in (each for each in lab.profile.subsystems if each.maps):
        versions: dict[object, int] = {}
        for declared in subsystem.maps:
            files = ((read_bytes(lab.profile.path(name), MAX_BYTES) for name in tier) for tier in _tiers(declared))
            content = tuple(frozenset(hashlib.sha256(data).digest() for data in tier) for tier in files)
            if (first := versions.setdefault(content, declared.version)) != declared.version:
                yield Discrepancy(
                    kind="map",
                    name=f"{subsystem.name} {declared.version}",
                    remedy=f'Versions {first} and {declared.version} of the Map Data of "{subsystem.name}" have the '
                    "same objects, so an update changes nothing. Give one of them other files.",
                )


def map_data(lab: Lab, subsystem: Subsystem, version: int) -> Message:
    maps = subsystem.maps or common_maps(lab.profile.subsystems)
    key = f"rca: map {version} of {subsystem.name}" if subsystem.maps else f"rca: map {version}"
    if key not in lab.memory:
        declared = next(each for each in maps if each.version == version)
        tiers = tuple(
            tuple(read_bytes(lab.profile.path(name), MAX_BYTES) for name in tier) for tier in _tiers(declared)
        )
        content = Content(declared.area.encode(), tiers, declared.release.encode() if declared.release else None)
        lab.memory[key] = Message(Kind.map_data, UUID(declared.id), version, content=content)
    message: Message = lab.memory[key]
    return message


def parameter_data(lab: Lab, subsystem: Subsystem) -> Message:
    declared = subsystem.parameters
    assert declared is not None
    data = read_bytes(lab.profile.path(declared.file), MAX_BYTES)
    return Message(Kind.railway_specific_parameter_data, UUID(declared.id), declared.version, POSITIVE, parameters=data)
