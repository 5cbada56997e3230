"""The places where a fault can bend the reference device. The defaults bend nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from smi_conformance.reference.smi.payloads import Inspection
from smi_conformance.spec.transitions import Transition

if TYPE_CHECKING:
    from smi_conformance.reference.smi.efes import Efes, Item

Table = tuple[Transition, ...]


@dataclass(frozen=True)
class Mutation:
    table: Callable[[Table], Table] = lambda rows: rows
    lifecycle: Mapping[tuple[str, str], tuple[str, str | None]] = field(default_factory=dict)
    # Whether a row may fire for an item, given what its guard says.
    allows: Callable[["Efes", Transition, "Item", bool], bool] = lambda efes, row, item, holds: holds
    # The seconds for which a row's timer is set, given the configured ones.
    seconds: Callable[["Efes", Transition, float], float] = lambda efes, row, seconds: seconds
    # Whether received data passes verification.
    accepts: Callable[["Efes", Inspection], bool] = lambda efes, data: data.intact and data.authentic
    # Called after a row's effects.
    after: Callable[["Efes", Transition], object] = lambda efes, row: None
    # Called for each chunk of a transfer.
    on_write: Callable[["Efes"], object] = lambda efes: None
    # The version that an activation installs, given the one that it should.
    installs: Callable[["Efes", str | None], str | None] = lambda efes, version: version
    # What `set-timers` stores for NAME=VALUE. None refuses it.
    configures: Callable[[str, str], str | None] = lambda name, value: value
    # Variables that change without a notification, and a node that is absent.
    unnotified: str = ""
    hidden: str = ""
