"""The events that driving records. docs/evidence.md describes each kind, with its name and its keys."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

from smi_conformance.recording.events import Event, Key


class OnTheWire(Event):
    """OPC UA carries it."""

    # Their numbers in the file of `--capture`.
    packets = Key[Sequence[int]](())


# Done to the device


class Input(Event):
    """Something that is done to the device."""


class Call(Input, OnTheWire, kind="call"):
    """A method is called. In RCA, `data` holds the fields of the message."""

    # As text, each with its type.
    arguments = Key[Sequence[str]](())
    # Its name in the Binding, if that is not the event's.
    method = Key[str]("")


class Write(Input, OnTheWire, kind="write"):
    """A payload is written. In RCA, `data` holds the fields of the message."""

    payload = Key[str]()
    size = Key[int]()
    # Only a whole good payload has one.
    version = Key[str | None](None)
    older = Key[bool](False)


class BenchAction(Input, kind="bench"):
    arguments = Key[Sequence[str]](())


class Sent(Event, kind="sent"):
    """What a Write has got across."""

    size = Key[int]()
    chunks = Key[int]()
    sha256 = Key[str]()


class Visit(Event, kind="visit"):
    """A second session was opened and closed."""


class Request(Event, kind="request"):
    """A supplier's own step has used the session."""

    service = Key[Literal["Read", "Call", "Answer"]]()
    status = Key[str]("")
    value = Key[object](None)


# Seen of the device


class Observation(Event):
    """Something that is seen of the device. A pass needs one behind it."""


class Dial(Observation, kind="dial"):
    server_uri = Key[str]("")
    endpoint_url = Key[str]("")


class RefusedDial(Event, kind="refused"):
    reason = Key[str]()
    # None if the peer sent no ReverseHello.
    server_uri = Key[str | None](None)


class SessionChange(Observation, kind="session"):
    """Its name is opened, closed, dropped or lost."""

    reverse = Key[bool](False)
    start_time = Key[str]("")
    uptime = Key[float | None](None)
    cause = Key[str]("")


class NoSession(Event, kind="unreachable"):
    # A Refusal.
    cause = Key[str]()


class Hindered(Event, kind="hindered"):
    """Something other than the device has kept a session from opening."""


class Unopened(Event, kind="unopened"):
    """The file's Open gave no handle."""


class Browse(Observation, kind="browse"):
    """These keys are those of SMI. SDI-IO stores its survey in `data`."""

    problems = Key[Mapping[str, str]]()
    preload_methods = Key[bool | None](None)
    spellings = Key[Sequence[str]]()


class Binding(Event, kind="binding"):
    """The device's own nodes for the names in the events that follow."""

    # The URI by index, and the NodeId and browse path by name.
    namespaces = Key[Mapping[str, str]]()
    nodes = Key[Mapping[str, Sequence[str]]]()


class Grant(TypedDict):
    sampling: float
    publishing: float
    queue: int


class Subscribe(Observation, kind="subscribe"):
    variables = Key[Sequence[str]](())
    granted = Key[Sequence[Grant]]()
    # The status, by variable.
    refused = Key[Mapping[str, str]]({})
    # In RCA: how long a notification may trail, and for how long sampling sees nothing.
    lag = Key[float](0)
    blind = Key[float](0)


class Pending(Event, kind="pending"):
    """A call has shown an effect before its answer (reading 19)."""


class Reply(Observation, OnTheWire, kind="reply"):
    """The answer to a call. In RCA it may be a message, whose fields are in `data`."""

    status = Key[str]()


class Read(Observation, OnTheWire, kind="read"):
    # SMI records each value as text. The other suites record numbers and lists too.
    values = Key[Mapping[str, Any]]()

    @property
    def asked(self) -> float:
        """When the request went out, on the suite's clock."""
        return float(self.data.get("asked", self.t))

    @property
    def sent(self) -> float:
        """The same on the device's clock."""
        return float(self.data.get("sent", self.d))


class Notify(Observation, OnTheWire, kind="notify"):
    # As in a Read.
    value = Key[Any]()


class Gap(Event, kind="gap"):
    """Notifications may have been lost."""


class Silence(Observation, kind="silence"):
    """The suite had seen nothing new up to here."""

    begins = Key[bool](False)
    seconds = Key[float | None](None)
    # The variable whose notification the MDM was listening for.
    heard = Key[str]("")


class BenchDone(Observation, kind="done"):
    status = Key[Literal["ok", "refused", "failed", "unclear"]]()
    output = Key[str]("")


class Statement(Observation, kind="statement"):
    """The outcome of a supplier's own step."""

    holds = Key[bool]()


class DeviceLog(Event, kind="log"):
    """Last in a trace, and seen by no check."""

    text = Key[str]("")
    cut = Key[bool](False)
    error = Key[str | None](None)


# The course of the scenario


class ScenarioBegins(Event, kind="scenario"):
    requirements = Key[Sequence[str]]()


class ScenarioEnds(Event, kind="end"):
    """Every step has run. What follows hands the device on."""


class StepBegins(Event, kind="step"):
    keyword = Key[str]("")
    type = Key[str]("")
    supplier = Key[bool](False)


class Began(Event, kind="began"):
    """What an SMI scenario takes over from the run so far."""

    after = Key[str | None](None)
    setting = Key[Sequence[str]](())
    # The fields of a StateAtStart, and of a LearnedTiming.
    situation = Key[Mapping[str, Any] | None]()
    habits = Key[Mapping[str, Any]]()


class Anchor(Event, kind="anchor"):
    """The suite has driven the device to this state without a reset."""


class Trial(Event, kind="trial"):
    """A further test begins, which tells two causes apart."""


class Untried(Event, kind="untried"):
    """A timer left no time for these commands."""


class Choice(Event, kind="choice"):
    """The versions of Map Data that the DCM chose."""

    current = Key[int | None](None)
    new = Key[int | None](None)


class StepTrouble(Event, kind="trouble"):
    """Driving could not finish."""

    # A Cause.
    cause = Key[str]()
    # The device itself has failed a check of a precondition.
    unmet = Key[bool](False)


class Remark(Event, kind="remark"):
    judged = Key[bool](False)


class ExploreMove(Event, kind="move"):
    item = Key[str | None](None)


class Settled(Event, kind="settled"):
    """What the device came to rest at, after a move of `explore`."""

    values = Key[Mapping[str, str]]()


def values_in(event: Event) -> Mapping[str, Any]:
    """By variable: what a read or a notification shows. Other events show none."""
    if isinstance(event, Notify):
        return {event.name: event.value}
    return event.values if isinstance(event, Read) else {}
