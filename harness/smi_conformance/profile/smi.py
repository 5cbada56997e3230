"""The profile's tables for the SMI suite."""

from typing import Annotated

from pydantic import Field, ValidationInfo, field_validator

from smi_conformance.profile.fields import File, Name, Seconds, Table, Version
from smi_conformance.spec.timers import TIMERS

ACTIONS = (
    "restore",
    "reset",
    "power-cycle",
    "safety-fault",
    "start-pdi",
    "connect-pdi",
    "close-pdi",
    "release-pdi",
    "state",
    "stall-installation",
    "set-timers",
    "advance",
    "fingerprint",
    "log",
)


class ItemTimers(Table):
    data_transmission: Seconds | None = None
    data_installation: Seconds | None = None

    @field_validator("*")
    @classmethod
    def _legal(cls, seconds: float | None, info: ValidationInfo) -> float | None:
        timer = TIMERS[str(info.field_name)]
        if seconds is not None and not timer.allows(seconds):
            raise ValueError(
                f"{seconds:g} breaks {timer.requirement}. Use {timer.minimum} to {timer.maximum} seconds, "
                f"in steps of {timer.step}."
            )
        return seconds


class Timers(ItemTimers):
    """Seconds, as configured on the device. One that is left out has its default value."""

    smi_connection: Seconds | None = None
    response_mdm: Seconds | None = None


class Good(Table):
    file: File
    version: Version


class Item(Table):
    name: Name
    """Browse name under the root, and what {item} stands for in the binding."""
    good: Annotated[list[Good], Field(default_factory=list)]
    damaged: File | None = None
    """Fails the integrity check."""
    forged: File | None = None
    """Intact, but from an untrusted signer."""
    reboots: bool = False
    timers: ItemTimers = ItemTimers()
