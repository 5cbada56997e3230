"""Which transition to name for a change that the table does not explain."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from smi_conformance.spec import transitions as smi
from smi_conformance.spec.smi import smi_id
from smi_conformance.spec.transitions import Effect, Transition

WHOLE_MACHINE = 111


class LastInput(NamedTuple):
    # What it is to F_SMI_EfeS. Empty for silence, and for a bench action that sends it nothing.
    trigger: str = ""
    # Those that it may have found.
    states: Sequence[str] = ()
    # The Def that a device takes wrongly if it reacts where it should not.
    number: int | None = None


def _chain(rows: tuple[Transition, ...], row: Transition) -> Iterator[Transition]:
    """The row, and those that may follow it without another trigger."""
    yield row
    for trigger in (smi.ENTRY, smi.COMPLETION) if row.target else ():
        for following in smi.matching(rows, str(row.target), trigger):
            yield from _chain(rows, following)


def blame(
    rows: tuple[Transition, ...], last: LastInput, states: Collection[str], seen: Effect, owed_by: int
) -> tuple[int, str]:
    """The number of the Def, and why. The sentence goes on with the values that would have been right.

    `owed_by` is the Def whose effect on the variable has not been seen yet, if there is one.
    """

    def brings(row: Transition) -> bool:
        return any(seen in each.effects for each in _chain(rows, row))

    taken = [row for state in last.states if last.trigger for row in smi.matching(rows, state, last.trigger)]
    forbidden = not taken and any(map(brings, (row for row in rows if last.trigger and row.trigger == last.trigger)))
    if owed_by != WHOLE_MACHINE and not forbidden:
        return owed_by, f"{smi_id(owed_by)} should have made it"
    if taken:
        writers = (row for row in _chain(rows, taken[0]) if seen[0] in dict(row.effects))
        number = next(writers, taken[0]).number
        return number, f"{smi_id(number)} does not allow that here. It should have been"
    if last.number is not None:
        place = " or ".join(last.states)
        return last.number, f"{smi_id(last.number)} may not be taken in {place}. It should have stayed"
    alike = [row.number for row in rows if set(row.sources) & set(states) and row.trigger != smi.ENTRY and brings(row)]
    if not alike:
        return WHOLE_MACHINE, f"No transition out of {' or '.join(sorted(states))} does that. It should have been"
    why = f"That takes {' or '.join(map(smi_id, alike))}, whose trigger had not come. It should have stayed"
    return alike[0] if len(alike) == 1 else WHOLE_MACHINE, why
