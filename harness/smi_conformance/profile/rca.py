"""The profile's tables for the RCA suite."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, get_args
from uuid import UUID

from pydantic import AfterValidator, Field, field_validator

from smi_conformance.profile.connection import Connection
from smi_conformance.profile.fields import File, Name, Table, one_of
from smi_conformance.spec.rca import BLOCKS, ERASE, RESTART, ROOT, SILENCE
from smi_conformance.spec.rca_messages import MAX_OBJECTS

ACTIONS: tuple[str, ...] = (RESTART, ERASE, *BLOCKS, SILENCE)
MAX_SUBSYSTEMS = 100
MAX_MAPS = 10

Role = Literal["APS", "PE", "other"]


def _uuid(text: str) -> str:
    try:
        value = UUID(text)
    except ValueError:
        raise ValueError('write a UUID, such as "6f1c2a9e-53b7-4d08-9a41-0c7e5d3b8f26".') from None
    if not value.int:
        raise ValueError("the UUID of zeros stands for no data. Choose another.")
    return str(value)


Uuid = Annotated[str, AfterValidator(_uuid)]
# 0 stands for no data.
DataVersion = Annotated[int, Field(ge=1, le=2**32 - 1, strict=True)]
Objects = Annotated[list[File], Field(min_length=1, max_length=MAX_OBJECTS)]


class MapData(Table):
    id: Uuid
    """The UUID of the Map Data."""
    version: DataVersion
    """The version of the Map Data."""
    area: Name
    """The field belongsToAreaOfControl, sent as UTF-8."""
    tier0: Objects
    """One file for each object of tier 0."""
    tier1: Objects
    """One file for each object of tier 1."""
    tier2: Objects
    """One file for each object of tier 2."""
    tier3: Objects
    """One file for each object of tier 3."""
    release: Name | None = None
    """The field mapDataRelease, sent as UTF-8."""


class Parameters(Table):
    id: Uuid
    """The UUID of the parameters."""
    version: DataVersion
    """The version of the parameters."""
    file: File
    """The file with the parameters."""


class Subsystem(Table):
    name: Name
    """The subsystem's name in reports. The bench gets the same text."""
    role: Annotated[Role, one_of(get_args(Role))]
    """What the subsystem is. Exactly one must be the APS."""
    id: Uuid | None = None
    """The Subsystem_ID that its requests must carry."""
    root: Name = ROOT
    """The browse path from Objects to its root object, with "/" between the names."""
    connection: Connection
    """How the suite reaches the subsystem. It takes no `listen` and no `server_uri`."""
    maps: list[MapData] = Field(default_factory=list, max_length=MAX_MAPS)
    """Map Data that the subsystem accepts. Default: that of the first subsystem which has any."""
    parameters: Parameters | None = None
    """Railway Specific Parameters that the subsystem accepts."""

    @field_validator("name")
    @classmethod
    def _not_reserved(cls, name: str) -> str:
        if name == "device":
            raise ValueError('traces use "device" for all subsystems at once. Choose another name.')
        return name

    @field_validator("connection")
    @classmethod
    def _forwards(cls, connection: Connection) -> Connection:
        if connection.listen or connection.server_uri:
            raise ValueError("the DCM opens the connection. Remove listen and server_uri.")
        return connection

    @field_validator("maps")
    @classmethod
    def _distinct(cls, maps: list[MapData]) -> list[MapData]:
        if len(maps) == 1:
            raise ValueError("an update needs two versions. Add another.")
        if len({each.version for each in maps}) < len(maps):
            raise ValueError("a version appears twice. Give each its own.")
        return maps


def common_maps(subsystems: Sequence[Subsystem]) -> list[MapData]:
    return next((each.maps for each in subsystems if each.maps), [])


def problems(subsystems: Sequence[Subsystem]) -> Iterator[str]:
    """What is wrong with the tables taken together."""
    if not 2 <= len(subsystems) <= MAX_SUBSYSTEMS:
        yield f"subsystems: there are {len(subsystems)}. List from 2 to {MAX_SUBSYSTEMS}."
    if (count := sum(each.role == "APS" for each in subsystems)) != 1:
        yield f'subsystems: {count} have role = "APS". Give it to exactly one.'
    common = [(each.id, each.version) for each in common_maps(subsystems)]
    if not common:
        yield "subsystems: none has Map Data. Add two [[subsystems.maps]] tables to the first."
    for number, each in enumerate(subsystems, 1):
        if each.maps and [(own.id, own.version) for own in each.maps] != common:
            yield f"subsystems[{number}].maps: list the same IDs and versions as the first, in the same order."
    places = Counter(f"{each.root} at {each.connection.endpoint}" for each in subsystems)
    places.update(f"the id {each.id}" for each in subsystems if each.id)
    yield from (f"subsystems: {place} appears twice. Give each its own." for place, n in places.items() if n > 1)
