"""What a run will cost, worked out before it begins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from smi_conformance.planning.order import Slot, schedule
from smi_conformance.planning.repeat import Pin
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.cost import BOOT_SECONDS


@dataclass(frozen=True)
class Forecast:
    profile: Profile
    slots: list[Slot]
    benches: int = 1

    @classmethod
    def of(
        cls,
        cases: Sequence[Case],
        profile: Profile,
        benches: int = 1,
        isolate: bool = False,
        keep_order: bool = False,
        pins: Mapping[str, Pin] | None = None,
    ) -> "Forecast":
        return cls(profile, schedule(cases, profile, isolate, keep_order, pins), benches)

    @property
    def running(self) -> list[Slot]:
        return [slot for slot in self.slots if slot.case.verdict_without_running is None]

    @property
    def boots(self) -> int:
        """With the restore after the run."""
        return sum(slot.boots for slot in self.slots) + bool(self.running and self.profile.can("restore"))

    @property
    def seconds(self) -> float:
        """Device seconds of timers and watches."""
        return sum(slot.seconds for slot in self.slots)

    def prompts(self, slot: Slot) -> list[str]:
        if slot.case.verdict_without_running is not None:
            return []
        return [action for action in slot.actions if self.profile.bench.by_operator(action)]

    def wall(self, slot: Slot, boot: float = BOOT_SECONDS) -> float:
        """A stepped clock is taken for a real one, since that is what a production unit will cost."""
        return slot.boots * boot + slot.seconds / self.profile.clock.rate

    def total(self, slots: Sequence[Slot] | None = None, boot: float = BOOT_SECONDS) -> float:
        walls = [self.wall(slot, boot) for slot in (self.slots if slots is None else slots)]
        last = boot * bool(self.running and self.profile.can("restore"))
        return max(sum(walls) / self.benches, *walls, 0) + last
