"""Which generated scenarios the standard run takes: enough to cover every pair of factors, at the least cost."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations

from smi_conformance.scenarios.generated import walks
from smi_conformance.scenarios.generated.inputs import NEEDS
from smi_conformance.scenarios.generated.machine import Config
from smi_conformance.scenarios.generated.paths import ENDINGS, TOURS, is_hurried
from smi_conformance.scenarios.generated.walks import Walk
from smi_conformance.spec import lifecycle as est

Goal = tuple[object, ...]
# Bench seconds that a watch, and the commands around one move, are taken to cost.
WATCH, MOVE = 3, 0.3
# A scenario is taken for its successions alone if it has so many new ones.
LEAST_SUCCESSIONS = 15
_ITEM_KINDS = {walks.PLAIN: walks.FIRST, walks.LAST_PLAIN: "another", walks.REBOOTING: walks.LAST}
# An ending that costs a boot or a timer counts as one value of that factor, since a lab pays for each.
_ENDING_KINDS = {"rebooted": "restart", "fault": "restart", "reset": "restart", "power": "restart"}
_ENDING_KINDS |= {"other-reboot": "restart", "all-expired": "expired"}


def _factors(config: Config) -> dict[str, object]:
    return {"state": config.state, "life cycle": config.life, "update": config.began, "ready": bool(config.ready)}


def pairs(walk: Walk) -> Iterator[Goal]:
    """Of the factors' values, wherever the walk gives an input."""
    whole = {"item": _ITEM_KINDS.get(walk.item, walk.item)}
    ending = _ENDING_KINDS.get(walk.ending.name, walk.ending.name)
    for position, move in enumerate(walk.moves):
        factors = _factors(move.before) | whole
        if move.before.life == est.FALLBACK_MODE or move.before.began == "boot":
            # Each visit costs a boot.
            factors = {"state": move.before.state, "life cycle": move.before.life}
            yield from combinations(factors.items(), 2) if walk.tried(position) else ()
            continue
        if walk.tried(position):
            yield from combinations(factors.items(), 2)
            yield from ((each, ("ending", ending)) for each in factors.items() if each[0] in ("state", "life cycle"))
        if move.boots or move.input.name == "fault":
            # Data that was not activated is followed across each kind of restart.
            yield from [(("input", move.input.name), ("ready", True))] * bool(move.before.ready)
        elif move.seconds:
            yield ("input", move.input.name), ("state", move.before.state)
        else:
            yield from ((("input", move.input.name), each) for each in factors.items())


def ways(walk: Walk) -> Iterator[Goal]:
    """Those after which the walk tries the commands that must be ignored."""
    return (move.way for position, move in enumerate(walk.moves, 1) if walk.tried(position))


def successions(walk: Walk) -> Iterator[Goal]:
    """One input and a later one, between which the device may have kept something."""
    since_boot: set[tuple[str, str]] = set()
    in_update: set[tuple[str, str]] = set()
    for position, move in enumerate(walk.moves):
        for given in [walks.IGNORED] * bool(walk.tried(position)) + [move.input.name]:
            now = move.before.state, given
            yield from ((earlier, now, "boot") for earlier in since_boot)
            yield from ((earlier, now, "update") for earlier in in_update)
            since_boot.add(now)
            in_update.add(now)
        if move.boots:
            since_boot.clear()
        if move.boots or (move.before.updating and not move.after.updating):
            in_update.clear()


def seconds(walk: Walk) -> float:
    watches = any(map(walk.is_watched, range(len(walk.moves)))) + walk.names.count("attempt")
    reboots = 60 * (walk.item == walks.REBOOTING)
    return sum(move.seconds + MOVE for move in walk.moves) + WATCH * watches + reboots


def is_cheap(walk: Walk) -> bool:
    return not any(move.seconds for move in walk.moves) and walk.item != walks.REBOOTING


def _cover(
    candidates: Sequence[Walk], goals_of: Callable[[Walk], Iterator[Goal]], chosen: list[Walk], least: int = 1
) -> None:
    """First with the scenarios that need least, so that a small bench and the basic package lose little."""
    covered = {goal for walk in chosen for goal in goals_of(walk)}
    for allowed in (NEEDS[:2], NEEDS[:3], NEEDS):
        left = {walk: set(goals_of(walk)) for walk in candidates if walk.needs <= set(allowed)}
        while left := {walk: new for walk, goals in left.items() if len(new := goals - covered) >= least}:
            best = max(left, key=lambda walk: len(left[walk]) / (seconds(walk) + WATCH))
            chosen.append(best)
            covered |= left[best]


def standard_walks(edition: str) -> list[Walk]:
    """It takes seconds, so the result is kept in features/."""
    fit = [
        walk
        for walk in walks.all_walks(edition)
        if walk.ending in ENDINGS and "second payload" not in walk.needs and not any(map(is_hurried, walk.moves))
    ]
    cheap, chosen = list(filter(is_cheap, fit)), [walk for walk in walks.all_walks(edition) if walk.ending in TOURS]
    _cover(cheap, lambda walk: chain(ways(walk), pairs(walk)), chosen)
    _cover(fit, pairs, chosen)
    _cover(cheap, successions, chosen, LEAST_SUCCESSIONS)
    order = {walk.id: position for position, walk in enumerate(walks.all_walks(edition))}
    return sorted(chosen, key=lambda walk: order[walk.id])
