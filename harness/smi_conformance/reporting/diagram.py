"""A trace as the rows of a sequence diagram, in one part for each step. The report and Allure each draw them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from smi_conformance.recording import facts
from smi_conformance.recording.events import Event, first_of, of_kind
from smi_conformance.recording.notes import Finding, Ruling, StepChecked, TimerMeasured, Watch

# Of a longer trace, only the steps, what they cite, its ends and the surroundings of what went wrong are drawn.
MAX_EVENTS = 400
BEFORE, AFTER, ENDS, MAX_MARKED = 80, 10, 12, 20
# Characters of an event that is no read. A survey of SDI-IO holds a device's whole model.
MAX_DETAIL = 1500
_UNDRAWN = (facts.ScenarioBegins, facts.Began, facts.StepBegins, StepChecked, Finding, Watch)


@dataclass
class Part:
    """A step with the events that follow it, or what comes before the first step."""

    step: facts.StepBegins | None = None
    check: StepChecked | None = None
    # An integer stands for so many events that are left out.
    rows: list[Event | int] = field(default_factory=list)
    # The checks, findings and doubts that did not pass.
    objections: list[Ruling] = field(default_factory=list)


@dataclass(frozen=True)
class Arrow:
    """From one lane to another, by their indexes. A note has neither."""

    label: str
    start: int | None = None
    end: int | None = None
    is_answer: bool = False


def pairs(data: Mapping[str, object]) -> str:
    return ", ".join(
        f"{key} = {value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}"
        for key, value in data.items()
    )


def detail(event: Event) -> str:
    """What it holds, but for its packets."""
    said = pairs({key: value for key, value in event.data.items() if key != "packets"})
    return said if isinstance(event, facts.Read) or len(said) <= MAX_DETAIL else said[: MAX_DETAIL - 1] + "…"


def measured(least: float, most: float | None) -> str:
    return f"more than {least} s" if most is None else f"{least} to {most} s"


def _first_notifications(events: Sequence[Event]) -> set[int]:
    """Those that only give a new subscription its present value. One that is news stays."""
    subscribed = {(each.peer, name) for each in of_kind(facts.Subscribe, events) for name in each.variables}
    found, notified, known = set(), set[tuple[str, str]](), dict[tuple[str, str], object]()
    for event in events:
        if isinstance(event, facts.SessionChange):
            notified = {key for key in notified if key[0] != event.peer}
        elif isinstance(event, facts.Read):
            known.update(((event.peer, name), value) for name, value in event.values.items())
        elif isinstance(event, facts.Notify):
            key = event.peer, event.name
            if key in subscribed and key not in notified and known.get(key, event.value) == event.value:
                found.add(event.seq)
            notified.add(key)
            known[key] = event.value
    return found


class Diagram:
    def __init__(self, suite: str, events: Sequence[Event]) -> None:
        self._events = events
        self._client = "DCM" if suite == "rca" else "MDM"
        self.objections = [event for event in of_kind(Ruling, events) if event.verdict != "pass"]
        # The events behind an objection, and those behind any verdict.
        self.marked = {seq for event in self.objections for seq in event.evidence}
        criteria = (check for check in of_kind(StepChecked, events) if check.type == "then")
        self.cited = self.marked | {seq for check in criteria for seq in check.evidence}
        logs = {event.seq for event in of_kind(facts.DeviceLog, events)}
        self._idle = (_first_notifications(events) - self.cited) | logs
        shown = self._shown()
        self.parts = self._parts(shown)
        drawn = (row for part in self.parts for row in part.rows if isinstance(row, Event))
        # In a run with several peers, an event that names none concerns them all.
        peers = sorted({event.peer for event in drawn} - {"device"}) or ["device"]
        self._lane_of = {peer: number for number, peer in enumerate(peers, 1)}
        self.lanes = [self._client, *("Device" if peer == "device" else peer for peer in peers), "Bench"]
        self._reads = self._read_labels(shown)

    def _shown(self) -> set[int]:
        count = len(self._events)
        if count - len(self._idle) <= MAX_EVENTS:
            return set(range(count))
        shown = {*range(ENDS), *range(count - ENDS, count), *(self.cited - self.marked)}
        shown |= {each.seq for each in self._events if isinstance(each, facts.StepBegins | StepChecked)}
        first = self.objections[:MAX_MARKED]
        for position, event in enumerate(first):
            cited = list(event.evidence)[-MAX_MARKED:]
            for seq in (*cited, event.seq, event.step if isinstance(event, StepChecked) else event.seq):
                shown.update(range(seq - 2, seq + 3))
            if position == 0:
                centre = max(cited, default=event.seq)
                shown.update(range(centre - BEFORE, centre + AFTER))
        return shown

    def _parts(self, shown: set[int]) -> list[Part]:
        parts = [Part()]
        for position, event in enumerate(self._events):
            rows = parts[-1].rows
            if isinstance(event, facts.StepBegins):
                parts.append(Part(event))
            elif isinstance(event, StepChecked):
                parts[-1].check = event
            elif event.seq in self._idle or isinstance(event, _UNDRAWN):
                continue
            elif position in shown:
                rows.append(event)
            else:
                rows[-1:] = [rows[-1] + 1] if rows and isinstance(rows[-1], int) else [*rows[-1:], 1]
        if (rows := parts[-1].rows) and isinstance(rows[-1], facts.ScenarioEnds):
            rows.pop()
        # A finding is recorded at the end, but belongs where its evidence is.
        for event in self.objections[:MAX_MARKED]:
            seq = max(event.evidence or [event.seq]) if isinstance(event, Finding) else event.seq
            next(part for part in reversed(parts) if part.step is None or part.step.seq <= seq).objections.append(event)
        return [part for part in parts if part.step or part.rows or part.objections]

    def decisive(self, verdict: str) -> Ruling | None:
        """The objection that gave the scenario this verdict: a step's check if there is one."""
        found = (each for part in self.parts for each in part.objections if each.verdict == verdict)
        return min(found, key=lambda each: not isinstance(each, StepChecked), default=None)

    def evidence(self, objection: Ruling) -> list[Event]:
        """The events that it cites, and the last call before the last of those."""
        cited = [seq for seq in objection.evidence if 0 <= seq < len(self._events)]
        call = first_of(facts.Call, reversed(self._events[: max(cited, default=0)]))
        found = (self._events[seq] for seq in sorted({*cited, *([call.seq] if call else [])}))
        return [event for event in found if not isinstance(event, facts.StepBegins)][-MAX_MARKED:]

    def _read_labels(self, shown: set[int]) -> dict[int, str]:
        """Most reads repeat a dozen values, so one shows only what is new, unless a verdict rests on it."""
        labels, known = {}, dict[tuple[str, str], object]()
        for event in of_kind(facts.Read, self._events):
            values = event.values
            new = {name: value for name, value in values.items() if known.get((event.peer, name), known) != value}
            known.update(((event.peer, name), value) for name, value in new.items())
            if event.seq in shown:
                labels[event.seq] = f"Read: {pairs(values if event.seq in self.cited else new) or 'as before'}"
        return labels

    def arrow(self, event: Event) -> Arrow:
        name, client, peer, bench = event.name, 0, self._lane_of.get(event.peer), len(self.lanes) - 1
        match event:
            case facts.Call() if event.arguments:
                return Arrow(f"{name}({', '.join(event.arguments)})", client, peer)
            case facts.Call() | facts.Write():
                return Arrow(f"{name}({detail(event)})", client, peer)
            case facts.Subscribe():
                return Arrow(f"{name}: {', '.join(event.variables) or detail(event)}", client, peer)
            case facts.Browse():
                return Arrow(f"Browse {name}: {detail(event)}", client, peer)
            case facts.Reply():
                return Arrow(f"{name}: {event.data.get('status') or detail(event)}", peer, client, True)
            case facts.Read():
                return Arrow(self._reads[event.seq], peer, client, True)
            case facts.Notify():
                return Arrow(f"Notify {pairs({name: event.value})}", peer, client)
            case facts.Dial():
                return Arrow(name, peer, client)
            case facts.SessionChange():
                return Arrow(f"Session {name}", *((peer, client) if name == "lost" else (client, peer)))
            case facts.BenchAction():
                return Arrow(" ".join(map(str, (name, *event.arguments))), bench, peer)
            case facts.BenchDone():
                return Arrow(f"{event.status} {event.output}".strip(), peer, bench, True)
        return Arrow(self._note(event))

    def _note(self, event: Event) -> str:
        match event:
            case TimerMeasured():
                seen = measured(event.at_least, event.at_most)
                return f"{event.name}: expected {event.expected} s, measured {seen}"
            case facts.Silence() if event.begins:
                return f"The {self._client} falls silent"
            case facts.ScenarioEnds():
                return "The steps are over"
            case facts.Binding():
                return f"The device's own nodes for {len(event.nodes)} names"
        said = "Still watching" if event.name == "Silence" else f"{event.kind.capitalize()}: {event.name}"
        return f"{said} ({detail(event)})" if event.data else said
