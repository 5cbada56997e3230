"""Turning a profile's arguments into the types that a method declares."""

import re
import struct
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from asyncua import ua
from asyncua.ua.ua_binary import pack_uatype, pack_uatype_array

from smi_conformance.driving.smi.signatures import Parameter
from smi_conformance.profile import paths
from smi_conformance.profile.paths import ITEM, VERSION
from smi_conformance.text import suggestion

Kind = ua.VariantType
_INTEGERS = {
    **{kind: (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for kind, bits in ((Kind.SByte, 8), (Kind.Int16, 16))},
    **{kind: (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for kind, bits in ((Kind.Int32, 32), (Kind.Int64, 64))},
    **{kind: (0, 2**bits - 1) for kind, bits in ((Kind.Byte, 8), (Kind.UInt16, 16))},
    **{kind: (0, 2**bits - 1) for kind, bits in ((Kind.UInt32, 32), (Kind.UInt64, 64))},
}
_OWN_KINDS = {bool: Kind.Boolean, int: Kind.Int32, float: Kind.Double, str: Kind.String}
NODE_KINDS = (Kind.NodeId, Kind.ExpandedNodeId, Kind.QualifiedName)


class Misfit(ValueError):
    """A value that its parameter cannot take."""


def fold(literal: str) -> str:
    """Some modelling tools append the number: `Preloading_3`."""
    return re.sub(r"_\d+$|[\s_]", "", literal).casefold()


@dataclass(frozen=True)
class Filler:
    item: str
    # None where there is no payload. An argument that is only the version is then empty, or zero.
    version: str | None
    # By browse path from the root: the node and its browse name, for parameters that take either.
    nodes: Mapping[str, tuple[ua.NodeId, ua.QualifiedName]] = field(default_factory=dict)
    # For a file's method: the values of FileType's arguments, by placeholder.
    standard: Mapping[str, Any] = field(default_factory=dict)

    def variants(self, parameters: Sequence[Parameter], values: Sequence[Any]) -> list[ua.Variant]:
        variants = []
        for parameter, value in zip(parameters, values, strict=False):
            try:
                variants.append(self._variant(parameter, value))
            except Misfit as misfit:
                raise Misfit(f"{parameter} cannot take {str(value)[:60]!r}: {misfit}") from None
        return variants

    def _variant(self, parameter: Parameter, value: Any) -> ua.Variant:
        value = self.standard.get(value, value) if isinstance(value, str) else value
        if isinstance(value, bytes):
            return _payload(parameter, value)
        many = parameter.array or (parameter.array is None and isinstance(value, list))
        values = value if many and isinstance(value, list) else [value]
        kind = parameter.kind
        if kind == Kind.Variant:
            kind = _OWN_KINDS.get(type(next(iter(values), "")), Kind.String)
        if kind == Kind.Byte and many and isinstance(value, str):
            values = list(self._text(value).encode())
        converted = [self._scalar(parameter, kind, each) for each in values]
        return ua.Variant(converted if many else converted[0], kind, is_array=bool(many))

    def _text(self, template: str) -> str:
        filling = {ITEM: self.item, VERSION: self.version or "", "&{": "{"}
        return re.sub("|".join(map(re.escape, filling)), lambda found: filling[found[0]], template)

    def _scalar(self, parameter: Parameter, kind: ua.VariantType, value: Any) -> Any:
        if kind == Kind.ExtensionObject:
            return ua.ExtensionObject(parameter.encoding, Body=self._body(parameter, value))
        if isinstance(value, list | dict):
            raise Misfit("give one plain value.")
        if value == VERSION and self.version is None:
            return min(parameter.literals) if parameter.literals else ua.get_default_value(kind) or _EMPTY.get(kind, 0)
        text = self._text(value) if isinstance(value, str) else str(value).lower()
        if parameter.literals:
            return _literal(parameter.literals, text)
        if kind in NODE_KINDS:
            return self._node(kind, str(paths.parse(str(value)).filled(self.item)), text)
        try:
            return _plain(kind, text)
        except (ValueError, OverflowError) as error:
            raise error if isinstance(error, Misfit) else Misfit(f'"{text[:60]}" is no {kind.name}.') from None

    def _node(self, kind: ua.VariantType, path: str, text: str) -> Any:
        if path in self.nodes:
            node, name = self.nodes[path]
            whole = ua.ExpandedNodeId(node.Identifier, node.NamespaceIndex) if kind == Kind.ExpandedNodeId else node
            return name if kind == Kind.QualifiedName else whole
        try:
            return (ua.QualifiedName if kind == Kind.QualifiedName else ua.NodeId).from_string(text)
        except ua.UaError:
            raise Misfit(f'there is no node at "{path[:80]}". Give a browse path from the root.') from None

    def _body(self, parameter: Parameter, table: Any) -> bytes:
        """The binary encoding of a structure (OPC UA Part 6, 5.2.6 to 5.2.8)."""
        known = [member.name for member in parameter.fields]
        if not known:
            raise Misfit("the device does not publish the definition of this structure.")
        needed = {member.name for member in parameter.fields if not (member.optional or parameter.union)}
        if (
            not isinstance(table, dict)
            or not needed <= set(table) <= set(known)
            or (parameter.union and len(table) != 1)
        ):
            raise Misfit(f"give a table with {'one of ' * parameter.union}the fields {', '.join(known)}.")
        optional = [member.name for member in parameter.fields if member.optional]
        body = b""
        if parameter.union:
            body = struct.pack("<I", known.index(next(iter(table))) + 1)
        elif optional:
            body = struct.pack("<I", sum(1 << bit for bit, name in enumerate(optional) if name in table))
        return body + b"".join(self._field(each, table[each.name]) for each in parameter.fields if each.name in table)

    def _field(self, member: Parameter, value: Any) -> bytes:
        if member.kind == Kind.ExtensionObject:
            tables = value if member.array and isinstance(value, list) else [value]
            count = struct.pack("<i", len(tables)) if member.array else b""
            return count + b"".join(self._body(member, table) for table in tables)
        variant = self._variant(member, value)
        if member.kind == Kind.Variant:
            return bytes(pack_uatype(Kind.Variant, variant))
        return bytes((pack_uatype_array if member.array else pack_uatype)(member.kind, variant.Value))


_EMPTY: dict[ua.VariantType, Any] = {Kind.String: "", Kind.ByteString: b"", Kind.Boolean: False}


def _payload(parameter: Parameter, data: bytes) -> ua.Variant:
    if parameter.kind == Kind.Byte and parameter.array is not False:
        return ua.Variant(list(data), Kind.Byte, is_array=True)
    if parameter.kind not in (Kind.ByteString, Kind.Variant) or parameter.array:
        raise Misfit("a payload needs a ByteString or an array of Byte.")
    return ua.Variant(data, Kind.ByteString)


def _literal(literals: Mapping[int, str], text: str) -> int:
    found = [number for number, name in literals.items() if name == text]
    found = found or [number for number, name in literals.items() if fold(name) == fold(text) or str(number) == text]
    if len(found) != 1:
        raise Misfit(f'"{text[:60]}" is none of its literals. {suggestion(text, literals.values())}')
    return found[0]


def _plain(kind: ua.VariantType, text: str) -> Any:
    if kind in _INTEGERS:
        low, high = _INTEGERS[kind]
        if not low <= int(text) <= high:
            raise Misfit(f"give a number from {low} to {high}.")
        return int(text)
    match kind:
        case Kind.Boolean if text in ("true", "false"):
            return text == "true"
        case Kind.Boolean:
            raise Misfit("give true or false.")
        case Kind.Float:
            return struct.unpack("<f", struct.pack("<f", float(text)))[0]
        case Kind.Double:
            return float(text)
        case Kind.String:
            return text
        case Kind.ByteString:
            return bytes.fromhex(text[2:]) if text.startswith("0x") else text.encode()
        case Kind.LocalizedText:
            return ua.LocalizedText(text)
        case Kind.XmlElement:
            return ua.XmlElement(text)
        case Kind.Guid:
            return uuid.UUID(text)
        case Kind.StatusCode:
            return ua.StatusCode(_plain(Kind.UInt32, text))
        case Kind.DateTime:
            moment = datetime.fromisoformat(text)
            return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    raise Misfit(f"a profile cannot give a {kind.name}.")
