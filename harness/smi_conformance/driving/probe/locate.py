"""Telling which object of a survey is the SMI root, by its names or else by its shape."""

from collections import Counter

from asyncua import ua

from smi_conformance.driving.probe.matching import recognised
from smi_conformance.driving.probe.survey import Place, Survey
from smi_conformance.spec import names
from smi_conformance.text import InputError, printable

ROOT_NAMES = (*names.ROOT_VARIABLES, *names.ROOT_METHODS)
ITEM_NAMES = (*names.ITEM_STATES, *names.ITEM_VERSIONS, names.FILE, "Activate")


def _names(place: Place) -> list[str]:
    return [child.name for child in place.children]


def is_file(place: Place) -> bool:
    typed: bool = place.node.type == ua.NodeId(ua.ObjectIds.FileType)
    return typed or recognised(names.FILE_METHODS, _names(place)) == len(names.FILE_METHODS)


def _item_ids(survey: Survey) -> set[ua.NodeId]:
    """Each object is judged once, however many references lead to it."""
    files = {key for key, place in survey.places.items() if is_file(place)}
    return {
        key
        for key, place in survey.places.items()
        if (len(place.members("Variable")) >= 4 and any(child.id in files for child in place.children))
        or recognised(ITEM_NAMES, _names(place)) >= 3
    }


def items_of(survey: Survey, root: Place) -> list[Place]:
    items = _item_ids(survey)
    return [place for place in survey.objects(root) if place.node.id in items]


def roots(survey: Survey) -> list[Place]:
    """The likeliest first. Raises InputError if there is none."""
    scored, items = [], _item_ids(survey)
    for place in survey.places.values():
        known = recognised(ROOT_NAMES, _names(place))
        shaped = len(place.members("Method")) >= 4 and len(place.members("Variable")) >= 2
        has_items = any(child.id in items for child in place.children)
        if known >= 3 or ((known or shaped) and has_items):
            scored.append((known + 4 * has_items, place))
    if not scored:
        raise InputError(_nothing_found(survey))
    return [place for _, place in sorted(scored, key=lambda pair: -pair[0])]


def listed(texts: list[str], limit: int = 15) -> str:
    shown = ", ".join(printable(text[:80]) for text in texts[:limit]) or "none"
    return shown + (f" and {len(texts) - limit} more" if texts[limit:] else "")


def _nothing_found(survey: Survey) -> str:
    places = list(survey.places.values())
    classes = Counter(child.node_class for place in places for child in place.children)
    where = printable("/".join(survey.start.path) or "Objects")
    lines = [
        f"No SMI was found under {where}.",
        f"Looked for: an object with {', '.join(ROOT_NAMES)},",
        f"  and under it items with {', '.join(ITEM_NAMES)};",
        "  or, by any names, 2 variables and 4 methods, with items that have 4 variables and a file.",
        f"Found: {classes['Object']} objects, {classes['Variable']} variables and {classes['Method']} methods.",
        f"  Directly under {where}: {listed(_names(survey.start))}.",
        f"  Objects with methods: {listed(['/'.join(p.path) for p in places if p.members('Method')])}.",
        f"  Files: {listed(['/'.join(p.path) for p in places if is_file(p)])}.",
    ]
    if survey.cut_short:
        lines.append(f"The search ended at its limit of {survey.cut_short}. Narrow it with --root PATH.")
    else:
        lines.append("Check that this is the maintenance endpoint, and that the login may see its nodes.")
    return "\n".join(lines)
