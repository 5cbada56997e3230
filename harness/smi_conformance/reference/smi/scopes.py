"""Each fault again, confined to one item, one mode or one history, or coming late."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.mutation import Machine, Mutant
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import transitions as smi

# Device seconds. Less than the deadlines.reaction of the profile that the device writes, and more than half of it.
LATE_BY = 2


class Scope(NamedTuple):
    description: str
    holds: Callable[[Machine, Item], bool]
    # Words of the IDs of the scenarios that are likely to catch it.
    hint: str
    delay: float = 0


def _last_plain_item(efes: Machine, item: Item) -> bool:
    """The last item of all is the one that reboots, and has a scope of its own."""
    return item is [each for each in efes.items.values() if not each.reboots][-1]


def _asynchronous(efes: Machine, item: Item) -> bool:
    """Once it is released for maintenance, the device is no longer preloading beside its operation."""
    return efes.asynchronous and efes.life != est.WAITING_FOR_DATA_UPDATE


SCOPES = {
    "rebooting": Scope("only for the item that reboots", lambda efes, item: item.reboots, "firmware-later"),
    "last": Scope("only for the last item that needs no reboot", _last_plain_item, "engineering-asynchronous"),
    "async": Scope("only in an asynchronous preload", _asynchronous, "asynchronous"),
    "later": Scope("only once an update has ended since the boot", lambda efes, item: efes.updates_ended > 0, "later"),
    "rebooted": Scope(
        "only after a reboot that an update caused", lambda efes, item: efes.boot_cause == est.REBOOT_REQUIRED, "later"
    ),
    "late": Scope(f"{LATE_BY} s late", lambda efes, item: True, "", LATE_BY),
}
ITEMS = frozenset({"rebooting", "last"})
HISTORIES = frozenset({"later", "rebooted"})
_BUSY = (smi.PRELOADING, smi.JUNCTION, smi.ACTIVATING, smi.ITEM_END)
# An asynchronous preload passes through these. It activates nothing.
_PRELOAD = (smi.UPDATE_START, smi.INITIALIZATION, smi.IDLE, *_BUSY[:2], smi.ITEM_END, smi.UPDATE_END)


def scopes_in(*states: str, of_item: bool = False, forbidden: bool = False) -> frozenset[str]:
    """For a fault that acts in these states. It is `forbidden` if it adds an effect and takes none away."""
    found = HISTORIES - {"later"} if states == (smi.START,) else HISTORIES
    if of_item or all(state in _BUSY for state in states):
        found |= ITEMS
    if any(state in _PRELOAD for state in states):
        found |= {"async"}
    return found | {"late"} if forbidden else found


def confined(mutant: Mutant) -> Iterator[Mutant]:
    for name, scope in SCOPES.items():
        if name in mutant.scopes:
            mutation = replace(mutant.mutation, confined_to=scope.holds, delay=scope.delay)
            yield Mutant(f"{mutant.name}@{name}", mutant.number, f"{mutant.description}, {scope.description}", mutation)
