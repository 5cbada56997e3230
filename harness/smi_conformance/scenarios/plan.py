"""What a scenario will need, worked out from its sentences before anything runs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from smi_conformance.judging.results import Discrepancy, DiscrepancyKind
from smi_conformance.judging.script import without_package
from smi_conformance.profile.model import Profile
from smi_conformance.profile.smi import Item
from smi_conformance.scenarios.cost import ScenarioCost
from smi_conformance.spec.timers import Settings


@dataclass
class Plan:
    profile: Profile
    # Where the first look at the device contradicted the profile.
    discrepancies: Sequence[Discrepancy]
    timers: Settings
    focus: str | None = None
    # What to add to the bench or the profile. Any entry makes the scenario not-tested.
    missing: list[str] = field(default_factory=list)
    # The same for a part of the scenario: the rest still runs, and can fail.
    omitted: list[str] = field(default_factory=list)
    not_applicable: str = ""
    # Device seconds spent waiting for timers.
    seconds: float = 0
    cost: ScenarioCost = field(default_factory=ScenarioCost)
    # What the requirement's verdict does not show, since the scenario does not apply.
    caveats: list[str] = field(default_factory=list)
    # The profile's items by name. A search for each step would make planning grow with their square.
    items: Mapping[str, Item] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.items = self.items or {item.name: item for item in self.profile.items}

    def another(self) -> "Plan":
        """An empty one for the same device, from one that no step has changed."""
        return Plan(self.profile, self.discrepancies, Settings(self.timers.values), items=self.items)

    def needs(self, *actions: str) -> None:
        self.missing += [f'Add the bench action "{action}".' for action in actions if not self.profile.can(action)]
        self.cost.actions += actions

    def would_like(self, action: str, what: str) -> None:
        """For an action without which a bench is still complete. `what` is what goes untried."""
        self.cost.actions.append(action)
        if not self.profile.can(action):
            self.not_applicable = f'The bench has no action "{action}".'
            self.caveats.append(f'Not tried {what}: add the bench action "{action}".')

    def found(self, kind: DiscrepancyKind | None, name: str | None = None) -> list[Discrepancy]:
        return [each for each in self.discrepancies if each.kind == kind and name in (None, each.name)]

    def needs_package(self, package: str) -> None:
        lacking = without_package(package, self.profile, self.discrepancies)
        if lacking and lacking.verdict == "not-tested":
            self.missing.append(lacking.reason)
        elif lacking:
            self.not_applicable = lacking.reason
