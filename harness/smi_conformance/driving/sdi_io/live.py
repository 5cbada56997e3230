"""Surveying a server. One session does it all, since node IDs may differ in the next."""

import asyncio
import time
from collections.abc import Sequence
from typing import Any

from asyncua import ua

from smi_conformance.driving.sdi_io.monitor import Monitor
from smi_conformance.driving.sdi_io.surveyor import Surveyor, Variable, finite
from smi_conformance.driving.trouble import Stuck
from smi_conformance.driving.wire import namespaces_of
from smi_conformance.judging.sdi_io.survey import MAX_SUPERTYPES, Declaration, Grant, Literals, Survey, Value
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.statuses import IN_DOUBT, NO_VALUE_YET
from smi_conformance.ua.browse import OBJECTS, Node, defined_literals, listed_literals, named, related
from smi_conformance.ua.errors import ServiceFault, Trouble
from smi_conformance.ua.session import Session, status_of, value_of
from smi_conformance.ua.walk import BATCH

# Nodes in one Read: few enough for a slow controller to answer within the reaction deadline.
READ = 250
# Elements of an array and characters of a text that are recorded. The longest that SDI-IO defines has 20.
MAX_RECORDED = 100
_IDS, _ATTRIBUTES = ua.ObjectIds, ua.AttributeIds


class LiveSpace:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._parents: dict[ua.NodeId, ua.NodeId] | None = None

    async def _related(self, nodes: Sequence[ua.NodeId], reference: int, inverse: bool = False) -> list[list[Node]]:
        batches = (nodes[start : start + BATCH] for start in range(0, len(nodes), BATCH))
        return [each for batch in batches for each in await related(self._session, batch, reference, inverse)]

    async def read(self, nodes: Sequence[ua.NodeId], attribute: int = _ATTRIBUTES.Value) -> list[ua.DataValue]:
        batches = (nodes[start : start + READ] for start in range(0, len(nodes), READ))
        # A value's own status is a fact about it, which must not end the survey of the others.
        tolerant = attribute == _ATTRIBUTES.Value
        return [each for batch in batches for each in await self._session.read(batch, attribute, tolerant)]

    async def _values(self, nodes: Sequence[ua.NodeId], attribute: int) -> list[Any]:
        return [value_of(data) for data in await self.read(nodes, attribute)]

    async def roots(self) -> list[Node]:
        [top] = await self.children([OBJECTS])
        if not top and await self.closed([OBJECTS]):
            raise Stuck("The server refuses to browse Objects. Check the profile's login.")
        return [node for node in top if node.node_class == "Object" and node.id != ua.NodeId(_IDS.Server)]

    async def children(self, nodes: Sequence[ua.NodeId]) -> list[list[Node]]:
        return await self._related(nodes, _IDS.HierarchicalReferences)

    async def closed(self, nodes: Sequence[ua.NodeId]) -> set[ua.NodeId]:
        def send(batch: list[Any]) -> Any:
            return self._session.services.browse(ua.BrowseParameters(NodesToBrowse=batch))

        kind = ua.NodeId(_IDS.HierarchicalReferences)
        requests = [ua.BrowseDescription(node, ua.BrowseDirection.Forward, kind, True) for node in nodes]
        results = await self._session.batched("browse", send, requests)
        return {
            node
            for node, result in zip(nodes, results, strict=True)
            if result.StatusCode.is_bad() and result.StatusCode.name != "BadNodeIdUnknown"
        }

    async def _subtypes(self, *roots: int) -> dict[Node, ua.NodeId]:
        """Each type below the roots, with its supertype."""
        found: dict[Node, ua.NodeId] = {}
        level = [ua.NodeId(root) for root in roots]
        for _ in range(MAX_SUPERTYPES):
            below = zip(level, await self._related(level, _IDS.HasSubtype), strict=True)
            new = {node: parent for parent, nodes in below for node in nodes if node not in found}
            found |= new
            level = [node.id for node in new]
        return found

    async def types(self, nodes: Sequence[ua.NodeId]) -> list[tuple[ua.NodeId, str, ua.NodeId | None, bool | None]]:
        names = await self._values(nodes, _ATTRIBUTES.BrowseName)
        flags = await self._values(nodes, _ATTRIBUTES.IsAbstract)
        supertypes = await self._related(nodes, _IDS.HasSubtype, inverse=True)
        found: list[tuple[ua.NodeId, str, ua.NodeId | None, bool | None]] = []
        for node, name, abstract, parents in zip(nodes, names, flags, supertypes, strict=True):
            if isinstance(name, ua.QualifiedName):
                parent = parents[0].id if parents else await self._parent(node)
                found.append((node, name.Name or "", parent, abstract if isinstance(abstract, bool) else None))
        return found

    async def _parent(self, node: ua.NodeId) -> ua.NodeId | None:
        """A server need not offer the inverse of a reference."""
        if self._parents is None:
            tree = await self._subtypes(_IDS.BaseObjectType, _IDS.BaseDataType)
            self._parents = {subtype.id: parent for subtype, parent in tree.items()}
        return self._parents.get(node)

    async def enumerations(self) -> list[Node]:
        return list(await self._subtypes(_IDS.Enumeration))

    async def declarations(self, nodes: Sequence[ua.NodeId]) -> list[tuple[ua.NodeId | None, Declaration]]:
        asked = ("DataType", "ValueRank", "ArrayDimensions", "MinimumSamplingInterval")
        columns = [await self._values(nodes, getattr(_ATTRIBUTES, name)) for name in asked]
        return [
            (
                ua.NodeId(kind.Identifier, kind.NamespaceIndex) if isinstance(kind, ua.NodeId) else None,
                Declaration(
                    rank=rank if isinstance(rank, int) else None,
                    dimensions=tuple(lengths) if isinstance(lengths, list) else (),
                    minimum_sampling_ms=finite(least) if isinstance(least, int | float) and least > 0 else None,
                ),
            )
            for kind, rank, lengths, least in zip(*columns, strict=True)
        ]

    async def tables(self, owners: Sequence[ua.NodeId]) -> list[tuple[Literals, ...]]:
        found = [[defined_literals(each)] for each in await self._values(owners, _ATTRIBUTES.DataTypeDefinition)]
        lists = [
            (tables, node.id)
            for tables, members in zip(found, await self.children(owners), strict=True)
            for name in ("EnumValues", "EnumStrings")
            if (node := named(members, name))
        ]
        values = await self._values([node for _, node in lists], _ATTRIBUTES.Value)
        for (tables, _), entries in zip(lists, values, strict=True):
            tables.append(listed_literals(entries))
        return [tuple(filter(None, tables)) for tables in found]


def _plain(value: Any, kind: str) -> Any:
    if isinstance(value, list | bytes):
        return [_plain(each, kind) for each in value[:MAX_RECORDED]]
    if isinstance(value, str):
        return value[:MAX_RECORDED]
    return value if value is None or isinstance(value, int) else {kind: str(value)[:MAX_RECORDED]}


def value_in(data: ua.DataValue) -> Value:
    kind = data.Value.VariantType.name if data.Value is not None else ""
    value = _plain(value_of(data), kind)
    return Value(value, status_of(data), kind) if type(value) is int else Value(value, status_of(data))


def _may_yet_come(read: Value) -> bool:
    """Some stacks show a value that is not set yet as null, with the status Good."""
    return read.value is None and read.status.startswith(("Good", *IN_DOUBT, *NO_VALUE_YET))


async def survey_device(session: Session, endpoint: str, patience: float) -> Surveyor:
    """`patience` is the wall seconds that the device gets to come up with its first values."""
    surveyor = Surveyor(space := LiveSpace(session), Survey(live=True, sources=[endpoint]))
    surveyor.namespaces = await namespaces_of(session)
    await surveyor.find_instances()
    await surveyor.describe_variables()
    pending = variables = list(surveyor.variables.values())
    end = time.monotonic() + patience
    while True:
        for variable, data in zip(pending, await space.read([each.node for each in pending]), strict=True):
            variable.value = value_in(data)
        asked, pending = len(pending), [each for each in pending if each.value and _may_yet_come(each.value)]
        if not pending or time.monotonic() > end:
            break
        await asyncio.sleep(0.2 * (len(pending) == asked))
    await _ask_for_sampling(Monitor(session), variables)
    return surveyor


async def _ask_for_sampling(monitor: Monitor, every: list[Variable]) -> None:
    for interval in sorted(set(model.SAMPLING_MS.values())):
        variables = [each for each in every if model.SAMPLING_MS[each.attribute] == interval]
        # A server with fixed rates rounds up, though it may have a faster rate that is good enough.
        for asked in (interval, 0):
            try:
                grants = await monitor.offers([variable.node for variable in variables], asked)
            except ServiceFault as fault:
                grants = [Grant(fault.status)] * len(variables)
            except Trouble as trouble:
                grants = [Grant(f"trouble ({trouble.status})")] * len(variables)
            for variable, grant in zip(variables, grants, strict=True):
                if variable.grant is None or grant.status.startswith("Good"):
                    variable.grant = grant
            variables = [each for each in variables if each.grant and each.grant.sampling_ms > interval]
