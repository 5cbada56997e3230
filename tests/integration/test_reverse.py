"""The ReverseHello parser, and the listener over real sockets."""

import asyncio
import queue
import socket
import struct
from contextlib import ExitStack, suppress

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from smi_conformance.driving.lab import Lab
from smi_conformance.profile.reader import connection_only
from smi_conformance.reference.smi.device import free_port
from smi_conformance.text import InputError
from smi_conformance.ua import reverse
from smi_conformance.ua.loop import Loop
from smi_conformance.ua.reverse import BadHello, Listener, ReverseHello, parse_hello

DEVICE = ReverseHello("urn:device", "opc.tcp://device:4840")
hellos = st.builds(ReverseHello, st.text(max_size=40), st.text(max_size=40))
quick = settings(max_examples=200, deadline=None, database=None)


def frame(body):
    return b"RHEF" + struct.pack("<I", 8 + len(body)) + body


def test_the_message_is_laid_out_as_part_6_says():
    wire = b"RHEF\x15\0\0\0\x02\0\0\0ab\x03\0\0\0cde"
    assert (parse_hello(wire), ReverseHello("ab", "cde").encode()) == (ReverseHello("ab", "cde"), wire)
    assert parse_hello(frame(struct.pack("<ii", -1, -1))) == ReverseHello("", "")


def test_a_string_must_be_under_4096_bytes():
    assert parse_hello(ReverseHello("u" * 4095, "e" * 4095).encode()).server_uri == "u" * 4095
    with pytest.raises(BadHello, match="ServerUri is too long"):
        parse_hello(ReverseHello("u" * 4096, "").encode())


@seed(4)
@quick
@given(hellos)
def test_a_hello_is_incomplete_until_its_last_byte(hello):
    wire = hello.encode()
    assert [parse_hello(wire[:size]) for size in range(len(wire) + 1)] == [None] * len(wire) + [hello]


@st.composite
def damaged(draw):
    wire = bytearray(draw(hellos).encode())
    for _ in range(draw(st.integers(1, 3))):
        wire[draw(st.integers(0, len(wire) - 1))] = draw(st.integers(0, 255))
    return bytes(wire)


@seed(4)
@quick
@given(st.binary(max_size=40) | st.binary(max_size=40).map(frame) | damaged())
def test_any_bytes_are_a_hello_or_incomplete_or_refused(wire):
    with suppress(BadHello):
        hello = parse_hello(wire)
        size = int.from_bytes(wire[4:8], "little")
        if hello is None:
            assert len(wire) < 8 or len(wire) < size <= reverse.MAX_MESSAGE
        else:
            assert len(hello.encode()) <= size <= len(wire)


class Port:
    def __init__(self, stack):
        self.stack, self.loop, self.listener, self.reports = stack, Loop(), Listener(), queue.Queue()
        stack.callback(self.loop.close)
        self.listener.server_uris = {DEVICE.server_uri}
        self.listener.report = lambda dial, refusal: self.reports.put(refusal)
        self.loop.run(self.listener.start, "127.0.0.1", 0)
        stack.callback(self.loop.run, self.listener.stop)
        self.address = self.listener.sockets[0].getsockname()

    def peer(self, says):
        peer = self.stack.enter_context(socket.create_connection(self.address, 60))
        peer.sendall(says)
        return peer

    def takes_the_device(self):
        peer = self.peer(DEVICE.encode())
        while self.reports.get(timeout=60) is not None:
            pass
        dial = self.listener.take()
        self.stack.callback(self.loop.run, _close, dial)
        return dial.hello == DEVICE and dial.transport.get_extra_info("peername") == peer.getsockname()


async def _close(dial):
    dial.close()


@pytest.fixture
def port():
    with ExitStack() as stack:
        yield Port(stack)


@pytest.mark.parametrize(
    ("says", "reason", "status"),
    [
        (ReverseHello("urn:other", "").encode(), 'its ServerUri is "urn:other", not "urn:device"', 0x80830000),
        (b"GET / HTTP/1.1\r\n\r\n", "it is not a ReverseHello", 0x807E0000),
        (b"RHEF\xff\xff\xff\x7f", "its size is 2147483647 bytes", 0x80830000),
        (b"", "it sent no ReverseHello in 0.05 s", 0x80830000),
        (DEVICE.encode()[:-1], "it sent no ReverseHello in 0.05 s", 0x80830000),
    ],
    ids=["wrong peer", "nonsense", "huge", "silence", "cut off"],
)
def test_the_listener_drops_a_bad_peer_and_goes_on(port, says, reason, status, monkeypatch):
    monkeypatch.setattr(reverse, "GREETING_DEADLINE", 0.05 if "sent no" in reason else 60)
    with port.peer(says).makefile("rb") as answer:
        assert answer.read() == b"ERRF" + struct.pack("<IIi", 16, status, 0)
    assert port.reports.get(timeout=60) == reason
    assert port.listener.take() is None
    monkeypatch.setattr(reverse, "GREETING_DEADLINE", 60)
    assert port.takes_the_device()


def test_a_crowd_of_silent_peers_does_not_keep_the_device_out(port, monkeypatch):
    monkeypatch.setattr(reverse, "GREETING_DEADLINE", 60)
    for _ in range(reverse.MAX_PEERS + 5):
        port.peer(b"")
    assert port.takes_the_device()
    assert len(port.listener.peers) <= reverse.MAX_PEERS


@pytest.mark.parametrize("step", ["sock_accept", "connect_accepted_socket"])
def test_the_listener_survives_a_peer_that_resets_during_accept(step, monkeypatch):
    """On Windows, accept itself reports the reset."""
    loop = asyncio.new_event_loop()
    loop.close()
    real, errors = getattr(type(loop), step), [ConnectionResetError(64, "the network name is no longer available")]

    async def failing(*arguments):
        if errors:
            raise errors.pop()
        return await real(*arguments)

    monkeypatch.setattr(type(loop), step, failing)
    with ExitStack() as stack:
        port = Port(stack)
        port.peer(b"").close()
        assert port.takes_the_device() and not errors


def test_a_declared_server_uri_holds_before_the_first_session(tmp_path):
    address = ("127.0.0.1", free_port())
    keys = {"endpoint": "opc.tcp://{}:{}".format(*address), "security": "None", "server_uri": DEVICE.server_uri}
    with (
        Lab(connection_only(keys | {"listen": "{}:{}".format(*address)}, tmp_path)),
        socket.create_connection(address, 30) as peer,
    ):
        peer.sendall(ReverseHello("urn:other", "").encode())
        assert peer.recv(4) == b"ERRF"


def test_a_port_in_use_is_named(port, tmp_path):
    address = f"127.0.0.1:{port.address[1]}"
    profile = connection_only({"endpoint": f"opc.tcp://{address}", "security": "None", "listen": address}, tmp_path)
    with pytest.raises(InputError, match=f"connection.listen: cannot listen on {address}"), Lab(profile):
        pass
