"""One logical channel: what its terminals carry, and what it makes of that."""

from dataclasses import dataclass, replace
from itertools import cycle, islice
from typing import Literal

from smi_conformance.reference.clock import Alarm
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.spec.sdi_io_channel import LEVELS, ChannelState, is_worse

FLASH_PERIOD = 1000
ADJACENT_SYSTEM = "ADJACENT-1"
DISTURBED_STATUS = "FailureCritical"
# Channels repeat this pattern of kind, wiring and duty ratio.
PATTERN = (
    ("input", "single", None),
    ("output", "single", None),
    ("input", "antivalent", None),
    ("output", "antivalent", 75),
    ("input", "equivalent", None),
    ("output", "equivalent", 25),
    ("input", "single", None),
    ("output", "single", 50),
)
# Device seconds.
VALENCE_TIME = 2.0


@dataclass(frozen=True)
class Variant:
    """Where a channel may differ from the usual one, and still conform."""

    # These are keys of a channel in the profile.
    delay: float = 0
    valence_time: float = VALENCE_TIME
    disturbed_status: str = DISTURBED_STATUS
    disturbance_hides_valence: bool = False
    # The status at rest. The supplier's message explains any but Ok.
    standing: str = "Ok"
    # Whether the bench disturbs the pair by cutting one wire.
    disturbance_breaks_valence: bool = False
    # Whether it tells a valence failure from a disturbance, in its value or outputStatus and in its status.
    distinguishes: bool = False

    @property
    def keys(self) -> dict[str, object]:
        names = ("delay", "valence_time", "disturbed_status", "disturbance_hides_valence")
        return {name: getattr(self, name) for name in names if getattr(self, name) != getattr(Variant, name)}


# What `--reading all` makes of the channels of the pattern.
_VARIANTS = (
    Variant(standing="Warning"),
    Variant(disturbed_status="Warning", delay=0.5),
    Variant(disturbance_breaks_valence=True, valence_time=0.5),
    Variant(distinguishes=True, valence_time=8),
    Variant(distinguishes=True, standing="Warning", delay=1),
    Variant(disturbance_hides_valence=True),
    Variant(standing="FailureNonCritical", disturbed_status="Warning"),
    Variant(disturbed_status="Unknown"),
)


@dataclass(eq=False)
class Channel:
    kind: str
    wiring: str
    duty_ratio: int | None
    index: int
    variant: Variant = Variant()
    # The reference input's level, or the output's command.
    state: str = "off"
    disturbed: bool = False
    # The pair breaks its valence; and has done so for long enough.
    disagrees: bool = False
    valence_failure: bool = False
    timer: Alarm | None = None
    # Only faults look at these: the bench's last action on it, the number of that action, what it was before, and the
    # last state that it was given while it was undisturbed.
    last: Literal["", "switch", "disturbance", "recovery", "valence"] = ""
    moment: int = 0
    before: ChannelState | None = None
    undisturbed_state: str = "off"

    @property
    def name(self) -> str:
        return f"{self.kind.title()}{self.index}"

    @property
    def class_name(self) -> str:
        return model.channel_class(self.kind, self.wiring)

    @property
    def now(self) -> ChannelState:
        return ChannelState(self.state, self.disturbed, self.disagrees)

    @property
    def levels(self) -> tuple[bool, bool]:
        """Of the reference and the validation input."""
        reference = self.state == "on"
        return reference, reference == ((self.wiring == "equivalent") != self.disagrees)

    def _status(self) -> str:
        own = self.variant
        if not (self.disturbed or self.valence_failure):
            return own.standing
        status = "FailureNonCritical" if own.distinguishes and not self.disturbed else own.disturbed_status
        return own.standing if is_worse(own.standing, status) and own.standing != "Ok" else status

    def values(self) -> dict[str, object]:
        """By attribute. An enumeration's value is the name of its literal."""
        own = self.variant
        if own.disturbance_breaks_valence and self.disturbed and self.disagrees:
            # A second wrong wire makes the pair look right.
            return replace(self, disturbed=False, disagrees=False, valence_failure=False).values()
        disturbed = self.disturbed or (self.valence_failure and not own.distinguishes)
        values: dict[str, object] = {
            "index": self.index,
            "operationalIdentifierAdjacentSystem": list(ADJACENT_SYSTEM.encode().ljust(model.IDENTIFIER_LENGTH, b"_")),
            "statusTechnical": self._status(),
            "statusTechnicalManufacturerSpecificMessage": [] if own.standing == "Ok" else [1],
        }
        if self.kind == "input":
            level = "Unknown" if self.valence_failure else LEVELS[self.state]
            values["logicalInputValue"] = "Disturbed" if disturbed else level
        else:
            values["logicalOutputValueCommanded"] = LEVELS[self.state]
            values["outputStatus"] = "PhysicallyDisturbed" if disturbed else "NotPhysicallyDisturbed"
            values["dutyRatioFixedConfiguration"] = f"{self.duty_ratio}%on" if self.duty_ratio else "NotConfigured"
            values["flashingPeriodFixedConfiguration"] = f"{FLASH_PERIOD}ms"
        if self.wiring != "single":
            failure = self.valence_failure and not (self.disturbed and own.disturbance_hides_valence)
            failure |= self.disturbed and own.disturbance_breaks_valence
            values |= {"isValenceFailure": failure, "valenceType": model.valence_of(self.wiring)}
        return values

    def at_rest(self) -> "Channel":
        return Channel(self.kind, self.wiring, self.duty_ratio, self.index, self.variant)


def channels(count: int, varied: bool = False) -> list[Channel]:
    rows = enumerate(islice(cycle(zip(PATTERN, _VARIANTS, strict=True)), count))
    return [Channel(*row, number // 2 + 1, variant if varied else Variant()) for number, (row, variant) in rows]
