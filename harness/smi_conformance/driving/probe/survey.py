"""A bounded walk over a server's objects, and what their types say."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from asyncua import ua

from smi_conformance.driving.probe.matching import words
from smi_conformance.driving.smi.arguments import fold
from smi_conformance.driving.tree import Trail, Tree
from smi_conformance.profile.paths import Route, Step
from smi_conformance.spec import names
from smi_conformance.ua import browse
from smi_conformance.ua.browse import Node
from smi_conformance.ua.session import Session
from smi_conformance.ua.walk import Walk

MAX_NODES = 50_000
MAX_DEPTH = 12
MAX_SECONDS = 60.0
# Object types whose methods are looked up, at a few requests each.
MAX_TYPES = 200
FILE_TYPE = ua.NodeId(ua.ObjectIds.FileType)


@dataclass
class Place:
    """An object, with the shortest way to it from Objects."""

    node: Node
    trail: Trail
    # With the methods that it has from its type.
    children: list[Node] = field(default_factory=list)

    @property
    def path(self) -> str:
        return "/".join(node.name for node in self.trail) or "Objects"

    def members(self, node_class: str) -> list[Node]:
        return [child for child in self.children if child.node_class == node_class]


@dataclass
class Survey:
    start: Place
    # In order of depth.
    places: dict[ua.NodeId, Place]
    # The limit that ended the walk, if one did.
    cut_short: str = ""
    # The namespace of each node that shares its name with a sibling.
    namesakes: dict[ua.NodeId, str] = field(default_factory=dict)
    # The browse names of object and data types.
    type_names: dict[ua.NodeId, str] = field(default_factory=dict)
    data_types: dict[ua.NodeId, ua.NodeId] = field(default_factory=dict)
    # For a variable whose data type is one of SMI's enumerations, the default name of that.
    typed: dict[ua.NodeId, str] = field(default_factory=dict)

    def objects(self, place: Place) -> list[Place]:
        return [self.places[node.id] for node in place.children if node.id in self.places and node.id != place.node.id]

    def route(self, trail: Trail, absolute: bool = False) -> Route:
        return Route(tuple(Step(node.name, self.namesakes.get(node.id)) for node in trail), absolute)


async def walk(session: Session, path: str) -> Survey:
    tree = Tree(session)
    await tree.load_namespaces()
    starts = [Place(trail[-1], trail[1:]) for trail in await tree.from_objects(path)]
    survey = Survey(starts[0], {start.node.id: start for start in starts})
    await _descend(session, survey)
    for children in (*tree.children.values(), *(place.children for place in survey.places.values())):
        counts = Counter((node.name, node.node_class) for node in children)
        survey.namesakes |= {node.id: tree.uri(node) for node in children if counts[node.name, node.node_class] > 1}
    await _inherit(tree, survey)
    await _learn_types(session, survey)
    return survey


async def _descend(session: Session, survey: Survey) -> None:
    # The start is a node too.
    walk = Walk[Place](partial(browse.related, session), MAX_NODES + 1, MAX_DEPTH, MAX_SECONDS)
    room = MAX_NODES
    for start in survey.places.values():
        walk.enter(start.node, start)
    async for visits in walk:
        for visit in visits:
            place = visit.label
            place.children, room = visit.children[: max(room, 0)], room - len(visit.children)
            for child in place.members("Object"):
                if walk.enter(child, below := Place(child, (*place.trail, child)), visit):
                    survey.places[child.id] = below
        if room < 0:
            walk.stop(f"{MAX_NODES} nodes")
    survey.cut_short = walk.cut_short


async def _inherit(tree: Tree, survey: Survey) -> None:
    methods: dict[ua.NodeId, list[Node]] = {}
    for place in survey.places.values():
        kind = place.node.type
        if kind not in methods and (kind.NamespaceIndex or kind == FILE_TYPE) and len(methods) < MAX_TYPES:
            methods[kind] = await tree.without_optional(await tree.inherited(place.node))
        own = {child.name for child in place.children}
        place.children += {node.name: node for node in methods.get(kind, [])[::-1] if node.name not in own}.values()


async def _learn_types(session: Session, survey: Survey) -> None:
    variables = list({node.id: None for place in survey.places.values() for node in place.members("Variable")})
    declared = zip(variables, await session.values(variables, ua.AttributeIds.DataType), strict=True)
    survey.data_types = {variable: kind for variable, kind in declared if isinstance(kind, ua.NodeId)}
    own = [kind for kind in dict.fromkeys(survey.data_types.values()) if kind.NamespaceIndex]
    kinds = [*own, *{place.node.type for place in survey.places.values() if place.node.type.NamespaceIndex}]
    for kind, name in zip(kinds, await session.values(kinds, ua.AttributeIds.BrowseName), strict=True):
        survey.type_names[kind] = getattr(name, "Name", None) or ""
    meant = {
        kind: _enumeration_meant(survey.type_names[kind], list(literals.values()))
        for kind, literals in zip(own, await browse.literals(session, own), strict=True)
    }
    survey.typed = {variable: name for variable, kind in survey.data_types.items() if (name := meant.get(kind))}


def _enumeration_meant(type_name: str, literals: Sequence[str]) -> str | None:
    """By its name, or by most of its literals."""
    for name, wanted in names.ENUMERATIONS.items():
        shared = {fold(literal) for literal in literals} & {fold(literal) for literal in wanted if literal != "na"}
        if 2 * len(shared) > len(wanted) or words(type_name) - words("Type Enum") == words(name):
            return name
    return None
