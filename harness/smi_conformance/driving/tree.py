"""Following many browse paths at once, with one request for each level."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from asyncua import ua

from smi_conformance.profile import paths
from smi_conformance.profile.paths import Route, Step
from smi_conformance.ua import browse
from smi_conformance.ua.browse import Node
from smi_conformance.ua.session import Session, value_of

OBJECTS = Node(browse.OBJECTS, "Objects", "Object", ua.NodeId())
# Namesakes that are followed side by side, so that a web of equal names cannot multiply the work.
MAX_NAMESAKES = 16
_OPTIONAL = (ua.NodeId(ua.ObjectIds.ModellingRule_Optional), ua.NodeId(ua.ObjectIds.ModellingRule_OptionalPlaceholder))

# The nodes along a path, from its start.
Trail = tuple[Node, ...]


@dataclass
class Reached:
    """How far a route led. Names may repeat in other namespaces, so there can be several trails."""

    trails: list[Trail]
    # The steps that were not found.
    left: tuple[Step, ...]


def _loose(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def holder(trail: Trail) -> Node:
    """The object on which the method at the end of a trail is called."""
    return next((node for node in reversed(trail[:-1]) if node.node_class == "Object"), trail[0])


class Tree:
    """What one session has browsed."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.namespaces: list[str] = []
        self.children: dict[ua.NodeId, list[Node]] = {}
        self._by_name: dict[ua.NodeId, dict[str, list[Node]]] = {}
        self._inherited: dict[ua.NodeId, list[Node]] = {}

    async def load(self, nodes: Iterable[Node], strict: bool = True) -> None:
        await self.children_of([node.id for node in nodes], strict)

    async def children_of(self, nodes: Sequence[ua.NodeId], strict: bool = False) -> list[list[Node]]:
        new = list({node: None for node in nodes if node not in self.children})
        for parent, children in zip(new, await browse.related(self.session, new, strict=strict), strict=True):
            self.children[parent], self._by_name[parent] = children, {}
            for child in children:
                self._by_name[parent].setdefault(_loose(child.name), []).append(child)
        return [self.children[node] for node in nodes]

    async def load_namespaces(self) -> None:
        if not self.namespaces:
            [table] = await self.session.read([ua.NodeId(ua.ObjectIds.Server_NamespaceArray)])
            self.namespaces = list(value_of(table) or ())

    def uri(self, node: Node) -> str:
        return self.namespaces[node.namespace] if node.namespace < len(self.namespaces) else ""

    async def inherited(self, parent: Node) -> list[Node]:
        if parent.type not in self._inherited:
            self._inherited[parent.type] = await browse.inherited_methods(self.session, parent)
        return self._inherited[parent.type]

    async def without_optional(self, declarations: Sequence[Node]) -> list[Node]:
        """Of a type's members, those that every instance has."""
        rules = await browse.related(self.session, [node.id for node in declarations], ua.ObjectIds.HasModellingRule)
        return [node for node, own in zip(declarations, rules, strict=True) if all(r.id not in _OPTIONAL for r in own)]

    def _fitting(self, nodes: Sequence[Node], step: Step) -> list[Node]:
        """Exact matches, else those in another letter case or Unicode form."""
        if step.namespace:
            nodes = [node for node in nodes if self.uri(node).rstrip("/") == step.namespace.rstrip("/")]
        exact = [node for node in nodes if node.name == step.name]
        return exact or [node for node in nodes if _loose(node.name) == _loose(step.name)]

    def named(self, parent: Node, step: Step) -> list[Node]:
        return self._fitting(self._by_name[parent.id].get(_loose(step.name), ()), step)

    async def method_of_type(self, parent: Node, step: Step) -> list[Node]:
        """A subtype's method overrides its supertype's."""
        return self._fitting(await self.inherited(parent), step)[:1]

    async def follow(self, start: Node, routes: Sequence[Route], strict: bool = True) -> list[Reached]:
        if any(step.namespace for route in routes for step in route.steps):
            await self.load_namespaces()
        reached = [Reached([(OBJECTS if route.absolute else start,)], route.steps) for route in routes]
        going = [each for each in reached if each.left]
        while going:
            await self.load((trail[-1] for each in going for trail in each.trails), strict)
            going = [each for each in going if self._advance(each) and each.left]
        return reached

    def _advance(self, reached: Reached) -> bool:
        step = reached.left[0]
        trails = [(*trail, node) for trail in reached.trails for node in self.named(trail[-1], step)]
        # A path may name Objects itself.
        if not trails and (reached.trails != [(OBJECTS,)] or step.name != OBJECTS.name):
            return False
        reached.trails, reached.left = trails[:MAX_NAMESAKES] or reached.trails, reached.left[1:]
        return True

    async def from_objects(self, path: str) -> list[Trail]:
        """A trail to each node at a path. Raises NotFound."""
        routes = [paths.parse(path), Route(tuple(Step(name) for name in path.split("/") if name))]
        # The second is for a name that holds what `parse` gives a meaning to.
        reached = await self.follow(OBJECTS, routes, strict=False)
        if found := next((each for each in reached if not each.left), None):
            return list({trail[-1].id: trail for trail in found.trails}.values())
        raise browse.NotFound(reached[0].left[0].name, self.children[reached[0].trails[0][-1].id])

    async def node_at(self, path: str) -> Node:
        """The first of `from_objects`."""
        return (await self.from_objects(path))[0][-1]
