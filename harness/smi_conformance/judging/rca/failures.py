"""The ways in which an update is made to fail."""

from typing import NamedTuple

from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind


class Failure(NamedTuple):
    """How far an update gets before it is aborted."""

    last: Kind
    block: str | None = None
    damage: str | None = None


UNABLE = dict(zip(("preload", "prepare", "activate"), rca.BLOCKS, strict=True))
FAILURES = {
    "its activation": Failure(Kind.activation_command),
    "a damaged map_data": Failure(Kind.map_data, damage="checksum"),
    "a failed preload": Failure(Kind.map_data, UNABLE["preload"]),
    "a failed preparation": Failure(Kind.prepare_map_data_command, UNABLE["prepare"]),
    "a failed activation": Failure(Kind.activation_command, UNABLE["activate"]),
}
