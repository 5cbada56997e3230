"""Whether the events of a trace bear out the steps that it says have passed."""

import re
from collections.abc import Iterator, Sequence

from smi_conformance.recording.events import OBSERVATIONS, STIMULI, Event
from smi_conformance.spec.names import qualified, unqualified

_VALUE = re.compile(
    r"(?:the item's )?(?P<name>OperationState|UpdateInitState|(?:Preload|Activation)State|(?:Current|Preloaded)Version)"
    r' (?P<verb>becomes|is|stays|is initialised to) "(?P<values>.*)"'
    r"(?:, and that is notified| once every item is initialised| when \w+ expires)?"
)
_ITEM_EXPIRES = re.compile(r'the item becomes "(?P<value>\w+)" when \w+ expires')
_FOCUS = re.compile(r'the item is "(.+)"')


def disorder(events: Sequence[Event]) -> Iterator[str]:
    """What no trace of any suite shows."""
    step: Event | None = None
    for position, event in enumerate(events):
        if event.seq != position or (position and event.t < events[position - 1].t):
            yield f"event {position} is missing or out of order"
            return
        if event.kind in ("step", "end") and step is not None:
            yield f"the step at event {step.seq} has no check"
        if event.kind == "step":
            step = event
        elif event.kind == "check":
            if step is None or (step.seq, step.name) != (event.data["step"], event.name):
                yield f"the check at event {position} belongs to no step"
            step = None
            if event.data["verdict"] == "pass":
                yield from _unfounded(event, events)


def _unfounded(check: Event, events: Sequence[Event]) -> Iterator[str]:
    if check.data["message"]:
        yield f"the check at event {check.seq} passes, but has the message of one that did not"
    cited = [events[seq] for seq in check.data["evidence"] if 0 <= seq < check.seq]
    if check.data["type"] != "then" and check.data["requirements"]:
        yield f"the check at event {check.seq} passes a requirement, but is no Then"
    if check.data["type"] == "then" and not any(event.kind in OBSERVATIONS for event in cited):
        yield f"the check at event {check.seq} passes with nothing observed behind it"


def focused(events: Sequence[Event]) -> set[str]:
    """The SMI items that a trace put in focus."""
    return {found[1] for event in events if event.kind == "step" and (found := _FOCUS.fullmatch(event.name))}


def contradictions(events: Sequence[Event]) -> Iterator[str]:
    """For the SMI sentences that name a value or a timer. `disorder` must have found nothing."""
    item: str | None = None
    # The start of the current step, and of the last one that did something to the device.
    began = acted = 0
    for event in events:
        if event.kind == "step":
            began = event.seq
            item = found[1] if (found := _FOCUS.fullmatch(event.name)) else item
        elif event.kind in STIMULI and event.name not in ("state", "advance"):
            acted = began
        elif event.kind == "check" and event.data["verdict"] == "pass":
            span = events[began : event.seq]
            if problem := _timer(event, span) or _value(event, item, span, events[acted : event.seq]):
                yield f'the step "{event.name}" passes at event {event.seq}, but {problem}'


def _timer(check: Event, span: Sequence[Event]) -> str | None:
    for event in span:
        if event.kind == "timer":
            most, shortest = event.data["at_most"], event.data["expected"] - event.data["tolerance"]
            if most is None:
                return f"event {event.seq} says that {event.name} had not expired"
            if check.name.endswith("about to expire") and most <= round(shortest, 3):
                return f"event {event.seq} says that {event.name} had expired by {most:g} s"
    return None


def _shown(events: Sequence[Event]) -> Iterator[tuple[str, str]]:
    for event in events:
        if event.kind == "read":
            yield from event.data["values"].items()
        elif event.kind == "notify":
            yield event.name, event.data["value"]


def _value(check: Event, item: str | None, span: Sequence[Event], since_stimulus: Sequence[Event]) -> str | None:
    if found := _ITEM_EXPIRES.fullmatch(check.name):
        seen = any(value == found["value"] for _, value in _shown(since_stimulus))
        return None if seen else "no event shows that value"
    found = _VALUE.fullmatch(check.name)
    # Reading 1 allows another initial value.
    if found is None or any(event.kind == "reading" and event.name == "R1" for event in span):
        return None
    variable, values = found["name"], found["values"].split('" or "')
    for name, value in _shown(span if found["verb"] in ("is", "stays") else since_stimulus):
        if value in values and (name == qualified(variable, item) if item else unqualified(name)[0] == variable):
            return None
    return "no event shows that value"
