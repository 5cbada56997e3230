"""The clock that is injected into a reference device."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(eq=False)
class Alarm:
    due: float
    ring: Callable[[], object]
    handle: asyncio.TimerHandle | None = None


class Clock:
    def __init__(self, kind: str, scale: float) -> None:
        self.stepped = kind == "stepped"
        self.rate = scale if kind == "scaled" else 1
        self._advanced = 0.0
        self._alarms: list[Alarm] = []

    def now(self) -> float:
        return self._advanced if self.stepped else asyncio.get_running_loop().time() * self.rate

    def after(self, seconds: float, ring: Callable[[], object]) -> Alarm:
        alarm = Alarm(round(self.now() + seconds, 6), ring)
        if self.stepped:
            self._alarms.append(alarm)
        else:
            alarm.handle = asyncio.get_running_loop().call_later(seconds / self.rate, ring)
        return alarm

    def cancel(self, alarm: Alarm | None) -> None:
        if alarm in self._alarms:
            self._alarms.remove(alarm)
        if alarm is not None and alarm.handle is not None:
            alarm.handle.cancel()

    def advance(self, seconds: float) -> None:
        if not self.stepped or not 0 <= seconds < 1e9:
            raise ValueError("only a stepped clock can be advanced, and only forwards")
        end = round(self._advanced + seconds, 6)
        while (alarm := min(self._alarms, key=lambda each: each.due, default=None)) and alarm.due <= end:
            self._alarms.remove(alarm)
            self._advanced = max(self._advanced, alarm.due)
            alarm.ring()
        self._advanced = end
