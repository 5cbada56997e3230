"""Mutants derived mechanically from the transition table."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from smi_conformance.reference.smi.mutation import Machine, Mutant, Mutation, Table
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.transitions import Transition

_SHORT = {
    smi.NONE: "none",
    smi.DIALLING: "dialling",
    smi.CONNECTED: "connected",
    smi.IDLE: "idle",
    smi.PRELOADING: "preloading",
    smi.ACTIVATING: "activating",
}
_WRONG_TARGET = {
    smi.NONE: smi.CONNECTED,
    smi.DIALLING: smi.CONNECTED,
    smi.CONNECTED: smi.NONE,
    smi.UPDATE_START: smi.NONE,
    smi.INITIALIZATION: smi.IDLE,
    smi.IDLE: smi.CONNECTED,
    smi.PRELOADING: smi.ACTIVATING,
    smi.ACTIVATING: smi.PRELOADING,
    smi.JUNCTION: smi.ITEM_END,
    smi.ITEM_END: smi.UPDATE_END,
    smi.UPDATE_END: smi.CONNECTED,
}
_WRONG_VALUE = {
    "true": "false",
    "false": "true",
    "Maintenance": "NotMaintenance",
    "NotMaintenance": "Maintenance",
    "ReadyForPreload": "NotYetPreloadable",
    "Preloading": "ReadyForPreload",
    "PreloadingAborted": "ReadyForPreload",
    "NotYetPreloadable": "ReadyForPreload",
    "ReadyForActivation": "NotYetActivatable",
    "Activating": "ActivationAborted",
    "ActivationAborted": "NotYetActivatable",
    "NotYetActivatable": "ReadyForActivation",
}
_COMMANDS = (*names.ROOT_METHODS, "Activate", smi.PRELOAD_STARTS)


def table_mutants(edition: str) -> Iterator[Mutant]:
    rows = smi.table(edition)
    for row in rows:
        for suffix, description, mutation in (
            *_of_row(row),
            *_wrong_states(rows, row),
            *_of_guard(row),
            *_of_timer(row),
        ):
            yield Mutant(f"{row.number}-{suffix}", row.number, description, mutation)


def _instead(row: Transition, *replacements: Transition) -> Mutation:
    def change(rows: Table) -> Table:
        return (*replacements, *(other for other in rows if other != row))

    return Mutation(table=change)


def _of_row(row: Transition) -> Iterator[tuple[str, str, Mutation]]:
    yield "drop", "It never happens", _instead(row)
    for effect in row.effects:
        what, value = effect
        label = (value if what in (smi.SEND, smi.DO) else what).replace(" ", "-")

        def having(*instead: smi.Effect, effect: smi.Effect = effect) -> Mutation:
            effects = tuple(new for old in row.effects for new in (instead if old == effect else (old,)))
            return _instead(row, replace(row, effects=effects))

        if row.target or len(row.effects) > 1:
            yield f"no-{label}", f"It lacks the effect {what} {value}", having()
        if value == smi.BY_READINESS:
            for fixed in ("ReadyForActivation", "NotYetActivatable"):
                yield f"always-{fixed}", f"It sets {what} to {fixed}, ready or not", having((what, fixed))
        elif value in _WRONG_VALUE:
            yield (
                f"wrong-{label}",
                f"It sets {what} to {_WRONG_VALUE[value]}",
                having((what, _WRONG_VALUE[value])),
            )
    if row.target:
        wrong = _WRONG_TARGET[row.target]
        yield "wrong-target", f"It leads to {wrong}", _instead(row, replace(row, target=wrong))
        if row.effects and row.target not in row.sources:
            yield (
                "stays",
                "It has its effects, but does not leave its state",
                _instead(row, replace(row, target=None)),
            )
    for source in row.sources if len(row.sources) > 1 else ():
        others = tuple(state for state in row.sources if state != source)
        yield (
            f"not-in-{_SHORT[source]}",
            f"It does not happen in {source}",
            _instead(row, replace(row, sources=others)),
        )


def _wrong_states(rows: Table, row: Transition) -> Iterator[tuple[str, str, Mutation]]:
    # A preload can end only where its file may still be open.
    states = smi.STABLE if row.trigger in _COMMANDS else (smi.IDLE,) if row.trigger == smi.PRELOAD_ENDS else ()
    for state in states:
        if not smi.matching(rows, state, row.trigger):
            extra = replace(row, sources=(state,), guard=None)
            yield (
                f"also-in-{_SHORT[state]}",
                f"Its trigger is also taken in {state}",
                _instead(row, row, extra),
            )
    if row.trigger == est.READY and row.target == smi.DIALLING:
        extra = replace(row, sources=(smi.CONNECTED,))
        yield "also-in-connected", f"Its trigger is also taken in {smi.CONNECTED}", _instead(row, extra, row)


def _of_guard(row: Transition) -> Iterator[tuple[str, str, Mutation]]:
    changes: dict[str, Callable[[bool], bool]] = {
        "ignored": lambda holds: True,
        "inverted": lambda holds: not holds,
    }
    for how, change in changes.items() if row.guard else ():

        def allows(
            efes: Machine,
            fired: Transition,
            item: object,
            holds: bool,
            change: Callable[[bool], bool] = change,
        ) -> bool:
            return change(holds) if fired == row else holds

        yield f"guard-{how}", f'Its guard "{row.guard}" is {how}', replace(_instead(row, row), allows=allows)


def _of_timer(row: Transition) -> Iterator[tuple[str, str, Mutation]]:
    def seconds(shift: Callable[[Machine], float], efes: Machine, timed: Transition, configured: float) -> float:
        return max(configured + shift(efes), 0) if timed == row else configured

    shifts: dict[str, tuple[str, Callable[[Machine], float]]] = {
        "early": ("expires 1 s early", lambda efes: -1),
        "late": ("expires 1 s late", lambda efes: 1),
        "not-restarted": (
            "goes on from where it last stopped",
            lambda efes: -efes.cut_short.get(row.number, 0),
        ),
    }
    for how, (description, shift) in shifts.items() if row.timer else ():
        yield f"timer-{how}", f"Its timer {description}", Mutation(seconds=partial(seconds, shift))
