"""The DCM's connection to one subsystem: the binding's services, as events of the trace."""

import io

from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.rca.nodes import Nodes, find_nodes
from smi_conformance.driving.sessions import close_recorded, record_opened
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.rca.device_history import MALFORMED, RECEIPT, Value
from smi_conformance.profile.rca import Subsystem
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.facts import Call, Gap, Notify, Read, Reply, Silence, Subscribe, Write
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind, Malformed, Message, decode
from smi_conformance.ua.browse import NotFound
from smi_conformance.ua.connect import Server
from smi_conformance.ua.errors import Lost, ServiceFault, Trouble, UaProblem
from smi_conformance.ua.files import Upload
from smi_conformance.ua.session import Session, status_of, value_of
from smi_conformance.ua.watch import Subscription

# More than this many messages in a row is a queue that never empties.
MAX_FETCHED = 100

Values = dict[str, Value]


def server_of(lab: Lab, subsystem: Subsystem) -> Server:
    key = f"rca: server of {subsystem.name}"
    if key not in lab.memory:
        lab.memory[key] = lab.server_for(subsystem.connection)
    server: Server = lab.memory[key]
    return server


def _value(name: str, data: ua.DataValue) -> Value | None:
    value = value_of(data)
    if not isinstance(value, int):
        return None
    if name == rca.RESTRICTION:
        return rca.RESTRICTIONS[value] if 0 <= value < len(rca.RESTRICTIONS) else int(value)
    return bool(value) if name == rca.WINDOW else int(value)


class Link:
    def __init__(self, stage: Stage, declared: Subsystem) -> None:
        self.declared = declared
        self.name = declared.name
        self._trace = stage.trace
        self._reaction = stage.deadlines.reaction
        self._server = server_of(stage.lab, declared)
        self._server.remark = lambda text: self._trace.remark(f"{self.name}: {text}")
        self._session: Session | None = None
        self._nodes: Nodes
        self._upload: Upload
        # What the subscription last said, unless it was refused.
        self.notified: Values = {}

    @property
    def connected(self) -> bool:
        return self._session is not None and not self._session.ended

    @property
    def session(self) -> Session:
        if self._session is None or self._session.ended:
            raise Lost("the session has ended")
        return self._session

    def record(self, kind: type[Event], name: str, /, **data: object) -> Event:
        return self._trace.record(kind, name, self.name, **data)

    async def open(self) -> None:
        await self.close()
        async with self._server.opening() as session:
            try:
                self._nodes = await find_nodes(session, self.declared)
            except NotFound as error:
                raise UaProblem(f'it has no node "{error.name}"') from None
            self._session = session
            asked, values = self._now(), await self.read()
            record_opened(self._trace, session, reverse=False, peer=self.name)
            self._nodes.own.record(self._trace, self.name)
            self.record(Read, "state", values=values, asked=asked)
            await self._subscribe(session, values)

    async def _subscribe(self, session: Session, known: Values) -> None:
        """Reads alone would miss a value that lasts only a moment."""
        names = list(self._nodes.variables)
        last = self.notified = dict(known)

        def notified(index: int, data: ua.DataValue) -> None:
            name = names[index]
            value = _value(name, data)
            if value is not None and value != last[name] and not session.ended:
                self.record(Notify, name, value=value)
                last[name] = value

        subscription = Subscription(session, notified, lambda cause: self.record(Gap, "notifications", cause=cause))
        try:
            grants = await subscription.add(list(self._nodes.variables.values()))
            refusal = next((grant.status for grant in grants if not grant.status.startswith("Good")), "")
        except (ServiceFault, Trouble) as fault:
            refusal = fault.status
        if refusal:
            self.notified = {}
            self.record(Subscribe, "Subscription refused", status=refusal)
        else:
            lag, blind = max(grant.lag for grant in grants), max(grant.blind for grant in grants)
            self.record(Subscribe, "Subscribe", variables=names, lag=lag, blind=blind)

    async def close(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            await close_recorded(self._trace, session, self.name)

    def _now(self) -> float:
        return round(self._trace.wall(), 6)

    async def read(self) -> Values:
        variables, values = self._nodes.variables, {}
        found = await self.session.read_sure(list(variables.values()), lambda _: self._reaction)
        for name, data in zip(variables, found, strict=True):
            if (status := status_of(data)) != "Good":
                raise UaProblem(f"{name} was read with the status {status}")
            if (value := _value(name, data)) is None:
                raise UaProblem(f"{name} holds no value that the binding defines")
            values[name] = value
        return values

    async def look(self) -> Values:
        asked, values = self._now(), await self.read()
        self.record(Read, "state", values=values, asked=asked)
        return values

    async def fetch(self) -> float:
        """Take every message that it has queued. Returns when the Fetch left that found no more."""
        for _ in range(MAX_FETCHED):
            asked, session = self._now(), self.session
            try:
                status, outputs = await session.call(self._nodes.root, self._nodes.fetch)
            except UaProblem as problem:
                # It may have taken a message from the queue.
                self.record(Gap, rca.FETCH, cause=str(problem))
                raise
            if not status.startswith("Good") or len(outputs) != 1 or not isinstance(outputs[0], bytes | None):
                raise UaProblem(f"{rca.FETCH} answered {status}, without one ByteString")
            if not outputs[0]:
                return asked
            try:
                message = decode(outputs[0])
            except Malformed as error:
                self.record(Reply, MALFORMED, flaw=str(error), size=len(outputs[0]))
            else:
                self.record(Reply, message.kind.name, **message.facts())
        raise UaProblem(f"{rca.FETCH} returned more than {MAX_FETCHED} messages in a row")

    async def listen(self) -> None:
        """Fetch, and record the silence if nothing came."""
        known, asked = len(self._trace.events), await self.fetch()
        if not any(reply.peer == self.name for reply in of_kind(Reply, self._trace.events[known:])):
            self.record(Silence, "no message", asked=asked)

    async def write(self, message: Message, raw: bytes, wrong: str | None) -> None:
        """All but the Close, with which the subsystem gets the message."""
        damage = {"wrong": wrong} if wrong else {}
        kind = Write if message.kind in (Kind.map_data, Kind.railway_specific_parameter_data) else Call
        try:
            # An earlier message must not be taken for the answer to this one.
            await self.fetch()
        finally:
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
        self.record(Reply, RECEIPT, status=await self._upload.close())
