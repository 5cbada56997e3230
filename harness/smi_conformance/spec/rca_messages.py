"""Messages 1 to 11 of RCA.Doc.74 as bytes, by the provisional binding of docs/rca-binding.md."""

import struct
import zlib
from dataclasses import dataclass
from enum import IntEnum
from typing import Any
from uuid import UUID

# Packet_ID, length, dateTime and checksum.
HEADER = struct.Struct(">HIqI")
_BEFORE_CHECKSUM = HEADER.size - 4
MAX_BYTES = 64 * 1024 * 1024
MAX_OBJECTS = 100_000
TIERS = 4
NIL = UUID(int=0)
# The first and the second value of every status field.
POSITIVE, NEGATIVE = 1, 2


class Kind(IntEnum):
    map_data = 1
    map_data_acknowledgement = 2
    prepare_map_data_command = 3
    prepare_map_data_acknowledgement = 4
    map_data_request = 5
    map_data_version_check = 6
    activation_command = 7
    activation_acknowledgement = 8
    activation_status = 9
    railway_specific_parameter_data = 10
    railway_specific_parameter_data_acknowledgement = 11


ANSWER = {
    Kind.map_data: Kind.map_data_acknowledgement,
    Kind.prepare_map_data_command: Kind.prepare_map_data_acknowledgement,
    Kind.activation_command: Kind.activation_acknowledgement,
    Kind.railway_specific_parameter_data: Kind.railway_specific_parameter_data_acknowledgement,
}
# The field's name, and the names of its values from 1.
STATUS: dict[Kind, tuple[str, tuple[str, ...]]] = {
    Kind.map_data_acknowledgement: ("PL_Status", ("Preloaded", "UnableToPreload")),
    Kind.prepare_map_data_acknowledgement: ("PREP_Status", ("Prepared", "UnableToPrepare")),
    Kind.map_data_version_check: ("VER_check", ("UpToDate",)),
    Kind.activation_acknowledgement: ("ACK_Status", ("Activated", "UnableToActivate")),
    Kind.activation_status: ("ACT_status", ("Completed", "Aborted")),
    Kind.railway_specific_parameter_data: ("RSP_Status", ("Complete",)),
    Kind.railway_specific_parameter_data_acknowledgement: ("RSP_Status", ("Received", "Rejected")),
}


class Malformed(ValueError):
    """Bytes that are no message. The text completes "a message whose ..."."""


@dataclass(frozen=True)
class Content:
    """What map_data carries besides its ID and version. All of it is opaque."""

    area: bytes
    tiers: tuple[tuple[bytes, ...], ...]
    release: bytes | None = None


@dataclass(frozen=True)
class Message:
    kind: Kind
    id: UUID
    version: int
    status: int = 0
    subsystem: UUID = NIL
    content: Content | None = None
    parameters: bytes = b""
    # Milliseconds since 1970, UTC.
    time: int = 0

    @property
    def status_name(self) -> str:
        return STATUS[self.kind][1][self.status - 1]

    def facts(self) -> dict[str, Any]:
        """The fields that belong in a trace: no payload."""
        status = {STATUS[self.kind][0]: self.status_name} if self.kind in STATUS else {}
        sender = {"Subsystem_ID": str(self.subsystem)} if self.kind == Kind.map_data_request else {}
        return {"Version": self.version, **status, "ID": str(self.id), **sender, "dateTime": self.time}


def _number(value: int) -> bytes:
    return value.to_bytes(4, "big")


def _list(blobs: tuple[bytes, ...]) -> list[bytes]:
    return [_number(len(blobs)), *(part for blob in blobs for part in (_number(len(blob)), blob))]


def frame(packet: int, time: int, body: bytes, length_error: int = 0, checksum_error: int = 0) -> bytes:
    """Each error spoils its own field only, so that no other check can stand in for the one under test."""
    length = HEADER.size + len(body) + length_error
    checksum = zlib.crc32(body, zlib.crc32(HEADER.pack(packet, length, time, 0)[:_BEFORE_CHECKSUM]))
    return HEADER.pack(packet, length, time, checksum ^ checksum_error) + body


def encode(message: Message, wrong: str | None = None) -> bytes:
    """`wrong` is "length" or "checksum", for a damaged message."""
    parts = [message.subsystem.bytes] if message.kind == Kind.map_data_request else []
    parts += [message.id.bytes, _number(message.version)]
    if message.kind in STATUS:
        parts.append(bytes([message.status]))
    if content := message.content:
        parts += [_number(len(content.area)), content.area]
        for objects in (*content.tiers, () if content.release is None else (content.release,)):
            parts += _list(objects)
    if message.kind == Kind.railway_specific_parameter_data:
        parts += [_number(len(message.parameters)), message.parameters]
    return frame(message.kind, message.time, b"".join(parts), int(wrong == "length"), int(wrong == "checksum"))


class _Body:
    def __init__(self, raw: bytes) -> None:
        self._raw = raw
        self._at = HEADER.size

    @property
    def left(self) -> int:
        return len(self._raw) - self._at

    def take(self, size: int, field: str) -> bytes:
        if size > self.left:
            raise Malformed(f"bytes end inside {field}")
        self._at += size
        return self._raw[self._at - size : self._at]

    def number(self, field: str, size: int = 4) -> int:
        return int.from_bytes(self.take(size, field), "big")

    def uuid(self, field: str) -> UUID:
        return UUID(bytes=self.take(16, field))

    def blob(self, field: str) -> bytes:
        return self.take(self.number(field), field)

    def blobs(self, field: str, least: int, most: int) -> tuple[bytes, ...]:
        if not least <= (count := self.number(field)) <= most:
            raise Malformed(f"{field} has {count} entries, not {least} to {most}")
        return tuple(self.blob(field) for _ in range(count))

    def content(self) -> Content:
        area = self.blob("belongsToAreaOfControl")
        tiers = tuple(self.blobs(f"consistsOfTier{tier}Objects", 1, MAX_OBJECTS) for tier in range(TIERS))
        return Content(area, tiers, next(iter(self.blobs("mapDataRelease", 0, 1)), None))


def check_length(raw: bytes) -> None:
    if not HEADER.size <= len(raw) <= MAX_BYTES:
        raise Malformed(f"size of {len(raw)} bytes is not between {HEADER.size} and {MAX_BYTES}")
    if (length := HEADER.unpack_from(raw)[1]) != len(raw):
        raise Malformed(f"length says {length}, but it has {len(raw)} bytes")


def check_checksum(raw: bytes) -> None:
    right = zlib.crc32(memoryview(raw)[HEADER.size :], zlib.crc32(raw[:_BEFORE_CHECKSUM]))
    if (checksum := HEADER.unpack_from(raw)[3]) != right:
        raise Malformed(f"checksum is {checksum:08X}, but should be {right:08X}")


def read_fields(raw: bytes) -> Message:
    """Takes the header's length and checksum on trust."""
    packet, _, time, _ = HEADER.unpack_from(raw)
    if not min(Kind) <= packet <= max(Kind):
        raise Malformed(f"Packet_ID is {packet}, not {min(Kind)} to {max(Kind)}")
    kind, body, status = Kind(packet), _Body(raw), 0
    subsystem = body.uuid("Subsystem_ID") if kind == Kind.map_data_request else NIL
    identifier, version = body.uuid("ID"), body.number("Version")
    if kind in STATUS:
        field, values = STATUS[kind]
        if not 1 <= (status := body.number(field, 1)) <= len(values):
            raise Malformed(f"{field} is {status}, which the binding does not define")
    content = body.content() if kind == Kind.map_data else None
    parameters = body.blob("the parameters") if kind == Kind.railway_specific_parameter_data else b""
    if body.left:
        raise Malformed(f"last field is followed by {body.left} more bytes")
    return Message(kind, identifier, version, status, subsystem, content, parameters, time)


def decode(raw: bytes) -> Message:
    check_length(raw)
    check_checksum(raw)
    return read_fields(raw)
