"""Reading what a method takes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from asyncua import ua

# What the decoder makes; `ua.Argument` is a subclass of it.
from asyncua.ua.uaprotocol_auto import Argument

from smi_conformance.ua import browse
from smi_conformance.ua.session import Session, value_of

Kind = ua.VariantType
# Structures within structures; a definition may refer to itself.
MAX_NESTING = 5
# For each abstract type, one that it accepts.
_ABSTRACT = {
    ua.ObjectIds.Number: Kind.Double,
    ua.ObjectIds.Integer: Kind.Int32,
    ua.ObjectIds.UInteger: Kind.UInt32,
    ua.ObjectIds.Enumeration: Kind.Int32,
}
# By value rank: a scalar, or either. Any other rank is an array.
_ARRAY = {-1: False, -2: None, -3: None}


@dataclass(frozen=True)
class Parameter:
    """An input argument, or a field of a structure."""

    name: str
    kind: ua.VariantType
    # None if it takes a scalar or an array.
    array: bool | None = False
    optional: bool = False
    literals: dict[int, str] = field(default_factory=dict)
    fields: tuple["Parameter", ...] = ()
    union: bool = False
    encoding: ua.NodeId = field(default_factory=ua.NodeId)

    def __str__(self) -> str:
        kind = "enumeration" if self.literals else "structure" if self.fields else self.kind.name
        return f"{self.name[:60] or 'an argument'} ({kind}{'[]' * bool(self.array)}{', optional' * self.optional})"


class _Types:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._known: dict[ua.NodeId, Parameter] = {}

    async def parameter(self, declared: Any, optional: bool, depth: int = 0) -> Parameter:
        """`declared` is an Argument or a StructureField."""
        if declared.DataType not in self._known:
            self._known[declared.DataType] = await self._describe(declared.DataType, depth)
        array = _ARRAY.get(declared.ValueRank, True)
        return replace(self._known[declared.DataType], name=declared.Name or "", array=array, optional=optional)

    async def _base(self, data_type: ua.NodeId) -> int:
        """The number of the built-in or abstract type from which it derives."""
        for _ in range(browse.MAX_SUPERTYPES):
            number = data_type.Identifier
            if not data_type.NamespaceIndex and isinstance(number, int) and 0 < number <= ua.ObjectIds.Enumeration:
                return number
            [supertypes] = await browse.related(self.session, [data_type], ua.ObjectIds.HasSubtype, inverse=True)
            if not supertypes:
                break
            data_type = supertypes[0].id
        return int(ua.ObjectIds.BaseDataType)

    async def _describe(self, data_type: ua.NodeId, depth: int) -> Parameter:
        base = await self._base(data_type)
        kind = _ABSTRACT.get(base) or Kind(base)
        if base in (ua.ObjectIds.Enumeration, ua.ObjectIds.BaseDataType) and data_type != ua.NodeId(base):
            [literals] = await browse.literals(self.session, [data_type])
            return Parameter("", Kind.Int32 if literals else kind, literals=literals)
        if kind == Kind.ExtensionObject and depth < MAX_NESTING:
            [data] = await self.session.read([data_type], ua.AttributeIds.DataTypeDefinition, tolerant=True)
            if isinstance(definition := value_of(data), ua.StructureDefinition):
                fields = [await self.parameter(each, each.IsOptional, depth + 1) for each in definition.Fields or ()]
                union = definition.StructureType == ua.StructureType.Union
                return Parameter("", kind, fields=tuple(fields), union=union, encoding=definition.DefaultEncodingId)
        return Parameter("", kind)


async def read_signatures(session: Session, methods: Sequence[ua.NodeId]) -> dict[ua.NodeId, list[Parameter]]:
    """Each method's InputArguments; none if it publishes none."""
    signatures: dict[ua.NodeId, list[Parameter]] = {method: [] for method in methods}
    members = dict(zip(signatures, await browse.related(session, list(signatures)), strict=True))
    inputs = {method: node for method, nodes in members.items() if (node := browse.named(nodes, "InputArguments"))}
    types = _Types(session)
    for method, data in zip(inputs, await session.read([node.id for node in inputs.values()]), strict=True):
        value = value_of(data)
        declared = [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, Argument)]
        optional: set[str] = set()
        if {each.Name for each in declared} & {node.name for node in members[method]}:
            [described] = await browse.related(session, [method], ua.ObjectIds.HasOptionalInputArgumentDescription)
            optional = {node.name for node in described}
        signatures[method] = [await types.parameter(each, each.Name in optional) for each in declared]
    return signatures
