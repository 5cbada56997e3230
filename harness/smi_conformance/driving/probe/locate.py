"""Telling which object of a survey is the SMI root, by its names or else by its shape."""

from collections import Counter

from smi_conformance.driving.probe.matching import recognised
from smi_conformance.driving.probe.survey import FILE_TYPE, Place, Survey
from smi_conformance.driving.smi.arguments import fold
from smi_conformance.spec import names
from smi_conformance.text import printable
from smi_conformance.ua.browse import Node

ROOT_NAMES = (*names.ROOT_VARIABLES, *names.ROOT_METHODS)
ITEM_NAMES = (*names.ITEM_STATES, *names.ITEM_VERSIONS, names.FILE, "Activate")
# Levels below a root within which its items make it likelier.
ITEM_DEPTH = 3
# With two of SMI's variables and most of its methods, whatever they are called.
MIN_VARIABLES, MIN_METHODS = 2, 4


def _names(nodes: list[Node]) -> list[str]:
    return [node.name for node in nodes]


def is_file(place: Place) -> bool:
    methods = _names(place.members("Method"))
    return bool(place.node.type == FILE_TYPE) or recognised(names.FILE_METHODS, methods) == len(names.FILE_METHODS)


def has_controls(survey: Survey, place: Place) -> bool:
    return bool(place.members("Method")) or any(map(is_file, survey.objects(place)))


def is_item(survey: Survey, place: Place) -> bool:
    """An object that holds an item's nodes itself. The two states alone, which SDI shows too, are not enough."""
    if len(place.members("Variable")) >= 4 and any(map(is_file, survey.objects(place))):
        return True
    return recognised(ITEM_NAMES, _names(place.children)) >= 3


def mirrors(survey: Survey) -> list[Place]:
    """The instances of SDI's SMI_Type that only show states. A supplier may also put the real thing there."""
    return [
        place
        for place in survey.places.values()
        if fold(survey.type_names.get(place.node.type, "")) == "smitype"
        and not any(has_controls(survey, each) for each in (place, *survey.objects(place)))
    ]


def _whole(nodes: list[Node]) -> bool:
    classes = Counter(node.node_class for node in nodes)
    return classes["Variable"] >= MIN_VARIABLES and classes["Method"] >= MIN_METHODS


def roots(survey: Survey) -> list[Place]:
    """The likeliest first. A root may keep its variables and methods in groups, one level down."""
    holders = {
        key
        for key, place in survey.places.items()
        if is_item(survey, place) or any(survey.typed.get(node.id) in names.ITEM_STATES for node in place.children)
    }
    above = set(holders)
    for _ in range(ITEM_DEPTH):
        above |= {key for key, place in survey.places.items() if any(node.id in above for node in place.children)}
    scored = []
    for key, place in survey.places.items():
        groups = [
            each
            for each in survey.objects(place)
            if not (each.node.id in holders or is_file(each) or _whole(each.children) or is_item(survey, each))
        ]
        pool = [node for each in (place, *groups) for node in each.children if node.node_class != "Object"]
        known, own = (recognised(ROOT_NAMES, _names(nodes)) for nodes in (pool, place.children))
        operable = any(node.node_class == "Method" for node in pool)
        sure = known >= 3 or (_whole(pool) and key in above)
        if operable and (sure or (known and key in above)):
            scored.append(((sure, known + 4 * (key in above), own, _whole(place.children)), place, groups))
    found: list[Place] = []
    # What a likelier root has used is no second SMI.
    used: set[object] = set()
    for (sure, _, own, whole), place, groups in sorted(scored, key=lambda entry: entry[0], reverse=True):
        if found and not sure:
            break
        if place.node.id not in used and (own or whole or not any(each.node.id in used for each in groups)):
            found.append(place)
            used.update(each.node.id for each in (place, *groups))
    return found


def listed(texts: list[str], limit: int = 15) -> str:
    shown = ", ".join(printable(text[:80]) for text in texts[:limit]) or "none"
    return shown + (f" and {len(texts) - limit} more" if texts[limit:] else "")


def nothing_found(survey: Survey) -> str:
    places = list(survey.places.values())
    # Not the methods that files have from the standard's FileType.
    classes = Counter(child.node_class for place in places for child in place.children if child.id.NamespaceIndex)
    where = printable(survey.start.path)
    lines = [
        f"No SMI was found under {where}, and no SDI-IO.",
        f"Looked for: an object with {', '.join(ROOT_NAMES)},",
        f"  and items with {', '.join(ITEM_NAMES)};",
        f"  or, by any names, {MIN_VARIABLES} variables and {MIN_METHODS} methods, with items that have 4 variables "
        "and a file.",
        f"Found: {classes['Object']} objects, {classes['Variable']} variables and {classes['Method']} methods.",
        f"  Directly under {where}: {listed(_names(survey.start.children))}.",
        f"  Objects with methods: {listed([place.path for place in places if place.members('Method')])}.",
        f"  Files: {listed([place.path for place in places if is_file(place)])}.",
    ]
    if shown := mirrors(survey):
        lines.append(f"  SMI's mirror in the SDI model, which cannot be operated: {listed([p.path for p in shown])}.")
    if survey.cut_short:
        lines.append(f"The search ended at its limit of {survey.cut_short}. Narrow it with --root PATH.")
    else:
        lines.append("Check that this is the maintenance endpoint, and that the login may see its nodes.")
    return "\n".join(lines)
