"""Whether a new StartTime of the server shows a boot. One that is worked out from the uptime wanders without any."""

from dataclasses import dataclass
from datetime import datetime

from smi_conformance.recording.facts import SessionChange

# Wall seconds by which an uptime may be too long, since a server may count it in whole seconds.
UPTIME_SLACK = 1.0


@dataclass
class StartTime:
    text: str = ""
    # The wall times between which the server has been seen to run with it.
    first_seen: float = 0
    last_seen: float = 0

    @property
    def seen_for(self) -> float:
        return self.last_seen - self.first_seen

    def _wanders(self, opened: SessionChange) -> bool:
        """A boot moves it past the life that was seen. If the clock starts anew too, the uptime is short."""
        moved = datetime.fromisoformat(opened.start_time) - datetime.fromisoformat(self.text)
        was_up = (opened.uptime or 0) > opened.t - self.last_seen + UPTIME_SLACK
        return was_up and abs(moved.total_seconds()) < self.seen_for

    def shows_boot(self, opened: SessionChange) -> bool:
        text = opened.start_time
        return bool(text and self.text not in ("", text)) and not self._wanders(opened)

    def see(self, opened: SessionChange) -> None:
        self.first_seen = self.first_seen if self.text else opened.t
        self.text, self.last_seen = opened.start_time, opened.t
