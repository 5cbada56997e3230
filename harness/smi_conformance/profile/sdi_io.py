"""The profile's table for the SDI-IO suite."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from smi_conformance.profile.fields import File, Name, Table, one_of

ACTIONS: tuple[str, ...] = ("set-input", "command-output", "disturb-input", "disturb-output", "break-valence")
MAX_CHANNELS = 10_000
MAX_FILES = 50
# What may fill an operational identifier up to its 20 bytes.
PADDING = "_ \0"

Kind = Literal["input", "output"]
Wiring = Literal["single", "antivalent", "equivalent"]
Disturbed = Literal["Unknown", "Warning", "FailureNonCritical", "FailureCritical"]
Seconds = Annotated[float, Field(ge=0, le=600, strict=True)]


class Channel(Table):
    name: Name
    """The channel's browse name, or the end of its browse path. The bench gets the same text."""
    kind: Annotated[Kind, one_of(get_args(Kind))]
    """The channel's direction."""
    wiring: Annotated[Wiring, one_of(get_args(Wiring))] = "single"
    """Whether it has one physical channel, or a pair of them."""
    index: int | None = Field(default=None, strict=True)
    """The value that its attribute `index` must have."""
    adjacent_system: str | None = Field(default=None, max_length=20)
    """The operational identifier of its adjacent IO system, without the padding. "" for a spare channel."""
    duty_ratio: Literal[75, 50, 25] | None = None
    """For an output that can flash: the percentage of the period in which it is on."""
    switch: bool = True
    """Whether the bench may switch and disturb it."""

    @model_validator(mode="after")
    def _only_outputs_flash(self) -> Self:
        if self.duty_ratio and self.kind == "input":
            raise ValueError("an input does not flash. Remove duty_ratio.")
        return self


class SdiIo(Table):
    nodeset: list[File] = Field(default_factory=list, max_length=MAX_FILES)
    """NodeSet files to check instead of a live device."""
    channels: list[Channel] = Field(default_factory=list, max_length=MAX_CHANNELS)
    """One table for each channel of the device. The bench touches no other channel."""
    delay: Seconds = 0
    """Device seconds from a change at the terminals until the device knows it, such as an input filter."""
    valence_time: Seconds | None = None
    """Device seconds for which a pair may disagree before that is a valence failure."""
    flash_period: Literal[2000, 1333, 1000, 800] | None = None
    """Con_t_Flash_Period, in milliseconds."""
    disturbed_status: Annotated[Disturbed, one_of(get_args(Disturbed))] | None = None
    """The statusTechnical of a disturbed channel."""

    @field_validator("channels")
    @classmethod
    def _distinct(cls, channels: list[Channel]) -> list[Channel]:
        seen = set()
        for name in (channel.name for channel in channels):
            if (folded := name.strip("/").casefold()) in seen:
                raise ValueError(f'"{name}" appears twice. Remove one, or tell them apart as "PARENT/{name}".')
            seen.add(folded)
        return channels
