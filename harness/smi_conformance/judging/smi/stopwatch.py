"""Which of the device's timers is running, and since when, as far as the MDM can see."""

from dataclasses import dataclass, field
from typing import NamedTuple

from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import Silence
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.names import ITEM_STATES, qualified, unqualified
from smi_conformance.spec.timers import (
    DATA_INSTALLATION,
    DATA_TRANSMISSION,
    RESPONSE_MDM,
    SMI_CONNECTION,
    Settings,
    Timer,
)

# Stands for F_EST_EfeS's state among the variables.
STATE = "The device's state"


class Witness(NamedTuple):
    """The variable that shows a timer: its value while the timer runs, and after it has expired."""

    variable: str
    during: str
    after: str
    start: str


WITNESS = {
    SMI_CONNECTION: Witness(
        STATE, est.WAITING_FOR_DATA_UPDATE, est.WAITING_FOR_PDI_OR_MAINTENANCE, "the device began to connect"
    ),
    RESPONSE_MDM: Witness("UpdateInitState", "true", "false", "the device last began to wait for the MDM"),
    DATA_TRANSMISSION: Witness("PreloadState", "Preloading", "PreloadingAborted", "the preload started"),
    DATA_INSTALLATION: Witness("ActivationState", "Activating", "ActivationAborted", "the activation started"),
}
_BUSY = {WITNESS[timer][:2]: timer for timer in (DATA_TRANSMISSION, DATA_INSTALLATION)}


class Look(NamedTuple):
    """A read, or a question for the state. The values held at some moment between the asking and the event."""

    event: Event
    values: dict[str, str]
    # When it was asked: in wall seconds, and in device seconds.
    asked: float
    asked_at: float


@dataclass(eq=False)
class Running:
    """Times are device seconds. It started between `earliest` and `latest`, and ran at least until `alive`."""

    timer: Timer
    item: str | None
    seconds: float
    earliest: float
    latest: float
    alive: float
    over: float | None = None
    # The look that found it over.
    ended: Event | None = None
    # The looks that found it running.
    looks: list[Look] = field(default_factory=list)
    # Reading 6: the last request before the MDM fell silent, from which Con_tmax_Response_MDM may count anew.
    restarted: float | None = None
    # The MDM has kept silent until then, on purpose.
    awaited: float = 0

    @property
    def variable(self) -> str:
        return qualified(WITNESS[self.timer].variable, self.item)

    @property
    def began(self) -> float:
        """To plan by. For Con_tmax_SMI_Connection, `earliest` may be as long ago as the start of the boot."""
        return self.latest if self.timer is SMI_CONNECTION else self.earliest

    def at_share(self, share: float) -> float:
        return self.began + self.seconds * share

    def leads_to(self, name: str, value: str) -> bool:
        """Whether waiting alone would bring this value about."""
        ending = (("UpdateInitState", "false"), ("OperationState", "NotMaintenance"))
        released = (STATE, WITNESS[SMI_CONNECTION].after)
        return (name, value) in (*ending, released, (self.variable, WITNESS[self.timer].after))


class Stopwatch:
    def __init__(self, settings: Settings, tolerance: float) -> None:
        self.settings = settings
        self.running: Running | None = None
        self.latest_of: dict[Timer, Running] = {}
        # A timer that may have run out while the MDM was busy, and not waiting for it.
        self.overrun: Running | None = None
        self._tolerance = tolerance
        # Nothing can have changed before this time without the MDM seeing it.
        self._unchanged_until = 0.0
        self._item_states: dict[str, str] = {}

    def start(self, timer: Timer, item: str | None, earliest: float, latest: float) -> None:
        seconds = self.settings.seconds(timer.key, item)
        self.running = self.latest_of[timer] = Running(timer, item, seconds, earliest, latest, alive=earliest)

    def clear(self) -> None:
        self.running, self.overrun, self._item_states = None, None, {}

    def stimulated(self, at: float) -> None:
        self._unchanged_until = at
        if self.running is not None:
            self.running.restarted = None

    def silent(self, event: Silence, last_request: float) -> None:
        if (running := self.running) is None:
            return
        running.awaited = event.d
        if event.begins:
            running.restarted = max(running.latest, last_request if running.timer is RESPONSE_MDM else 0)
        elif running.timer is SMI_CONNECTION and event.d >= running.latest + running.seconds + self._tolerance:
            self.running = None

    def see_state(self, look: Look) -> None:
        running = self.latest_of.get(SMI_CONNECTION)
        if running is None or running.over is not None or self.running not in (running, None):
            return
        if look.values[STATE] == est.WAITING_FOR_DATA_UPDATE:
            running.alive = max(running.alive, look.asked_at)
            running.looks.append(look)
        elif look.values[STATE] != est.FALLBACK_MODE:
            self._stop(running, look)

    def _stop(self, running: Running, look: Look) -> None:
        running.over, running.ended, self.running = look.event.d, look.event, None
        due = running.at_share(1) - self._tolerance
        if running.awaited < due <= look.event.d:
            self.overrun = running

    def see(self, look: Look) -> None:
        """A read of UpdateInitState, with the states of the item that was last busy."""
        values, before = look.values, self.running
        states = {name: value for name, value in values.items() if unqualified(name)[0] in ITEM_STATES}
        phase: tuple[Timer, str | None] | None = None
        if values["UpdateInitState"] == "true":
            pairs = ((_BUSY.get((unqualified(name)[0], value)), unqualified(name)[1]) for name, value in states.items())
            phase = next(((timer, item) for timer, item in pairs if timer), (RESPONSE_MDM, None))
        # An item that changed while the device seemed idle has been through a whole transfer or activation.
        moved = phase == (RESPONSE_MDM, None) and any(self._item_states.get(n, v) != v for n, v in states.items())
        self._item_states = (self._item_states | states) if phase else {}
        earliest, self._unchanged_until = self._unchanged_until, look.asked_at
        if before is not None and before.timer is SMI_CONNECTION and phase is None:
            return
        if before is not None and (before.timer, before.item) == phase and not moved:
            before.alive = max(before.alive, look.asked_at)
            before.looks.append(look)
            return
        if before is not None:
            self._stop(before, look)
            due = before.earliest + before.seconds
            expired = look.asked_at >= due and before.timer is not SMI_CONNECTION
            earliest = max(earliest, before.alive, due - self._tolerance if expired else 0)
        if phase is not None:
            if before is None or before.item is None:
                # The device has taken a command, so that was in time.
                self.overrun = None
            self.start(*phase, min(earliest, look.event.d), look.event.d)
