"""Mutants derived mechanically from the transition table."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from smi_conformance.reference.smi.mutation import Machine, Mutant, Mutation, Table
from smi_conformance.reference.smi.scopes import ITEMS, scopes_in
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
_SILENT = {smi.NONE: smi.CONNECTED, smi.DIALLING: smi.NONE, smi.CONNECTED: smi.NONE, smi.PRELOADING: smi.IDLE}
_FOR_AN_ITEM = ("Activate", smi.PRELOAD_STARTS, smi.PRELOAD_ENDS)


class _Change(NamedTuple):
    suffix: str
    description: str
    mutation: Mutation
    # Where it acts, if not in all of the row's sources.
    states: tuple[str, ...] = ()
    # Whether it only adds a reaction.
    forbidden: bool = False


def table_mutants(edition: str) -> Iterator[Mutant]:
    rows = smi.table(edition)
    for row in rows:
        # Only an item that reboots comes to 87, and to 88 only by a wrong guard.
        of_item = row.trigger in _FOR_AN_ITEM or (row.sources, row.trigger) == ((smi.INITIALIZATION,), smi.ENTRY)
        foreign = {87: ITEMS, 88: {"rebooting"}}.get(row.number, set())
        for change in (*_of_row(row), *_wrong_states(rows, row), *_of_guard(row), *_of_timer(row)):
            scopes = scopes_in(*change.states or row.sources, of_item=of_item, forbidden=change.forbidden) - foreign
            yield Mutant(f"{row.number}-{change.suffix}", row.number, change.description, change.mutation, scopes)
        yield from _silent_moves(rows, row)


def _silent_moves(rows: Table, row: Transition) -> Iterator[Mutant]:
    """A command that seems to be ignored, and changes the state. 110 and 89 share their commands with 120 and 99."""
    for state, target in _SILENT.items() if row.trigger in _COMMANDS and row.number not in (110, 89) else ():
        if not smi.matching(rows, state, row.trigger):
            extra = Transition(row.number, (state,), row.trigger, (), target)
            description = f"In {state}, its trigger leads to {target} with no effect"
            yield Mutant(f"{row.number}-moves-in-{_SHORT[state]}", row.number, description, _instead(row, row, extra))


def _instead(row: Transition, *replacements: Transition) -> Mutation:
    def change(rows: Table) -> Table:
        return (*replacements, *(other for other in rows if other != row))

    return Mutation(table=change)


def _of_row(row: Transition) -> Iterator[_Change]:
    yield _Change("drop", "It never happens", _instead(row))
    for effect in row.effects:
        what, value = effect
        label = (value if what in (smi.SEND, smi.DO) else what).replace(" ", "-")

        def having(*instead: smi.Effect, effect: smi.Effect = effect) -> Mutation:
            effects = tuple(new for old in row.effects for new in (instead if old == effect else (old,)))
            return _instead(row, replace(row, effects=effects))

        if row.target or len(row.effects) > 1:
            yield _Change(f"no-{label}", f"It lacks the effect {what} {value}", having())
        if value == smi.BY_READINESS:
            for fixed in ("ReadyForActivation", "NotYetActivatable"):
                yield _Change(f"always-{fixed}", f"It sets {what} to {fixed}, ready or not", having((what, fixed)))
        elif value in _WRONG_VALUE:
            yield _Change(
                f"wrong-{label}",
                f"It sets {what} to {_WRONG_VALUE[value]}",
                having((what, _WRONG_VALUE[value])),
            )
    if row.target:
        wrong = _WRONG_TARGET[row.target]
        yield _Change("wrong-target", f"It leads to {wrong}", _instead(row, replace(row, target=wrong)))
        if row.effects and row.target not in row.sources:
            yield _Change(
                "stays",
                "It has its effects, but does not leave its state",
                _instead(row, replace(row, target=None)),
            )
    for source in row.sources if len(row.sources) > 1 else ():
        others = tuple(state for state in row.sources if state != source)
        yield _Change(
            f"not-in-{_SHORT[source]}",
            f"It does not happen in {source}",
            _instead(row, replace(row, sources=others)),
            (source,),
        )


def _wrong_states(rows: Table, row: Transition) -> Iterator[_Change]:
    # A preload can end only where its file may still be open.
    states = smi.STABLE if row.trigger in _COMMANDS else (smi.IDLE,) if row.trigger == smi.PRELOAD_ENDS else ()
    for state in states:
        if not smi.matching(rows, state, row.trigger):
            extra = replace(row, sources=(state,), guard=None)
            yield _Change(
                f"also-in-{_SHORT[state]}",
                f"Its trigger is also taken in {state}",
                _instead(row, row, extra),
                (state,),
                forbidden=True,
            )
    if row.trigger == est.READY and row.target == smi.DIALLING:
        extra = replace(row, sources=(smi.CONNECTED,))
        yield _Change(
            "also-in-connected",
            f"Its trigger is also taken in {smi.CONNECTED}",
            _instead(row, extra, row),
            extra.sources,
        )


def _of_guard(row: Transition) -> Iterator[_Change]:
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

        yield _Change(
            f"guard-{how}",
            f'Its guard "{row.guard}" is {how}',
            replace(_instead(row, row), allows=allows),
            forbidden=(how, row.guard) == ("ignored", smi.IN_MAINTENANCE),
        )


def _of_timer(row: Transition) -> Iterator[_Change]:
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
        yield _Change(f"timer-{how}", f"Its timer {description}", Mutation(seconds=partial(seconds, shift)))
