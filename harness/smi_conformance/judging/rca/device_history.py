"""What is known about each subsystem, derived from the events."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import cast

from smi_conformance.judging import device_history, watching
from smi_conformance.judging.judgement import Judgement, inconclusive
from smi_conformance.judging.sentence import Step
from smi_conformance.profile.model import Profile
from smi_conformance.profile.rca import MapData, Subsystem, common_maps
from smi_conformance.recording.events import Cause, Event, of_kind
from smi_conformance.recording.facts import (
    BenchAction,
    BenchDone,
    Call,
    Choice,
    Gap,
    Notify,
    Read,
    Reply,
    SessionChange,
    Silence,
    Statement,
    StepTrouble,
    Subscribe,
    Write,
    values_in,
)
from smi_conformance.recording.notes import Watch
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, STATUS, Kind

# The names of events that are no message.
RECEIPT, MALFORMED = f"{rca.INBOX}.Close", "malformed message"
# Device seconds. The bench is told a step of the clock to three decimals.
_ROUNDING = 0.001

Value = int | bool | str


class Who(StrEnum):
    EVERY = "every subsystem"
    OTHERS = "every other subsystem"
    FOCUS = "the subsystem"
    APS = "the APS"


class Halt(Exception):
    """Ends a check, and the driving of its step, with a judgement that is no pass."""

    def __init__(self, judgement: Judgement) -> None:
        super().__init__(judgement.message)
        self.judgement = judgement


def is_positive(message: Event) -> bool:
    """Whether its status field has the first of its values, such as Preloaded or Completed."""
    name, values = STATUS[Kind[message.name]]
    return bool(message.data.get(name) == values[0])


def is_message(event: Event) -> bool:
    """Whether it is a message from a subsystem that could be decoded."""
    return isinstance(event, Reply) and event.name in Kind.__members__


def asked(look: Event) -> float:
    """When the request of a `read` or `silence` left. What it shows held then, or later."""
    return float(look.data.get("asked", 0))


def value_in(event: Event, variable: str) -> Value | None:
    return cast(Value | None, values_in(event).get(variable))


@dataclass(eq=False)
class Exchange:
    """A message to one subsystem, with all that came from it until the next."""

    peer: "Peer"
    sent: Event
    # The last read before it.
    before: Read | None
    # Whether the bench was told to make it fail, or to keep it from the subsystem.
    blocked: bool
    silenced: bool
    receipt: Reply | None = None
    replies: list[Reply] = field(default_factory=list)
    reads: list[Read] = field(default_factory=list)
    # The last Fetch that found nothing before the answer came.
    silence: Silence | None = None
    # The last step of the clock before the answer came.
    advance: Event | None = None

    @property
    def kind(self) -> Kind:
        return Kind[self.sent.name]

    @property
    def version(self) -> int:
        return int(self.sent.data["Version"])

    @property
    def damage(self) -> str | None:
        return self.sent.data.get("wrong")

    @property
    def refused(self) -> bool:
        return self.receipt is not None and not self.receipt.status.startswith("Good")

    @property
    def answer(self) -> Reply | None:
        """A message that cannot be decoded counts only if no proper answer came with it."""
        names = (ANSWER[self.kind].name, MALFORMED) if self.kind in ANSWER else ()
        return next((reply for name in names for reply in self.replies if reply.name == name), None)

    @property
    def agreed(self) -> bool:
        return self.answer is not None and self.answer.name != MALFORMED and is_positive(self.answer)


@dataclass(eq=False)
class Peer:
    declared: Subsystem
    # Since the Map Data was last chosen.
    exchanges: list[Exchange] = field(default_factory=list)
    history: list[Event] = field(default_factory=list)
    # The commands that it has answered positively, in this activation.
    agreed: set[Kind] = field(default_factory=set)
    read: Read | None = None
    subscription: Subscribe | None = None
    # The bench action that last restarted it, and its sessions, messages and silences since.
    restart: BenchAction | None = None
    since_restart: list[Event] = field(default_factory=list)
    # Its request, or a message that cannot be decoded in its place, until the DCM answers.
    request: Event | None = None
    blocked: set[Kind] = field(default_factory=set)
    silenced: bool = False
    resuming: bool = False

    @property
    def name(self) -> str:
        return self.declared.name

    @property
    def reads(self) -> list[Read]:
        return list(of_kind(Read, self.history))

    @property
    def last(self) -> Exchange:
        if not self.exchanges:
            raise Halt(inconclusive(f"The DCM has sent nothing to {self.name}."))
        return self.exchanges[-1]

    def shown(self, variable: str, after: int = -1) -> list[tuple[Value, Event]]:
        """Each value that was read or notified after that event."""
        values = ((value_in(event, variable), event) for event in self.history if event.seq > after)
        return [(value, event) for value, event in values if value is not None]

    def see(self, event: Event) -> None:
        last = self.exchanges[-1] if self.exchanges else None
        if isinstance(event, SessionChange | Silence | Gap):
            self.since_restart.append(event)
        if isinstance(event, Read | Notify) or (isinstance(event, Gap) and event.name == "notifications"):
            self.history.append(event)
        match event:
            case Call() | Write():
                self._sent(event)
            case Reply():
                self._replied(event, last)
            case Read():
                self.read = event
                if last:
                    last.reads.append(event)
            case Silence() if last and not last.answer:
                last.silence = event
            case Subscribe():
                self.subscription = event
            case BenchAction() | BenchDone():
                self._bench(event)

    def _sent(self, event: Event) -> None:
        kind = Kind[event.name]
        self.exchanges.append(Exchange(self, event, self.read, kind in self.blocked, self.silenced))
        self.blocked.discard(kind)
        if kind in (Kind.map_data, Kind.map_data_version_check):
            self.request, self.agreed = None, set() if kind == Kind.map_data else {Kind.map_data}

    def _replied(self, event: Reply, last: Exchange | None) -> None:
        if event.name == Kind.map_data_request.name or (event.name == MALFORMED and not self.request):
            self.request = event
        if last and event.name == RECEIPT:
            last.receipt = event
        elif last and event.name != Kind.map_data_request.name:
            last.replies.append(event)
            self.agreed |= {last.kind} if last.agreed else set()

    def _bench(self, event: BenchAction | BenchDone) -> None:
        if isinstance(event, BenchDone):
            self.silenced &= not (event.name == rca.SILENCE and self.resuming and event.status == "ok")
        elif event.name in (rca.RESTART, rca.ERASE, "restore"):
            self.restart, self.since_restart, self.request, self.agreed = event, [], None, set()
        elif event.name in rca.BLOCKS:
            self.blocked.add(rca.BLOCKS[event.name])
        elif event.name == rca.SILENCE:
            # Already now: an action that fails half-way must still be undone.
            self.silenced, self.resuming = True, event.arguments[-1] == "off"


class Subsystems(device_history.DeviceHistory):
    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.peers = {declared.name: Peer(declared) for declared in profile.subsystems}
        self.aps = next(peer for peer in self.peers.values() if peer.declared.role == "APS")
        # All of the scenario, in order.
        self.exchanges: list[Exchange] = []
        # The event in which the DCM chose the current and the new Map Data.
        self.chosen: Choice | None = None
        # The last thing that may set off a reaction, the step of the clock that let it come, and the last step.
        self.stirred: Event | None = None
        self.stepped: Event | None = None
        self.advance: Event | None = None
        # Wall seconds: the longest that a reaction was seen to take.
        self.needed = 0.0
        self.in_step = False

    def who(self, who: Who) -> list[Peer]:
        if who == Who.APS:
            return [self.aps]
        if who != Who.EVERY and self.focus not in self.peers:
            raise Halt(inconclusive('No subsystem is in focus. Begin with: Given the subsystem is "NAME".'))
        peers = self.peers.values()
        return [peer for peer in peers if who == Who.EVERY or (peer.name == self.focus) == (who == Who.FOCUS)]

    def map(self, which: str) -> MapData:
        version = self.chosen.data.get(which) if self.chosen else None
        for declared in common_maps(self.profile.subsystems):
            if declared.version == version:
                return declared
        begin = "Given every subsystem runs on the current Map Data"
        raise Halt(inconclusive(f"There is no {which} Map Data yet. Begin with: {begin}."))

    @property
    def sent_in_step(self) -> list[Exchange]:
        return [each for each in self.exchanges if each.sent.seq > self.began.seq]

    def see(self, event: Event) -> None:
        if isinstance(event, Choice):
            self.chosen = event
            for peer in self.peers.values():
                peer.exchanges, peer.history, peer.agreed = [], [], set()
        elif isinstance(event, BenchDone) and event.name == "advance":
            self._advanced(event)
        elif event.peer in self.peers:
            self.peers[event.peer].see(event)
            self.exchanges += self.peers[event.peer].exchanges[-1:] if isinstance(event, Call | Write) else []
        elif isinstance(event, BenchAction) and event.name == "restore":
            for peer in self.peers.values():
                peer.see(event)
        if isinstance(event, Call | Write | Reply | SessionChange | BenchDone | Statement) and event.name != "advance":
            self.stirred, self.stepped = event, None

    def _advanced(self, event: Event) -> None:
        self.advance, moved = event, event.d - (self.stirred.d if self.stirred else 0)
        if self.stepped is None and moved >= watching.steps_to_watch(self.profile) - _ROUNDING:
            self.stepped = event
        for peer in self.peers.values():
            if peer.exchanges and not peer.last.answer:
                peer.last.advance = event

    def begin(self, step: Step, event: Event) -> None:
        super().begin(step, event)
        self.in_step = True

    def end(self, judgement: Judgement) -> None:
        self.in_step = False
        slow = (note.data["seconds"] for note in judgement.notes if (note.kind, note.name) == (Watch, "needed"))
        self.needed = max([self.needed, *slow])

    @property
    def watch(self) -> float:
        return watching.wall_to_watch(self.profile, self.needed)

    @property
    def watch_ends(self) -> float | None:
        """When any reaction is overdue, and notified. None while a stepped clock has yet to move."""
        start = self.stepped if watching.steps_to_watch(self.profile) else self.stirred
        lags = (peer.subscription.lag for peer in self.peers.values() if peer.subscription)
        return start.t + self.watch + min(max(lags, default=0), self.deadlines.boot) if start else None

    def explain(self, trouble: StepTrouble) -> Judgement:
        cause = trouble.cause
        if cause == Cause.STUCK and self.in_step:
            # Driving may have stopped at what the check sees too, and only the check knows of the binding's rules.
            own = self.ask()
            return inconclusive(trouble.name, *own.evidence).noting(*own.notes)
        # The paper says nothing of OPC UA requests, so one that gets no answer fails none of its sections.
        return inconclusive(trouble.name) if cause == Cause.UNANSWERED else super().explain(trouble)
