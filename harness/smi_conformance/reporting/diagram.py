"""A trace as a sequence diagram in SVG: whole for Allure, and in one piece for each step for the report."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

from smi_conformance.recording.events import LOG, Event
from smi_conformance.text import printable

# A longer trace is drawn only at its ends and around what went wrong.
MAX_EVENTS = 400
BEFORE, AFTER, ENDS, MAX_MARKED = 80, 10, 12, 20
ROW, LEFT, WIDTH, CHARACTER = 22, 130, 1000, 7

STYLE = (
    ".seq text{font:12px system-ui,sans-serif;fill:#1c2430;paint-order:stroke;stroke:#fff;stroke-width:3px}"
    ".seq path{fill:none;stroke:#44506a}.seq .life{stroke:#c3cad6}.seq .back{stroke:#7d889e;stroke-dasharray:4 2}"
    ".seq .at{fill:#626d80;font-size:11px;white-space:pre}.seq .note{font-style:italic;fill:#44506a}"
    ".seq .end{text-anchor:end}.seq .lane{text-anchor:middle;font-weight:700}.seq .say{font-weight:700}"
    ".seq .marked path{stroke:#b3261e;stroke-width:2}.seq .marked rect{fill:#fde7e5}"
    ".seq .marked text{fill:#b3261e;font-weight:700;stroke:none}"
)


@dataclass
class Part:
    """A step with the events that follow it, or what comes before the first step."""

    step: Event | None = None
    check: Event | None = None
    # An integer stands for so many events that are left out.
    rows: list[Event | int] = field(default_factory=list)
    # The checks, findings and doubts that did not pass.
    objections: list[Event] = field(default_factory=list)


def text(value: object, limit: int = 10_000) -> str:
    shown = printable(str(value)[: limit + 1])
    return escape(shown if len(shown) <= limit else shown[: limit - 1] + "…", quote=False)


def pairs(data: dict[str, Any]) -> str:
    return ", ".join(
        f"{key} = {value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}"
        for key, value in data.items()
    )


def objects(event: Event) -> bool:
    return event.kind in ("check", "finding", "doubt") and event.data.get("verdict") != "pass"


def first_notifications(events: Sequence[Event]) -> set[int]:
    """Those that only give a new subscription its present value. One that a verdict cites, or that is news, stays."""
    subscribed = {(e.peer, str(name)) for e in events if e.kind == "subscribe" for name in e.data.get("variables", ())}
    judged = (event for event in events if objects(event) or event.data.get("type") == "then")
    cited = {seq for event in judged for seq in event.data.get("evidence", ())}
    found, notified, known = set(), set[tuple[str, str]](), dict[tuple[str, str], object]()
    for event in events:
        if event.kind == "session":
            notified = {key for key in notified if key[0] != event.peer}
        elif event.kind == "read" and isinstance(values := event.data.get("values"), dict):
            known.update(((event.peer, name), value) for name, value in values.items())
        elif event.kind == "notify":
            key, value = (event.peer, event.name), event.data.get("value")
            if key in subscribed and key not in notified and known.get(key, value) == value:
                found.add(event.seq)
            notified.add(key)
            known[key] = value
    return found - cited


class Diagram:
    def __init__(self, suite: str, events: Sequence[Event]) -> None:
        self._events = events
        self._client = "DCM" if suite == "rca" else "MDM"
        self.objections = [event for event in events if objects(event)]
        self.marked = {seq for event in self.objections for seq in event.data.get("evidence", ())}
        self._idle = first_notifications(events) | {event.seq for event in events if event.kind == LOG}
        shown = self._shown()
        self.parts = self._parts(shown)
        drawn = [row for part in self.parts for row in part.rows if isinstance(row, Event)]
        # In a run with several peers, an event that names none concerns them all.
        peers = sorted({event.peer for event in drawn} - {"device"}) or ["device"]
        gap = 560 if len(peers) == 1 else max(720 // len(peers), 120)
        self._x = {peer: LEFT + gap * number for number, peer in enumerate(peers, 1)}
        self._bench = max(self._x.values()) + (260 if len(peers) == 1 else 120)
        self._width = max(WIDTH, self._bench + 30)
        self._labels = self._read_labels(shown)

    def _shown(self) -> set[int]:
        count = len(self._events)
        if count - len(self._idle) <= MAX_EVENTS:
            return set(range(count))
        shown = {*range(ENDS), *range(count - ENDS, count)}
        first = self.objections[:MAX_MARKED]
        for position, event in enumerate(first):
            cited = list(event.data.get("evidence", ()))[-MAX_MARKED:]
            for seq in (*cited, event.seq, event.data.get("step", event.seq)):
                shown.update(range(seq - 2, seq + 3))
            if position == 0:
                centre = max(cited, default=event.seq)
                shown.update(range(centre - BEFORE, centre + AFTER))
        return shown if first else shown | set(range(MAX_EVENTS - ENDS))

    def _parts(self, shown: set[int]) -> list[Part]:
        parts = [Part()]
        part = parts[0]
        for position, event in enumerate(self._events):
            if event.kind == "step":
                part = Part(event)
            elif event.kind == "check":
                part.check = event
            elif event.seq in self._idle:
                continue
            if position not in shown:
                rows = parts[-1].rows
                rows[-1:] = [rows[-1] + 1] if rows and isinstance(rows[-1], int) else [*rows[-1:], 1]
                continue
            if part is not parts[-1]:
                parts.append(part)
            if event.kind not in ("scenario", "began", "step", "check", "finding", "watch"):
                part.rows.append(event)
        if (rows := parts[-1].rows) and isinstance(rows[-1], Event) and rows[-1].kind == "end":
            rows.pop()
        # A finding is recorded at the end, but belongs where its evidence is.
        for event in self.objections[:MAX_MARKED]:
            seq = max(event.data.get("evidence") or [event.seq]) if event.kind == "finding" else event.seq
            next(part for part in reversed(parts) if part.step is None or part.step.seq <= seq).objections.append(event)
        return [part for part in parts if part.step or part.rows or part.objections]

    def evidence(self, objection: Event) -> list[Event]:
        cited = objection.data.get("evidence", ())
        found = [self._events[seq] for seq in cited if 0 <= seq < len(self._events)]
        return [event for event in found if event.kind != "step"][-MAX_MARKED:]

    def _read_labels(self, shown: set[int]) -> dict[int, str]:
        """A read shows what differs from the one before, since most repeat a dozen values."""
        labels, known = {}, dict[tuple[str, str], object]()
        for position, event in enumerate(self._events):
            if event.kind == "read" and isinstance(values := event.data.get("values"), dict):
                new = {name: value for name, value in values.items() if known.get((event.peer, name), known) != value}
                known.update(((event.peer, name), value) for name, value in new.items())
                if position in shown:
                    labels[event.seq] = (
                        f"Read: {pairs(new or (values if event.seq in self.marked else {})) or 'as before'}"
                    )
        return labels

    def _message(self, event: Event) -> tuple[int | None, int | None, str]:
        """Where the arrow starts and ends, and its label. A note has no end."""
        data, name, peer = event.data, event.name, self._x.get(event.peer)
        match event.kind:
            case "call" | "write":
                return LEFT, peer, f"{name}({pairs(data)})"
            case "subscribe":
                return LEFT, peer, f"{name}: {', '.join(map(str, data.get('variables', ()))) or pairs(data)}"
            case "browse":
                return LEFT, peer, f"Browse {name}: {pairs(data)}"
            case "reply":
                return peer, LEFT, f"{name}: {data.get('status') or pairs(data)}"
            case "read":
                return peer, LEFT, self._labels.get(event.seq) or f"Read {name}: {pairs(data)}"
            case "notify":
                return peer, LEFT, f"Notify {name} = {data.get('value', pairs(data))}"
            case "dial":
                return peer, LEFT, name
            case "session":
                return (peer, LEFT, "Session lost") if name == "lost" else (LEFT, peer, f"Session {name}")
            case "bench":
                return self._bench, peer, " ".join(map(str, (name, *data.get("arguments", ()))))
            case "done":
                return peer, self._bench, f"{data.get('status', 'done')} {data.get('output', '')}".strip()
            case "timer":
                return None, None, f"{name}: expected {data.get('expected')} s, measured {measured(data)}"
            case "silence" if "value" in data and "until" in data:
                return None, None, f"{name} stayed {data['value']} until {data['until']} s"
            case "silence" if data.get("begins"):
                return None, None, f"The {self._client} falls silent"
            case "silence" if name == "Silence":
                return None, None, "Still watching" + (f" ({pairs(data)})" if data else "")
            case "end":
                return None, None, "The steps are over"
        return None, None, f"{event.kind.capitalize()}: {name}" + (f" ({pairs(data)})" if data else "")

    def _row(self, event: Event, y: int) -> str:
        start, end, label = self._message(event)
        line, on_bench = y + ROW - 4, self._bench in (start, end)
        drawn = f'<text class="at" y="{line}">#{event.seq}  {event.d:.3f} s</text>'
        if start is None or end is None:
            left, kind = LEFT, "end note" if on_bench else "note"
        else:
            left, kind, tip = min(start, end), "end" if on_bench else "", -7 if end > start else 7
            back = ' class="back"' if event.kind in ("reply", "read", "done") else ""
            drawn += f'<path{back} d="M{start} {line}H{end}"/><path d="M{end + tip} {line - 3}l{-tip} 3 {tip} 3"/>'
        x, room = (self._bench - 10, self._bench - LEFT) if on_bench else (left + 10, self._width - left - 10)
        kind = kind and f' class="{kind}"'
        drawn += f'<text{kind} x="{x}" y="{line - 4}">{text(label, int(room / CHARACTER))}</text>'
        if event.seq not in self.marked:
            return drawn
        return f'<g class="marked"><rect y="{y + 1}" width="{self._width}" height="{ROW}"/>{drawn}</g>'

    def _rows(self, rows: Sequence[Event | int], top: int) -> Iterator[str]:
        for number, row in enumerate(rows):
            y = top + number * ROW
            if isinstance(row, int):
                yield f'<text class="note" x="{LEFT + 10}" y="{y + 16}">… {row} events are left out</text>'
            else:
                yield self._row(row, y)

    def _svg(self, body: str, height: int, top: int = 0, more: str = "") -> str:
        lines = "".join(f"M{x} {top}V{height}" for x in (LEFT, *self._x.values(), self._bench))
        return (
            f'<svg class="seq" viewBox="0 0 {self._width} {height}"{more}><path class="life" d="{lines}"/>{body}</svg>'
        )

    def _names(self) -> str:
        lanes = [(self._client, LEFT), *((peer if peer != "device" else "Device", x) for peer, x in self._x.items())]
        names = (f'<text class="lane" x="{x}" y="16">{text(name, 18)}</text>' for name, x in lanes)
        bench = f'<text class="lane" x="{self._bench}" y="16">Bench</text>'
        return f'<text class="at" y="16">Event, device time</text>{"".join(names)}{bench}'

    def heading(self) -> str:
        return self._svg(self._names(), ROW + 4, ROW)

    def piece(self, part: Part) -> str:
        return self._svg("".join(self._rows(part.rows, 0)), len(part.rows) * ROW + 4) if part.rows else ""

    def whole(self) -> str:
        body, y, room = [f"<style>{STYLE}</style>", self._names()], ROW, int(self._width / CHARACTER) - 8
        for part in self.parts:
            if part.step:
                sentence = f"{part.step.data.get('keyword', '')} {part.step.name}"
                body.append(f'<text class="say" y="{y + 20}">{text(sentence, room)}</text>')
                y += ROW + 4
            body += self._rows(part.rows, y)
            y += len(part.rows) * ROW
            for event in part.objections:
                said = text(f"{event.data['verdict']}: {event.data.get('message', event.name)}", room)
                body.append(f'<g class="marked"><text y="{y + 18}">{said}</text></g>')
                y += ROW
        more = f' xmlns="http://www.w3.org/2000/svg" width="{self._width}" style="background:#fff"'
        return self._svg("".join(body), y + 8, ROW, more)


def measured(timer: dict[str, Any]) -> str:
    least, most = timer.get("at_least"), timer.get("at_most")
    return f"more than {least} s" if most is None else f"{least} to {most} s"
