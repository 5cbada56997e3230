"""How long the suite waits, and what it is waiting for."""

import time
from collections import Counter
from dataclasses import dataclass
from typing import Self

from smi_conformance.profile.model import Deadlines
from smi_conformance.recording.trace import Trace

# A check fails a device that has not reacted in two reactions' time, so its deadline must lie beyond that.
REACTIONS = 3
# Wall seconds for the suite's own looks.
SPARE = 1
# After so many waits in a row for the same thing were in vain, the next ones are brief.
IN_VAIN_AFTER = 2


def margin(deadlines: Deadlines) -> float:
    """Wall seconds that every check gets, beside the time that its judgement says it `lasts`."""
    return REACTIONS * deadlines.reaction + SPARE


@dataclass(frozen=True)
class Wait:
    # Completes "Waiting for ...". It may hold text from the profile or the device.
    awaited: str
    # On the clock of time.monotonic(). The wait may end sooner, and a last look may begin at `until`.
    began: float
    until: float

    @classmethod
    def of(cls, awaited: str, wall: float) -> Self:
        now = time.monotonic()
        return cls(awaited, now, now + max(wall, 0))


class Patience:
    """For long waits that only lead up to a step. A wait whose end could fail the device is never cut short."""

    def __init__(self, deadlines: Deadlines) -> None:
        self._brief = margin(deadlines)
        self._in_vain = Counter[str]()

    def allows(self, awaited: str, wall: float, trace: Trace) -> float:
        if self._in_vain[awaited] < IN_VAIN_AFTER or wall <= self._brief:
            return wall
        trace.remark(f"Earlier waits of {wall:g} s for {awaited} were in vain, so this one got {self._brief:g} s.")
        return self._brief

    def ended(self, awaited: str, came: bool) -> bool:
        self._in_vain[awaited] = 0 if came else self._in_vain[awaited] + 1
        return came
