"""The effects of a Judgement: what a passed step leaves with the DeviceHistory, and what an undecided one wants."""

from enum import Enum, auto
from typing import NamedTuple

from smi_conformance.judging.smi.session_view import Episode
from smi_conformance.recording.events import Event
from smi_conformance.spec.names import unqualified
from smi_conformance.spec.timers import Timer


class Shown(Enum):
    """What a passed step has established."""

    NOTED = auto()
    # What the device showed before several commands is noted.
    TRIED = auto()
    ASYNCHRONOUS = auto()
    RUNNING_DATA = auto()
    MAY_HAVE_INSTALLED = auto()
    INSTALLED_NOTHING = auto()
    # The item's CurrentVersion would not have shown rejected data that carries that same version.
    MAY_HIDE = auto()


class Wanted(Enum):
    """What an undecided check asks of the MDM: to install good data, and see whether the fingerprint changes."""

    PROOF_FOR_THE_ITEM = auto()
    PROOF_FOR_ANY_ITEM = auto()


class Unexplained(NamedTuple):
    """An undecided check has met a new fingerprint. Installing the good data shows whether it is that data's."""

    fingerprint: str | None


class Wished(NamedTuple):
    """The scenario itself has configured the timer."""

    timer: Timer
    seconds: float


class Measured(NamedTuple):
    timer: Timer


class Owed(NamedTuple):
    """A value that a step has read, and whose notification may still be to come."""

    name: str
    episode: Episode


class Noted(NamedTuple):
    event: Event
    values: dict[str, str]
    # Several commands have followed, any of which may be the cause of a change.
    tried: bool = False

    def allowed(self) -> dict[str, list[str]]:
        """Reading 15: no Def says what PreloadedVersion shows."""
        return {name: [value] for name, value in self.values.items() if unqualified(name)[0] != "PreloadedVersion"}
