"""The DCM's connection to one subsystem: the binding's services, as events of the trace."""

import io
from dataclasses import dataclass
from typing import Any

from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.rca.nodes import Nodes, find_nodes
from smi_conformance.driving.stage import Stage
from smi_conformance.profile.rca import Subsystem
from smi_conformance.recording.events import Event
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind, Malformed, Message, decode
from smi_conformance.ua.browse import NotFound
from smi_conformance.ua.connect import Server
from smi_conformance.ua.errors import Lost, ServiceFault, Trouble, UaProblem
from smi_conformance.ua.files import Upload
from smi_conformance.ua.session import Session, value_of
from smi_conformance.ua.watch import Subscription

# More than this many messages in a row is a queue that never empties.
MAX_FETCHED = 100

Value = int | bool | str
Values = dict[str, Value]


@dataclass(frozen=True)
class Received:
    event: Event
    # None if it could not be decoded; `flaw` then says why.
    message: Message | None
    flaw: str = ""


def server_of(lab: Lab, subsystem: Subsystem) -> Server:
    key = f"rca: server of {subsystem.name}"
    if key not in lab.memory:
        lab.memory[key] = lab.server_for(subsystem.connection)
    server: Server = lab.memory[key]
    return server


def _value(name: str, data: ua.DataValue) -> Value | None:
    value: Any = value_of(data)
    if not isinstance(value, int):
        return None
    if name == rca.RESTRICTION:
        return rca.RESTRICTIONS[value] if 0 <= value < len(rca.RESTRICTIONS) else None
    return bool(value) if name == rca.WINDOW else int(value)


class Link:
    def __init__(self, stage: Stage, declared: Subsystem) -> None:
        self.declared = declared
        self.name = declared.name
        self._trace = stage.trace
        self._server = server_of(stage.lab, declared)
        self._server.remark = lambda text: self._trace.remark(f"{self.name}: {text}")
        self._session: Session | None = None
        self._nodes: Nodes
        self._upload: Upload
        # Every value that was read or notified since `forget`, with its event.
        self.history: list[tuple[str, Value, Event]] = []
        # What the subscription last said, unless it was refused, and the seconds by which it may trail.
        self.notified: Values = {}
        self.lag = 0.0
        # The last message to it, how that was damaged, the status of its Close, and what came since.
        self.sent: Message | None = None
        self.wrong: str | None = None
        self.receipt: Event | None = None
        self.answers: list[Received] = []
        # The commands that it has answered positively, in this activation.
        self.agreed: set[Kind] = set()
        self.request: Received | None = None
        # Whether the connection broke since the bench last restarted it.
        self.went_down = False
        self.silenced = False

    @property
    def connected(self) -> bool:
        return self._session is not None and not self._session.ended

    @property
    def session(self) -> Session:
        if self._session is None or self._session.ended:
            raise Lost("the session has ended")
        return self._session

    def record(self, kind: str, name: str, /, **data: Any) -> Event:
        return self._trace.record(kind, name, self.name, **data)

    def forget(self) -> None:
        """Call with the session closed, so that no late notification gets into the new history."""
        self.history, self.agreed = [], set()

    async def open(self) -> None:
        await self.close()
        session = await self._server.open()
        try:
            if not await session.running():
                raise UaProblem("its server is not Running")
            try:
                self._nodes = await find_nodes(session, self.declared)
            except NotFound as error:
                raise UaProblem(f'it has no node "{error.name}"') from None
            self._session = session
            values = await self.read()
            self.record("session", "opened", reverse=False)
            self.saw(values)
            session.on_lost = self._lost
            await self._subscribe(session, values)
        except BaseException:
            await session.close()
            raise

    def _lost(self) -> None:
        self.went_down = True
        self.record("session", "lost")

    async def _subscribe(self, session: Session, known: Values) -> None:
        """Reads alone would miss a value that lasts only a moment."""
        names = list(self._nodes.variables)
        last = self.notified = dict(known)

        def notified(index: int, data: ua.DataValue) -> None:
            name = names[index]
            value = _value(name, data)
            if value is not None and value != last[name] and not session.ended:
                self.history.append((name, value, self.record("notify", name, value=value)))
                last[name] = value
                self._trace.wake()

        try:
            grants = await Subscription(session, notified).add(list(self._nodes.variables.values()))
            refusal = next((grant.status for grant in grants if not grant.status.startswith("Good")), "")
        except (ServiceFault, Trouble) as fault:
            refusal = fault.status
        if refusal:
            self.notified = {}
            self._trace.remark(f"{self.name} refused a subscription ({refusal}), so a brief value may go unseen.")
            return
        self.lag = max(grant.lag for grant in grants)
        if blind := max(grant.blind for grant in grants):
            self._trace.remark(f"{self.name} may not notify a value that lasts less than {blind:g} s.")

    async def close(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            if not session.ended:
                self.record("session", "closed")
            await session.close()

    async def read(self) -> Values:
        """Not yet in the trace: a poll passes only its last turn to `saw`."""
        variables, values = self._nodes.variables, {}
        for name, data in zip(variables, await self.session.read(list(variables.values())), strict=True):
            if (value := _value(name, data)) is None:
                raise UaProblem(f"{name} holds no value that the binding defines")
            values[name] = value
        return values

    def saw(self, values: Values) -> Event:
        event = self.record("read", "state", values=values)
        self.history += [(name, value, event) for name, value in values.items()]
        return event

    async def fetch(self) -> None:
        """Take every message that it has queued."""
        for _ in range(MAX_FETCHED):
            status, outputs = await self.session.call(self._nodes.root, self._nodes.fetch)
            if not status.startswith("Good") or len(outputs) != 1 or not isinstance(outputs[0], bytes | None):
                raise UaProblem(f"{rca.FETCH} answered {status}, without one ByteString")
            if not outputs[0]:
                return
            self._file(outputs[0])
        raise UaProblem(f"{rca.FETCH} returned more than {MAX_FETCHED} messages in a row")

    def _file(self, raw: bytes) -> None:
        try:
            message = decode(raw)
        except Malformed as error:
            event = self.record("reply", "malformed message", flaw=str(error), size=len(raw))
            self.answers.append(Received(event, None, str(error)))
            return
        received = Received(self.record("reply", message.kind.name, **message.facts()), message)
        if message.kind == Kind.map_data_request:
            self.request = received
        else:
            self.answers.append(received)

    async def write(self, message: Message, raw: bytes, wrong: str | None) -> None:
        """All but the Close, with which the subsystem gets the message."""
        damage = {"wrong": wrong} if wrong else {}
        kind = "write" if message.kind in (Kind.map_data, Kind.railway_specific_parameter_data) else "call"
        try:
            # An earlier message must not be taken for the answer to this one.
            await self.fetch()
        finally:
            self.sent, self.wrong, self.receipt, self.answers = message, wrong, None, []
            self.record(kind, message.kind.name, **damage, **message.facts(), size=len(raw))
        upload = self._upload = Upload(self.session, self._nodes.inbox)
        status = await upload.open()
        if upload.handle is None:
            raise UaProblem(f"{rca.INBOX}.Open answered {status}, without a handle")
        if not (status := await upload.write(io.BytesIO(raw), len(raw))).startswith("Good"):
            raise UaProblem(f"{rca.INBOX}.Write answered {status}")

    async def hand_over(self) -> None:
        if not self.connected:
            raise Lost("the session has ended")
        self.receipt = self.record("reply", f"{rca.INBOX}.Close", status=await self._upload.close())

    @property
    def refused(self) -> bool:
        return self.receipt is not None and not self.receipt.data["status"].startswith("Good")
