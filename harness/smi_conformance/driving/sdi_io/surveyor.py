"""Finding the instances of the SDI-IO classes by their types, the same way on a server and in files."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from asyncua import ua

from smi_conformance.driving.trouble import Stuck
from smi_conformance.judging.sdi_io.names import data_type_meant
from smi_conformance.judging.sdi_io.survey import (
    MAX_SUPERTYPES,
    Declaration,
    Grant,
    Literals,
    Path,
    Shape,
    Survey,
    Type,
    Value,
)
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.browse import Node
from smi_conformance.ua.walk import Walk

# Objects and levels. They end the search in a model that has no end.
MAX_OBJECTS, MAX_DEPTH = 200_000, 64
# Milliseconds. It stands for an interval that is no finite number, which JSON cannot hold.
ENDLESS = 1e12


class Space(Protocol):
    """An address space. Each question is about many nodes, so that a server is asked in batches."""

    async def roots(self) -> list[Node]:
        """The objects from which all others are reached."""

    async def children(self, nodes: Sequence[ua.NodeId]) -> list[list[Node]]: ...

    async def closed(self, nodes: Sequence[ua.NodeId]) -> set[ua.NodeId]:
        """Those that only seem to have no children, because browsing them is refused."""

    async def types(self, nodes: Sequence[ua.NodeId]) -> list[tuple[ua.NodeId, str, ua.NodeId | None, bool | None]]:
        """Those that exist, each with its name, its supertype and whether it is abstract."""

    async def enumerations(self) -> list[Node]:
        """The data types that derive from Enumeration."""

    async def declarations(self, nodes: Sequence[ua.NodeId]) -> list[tuple[ua.NodeId | None, Declaration]]:
        """Each variable's data type, and what else it declares."""

    async def tables(self, owners: Sequence[ua.NodeId]) -> list[tuple[Literals, ...]]: ...


@dataclass
class Variable:
    node: ua.NodeId
    attribute: str
    path: Sequence[str] = ()
    declaration: Declaration = field(default_factory=Declaration)
    # Only for a live device.
    value: Value | None = None
    grant: Grant | None = None


def finite(milliseconds: float) -> float:
    return milliseconds if math.isfinite(milliseconds) else ENDLESS


def shape_of(type_id: ua.NodeId, members: Iterable[Node]) -> Shape:
    return Shape(_text(type_id), tuple(node.name for node in members if node.node_class == "Variable"))


def _text(node: ua.NodeId | None) -> str | None:
    return None if node is None or node.is_null() else str(node.to_string())


class Surveyor:
    def __init__(self, space: Space, survey: Survey) -> None:
        self._space = space
        self.survey = survey
        # By their labels.
        self.variables: dict[str, Variable] = {}
        # Of a live device.
        self.namespaces: Sequence[str] = ()
        self._type_nodes: dict[str, ua.NodeId] = {}

    def add(self, path: Path, shape: Shape, members: Sequence[Node]) -> None:
        if instance := self.survey.add(path, shape):
            nodes = {node.name: node.id for node in reversed(members) if node.node_class == "Variable"}
            for attribute, name in instance.attributes.items():
                self.variables[instance.label(attribute)] = Variable(nodes[name], attribute, (*path, name))

    async def learn_types(self, wanted: Iterable[ua.NodeId | None]) -> None:
        types = self.survey.types
        for _ in range(MAX_SUPERTYPES):
            new = [node for node in dict.fromkeys(wanted) if node and (key := _text(node)) and key not in types]
            # A small server leaves most of OPC UA's own types out.
            own = [
                (n, ua.ObjectIdNames.get(n.Identifier, n.to_string()), None, None) for n in new if not n.NamespaceIndex
            ]
            found = [*own, *await self._space.types([node for node in new if node.NamespaceIndex])]
            for node, name, parent, abstract in found:
                key = node.to_string()
                types[key], self._type_nodes[key] = Type(key, name, _text(parent), abstract), node
            if not (wanted := [parent for _, _, parent, _ in found]):
                return

    async def find_instances(self) -> None:
        space, survey = self._space, self.survey
        walk = Walk[Path](space.children, MAX_OBJECTS, MAX_DEPTH - 1)
        for root in await space.roots():
            walk.enter(root, (root.name,))
        async for visits in walk:
            await self.learn_types([visit.node.type for visit in visits])
            closed = await space.closed([visit.node.id for visit in visits if not visit.children])
            for visit in visits:
                path, node, shape = visit.label, visit.node, shape_of(visit.node.type, visit.children)
                survey.closed += ["/".join(path)] if node.id in closed else []
                if node.name.startswith("<") and node.name.endswith(">") and survey.classify(path, shape)[0]:
                    survey.placeholders.append("/".join(path))
                    continue
                self.add(path, shape, visit.children)
                for member in visit.objects():
                    walk.enter(member, (*path, member.name), visit)
            if walk.cut_short:
                raise Stuck(f"The suite searches at most {MAX_OBJECTS} objects, {MAX_DEPTH} levels deep.")

    async def describe_variables(self) -> None:
        space, survey, variables = self._space, self.survey, list(self.variables.values())
        declared = await space.declarations([variable.node for variable in variables])
        for variable, (data_type, declaration) in zip(variables, declared, strict=True):
            variable.declaration = replace(declaration, data_type=_text(data_type))
        named = [node.id for node in await space.enumerations() if data_type_meant(node.name)]
        await self.learn_types(used := [*dict.fromkeys([*named, *(data_type for data_type, _ in declared)])])
        own = {each.id: each for start in used for each in survey.chain(_text(start)) if not each.standard}
        for each, tables in zip(own.values(), await space.tables([self._type_nodes[key] for key in own]), strict=True):
            survey.types[each.id] = replace(each, tables=tables)
        multi_state = [
            variable
            for variable in variables
            if model.DATA_TYPES[variable.attribute] in model.VALUES and variable.declaration.data_type not in own
        ]
        for variable, tables in zip(multi_state, await space.tables([each.node for each in multi_state]), strict=True):
            variable.declaration = replace(variable.declaration, tables=tables)
