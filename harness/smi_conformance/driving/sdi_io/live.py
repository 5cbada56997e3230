"""Surveying a server. One session does it all, since node IDs may differ in the next."""

import asyncio
import time
from collections.abc import Sequence
from typing import Any

from asyncua import ua

from smi_conformance.driving.sdi_io.monitor import Monitor
from smi_conformance.driving.sdi_io.survey import MAX_SUPERTYPES, Granted, Literals, Survey, Type, Variable
from smi_conformance.driving.sdi_io.surveyor import describe_variables, find_instances
from smi_conformance.judging.verdicts import Inconclusive
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.browse import OBJECTS, Node, named, related
from smi_conformance.ua.errors import ServiceFault
from smi_conformance.ua.session import Session, value_of

# Nodes in one request: few enough for a slow controller to answer within the reaction deadline.
BROWSED, READ = 50, 250
WAITING = "BadWaitingForInitialData"
_IDS, _ATTRIBUTES = ua.ObjectIds, ua.AttributeIds


class LiveSpace:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._parents: dict[ua.NodeId, ua.NodeId] | None = None

    async def _related(self, nodes: Sequence[ua.NodeId], reference: int, inverse: bool = False) -> list[list[Node]]:
        batches = (nodes[start : start + BROWSED] for start in range(0, len(nodes), BROWSED))
        return [each for batch in batches for each in await related(self._session, batch, reference, inverse)]

    async def read(self, nodes: Sequence[ua.NodeId], attribute: int = _ATTRIBUTES.Value) -> list[ua.DataValue]:
        batches = (nodes[start : start + READ] for start in range(0, len(nodes), READ))
        return [each for batch in batches for each in await self._session.read(batch, attribute)]

    async def _values(self, nodes: Sequence[ua.NodeId], attribute: int) -> list[Any]:
        return [value_of(data) for data in await self.read(nodes, attribute)]

    async def roots(self) -> list[Node]:
        [top] = await self.children([OBJECTS])
        if not top and await self.closed([OBJECTS]):
            raise Inconclusive("The server refuses to browse Objects. Check the profile's login.")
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

    async def types(self, nodes: Sequence[ua.NodeId]) -> list[Type]:
        names = await self._values(nodes, _ATTRIBUTES.BrowseName)
        flags = await self._values(nodes, _ATTRIBUTES.IsAbstract)
        supertypes = await self._related(nodes, _IDS.HasSubtype, inverse=True)
        found = []
        for node, name, abstract, parents in zip(nodes, names, flags, supertypes, strict=True):
            if not node.NamespaceIndex:
                # A small server leaves most of OPC UA's own types out.
                found.append(Type(node, ua.ObjectIdNames.get(node.Identifier, node.to_string())))
            elif isinstance(name, ua.QualifiedName):
                parent = parents[0].id if parents else await self._parent(node)
                found.append(Type(node, name.Name or "", parent, abstract))
        return found

    async def _parent(self, node: ua.NodeId) -> ua.NodeId | None:
        """A server need not offer the inverse of a reference."""
        if self._parents is None:
            tree = await self._subtypes(_IDS.BaseObjectType, _IDS.BaseDataType)
            self._parents = {subtype.id: parent for subtype, parent in tree.items()}
        return self._parents.get(node)

    async def enumerations(self) -> list[Node]:
        return list(await self._subtypes(_IDS.Enumeration))

    async def describe(self, variables: Sequence[Variable]) -> None:
        nodes = [variable.id for variable in variables]
        asked = ("DataType", "ValueRank", "ArrayDimensions", "MinimumSamplingInterval")
        columns = [await self._values(nodes, getattr(_ATTRIBUTES, name)) for name in asked]
        for variable, data_type, rank, dimensions, minimum in zip(variables, *columns, strict=True):
            if isinstance(data_type, ua.NodeId):
                variable.data_type = ua.NodeId(data_type.Identifier, data_type.NamespaceIndex)
            variable.rank = rank if isinstance(rank, int) else None
            variable.dimensions = tuple(dimensions) if isinstance(dimensions, list) else ()
            variable.minimum_sampling_ms = minimum if isinstance(minimum, int | float) and minimum > 0 else None

    async def tables(self, owners: Sequence[ua.NodeId]) -> list[list[Literals]]:
        found: list[list[Literals]] = []
        for definition in await self._values(owners, _ATTRIBUTES.DataTypeDefinition):
            fields = definition.Fields or () if isinstance(definition, ua.EnumDefinition) else ()
            found.append([[(field.Value, field.Name or field.DisplayName.Text or "") for field in fields]])
        lists = [
            (tables, node.id)
            for tables, members in zip(found, await self.children(owners), strict=True)
            for name in ("EnumValues", "EnumStrings")
            if (node := named(members, name))
        ]
        values = await self._values([node for _, node in lists], _ATTRIBUTES.Value)
        for (tables, _), entries in zip(lists, values, strict=True):
            tables.append(_literals(entries if isinstance(entries, list) else []))
        return [[table for table in tables if table] for tables in found]


def _literals(entries: list[Any]) -> Literals:
    found = []
    for position, entry in enumerate(entries):
        text = getattr(entry, "DisplayName", entry)
        if (name := getattr(text, "Text", text)) and isinstance(name, str):
            found.append((getattr(entry, "Value", position), name))
    return found


def status_of(data: ua.DataValue) -> str:
    return "Good" if data.StatusCode is None else str(data.StatusCode.name)


async def survey_device(session: Session, endpoint: str, patience: float) -> Survey:
    """`patience` is the wall seconds that the device gets to come up with its first values."""
    space, survey = LiveSpace(session), Survey(live=True, sources=[endpoint])
    await find_instances(space, survey)
    await describe_variables(space, survey)
    pending = [variable for instance in survey.instances for variable in instance.variables.values()]
    end = time.monotonic() + patience
    while True:
        for variable, data in zip(pending, await space.read([each.id for each in pending]), strict=True):
            variable.data = data
        pending = [variable for variable in pending if status_of(variable.data) == WAITING]
        if not pending or time.monotonic() > end:
            break
        await asyncio.sleep(0.2)
    await _ask_for_sampling(Monitor(session), survey)
    return survey


async def _ask_for_sampling(monitor: Monitor, survey: Survey) -> None:
    intervals = {attribute.name: attribute.sampling_ms for attribute in model.ATTRIBUTES}
    for interval in sorted(set(intervals.values())):
        variables = [
            variable
            for instance in survey.instances
            for name, variable in instance.variables.items()
            if intervals[name] == interval
        ]
        # A server with fixed rates rounds up, though it may have a faster rate that is good enough.
        for asked in (interval, 0):
            try:
                grants = await monitor.offers([variable.id for variable in variables], asked)
            except ServiceFault as fault:
                grants = [Granted(str(fault))] * len(variables)
            for variable, grant in zip(variables, grants, strict=True):
                if variable.granted is None or grant.status.startswith("Good"):
                    variable.granted = grant
            variables = [each for each in variables if each.granted and each.granted.sampling_ms > interval]
