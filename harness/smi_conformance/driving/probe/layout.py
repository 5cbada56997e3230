"""Which items a device has, and which nodes around the root belong to each."""

import re
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from asyncua import ua

from smi_conformance.driving.probe import locate
from smi_conformance.driving.probe.matching import recognised, words
from smi_conformance.driving.probe.survey import Place, Survey
from smi_conformance.driving.tree import OBJECTS, Trail
from smi_conformance.profile.paths import Route, step_around
from smi_conformance.ua.browse import Node

# The name for a device's only item, if no node names it.
SOLE_ITEM = "Item"
_GROUPS = ("parameterset", "parameters", "variables", "status", "state", "states")
_SEPARATORS = " _.-:"
_STATE = re.compile(r"preload[ _.-]?stat(?:e|us)", re.IGNORECASE)


@dataclass(frozen=True)
class Spot:
    """A variable, method or file, with the way to it from the root or else from Objects."""

    trail: Trail
    outside: bool
    # The step of the trail that names an item, and where in its name.
    naming: tuple[int, int, int] | None = None

    @property
    def node(self) -> Node:
        return self.trail[-1]

    @property
    def name(self) -> str:
        """Its name without the item's; its folder's if that leaves nothing."""
        if self.naming is None or self.naming[0] != len(self.trail) - 1:
            return self.node.name
        rest = (self.node.name[: self.naming[1]] + self.node.name[self.naming[2] :]).strip(_SEPARATORS)
        return rest or (self.trail[-2].name if self.trail[1:] else self.node.name)

    def route(self, survey: Survey) -> Route:
        steps = list(survey.route(self.trail).steps)
        if self.naming is not None:
            index, start, end = self.naming
            steps[index] = step_around((steps[index].name[:start], steps[index].name[end:]), steps[index].namespace)
        return Route(tuple(steps), self.outside)

    def nearness(self, other: "Spot") -> tuple[bool, int, int]:
        pairs = zip(self.trail, other.trail, strict=False)
        shared = next((index for index, (a, b) in enumerate(pairs) if a != b), len(self.trail))
        return self.outside == other.outside, shared, -len(self.trail)


@dataclass
class Item:
    # One node that is surely its own.
    anchor: Spot
    # The nearest to the anchor first.
    spots: list[Spot] = field(default_factory=list)


@dataclass
class Layout:
    items: dict[str, Item]
    # What belongs to no item, the nearest to the root first.
    common: list[Spot]


def _spots(survey: Survey, root: Place, others: Sequence[Place]) -> list[Spot]:
    """What lies under another SMI, or inside a file, is left out."""
    seen = {OBJECTS.id, root.node.id, *(other.node.id for other in others)}
    spots: list[Spot] = []
    starts = [place for place in survey.places.values() if len(place.trail) == len(survey.start.trail)]
    for waiting in (deque([(root, Spot((), False))]), deque((place, Spot(place.trail, True)) for place in starts)):
        while waiting:
            place, at = waiting.popleft()
            if at.outside and place is root:
                continue
            for node in place.children:
                spot, below = Spot((*at.trail, node), at.outside), survey.places.get(node.id)
                if node.node_class != "Object" or (below and node.id not in seen and locate.is_file(below)):
                    spots.append(spot)
                elif below and node.id not in seen:
                    waiting.append((below, spot))
                seen.add(node.id)
    return spots


def _varying(texts: Sequence[str]) -> list[str]:
    """Each text without the words that all share at the start and at the end."""
    split = [re.findall(r"[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|.", text, re.DOTALL) for text in texts]
    for end in (0, -1):
        while all(each[1:] and each[end] == split[0][end] for each in split):
            for each in split:
                each.pop(end)
    return ["".join(each) for each in split]


def _item_names(survey: Survey, states: Sequence[Spot]) -> list[str]:
    """For the variables that one object holds, each of which may be an item's PreloadState."""
    above = states[0].trail[:-1]
    own = [spot.node.name for spot in states]
    holder = survey.places.get(above[-1].id) if above else None
    if states[1:] or not (holder and locate.is_item(survey, holder)):
        if above and _STATE.fullmatch(above[-1].name.removesuffix("s")):
            return own
        rests = [_STATE.sub("", name).strip(_SEPARATORS) for name in own]
        if all(words(rest) and rest != name for rest, name in zip(rests, own, strict=True)):
            return rests
        if states[1:]:
            return _varying(own)
    while above and above[-1].name.casefold() in _GROUPS and not (holder and locate.has_controls(survey, holder)):
        above, holder = above[:-1], None
    return [above[-1].name if above else SOLE_ITEM]


class _Claim(NamedTuple):
    """That a variable shows an item. Claims sort the strongest first."""

    # Whether it lies in an instance of SDI's SMI_Type that cannot be operated.
    mirrored: bool
    # Whether its object shows the two states and nothing else of an item, as a mirror does.
    bare: bool
    outside: bool
    order: int
    item: str
    spot: Spot


def _claims(survey: Survey, spots: Sequence[Spot]) -> list[_Claim]:
    """For each PreloadState, and for a member of each object that looks like an item without one."""
    by_holder: dict[tuple[ua.NodeId, ...], list[Spot]] = {}
    for spot in (spot for spot in spots if spot.node.node_class == "Variable"):
        by_holder.setdefault(tuple(node.id for node in spot.trail[:-1]), []).append(spot)
    mirrors = {place.node.id for place in locate.mirrors(survey)}
    claims: list[_Claim] = []
    for above, members in by_holder.items():
        holder = survey.places[above[-1]] if above else None
        whole = holder is not None and locate.is_item(survey, holder)
        states = [spot for spot in members if survey.typed.get(spot.node.id) == "PreloadState"]
        states = states or [spot for spot in members if _STATE.search(spot.node.name)] or members[:whole]
        bare = holder is not None and not (whole or states[1:] or locate.has_controls(survey, holder))
        for item, spot in zip(_item_names(survey, states) if states else (), states, strict=True):
            claims.append(_Claim(not mirrors.isdisjoint(above), bare, spot.outside, len(claims), item, spot))
    return sorted(claims)


def _anchors(survey: Survey, claims: Sequence[_Claim]) -> dict[str, Spot]:
    """An object name that every item repeats is a group, and the object above it is the item."""
    named = [(claim.item, claim.spot) for claim in claims]
    if named[1:] and len(dict(named)) == 1 and all(spot.trail[2:] for _, spot in named):
        return {spot.trail[-3].name: spot for _, spot in named}
    return {item: next(spot for own, spot in named if own == item) for item in dict(named)}


class _Owners:
    """Finds an item's name in a trail: as a whole step, or as whole words of one."""

    def __init__(self, items: Mapping[str, Item], root: Place) -> None:
        self._homes = {(name.casefold(), node.id) for name, item in items.items() for node in item.anchor.trail}
        self._items = {item.casefold(): item for item in items}
        self._above = {node.id for node in root.trail}
        choices = "|".join(re.escape(item) for item in sorted(items, key=len, reverse=True) if 0 < len(item) <= 512)
        self._inside = re.compile(rf"(?:(?<![A-Za-z0-9])|(?=[A-Z]))(?i:{choices or '(?!)'})(?![a-z0-9])")

    def find(self, spot: Spot) -> tuple[str, Spot] | None:
        steps = [(index, node.name) for index, node in enumerate(spot.trail) if node.id not in self._above]
        whole = [(index, name) for index, name in reversed(steps) if name.casefold() in self._items]
        # A folder may have the name of an item. The one that holds the item's state is the item.
        whole.sort(key=lambda step: (step[1].casefold(), spot.trail[step[0]].id) not in self._homes)
        spans = [(index, 0, len(name)) for index, name in whole]
        spans += [(index, *found.span()) for index, name in steps if (found := self._inside.search(name[:512]))]
        for index, start, end in spans:
            if (item := self._items.get(spot.trail[index].name[start:end].casefold())) is not None:
                return item, Spot(spot.trail, spot.outside, (index, start, end))
        return None


def lay_out(survey: Survey, root: Place, others: Sequence[Place]) -> Layout:
    spots = _spots(survey, root, others)
    claims = _claims(survey, spots)
    best = [claim for claim in claims if claim[:3] == claims[0][:3]]
    repeats = {claim.spot.trail[-2].id for claim in claims[len(best) :] if claim.bare}
    items = {name: Item(anchor) for name, anchor in _anchors(survey, best).items()}
    owners, common = _Owners(items, root), []
    for spot in (spot for spot in spots if repeats.isdisjoint(node.id for node in spot.trail[-2:])):
        # An item called Update does not own AbortUpdateProcess.
        owned = None if recognised(locate.ROOT_NAMES, [spot.node.name]) and not spot.trail[1:] else owners.find(spot)
        if owned:
            items[owned[0]].spots.append(owned[1])
        else:
            common.append(spot)
    if list(items) == [SOLE_ITEM] and not items[SOLE_ITEM].spots:
        items[SOLE_ITEM].spots = [spot for spot in common if not recognised(locate.ROOT_NAMES, [spot.name])]
    for item in items.values():
        item.spots.sort(key=item.anchor.nearness, reverse=True)
    # What has no method and no file, when the others have, is only shown and cannot be operated.
    operable = {name: item for name, item in items.items() if any(s.node.node_class != "Variable" for s in item.spots)}
    return Layout(operable or items, common)
