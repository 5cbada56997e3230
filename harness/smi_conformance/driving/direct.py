"""The reads, calls and bench actions that a supplier's own step asks for."""

from collections.abc import Collection, Sequence
from typing import Any

from asyncua import ua

from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.link import Link
from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.driving.smi import preconditions
from smi_conformance.driving.smi.arguments import Filler
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.signatures import read_signatures
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.tree import Trail, Tree, holder
from smi_conformance.driving.trouble import Stuck
from smi_conformance.recording.facts import Request
from smi_conformance.spec import names
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.text import suggestion
from smi_conformance.ua.browse import NotFound
from smi_conformance.ua.session import Session, status_of, value_of

# Characters of a value that are recorded.
MAX_SHOWN = 200
_BOOLEANS = {"true": True, "false": False}

Reply = tuple[str, list[Any]]


def _shown(value: object) -> str:
    """Bytes may be a payload or a key."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_shown, value[:MAX_SHOWN]))}]"[:MAX_SHOWN]
    value = value.Value if isinstance(value, ua.Variant) else value
    return f"{len(value)} bytes" if isinstance(value, bytes | bytearray) else str(value)[:MAX_SHOWN]


def _one_of(name: str, known: Collection[str], what: str = 'default name. A browse path begins with "/"') -> None:
    if name not in known:
        raise Stuck(f'"{name}" is no {what}. {suggestion(name, known)}')


async def _trail(session: Session, path: str) -> Trail:
    if not path.startswith("/"):
        raise Stuck(f'"{path}" is not a browse path. Begin it with "/".')
    try:
        trails = await Tree(session).from_objects(path)
    except NotFound as error:
        raise Stuck(f'{path}: the device has no node "{error.name}". {suggestion(error.name, error.present)}') from None
    if len(trails) > 1:
        raise Stuck(f"{path}: several nodes have this path. Put the namespace's URI in braces before a name.")
    return trails[0]


def _require_good(name: str, status: str) -> None:
    if not status.startswith("Good"):
        raise Stuck(f"{name} was read with the status {status}, so it has no value to go by.")


def _recorded(stage: Stage, name: str, status: str, value: object, peer: str = "device") -> object:
    stage.trace.record(Request, name, peer, service="Read", status=status, value=_shown(value))
    _require_good(name, status)
    return value


def _read_path(stage: Stage, session: Session, path: str, peer: str = "device") -> object:
    [data] = stage.lab.loop.run(session.read, [stage.lab.loop.run(_trail, session, path)[-1].id])
    return _recorded(stage, path, status_of(data), value_of(data), peer)


async def _variants(session: Session, method: ua.NodeId, values: Sequence[object]) -> list[ua.Variant]:
    """Each value gets the type that the method declares for it, unless it is a Variant already."""
    parameters = (await read_signatures(session, [method]))[method]

    def variant(position: int, value: object) -> ua.Variant:
        if isinstance(value, ua.Variant):
            return value
        if position >= len(parameters) or not isinstance(value, int | float | str | list | dict):
            return ua.Variant(value)
        return Filler("", None, {}, {}).variants([parameters[position]], [value])[0]

    return [variant(position, value) for position, value in enumerate(values)]


def _call(
    stage: Stage, session: Session, name: str, target: Sequence[ua.NodeId], values: Sequence[object], peer: str
) -> Reply:
    arguments = stage.lab.loop.run(_variants, session, target[1], values)
    stage.trace.record(Request, name, peer, service="Call", value=_shown(values))
    status, outputs = stage.lab.loop.run(session.call, target[0], target[1], arguments)
    stage.trace.record(Request, name, peer, service="Answer", status=status, value=_shown(outputs))
    return status, outputs


def _call_path(stage: Stage, session: Session, path: str, values: Sequence[object], peer: str = "device") -> Reply:
    trail = stage.lab.loop.run(_trail, session, path)
    return _call(stage, session, path, (holder(trail).id, trail[-1].id), values, peer)


def bench(stage: Stage, action: str, arguments: Sequence[str]) -> str:
    stage.begin_driving()
    if action == "advance" and stage.clock.stepped and len(arguments) == 1:
        stage.advance(float(arguments[0]))
        return ""
    return stage.run_action(action, *arguments)[1]


def _mdm(stage: Stage) -> Mdm:
    mdm = stage.driver_of(Mdm)
    if not mdm.connected:
        preconditions.connect(mdm)
    return mdm


def read_smi(stage: Stage, node: str) -> object:
    mdm = _mdm(stage)
    if node.startswith("/"):
        return _read_path(stage, mdm.link.session, node)
    _one_of(node, mdm.everything())
    text = mdm.look([node])[node]
    if text.startswith(("<Bad", "<Uncertain")):
        _require_good(node, text.strip("<>"))
    return _BOOLEANS.get(text, text) if node == "UpdateInitState" else text


def call_smi(stage: Stage, node: str, arguments: Sequence[object]) -> Reply:
    mdm = _mdm(stage)
    if node.startswith("/"):
        return _call_path(stage, mdm.link.session, node, arguments)
    own = names.item_methods(mdm.profile.device.edition)
    _one_of(node, [*names.ROOT_METHODS, *(mdm.own(name, item) for item in mdm.profile.items for name in own)])
    method, name = names.unqualified(node)
    item = mdm.profile.item(name) if name else mdm.item
    mdm.link.require(node)
    if arguments:
        return _call(stage, mdm.link.session, node, mdm.link.nodes.method(node, item.name), arguments, "device")
    return mdm.command(method, item), mdm.link.outputs


def read_sdi_io(stage: Stage, node: str) -> object:
    channels = stage.driver_of(Channels)
    if node.startswith("/"):
        return _read_path(stage, channels.client.session, node)
    channel, _, attribute = node.rpartition(".")
    _one_of(channel, [each.name for each in stage.profile.sdi_io.channels], "declared channel")
    _one_of(attribute, model.DATA_TYPES, "attribute of SDI-IO")
    data, literals = channels.value_of(channel, attribute)
    value = value_of(data)
    value = literals.get(value, value) if type(value) is not bool and isinstance(value, int) else value
    return _recorded(stage, node, status_of(data), value)


def call_sdi_io(stage: Stage, node: str, arguments: Sequence[object]) -> Reply:
    return _call_path(stage, stage.driver_of(Channels).client.session, node, arguments)


def _link(stage: Stage, subsystem: str) -> Link:
    links = {link.name: link for link in stage.driver_of(Dcm).links}
    _one_of(subsystem, links, "subsystem of the profile")
    if not links[subsystem].connected:
        stage.lab.loop.run(links[subsystem].open)
    return links[subsystem]


def read_rca(stage: Stage, subsystem: str, node: str) -> object:
    link = _link(stage, subsystem)
    if node.startswith("/"):
        return _read_path(stage, link.session, node, link.name)
    values = stage.lab.loop.run(link.look)
    _one_of(node, values)
    return values[node]


def call_rca(stage: Stage, subsystem: str, node: str, arguments: Sequence[object]) -> Reply:
    link = _link(stage, subsystem)
    return _call_path(stage, link.session, node, arguments, link.name)
