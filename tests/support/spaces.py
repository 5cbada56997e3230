"""Address spaces written as nested dicts, each built in its own folder of one server."""

import io
import itertools
import posixpath
from dataclasses import dataclass

from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import first_session
from smi_conformance.driving.smi.nodes import find_nodes
from smi_conformance.spec import names
from smi_conformance.ua.files import Upload

Kind = ua.VariantType
ITEMS = ("Firmware", "Data")
FILE, LOOP = object(), object()
# Before a name, it puts that into a second namespace.
OTHER, OTHER_URI = "other:", "http://example.org/other/"
_folders = (f"Case{number}" for number in itertools.count())


class Method:
    """An input is a name and a type, and perhaps a value rank. A tuple for the type is an enumeration."""

    def __init__(self, *inputs, optional=(), returns=False):
        self.inputs = inputs
        self.optional = optional
        self.returns = returns
        self.received = []


@dataclass
class Typed:
    """An object of a type that has methods, each with whether it is optional."""

    type_name: str
    methods: dict
    members: dict


METHOD = Method()


def smi(renamed=None, edition="bl4r4", items=("Firmware",)):
    """A tree for `build`. A name that is renamed to None is left out."""

    def members(tree):
        named = (((renamed or {}).get(name, name), value) for name, value in tree.items())
        return {name: value for name, value in named if name is not None}

    def enumeration(name):
        return tuple(members(dict.fromkeys(names.ENUMERATIONS[name])))

    item = {name: enumeration(name) for name in names.ITEM_STATES} | dict.fromkeys(names.ITEM_VERSIONS, "1.0")
    item |= dict.fromkeys(names.item_methods(edition), METHOD) | {"PreloadFile": FILE}
    root = {"OperationState": enumeration("OperationState"), "UpdateInitState": False}
    return members(root | dict.fromkeys(names.ROOT_METHODS, METHOD)) | {name: members(item) for name in items}


def laid_out(paths, items):
    """By default name and item, the path and value of each node. `paths` lead from the root, which is SMI."""
    root = smi(items=["{item}"])
    defaults = {name: (f"{{item}}/{name}", value) for name, value in root.pop("{item}").items()}
    defaults |= {name: (name, value) for name, value in root.items()}
    return {
        (name, item): (posixpath.normpath("SMI/" + paths.get(name, path).format(item=item)), value)
        for name, (path, value) in defaults.items()
        for item in items
    }


def nested(by_path):
    tree = {}
    for path, value in by_path.items():
        *above, name = path.split("/")
        level = tree
        for step in above:
            level = level.setdefault(step, {})
        level[name] = value
    return tree


async def _add_method(device, parent, browse_name, method):
    async def called(_, *arguments):
        method.received.append(arguments)
        return [ua.Variant(77, Kind.UInt32)] if method.returns else ua.StatusCode()

    declared = []
    for name, kind, *rank in method.inputs:
        if isinstance(kind, tuple):
            kind = await device.add_enumeration("Choice", dict(enumerate(kind)))
        declared.append(ua.Argument(name, ua.NodeId(kind.value) if isinstance(kind, Kind) else kind, *rank or [-1]))
    made = await parent.add_method(ua.NodeId(0, device.namespace), browse_name, called, declared, [])
    for name in method.optional:
        description = await made.add_variable(device.namespace, name, 0)
        await made.add_reference(description, ua.ObjectIds.HasOptionalInputArgumentDescription)
    return made


def build(local, tree, ids=None):
    """Adds a folder, and returns its name. A dict is an object, and a tuple an enumerated variable.

    `ids` gets each node's ID by its path in the folder.
    """
    device, folder, ids = local.device, next(_folders), {} if ids is None else ids

    async def add(parent, path, value):
        name, other = path[-1], await device.server.register_namespace(OTHER_URI)
        browse_name = ua.QualifiedName(name.removeprefix(OTHER), other if name.startswith(OTHER) else device.namespace)
        node, kind = ua.NodeId(0, device.namespace), ua.NodeId(ua.ObjectIds.BaseObjectType)
        if isinstance(value, Typed):
            own = await device.server.nodes.base_object_type.add_object_type(device.namespace, value.type_name)
            made = await parent.add_object(node, browse_name, own.nodeid)
            for method, optional in value.methods.items():
                declared = await _add_method(device, own, ua.QualifiedName(method, device.namespace), METHOD)
                await declared.set_modelling_rule(not optional)
        elif isinstance(value, dict):
            made = await parent.add_object(node, browse_name)
        elif value is LOOP:
            await parent.add_reference(device.objects, ua.ObjectIds.Organizes, bidirectional=False)
            await parent.add_reference(made := parent, ua.ObjectIds.Organizes, bidirectional=False)
        elif value is FILE:
            made = await device.add_file(parent, name, *[lambda *_: "Good"] * 3)
        elif isinstance(value, Method):
            made = await _add_method(device, parent, browse_name, value)
        elif isinstance(value, tuple):
            kind = await device.add_enumeration("Kind", dict(enumerate(value)))
            made = await parent.add_variable(node, browse_name, ua.Variant(0, Kind.Int32), datatype=kind)
        else:
            made = await parent.add_variable(node, browse_name, value)
        ids["/".join(path[1:])] = made.nodeid
        members = value.members if isinstance(value, Typed) else value if isinstance(value, dict) else {}
        for child, each in members.items():
            await add(made, (*path, child), each)

    local.loop.run(add, device.objects, (folder,), tree)
    return folder


async def _upload(session, file):
    upload = Upload(session, file)
    assert [await upload.open(), await upload.write(io.BytesIO(b"abc"), 3), await upload.close()] == ["Good"] * 3


def found(profile, call=None, upload=None):
    """What a run's first look finds. Then it makes a `call` (name, item, version), or an `upload` to an item."""
    with Lab(profile) as lab:
        session = first_session(lab, lab.server)
        try:
            nodes = lab.loop.run(find_nodes, session, profile, True)
            if call:
                nodes.require_bound()
                assert lab.loop.run(session.call, *nodes.method(*call[:2]), nodes.arguments(*call))[0] == "Good"
            if upload:
                nodes.require_bound()
                lab.loop.run(_upload, session, nodes.files[upload])
            return nodes
        finally:
            lab.loop.run(session.close)
