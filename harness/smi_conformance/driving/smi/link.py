"""One session with the device, with every exchange recorded in the trace."""

from collections import defaultdict
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from asyncua import ua

from smi_conformance.driving.smi.nodes import Nodes
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.verdicts import Failed, Inconclusive
from smi_conformance.recording.events import Event
from smi_conformance.spec import names
from smi_conformance.ua.errors import Lost
from smi_conformance.ua.files import Upload
from smi_conformance.ua.session import Session
from smi_conformance.ua.watch import Grant, Subscription

# These say nothing about SMI: the login or the binding does not fit the device.
_NOT_UNDERSTOOD = (
    "BadUserAccessDenied",
    "BadSecurityModeInsufficient",
    "BadArgumentsMissing",
    "BadTooManyArguments",
)


def _check_understood(request: str, status: str) -> None:
    if status in _NOT_UNDERSTOOD:
        raise Inconclusive(f"{request} was answered with {status}. Check the profile's login and binding.")


@dataclass(frozen=True)
class Reading:
    values: dict[str, str]
    # Device seconds. The values held at some moment between the two.
    sent: float
    received: float


@dataclass(frozen=True)
class Episode:
    """A value as reads have seen it. Any notification of it comes after the event `after`."""

    value: str
    after: int
    first_read: Event


class Link:
    def __init__(self, stage: Stage, session: Session, nodes: Nodes, reverse: bool) -> None:
        self.stage = stage
        self.session = session
        self.nodes = nodes
        self.registered = False
        self.uploads: dict[str, Upload] = {}
        self.grants: dict[str, Grant] = {}
        self.notifications: dict[str, list[Event]] = defaultdict(list)
        self.episodes: dict[str, list[Episode]] = defaultdict(list)
        # The longest that a notification has trailed a read of the same value, in wall seconds.
        self.delay = 0.0
        # Device seconds.
        self.last_request = stage.now()
        self.loss: Event | None = None
        self._trace = stage.trace
        self._subscription = Subscription(session, self._notified)
        self._watched: list[str] = []
        self._last_read: Event | None = None
        self._asked_at: dict[str, int] = {}
        self.opened = self._trace.record("session", "opened", reverse=reverse)
        session.on_lost = self._lost

    def _lost(self) -> None:
        self.loss = self._trace.record("session", "lost")
        self._trace.wake()

    def require(self, *wanted: str) -> None:
        for name in wanted:
            if name in self.nodes.problems:
                raise Inconclusive(f"{self.nodes.problems[name]} See Eu.Gen-SMI.53.")
        if self.session.ended:
            raise Lost("the connection was closed")

    def _decode(self, name: str, data: ua.DataValue) -> str:
        kind = data.Value.VariantType.name if data.Value is not None else "Null"
        if name in self.nodes.literals and kind not in ("Int32", "Null") and name not in self._asked_at:
            self._trace.remark(f"{names.unqualified(name)[0]} is sent as {kind}; an enumeration is an Int32.")
        return self.nodes.decode(name, data)

    def read(self, wanted: Sequence[str], repeat: bool = False) -> Reading:
        """`repeat` is for polling: a read that finds what the one before it found is not recorded again."""
        self.require(*wanted)
        position, sent = len(self._trace.events), self.stage.now()
        found = self.stage.lab.loop.run(self.session.read, [self.nodes.variables[name] for name in wanted])
        self.last_request = self.stage.now()
        values = {name: self._decode(name, data) for name, data in zip(wanted, found, strict=True)}
        for name, value in values.items():
            _check_understood(f"Reading {name}", value[1:-1])
        last = self._last_read
        if not (repeat and last and last.data["values"] == values and last.seq == len(self._trace.events) - 1):
            last = self._last_read = self._trace.record("read", "Read", values=values, sent=round(sent, 6))
        for name, value in values.items():
            if not self.episodes[name] or self.episodes[name][-1].value != value:
                self.episodes[name].append(Episode(value, self._asked_at.get(name, 0) - 1, last))
            self._asked_at[name] = position
        return Reading(values, sent, self.last_request)

    def value(self, name: str) -> str | None:
        """As last read."""
        return self.episodes[name][-1].value if self.episodes[name] else None

    def subscribe(self, wanted: Sequence[str]) -> None:
        wanted = [name for name in wanted if name not in self.grants]
        if not wanted:
            return
        self.require(*wanted)
        self._watched += wanted
        grants = self.stage.lab.loop.run(self._subscription.add, [self.nodes.variables[name] for name in wanted])
        self.last_request = self.stage.now()
        self.grants |= zip(wanted, grants, strict=True)
        self._trace.record(
            "subscribe",
            "Subscribe",
            variables=wanted,
            granted=[asdict(each) for each in dict.fromkeys(grants)],
        )
        for name in wanted:
            _check_understood(f"Subscribing to {name}", self.grants[name].status)
            if not self.grants[name].status.startswith("Good"):
                raise Failed(f"A subscription to {name} should be accepted. The answer was {self.grants[name].status}.")

    def _notified(self, index: int, data: ua.DataValue) -> None:
        name = self._watched[index]
        event = self._trace.record("notify", name, value=self.nodes.decode(name, data))
        self.notifications[name].append(event)
        if self.value(name) == event.data["value"]:
            self.delay = max(self.delay, event.t - self.episodes[name][-1].first_read.t)
        # Whoever waits for it may have looked before it was in the list.
        self._trace.wake()

    def heard(self, name: str, episode: Episode) -> Event | None:
        """The notification of an episode, once it cannot be a late one of an earlier episode with the same value."""
        alike = [event for event in self.notifications[name] if event.data["value"] == episode.value]
        if not alike or alike[-1].seq <= episode.after:
            return None
        earlier = sum(each.value == episode.value and each.after < episode.after for each in self.episodes[name])
        return alike[-1] if len(alike) > earlier or self._lasted(name, episode) else None

    def _lasted(self, name: str, episode: Episode) -> bool:
        return self._trace.wall() - episode.first_read.t > self.lag(name)

    def in_step(self, name: str) -> bool:
        """Whether notifications have caught up with the last read, or sampling has left them nothing to report."""
        episode, notified = self.episodes[name][-1], self.notifications[name]
        if self.heard(name, episode):
            return True
        return (
            self.grants[name].blind > 0
            and self._lasted(name, episode)
            and [event.data["value"] for event in notified[-1:]] == [episode.value]
        )

    def lag(self, name: str) -> float:
        """Wall seconds that a notification may take: as granted, or as measured if that is longer."""
        return max(self.grants[name].lag, self.delay)

    def call(self, method: str, item: str | None, timeout: float | None = None) -> str:
        name = names.qualified(method, item)
        self.require(name)

        async def request() -> str:
            return (await self.session.call(*self.nodes.methods[name], timeout=timeout))[0]

        return self.exchange("call", name, request)

    def exchange(self, kind: str, name: str, request: Callable[[], Awaitable[str]], **data: Any) -> str:
        """Returns the name of the answer's status."""
        self._trace.record(kind, name, **data)
        status = self.stage.lab.loop.run(request)
        self.last_request = self._trace.record("reply", name, status=status).d
        _check_understood(name, status)
        return status

    def close(self, drop: bool = False) -> None:
        if not self.session.ended:
            self._trace.record("session", "dropped" if drop else "closed")
        self.stage.lab.loop.run(self.session.drop if drop else self.session.close)
