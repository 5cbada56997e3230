"""An asyncua server as a device needs it: it knows its callers, dials out, and can lose everything."""

import asyncio
import socket
import struct
import sys
from collections.abc import Awaitable, Callable, Coroutine, Mapping, Sequence
from contextlib import suppress
from contextvars import ContextVar
from copy import copy
from datetime import UTC, datetime, timedelta
from typing import Any

from asyncua import Node, Server, ua
from asyncua.server.internal_session import InternalSession

from smi_conformance.reference.access import Access
from smi_conformance.reference.settings import APPLICATION_URI, SOFTWARE_VERSION
from smi_conformance.ua import hooks
from smi_conformance.ua.reverse import ReverseHello

# Called with the caller's session and the arguments. Returns a status name, or the outputs.
Handler = Callable[..., str | list[ua.Variant]]
REDIAL = 0.05
# Wall seconds for which a socket that lost its power waits for the peer, so that unused ones do not pile up.
DEAD_SOCKET = 600
_NO_LINGER = struct.pack("HH" if sys.platform == "win32" else "ii", 1, 0)
_caller: ContextVar[object] = ContextVar("caller")


class _Session(InternalSession):  # type: ignore[misc]
    device: "DeviceServer"

    async def create_session(self, params: Any, sockname: Any = None) -> Any:
        result = await super().create_session(params, sockname)
        self.device.access.check_channel(hooks.channel_of(self.device.server, self))
        result.MaxRequestMessageSize = 0
        return result

    def activate_session(self, params: Any, peer_certificate: bytes | None) -> Any:
        # asyncua keeps a session whose creation failed, and lets another channel take one over.
        self.device.access.check_channel(hooks.channel_of(self.device.server, self))
        return super().activate_session(params, peer_certificate)

    async def call(self, params: Any) -> Any:
        _caller.set(self)
        self.device.on_request()
        return await super().call(params)

    async def read(self, params: Any) -> Any:
        self.device.on_request()
        return await super().read(params)

    async def create_monitored_items(self, params: Any) -> Any:
        requests = list(params.ItemsToCreate)
        results = await super().create_monitored_items(params)
        for request, result in zip(requests, results, strict=True):
            # asyncua notifies every write, yet claims to sample at the publishing interval.
            asked = request.RequestedParameters.SamplingInterval
            result.RevisedSamplingInterval = self.device.grant_sampling(request.ItemToMonitor.NodeId, asked)
        return results

    async def close_session(self, delete_subs: bool = True) -> None:
        was_active = self.is_activated()
        await super().close_session(delete_subs)
        for callback in self.device.on_session_closed if was_active else ():
            callback(self)


def run_now(coroutine: Coroutine[Any, Any, Any]) -> Any:
    """Finish one of asyncua's coroutines that never waits, so that no request comes between two changes."""
    try:
        coroutine.send(None)
    except StopIteration as done:
        return done.value
    raise RuntimeError("the coroutine did wait")


async def _reset_when_used(dead: socket.socket) -> None:
    """A host that has lost its power knows nothing of the connection: it is silent, and answers data with a reset."""
    with dead, suppress(OSError):
        dead.setblocking(False)
        dead.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _NO_LINGER)
        await asyncio.wait_for(asyncio.get_running_loop().sock_recv(dead, 1), DEAD_SOCKET)


class DeviceServer:
    def __init__(self, name: str, host: str, access: Access) -> None:
        self.name = name
        self.uri = f"{APPLICATION_URI}:{name}"
        self.access = access
        self.server = Server()
        self.on_session_closed: list[Callable[[object], None]] = []
        self.before_answer: Callable[[], Awaitable[None]] | None = None
        self.on_request: Callable[[], None] = lambda: None
        self.grant_sampling: Callable[[ua.NodeId, float], float] = lambda node, asked: max(asked, 0.0)
        self._host = host
        self._dead: set[asyncio.Task[None]] = set()
        self._dialler: asyncio.Task[None] | None = None

    async def start(self, one_of_many: bool = False) -> None:
        server = self.server
        if one_of_many:
            hooks.borrow_standard_nodes(server)
        await server.init()
        server.set_server_name("smi-conformance reference device")
        await server.set_application_uri(self.uri)
        await server.set_build_info(
            APPLICATION_URI, "smi-conformance", "Reference device", SOFTWARE_VERSION, "0", datetime.now(UTC)
        )
        self.namespace: int = await server.register_namespace(f"{APPLICATION_URI}:nodes")
        self.objects: Node = server.nodes.objects
        server.set_endpoint(f"opc.tcp://{self._host}:0")
        server.iserver.create_session = self._create_session
        keys = self.access.configure(server, self.name, self.uri)
        await server.start()
        host = "127.0.0.1" if self._host == "0.0.0.0" else self._host
        self.url = f"opc.tcp://{host}:{server.bserver.port}"
        # The profile's [connection] for this server.
        self.connection: dict[str, Any] = {"endpoint": self.url, **keys}

    def _create_session(self, name: str, **options: Any) -> _Session:
        inner = self.server.iserver
        session = _Session(inner, inner.aspace, inner.subscription_service, name, **options)
        session.device = self
        return session

    async def add_enumeration(self, name: str, literals: Mapping[int, str], defined: bool = False) -> ua.NodeId:
        """With EnumValues, and if `defined` also with the DataTypeDefinition of OPC UA 1.04."""
        node = await self.server.nodes.enum_data_type.add_data_type(self.namespace, name)
        values = [ua.EnumValueType(number, ua.LocalizedText(literal)) for number, literal in literals.items()]
        await node.add_property(
            ua.NodeId(0, self.namespace),
            ua.QualifiedName("EnumValues", 0),
            ua.Variant(values, ua.VariantType.ExtensionObject),
            datatype=ua.NodeId(ua.ObjectIds.EnumValueType),
        )
        if defined:
            fields = [ua.EnumField(number, ua.LocalizedText(text), Name=text) for number, text in literals.items()]
            await node.write_data_type_definition(ua.EnumDefinition(fields))
        return node.nodeid

    async def add_method(
        self,
        parent: Node,
        name: str,
        handler: Handler,
        inputs: Sequence[ua.VariantType] = (),
        outputs: Sequence[ua.VariantType] = (),
        namespace: int | None = None,
    ) -> Node:
        async def called(_: ua.NodeId, *arguments: ua.Variant) -> Any:
            result: str | list[ua.Variant]
            if len(arguments) != len(inputs):
                result = "BadArgumentsMissing" if len(arguments) < len(inputs) else "BadTooManyArguments"
            elif any(given.VariantType != wanted for given, wanted in zip(arguments, inputs, strict=True)):
                result = "BadInvalidArgument"
            else:
                result = handler(_caller.get(), *(argument.Value for argument in arguments))
                if self.before_answer is not None:
                    await self.before_answer()
            return ua.StatusCode(getattr(ua.StatusCodes, result)) if isinstance(result, str) else result

        browse_name = ua.QualifiedName(name, self.namespace if namespace is None else namespace)
        return await parent.add_method(ua.NodeId(0, self.namespace), browse_name, called, list(inputs), list(outputs))

    async def add_file(self, parent: Node, name: str, on_open: Handler, on_write: Handler, on_close: Handler) -> Node:
        """A FileType object with Open, Write and Close. The handlers give it its behaviour."""
        file = await parent.add_object(self.namespace, name)
        kinds, typed = ua.VariantType, ua.ObjectIds.HasTypeDefinition
        await file.delete_reference(ua.ObjectIds.BaseObjectType, typed, bidirectional=False)
        await file.add_reference(ua.ObjectIds.FileType, typed, bidirectional=False)
        # A Browse of the parent gives the type that its reference has kept.
        self.server.iserver.aspace[parent.nodeid].references[-1].TypeDefinition = ua.NodeId(ua.ObjectIds.FileType)
        await self.add_method(file, "Open", on_open, [kinds.Byte], [kinds.UInt32], 0)
        await self.add_method(file, "Write", on_write, [kinds.UInt32, kinds.ByteString], [], 0)
        await self.add_method(file, "Close", on_close, [kinds.UInt32], [], 0)
        return file

    def write(self, node: ua.NodeId, value: ua.Variant | None, notify: bool = True) -> None:
        """None stands for a value that the device has not set yet."""
        status = ua.StatusCodes.BadWaitingForInitialData if value is None else ua.StatusCodes.Good
        data = ua.DataValue(value or ua.Variant(), ua.StatusCode(status), SourceTimestamp=datetime.now(UTC))
        space = self.server.iserver.aspace
        if notify:
            run_now(space.write_attribute_value(node, ua.AttributeIds.Value, data)).check()
        else:
            space[node].attributes[ua.AttributeIds.Value].value = data

    def drop_everything(self, goodbye: bool = True) -> None:
        """What a reboot does to sockets and sessions. No `on_session_closed` callback hears of it."""
        self.stop_dialling()
        self._renew_start_time()
        for transport in list(self.server.iserver.asyncio_transports):
            if not goodbye and not transport.is_closing():
                # The copy keeps the connection open, so the peer gets neither FIN nor RST.
                task = asyncio.create_task(_reset_when_used(transport.get_extra_info("socket").dup()))
                self._dead.add(task)
                task.add_done_callback(self._dead.discard)
            transport.abort()
        for session in hooks.sessions(self.server):
            self.server.iserver.unregister_external_session(session)
            self.server.bserver.closing_tasks.append(asyncio.create_task(InternalSession.close_session(session)))

    def _renew_start_time(self) -> None:
        whole = ua.NodeId(ua.ObjectIds.Server_ServerStatus)
        status = copy(self.server.iserver.aspace.read_attribute_value(whole, ua.AttributeIds.Value).Value.Value)
        # Later than the last one even where the machine's clock is coarse or was set back.
        status.StartTime = max(datetime.now(UTC), status.StartTime + timedelta(milliseconds=1))
        self.write(whole, ua.Variant(status), notify=False)
        self.write(ua.NodeId(ua.ObjectIds.Server_ServerStatus_StartTime), ua.Variant(status.StartTime), notify=False)

    def dial(self, host: str, port: int) -> None:
        """Keep one reverse connection open to the client, until `stop_dialling`."""
        self.stop_dialling()
        self._dialler = asyncio.create_task(self._dial(host, port))

    async def _dial(self, host: str, port: int) -> None:
        greeting, closed = ReverseHello(self.uri, self.url).encode(), asyncio.Event()
        while True:
            closed.clear()
            with suppress(OSError):
                await asyncio.get_running_loop().create_connection(
                    lambda: hooks.serve_socket(self.server, greeting, closed.set), host, port
                )
                await closed.wait()
            await asyncio.sleep(REDIAL)

    def stop_dialling(self) -> None:
        if self._dialler is not None:
            self._dialler.cancel()
