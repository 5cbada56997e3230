"""Where a trace first went wrong: after which input, in which state, and with which history."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from math import inf

from smi_conformance.judging.judge import LOOKS
from smi_conformance.judging.results import Departure, Sign
from smi_conformance.recording.events import Event, first_of, of_kind
from smi_conformance.recording.facts import (
    BenchAction,
    Input,
    Read,
    SessionChange,
    StepBegins,
    StepTrouble,
    Visit,
    Write,
    values_in,
)
from smi_conformance.recording.notes import Doubt, Finding, Ruling
from smi_conformance.spec import names
from smi_conformance.spec.smi import smi_id

MAX_HISTORY = 6
MAX_STATE = 12
BUSY = ("Preloading", "Activating")
_BOOT = (113, 116, 115, 159, 109)
_BEGIN = (71, 157, 73, 75)
# By input: the Defs that it may bring about.
_DEFS = {
    **dict.fromkeys(("restore", "reset", "power-cycle"), _BOOT),
    "RegistrationsReady": (120, 110, *_BEGIN),
    "MDMSafeMaintenance": (126, 123, *_BEGIN),
    "StartAsyncPreload": (124, *_BEGIN),
    "release-pdi": (123, 115, 159, 109, *_BEGIN),
    "MaintainingFinished": (79, 67),
    **dict.fromkeys(("Open", "PreloadStarted", "Write"), (80, 96, 95)),
    **dict.fromkeys(("Close", "PreloadFinished"), (98, 207, 208, 83, 182, 183)),
    "AbortUpdateProcess": (99, 89, 83),
    "Activate": (81, 86, 85, 87, 88, 83),
    "MDMRequestReset": (160,),
    "safety-fault": (68,),
    **dict.fromkeys(("closed", "a second session"), (125, 116)),
}


@dataclass
class _Turn:
    """An input, and what was read before and after it."""

    event: Event
    before: dict[str, str] = field(default_factory=dict)
    changed: bool = False


def _is_input(event: Event) -> bool:
    if isinstance(event, SessionChange):
        return event.name in ("closed", "dropped")
    return isinstance(event, Input | Visit) and event.name not in (*LOOKS, "advance")


def _own_name(event: Event) -> tuple[str, str | None]:
    name, owner = names.unqualified(event.name)
    return name, owner and owner.removesuffix(f".{names.FILE}")


def _turns(events: Sequence[Event]) -> list[_Turn]:
    turns, state = list[_Turn](), dict[str, str]()
    for event in events:
        if _is_input(event):
            turns.append(_Turn(event, state))
        elif isinstance(event, Read) and "values" in event.data:
            values = {name: str(value) for name, value in event.values.items()}
            if turns and any(state.get(name, value) != value for name, value in values.items()):
                turns[-1].changed = True
            state = state | values
    return turns


def _defs(turns: Iterable[_Turn]) -> list[str]:
    """Those of the last input first."""
    events = reversed([turn.event for turn in turns])
    numbers = (number for event in events for number in _DEFS.get(_own_name(event)[0], _DEFS.get(event.name, ())))
    return [smi_id(number) for number in dict.fromkeys(numbers)]


def _sign(events: Sequence[Event], last: Event) -> tuple[Sign, str]:
    """With the version of the good payload that it concerns."""
    name, item = _own_name(last)
    writes = [write for write in of_kind(Write, events[: last.seq + 1]) if _own_name(write)[1] == item]
    version = str(writes[-1].version or "") if writes else ""
    # All that followed the input, since a check may have ended at its first effect.
    since = list(takewhile(lambda event: not _is_input(event), events[last.seq + 1 :]))
    shown = {(variable, str(value)) for event in since for variable, value in values_in(event).items()}
    if name in ("Close", "PreloadFinished", "Write") and version:
        if (f"{item}.PreloadState", "PreloadingAborted") in shown:
            return "payload-rejected", version
    elif name == "Activate" and first_of(SessionChange, since, "lost"):
        return "unexpected-reboot", version
    elif name == "Activate" and (f"{item}.ActivationState", "NotYetActivatable") in shown:
        return "no-reboot", version
    return "", ""


def _position(ruling: Ruling) -> int:
    """A finding is recorded at the end, but belongs where its evidence is."""
    return max(ruling.evidence, default=ruling.seq) if isinstance(ruling, Finding) else ruling.seq


def _afterwards(wrong: Sequence[Ruling], rest: Sequence[Event]) -> list[str]:
    """`rest` follows the departure."""
    further = next((event.seq for event in rest if _is_input(event)), inf)
    at_once = {key for ruling in wrong if _position(ruling) < further for key in ruling.requirements}
    failed = (key for ruling in wrong if ruling.verdict == "fail" for key in ruling.requirements)
    return [key for key in dict.fromkeys(failed) if key not in at_once]


def _state(before: dict[str, str], item: str | None) -> dict[str, str]:
    """Of the other items, only what they are busy with."""
    own = (name for name in before if names.unqualified(name)[0] not in names.ITEM_VERSIONS)
    shown = [name for name in own if names.unqualified(name)[1] in (None, item) or before[name] in BUSY]
    return {name: before[name] for name in shown[:MAX_STATE]}


def departure_in(events: Sequence[Event]) -> Departure | None:
    wrong = [ruling for ruling in of_kind(Ruling, events) if ruling.verdict in ("fail", "inconclusive")]
    if not wrong:
        return None
    first = min(wrong, key=lambda ruling: (isinstance(ruling, Doubt), _position(ruling)))
    seen = events[: _position(first) + 1]
    step, trouble = first_of(StepBegins, reversed(seen)), first_of(StepTrouble, seen)
    found = Departure(
        step=step.name if step else "",
        trouble=trouble.cause if trouble else "",
        seconds=seen[-1].d,
        afterwards=_afterwards(wrong, events[len(seen) :]),
        by_monitor=all(ruling.name == "monitor" for ruling in wrong),
        by_fingerprint=any(event.name == "fingerprint" and event.seq in first.evidence for event in seen),
        imprecise=isinstance(first, Doubt) and first.breach is None,
    )
    if not (turns := _turns(seen)):
        return found
    *earlier, last = turns
    found.stimulus, found.item = _own_name(last.event)
    found.inputs, found.state = len(turns), _state(last.before, found.item)
    notable = [turn.event.name for turn in earlier if turn.changed or isinstance(turn.event, BenchAction)]
    found.history = notable[-MAX_HISTORY:]
    reacted = max((index for index, turn in enumerate(earlier) if turn.changed), default=0)
    found.defs, found.due, found.unconfirmed = _defs(turns), _defs([last]), _defs(earlier[reacted:])
    found.sign, found.version = _sign(events, last.event)
    return found
