"""The recording of a scenario while it runs."""

import threading
import time
from collections.abc import Callable
from typing import Any

from smi_conformance.recording.events import Event, Kind, first_of
from smi_conformance.recording.facts import Remark


class Trace:
    """Written by the steps and by the OPC UA thread at once."""

    def __init__(
        self,
        device_time: Callable[[float], float] = lambda wall: wall,
        observer: Callable[[Event], object] | None = None,
        packets_of: Callable[[str], list[int] | None] = lambda kind: None,
    ) -> None:
        self._observer = observer
        self._packets_of = packets_of
        self.events: list[Event] = []
        self._device_time = device_time
        self._began = time.monotonic()
        self._changed = threading.Condition()

    def wall(self) -> float:
        return time.monotonic() - self._began

    def record(self, kind: type[Kind], name: str, /, peer: str = "device", **data: Any) -> Kind:
        """`data` must be JSON, and free of keys, passwords and payload bytes."""
        # What a survey found was read earlier in the run.
        if not data.get("surveyed") and (packets := self._packets_of(kind.KIND)) is not None:
            data["packets"] = packets
        with self._changed:
            wall = self.wall()
            times = round(wall, 6), round(self._device_time(wall), 6)
            event = kind(len(self.events), *times, kind.KIND, name, peer, data)
            self.events.append(event)
            self._changed.notify_all()
        if self._observer is not None:
            self._observer(event)
        return event

    def wait(self, known: int, timeout: float) -> None:
        """Return once there are more than `known` events, or after `timeout` wall seconds."""
        with self._changed:
            if len(self.events) == known:
                self._changed.wait(max(timeout, 0))

    def remark(self, text: str) -> None:
        if first_of(Remark, self.events, text) is None:
            self.record(Remark, text)
