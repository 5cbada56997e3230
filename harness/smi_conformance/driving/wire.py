"""What leads from an event to the wire: the device's own nodes, a call's arguments, and the packets in a capture."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from asyncua import ua

from smi_conformance.profile.paths import Route, Step
from smi_conformance.recording import facts
from smi_conformance.recording.events import of_kind
from smi_conformance.recording.trace import Trace
from smi_conformance.ua.errors import ServiceFault, Trouble
from smi_conformance.ua.files import WRITE_AND_ERASE, Upload
from smi_conformance.ua.session import Session, value_of
from smi_conformance.ua.tap import PACKETS

# Characters of one argument.
MAX_ARGUMENT = 200
# Recorded in place of a payload's bytes. A profile writes it so too.
NO_PAYLOAD = ua.Variant(b"{data}", ua.VariantType.ByteString)


@dataclass
class OwnNodes:
    """The nodes that the device has for the names in a trace."""

    # The server's table.
    namespaces: Sequence[str] = ()
    # By name: the NodeId, and the browse names from Objects on.
    nodes: dict[str, tuple[ua.NodeId, Sequence[str]]] = field(default_factory=dict)

    def record(self, trace: Trace, peer: str = "device") -> None:
        """Only what the trace does not know yet, so a session with the same nodes as the last one adds nothing."""
        used = {node.NamespaceIndex for node, _ in self.nodes.values()}
        uris = {str(index): uri for index, uri in enumerate(self.namespaces) if index in used}
        known: dict[str, object] = {}
        for earlier in (each for each in of_kind(facts.Binding, trace.events) if each.peer == peer):
            same_table = all(earlier.namespaces.get(index, uri) == uri for index, uri in uris.items())
            known = {**known, **earlier.nodes} if same_table else {}
        nodes = {name: [node.to_string(), _path(names)] for name, (node, names) in self.nodes.items()}
        if new := {name: place for name, place in nodes.items() if known.get(name) != place}:
            trace.record(facts.Binding, "Nodes", peer, namespaces=uris, nodes=new)


def _path(names: Iterable[str]) -> str:
    return str(Route(tuple(map(Step, names)), absolute=True))


async def namespaces_of(session: Session) -> list[str]:
    """Empty if the server does not give them. No verdict rests on them."""
    with suppress(ServiceFault, Trouble):
        [table] = await session.read([ua.NodeId(ua.ObjectIds.Server_NamespaceArray)], tolerant=True)
        if isinstance(uris := value_of(table), list):
            return list(map(str, uris))
    return []


def arguments_as_text(arguments: Iterable[ua.Variant]) -> list[str]:
    """Each with its type, such as `Byte 6`."""
    return [f"{each.VariantType.name} {_value(each)[:MAX_ARGUMENT]}" for each in arguments]


def file_arguments(upload: Upload, method: str) -> list[str]:
    """Those of Open, Write or Close as the upload is about to send them, but for the payload."""
    standard = {
        "Open": {"mode": ua.Variant(WRITE_AND_ERASE, ua.VariantType.Byte)},
        "Write": {"handle": upload.handle, "data": NO_PAYLOAD},
        "Close": {"handle": upload.handle},
    }
    return arguments_as_text(upload.file.arguments(method, **standard[method]))


def _value(argument: ua.Variant) -> str:
    value = argument.Value
    if isinstance(value, list) and argument.VariantType == ua.VariantType.Byte:
        value = bytes(value)
    elif isinstance(value, ua.ExtensionObject):
        value = value.Body or b""
    if isinstance(value, bytes):
        return value.decode() if value == NO_PAYLOAD.Value else f"0x{value.hex()}"
    if isinstance(value, ua.NodeId | ua.QualifiedName):
        return str(value.to_string())
    return f'"{value}"' if isinstance(value, str) else str(value)


def packets_of(kind: str) -> list[int] | None:
    """For an event that this task is about to record. None without a capture, and for what is no OPC UA service."""
    if (packets := PACKETS.get()) is None:
        return None
    match kind:
        case facts.Call.KIND | facts.Write.KIND:
            packets.command = []
            return packets.command
        case facts.Reply.KIND:
            packets.end_command()
            return packets.last.get("Call", [])[1:]
        case facts.Notify.KIND:
            return packets.last.get("Publish", [])[1:]
        case facts.Read.KIND:
            return list(packets.last.get("Read", []))
    return None
