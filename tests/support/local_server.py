"""The reference device's server inside the test's process, so that one start serves many set-ups."""

import asyncio
import socket
from contextlib import contextmanager

from smi_conformance.reference.access import Access
from smi_conformance.reference.server import DeviceServer
from smi_conformance.reference.settings import DeviceSettings
from smi_conformance.ua.loop import Loop


class LocalServer:
    def __init__(self, folder, loop):
        self.folder = folder
        self.loop = loop
        self.device = DeviceServer("device", "127.0.0.1", Access(DeviceSettings(), folder / "files"))
        self.url = None

    def secure(self, identity=None, **settings):
        """Returns the [connection] that gets in. `identity` is a certificate and key in place of its own."""
        device, server = self.device, self.device.server

        async def change():
            device.drop_everything()
            device.access = Access(DeviceSettings(**settings), self.folder / "files")
            keys = device.access.configure(server, device.name, device.uri)
            if identity:
                server.iserver.certificate, server.iserver.private_key = identity
            server._policies.clear()
            server.iserver.endpoints.clear()
            await server._setup_server_nodes()
            return {"endpoint": self.url, **keys}

        return self.loop.run(change)

    def dial(self, port):
        async def start():
            self.device.dial("127.0.0.1", port)

        self.loop.run(start)


@contextmanager
def local_server(folder):
    loop = Loop()
    try:
        local = LocalServer(folder, loop)
        loop.run(local.device.start)
        local.url = local.device.url
        try:
            yield local
        finally:
            loop.run(asyncio.wait_for, local.device.server.stop(), 60)
    finally:
        loop.close()


@contextmanager
def closed_port():
    """A loopback port that is ours, and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]
