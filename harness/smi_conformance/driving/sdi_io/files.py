"""Surveying NodeSet files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from asyncua import ua

from smi_conformance.driving.sdi_io.nodeset import Graph, read_nodesets
from smi_conformance.driving.sdi_io.surveyor import Surveyor, shape_of
from smi_conformance.judging.sdi_io.names import fold
from smi_conformance.judging.sdi_io.survey import MAX_SUPERTYPES, Declaration, Literals, Survey
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.browse import Node

_IDS = ua.ObjectIds
_SUBTYPE, _TYPE, _RULE = (ua.NodeId(each) for each in (_IDS.HasSubtype, _IDS.HasTypeDefinition, _IDS.HasModellingRule))
_MANDATORY = ua.NodeId(_IDS.ModellingRule_Mandatory)
_HIERARCHICAL = {
    ua.NodeId(getattr(_IDS, name))
    for name in (
        *("HierarchicalReferences", "HasChild", "Aggregates", "Organizes", "HasEventSource", "HasNotifier"),
        *("HasProperty", "HasComponent", "HasOrderedComponent", "HasAddIn", "HasPhysicalComponent"),
        *("HasContainedComponent", "HasAttachedComponent"),
    )
}


class FileSpace:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._parents = {
            target: source for source, pairs in graph.references.items() for kind, target in pairs if kind == _SUBTYPE
        }

    def _target(self, node: ua.NodeId, wanted: ua.NodeId) -> ua.NodeId | None:
        return next((target for kind, target in self._graph.references[node] if kind == wanted), None)

    def _root_type(self, node: ua.NodeId) -> ua.NodeId:
        """The first of OPC UA's own types above it."""
        for _ in range(MAX_SUPERTYPES):
            if not node.NamespaceIndex:
                break
            node = self._parents.get(node, node)
        return node

    def _node(self, node: ua.NodeId) -> Node:
        found = self._graph.nodes[node]
        return Node(node, found.name, found.node_class, self._target(node, _TYPE) or ua.NodeId())

    def _below(self, node: ua.NodeId) -> list[ua.NodeId]:
        pairs = self._graph.references[node]
        return [
            target for kind, target in pairs if target in self._graph.nodes and self._root_type(kind) in _HIERARCHICAL
        ]

    def _all(self, node_class: str) -> list[ua.NodeId]:
        return [node.id for node in self._graph.nodes.values() if node.node_class == node_class]

    async def roots(self) -> list[Node]:
        owned = {child for node in self._graph.nodes for child in self._below(node)}
        below_objects = set(self._below(ua.NodeId(_IDS.ObjectsFolder)))
        return [
            self._node(node)
            for node in self._all("Object")
            if node in below_objects or (node not in owned and not self._target(node, _RULE))
        ]

    async def children(self, nodes: Sequence[ua.NodeId]) -> list[list[Node]]:
        return [[self._node(child) for child in self._below(node)] for node in nodes]

    async def closed(self, nodes: Sequence[ua.NodeId]) -> set[ua.NodeId]:
        return set()

    async def types(self, nodes: Sequence[ua.NodeId]) -> list[tuple[ua.NodeId, str, ua.NodeId | None, bool | None]]:
        defined = filter(None, map(self._graph.nodes.get, nodes))
        return [(each.id, each.name, self._parents.get(each.id), each.abstract) for each in defined]

    async def enumerations(self) -> list[Node]:
        enumeration = ua.NodeId(_IDS.Enumeration)
        return [self._node(node) for node in self._all("DataType") if self._root_type(node) == enumeration]

    async def declarations(self, nodes: Sequence[ua.NodeId]) -> list[tuple[ua.NodeId | None, Declaration]]:
        return [(self._graph.nodes[node].data_type, self._graph.nodes[node].declaration) for node in nodes]

    async def tables(self, owners: Sequence[ua.NodeId]) -> list[tuple[Literals, ...]]:
        nodes = self._graph.nodes
        return [tuple(filter(None, (nodes[each].literals for each in (one, *self._below(one))))) for one in owners]

    async def add_stand_ins(self, surveyor: Surveyor) -> None:
        """For each type from which objects can be made, what such an object would have."""
        await surveyor.learn_types(self._all("ObjectType"))
        concrete = [name for name, each in model.CLASSES.items() if not each.abstract]
        abstract = {fold(name) for name, each in model.CLASSES.items() if each.abstract}
        bases = set(self._parents.values())
        for node in self._all("ObjectType"):
            own, members = self._graph.nodes[node], list(self._members(node))
            shape, declared = shape_of(node, members), set(self._below(node))
            leaf = not (own.abstract or node in bases or fold(own.name) in abstract)
            if leaf or any(surveyor.survey.ancestor(shape.type, name) for name in concrete):
                variables = [each for each in members if each.node_class == "Variable"]
                optional = tuple(each.name for each in variables if self._target(each.id, _RULE) != _MANDATORY)
                inherited = tuple(each.name for each in variables if each.id not in declared)
                surveyor.add((own.name,), replace(shape, optional=optional, inherited=inherited), members)

    def _members(self, node: ua.NodeId) -> Iterator[Node]:
        """A subtype's declaration overrides its supertype's."""
        seen: set[str] = set()
        for _ in range(MAX_SUPERTYPES):
            members = [self._node(child) for child in self._below(node)]
            yield from (member for member in members if member.name not in seen)
            seen |= {member.name for member in members}
            if node not in self._parents:
                return
            node = self._parents[node]


async def survey_files(paths: Sequence[Path]) -> Surveyor:
    graph = read_nodesets(paths)
    surveyor = Surveyor(space := FileSpace(graph), Survey(live=False, sources=[path.name for path in graph.order]))
    await surveyor.find_instances()
    if not surveyor.survey.instances:
        surveyor.survey.types_only = True
        await space.add_stand_ins(surveyor)
    await surveyor.describe_variables()
    return surveyor
