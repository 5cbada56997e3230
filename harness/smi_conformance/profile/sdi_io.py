"""The profile's table for the SDI-IO suite."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from smi_conformance.profile.fields import File, Name, Table, one_of

ACTIONS: tuple[str, ...] = ("set-input", "command-output", "disturb-input", "disturb-output", "break-valence")
MAX_CHANNELS = 10_000
MAX_FILES = 50
# What may fill an operational identifier up to its 20 bytes.
PADDING = "_ \0"
# The keys that both [sdi_io] and a channel may have.
SHARED = ("delay", "valence_time", "disturbed_status")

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
    delay: Seconds | None = None
    """Replaces sdi_io.delay for this channel."""
    valence_time: Seconds | None = None
    """Replaces sdi_io.valence_time for this channel."""
    disturbed_status: Annotated[Disturbed, one_of(get_args(Disturbed))] | None = None
    """Replaces sdi_io.disturbed_status for this channel."""
    reference: Name | None = None
    """For a pair: the browse name of the PhysicalChannelConnection that is wired as the reference channel."""
    disturbance_hides_valence: bool = False
    """For a pair: true if the bench's disturbance keeps the device from seeing the two levels."""

    @model_validator(mode="after")
    def _keys_fit_the_channel(self) -> Self:
        if self.reference and self.wiring == "single":
            raise ValueError("only a pair has a reference channel. Remove reference, or set wiring.")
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

    def completed(self, channel: Channel) -> Channel:
        """The channel, with this table's value for each key that it does not have itself."""
        return channel.model_copy(update={key: getattr(self, key) for key in SHARED if getattr(channel, key) is None})

    @field_validator("channels")
    @classmethod
    def _distinct(cls, channels: list[Channel]) -> list[Channel]:
        seen = set()
        for name in (channel.name for channel in channels):
            if (folded := name.strip("/").casefold()) in seen:
                raise ValueError(f'"{name}" appears twice. Remove one, or tell them apart as "PARENT/{name}".')
            seen.add(folded)
        return channels
