"""The reference state machine behind an open62541 server: `python device.py PROFILE SECURITY`.

Without a licence key, o6 ends any process that imports it after ten minutes. So only this one does, for one test.
"""

import asyncio
import logging
import sys
from functools import partial
from pathlib import Path

import o6
from asyncua import ua
from o6.ns import ns0

from smi_conformance.reference import host
from smi_conformance.reference.settings import APPLICATION_URI, DeviceSettings
from smi_conformance.reference.smi import device
from smi_conformance.spec import names
from smi_conformance.ua import certificates

URI = f"{APPLICATION_URI}:open62541"
ENUMERATION, HAS_COMPONENT = "i=29", "i=47"


class Loopback(asyncio.SelectorEventLoop):
    """o6 has no setting for the address, and would listen on all."""

    async def create_server(self, factory, host=None, port=None, **options):
        return await super().create_server(factory, "127.0.0.1", port, **options)


class Callers(o6.AccessControl):
    """A method's callback is not told its session. The check just before it is."""

    def __init__(self, stack):
        super().__init__()
        self.stack, self.sessions = stack, {}

    def getUserExecutableOnObject(self, session, method, parent):
        self.stack.caller = self.sessions.setdefault(str(session.id), object())
        return True

    def closeSession(self, session):
        if (caller := self.sessions.pop(str(session.id), None)) and self.stack.callers is self:
            for callback in self.stack.on_session_closed:
                asyncio.get_running_loop().call_soon(callback, caller)


class Stack:
    """In the place of the reference device's server and address space. Each boot makes a new server."""

    def __init__(self, folder, security):
        self.on_session_closed, self.values, self.nodes = [], {}, {}
        self.server = self.callers = self.caller = self.booting = self.dialling = None
        self.port, self.options, self.dials = device.free_port(), {}, False
        self.connection = {"endpoint": f"opc.tcp://127.0.0.1:{self.port}", "security": security}
        if security != "None":
            own, mdm = ([folder / f"{name}.der", folder / f"{name}.pem"] for name in ("device", "mdm"))
            certificates.create(*own, URI, "device", "127.0.0.1", 1)
            certificates.create(*mdm, "urn:smi-conformance:mdm", "mdm", "127.0.0.1", 1)
            self.options = {"certificate": own[0], "privateKey": own[1], "trustList": mdm[:1], "secureOnly": True}
            self.connection |= {"certificate": str(mdm[0]), "private_key": str(mdm[1]), "trusted": [str(own[0])]}

    async def build(self, command, files):
        self.command, self.files = command, files

    def profile(self):
        return {}

    def drop_everything(self, goodbye=True):
        old, self.server, self.callers, self.dialling, self.dials = self.server, None, None, None, False
        if self.booting:
            self.booting.cancel()
        if old is not None:
            old.stop()
        self.booting = asyncio.create_task(self._boot())

    async def _boot(self):
        callers = Callers(self)
        server = o6.Server(self.port, applicationUri=URI, accessControl=callers, **self.options)
        nodes = await self._add_nodes(server)
        self.server, self.callers, self.nodes = server, callers, nodes
        for variable, value in self.values.items():
            self.show(variable, value)
        server.start()
        await server.waitReady()
        self.booting = None
        if self.dialling:
            self.dial(*self.dialling)

    async def _add_nodes(self, server):
        nodes = {}

        async def add(parent, item, variables, methods):
            for name in variables:
                kind = ENUMERATION if name in names.ENUMERATIONS else None
                nodes[names.qualified(name, item)] = await server.addVariable(
                    name, parent, _value(name, None), dataType=kind, writable=False, parentReference=HAS_COMPONENT
                )
            for name in methods:
                await server.addMethod(name, parent, partial(self._called, partial(self.command, name, item)))

        root = await server.addObject("SMI", server.objectsNode)
        await add(root, None, names.ROOT_VARIABLES, names.ROOT_METHODS)
        for item, file in self.files.items():
            parent = await server.addObject(item, root)
            await add(parent, item, (*names.ITEM_STATES, *names.ITEM_VERSIONS), ["Activate"])
            node = await server.addObject(names.FILE, parent)
            # Namespace 0: Byte, UInt32 and ByteString.
            for name, handler, inputs, outputs in (
                ("Open", file.open, [3], [7]),
                ("Write", file.write, [7, 15], []),
                ("Close", file.close, [7], []),
            ):
                called = partial(self._called, handler, outputs=len(outputs))
                await server.addMethod(name, node, called, inputArgs=_arguments(inputs), outputArgs=_arguments(outputs))
        return nodes

    def _called(self, handler, node, *arguments, outputs=0):
        result = handler(self.caller, *(each if isinstance(each, bytes) else int(each) for each in arguments))
        if not isinstance(result, str):
            return o6.StatusCode.GOOD, o6.UInt32(result[0].Value)
        return o6.StatusCode(getattr(ua.StatusCodes, result)), *[o6.UInt32(0)] * outputs

    def show(self, variable, value, notify=True):
        if variable != "OperationStatus":
            self.values[variable] = value
            if self.server is not None:
                _soon(self.server.write(self.nodes[variable], _value(names.unqualified(variable)[0], value)))

    def dial(self, address, port):
        self.dialling = address, port
        if self.booting is None and not self.dials:
            self.dials = True
            _soon(self.server.addReverseConnect(f"opc.tcp://{address}:{port}", partial(self._dial_is, self.server)))

    def stop_dialling(self):
        """Removing the dial now would close its channel, which may carry the session."""
        self.dialling = None

    def _dial_is(self, server, handle, state):
        if state == o6.SecureChannelState.CLOSED and server is self.server and self.dials and not self.dialling:
            self.dials = False
            asyncio.get_running_loop().call_soon(lambda: _soon(server.removeReverseConnect(handle)))


def _soon(result):
    return asyncio.ensure_future(result) if hasattr(result, "__await__") else result


def _arguments(types):
    return [ns0.datatypes.Argument(name=f"a{kind}", dataType=o6.NodeId(f"i={kind}"), valueRank=-1) for kind in types]


def _value(name, value):
    if name in names.ENUMERATIONS:
        return o6.Int32(names.ENUMERATIONS[name].index(value) if value else 0)
    return value == "true" if name == "UpdateInitState" else value or ""


if __name__ == "__main__":
    profile, security = Path(sys.argv[1]), sys.argv[2]
    stack = Stack(profile.parent, security)

    async def own_server(self, name):
        return stack

    logging.getLogger("o6").setLevel(logging.ERROR)
    host.Host.new_server, device.AddressSpace = own_server, lambda *_: stack
    asyncio.set_event_loop_policy(type("Policy", (asyncio.DefaultEventLoopPolicy,), {"_loop_factory": Loopback})())
    host.serve(DeviceSettings(), profile, child=False)
