"""What every event of a scenario has. facts.py and notes.py hold a class for each kind."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, ClassVar, Generic, TypeVar

# Characters of the device's own log that are kept for each scenario, counted from its end.
MAX_LOG = 20_000


class Cause(StrEnum):
    """Why driving could not finish a step. It is the `cause` of a `trouble` event."""

    BENCH = "bench"
    # The session has ended, or nothing at all comes over it.
    LOST = "lost"
    # The server answers other requests, but not this one.
    UNANSWERED = "unanswered"
    OPC_UA = "opc-ua"
    # The device did not do what leads up to the step.
    STUCK = "stuck"
    # The bench or the profile lacks something that only the run could tell.
    LACKING = "lacking"
    SUITE = "suite"
    # A supplier's own step or fixture has raised an exception.
    SUPPLIER = "supplier"
    INTERRUPTED = "interrupted"


class Refusal(StrEnum):
    """Why no session came about. It is the `cause` of an `unreachable` event."""

    REFUSED = "refused"
    # Silence, a server that is still starting, or a dial that is gone.
    UNCLEAR = "unclear"


Value = TypeVar("Value")


class Key(Generic[Value]):
    """A typed field of an event, kept under its own name in `data`. An earlier release may lack one with a default."""

    def __init__(self, *default: Value) -> None:
        self._default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, event: "Event", owner: type) -> Value:
        value: Value = event.data.get(self._name, *self._default) if self._default else event.data[self._name]
        return value


_CLASSES: dict[str, type["Event"]] = {}


@dataclass(frozen=True)
class Event:
    """Each becomes an instance of its kind's class. `data` is what is stored, so no release loses another's keys."""

    KIND: ClassVar[str] = ""

    seq: int
    # Seconds since the scenario began: on the suite's monotonic clock, and on the device's clock.
    t: float
    d: float
    kind: str
    name: str
    peer: str = "device"
    data: dict[str, Any] = field(default_factory=dict)

    def __init_subclass__(cls, kind: str = "") -> None:
        if kind:
            cls.KIND, _CLASSES[kind] = kind, cls

    def __post_init__(self) -> None:
        object.__setattr__(self, "__class__", _CLASSES.get(self.kind, Event))

    def as_json(self) -> dict[str, Any]:
        return {
            "seq": self.seq,
            "t": self.t,
            "d": self.d,
            "kind": self.kind,
            "name": self.name,
            "peer": self.peer,
            "data": self.data,
        }


Kind = TypeVar("Kind", bound=Event)


def of_kind(kind: type[Kind], events: Iterable[Event], name: str | None = None) -> Iterator[Kind]:
    return (event for event in events if isinstance(event, kind) and name in (None, event.name))


def first_of(kind: type[Kind], events: Iterable[Event], name: str | None = None) -> Kind | None:
    return next(of_kind(kind, events, name), None)
