"""The profile's tables for the SMI suite."""

from typing import Annotated

from pydantic import Field, ValidationInfo, field_validator

from smi_conformance.profile.fields import File, Name, Seconds, Table, Version
from smi_conformance.spec import names as model
from smi_conformance.spec.names import RENAMEABLE
from smi_conformance.spec.timers import TIMERS
from smi_conformance.text import suggestion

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

# Names under one node, or in one enumeration.
_SIBLINGS = (
    (*model.ROOT_VARIABLES, *model.ROOT_METHODS),
    (*model.ITEM_STATES, *model.ITEM_VERSIONS, *model.item_methods("bl4r3"), model.FILE),
    model.FILE_METHODS,
    *model.ENUMERATIONS.values(),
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


class Binding(Table):
    root: Name = "SMI"
    """Browse path from Objects, separated by "/"."""
    operation_status: Name | None = None
    """Browse path of SDI's OperationStatus, which then replaces the bench action `state`."""
    names: dict[str, Name] = Field(default_factory=dict)
    """The browse names and literals that differ from the defaults."""

    @field_validator("names")
    @classmethod
    def _known(cls, names: dict[str, str]) -> dict[str, str]:
        unknown = [key for key in names if key not in RENAMEABLE]
        if unknown:
            raise ValueError(
                " ".join(f'"{key}" is no default name. {suggestion(key, RENAMEABLE)}' for key in unknown[:10])
            )
        for siblings in _SIBLINGS:
            taken: dict[str, str] = {}
            for key in siblings:
                name = names.get(key, key)
                if (first := taken.setdefault(name.casefold(), key)) != key:
                    raise ValueError(f'{first} and {key} would both be "{name}". Give each its own name.')
        return names


class Good(Table):
    file: File
    version: Version


class Item(Table):
    name: Name
    """Browse name under the root."""
    good: Annotated[list[Good], Field(default_factory=list)]
    damaged: File | None = None
    """Fails the integrity check."""
    forged: File | None = None
    """Intact, but from an untrusted signer."""
    reboots: bool = False
    timers: ItemTimers = ItemTimers()
