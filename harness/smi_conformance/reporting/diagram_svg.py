"""A sequence diagram as one SVG picture, for Allure."""

from collections.abc import Sequence
from html import escape

from smi_conformance.recording.events import Event
from smi_conformance.reporting.diagram import Diagram
from smi_conformance.text import printable

# Pixels.
ROW, LEFT, WIDTH, CHARACTER = 22, 190, 1060, 7
_STYLE = (
    "text{font:12px system-ui,sans-serif;fill:#1c2430;paint-order:stroke;stroke:#fff;stroke-width:3px}"
    "path{fill:none;stroke:#44506a}.life{stroke:#c3cad6}.back{stroke:#7d889e;stroke-dasharray:4 2}"
    ".at{fill:#626d80;font-size:11px;white-space:pre}.note{font-style:italic;fill:#44506a}"
    ".end{text-anchor:end}.lane{text-anchor:middle;font-weight:700}.say{font-weight:700}"
    ".marked path{stroke:#b3261e;stroke-width:2}.marked rect{fill:#fde7e5}"
    ".marked text{fill:#b3261e;font-weight:700;stroke:none}"
)


def _text(said: str, pixels: int) -> str:
    limit = pixels // CHARACTER
    shown = printable(said[: limit + 1])
    return escape(shown if len(shown) <= limit else shown[: limit - 1] + "…", quote=False)


def _lifelines(peers: int) -> list[int]:
    gap, to_bench = (560, 260) if peers == 1 else (max(720 // peers, 120), 120)
    return [*(LEFT + gap * number for number in range(peers + 1)), LEFT + gap * peers + to_bench]


def _row(diagram: Diagram, event: Event, y: int, lifelines: Sequence[int], width: int) -> str:
    arrow, line, bench = diagram.arrow(event), y + ROW - 4, lifelines[-1]
    drawn = f'<text class="at" y="{line}">#{event.seq}  {event.t:.3f} s  {event.d:.3f} s</text>'
    left, kind = LEFT, "note"
    if arrow.start is not None and arrow.end is not None:
        start, end = lifelines[arrow.start], lifelines[arrow.end]
        left, kind, tip = min(start, end), "end" * (bench in (start, end)), -7 if end > start else 7
        back = ' class="back"' * arrow.is_answer
        drawn += f'<path{back} d="M{start} {line}H{end}"/><path d="M{end + tip} {line - 3}l{-tip} 3 {tip} 3"/>'
    x, room = (bench - 10, bench - LEFT) if kind == "end" else (left + 10, width - left - 10)
    drawn += f'<text class="{kind}" x="{x}" y="{line - 4}">{_text(arrow.label, room)}</text>'
    if event.seq not in diagram.marked:
        return drawn
    return f'<g class="marked"><rect y="{y + 1}" width="{width}" height="{ROW}"/>{drawn}</g>'


def svg(diagram: Diagram) -> str:
    lifelines = _lifelines(len(diagram.lanes) - 2)
    width, y = max(WIDTH, lifelines[-1] + 30), ROW
    body = [f"<style>{_STYLE}</style>", '<text class="at" y="16">Event, wall and device time</text>']
    for name, x in zip(diagram.lanes, lifelines, strict=True):
        body.append(f'<text class="lane" x="{x}" y="16">{_text(name, 126)}</text>')
    for part in diagram.parts:
        if part.step:
            sentence = _text(f"{part.step.keyword} {part.step.name}", width)
            body.append(f'<text class="say" y="{y + 20}">{sentence}</text>')
            y += ROW + 4
        for row in part.rows:
            if isinstance(row, int):
                body.append(f'<text class="note" x="{LEFT + 10}" y="{y + 16}">… {row} events are left out</text>')
            else:
                body.append(_row(diagram, row, y, lifelines, width))
            y += ROW
        for event in part.objections:
            said = _text(f"{event.verdict}: {event.message or event.name}", width)
            body.append(f'<g class="marked"><text y="{y + 18}">{said}</text></g>')
            y += ROW
    lines = "".join(f"M{x} {ROW}V{y + 8}" for x in lifelines)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {y + 8}" width="{width}" '
        f'style="background:#fff"><path class="life" d="{lines}"/>{"".join(body)}</svg>'
    )
