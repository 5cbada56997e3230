"""TCP relays on loopback, to stand between the suite and a device."""

import select
import socket
import threading
from contextlib import contextmanager, suppress

from smi_conformance.profile.fields import host_and_port
from smi_conformance.reference.smi.device import free_port
from smi_conformance.ua.reverse import ReverseHello, parse_hello


@contextmanager
def relay(port, target, forward):
    """`forward(data)` sees what each caller sends, and returns what to pass on, or None to cut the connection."""
    stopped = threading.Event()

    def pump(caller):
        with caller, suppress(OSError), socket.create_connection(("127.0.0.1", target), 5) as callee:
            for each in (caller, callee):
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while not stopped.is_set():
                for source in select.select([caller, callee], [], [], 0.1)[0]:
                    data = source.recv(65536)
                    if not data or (source is caller and (data := forward(data)) is None):
                        return
                    (callee if source is caller else caller).sendall(data)

    def accept():
        while not stopped.is_set():
            if select.select([server], [], [], 0.1)[0]:
                threading.Thread(target=pump, args=[server.accept()[0]], daemon=True).start()

    with socket.create_server(("127.0.0.1", port)) as server:
        thread = threading.Thread(target=accept, daemon=True)
        thread.start()
        try:
            yield server.getsockname()[1]
        finally:
            stopped.set()
            thread.join(5)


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
