"""Faults that show only after a particular history. Both `run` and `explore` must find them."""

from collections.abc import Iterator

from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.mutation import NEVER, Machine, Mutant, Mutation
from smi_conformance.reference.smi.payloads import Inspection
from smi_conformance.spec.transitions import DIALLING, Transition


def _outcomes(efes: Machine, *numbers: int) -> list[tuple[int, str]]:
    return [(number, item) for number, item in efes.history if number in numbers]


def history_mutants() -> Iterator[Mutant]:
    def abort_after_rejection(efes: Machine, row: Transition, item: Item, holds: bool) -> bool:
        return holds and not (row.number == 99 and _outcomes(efes, 207))

    def good_after_timeout(efes: Machine, data: Inspection) -> bool:
        return data.intact and data.authentic and all(item == efes.item.name for _, item in _outcomes(efes, 95))

    def bad_after_abort(efes: Machine, data: Inspection) -> bool:
        return (data.intact and data.authentic) or (data.complete and bool(_outcomes(efes, 99)))

    def async_after_silence(efes: Machine, row: Transition, item: Item, holds: bool) -> bool:
        return holds or (row.number == 81 and [number for number, _ in _outcomes(efes, 75, 79)][-1:] == [75])

    def silence_after_abort(efes: Machine, row: Transition, seconds: float) -> float:
        return NEVER if row.number == 75 and _outcomes(efes, 85, 89) else seconds

    def async_after_close(efes: Machine, row: Transition, item: Item, holds: bool) -> bool:
        return holds and not (row.number == 124 and _outcomes(efes, 125) and _outcomes(efes, 124))

    def start_after_abort(efes: Machine, row: Transition, item: Item, holds: bool) -> bool:
        return holds and not (row.number == 80 and _outcomes(efes, 99))

    def waits_once_addressed(efes: Machine, row: Transition, item: Item, holds: bool) -> bool:
        return holds and not (row.number == 109 and (DIALLING, "MaintainingFinished") in efes.heard_in_update)

    yield Mutant(
        "109-not-after-a-command",
        109,
        "Once an MDM that never registers has sent a command, the device waits for it for ever",
        Mutation(allows=waits_once_addressed),
    )
    yield Mutant("80-not-after-abort", 80, "After an abort, no preload starts", Mutation(allows=start_after_abort))
    yield Mutant(
        "history-abort-after-rejection",
        99,
        "After a rejected payload, a transfer cannot be aborted",
        Mutation(allows=abort_after_rejection),
    )
    yield Mutant(
        "history-other-item-after-timeout",
        208,
        "After one item's timeout, another's good data is rejected",
        Mutation(accepts=good_after_timeout),
    )
    yield Mutant(
        "history-unchecked-after-abort",
        207,
        "After an aborted transfer, any whole file passes",
        Mutation(accepts=bad_after_abort),
    )
    yield Mutant(
        "history-maintenance-after-silence",
        81,
        "After an update timed out, activation needs no maintenance",
        Mutation(allows=async_after_silence),
    )
    yield Mutant(
        "history-no-timer-after-abort",
        75,
        "After an aborted installation, the update never times out",
        Mutation(seconds=silence_after_abort),
    )
    yield Mutant(
        "history-one-async-per-connection",
        124,
        "A second asynchronous preload fails once a session was closed",
        Mutation(allows=async_after_close),
    )
