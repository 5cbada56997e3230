"""One logical channel: what its terminals carry, and what it makes of that."""

from dataclasses import dataclass
from itertools import cycle, islice

from smi_conformance.reference.clock import Alarm
from smi_conformance.spec import sdi_io_model as model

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
_STATES = {"off": "SwitchedOff", "on": "SwitchedOn", "flashing": "Flashing"}


@dataclass(eq=False)
class Channel:
    kind: str
    wiring: str
    duty_ratio: int | None
    index: int
    # The reference input's level, or the output's command.
    state: str = "off"
    disturbed: bool = False
    # The pair breaks its valence; and has done so for long enough.
    disagrees: bool = False
    valence_failure: bool = False
    timer: Alarm | None = None

    @property
    def name(self) -> str:
        return f"{self.kind.title()}{self.index}"

    @property
    def class_name(self) -> str:
        return model.channel_class(self.kind, self.wiring)

    def values(self) -> dict[str, object]:
        """By attribute. An enumeration's value is the name of its literal."""
        unwell = self.disturbed or self.valence_failure
        values: dict[str, object] = {
            "index": self.index,
            "operationalIdentifierAdjacentSystem": list(ADJACENT_SYSTEM.encode().ljust(model.IDENTIFIER_LENGTH, b"_")),
            "statusTechnical": DISTURBED_STATUS if unwell else "Ok",
            "statusTechnicalManufacturerSpecificMessage": [],
        }
        if self.kind == "input":
            values["logicalInputValue"] = "Disturbed" if unwell else _STATES[self.state]
        else:
            values["logicalOutputValueCommanded"] = _STATES[self.state]
            values["outputStatus"] = "PhysicallyDisturbed" if unwell else "NotPhysicallyDisturbed"
            values["dutyRatioFixedConfiguration"] = f"{self.duty_ratio}%on" if self.duty_ratio else "NotConfigured"
            values["flashingPeriodFixedConfiguration"] = f"{FLASH_PERIOD}ms"
        if self.wiring != "single":
            values |= {"isValenceFailure": self.valence_failure, "valenceType": model.valence_of(self.wiring)}
        return values


def channels(count: int) -> list[Channel]:
    rows = enumerate(islice(cycle(PATTERN), count))
    return [Channel(kind, wiring, duty_ratio, number // 2 + 1) for number, (kind, wiring, duty_ratio) in rows]
