"""Finding the one node that the binding means for each default name."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from asyncua import ua

from smi_conformance.driving.tree import Reached, Trail, Tree, holder
from smi_conformance.profile.binding import METHODS, Binding
from smi_conformance.profile.paths import Route, Step
from smi_conformance.spec import names
from smi_conformance.text import nearest, suggestion
from smi_conformance.ua.browse import Node


def node_class(name: str) -> str:
    return "Object" if name == names.FILE else "Method" if name in (*METHODS, *names.FILE_METHODS) else "Variable"


@dataclass
class Sought:
    # The default name.
    name: str
    item: str | None
    route: Route
    # The key of [binding.paths] that its route comes from, if one does.
    path_key: str | None
    reached: Reached
    # The trails that end at a node of the right class, the likeliest first.
    trails: list[Trail] = field(default_factory=list)
    # Whether it was found on the type of its object, and not on the object.
    inherited: bool = False

    @property
    def key(self) -> str:
        return names.qualified(names.FILE if self.name in names.FILE_METHODS else self.name, self.item)

    @property
    def node(self) -> Node:
        return self.trails[0][-1]

    @property
    def target(self) -> tuple[ua.NodeId, ua.NodeId]:
        return holder(self.trails[0]).id, self.node.id


class Locator:
    def __init__(self, tree: Tree, binding: Binding, root: Node) -> None:
        self.tree = tree
        self.binding = binding
        self.root = root

    async def seek(self, wanted: Sequence[tuple[str, str | None]]) -> list[Sought]:
        """`wanted` are pairs of default name and item."""
        routes = [self.binding.route(name, item).filled(item or "") for name, item in wanted]
        sought = [
            Sought(name, item, route, self.binding.path_key(name, item), reached)
            for (name, item), route, reached in zip(
                wanted, routes, await self.tree.follow(self.root, routes), strict=True
            )
        ]
        for each in sought:
            await self._finish(each)
        return sought

    async def _finish(self, sought: Sought) -> None:
        reached, kind = sought.reached, node_class(sought.name)
        trails = [] if reached.left else reached.trails
        if len(reached.left) == 1 and not sought.path_key:
            others = [Step(spelling) for spelling in self.binding.spellings(sought.name)[1:]]
            trails = [(*t, node) for t in reached.trails for step in others for node in self.tree.named(t[-1], step)]
        if len(reached.left) == 1 and kind == "Method" and not trails:
            for trail in reached.trails:
                trails += [(*trail, node) for node in await self.tree.method_of_type(trail[-1], reached.left[0])]
            sought.inherited = bool(trails)
        sought.trails = [trail for trail in trails if trail[-1].node_class == kind]

    async def provides(self, sought: Sought) -> bool:
        """For an optional method. One that a type merely allows, and the object lacks, is not there."""
        if sought.inherited:
            return bool(await self.tree.without_optional([sought.node]))
        return bool(sought.trails)

    async def choose(self, sought: Sequence[Sought]) -> list[Sought]:
        """Of namesakes, keep the one that goes with the nodes that have none. Returns what that does not settle."""
        doubtful = [each for each in sought if len({(holder(t).id, t[-1].id) for t in each.trails}) > 1]
        doubtful = [e for e in doubtful if node_class(e.name) == "Method" or len({t[-1].id for t in e.trails}) > 1]
        if not doubtful:
            return []
        await self.tree.load_namespaces()
        sure = [each for each in sought if len(each.trails) == 1]
        used = {node.id for each in sure for node in each.trails[0]}
        spaces = {each.node.namespace for each in sure if each.name not in names.FILE_METHODS}
        for each in doubtful:
            best = max(sum(node.id in used for node in trail) for trail in each.trails)
            each.trails = [trail for trail in each.trails if sum(node.id in used for node in trail) == best]
            each.trails = [trail for trail in each.trails if trail[-1].namespace in spaces] or each.trails
        return [each for each in doubtful if each.trails[1:]]

    def ambiguity(self, sought: Sought) -> str:
        first, second = sought.trails[:2]
        index = next(index for index, (one, other) in enumerate(zip(first, second, strict=True)) if one != other)
        steps = [Step(node.name) for node in first[1:]]
        steps[index - 1] = Step(first[index].name, self.tree.uri(first[index]))
        return (
            f'binding.paths.{sought.path_key or sought.name}: the device has several nodes at "{sought.route}", in '
            f"{self.tree.uri(first[index])} and {self.tree.uri(second[index])}. Say which, as in "
            f'"{Route(tuple(steps), sought.route.absolute)}".'
        )

    def problem(self, sought: Sought) -> str:
        """Why there is no trail, as a statement about the device."""
        kind, last = node_class(sought.name), sought.reached.trails[0][-1]
        if not sought.reached.left:
            return f"{sought.key} should be of class {kind}. It is of class {last.node_class}."
        name, *rest = (step.name for step in sought.reached.left)
        close = nearest(name, (child.name for child in self.tree.children[last.id]), 0.7)
        table = "paths" if sought.path_key or rest else "names"
        hint = f' If it is "{close}", say so in [binding.{table}].' if close else ""
        return f'{last.name} should have the {"object" if rest else kind.lower()} "{name}". It has none.{hint}'

    def wrong_path(self, sought: Sought) -> str:
        """The same, as a remedy for the path that the profile gives."""
        kind, last = node_class(sought.name), sought.reached.trails[0][-1]
        place = f'binding.paths.{sought.path_key}: "{sought.route}"'
        if not sought.reached.left:
            return f"{place} is of class {last.node_class}. Give the path of the {kind.lower()}."
        step = sought.reached.left[0]
        hint = suggestion(step.name, (child.name for child in self.tree.children[last.id]))
        if step.namespace and (namesakes := self.tree.named(last, Step(step.name))):
            hint = f"That name is in the namespace {self.tree.uri(namesakes[0])}."
        return f'{place} leads nowhere: {last.name} has no node "{step}". {hint}'.rstrip()
