"""Pairing each default name with a node of the device."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from asyncua import ua

from smi_conformance.driving.probe import locate
from smi_conformance.driving.probe.layout import Item, Layout, Spot
from smi_conformance.driving.probe.matching import STRONG, Match, match, recognised
from smi_conformance.driving.probe.survey import Survey
from smi_conformance.driving.smi.arguments import fold
from smi_conformance.profile.binding import ITEM_COMMANDS, ITEM_VARIABLES
from smi_conformance.spec import names
from smi_conformance.ua import browse
from smi_conformance.ua.browse import Node
from smi_conformance.ua.session import Session

MAX_MEMBERS = 200
_NO_VALUE = ("na", "n/a", "unknown", "undefined", "notapplicable")
_ITEM_METHODS = names.item_methods("bl4r3")


@dataclass
class Group:
    """Names that must differ from each other, such as the root's methods."""

    title: str
    wanted: Sequence[str]
    present: list[str]
    found: dict[str, Match]
    commands: bool = False

    @property
    def unused(self) -> list[str]:
        taken = {each.name for each in self.found.values()}
        return [name for name in self.present if name not in taken]


@dataclass
class Pairing:
    groups: list[Group] = field(default_factory=list)
    # By default name, then by item; None for the root's.
    spots: dict[str, dict[str | None, Spot]] = field(default_factory=dict)
    # By default name, the methods of one item's file.
    file_methods: dict[str, Node] = field(default_factory=dict)
    edition: str = "bl4r4"
    preloading: bool = False
    notes: list[str] = field(default_factory=list)


class Pairer:
    def __init__(self, session: Session, survey: Survey, layout: Layout) -> None:
        self.session = session
        self.survey = survey
        self.layout = layout
        self.pairing = Pairing()
        # The root's own members and those of its groups.
        self._near = [spot for spot in layout.common if not spot.outside and len(spot.trail) <= 2]
        # One set of names holds for every item, so the commonest layout decides.
        shapes = [frozenset(spot.name for spot in item.spots) for item in layout.items.values()]
        commonest = shapes.index(Counter(shapes).most_common(1)[0][0]) if shapes else None
        self._model = None if commonest is None else list(layout.items.values())[commonest]

    async def pair(self) -> Pairing:
        own = self._pool(self.layout.common, "Variable", names.ROOT_VARIABLES, self._close_by("Variable"))
        self._keep(await self._variables("The root", own, names.ROOT_VARIABLES), own)
        spare = self._root_methods()
        if self._model is None:
            self.pairing.notes.append("Nothing near the root looks like an item.")
            return self.pairing
        pool = self._pool(self._model.spots, "Variable", ITEM_VARIABLES, self._at_home(self._model))
        self._keep_for_items(await self._variables("An item", pool, ITEM_VARIABLES), "Variable")
        self._item_methods(self._model, spare)
        self._file(self._model)
        return self.pairing

    def _close_by(self, node_class: str) -> list[Spot]:
        """The root's groups count only if it has too few such members itself."""
        spots = [spot for spot in self._near if spot.node.node_class == node_class]
        own = [spot for spot in spots if not spot.trail[1:]]
        return own if len(own) >= (locate.MIN_METHODS if node_class == "Method" else locate.MIN_VARIABLES) else spots

    @staticmethod
    def _at_home(item: Item) -> list[Spot]:
        return [spot for spot in item.spots if spot.outside == item.anchor.outside]

    def _pool(
        self, spots: Sequence[Spot], node_class: str, wanted: Sequence[str], close: Sequence[Spot]
    ) -> dict[str, Spot]:
        """By name. A node that is not close by must have the name or the type of one that is wanted."""
        pool: dict[str, Spot] = {}
        far = (s for s in spots if self.survey.typed.get(s.node.id) in wanted or recognised(wanted, [s.name]))
        if node_class == "Method":
            # Some other object's Reset is near MDMRequestReset, and must not be called.
            far = (spot for spot in far if fold(spot.name) in map(fold, wanted))
        for spot in (spot for spot in close if spot.node.node_class == node_class):
            pool.setdefault(spot.name, spot)
        present = {name for name in wanted if recognised([name], list(pool))}
        present |= {self.survey.typed.get(spot.node.id, "") for spot in pool.values()}
        for spot in far:
            meant = {self.survey.typed.get(spot.node.id), *(name for name in wanted if recognised([name], [spot.name]))}
            if spot.node.node_class == node_class and present.isdisjoint(meant):
                pool.setdefault(spot.name, spot)
        return dict(list(pool.items())[:MAX_MEMBERS])

    def _keep(self, group: Group, pool: Mapping[str, Spot]) -> None:
        self.pairing.spots |= {default: {None: pool[each.name]} for default, each in group.found.items()}

    def _keep_for_items(self, group: Group, node_class: str, shared: Mapping[str, Spot] | None = None) -> None:
        for default, each in group.found.items():
            spots = self.pairing.spots[default] = {}
            for name, item in self.layout.items.items():
                own = (spot for spot in item.spots if spot.name == each.name and spot.node.node_class == node_class)
                if spot := next(own, None) or (shared or {}).get(each.name):
                    spots[name] = spot
            if lacking := [name for name in self.layout.items if name not in spots]:
                self.pairing.notes.append(f"These items lack {default}, which others have: {locate.listed(lacking)}.")

    async def _variables(self, title: str, pool: Mapping[str, Spot], wanted: Sequence[str]) -> Group:
        ids = [spot.node.id for spot in pool.values()]
        literals = dict(zip(pool, await browse.enumerations(self.session, ids), strict=True))

        def fits(default: str, name: str) -> bool:
            kind = self.survey.data_types.get(pool[name].node.id)
            boolean, text = (kind == ua.NodeId(each) for each in (ua.ObjectIds.Boolean, ua.ObjectIds.String))
            if default in names.ENUMERATIONS:
                return bool(literals[name]) or not (boolean or text)
            return bool(boolean) if default == "UpdateInitState" else not (boolean or literals[name])

        found = match(wanted, list(pool), fits, {name: self.survey.typed.get(s.node.id) for name, s in pool.items()})
        group = Group(f"{title}'s variables", wanted, list(pool), found)
        self.pairing.groups.append(group)
        for default in wanted:
            if default in names.ENUMERATIONS and default in found:
                self._literals(default, literals[found[default].name])
            elif default in names.ENUMERATIONS:
                self.pairing.notes.append(f"{default} was not found, so its literals are unchecked.")
        return group

    def _literals(self, variable: str, published: dict[int, str]) -> None:
        defaults = names.ENUMERATIONS[variable]
        if not published:
            assumed = ", ".join(f"{number} {name}" for number, name in enumerate(defaults))
            self.pairing.notes.append(f"{variable} publishes no enumeration. The suite will assume {assumed}.")
            return
        wanted = [name for name in defaults if name != "na"]
        # A run reads `Preloading_3` as Preloading, so that needs no entry.
        spelt = {fold(spelling): name for name in wanted for spelling in (name, names.SPELLINGS.get(name, name))}
        texts = list(published.values())[:MAX_MEMBERS]
        present = [spelt.get(fold(text), text) for text in texts if fold(text) not in _NO_VALUE]
        numbers = locate.listed([f"{number} {text}" for number, text in published.items()])
        self.pairing.groups.append(
            Group(f"Literals of {variable} ({numbers})", wanted, present, match(wanted, present))
        )

    def _root_methods(self) -> dict[str, Spot]:
        """Returns the root's other methods, which may serve the items."""
        pool = self._pool(self.layout.common, "Method", (*names.ROOT_METHODS, *_ITEM_METHODS), self._close_by("Method"))
        present = [name for name in pool if not recognised(_ITEM_METHODS, [name])]
        of_item = [spot.name for spot in self._model.spots if spot.node.node_class == "Method"] if self._model else []
        moved = [name for name in ITEM_COMMANDS if recognised([name], of_item) and not recognised([name], present)]
        wanted = [name for name in names.ROOT_METHODS if name not in moved]
        group = Group("The root's methods", wanted, present, match(wanted, present), commands=True)
        optional = group.found.get("StartAsyncPreload")
        unexplained = len(group.unused) >= len(group.wanted) - len(group.found)
        self.pairing.preloading = optional.basis != "left" if optional else unexplained or "StartAsyncPreload" in moved
        if not self.pairing.preloading:
            group.wanted = [name for name in wanted if name != "StartAsyncPreload"]
            group.found = match(group.wanted, present)
        self.pairing.groups.append(group)
        self._keep(group, pool)
        if moved:
            self.pairing.groups.append(Group("Methods that each item has", moved, of_item, match(moved, of_item), True))
            self._keep_for_items(self.pairing.groups[-1], "Method")
        taken = {each.name for each in group.found.values()}
        return {name: spot for name, spot in pool.items() if name not in taken}

    def _item_methods(self, model: Item, spare: Mapping[str, Spot]) -> None:
        own = self._pool(model.spots, "Method", _ITEM_METHODS, self._at_home(model))
        taken = {spot.node.id for spots in self.pairing.spots.values() for spot in spots.values()}
        present = [name for name, spot in own.items() if spot.node.id not in taken]
        present += [name for name in spare if name not in own and (not own or recognised(_ITEM_METHODS, [name]))]
        group = Group("An item's methods", _ITEM_METHODS, present, match(_ITEM_METHODS, present), commands=True)
        if all(name in group.found for name in names.BL4R3_METHODS) or (
            len(present) >= len(_ITEM_METHODS) and "Activate" not in group.found
        ):
            self.pairing.edition = "bl4r3"
        else:
            group.wanted = names.item_methods("bl4r4")
            group.found = match(group.wanted, present)
        self.pairing.groups.append(group)
        self._keep_for_items(group, "Method", spare)

    def _file(self, model: Item) -> None:
        own = self._pool(model.spots, "Object", [names.FILE], model.spots)
        shared = {} if own else self._pool(self.layout.common, "Object", [names.FILE], self._near)
        pool = own or shared
        group = Group("An item's file", [names.FILE], list(pool), match([names.FILE], list(pool)))
        if not pool:
            group.present = [spot.name for spot in self.layout.common if spot.node.node_class == "Object"]
        self.pairing.groups.append(group)
        self._keep_for_items(group, "Object", shared)
        if group.found:
            file = self.survey.places[pool[group.found[names.FILE].name].node.id]
            methods = {node.name: node for node in file.members("Method")[:MAX_MEMBERS]}
            found = match(names.FILE_METHODS, list(methods))
            self.pairing.file_methods = {default: methods[each.name] for default, each in found.items()}
            self.pairing.groups.append(
                Group("The file's methods", names.FILE_METHODS, list(methods), found, commands=True)
            )


def in_force(group: Group, default: str) -> bool:
    """Calling the wrong method can harm a device, so only a person puts a weak guess at one in force."""
    return not group.commands or group.found[default].basis in STRONG
