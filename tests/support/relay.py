"""TCP relays on loopback, to stand between the suite and a device. habits.py has what they can play."""

import copy
import select
import socket
import struct
import threading
import time
from bisect import insort
from collections import Counter
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, is_dataclass, replace
from functools import partial

from asyncua import ua
from asyncua.common.utils import Buffer
from asyncua.ua.ua_binary import Primitives, nodeid_from_binary, struct_from_binary, struct_to_binary

from smi_conformance.profile.fields import host_and_port
from smi_conformance.reference.smi.device import free_port
from smi_conformance.ua.reverse import ReverseHello, parse_hello


@contextmanager
def _accepting(port, target, pump):
    """Calls `pump(caller, callee, stopped)` in a thread for each connection."""
    stopped = threading.Event()

    def serve(caller):
        with caller, suppress(OSError), socket.create_connection(("127.0.0.1", target), 30) as callee:
            for each in (caller, callee):
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            pump(caller, callee, stopped)

    def accept():
        while not stopped.is_set():
            if select.select([server], [], [], 0.02)[0]:
                threading.Thread(target=serve, args=[server.accept()[0]], daemon=True).start()

    with socket.create_server(("127.0.0.1", port)) as server:
        thread = threading.Thread(target=accept, daemon=True)
        thread.start()
        try:
            yield server.getsockname()[1]
        finally:
            stopped.set()
            thread.join(5)


def relay(port, target, forward):
    """`forward(data)` sees what each caller sends, and returns what to pass on, or None to cut the connection."""

    def pump(caller, callee, stopped):
        while not stopped.is_set():
            for source in select.select([caller, callee], [], [], 0.1)[0]:
                data = source.recv(65536)
                if not data or (source is caller and (data := forward(data)) is None):
                    return
                (callee if source is caller else caller).sendall(data)

    return _accepting(port, target, pump)


@contextmanager
def dial_relay(dialled, change):
    """Takes the device's dials, and passes on `change(hello)`. Yields the address at which the suite must listen."""

    def forward(data):
        return change(parse_hello(data)).encode() if data[:4] == b"RHEF" else data

    port = free_port()
    with relay(host_and_port(dialled)[1], port, forward):
        yield f"127.0.0.1:{port}"


def renaming_relay(dialled, server_uri):
    return dial_relay(dialled, lambda hello: ReverseHello(server_uri, hello.endpoint_url))


def frame(kind, body):
    return kind + struct.pack("<I", 8 + len(body)) + body


def error(status):
    return struct.pack("<I", getattr(ua.StatusCodes, status)) + Primitives.String.pack("as is its habit")


@dataclass
class Message:
    """`body` is decoded. A habit changes it, or sets it to bytes, or to None to swallow the message."""

    kind: bytes
    body: object
    # The channel ID and the security header.
    head: bytes = b""
    number: int = 0
    # Of an answer: its request, as the suite sent it.
    request: object = None
    chunks: tuple = ()
    aborted: str = ""
    # Seconds for which it is held back. Others may overtake it.
    delay: float = 0


class Habit:
    """What another stack might do. A method named after a message's type is called with each such Message."""

    def __init__(self, wire):
        self.wire = wire
        self.counts = Counter()

    def every(self, period, what=""):
        self.counts[what] += 1
        return self.counts[what] % period == 0

    def request(self, message):
        """Any request of a service."""

    def response(self, message):
        """Any answer to one."""


class Wire:
    """One connection without security, message by message. It cuts them into chunks and numbers those anew."""

    def __init__(self, suite, device, habits, log, shared, dialled):
        self.suite, self.device, self.log, self.dialled = suite, device, log, dialled
        # Counts that outlast this connection, and what is to be done at which monotonic time.
        self.shared, self.due = shared, []
        self.sequence = {suite: 1, device: 1}
        self.chunk_size = {suite: 60_000, device: 60_000}
        self.requests = {}
        # While it is dead, nothing passes and no socket closes.
        self.dead = False
        self.habits = [habit(self) for habit in habits]

    def pump(self, stopped):
        unread = {self.suite: b"", self.device: b""}
        parts = {self.suite: [], self.device: []}
        while not stopped.is_set():
            while self.due and self.due[0][0] <= time.monotonic():
                self.due.pop(0)[1]()
            wait = max(self.due[0][0] - time.monotonic(), 0) if self.due else 1
            for source in select.select([] if self.dead else list(unread), [], [], min(wait, 0.05))[0]:
                if not (data := source.recv(2**20)):
                    return
                data = unread[source] + data
                while len(data) >= 8 and len(data) >= (size := int.from_bytes(data[4:8], "little")):
                    parts[source].append(data[:size])
                    data = data[size:]
                    if parts[source][-1][3:4] == b"F":
                        self._pass(self._decode(parts[source]), source is self.suite)
                        parts[source] = []
                unread[source] = data

    def later(self, seconds, action):
        insort(self.due, (time.monotonic() + seconds, action), key=lambda each: each[0])

    def _decode(self, chunks):
        first, kind = chunks[0], chunks[0][:3]
        if kind not in (b"OPN", b"MSG", b"CLO"):
            if kind == b"RHE":
                return Message(kind, parse_hello(first))
            known = {b"HEL": ua.Hello, b"ACK": ua.Acknowledge}.get(kind)
            return Message(kind, struct_from_binary(known, Buffer(first[8:])) if known else first[8:])
        rest = Buffer(first[12:])
        struct_from_binary(ua.AsymmetricAlgorithmHeader if kind == b"OPN" else ua.SymmetricAlgorithmHeader, rest)
        at = len(first) - len(rest)
        body = b"".join(chunk[at + 8 :] for chunk in chunks)
        name = ua.ObjectIdNames[nodeid_from_binary(Buffer(body)).Identifier].partition("_")[0]
        number = int.from_bytes(first[at + 4 : at + 8], "little")
        decoded = struct_from_binary(getattr(ua, name), Buffer(body))
        return Message(kind, decoded, first[8:at], number, chunks=tuple(map(len, chunks)))

    def _pass(self, message, upwards):
        if upwards:
            self.requests[message.number] = copy.deepcopy(message.body)
            self.log.append(self.requests[message.number])
        else:
            message.request = self.requests.get(message.number)
        for habit in self.habits if upwards else reversed(self.habits):
            hooks = [type(message.body).__name__]
            hooks += ["request" if upwards else "response"] if message.kind == b"MSG" else []
            for hook in hooks:
                if is_dataclass(message.body) and not message.aborted and hasattr(habit, hook):
                    getattr(habit, hook)(message)
        send = partial(self.send, message, self.device if upwards else self.suite)
        self.later(message.delay, send) if message.delay else send()

    def send(self, message, target):
        if message.body is None or self.dead:
            return
        if message.kind == b"RHE":
            target.sendall(message.body.encode())
            return
        body = message.body if isinstance(message.body, bytes) else struct_to_binary(message.body)
        if not message.head:
            target.sendall(frame(message.kind + b"F", body))
            return
        size = self.chunk_size[target] if message.kind == b"MSG" else len(body)
        pieces = [(b"C", body[start : start + size]) for start in range(0, len(body), size)]
        pieces[-1:] = [pieces[-1], (b"A", error(message.aborted))] if message.aborted else [(b"F", pieces[-1][1])]
        data = b""
        for ending, piece in pieces:
            data += frame(
                message.kind + ending, message.head + struct.pack("<II", self.sequence[target], message.number) + piece
            )
            self.sequence[target] = self.sequence[target] % (2**32 - 1) + 1
        target.sendall(data)

    def answer(self, request, response):
        """In the device's place, which never sees the request. `response` may be the name of a status."""
        if isinstance(response, str):
            response = fault(response)
        response.ResponseHeader.RequestHandle = request.body.RequestHeader.RequestHandle
        self.send(replace(request, body=response), self.suite)
        request.body = None

    def hang_up(self, status):
        self.suite.sendall(frame(b"ERRF", error(status)))
        raise ConnectionAbortedError


def fault(status):
    return ua.ServiceFault(ResponseHeader=ua.ResponseHeader(ServiceResult=ua.StatusCode(status)))


@dataclass
class Habits:
    """What new connections get, and what has passed so far."""

    now: tuple = ()
    wires: list = field(default_factory=list)
    requests: list = field(default_factory=list)
    shared: Counter = field(default_factory=Counter)

    def relay(self, port, target, dials=False):
        def pump(caller, callee, stopped):
            ends = (callee, caller) if dials else (caller, callee)
            wire = Wire(*ends, self.now, self.requests, self.shared, dials)
            self.wires.append(wire)
            wire.pump(stopped)

        return _accepting(port, target, pump)

    def sent(self, kind):
        return [request for request in self.requests if isinstance(request, kind)]

    @contextmanager
    def before(self, connection):
        """Yields the keys of a profile's [connection] that lead through relays, both forwards and for dials."""
        listen = free_port()
        with (
            self.relay(0, host_and_port(connection["endpoint"])[1]) as port,
            self.relay(host_and_port(connection["listen"])[1], listen, dials=True),
        ):
            yield {"endpoint": f"opc.tcp://127.0.0.1:{port}", "listen": f"127.0.0.1:{listen}"}
