"""The events of a scenario. docs/evidence.md describes each kind."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

# Kinds that record something seen of the device. A pass needs one of them behind it.
OBSERVATIONS = frozenset(
    {"dial", "session", "browse", "subscribe", "reply", "read", "notify", "silence", "done", "statement"}
)
# Kinds that record something done to it.
STIMULI = frozenset({"call", "write", "bench"})
# The kind of a trace's last event, if the bench can give the device's own log. No check sees it.
LOG = "log"
# Characters of that log that are kept for each scenario, counted from its end.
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


@dataclass(frozen=True, slots=True)
class Event:
    seq: int
    # Seconds since the scenario began: on the suite's monotonic clock, and on the device's clock.
    t: float
    d: float
    kind: str
    name: str
    peer: str = "device"
    data: dict[str, Any] = field(default_factory=dict)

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
