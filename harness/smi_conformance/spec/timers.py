"""The four time values of Eu.Doc.120, by the names that profiles and benches use."""

from dataclasses import dataclass

from smi_conformance.spec.smi import smi_id


@dataclass(frozen=True)
class Timer:
    key: str
    name: str
    requirement: str
    minimum: int
    maximum: int
    step: int
    default: int
    per_item: bool = False

    def allows(self, seconds: float) -> bool:
        return self.minimum <= seconds <= self.maximum and seconds % self.step == 0


SMI_CONNECTION = Timer("smi_connection", "Con_tmax_SMI_Connection", smi_id(223), 1, 60, 1, 20)
RESPONSE_MDM = Timer("response_mdm", "Con_tmax_Response_MDM", smi_id(222), 1, 30, 1, 10)
DATA_TRANSMISSION = Timer("data_transmission", "Con_tmax_DataTransmission", smi_id(221), 60, 1800, 60, 300, True)
DATA_INSTALLATION = Timer("data_installation", "Con_tmax_DataInstallation", smi_id(220), 30, 300, 30, 60, True)

TIMERS = {timer.key: timer for timer in (SMI_CONNECTION, RESPONSE_MDM, DATA_TRANSMISSION, DATA_INSTALLATION)}
BY_NAME = {timer.name: timer for timer in TIMERS.values()}


class Settings:
    """Timer values as `set-timers` leaves them: an item's own, else the device's, else the default."""

    def __init__(self, values: dict[str, float]) -> None:
        self.values = dict(values)

    def apply(self, assignment: str) -> None:
        name, _, value = assignment.rpartition("=")
        if value == "default":
            self.values.pop(name, None)
        else:
            self.values[name] = float(value)

    def of(self, timer: Timer) -> dict[str, float]:
        """The settings that concern one timer: the device's and the items'."""
        return {name: value for name, value in self.values.items() if name.rpartition(".")[2] == timer.key}

    def seconds(self, key: str, item: str | None = None) -> float:
        return self.values.get(f"{item}.{key}", self.values.get(key, TIMERS[key].default))
