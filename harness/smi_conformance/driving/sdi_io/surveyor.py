"""Finding the instances of the SDI-IO classes by their types, the same way on a server and in files."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from asyncua import ua

from smi_conformance.driving.sdi_io.names import fold, plain
from smi_conformance.driving.sdi_io.survey import MAX_SUPERTYPES, Instance, Literals, Survey, Type, Variable
from smi_conformance.judging.verdicts import Inconclusive
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.browse import Node

MAX_OBJECTS = 200_000
MAX_DEPTH = 64
_CLASSES = {fold(name): name for name in model.CLASSES}
_ATTRIBUTES = {fold(name): name for name in model.DATA_TYPES}
_DATA_TYPES = [*model.VALUES, model.SUPPLIER_MESSAGE]


class Space(Protocol):
    """An address space. Each question is about many nodes, so that a server is asked in batches."""

    async def roots(self) -> list[Node]:
        """The objects from which all others are reached."""

    async def children(self, nodes: Sequence[ua.NodeId]) -> list[list[Node]]: ...

    async def closed(self, nodes: Sequence[ua.NodeId]) -> set[ua.NodeId]:
        """Those that only seem to have no children, because browsing them is refused."""

    async def types(self, nodes: Sequence[ua.NodeId]) -> list[Type]:
        """Those that exist."""

    async def enumerations(self) -> list[Node]:
        """The data types that derive from Enumeration."""

    async def describe(self, variables: Sequence[Variable]) -> None:
        """Fill in what each declares."""

    async def tables(self, owners: Sequence[ua.NodeId]) -> list[list[Literals]]: ...


def data_type_meant(name: str) -> str | None:
    """The data type of the specification that has this name, perhaps with an affix such as Enum."""
    exact = next((known for known in _DATA_TYPES if fold(known) == fold(name)), None)
    return exact or next((known for known in _DATA_TYPES if fold(known) in plain(name)), None)


def pick_variables(members: Iterable[Node]) -> tuple[dict[str, Node], list[str]]:
    """The attributes by the specification's names, and the names of the other variables."""
    found: dict[str, Node] = {}
    others = []
    for node in members:
        name = _ATTRIBUTES.get(fold(node.name)) if node.node_class == "Variable" else None
        if name and (name not in found or plain(found[name].name) != plain(name)):
            found[name] = node
        elif node.node_class == "Variable":
            others.append(node.name)
    return found, others


def instance_of(
    survey: Survey, path: tuple[str, ...], type_id: ua.NodeId, members: Iterable[Node], in_pair: bool = False
) -> Instance | None:
    nodes, others = pick_variables(members)
    named = {_CLASSES[fold(each.name)] for each in survey.chain(type_id) if fold(each.name) in _CLASSES}
    if all(model.CLASSES[name].abstract for name in named):
        named |= _apparent_class(set(nodes), in_pair)
    classes = {base for name in named for base in model.lineage(name)}
    variables = {
        attribute.name: Variable(nodes[attribute.name].id, nodes[attribute.name].name)
        for attribute in model.ATTRIBUTES
        if attribute.owner in classes and attribute.name in nodes
    }
    return Instance(path, type_id, classes, variables, others) if classes else None


def _apparent_class(attributes: set[str], in_pair: bool) -> set[str]:
    """A channel of the wrong type must fail, and not vanish as if the device had none."""
    if in_pair and "channelType" in attributes:
        return {model.CONNECTION}
    width = model.DUAL if attributes & {"isValenceFailure", "valenceType"} else model.SINGLE
    for value, base in (("logicalInputValue", model.INPUT), ("logicalOutputValueCommanded", model.OUTPUT)):
        if value in attributes and attributes & {"index", "operationalIdentifierAdjacentSystem"}:
            return {base + width}
    return set()


async def learn_types(space: Space, survey: Survey, wanted: Iterable[ua.NodeId | None]) -> None:
    for _ in range(MAX_SUPERTYPES):
        new = [node for node in dict.fromkeys(wanted) if node and not node.is_null() and node not in survey.types]
        if not new:
            return
        found = await space.types(new)
        survey.types |= {each.id: each for each in found}
        wanted = [each.parent for each in found]


async def find_instances(space: Space, survey: Survey) -> None:
    # Each object with its path, and whether its parent is a channel with two physical channels.
    level: list[tuple[tuple[str, ...], Node, bool]] = [((node.name,), node, False) for node in await space.roots()]
    seen = {node.id for _, node, _ in level}
    while level:
        if len(seen) > MAX_OBJECTS or len(level[0][0]) > MAX_DEPTH:
            raise Inconclusive(f"The suite searches at most {MAX_OBJECTS} objects, {MAX_DEPTH} levels deep.")
        await learn_types(space, survey, [node.type for _, node, _ in level])
        below = []
        children = await space.children([node.id for _, node, _ in level])
        empty = [node.id for (_, node, _), members in zip(level, children, strict=True) if not members]
        closed = await space.closed(empty)
        for (path, node, in_pair), members in zip(level, children, strict=True):
            survey.closed += ["/".join(path)] if node.id in closed else []
            instance = instance_of(survey, path, node.type, members, in_pair)
            if instance and node.name.startswith("<") and node.name.endswith(">"):
                survey.placeholders.append(instance.name)
                continue
            survey.instances += [instance] if instance else []
            pair = instance is not None and any(name.endswith(model.DUAL) for name in instance.classes)
            for member in members:
                if member.node_class == "Object" and member.id not in seen:
                    seen.add(member.id)
                    below.append(((*path, member.name), member, pair))
        level = below


async def describe_variables(space: Space, survey: Survey) -> None:
    variables = [(name, each) for instance in survey.instances for name, each in instance.variables.items()]
    await space.describe([variable for _, variable in variables])
    named = [node.id for node in await space.enumerations() if data_type_meant(node.name)]
    used = [*dict.fromkeys([*named, *(variable.data_type for _, variable in variables)])]
    await learn_types(space, survey, used)
    own = {each.id: each for start in used for each in survey.chain(start) if each.id.NamespaceIndex}
    multi_state = [
        variable
        for name, variable in variables
        if model.DATA_TYPES[name] in model.VALUES and variable.data_type not in own
    ]
    owners: list[Type | Variable] = [*own.values(), *multi_state]
    for owner, tables in zip(owners, await space.tables([owner.id for owner in owners]), strict=True):
        owner.tables = tables
