"""The places where a fault can bend the reference device. The defaults bend nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.payloads import Data, Inspection
from smi_conformance.spec.timers import Settings
from smi_conformance.spec.transitions import Transition

Table = tuple[Transition, ...]
# Device seconds for a timer that is never to expire.
NEVER = 1e8


class Machine(Protocol):
    """What a fault sees of the device, and what it can do to it."""

    items: dict[str, Item]
    # The item that was last preloaded or activated.
    item: Item
    state: str
    life: str
    timers: Settings
    # Since the last boot: each row's number with its item, and each timer's seconds that were cut short.
    history: list[tuple[int, str]]
    cut_short: dict[int, float]
    # Each trigger with the state that it came in: since the last boot, and since the last update ended.
    heard: set[tuple[str, str]]
    heard_in_update: set[tuple[str, str]]
    # The bench action, or the signal to F_EST_EfeS, that caused the last boot.
    boot_cause: str
    # Whether Start_Async_Preload began the update that is under way.
    asynchronous: bool
    # The updates that have ended since the last boot.
    updates_ended: int

    def show(self, variable: str, value: str | None, item: Item | None = None) -> None: ...
    def run(self, item: Item, data: Data | None) -> None: ...
    def start_timer(self) -> None: ...


@dataclass(frozen=True)
class Mutation:
    table: Callable[[Table], Table] = lambda rows: rows
    lifecycle: Mapping[tuple[str, str], tuple[str, str | None]] = field(default_factory=dict)
    # Whether a row may fire for an item, given what its guard says.
    allows: Callable[[Machine, Transition, Item, bool], bool] = lambda efes, row, item, holds: holds
    # The seconds for which a row's timer is set, given the configured ones.
    seconds: Callable[[Machine, Transition, float], float] = lambda efes, row, seconds: seconds
    # Whether received data passes verification.
    accepts: Callable[[Machine, Inspection], bool] = lambda efes, data: data.intact and data.authentic
    # Called after the effects of the row with this number, with the row's item.
    after: Mapping[int, Callable[[Machine, Item], object]] = field(default_factory=dict)
    # Called for each chunk of a transfer, and for each item while the device boots.
    on_write: Callable[[Machine], object] = lambda efes: None
    on_boot: Callable[[Machine, Item], object] = lambda efes, item: None
    # The data that an activation installs, given what it should.
    installs: Callable[[Machine, Data | None], Data | None] = lambda efes, data: data
    # What `set-timers` stores for NAME=VALUE. None refuses it.
    configures: Callable[[str, str], str | None] = lambda name, value: value
    # Variables that change without a notification, and a node that is absent.
    unnotified: str = ""
    hidden: str = ""
    # The file's method that also starts or ends a preload, though the device has methods of their own for that.
    also_carries: str = ""
    # Where this is false for the item concerned, the device is correct.
    confined_to: Callable[[Machine, Item], bool] = lambda efes, item: True
    # Device seconds by which `after` comes late, and so does a reaction that a correct device does not have.
    delay: float = 0


class Mutant(NamedTuple):
    name: str
    # Of the requirement that it breaks.
    number: int
    description: str
    mutation: Mutation
    # The keys of scopes.SCOPES to which it can be confined.
    scopes: frozenset[str] = frozenset()
