"""The client's side of OPC UA reverse connect (Part 6, 7.1.2.6)."""

import asyncio
import socket
import struct
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass

from smi_conformance.ua.tap import Tap, Taps

MAX_STRING = 4096
MAX_MESSAGE = 16 + 2 * MAX_STRING
MAX_PEERS = 64
GREETING_DEADLINE = 5.0
# Seconds, so that an error that stays does not take a whole core.
ACCEPT_PAUSE = 0.01
BAD_TCP_MESSAGE_TYPE_INVALID = 0x807E0000
BAD_TCP_ENDPOINT_URL_INVALID = 0x80830000


class BadHello(ValueError):
    def __init__(self, reason: str, status: int = BAD_TCP_ENDPOINT_URL_INVALID) -> None:
        super().__init__(reason)
        self.status = status


@dataclass(frozen=True)
class ReverseHello:
    server_uri: str
    endpoint_url: str

    def encode(self) -> bytes:
        return _frame(b"RHEF", _string(self.server_uri) + _string(self.endpoint_url))


def _string(text: str) -> bytes:
    raw = text.encode(errors="surrogateescape")
    return struct.pack("<i", len(raw)) + raw


def _frame(kind: bytes, body: bytes) -> bytes:
    return kind + struct.pack("<I", 8 + len(body)) + body


def parse_hello(data: bytes) -> ReverseHello | None:
    """None while the message is incomplete."""
    if not b"RHEF".startswith(data[:4]):
        raise BadHello("it is not a ReverseHello", BAD_TCP_MESSAGE_TYPE_INVALID)
    if len(data) < 8:
        return None
    size = int.from_bytes(data[4:8], "little")
    if not 16 <= size <= MAX_MESSAGE:
        raise BadHello(f"its size is {size} bytes")
    if len(data) < size:
        return None
    strings, offset = [], 8
    for name in ("ServerUri", "EndpointUrl"):
        length = max(int.from_bytes(data[offset : offset + 4], "little", signed=True), 0)
        start, offset = offset + 4, offset + 4 + length
        if length >= MAX_STRING or offset > size:
            raise BadHello(f"its {name} is too long")
        # As asyncua reads a string, so that it equals the ApplicationUri and goes back unchanged.
        strings.append(data[start:offset].decode(errors="surrogateescape"))
    return ReverseHello(*strings)


class Dial(asyncio.Protocol):
    """A socket that a server has opened to us."""

    transport: asyncio.Transport
    hello: ReverseHello

    def __init__(self, listener: "Listener") -> None:
        self._listener = listener
        self._received = b""
        self.host = ""
        self.accepted = False

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self.transport = transport
        self.tap = self._listener.taps(transport, True)
        self.host = (transport.get_extra_info("peername") or ("",))[0]
        silent = BadHello(f"it sent no ReverseHello in {GREETING_DEADLINE:g} s")
        self._deadline = asyncio.get_running_loop().call_later(GREETING_DEADLINE, self.refuse, silent)
        peers = self._listener.peers
        peers.append(self)
        if len(peers) > MAX_PEERS:
            next((peer for peer in peers if not peer.accepted), peers[0]).refuse(BadHello("too many peers wait"))

    def data_received(self, data: bytes) -> None:
        self.tap.passed(data, False)
        if self.accepted:
            return
        self._received += data
        try:
            hello = parse_hello(self._received)
            if hello is None:
                return
            self.hello = hello
            self._listener.admit(self)
        except BadHello as error:
            self.refuse(error)
        else:
            self._deadline.cancel()
            self.accepted = True
            self._listener.report(self, None)

    def refuse(self, error: BadHello) -> None:
        message = _frame(b"ERRF", struct.pack("<I", error.status) + _string(""))
        self.tap.passed(message, True)
        self.transport.write(message)
        self.close()
        self._listener.report(self, str(error))

    def close(self) -> None:
        self.tap.closed(by_us=True)
        self.transport.close()
        self.connection_lost(None)

    def connection_lost(self, exc: Exception | None) -> None:
        self.tap.closed(by_us=False)
        self._deadline.cancel()
        if self in self._listener.peers:
            self._listener.peers.remove(self)


class Listener:
    """Keeps the declared server's dials waiting, drops every other peer, and goes on listening."""

    def __init__(self, taps: Taps = Tap) -> None:
        self.taps = taps
        self.peers: list[Dial] = []
        self.last_taken: ReverseHello | None = None
        # Empty until the server's identity is known; any well-formed ReverseHello is kept until then.
        self.server_uris: set[str] = set()
        self.report: Callable[[Dial, str | None], object] = lambda dial, refusal: None

    async def start(self, host: str, port: int) -> None:
        places = await asyncio.get_running_loop().getaddrinfo(host, port, type=socket.SOCK_STREAM)
        with ExitStack() as stack:
            self.sockets = [
                stack.enter_context(socket.create_server(address, family=family))
                for family, address in dict.fromkeys((place[0], place[4]) for place in places)
                if _has(family)
            ]
            if not self.sockets:
                raise OSError("this machine has no IPv6")
            stack.pop_all()
        self._accepting = [asyncio.create_task(self._accept(each)) for each in self.sockets]

    async def _accept(self, listening: socket.socket) -> None:
        """Not asyncio's own server, which on Windows stops listening when a peer resets during accept."""
        loop = asyncio.get_running_loop()
        listening.setblocking(False)
        while True:
            try:
                with ExitStack() as stack:
                    peer = stack.enter_context((await loop.sock_accept(listening))[0])
                    peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    stack.pop_all()
                await loop.connect_accepted_socket(lambda: Dial(self), peer)
            except OSError:
                await asyncio.sleep(ACCEPT_PAUSE)

    def admit(self, dial: Dial) -> None:
        if self.server_uris and dial.hello.server_uri not in self.server_uris:
            expected = " or ".join(sorted(self.server_uris))
            raise BadHello(f'its ServerUri is "{dial.hello.server_uri[:200]}", not "{expected}"')

    def take(self) -> Dial | None:
        """The newest waiting dial, since an older one may be from before a reboot."""
        dial = next((peer for peer in reversed(self.peers) if peer.accepted), None)
        if dial is not None:
            self.peers.remove(dial)
            self.last_taken = dial.hello
        return dial

    @property
    def waiting(self) -> bool:
        """For any thread."""
        return any(peer.accepted for peer in list(self.peers))

    async def next_dial(self, seconds: float) -> Dial | None:
        """`take`, as soon as there is one."""
        deadline = time.monotonic() + seconds
        while (dial := self.take()) is None and time.monotonic() < deadline:
            await asyncio.sleep(ACCEPT_PAUSE)
        return dial

    async def hang_up(self) -> None:
        for dial in [peer for peer in self.peers if peer.accepted]:
            dial.close()

    async def stop(self) -> None:
        for task in self._accepting:
            task.cancel()
        await asyncio.gather(*self._accepting, return_exceptions=True)
        for listening in self.sockets:
            listening.close()
        for dial in list(self.peers):
            dial.close()


def _has(family: socket.AddressFamily) -> bool:
    """A name such as localhost may have an IPv6 address on a machine without IPv6."""
    try:
        socket.socket(family).close()
    except OSError:
        return family == socket.AF_INET
    return True
