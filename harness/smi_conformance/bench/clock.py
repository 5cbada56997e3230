"""The device's clock as the suite knows it."""

from smi_conformance.profile import model


class DeviceClock:
    def __init__(self, declared: model.Clock) -> None:
        self.stepped = declared.kind == "stepped"
        self.rate = declared.rate
        # Device seconds allowed either side of a timer.
        self.tolerance = declared.device_tolerance
        self._advanced = 0.0

    def at(self, wall: float) -> float:
        """Device seconds since the scenario began."""
        return self._advanced if self.stepped else wall * self.rate

    def advance(self, seconds: float) -> None:
        self._advanced = round(self._advanced + seconds, 6)
