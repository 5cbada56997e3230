"""F_SMI_EfeS as SVG, with each transition coloured by its verdict."""

from collections.abc import Iterator

from smi_conformance.judging.results import Results
from smi_conformance.reporting.html import text
from smi_conformance.spec import transitions as table
from smi_conformance.spec.smi import smi_id

# A verdict must be readable in grey print and without colour vision.
SIGNS = {"pass": "✓", "fail": "✗", "inconclusive": "?", "not-tested": "○", "not-applicable": "/"}

# Left, top, width and height.
_STATES = {
    "DATA_UPDATE": (20, 280, 960, 370),
    table.NONE: (100, 30, 220, 70),
    table.DIALLING: (620, 30, 240, 70),
    table.CONNECTED: (100, 165, 380, 65),
    table.INITIALIZATION: (820, 292, 145, 62),
    table.IDLE: (560, 405, 405, 45),
    table.ACTIVATING: (100, 505, 220, 75),
    table.PRELOADING: (740, 505, 225, 75),
}
_PSEUDO = (
    '<circle class="dot" cx="22" cy="65" r="8"/><circle class="dot" cx="735" cy="322" r="8"/>'
    '<circle class="ring" cx="420" cy="365" r="10"/><circle class="dot" cx="420" cy="365" r="5"/>'
    '<circle class="ring" cx="530" cy="542" r="10"/><circle class="dot" cx="530" cy="542" r="5"/>'
    '<path class="ring" d="M720 627l10-10 10 10-10 10z"/>'
)
# By Def: its arrow, if it has one, and the middle of its label.
_PLACES = {
    113: ("M30 65H100", 61, 65),
    116: ("", 210, 80),
    115: ("M320 50H620", 470, 50),
    109: ("M620 82H320", 470, 82),
    159: ("", 740, 80),
    120: ("M160 100V165", 160, 128),
    125: ("M260 165V100", 260, 137),
    126: ("M100 178H50V218H100", 50, 198),
    160: ("", 290, 212),
    110: ("M735 100V314", 735, 190),
    123: ("M480 182H680V270L729 315", 580, 182),
    124: ("M480 214H620V322H727", 550, 214),
    71: ("M743 322H820", 777, 322),
    157: ("", 892, 337),
    73: ("M892 354V405", 892, 376),
    75: ("M600 405V365H430", 520, 365),
    79: ("M560 415H420V375", 490, 415),
    67: ("M420 355V230", 420, 315),
    68: ("M300 280V230", 300, 260),
    81: ("M560 440H280V505", 370, 440),
    80: ("M892 450V505", 892, 473),
    86: ("", 210, 558),
    96: ("", 852, 558),
    87: ("M190 505V230", 190, 400),
    85: ("M320 516H490L521 535", 410, 516),
    89: ("M320 542H520", 410, 542),
    88: ("M320 568H490L521 549", 410, 568),
    95: ("M740 516H570L539 535", 655, 516),
    99: ("M740 542H540", 655, 542),
    98: ("M852 580V627H740", 805, 627),
    207: ("M730 617V597H575L537 550", 655, 597),
    208: ("M720 627H530V552", 620, 627),
    83: ("M530 532V478H640V450", 585, 478),
}


def _shapes(results: Results) -> Iterator[str]:
    for verdict in SIGNS:
        yield (
            f'<marker id="tip-{verdict}" class="{verdict}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="9" '
            'markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0l8 4-8 4z"/></marker>'
        )
    for name, (x, y, width, height) in _STATES.items():
        outer = name == "DATA_UPDATE"
        yield f'<rect class="state" x="{x}" y="{y}" width="{width}" height="{height}" rx="9"/>'
        yield f'<text class="name" x="{x + (65 if outer else width // 2)}" y="{y + 24}">{name}</text>'
    yield _PSEUDO
    for row in table.table(results.edition):
        key, (arrow, x, y) = smi_id(row.number), _PLACES[row.number]
        if (result := results.requirements.get(key)) is None:
            continue
        word = "" if arrow else "entry " if row.trigger == table.ENTRY else "internal "
        half = 24 + 4 * len(word)
        yield f'<a href="#{key}" class="{result.verdict}"><title>{key} {result.verdict}: {text(result.title)}</title>'
        if arrow:
            yield f'<path d="{arrow}" marker-end="url(#tip-{result.verdict})"/>'
        yield f'<rect x="{x - half}" y="{y - 10}" width="{2 * half}" height="20" rx="10"/>'
        yield f'<text x="{x}" y="{y + 4}">{word}{row.number} {SIGNS[result.verdict]}</text></a>'


def state_machine(results: Results) -> str:
    return f'<svg class="machine" viewBox="0 15 1000 645">{"".join(_shapes(results))}</svg>'
