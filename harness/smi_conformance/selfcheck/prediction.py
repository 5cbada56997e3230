"""A model mutant beside the right table, without a device: whether it can be told apart, and by which scenario."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smi_conformance.reference.smi.model_mutants import ModelMutant
from smi_conformance.scenarios.generated.machine import Config, Reaction
from smi_conformance.scenarios.generated.paths import Model
from smi_conformance.scenarios.generated.walks import Walk
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.names import BUSY
from smi_conformance.spec.tries import TRIES


class Pair(NamedTuple):
    right: Config
    wrong: Config
    flag: bool = False


def _differ(right: Reaction, wrong: Reaction) -> bool:
    """In what the readings do not leave open."""
    shown, other = right.config.shown(), wrong.config.shown()
    if shown["PreloadState"] == "ReadyForPreload" and other["PreloadState"] == "NotYetPreloadable":
        other["PreloadState"] = other["PreloadState"] if right.config.ready is False else None  # Reading 1
    dials = [any((smi.DO, smi.DIAL) in row.effects for row in each.fired) for each in (right, wrong)]
    if (right.booted, right.config.life) != (wrong.booted, wrong.config.life) or dials == [True, False]:
        return True
    # No reading lets an item be busy in an update without cause.
    if right.config.updating and any(other[name] in BUSY and value is None for name, value in shown.items()):
        return True
    return any(None not in (value, other[name]) and value != other[name] for name, value in shown.items())


class Comparison:
    def __init__(self, model: Model, mutant: ModelMutant) -> None:
        self._model, self._mutant = model, mutant
        self._known: dict[tuple[Pair, str], Pair | None] = {}

    def _step(self, pair: Pair, trigger: str) -> Pair | None:
        """None once the two are seen to differ."""
        model, mutant = self._model, self._mutant
        rows = mutant.rows if pair.flag or mutant.flag is None else model.rows
        right, wrong = model.react(pair.right, trigger), Reaction(model.edition, rows, pair.wrong, trigger)
        cleared = wrong.booted or (mutant.cleared_with_update and pair.wrong.updating and not wrong.config.updating)
        flag = (pair.flag and not cleared) or (mutant.flag in wrong.heard and not wrong.booted)
        return None if _differ(right, wrong) else Pair(right.config, wrong.config, flag)

    def _after(self, pair: Pair | None, triggers: Sequence[str]) -> Pair | None:
        for trigger in triggers:
            if pair is not None:
                if (pair, trigger) not in self._known:
                    self._known[pair, trigger] = self._step(pair, trigger)
                pair = self._known[pair, trigger]
        return pair

    def _start(self) -> Pair | None:
        off = Config(life="OPERATIONAL")
        return self._after(Pair(off, off), ("reset", "RegistrationsReady", "MaintainingFinished"))

    def is_observable(self) -> bool:
        """Whether any sequence of inputs shows a difference."""
        pending, seen = [self._start()], set[Pair]()
        while pending:
            if (pair := pending.pop()) is None:
                return True
            if pair not in seen:
                seen.add(pair)
                pending += [self._after(pair, move.input.triggers) for move in self._model.moves(pair.right).values()]
                pending += [self._after(pair, [each]) for each in _triggers(self._model.ignored(pair.right))]
        return False

    def shows_in(self, walk: Walk) -> bool:
        pair = self._start()
        for position in range(len(walk.moves) + 1):
            moved = (trigger for move in walk.moves[position : position + 1] for trigger in move.input.triggers)
            pair = self._after(pair, [*_triggers(walk.tried(position)), *moved])
        return pair is None


def _triggers(commands: Sequence[str]) -> Iterator[str]:
    """The model has one item and one session."""
    tried = (TRIES[name] for name in commands)
    return (each.trigger for each in tried if not each.for_another and each.trigger != smi.CLOSED)
