"""One scenario's events, in order. docs/evidence.md describes each kind."""

from dataclasses import dataclass, field
from typing import Any

# Kinds that record something seen of the device. A pass needs one of them behind it.
OBSERVATIONS = frozenset({"dial", "session", "browse", "subscribe", "reply", "read", "notify", "silence", "done"})
# Kinds that record something done to it.
STIMULI = frozenset({"call", "write", "bench"})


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
        return {key: getattr(self, key) for key in ("seq", "t", "d", "kind", "name", "peer", "data")}
