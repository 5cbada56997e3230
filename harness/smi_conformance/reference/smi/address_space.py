"""The nodes through which the reference device is operated."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any

from asyncua import Node, ua

from smi_conformance.reference.server import DeviceServer, run_now
from smi_conformance.reference.settings import APPLICATION_URI, DeviceSettings
from smi_conformance.reference.smi.preload_file import PreloadFile
from smi_conformance.reference.smi.shapes import ITEM_VARIABLES, SHAPES, Input, index_of
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names

# Called with the method's default name, the item's name and the caller's session. Returns a status name.
Command = Callable[[str, str | None, object], str]
Kind = ua.VariantType
_KINDS: dict[Input, ua.VariantType] = {
    "Item": Kind.String,
    "Which": Kind.Int32,
    "Index": Kind.UInt16,
    "Version": Kind.String,
}


class AddressSpace:
    def __init__(
        self,
        server: DeviceServer,
        settings: DeviceSettings,
        readings: Collection[str],
        values: Mapping[str, str | None],
    ) -> None:
        """`values` are the device's own, which its variables may show only later."""
        self._values = values
        self._server = server
        self._shape = SHAPES[settings.shape]
        self._spelt = names.SPELLINGS if "R8" in readings else {}
        # Reading 14: without them, the file's Open and Close start and finish a preload.
        own_events = settings.edition == "bl4r3" and "R14" not in readings
        self._item_methods = ("Activate", *(names.BL4R3_METHODS if own_events else ()))
        self._items: list[str] = []
        self._types: dict[str, ua.NodeId] = {}
        self._objects: dict[tuple[str, ...], Node] = {(): server.objects}
        # By qualified name, with the browse name.
        self._nodes: dict[str, tuple[Node, str]] = {}
        self._mirrors: dict[str, Node] = {}

    async def build(self, command: Command, files: Mapping[str, PreloadFile]) -> None:
        """`files` has each item's file, by the item's name."""
        server, shape = self._server, self._shape
        self._items = list(files)
        for name, literals in names.ENUMERATIONS.items():
            spelt = {number: self._spelt.get(text, text) for number, text in enumerate(literals)}
            self._types[name] = await server.add_enumeration(name, spelt, True)
        if any("Which" in inputs for inputs in shape.inputs.values()):
            self._types["Which"] = await server.add_enumeration("ItemId", self._numbered())
        await self._add_variable("OperationStatus", None, ["FieldElement", "OperationStatus"])
        if shape.mirror:
            await self._add_mirror()
        for name in names.ROOT_VARIABLES:
            await self._add_variable(name, None, shape.path(name, None))
        for name in (*names.ROOT_METHODS, *(name for name in self._item_methods if name in shape.inputs)):
            await self._add_method(command, name, None)
        for number, item in self._numbered().items():
            for name in ITEM_VARIABLES:
                await self._add_variable(name, item, shape.path(name, item))
            for name in (name for name in self._item_methods if name not in shape.inputs):
                await self._add_method(command, name, item)
            *above, name = shape.path(names.FILE, item)
            await server.add_file(
                await self._object(above), name, files[item].open, files[item].write, files[item].close
            )
            if shape.index:
                *above, name = shape.absolute(shape.index, item)
                await (await self._object(above)).add_property(server.namespace, name, ua.Variant(number, Kind.UInt16))

    def _numbered(self) -> dict[int, str]:
        return {index_of(position): item for position, item in enumerate(self._items)}

    async def _object(self, path: Sequence[str]) -> Node:
        if (key := tuple(path)) not in self._objects:
            self._objects[key] = await (await self._object(key[:-1])).add_object(self._server.namespace, key[-1])
        return self._objects[key]

    async def _add_variable(self, name: str, item: str | None, path: Sequence[str]) -> None:
        parent, own = await self._object(path[:-1]), path[-1]
        own = own if name in self._shape.paths else self._spelt.get(own, own)
        node = await parent.add_variable(
            self._server.namespace, own, _variant(name, None), datatype=self._types.get(name)
        )
        self._nodes[names.qualified(name, item)] = node, own

    async def _add_method(self, command: Command, name: str, item: str | None) -> None:
        *above, own = self._shape.path(name, item)
        inputs = self._shape.inputs.get(name, ())
        method = await self._server.add_method(
            await self._object(above),
            own,
            partial(self._called, command, name, item),
            [_KINDS[each] for each in inputs],
            [Kind.Boolean] * self._shape.outputs,
        )
        if inputs:
            types = (self._types.get(each, ua.NodeId(_KINDS[each].value)) for each in inputs)
            declared = [ua.Argument(each, data_type, -1) for each, data_type in zip(inputs, types, strict=True)]
            await (await method.get_child("0:InputArguments")).write_value(ua.Variant(declared, Kind.ExtensionObject))
        for served in self._items if inputs else [item]:
            self._nodes[names.qualified(name, served)] = method, own

    def _called(
        self, command: Command, name: str, item: str | None, session: object, *values: Any
    ) -> str | list[ua.Variant]:
        given = dict(zip(self._shape.inputs.get(name, ()), values, strict=True))
        if given:
            item = given.get("Item") or self._numbered().get(given.get("Which") or given.get("Index", 0))
            preloaded = self._values.get(f"{item}.PreloadedVersion")
            if item not in self._items or (preloaded and given.get("Version", preloaded) != preloaded):
                return "BadInvalidArgument"
        status = command(name, item, session)
        return [ua.Variant(True)] if status == "Good" and self._shape.outputs else status

    async def _add_mirror(self) -> None:
        """Added first, so that a client which takes the first node of a name gets the wrong one."""
        server = self._server.server
        namespace = await server.register_namespace(f"{APPLICATION_URI}:diagnostics")
        smi_type, item_type = [
            (await server.nodes.base_object_type.add_object_type(namespace, name)).nodeid
            for name in ("SMI_Type", "ConfigurationItemType")
        ]
        *above, own = self._shape.root.split("/")
        mirror = await (await self._object(above)).add_object(namespace, own, smi_type)
        for item in self._items:
            parent = await mirror.add_object(namespace, item, item_type)
            for name in names.ITEM_STATES:
                self._mirrors[names.qualified(name, item)] = await parent.add_variable(
                    namespace, name, _variant(name, None), datatype=self._types[name]
                )

    def show(self, variable: str, value: str | None, notify: bool = True) -> None:
        """Set a variable, by qualified name. None stands for a value that is not set yet."""
        variant = None if value is None else _variant(names.unqualified(variable)[0], value)
        self._server.write(self._nodes[variable][0].nodeid, variant, notify)
        if variable in self._mirrors:
            self._server.write(self._mirrors[variable].nodeid, variant)

    def hide(self, name: str, hidden: bool) -> None:
        """Give a variable or method a browse name under which nobody looks for it, or its own again."""
        if name in self._nodes:
            node, own = self._nodes[name]
            data = ua.DataValue(ua.Variant(ua.QualifiedName("Unused" if hidden else own, self._server.namespace)))
            run_now(node.write_attribute(ua.AttributeIds.BrowseName, data))

    def profile(self) -> dict[str, Any]:
        """The profile's tables that say where the nodes are."""
        if not self._shape.paths:
            return {}
        present = [*{names.unqualified(key)[0] for key in self._nodes}, names.FILE]
        return {"binding": self._shape.binding(self._items, present)}


def _variant(variable: str, value: str | None) -> ua.Variant:
    if variable == "UpdateInitState":
        return ua.Variant(value == "true")
    literals = est.OPERATION_STATUS if variable == "OperationStatus" else names.ENUMERATIONS.get(variable)
    if literals is None:
        return ua.Variant(value or "")
    return ua.Variant(literals.index(value) if value else 0, Kind.Int32)
