"""One session with the device, with every exchange recorded."""

from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import wait
from dataclasses import asdict
from typing import Any

from asyncua import ua

from smi_conformance.driving.sessions import close_recorded, record_opened
from smi_conformance.driving.smi.nodes import Nodes
from smi_conformance.driving.stage import STALLED, Stage
from smi_conformance.driving.trouble import Stuck
from smi_conformance.driving.wire import arguments_as_text
from smi_conformance.recording.events import first_of
from smi_conformance.recording.facts import Browse, Call, Gap, Input, Notify, Pending, Read, Reply, Subscribe
from smi_conformance.spec import names
from smi_conformance.ua.errors import Lost
from smi_conformance.ua.files import Upload
from smi_conformance.ua.session import Session, status_of
from smi_conformance.ua.status import in_doubt
from smi_conformance.ua.watch import Subscription

# These say nothing about SMI: the login or the binding does not fit the device.
_NOT_UNDERSTOOD = ("BadUserAccessDenied", "BadSecurityModeInsufficient", "BadArgumentsMissing", "BadTooManyArguments")
# Wall seconds between two looks at a call that has no answer yet.
LOOK_GAP = 0.05
_STATES = (*names.ROOT_VARIABLES, *names.ITEM_STATES)


def _check_understood(request: str, status: str) -> None:
    if status in _NOT_UNDERSTOOD:
        raise Stuck(f"{request} was answered with {status}. Check the profile's login and binding.")


class Link:
    def __init__(self, stage: Stage, session: Session, nodes: Nodes, reverse: bool) -> None:
        self.session = session
        self.nodes = nodes
        self.uploads: dict[str, Upload] = {}
        # Of the last call.
        self.outputs: list[Any] = []
        self._stage = stage
        self._trace = trace = stage.trace
        self._subscription = Subscription(session, self._notified, lambda cause: trace.record(Gap, cause))
        self._watched: list[str] = []
        self._was_good: set[str] = set()
        # Asking again has not helped with these.
        self._unsure: set[str] = set()
        record_opened(trace, session, reverse)
        spellings = list(dict.fromkeys(nodes.other_spellings))
        trace.record(Browse, "SMI", problems=nodes.problems, preload_methods=nodes.preload_methods, spellings=spellings)
        nodes.own.record(trace)

    def require(self, *wanted: str) -> None:
        for name in wanted:
            if name in self.nodes.problems:
                raise Stuck(f"{self.nodes.problems[name]} See Eu.Gen-SMI.53.")
        if self.session.ended:
            raise Lost(self.session.cause or "the connection was closed")

    def read(self, wanted: Sequence[str]) -> dict[str, str]:
        self.require(*wanted)
        stage, nodes = self._stage, [self.nodes.variables[name] for name in wanted]
        asked, sent = self._trace.wall(), stage.now()
        read = stage.lab.loop.run(self.session.read_sure, nodes, lambda index: self._patience(wanted[index]))
        found = dict(zip(wanted, read, strict=True))
        self._check_sure(found)
        values = {name: self._decode(name, data) for name, data in found.items()}
        for name, value in values.items():
            _check_understood(f"Reading {name}", value[1:-1])
        self._trace.record(Read, "Read", values=values, sent=round(sent, 6), asked=round(asked, 6))
        return values

    def _needed(self, name: str) -> bool:
        """A state that was known and no longer is would send the MDM the wrong way. One not set yet is no news."""
        return name in self._was_good and names.unqualified(name)[0] in _STATES

    def _patience(self, name: str) -> float | None:
        if name in self._unsure:
            return None
        self._trace.remark(f"The value of {name} was in doubt, and the suite read it again.")
        return self._stage.deadlines.reaction if self._needed(name) else 0

    def _check_sure(self, found: dict[str, ua.DataValue]) -> None:
        for name, data in found.items():
            if (status := status_of(data)) == "Good":
                self._was_good.add(name)
                self._unsure.discard(name)
            elif in_doubt(data) and self._needed(name):
                raise Stuck(f"{name} was read with the status {status}, so its value proves nothing.")
            elif in_doubt(data):
                self._unsure.add(name)

    def _decode(self, name: str, data: ua.DataValue) -> str:
        kind = data.Value.VariantType.name if data.Value is not None else "Null"
        if name in self.nodes.literals and kind not in ("Int32", "Null"):
            self._trace.remark(f"{names.unqualified(name)[0]} is sent as {kind}; an enumeration is an Int32.")
        if data.StatusCode is not None and data.StatusCode.is_uncertain():
            return f"<{data.StatusCode.name}>"
        return self.nodes.decode(name, data)

    def subscribe(self, wanted: Sequence[str]) -> dict[str, str]:
        """Returns the status of each variable that the device has refused."""
        if not (wanted := [name for name in wanted if name not in self._watched]):
            return {}
        self.require(*wanted)
        self._watched += wanted
        grants = self._stage.lab.loop.run(self._subscription.add, [self.nodes.variables[name] for name in wanted])
        pairs = list(zip(wanted, grants, strict=True))
        refused = {name: grant.status for name, grant in pairs if not grant.status.startswith("Good")}
        for name, status in refused.items():
            _check_understood(f"Subscribing to {name}", status)
        self._trace.record(
            Subscribe,
            "Subscribe",
            variables=[name for name in wanted if name not in refused],
            granted=[asdict(each) for each in dict.fromkeys(grants)],
            refused=refused,
        )
        return refused

    def _notified(self, index: int, data: ua.DataValue) -> None:
        self._trace.record(Notify, self._watched[index], value=self._decode(self._watched[index], data))

    def call(self, method: str, item: str, version: str | None, timeout: float | None, leaves: bool = False) -> str:
        name = names.qualified(method, item)
        self.require(name)
        target, arguments = self.nodes.method(name, item), self.nodes.arguments(name, item, version)
        said: dict[str, Any] = {"arguments": arguments_as_text(arguments)} if arguments else {}
        if (own_name := self.nodes.own_name(name, item)) != name:
            said["method"] = own_name

        async def request() -> str:
            status, self.outputs = await self.session.call(*target, arguments, timeout)
            return status

        return self.exchange(Call, name, request, leaves, **said)

    def exchange(
        self, kind: type[Input], name: str, request: Callable[[], Awaitable[str]], leaves: bool = False, **data: Any
    ) -> str:
        """Returns the name of the answer's status.

        A device may answer only when its work is done (reading 19). The MDM `leaves` a call open if that is never.
        """
        stage, asked = self._stage, self._trace.record(kind, name, **data)
        future, moved = stage.lab.loop.start(request), asked.t
        try:
            while not wait([future], LOOK_GAP).done:
                waited = (now := self._trace.wall()) - asked.t
                notified = first_of(Notify, self._trace.events[asked.seq :])
                if leaves and (notified or waited > stage.deadlines.reaction):
                    self._trace.record(Pending, name)
                    return ""
                if stage.clock.stepped and stage.profile.can("advance") and kind is Call and now - moved > STALLED:
                    # The work may need the clock, which follows the wall clock meanwhile.
                    stage.advance(now - moved)
                    moved = now
            status = future.result()
        except BaseException:
            future.cancel()
            raise
        self._trace.record(Reply, name, status=status)
        _check_understood(name, status)
        return status

    def close(self, drop: bool = False) -> None:
        self._stage.lab.loop.run(close_recorded, self._trace, self.session, "device", drop)
