"""One subsystem behind the nodes of the provisional binding."""

from asyncua import ua

from smi_conformance.reference.rca.subsystem import Subsystem
from smi_conformance.reference.server import DeviceServer
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import MAX_BYTES

WRITE = 2


def _variant(value: int | bool) -> ua.Variant:
    return ua.Variant(value, ua.VariantType.Boolean if isinstance(value, bool) else ua.VariantType.UInt32)


class Endpoint:
    def __init__(self, server: DeviceServer, subsystem: Subsystem) -> None:
        self.server = server
        self.subsystem = subsystem
        self._nodes: dict[str, ua.NodeId] = {}
        self._shown = subsystem.values()
        self._handle = 0
        # The session that holds the handle.
        self._owner: object = None
        self._incoming = bytearray()

    async def build(self) -> None:
        server = self.server
        root = await server.objects.add_object(server.namespace, rca.ROOT)
        await server.add_file(root, rca.INBOX, self._open, self._write, self._close)
        await server.add_method(root, rca.FETCH, self._fetch, [], [ua.VariantType.ByteString])
        for name in rca.variables(self.subsystem.role):
            self._nodes[name] = (await root.add_variable(server.namespace, name, _variant(self._shown[name]))).nodeid
        self.subsystem.on_change = self._show
        server.on_session_closed.append(self._session_closed)

    def go_down(self) -> None:
        self.server.drop_everything()
        self._release()

    def _release(self) -> None:
        self._owner, self._incoming = None, bytearray()

    def _show(self) -> None:
        before, self._shown = self._shown, self.subsystem.values()
        for name, node in self._nodes.items():
            if self._shown[name] != before[name]:
                self.server.write(node, _variant(self._shown[name]))

    def _session_closed(self, session: object) -> None:
        if session is self._owner:
            self._release()
        self.subsystem.disconnected()

    def _fetch(self, session: object) -> list[ua.Variant]:
        return [ua.Variant(self.subsystem.fetch(), ua.VariantType.ByteString)]

    def _open(self, session: object, mode: int) -> str | list[ua.Variant]:
        if not mode & WRITE:
            return "BadNotReadable"
        if self._owner is not None:
            return "BadNotWritable"
        self._owner, self._handle = session, self._handle + 1
        return [_variant(self._handle)]

    def _write(self, session: object, handle: int, data: bytes | None) -> str:
        if (session, handle) != (self._owner, self._handle):
            return "BadInvalidArgument"
        if len(self._incoming) + len(data or b"") > MAX_BYTES:
            return "BadResourceUnavailable"
        self._incoming += data or b""
        return "Good"

    def _close(self, session: object, handle: int) -> str:
        if (session, handle) != (self._owner, self._handle):
            return "BadInvalidArgument"
        raw = bytes(self._incoming)
        self._release()
        return "Good" if self.subsystem.receive(raw) else "BadDecodingError"
