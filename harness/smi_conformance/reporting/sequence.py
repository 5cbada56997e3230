"""One trace as report.html shows it. It is written line by line in Python, since a run has 50,000 rows or more."""

from collections.abc import Iterator

from markupsafe import Markup

from smi_conformance.recording import facts
from smi_conformance.recording.events import Event
from smi_conformance.reporting.diagram import Arrow, Diagram, Part
from smi_conformance.reporting.html import text
from smi_conformance.reporting.step_states import StepState
from smi_conformance.reporting.wire import nodes_in

# Packet numbers of one event that are spelt out. A transfer has one for each chunk.
MAX_PACKETS = 6


def packets(event: Event) -> str:
    """Empty unless the run made a capture."""
    numbers = event.packets if isinstance(event, facts.OnTheWire) else ()
    if len(numbers) > MAX_PACKETS:
        return f"{len(numbers)} packets from {numbers[0]} to {numbers[-1]}"
    return f"packet{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}" if numbers else ""


def _cells(arrow: Arrow, gaps: int, label: str) -> str:
    """A cell lies between two lifelines."""
    if arrow.start is None or arrow.end is None:
        return f'<td class="note" colspan="{gaps}">{label}</td>'
    left, right = sorted((arrow.start, arrow.end))
    kind = ("right" if arrow.end > arrow.start else "left") + " answer" * arrow.is_answer
    return f'{"<td></td>" * left}<td class="{kind}" colspan="{right - left}">{label}</td>{"<td></td>" * (gaps - right)}'


def _label(event: Event, arrow: Arrow) -> str:
    if isinstance(event, facts.Binding):
        nodes = "".join(
            f"<li>{text(node.name)} is <code>{text(node.id)}</code> at {text(node.path)} in {text(node.uri)}</li>\n"
            for node in nodes_in(event)
        )
        return f'<details class="binding"><summary>{text(arrow.label)}</summary><ul>\n{nodes}</ul></details>'
    # The reads of a run differ, but their values repeat.
    label = text(arrow.label).replace(", ", ",\n")
    return f"{label}\n<small>{text(found)}</small>\n" if (found := packets(event)) else label


def rows(diagram: Diagram, part: Part) -> Markup:
    """What differs from row to row stands on lines of its own, so that the rest is stored only once."""

    def lines() -> Iterator[str]:
        gaps = len(diagram.lanes) - 1
        for row in part.rows:
            if isinstance(row, int):
                left_out = f"{row} event{'s' * (row != 1)} left out here: see the trace file"
                yield f'<tr><th colspan="3"></th>{_cells(Arrow(""), gaps, left_out)}</tr>'
                continue
            cited = row.seq in diagram.cited or isinstance(row, facts.Input)
            kind, arrow = "marked" if row.seq in diagram.marked else "cited" * cited, diagram.arrow(row)
            yield f'<tr class="{kind}"><th>#{row.seq}</th>\n<th>{row.t:.3f}</th>\n<th>{row.d:.3f}</th>'
            yield f"{_cells(arrow, gaps, _label(row, arrow))}</tr>"

    return Markup("\n".join(lines()))


def state(found: StepState | None) -> Markup:
    def lines(found: StepState) -> Iterator[str]:
        for each in found.variables:
            seen = f"{text(each.before)} → <b>{text(each.after)}</b>" if each.changed else text(each.after)
            expected = f"<dd><small>model: {text(' or '.join(each.expected))}</small></dd>" * bool(each.expected)
            kind = ' class="unexpected"' * each.unexpected
            yield f"<div{kind}><dt>{text(each.name)}</dt><dd>{seen}</dd>{expected}</div>"
        if found.model.states:
            where = (" or ".join(found.model.states), " or ".join(found.model.life_cycle))
            yield "<div><dt>The model's state</dt><dd>{}</dd><dd><small>{}</small></dd></div>".format(*where)

    cells = "\n".join(lines(found)) if found else ""
    return Markup(cells and f'<dl class="states">{cells}</dl>')
