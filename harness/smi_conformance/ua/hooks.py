"""Every use of asyncua's private API. pyproject.toml bounds its version for the sake of this file."""

import asyncio
import copy
from collections.abc import Callable
from functools import cache
from typing import Any

from asyncua import Server, ua
from asyncua.server.address_space import AddressSpace, AttributeValue, NodeData, NodeManagementService
from asyncua.server.binary_server_asyncio import OPCUAProtocol
from asyncua.server.uaprocessor import UaProcessor
from asyncua.ua.ua_binary import Primitives


class _Diagnostics:
    """A DiagnosticInfo (Part 6, 5.2.2.12) is skipped, since the suite asks for none."""

    @staticmethod
    def unpack(data: Any) -> Any:
        mask = 0x40
        while mask & 0x40:
            [mask] = data.read(1)
            data.read(4 * (mask & 0x0F).bit_count())
            if mask & 0x10:
                Primitives.String.unpack(data)
            data.read(4 if mask & 0x20 else 0)
        return ua.DiagnosticInfo()

    @staticmethod
    def pack(value: object) -> bytes:
        return b"\0"


def skip_diagnostics() -> None:
    """For the whole process, before it decodes anything. asyncua takes an inner one for an ExtensionObject."""
    Primitives.DiagnosticInfo = _Diagnostics


def serve_socket(server: Server, greeting: bytes, closed: Callable[[], None]) -> asyncio.Protocol:
    """The server's protocol for a socket that it opens itself. It starts by sending `greeting`."""

    class Dialling(OPCUAProtocol):  # type: ignore[misc]
        def connection_made(self, transport: Any) -> None:
            super().connection_made(transport)
            # The client may keep the socket waiting for as long as it likes.
            self._activation_watchdog_task.cancel()
            transport.write(greeting)

        def connection_lost(self, error: BaseException | None) -> None:
            super().connection_lost(error)
            closed()

    binary = server.bserver
    return Dialling(binary.iserver, binary._policies, binary.clients, binary.closing_tasks, binary.limits)


def channel_of(server: Server, session: Any) -> Any:
    """The security policy of the channel that carries a session."""
    processors = (protocol.processor for protocol in server.bserver.clients)
    return next(processor._connection.security_policy for processor in processors if processor.session is session)


def close_sessions_with_their_sockets() -> None:
    """For the whole process. By default a session with a subscription outlives its socket."""
    UaProcessor._should_close_session_on_transport_loss = lambda processor: True


def sessions(server: Server) -> list[Any]:
    return list(server.iserver._external_sessions.values())


@cache
def _standard_nodes() -> dict[Any, Any]:
    """No server ever holds these, so they stay as they were built."""
    from asyncua.server.standard_address_space.standard_address_space import fill_address_space

    space = AddressSpace()
    fill_address_space(NodeManagementService(space))
    return dict(space._nodes)


class _CopiedOnUse(dict[Any, Any]):
    """A server's nodes. It starts with the standard ones, and swaps each for a copy before handing it out."""

    def __getitem__(self, key: Any) -> Any:
        node = super().__getitem__(key)
        if (original := _standard_nodes().get(key)) is not None and node is original:
            node = NodeData(original.nodeid)
            node.references = [copy.copy(reference) for reference in original.references]
            for attribute, held in original.attributes.items():
                # Only a Value is ever changed in place.
                value = copy.deepcopy(held.value) if attribute == ua.AttributeIds.Value else held.value
                node.attributes[attribute] = AttributeValue(value)
            self[key] = node
        return node

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401


def borrow_standard_nodes(server: Server) -> None:
    """Call before `init`, which then builds the standard address space only once in a process."""

    async def load(shelf_file: object = None) -> None:
        server.iserver.aspace._nodes = _CopiedOnUse(_standard_nodes())

    server.iserver.load_standard_address_space = load
