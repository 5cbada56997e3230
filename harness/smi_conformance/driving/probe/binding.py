"""A draft's [binding] tables. What a name can say is given as a name, and the rest as a path."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import TypeVar

from smi_conformance.driving.probe.findings import Findings
from smi_conformance.driving.probe.lines import Draft, toml_value, usable
from smi_conformance.driving.probe.locate import listed
from smi_conformance.driving.probe.pairing import Group, in_force
from smi_conformance.profile.binding import Binding
from smi_conformance.profile.paths import Route

Value = TypeVar("Value")
_WHY = {
    "near": "a near name",
    "type": "it has the data type of that",
    "meaning": "words of like meaning",
    "left": "the only one left that fits",
}


def write_binding(draft: Draft, findings: Findings) -> None:
    _root(draft, findings)
    moved = {name: routes for name in findings.pairing.spots if (routes := _routes(findings, name))}
    draft.table("[binding.names]")
    for group in findings.pairing.groups:
        _names(draft, group, [name for name in group.wanted if name not in moved])
    groups = {
        name: group for group in findings.pairing.groups for name in group.found if name in findings.pairing.spots
    }
    if moved:
        draft.table("[binding.paths]")
    for name, routes in moved.items():
        for key, route in _entries(name, routes):
            mark, why, active = _mark(groups[name], name)
            draft.path(key, route, mark or "GUESS" * route.absolute, why or "it lies outside the root", active)
    if findings.inputs:
        draft.table("[binding.arguments]")
    for name, inputs in findings.inputs.items():
        takes = f"it takes {listed(list(map(str, inputs.parameters)))}"
        for key, values in _entries(name, inputs.values):
            if None in values:
                draft.todo(key, toml_value(values), takes)
            else:
                draft.key(key, toml_value(values), "GUESS", takes)


def _root(draft: Draft, findings: Findings) -> None:
    draft.table("[binding]")
    root = findings.survey.route(findings.root.trail)
    if others := [place.path for place in findings.other_roots]:
        draft.path("root", root, "GUESS", f"these look like SMI too: {listed(others, 5)}")
    elif any(each.basis != "same" for each in findings.pairing.groups[0].found.values()):
        draft.path("root", root, "GUESS", "the only object with the shape of SMI")
    else:
        draft.path("root", root)
    confirmed = [path for path, sure in findings.operation_status if sure]
    if len(confirmed) == 1:
        draft.path("operation_status", confirmed[0], "GUESS", "it has the literals of SDI's field element")
    else:
        why = "one of several" if confirmed else "it publishes no literals"
        for path in (confirmed or [path for path, _ in findings.operation_status])[:5]:
            alone = len(findings.operation_status) == 1
            draft.path("operation_status", path, "GUESS", f"{why}; it must be the field element's", alone)


def _routes(findings: Findings, name: str) -> dict[str | None, Route]:
    """Nothing if the node is in its default place, under whatever name."""
    routes = {item: spot.route(findings.survey) for item, spot in findings.pairing.spots[name].items()}
    above = Binding().route(name, None).steps[:-1]
    lasts = {route.steps[-1] for route in routes.values()}
    named = len(lasts) == 1 and not any(step.namespace or step.around for step in lasts)
    return {} if named and all(r.steps[:-1] == above and not r.absolute for r in routes.values()) else routes


def _entries(name: str, by_item: Mapping[str | None, Value]) -> Iterator[tuple[str, Value]]:
    """One entry for what most items share, and one for each item that differs."""
    own = {item: value for item, value in by_item.items() if item is None or usable(item)}
    for common, count in Counter(map(repr, own.values())).most_common(1):
        if shared := count > 1 or len(own) == 1:
            yield name, next(value for value in own.values() if repr(value) == common)
        yield from ((f"{item}.{name}", value) for item, value in own.items() if not shared or repr(value) != common)


def _mark(group: Group, default: str) -> tuple[str, str, bool]:
    basis = group.found[default].basis
    if in_force(group, default):
        return "GUESS" * (basis != "same"), _WHY.get(basis, ""), True
    return "GUESS", f'{_WHY[basis]}; remove the first "#" if it is right', False


def _names(draft: Draft, group: Group, wanted: list[str]) -> None:
    differing = [name for name in wanted if name not in group.found or group.found[name].basis != "same"]
    if wanted:
        draft.comment(f"{group.title}{':' if differing else ': the default names.'}")
    for default in differing:
        if default in group.found:
            draft.name(default, group.found[default].name, *_mark(group, default))
        else:
            draft.todo(
                default, '""', f"one of {listed(group.unused)}" if group.unused else "nothing on the device fits"
            )
