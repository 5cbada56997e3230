"""The nodes through which the reference device is operated."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

from asyncua import Node, ua

from smi_conformance.reference.server import DeviceServer, run_now
from smi_conformance.reference.settings import DeviceSettings
from smi_conformance.reference.smi.preload_file import PreloadFile
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names

# Called with the method's default name, the item's name and the caller's session. Returns a status name.
Command = Callable[[str, str | None, object], str]


class AddressSpace:
    def __init__(self, server: DeviceServer, settings: DeviceSettings, readings: Collection[str]) -> None:
        self._server = server
        self._spelt = names.SPELLINGS if "R8" in readings else {}
        # Reading 14: without them, the file's Open and Close start and finish a preload.
        self.preload_methods = settings.edition == "bl4r3" and "R14" not in readings
        self._nodes: dict[str, Node] = {}

    async def build(self, command: Command, files: Mapping[str, PreloadFile]) -> None:
        """`files` has each item's file, by the item's name."""
        server, spelt = self._server, self._spelt
        types = {
            name: await server.add_enumeration(
                name, {n: spelt.get(text, text) for n, text in enumerate(literals)}, True
            )
            for name, literals in names.ENUMERATIONS.items()
        }

        async def add_variable(parent: Node, name: str, item: str | None = None) -> None:
            self._nodes[names.qualified(name, item)] = await parent.add_variable(
                server.namespace, spelt.get(name, name), _variant(name, None), datatype=types.get(name)
            )

        async def add_method(parent: Node, name: str, item: str | None = None) -> None:
            method = await server.add_method(parent, name, partial(command, name, item))
            self._nodes[names.qualified(name, item)] = method

        await add_variable(await server.objects.add_object(server.namespace, "FieldElement"), "OperationStatus")
        root = await server.objects.add_object(server.namespace, "SMI")
        for name in names.ROOT_VARIABLES:
            await add_variable(root, name)
        for name in names.ROOT_METHODS:
            await add_method(root, name)
        for item, file in files.items():
            parent = await root.add_object(server.namespace, item)
            for name in (*names.ITEM_STATES, *names.ITEM_VERSIONS):
                await add_variable(parent, name, item)
            for name in ("Activate", *(names.BL4R3_METHODS if self.preload_methods else ())):
                await add_method(parent, name, item)
            await server.add_file(parent, names.FILE, file.open, file.write, file.close)

    def show(self, variable: str, value: str | None, notify: bool = True) -> None:
        """Set a variable, by qualified name. None stands for a value that is not set yet."""
        variant = None if value is None else _variant(names.unqualified(variable)[0], value)
        self._server.write(self._nodes[variable].nodeid, variant, notify)

    def hide(self, name: str, hidden: bool) -> None:
        """Give a variable or method a browse name under which nobody looks for it, or its own again."""
        shown = "Unused" if hidden else names.unqualified(name)[0]
        data = ua.DataValue(ua.Variant(ua.QualifiedName(shown, self._server.namespace)))
        run_now(self._nodes[name].write_attribute(ua.AttributeIds.BrowseName, data))

    def profile(self) -> dict[str, Any]:
        """The profile's tables that say where the nodes are."""
        return {}


def _variant(variable: str, value: str | None) -> ua.Variant:
    if variable == "UpdateInitState":
        return ua.Variant(value == "true")
    literals = est.OPERATION_STATUS if variable == "OperationStatus" else names.ENUMERATIONS.get(variable)
    if literals is None:
        return ua.Variant(value or "")
    return ua.Variant(literals.index(value) if value else 0, ua.VariantType.Int32)
