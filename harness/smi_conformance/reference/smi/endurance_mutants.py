"""Faults of a device that runs out of something, such as file handles, until it boots."""

from collections.abc import Iterator
from functools import partial

from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.mutation import Machine, Mutant, Mutation
from smi_conformance.reference.smi.payloads import Inspection
from smi_conformance.spec.transitions import Transition

# How often it works. The 30th time shows the fault.
WORKS = 29


def _worn_out(efes: Machine, counted: int) -> bool:
    return sum(number == counted for number, _ in efes.history) >= WORKS


def endurance_mutants() -> Iterator[Mutant]:
    def allows(broken: int, counted: int, efes: Machine, row: Transition, item: Item, holds: bool) -> bool:
        return holds and not (row.number == broken and _worn_out(efes, counted))

    def accepts(counted: int, worn: bool, efes: Machine, data: Inspection) -> bool:
        return worn if _worn_out(efes, counted) else data.intact and data.authentic

    for broken, counted, what in (
        (80, 208, "transfers"),
        (80, 99, "aborts"),
        (99, 99, "aborts"),
        (123, 123, "updates"),
        (124, 124, "preloads"),
        (120, 125, "sessions"),
    ):
        stops = Mutation(allows=partial(allows, broken, counted))
        yield Mutant(f"{broken}-after-many-{what}", broken, f"It no longer happens after {WORKS} {what}", stops)
    for broken, counted, what, worn in (
        (208, 208, "transfers", False),
        (208, 99, "aborts", False),
        (207, 207, "rejections", True),
    ):
        description = f"After {WORKS} {what}, {'all' if worn else 'no'} data passes"
        yield Mutant(
            f"{broken}-after-many-{what}", broken, description, Mutation(accepts=partial(accepts, counted, worn))
        )
