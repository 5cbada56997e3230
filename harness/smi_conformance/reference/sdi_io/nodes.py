"""The reference device's SDI-IO nodes, built anew whenever the fault changes."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from asyncua import ua

from smi_conformance.reference.sdi_io.channel import PATTERN, Channel
from smi_conformance.reference.sdi_io.faults import Mutation
from smi_conformance.reference.server import DeviceServer
from smi_conformance.spec import sdi_io_model as model

_IDS, _KINDS = ua.ObjectIds, ua.VariantType
_BUILT_IN = {"Integer": _KINDS.Int32, "String": _KINDS.String, "Boolean": _KINDS.Boolean, model.IDENTIFIER: _KINDS.Byte}
_ROLES = ("ReferenceChannel", "ValidationChannel")


class Nodes:
    def __init__(self, server: DeviceServer, namespace: int, channels: Sequence[Channel], mutation: Mutation) -> None:
        # By channel and attribute.
        self.variables: dict[tuple[str, str], ua.NodeId] = {}
        # The one variable that has the fault, if it is an attribute's.
        self.faulty: ua.NodeId | None = None
        # By input with a pair that the bench switches: the values of its reference and its validation input.
        self.physical_inputs: dict[str, list[ua.NodeId]] = {}
        self._server = server
        self._namespace = namespace
        self._mutation = mutation
        self._numbers = count(1)
        self._made: list[ua.NodeId] = []
        self._types: dict[str, ua.NodeId] = {}
        self._add_enumerations()
        self._add_classes()
        self._add_objects(channels)

    def remove(self) -> None:
        """asyncua's own deletion searches the whole address space for each node."""
        space = self._server.server.iserver.aspace
        for node in self._made:
            del space[node]
        for parent in (_IDS.ObjectsFolder, _IDS.BaseObjectType, _IDS.Enumeration, _IDS.Int32):
            references = space[ua.NodeId(parent)].references
            references[:] = [each for each in references if each.NodeId.NamespaceIndex != self._namespace]

    def _add(self, parent: ua.NodeId, reference: int, name: str, attributes: Any, type_id: Any = None) -> ua.NodeId:
        node = ua.NodeId(next(self._numbers), self._namespace)
        attributes.DisplayName = ua.LocalizedText(name)
        item = ua.AddNodesItem(
            ParentNodeId=parent,
            ReferenceTypeId=ua.NodeId(reference),
            RequestedNewNodeId=node,
            BrowseName=ua.QualifiedName(name, 0 if name == "EnumValues" else self._namespace),
            NodeClass=ua.NodeClass[type(attributes).__name__.removesuffix("Attributes")],
            NodeAttributes=attributes,
            TypeDefinition=type_id or ua.NodeId(),
        )
        [result] = self._server.server.iserver.node_mgt_service.add_nodes([item])
        result.StatusCode.check()
        self._made.append(node)
        return node

    def _add_enumerations(self) -> None:
        tables = {model.STATUS: model.STATUSES, model.SUPPLIER_MESSAGE: {"Overtemperature": 0, "Undervoltage": 1}}
        for name, each in model.ENUMERATIONS.items():
            tables[name] = {
                literal: value + 10 * self._mutation.hits("wrong-number", number)
                for literal, (value, number) in each.literals.items()
                if not self._mutation.hits("missing", number)
            }
        for name, literals in tables.items():
            plain = name in model.ENUMERATIONS and self._mutation.hits("wrong-base", model.ENUMERATIONS[name].number)
            base = ua.NodeId(_IDS.Int32 if plain else _IDS.Enumeration)
            self._types[name] = self._add(base, _IDS.HasSubtype, name, ua.DataTypeAttributes(IsAbstract=False))
            values = [ua.EnumValueType(number, ua.LocalizedText(literal)) for literal, number in literals.items()]
            attributes = ua.VariableAttributes(
                Value=ua.Variant(values, _KINDS.ExtensionObject), DataType=ua.NodeId(_IDS.EnumValueType), ValueRank=1
            )
            self._add(self._types[name], _IDS.HasProperty, "EnumValues", attributes, ua.NodeId(_IDS.PropertyType))

    def _add_classes(self) -> None:
        def add(name: str, shown: str, base: str | None, abstract: bool) -> None:
            parent = self._types[base] if base else ua.NodeId(_IDS.BaseObjectType)
            self._types[name] = self._add(parent, _IDS.HasSubtype, shown, ua.ObjectTypeAttributes(IsAbstract=abstract))

        add("FieldElement", "FieldElementType", None, True)
        for name, each in model.CLASSES.items():
            base = "FieldElement" if name == model.SUBSYSTEM else each.base
            shown = "SomethingElseType" if self._mutation.hits("renamed", each.number) else f"{name}Type"
            add(name, shown, None if self._mutation.hits("wrong-base", each.number) else base, each.abstract)
            for attribute in (attribute for attribute in model.ATTRIBUTES if attribute.owner == name):
                node = self._add_variable(self._types[name], attribute, ua.Variant())
                rule = ua.NodeId(_IDS.ModellingRule_Optional if attribute.optional else _IDS.ModellingRule_Mandatory)
                reference = ua.AddReferencesItem(
                    node, ua.NodeId(_IDS.HasModellingRule), True, None, rule, ua.NodeClass.Object
                )
                self._server.server.iserver.node_mgt_service.add_references([reference])

    def _add_variable(self, parent: ua.NodeId, attribute: model.Attribute, value: ua.Variant) -> ua.NodeId:
        kind = _KINDS.Double if value.VariantType == _KINDS.Double else _BUILT_IN.get(attribute.data_type)
        length = {model.IDENTIFIER: [model.IDENTIFIER_LENGTH], model.SUPPLIER_MESSAGE: [0]}.get(attribute.data_type)
        attributes = ua.VariableAttributes(
            Value=value,
            DataType=ua.NodeId(kind.value) if kind else self._types[attribute.data_type],
            ValueRank=1 if length else -1,
            ArrayDimensions=length,
            AccessLevel=1,
            UserAccessLevel=1,
            MinimumSamplingInterval=1,
        )
        return self._add(parent, _IDS.HasComponent, attribute.name, attributes, ua.NodeId(_IDS.BaseDataVariableType))

    def _add_objects(self, channels: Sequence[Channel]) -> None:
        def last(name: str) -> Channel | None:
            """Of those that the bench switches, so that a fault of behaviour is in its reach."""
            wanted = model.DUAL if name == model.CONNECTION else name
            fitting = (each for each in channels[: len(PATTERN)] if wanted in " ".join(model.lineage(each.class_name)))
            return [None, *(each for each in fitting if self._mutation.channel in ("", each.name))][-1]

        victims = {name: last(name) for name in model.CLASSES}
        root = self._add_object(ua.NodeId(_IDS.ObjectsFolder), "GenericIO", model.SUBSYSTEM, _IDS.Organizes)
        self._fill(root, "GenericIO", model.SUBSYSTEM, {"label": "Reference IO"}, [model.SUBSYSTEM])
        for channel in channels:
            marked = [name for name, victim in victims.items() if victim is channel]
            hit = next((name for name in marked if model.CLASSES[name].number == self._mutation.number), "")
            if hit and self._mutation.kind == "absent":
                continue
            abstract = hit if self._mutation.kind == "instantiated" else ""
            node = self._add_object(root, channel.name, abstract or channel.class_name)
            self._fill(node, channel.name, channel.class_name, channel.values(), marked)
            for role in _ROLES if channel.wiring != "single" else ():
                connection = self._add_object(node, role, model.CONNECTION)
                own = marked if role == _ROLES[-1] else []
                swapped = self._mutation.kind == "swapped" and model.CONNECTION in marked
                shown = _ROLES[_ROLES.index(role) - swapped]
                self._fill(connection, f"{channel.name}/{role}", model.CONNECTION, {"channelType": shown}, own)
                if channel.kind == "input" and channel in channels[: len(PATTERN)]:
                    self._add_physical_input(root, connection, channel, _ROLES.index(role))

    def _add_physical_input(self, root: ua.NodeId, connection: ua.NodeId, channel: Channel, place: int) -> None:
        """As in the published NodeSet, it is no child of the connection."""
        name, plain = f"Terminal{channel.index}{'AB'[place]}", ua.NodeId(_IDS.BaseObjectType)
        terminal = self._add(root, _IDS.HasComponent, name, ua.ObjectAttributes(), plain)
        attributes = ua.VariableAttributes(Value=ua.Variant(channel.levels[place]), DataType=ua.NodeId(_IDS.Boolean))
        value = self._add(terminal, _IDS.HasProperty, "physicalInputValue", attributes, ua.NodeId(_IDS.PropertyType))
        self.physical_inputs.setdefault(channel.name, []).append(value)
        reference = ua.AddReferencesItem(
            connection, ua.NodeId(_IDS.HasCause), True, None, terminal, ua.NodeClass.Object
        )
        self._server.server.iserver.node_mgt_service.add_references([reference])

    def _add_object(self, parent: ua.NodeId, name: str, kind: str, reference: int = _IDS.HasComponent) -> ua.NodeId:
        return self._add(parent, reference, name, ua.ObjectAttributes(), self._types[kind])

    def _fill(self, parent: ua.NodeId, name: str, kind: str, values: Mapping[str, object], marked: list[str]) -> None:
        """`marked` has the classes whose attributes' faults go to this object."""
        for attribute in (each for each in model.ATTRIBUTES if each.owner in model.lineage(kind)):
            hit = attribute.owner in marked and attribute.number == self._mutation.number
            fault = self._mutation.kind if hit else ""
            if fault == "missing":
                continue
            value = _spoilt(variant(attribute.name, values[attribute.name]), fault)
            node = self.variables[name, attribute.name] = self._add_variable(parent, attribute, value)
            self.faulty = node if hit else self.faulty
            stored = self._server.server.iserver.aspace[node].attributes
            if fault == "unreadable":
                unreadable = ua.DataValue(ua.Variant(), ua.StatusCode(ua.StatusCodes.BadNotReadable))
                stored[ua.AttributeIds.Value].value = unreadable
            elif fault == "slow-minimum":
                minimum = ua.Variant(4.0 * attribute.sampling_ms)
                stored[ua.AttributeIds.MinimumSamplingInterval].value = ua.DataValue(minimum)


def variant(attribute: str, value: object) -> ua.Variant:
    data_type = model.DATA_TYPES[attribute]
    value = model.VALUES[data_type][str(value)] if data_type in model.VALUES else value
    return ua.Variant(value, _BUILT_IN.get(data_type, _KINDS.Int32), is_array=isinstance(value, list))


def _spoilt(good: ua.Variant, fault: str) -> ua.Variant:
    if fault == "wrong-type":
        return ua.Variant([1.0] if good.is_array else 1.0, _KINDS.Double)
    if fault == "short":
        return ua.Variant(good.Value[1:], good.VariantType)
    if fault == "out-of-range":
        return ua.Variant(99, good.VariantType)
    if fault == "zeros":
        return ua.Variant([0] * len(good.Value), good.VariantType)
    if fault == "twice":
        return ua.Variant(1, good.VariantType)
    if fault == "misconfigured":
        return ua.Variant([ord("X"), *good.Value[1:]] if good.is_array else 0, good.VariantType)
    return good
