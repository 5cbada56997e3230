"""Sparing an operator: what they have done or told in one scenario may serve the next."""

from collections.abc import Sequence
from typing import NamedTuple

from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.cases import Case
from smi_conformance.spec.states import DIALLING

# By the names of their definitions: steps that take the device as it is, and those that connect the interlocking.
_PASSIVE = ("item_named", "later", "notes_running_data")
_CONNECTING = {"operational": "connect-pdi", "waiting_for_pdi": "start-pdi"}


def may_leave_pdi(profile: Profile) -> bool:
    """The restore after the run ends a PDI connection that the last scenario has left."""
    return profile.bench.by_operator("close-pdi") and profile.can("restore")


def opening_pdi(case: Case) -> str:
    """The bench action that connects the interlocking, if no step before it needs the interlocking away."""
    active = [step for step in case.steps if step.sentence.name not in _PASSIVE]
    if len(active) < 2:
        return ""
    first, second, *_ = active
    if first.sentence.name == "connected_outside":
        # Ready data is discarded in maintenance.
        return "" if case.plan.cost.clean else _CONNECTING.get(second.sentence.name, "")
    dials = first.sentence.name == "starts_in" and first.values["state"] == DIALLING
    return "connect-pdi" if dials and case.plan.cost.releases else ""


def leads_on(left: str, wanted: str) -> bool:
    """Whether the PDI connection that one action has left serves a scenario that opens with the other."""
    return bool(left) and wanted in (left, "connect-pdi")


class Given(NamedTuple):
    """What the operator has done or told, and still holds."""

    pdi: str = ""
    # The items whose fingerprint is known.
    told: frozenset[str] = frozenset()


class Asks(NamedTuple):
    """How a scenario uses and changes that."""

    opens_pdi: str = ""
    leaves_pdi: str = ""
    notes: frozenset[str] = frozenset()
    tells: frozenset[str] = frozenset()
    activates: frozenset[str] = frozenset()

    @classmethod
    def of(cls, case: Case, profile: Profile) -> "Asks":
        if not profile.bench.has_operator:
            return cls()
        cost, leaves = case.plan.cost, may_leave_pdi(profile)
        tells = frozenset(item for item, told in cost.told.items() if told)
        pdi = (opening_pdi(case), cost.leaves_pdi) if leaves else ("", "")
        return cls(*pdi, frozenset(cost.notes), tells, frozenset(cost.told) - tells)

    def rank(self, given: Given) -> tuple[bool, ...]:
        """Lowest first: what goes on with the PDI connection, what asks for no fingerprint, and what spoils none."""
        waits_for_pdi = bool(self.opens_pdi) and not given.pdi
        fingerprints = bool(self.notes - given.told), bool(self.activates)
        return not leads_on(given.pdi, self.opens_pdi), waits_for_pdi, *fingerprints, bool(self.leaves_pdi)

    def actions(self, given: Given, own: Sequence[str]) -> list[str]:
        actions = ["close-pdi"] * (bool(given.pdi) and not leads_on(given.pdi, self.opens_pdi)) + list(own)
        for spared in ["fingerprint"] * len(self.notes & given.told) + [given.pdi] * (
            given.pdi == self.opens_pdi != ""
        ):
            actions.remove(spared)
        return actions

    def after(self, given: Given) -> Given:
        return Given(self.leaves_pdi, (given.told | self.tells) - self.activates)
