"""Random changes to the transition table. No scenario was written with one of them in mind."""

import random
from dataclasses import dataclass, replace
from functools import cache

from smi_conformance.reference.smi.item import Item
from smi_conformance.reference.smi.mutation import Machine, Mutation, Table
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.transitions import Transition
from smi_conformance.spec.tries import TRIES

# A fault of this name, and a number, is the mutant of that seed.
PREFIX = "model-"
KINDS = ("wrong target", "missing effect", "added effect", "hidden flag")
_TARGETS = (*smi.STABLE, smi.UPDATE_START, smi.UPDATE_END)
_COMMANDS = tuple(dict.fromkeys(each.trigger for each in TRIES.values() if each.trigger != smi.CLOSED))
_EFFECTS = (
    *((name, value) for name, values in names.ENUMERATIONS.items() for value in values if value != "na"),
    *((name, value) for name in ("UpdateInitState", smi.READINESS) for value in ("true", "false")),
    *((smi.SEND, signal) for signal in (est.FINISHED, est.COMMANDED_MAINTENANCE, est.REBOOT_REQUIRED)),
)


@dataclass(frozen=True)
class ModelMutant:
    kind: str
    description: str
    rows: Table
    # The Def that was changed, or copied.
    number: int
    # With a flag, `rows` hold only once this trigger has come in this state. A boot clears the flag.
    flag: tuple[str, str] | None = None
    cleared_with_update: bool = False

    def mutation(self) -> Mutation:
        def holds(efes: Machine, item: Item) -> bool:
            return self.flag is None or self.flag in (efes.heard_in_update if self.cleared_with_update else efes.heard)

        return Mutation(table=lambda rows: self.rows, confined_to=holds)


def _changed(kind: str, rows: Table, old: Transition, new: Transition | None, how: str) -> ModelMutant:
    changed = tuple(filter(None, (new if row is old else row for row in rows)))
    return ModelMutant(kind, f"{old.number} {how}", changed, old.number)


def _wrong_target(draw: random.Random, rows: Table, among: Table) -> ModelMutant:
    row = draw.choice([row for row in among if row.target is not None])
    # A loop of transitions without triggers would never end.
    others = _TARGETS if row.trigger != smi.COMPLETION else smi.STABLE
    target = draw.choice([each for each in others if each != row.target])
    return _changed(KINDS[0], rows, row, replace(row, target=target), f"leads to {target}")


def _missing_effect(draw: random.Random, rows: Table, among: Table) -> ModelMutant:
    row, effect = draw.choice([(row, effect) for row in among for effect in row.effects])
    left = tuple(each for each in row.effects if each != effect)
    return _changed(KINDS[1], rows, row, replace(row, effects=left), f"lacks {' '.join(effect)}")


def _added_effect(draw: random.Random, rows: Table, among: Table) -> ModelMutant:
    """To a row, or to a command that its state should ignore."""
    if draw.random() < 0.5:
        row = draw.choice(among)
        # A signal from an entry action may lead straight back to it.
        fitting = (each for each in _EFFECTS if each[0] != smi.SEND or row.trigger not in (smi.ENTRY, smi.COMPLETION))
        effect = draw.choice([each for each in fitting if each not in row.effects])
        return _changed(KINDS[2], rows, row, replace(row, effects=(*row.effects, effect)), f"also {' '.join(effect)}")
    ignored = [(state, each) for state in smi.STABLE for each in _COMMANDS if not smi.matching(rows, state, each)]
    state, command = draw.choice(ignored)
    like = next(row for row in rows if row.trigger == command)
    if draw.random() < 0.5:
        added, how = replace(like, sources=(state,), guard=None), "is taken"
    else:
        effect = draw.choice(_EFFECTS)
        added, how = Transition(like.number, (state,), command, (effect,)), f"brings {' '.join(effect)}"
    return ModelMutant(KINDS[2], f"{command} {how} in {state}", (*rows, added), like.number)


def _hidden_flag(draw: random.Random, rows: Table) -> ModelMutant:
    """One input sets it, and changes what another does."""
    inputs = tuple(row for row in rows if row.trigger in (*_COMMANDS, smi.CLOSED) or row.timer)
    setters = {(state, each) for state in smi.STABLE for each in _COMMANDS}
    flag = draw.choice(sorted(setters | {(row.sources[0], row.trigger) for row in inputs}))
    if change := draw.choice((_wrong_target, _missing_effect, _added_effect, None)):
        revealed = change(draw, rows, inputs)
    else:
        revealed = _changed(KINDS[3], rows, draw.choice(inputs), None, "is not taken")
    cleared = flag[0] in smi.DATA_UPDATE and draw.random() < 0.5
    lasting = "the update ends" if cleared else "the next boot"
    description = f"from {flag[1]} in {flag[0]} until {lasting}: {revealed.description}"
    return ModelMutant(KINDS[3], description, revealed.rows, revealed.number, flag, cleared)


@cache
def model_mutant(edition: str, seed: int) -> ModelMutant:
    """The four kinds are equally likely."""
    draw, rows = random.Random(seed), smi.table(edition)
    change = draw.choice((_wrong_target, _missing_effect, _added_effect, None))
    return change(draw, rows, rows) if change else _hidden_flag(draw, rows)


def seed_in(fault: str | None) -> int | None:
    number = fault.removeprefix(PREFIX) if fault and fault.startswith(PREFIX) else ""
    return int(number) if number.isascii() and number.isdecimal() and len(number) < 20 else None
