"""Which of the device's timers is running, and since when, as far as the MDM can see."""

from dataclasses import dataclass

from smi_conformance.driving.smi.link import Reading
from smi_conformance.spec.names import qualified, unqualified
from smi_conformance.spec.timers import (
    DATA_INSTALLATION,
    DATA_TRANSMISSION,
    RESPONSE_MDM,
    SMI_CONNECTION,
    Settings,
    Timer,
)

STATE = "The device's state"
# For each timer: the variable that shows it, its value while the timer runs, and after it has expired.
WITNESS = {
    SMI_CONNECTION: (STATE, "WAITING_FOR_DATA_UPDATE", "WAITING_FOR_PDI_OR_MAINTENANCE"),
    RESPONSE_MDM: ("UpdateInitState", "true", "false"),
    DATA_TRANSMISSION: ("PreloadState", "Preloading", "PreloadingAborted"),
    DATA_INSTALLATION: ("ActivationState", "Activating", "ActivationAborted"),
}


@dataclass
class Running:
    """Times are device seconds. It started between `earliest` and `latest`, and ran at least until `alive`."""

    timer: Timer
    item: str | None
    seconds: float
    earliest: float
    latest: float
    alive: float
    over: float | None = None
    # The MDM's last request before it began to wait for the expiry.
    last_request: float | None = None

    @property
    def variable(self) -> str:
        return qualified(WITNESS[self.timer][0], self.item)

    def leads_to(self, name: str, value: str) -> bool:
        """Whether waiting alone would bring this value about."""
        ending = (
            ("UpdateInitState", "false"),
            ("OperationState", "NotMaintenance"),
            WITNESS[SMI_CONNECTION][::2],
        )
        return (name, value) in (*ending, (self.variable, WITNESS[self.timer][2]))


class Stopwatch:
    def __init__(self, settings: Settings, tolerance: float) -> None:
        self.settings = settings
        self.running: Running | None = None
        self.latest_of: dict[Timer, Running] = {}
        self._tolerance = tolerance
        # Nothing can have changed before this time without the MDM seeing it.
        self.unchanged_until = 0.0
        self._values: dict[str, str] = {}

    def start(self, timer: Timer, item: str | None, earliest: float, latest: float) -> None:
        seconds = self.settings.seconds(timer.key, item)
        self.running = self.latest_of[timer] = Running(timer, item, seconds, earliest, latest, alive=earliest)

    def see(self, reading: Reading) -> None:
        """The reading must hold UpdateInitState and the states of the item that was last busy."""
        values, before = reading.values, self.running
        phase: tuple[Timer, str | None] | None = None
        if values["UpdateInitState"] == "true":
            busy = (
                (timer, unqualified(name)[1])
                for timer in (DATA_TRANSMISSION, DATA_INSTALLATION)
                for name, value in values.items()
                if (unqualified(name)[0], value) == WITNESS[timer][:2]
            )
            phase = next(busy, (RESPONSE_MDM, None))
        # An item that changed while the device seemed idle has been through a whole transfer or activation.
        moved = phase == (RESPONSE_MDM, None) and any(
            self._values.get(name, value) != value
            for name, value in values.items()
            if name.endswith("State") and unqualified(name)[1]
        )
        self._values = (self._values | values) if phase else {}
        earliest, self.unchanged_until = self.unchanged_until, reading.sent
        if before is not None and before.timer is SMI_CONNECTION and phase is None:
            return
        if before is not None and (before.timer, before.item) == phase and not moved:
            before.alive = max(before.alive, reading.sent)
            return
        if before is not None:
            before.over = reading.received if before.over is None else before.over
            due = before.earliest + before.seconds
            earliest = max(earliest, before.alive, due - self._tolerance if reading.sent >= due else 0)
        self.running = None
        if phase is not None:
            self.start(*phase, earliest, reading.received)
