"""Where a trace first went wrong: after which input, in which state, and with which history."""

from collections.abc import Sequence

from smi_conformance.judging.judge import LOOKS
from smi_conformance.judging.results import Departure
from smi_conformance.recording.events import STIMULI, Event
from smi_conformance.spec import names
from smi_conformance.spec.smi import smi_id

MAX_HISTORY = 6
MAX_STATE = 12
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
    **dict.fromkeys(("Open", "PreloadStarted"), (80, 96, 95)),
    **dict.fromkeys(("Close", "PreloadFinished"), (98, 207, 208, 83, 182, 183)),
    "AbortUpdateProcess": (99, 89, 83),
    "Activate": (81, 86, 85, 87, 88, 83),
    "MDMRequestReset": (160,),
    "safety-fault": (68,),
    **dict.fromkeys(("closed", "a second session"), (125, 116)),
}


def _is_input(event: Event) -> bool:
    ends = event.kind == "session" and event.name in ("closed", "dropped")
    return ends or event.kind == "visit" or (event.kind in STIMULI and event.name not in (*LOOKS, "advance"))


def _own_name(event: Event) -> tuple[str, str | None]:
    name, owner = names.unqualified(event.name)
    return name, owner and owner.removesuffix(f".{names.FILE}")


def _sign(seen: Sequence[Event], last: Event, state: dict[str, str]) -> str:
    """`state` is the last that was read."""
    name, item = _own_name(last)
    writes = [event for event in seen if event.kind == "write" and _own_name(event)[1] == item]
    whole = bool(writes) and writes[-1].data.get("version") is not None
    if (
        name in ("Close", "PreloadFinished", "Write")
        and whole
        and state.get(f"{item}.PreloadState") == "PreloadingAborted"
    ):
        return "payload-rejected"
    if name == "Activate" and any(event.kind == "session" and event.name == "lost" for event in seen[last.seq :]):
        return "unexpected-reboot"
    return "no-reboot" * (name == "Activate" and state.get(f"{item}.ActivationState") == "NotYetActivatable")


def departure_in(events: Sequence[Event]) -> Departure | None:
    wrong = [
        e for e in events if e.kind in ("check", "finding", "doubt") and e.data["verdict"] in ("fail", "inconclusive")
    ]
    if not wrong:
        return None

    def position(event: Event) -> int:
        """A finding is recorded at the end, but belongs where its evidence is."""
        return int(max(event.data.get("evidence") or [event.seq]) if event.kind == "finding" else event.seq)

    first = min(wrong, key=lambda event: (event.kind == "doubt", position(event)))
    seen = events[: position(first) + 1]
    inputs, state, before, effective = list[Event](), dict[str, str](), dict[str, str](), dict[int, str]()
    for event in seen:
        if _is_input(event):
            inputs.append(event)
            before = dict(state)
        elif event.kind == "read" and isinstance(values := event.data.get("values"), dict):
            if inputs and any(state.get(name, value) != value for name, value in values.items()):
                effective[inputs[-1].seq] = inputs[-1].name
            state |= {name: str(value) for name, value in values.items()}
        if event.kind == "bench" and inputs[-1:] == [event]:
            effective[event.seq] = event.name
    trouble = next((str(event.data["cause"]) for event in seen if event.kind == "trouble"), "")
    step = next((event.name for event in reversed(seen) if event.kind == "step"), "")
    found = Departure(step=step, trouble=trouble, by_monitor=all(event.name == "monitor" for event in wrong))
    if not inputs:
        return found
    found.stimulus, found.item = _own_name(inputs[-1])
    own = [name for name in before if names.unqualified(name)[0] not in names.ITEM_VERSIONS]
    busy = [name for name in own if before[name] in ("Preloading", "Activating")]
    shown = [name for name in own if names.unqualified(name)[1] in (None, found.item) or name in busy]
    found.state = {name: before[name] for name in shown[:MAX_STATE]}
    found.history = [name for seq, name in effective.items() if seq != inputs[-1].seq][-MAX_HISTORY:]
    numbers = (
        number for event in reversed(inputs) for number in _DEFS.get(_own_name(event)[0], _DEFS.get(event.name, ()))
    )
    found.defs, found.sign = [smi_id(number) for number in dict.fromkeys(numbers)], _sign(seen, inputs[-1], state)
    return found
