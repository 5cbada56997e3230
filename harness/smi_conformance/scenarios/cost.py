"""What a scenario asks of the device and where it leaves it, as far as that decides its place and cost in a run."""

from dataclasses import dataclass, field
from enum import Enum, auto

# Wall seconds that a boot is taken to need, until one has been seen.
BOOT_SECONDS = 60.0


class Opening(Enum):
    """What the first step that moves the device needs."""

    ANY = auto()
    # A device that has just booted, and one that an activation has just rebooted.
    BOOTED = auto()
    UPDATED = auto()
    # Any time after an activation has rebooted it.
    LATER = auto()
    # Nothing, since the step restarts the device itself; or only if its time values are not yet in force.
    RESTARTS = auto()
    CONFIGURED = auto()


class Ending(Enum):
    AT_REST = auto()
    BOOTED = auto()
    FALLBACK = auto()
    UNKNOWN = auto()


@dataclass
class ScenarioCost:
    # None while no step has moved the device.
    opening: Opening | None = None
    ending: Ending = Ending.AT_REST
    # Those that its steps cause, and whether an activation causes the last.
    boots: int = 0
    by_activation: bool | None = None
    # Assignments for `set-timers` that its steps make.
    wishes: list[str] = field(default_factory=list)
    # Each wait for a timer: its key, the item, and the share of its value.
    waits: list[tuple[str, str | None, float]] = field(default_factory=list)
    # Device seconds that no time value decides, and how often it watches for nothing to happen.
    seconds: float = 0
    watches: int = 0
    actions: list[str] = field(default_factory=list)
    # The items whose first fingerprint only notes what an earlier scenario may have been told.
    notes: set[str] = field(default_factory=set)
    # By item that it fingerprints or activates: whether a fingerprint comes last.
    told: dict[str, bool] = field(default_factory=dict)
    # It is about an update that is not the first of its boot, and the interlocking's release makes the device dial.
    keeps_boot: bool = False
    releases: bool = False
    # It would have to reboot the device to try the fingerprint of an item, unless an activation has done so before.
    relies_on_reboot: bool = False
    # It begins without an SMI connection, which a device that has just booted reaches by its timer.
    lets_dial_expire: bool = False
    # It has closed its session during a transfer, so that only the timers may end the update.
    busy: bool = False
    # Items: that must have no data ready at the start, that get a good payload, and that install one.
    clean: set[str] = field(default_factory=set)
    goods: set[str] = field(default_factory=set)
    installs: list[str] = field(default_factory=list)

    @property
    def later(self) -> bool:
        return self.opening is Opening.LATER

    @property
    def leaves_pdi(self) -> str:
        """The bench action by which the interlocking is still connected at the end, if it is."""
        last = next((action for action in reversed(self.actions) if action.endswith("-pdi")), "")
        return last if self.ending is Ending.AT_REST and last in ("connect-pdi", "start-pdi") else ""

    def moves(self, opening: Opening = Opening.ANY) -> None:
        self.opening, self.ending = self.opening or opening, Ending.AT_REST

    def reboots(self, by_activation: bool = False) -> None:
        self.boots, self.by_activation, self.ending = self.boots + 1, by_activation, Ending.BOOTED
