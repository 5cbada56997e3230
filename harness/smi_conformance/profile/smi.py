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


def _described(key: str) -> str:
    timer = TIMERS[key]
    return (
        f"{timer.name}: {timer.minimum} to {timer.maximum} s, in steps of {timer.step} ({timer.requirement}). "
        f"Its default is {timer.default} s."
    )


class ItemTimers(Table):
    data_transmission: Seconds | None = Field(default=None, description=_described("data_transmission"))
    data_installation: Seconds | None = Field(default=None, description=_described("data_installation"))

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

    smi_connection: Seconds | None = Field(default=None, description=_described("smi_connection"))
    response_mdm: Seconds | None = Field(default=None, description=_described("response_mdm"))


class Good(Table):
    file: File
    """The file with the payload."""
    version: Version
    """The version that the device reports for this payload."""


class Item(Table):
    name: Name
    """The item's browse name under the root. In the binding, {item} stands for this name."""
    good: Annotated[list[Good], Field(default_factory=list)]
    """The valid updates of the item. Give two if you can, the older one first."""
    damaged: File | None = None
    """A payload file that fails the device's integrity check."""
    forged: File | None = None
    """A payload file that is intact, but comes from an untrusted signer."""
    reboots: bool = False
    """Whether the device reboots to activate this item."""
    timers: ItemTimers = ItemTimers()
    """The time values of this item, where they differ from [timers]. Only bl4r4 allows them."""
