"""A model of one logical channel: what the bench can do to it, and what its attributes may then show."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from smi_conformance.spec import sdi_io_model as model

STATUS, MESSAGE, VALENCE_FAILURE = "statusTechnical", "statusTechnicalManufacturerSpecificMessage", "isValenceFailure"
LEVELS = {"off": "SwitchedOff", "on": "SwitchedOn", "flashing": "Flashing"}
OK = "Ok"
# The attributes that follow the bench, each with its value at rest. The most telling come first.
AT_REST = {
    "logicalInputValue": "SwitchedOff",
    "logicalOutputValueCommanded": "SwitchedOff",
    "outputStatus": "NotPhysicallyDisturbed",
    VALENCE_FAILURE: "false",
    STATUS: OK,
}
NOT_OK = tuple(name for name in model.STATUSES if name != OK)


@dataclass(frozen=True)
class ChannelState:
    # The reference input's level, or the output's command. None until the bench has set it.
    level: str | None = None
    disturbed: bool = False
    # Whether its pair breaks its valence.
    broken: bool = False

    def __str__(self) -> str:
        words = [self.level, "disturbed" if self.disturbed else "undisturbed", "against its valence" * self.broken]
        return ", ".join(filter(None, words))


def transitions(kind: str, dual: bool, flashes: bool) -> Iterator[tuple[ChannelState, ChannelState]]:
    """Every change that one bench action makes. `set-input` sets level and valence together."""
    levels, valences = [*LEVELS][: 2 + flashes], (False, True)[: 1 + dual]
    for state in (ChannelState(*each) for each in product(levels, (False, True), valences)):
        yield state, replace(state, disturbed=not state.disturbed)
        for level, broken in product(levels, valences):
            changes = (level != state.level) + (broken != state.broken)
            if changes == 1 or (changes and kind == "input"):
                yield state, replace(state, level=level, broken=broken)


def allowed(state: ChannelState, disturbed_status: str | None, hides_valence: bool) -> dict[str, tuple[str, ...]]:
    """By attribute, once the valence timer has expired. Several values stand where the specification is silent."""
    levels = (LEVELS[state.level],) if state.level else tuple(LEVELS.values())
    values: dict[str, tuple[str, ...]] = {name: (value,) for name, value in AT_REST.items()}
    values |= {"logicalInputValue": levels, "logicalOutputValueCommanded": levels}
    if state.broken:
        # A pair that contradicts itself has no level. Whether that is a physical disturbance is not said.
        values["logicalInputValue"] = ("Disturbed", "Unknown")
        values["outputStatus"] = tuple(model.VALUES["OutputDisturbanceStatus"])
        values |= {VALENCE_FAILURE: ("true",), STATUS: NOT_OK}
    if state.disturbed:
        values["logicalInputValue"] = values["logicalInputValue"] if state.broken else ("Disturbed",)
        values["outputStatus"] = ("PhysicallyDisturbed",)
        values[STATUS] = (disturbed_status,) if disturbed_status and not state.broken else NOT_OK
        if hides_valence or not state.broken:
            # The bench may disturb a pair by cutting one of its wires.
            values[VALENCE_FAILURE] = ("true", "false")
    return values


def is_worse(status: str, than: str) -> bool:
    """Unknown has no place in the order, so every warning and failure counts as worse."""
    return status != OK and model.STATUSES.get(status, 0) > model.STATUSES[than]
