"""Faults that show only where level, disturbance and valence cross: one variable takes its channel for another."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from smi_conformance.reference.sdi_io.channel import Channel


class Misreading(NamedTuple):
    text: str
    # Given the channel and the others that the bench has touched: the channel that the variable shows.
    seen: Callable[[Channel, Sequence[Channel]], Channel]


def _when(condition: object, channel: Channel, **state: object) -> Channel:
    return replace(channel, **state) if condition else channel  # type: ignore[arg-type]


def _same_kind(channel: Channel, others: Sequence[Channel]) -> list[Channel]:
    return [each for each in others if each.kind == channel.kind]


MISREADINGS = {
    "actual": Misreading(
        "shows SwitchedOff while the output is disturbed", lambda it, _: _when(it.disturbed, it, state="off")
    ),
    "blind": Misreading(
        "shows no disturbance while the channel is on", lambda it, _: _when(it.state == "on", it, disturbed=False)
    ),
    "crosstalk": Misreading(
        "follows the other channels too",
        lambda it, others: _when(any(each.state == "on" for each in _same_kind(it, others)), it, state="on"),
    ),
    "deaf": Misreading(
        "misses what is switched during a disturbance", lambda it, _: replace(it, state=it.undisturbed_state)
    ),
    "reset-by-recovery": Misreading(
        "shows SwitchedOff after a disturbance", lambda it, _: _when(it.last == "recovery", it, state="off")
    ),
    "cleared-by-switching": Misreading(
        "forgets a disturbance when the channel is switched",
        lambda it, _: _when(it.last == "switch", it, disturbed=False),
    ),
    "blind-flashing": Misreading(
        "shows no disturbance while the output flashes",
        lambda it, _: _when(it.state == "flashing", it, disturbed=False),
    ),
    "steady-disturbed": Misreading(
        "shows a disturbed output as on when it is to flash",
        lambda it, _: _when(it.disturbed and it.state == "flashing", it, state="on"),
    ),
    "ignores-valence": Misreading(
        "takes no notice of a valence failure", lambda it, _: replace(it, valence_failure=False)
    ),
    "masked": Misreading(
        "shows no valence failure during a disturbance", lambda it, _: _when(it.disturbed, it, valence_failure=False)
    ),
    "cleared-by-recovery": Misreading(
        "forgets a valence failure when a disturbance ends",
        lambda it, _: _when(it.last == "recovery", it, valence_failure=False),
    ),
    "cleared-by-valence": Misreading(
        "forgets a disturbance when the pair regains its valence",
        lambda it, _: _when(it.last == "valence" and not it.disagrees, it, disturbed=False),
    ),
    "masked-flashing": Misreading(
        "shows no valence failure while the output flashes",
        lambda it, _: _when(it.state == "flashing", it, valence_failure=False),
    ),
    "dropped-by-valence": Misreading(
        "shows SwitchedOff during a valence failure", lambda it, _: _when(it.valence_failure, it, state="off")
    ),
    "spreading": Misreading(
        "shows the disturbance of a channel of the other direction",
        lambda it, others: _when(any(each.disturbed and each.kind != it.kind for each in others), it, disturbed=True),
    ),
    "spreading-valence": Misreading(
        "shows the valence failure of another pair",
        lambda it, others: _when(any(each.valence_failure for each in others), it, valence_failure=True),
    ),
    "cleared-by-another": Misreading(
        "forgets a disturbance when that of another channel ends",
        lambda it, others: _when(
            any(e.last == "recovery" and e.moment > it.moment for e in others), it, disturbed=False
        ),
    ),
    "drifting": Misreading(
        "changes while the channel is disturbed", lambda it, _: _when(it.disturbed, it, duty_ratio=None)
    ),
}
