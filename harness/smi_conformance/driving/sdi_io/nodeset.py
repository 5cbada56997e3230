"""Reading NodeSet files into one graph, whatever their order."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import TypeVar
from xml.etree.ElementTree import Element

from asyncua import ua

from smi_conformance.driving.sdi_io.surveyor import finite
from smi_conformance.driving.sdi_io.xml_file import read_xml
from smi_conformance.judging.sdi_io.survey import Declaration, Literals
from smi_conformance.text import InputError

Number = TypeVar("Number", int, float)

STANDARD = "http://opcfoundation.org/UA"
MAX_NAMESPACES = 1000
_CLASSES = ("Object", "Variable", "Method", "View", "ObjectType", "VariableType", "DataType", "ReferenceType")
_NODE_ID = re.compile(r"(?:ns=(\d{1,5});|nsu=([^;]+);)?(?:i=(\d{1,10})|([sgb]=.*))", re.DOTALL)
# Without a model that one of these leads to, the files cannot be understood.
_DEFINING = (ua.NodeId(ua.ObjectIds.HasSubtype), ua.NodeId(ua.ObjectIds.HasTypeDefinition))


@dataclass
class FileNode:
    id: ua.NodeId
    name: str
    node_class: str
    source: Path
    abstract: bool = False
    data_type: ua.NodeId | None = None
    declaration: Declaration = field(default_factory=Declaration)
    # A data type's definition, or the value of an EnumValues or EnumStrings property.
    literals: Literals = ()


@dataclass
class Graph:
    order: list[Path] = field(default_factory=list)
    namespaces: list[str] = field(default_factory=lambda: [STANDARD])
    nodes: dict[ua.NodeId, FileNode] = field(default_factory=dict)
    # From a node to its (reference type, target) pairs. A dict keeps them in order and unique.
    references: dict[ua.NodeId, dict[tuple[ua.NodeId, ua.NodeId], None]] = field(
        default_factory=lambda: defaultdict(dict)
    )


class _File:
    def __init__(self, path: Path, graph: Graph) -> None:
        self.path = path
        # The namespaces of which it has nodes, and those whose types its nodes use.
        self.provides: set[int] = set()
        self.uses: set[int] = set()
        self._graph = graph
        self._place = "Models"
        root = read_xml(path)
        self._indexes = [0, *(self._namespace(uri.text or "") for uri in root.iterfind("NamespaceUris/Uri"))]
        self._aliases = {each.get("Alias"): (each.text or "").strip() for each in root.iterfind("Aliases/Alias")}
        self._ids: dict[str, ua.NodeId] = {}
        self.lists = {self._namespace(each.get("ModelUri", "")) for each in root.iterfind("Models/Model")}
        self.requires = {self._namespace(each.get("ModelUri", "")) for each in root.iterfind("Models/*/RequiredModel")}
        elements = [element for element in root if element.tag.removeprefix("UA") in _CLASSES]
        if not elements:
            raise InputError(f"{path}: it defines no node. Export the NodeSet again.")
        for element in elements:
            self._add(element)

    def _error(self, problem: str) -> InputError:
        return InputError(f"{self.path}: {self._place}: {problem}")

    def _namespace(self, uri: str) -> int:
        # EULYNX's namespace is seen with and without a trailing slash.
        uri, known = uri.strip().rstrip("/"), self._graph.namespaces
        if uri not in known:
            known.append(uri)
        if len(known) > MAX_NAMESPACES:
            raise InputError(f"{self.path}: more than {MAX_NAMESPACES} namespaces. Is it the right file?")
        return known.index(uri)

    def _id(self, text: str | None) -> ua.NodeId:
        text = (text or "").strip()
        if text not in self._ids:
            self._ids[text] = self._parse_id(self._aliases.get(text, text))
        return self._ids[text]

    def _parse_id(self, text: str) -> ua.NodeId:
        match = _NODE_ID.fullmatch(text)
        if match is None and isinstance(standard := vars(ua.ObjectIds).get(text), int):
            return ua.NodeId(standard)
        if match is None:
            raise self._error(f'"{text[:80]}" is neither a NodeId nor an alias. Write it like ns=1;i=42.')
        index, uri, number, other = match.groups()
        if int(index or 0) >= len(self._indexes):
            raise self._error(f'"{text[:80]}" uses namespace {index}. Add its URI to NamespaceUris.')
        namespace = self._namespace(uri) if uri else self._indexes[int(index or 0)]
        return ua.NodeId(int(number) if number else other.lower() if other[0] == "g" else other, namespace)

    def _number(self, kind: Callable[[str], Number], text: str, what: str) -> Number:
        try:
            return kind(text)
        except ValueError:
            raise self._error(f'{what} is "{text[:40]}". Write a number.') from None

    def _add(self, element: Element) -> None:
        self._place = f"{element.tag} {element.get('NodeId', element.get('BrowseName', ''))[:80]}"
        if not element.get("NodeId") or element.get("BrowseName") is None:
            raise self._error("it needs a NodeId and a BrowseName. Add what is missing.")
        name = re.sub(r"^\d+:", "", element.get("BrowseName", "").strip())
        node = FileNode(self._id(element.get("NodeId")), name, element.tag.removeprefix("UA"), self.path)
        if not node.id.NamespaceIndex:
            return
        if first := self._graph.nodes.get(node.id):
            raise self._error(f"{first.source} already defines this node. Give each model and each node once.")
        self._graph.nodes[node.id] = node
        self.provides.add(node.id.NamespaceIndex)
        node.abstract = element.get("IsAbstract", "").strip().lower() in ("true", "1")
        if node.node_class == "Variable":
            self._declare(node, element)
        elif node.node_class == "DataType":
            fields = (each for each in element.iterfind("Definition/Field") if "Value" in each.attrib)
            node.literals = tuple((self._number(int, e.attrib["Value"], "Value"), e.get("Name", "")) for e in fields)
        for reference in element.iterfind("References/Reference"):
            kind, other = self._id(reference.get("ReferenceType")), self._id(reference.text)
            forward = reference.get("IsForward", "").strip().lower() not in ("false", "0")
            source, target = (node.id, other) if forward else (other, node.id)
            self._graph.references[source][kind, target] = None
            self.uses |= {kind.NamespaceIndex, other.NamespaceIndex if kind in _DEFINING else 0}

    def _declare(self, node: FileNode, element: Element) -> None:
        node.data_type = self._id(element.get("DataType") or "i=24")
        self.uses.add(node.data_type.NamespaceIndex)
        lengths = element.get("ArrayDimensions", "").replace(",", " ").split()
        minimum = element.get("MinimumSamplingInterval")
        node.declaration = Declaration(
            rank=self._number(int, element.get("ValueRank", "-1"), "ValueRank"),
            dimensions=tuple(self._number(int, length, "ArrayDimensions") for length in lengths),
            minimum_sampling_ms=None
            if minimum is None
            else finite(self._number(float, minimum, "MinimumSamplingInterval")),
        )
        if node.name == "EnumStrings":
            texts = (each.findtext("Text", "").strip() for each in element.iterfind("Value/*/LocalizedText"))
            node.literals = tuple((number, text) for number, text in enumerate(texts) if text)
        elif node.name == "EnumValues":
            node.literals = tuple(
                (self._number(int, each.findtext("Value", "0"), "Value"), each.findtext("DisplayName/Text", "").strip())
                for each in element.iterfind("Value//EnumValueType")
            )


def read_nodesets(paths: Sequence[Path]) -> Graph:
    graph = Graph()
    files = [_File(path, graph) for path in {path.resolve(): path for path in paths}.values()]
    provided = {0}.union(*(file.provides for file in files))
    listed = provided.union(*(file.lists for file in files))
    for file in files:
        # Listing a model is enough only if none of its nodes is needed.
        lacking = (file.uses - provided) | (file.requires - listed)
        if missing := sorted(graph.namespaces[index][:200] for index in lacking):
            raise InputError(
                f"{file.path}: it requires the model {' and '.join(missing[:10])}, which no file defines. "
                "Add the NodeSet file of each."
            )
    needs = {
        file.path: [each.path for each in files if each is not file and each.provides & (file.requires | file.uses)]
        for file in files
    }
    try:
        graph.order = list(TopologicalSorter(needs).static_order())
    except CycleError:
        # Nodes are joined by their namespace URIs, so files that need each other do no harm.
        graph.order = list(needs)
    return graph
