"""What a scenario will need, worked out from its sentences before anything runs."""

from dataclasses import dataclass, field

from smi_conformance.profile.model import Profile
from smi_conformance.spec.timers import Settings


@dataclass
class Plan:
    profile: Profile
    timers: Settings
    focus: str | None = None
    # What to add to the bench or the profile. Any entry makes the scenario not-tested.
    missing: list[str] = field(default_factory=list)
    not_applicable: str = ""
    # Device seconds spent waiting for timers.
    seconds: float = 0

    def needs(self, *actions: str) -> None:
        self.missing += [f'Add the bench action "{action}".' for action in actions if not self.profile.can(action)]
