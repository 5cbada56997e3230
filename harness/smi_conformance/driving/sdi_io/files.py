"""Surveying NodeSet files."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from asyncua import ua

from smi_conformance.driving.sdi_io.names import fold
from smi_conformance.driving.sdi_io.nodeset import Graph, read_nodesets
from smi_conformance.driving.sdi_io.survey import MAX_SUPERTYPES, Instance, Literals, Survey, Type, Variable
from smi_conformance.driving.sdi_io.surveyor import describe_variables, find_instances, instance_of, learn_types
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.browse import Node

_IDS = ua.ObjectIds
_SUBTYPE, _TYPE, _RULE = (ua.NodeId(each) for each in (_IDS.HasSubtype, _IDS.HasTypeDefinition, _IDS.HasModellingRule))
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

    async def types(self, nodes: Sequence[ua.NodeId]) -> list[Type]:
        found = []
        for node in nodes:
            if not node.NamespaceIndex:
                found.append(Type(node, ua.ObjectIdNames.get(node.Identifier, node.to_string())))
            elif defined := self._graph.nodes.get(node):
                found.append(Type(node, defined.name, self._parents.get(node), defined.abstract))
        return found

    async def enumerations(self) -> list[Node]:
        enumeration = ua.NodeId(_IDS.Enumeration)
        return [self._node(node) for node in self._all("DataType") if self._root_type(node) == enumeration]

    async def describe(self, variables: Sequence[Variable]) -> None:
        for variable in variables:
            node = self._graph.nodes[variable.id]
            variable.data_type, variable.rank, variable.dimensions = node.data_type, node.rank, node.dimensions
            variable.minimum_sampling_ms = node.minimum_sampling_ms

    async def tables(self, owners: Sequence[ua.NodeId]) -> list[list[Literals]]:
        nodes = self._graph.nodes
        return [
            [nodes[each].literals for each in (owner, *self._below(owner)) if nodes[each].literals] for owner in owners
        ]

    async def stand_ins(self, survey: Survey) -> list[Instance]:
        """For each type from which objects can be made, what such an object would have."""
        await learn_types(self, survey, self._all("ObjectType"))
        concrete = [name for name, each in model.CLASSES.items() if not each.abstract]
        abstract = {fold(name) for name, each in model.CLASSES.items() if each.abstract}
        bases, found = set(self._parents.values()), []
        for node in self._all("ObjectType"):
            own = survey.types[node]
            leaf = not (own.abstract or node in bases or fold(own.name) in abstract)
            if not leaf and not any(survey.ancestor(node, name) for name in concrete):
                continue
            if instance := instance_of(survey, (own.name,), node, self._declarations(survey.chain(node))):
                for variable in instance.variables.values():
                    variable.mandatory = self._target(variable.id, _RULE) == ua.NodeId(_IDS.ModellingRule_Mandatory)
                    variable.inherited = variable.id not in self._below(node)
                found.append(instance)
        return found

    def _declarations(self, chain: list[Type]) -> Iterator[Node]:
        """A subtype's declaration overrides its supertype's."""
        seen: set[str] = set()
        for each in chain:
            members = [self._node(child) for child in self._below(each.id)]
            yield from (member for member in members if member.name not in seen)
            seen |= {member.name for member in members}


async def survey_files(paths: Sequence[Path]) -> Survey:
    graph = read_nodesets(paths)
    space, survey = FileSpace(graph), Survey(live=False, sources=[path.name for path in graph.order])
    await find_instances(space, survey)
    if not survey.instances:
        survey.instances, survey.types_only = await space.stand_ins(survey), True
    await describe_variables(space, survey)
    return survey
