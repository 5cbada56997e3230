"""Finding nodes by browse name, in any namespace, and reading enumerations."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from asyncua import ua

from smi_conformance.ua.session import Session, value_of

OBJECTS = ua.NodeId(ua.ObjectIds.ObjectsFolder)
MAX_SUPERTYPES = 20

# The number and the name of each.
Literals = tuple[tuple[int, str], ...]


@dataclass(frozen=True)
class Node:
    id: ua.NodeId
    name: str
    # "Object", "Variable", "Method", ...
    node_class: str
    type: ua.NodeId
    # The index of its browse name's namespace.
    namespace: int = 0


class NotFound(LookupError):
    def __init__(self, name: str, present: Iterable[Node]) -> None:
        super().__init__(name)
        self.name = name
        self.present = [node.name for node in present]


async def related(
    session: Session,
    parents: Sequence[ua.NodeId],
    reference: int = ua.ObjectIds.HierarchicalReferences,
    inverse: bool = False,
    strict: bool = False,
) -> list[list[Node]]:
    """The children of each parent, unless another reference type or direction is given."""

    def node(found: Any) -> Node:
        name = found.BrowseName
        return Node(found.NodeId, name.Name or "", found.NodeClass.name, found.TypeDefinition, name.NamespaceIndex)

    # Two references may lead to one node.
    return [
        list({found.NodeId: node(found) for found in references}.values())
        for references in await session.browse(parents, reference, inverse, strict)
    ]


def named(nodes: Sequence[Node], name: str) -> Node | None:
    """An exact match, else one in another letter case."""
    exact = next((node for node in nodes if node.name == name), None)
    return exact or next((node for node in nodes if node.name.casefold() == name.casefold()), None)


async def inherited_methods(session: Session, node: Node) -> list[Node]:
    """The methods of an object's type and supertypes, which an instance need not repeat."""
    methods: list[Node] = []
    types = [] if node.type.is_null() else [node.type]
    for _ in range(MAX_SUPERTYPES):
        if not types:
            break
        [members] = await related(session, types[:1])
        methods += [member for member in members if member.node_class == "Method"]
        [supertypes] = await related(session, types[:1], ua.ObjectIds.HasSubtype, inverse=True)
        types = [supertype.id for supertype in supertypes]
    return methods


def defined_literals(definition: object) -> Literals:
    """From the value of the attribute DataTypeDefinition."""
    fields = definition.Fields or () if isinstance(definition, ua.EnumDefinition) else ()
    return tuple((field.Value, field.Name or field.DisplayName.Text or "") for field in fields)


def listed_literals(entries: object) -> Literals:
    """From the value of EnumValues or EnumStrings."""
    found = []
    for position, entry in enumerate(entries if isinstance(entries, list) else ()):
        text = getattr(entry, "DisplayName", entry)
        if (name := getattr(text, "Text", text)) and isinstance(name, str):
            found.append((getattr(entry, "Value", position), name))
    return tuple(found)


async def literals(session: Session, owners: Sequence[ua.NodeId]) -> list[dict[int, str]]:
    """The enumeration that each data type or multi-state variable publishes; empty if it has none."""
    definitions = await session.values(owners, ua.AttributeIds.DataTypeDefinition)
    found = [dict(defined_literals(definition)) for definition in definitions]
    undefined = [index for index, names in enumerate(found) if not names]
    members = await related(session, [owners[index] for index in undefined], ua.ObjectIds.HasProperty)
    lists = {
        index: node
        for index, nodes in zip(undefined, members, strict=True)
        if (node := named(nodes, "EnumValues") or named(nodes, "EnumStrings"))
    }
    for index, data in zip(lists, await session.read([node.id for node in lists.values()]), strict=True):
        found[index] = dict(listed_literals(value_of(data)))
    return found


async def enumerations(session: Session, variables: Sequence[ua.NodeId]) -> list[dict[int, str]]:
    """The literals of each variable, from its data type or else from the variable itself."""
    types = [value_of(data) for data in await session.read(variables, ua.AttributeIds.DataType)]
    owners = [
        data_type if isinstance(data_type, ua.NodeId) and data_type.NamespaceIndex else variable
        for variable, data_type in zip(variables, types, strict=True)
    ]
    distinct = list(dict.fromkeys(owners))
    by_owner = dict(zip(distinct, await literals(session, distinct), strict=True))
    return [by_owner[owner] for owner in owners]
