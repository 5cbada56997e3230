"""Guessing a method's arguments from the names and types of its InputArguments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from asyncua import ua

from smi_conformance.driving.probe.layout import Layout, Spot
from smi_conformance.driving.probe.matching import match
from smi_conformance.driving.probe.pairing import Pairing
from smi_conformance.driving.probe.survey import Survey
from smi_conformance.driving.smi.arguments import NODE_KINDS, fold
from smi_conformance.driving.smi.signatures import Parameter, read_signatures
from smi_conformance.profile.binding import ITEM_COMMANDS, METHODS
from smi_conformance.profile.paths import DATA, FILE_ARGUMENTS, HANDLE, ITEM, MODE, VERSION, Route
from smi_conformance.spec import names
from smi_conformance.ua.session import Session, value_of

Kind = ua.VariantType
_TEXTS = (Kind.String, Kind.LocalizedText, Kind.ByteString, Kind.Variant)
_VERSION = re.compile("version|revision", re.IGNORECASE)
_NAMES_ITEM = re.compile(r"item|name|index|slot|target|component|which|^(id|no|number|i)?$", re.IGNORECASE)
_IDENTIFIER = re.compile(r"(item|slot)?(index|id|identifier|no|number)")
_STANDARD = {MODE: Kind.Byte, HANDLE: Kind.UInt32, DATA: Kind.ByteString}


@dataclass
class Inputs:
    parameters: Sequence[Parameter]
    # By item; None for the root's. A value that could not be guessed is None.
    values: dict[str | None, list[Any]]


class _Guesser:
    def __init__(self, survey: Survey, layout: Layout, identifiers: dict[str, dict[str, Any]]) -> None:
        self.survey = survey
        self.layout = layout
        # By item, the values of its own variables by folded name.
        self.identifiers = identifiers

    def values(self, parameters: Sequence[Parameter], item: str | None, wants_item: bool) -> list[Any]:
        """`wants_item` says that the method serves several items, so that some argument must tell them apart."""
        plain = [each for each in parameters if not _VERSION.search(each.name) and each.kind != Kind.Boolean]
        named = [each for each in plain if _NAMES_ITEM.search(each.name) or self._literals(each)]
        naming = next(iter(named or (plain if wants_item else ())), None)
        return [self._value(each, item, each is naming) for each in parameters]

    def file_values(self, method: str, parameters: Sequence[Parameter], item: str) -> list[Any]:
        """FileType's arguments are known by their names, or else by their types."""
        standard: dict[int, str] = {}
        for placeholder in FILE_ARGUMENTS[method]:
            free = [(index, each) for index, each in enumerate(parameters) if index not in standard]
            named = [index for index, each in free if placeholder.strip("{}") in each.name.casefold()]
            typed = [
                index
                for index, each in free
                if each.kind == _STANDARD[placeholder] and not _NAMES_ITEM.search(each.name or "?")
            ]
            standard |= dict.fromkeys((named or typed)[:1], placeholder)
        others = iter(self.values([each for i, each in enumerate(parameters) if i not in standard], item, False))
        values = [standard.get(index) or next(others) for index in range(len(parameters))]
        whole = method != "Write" or DATA in values
        return [value if whole and value != VERSION else None for value in values]

    def _value(self, parameter: Parameter, item: str | None, names_item: bool) -> Any:
        if item is None:
            return None
        if parameter.fields:
            values = self.values(parameter.fields, item, names_item)
            pairs = [(f, value) for f, value in zip(parameter.fields, values, strict=True) if value is not None]
            needed = sum(not each.optional for each in parameter.fields)
            whole = sum(not each.optional for each, _ in pairs) == needed and not parameter.union
            return {each.name: value for each, value in pairs} if whole else None
        if _VERSION.search(parameter.name):
            return VERSION
        return self._naming(parameter, item) if names_item else None

    def _literals(self, parameter: Parameter) -> dict[str, str]:
        """By item, the literal that stands for it."""
        folded = {fold(literal) for literal in parameter.literals.values()}
        if all(fold(item) in folded for item in self.layout.items):
            return dict.fromkeys(self.layout.items, ITEM)
        literals = list(parameter.literals.values())
        found = match(list(self.layout.items), literals) if len(literals) * len(self.layout.items) < 2500 else {}
        return {item: each.name for item, each in found.items() if each.basis != "left"}

    def _naming(self, parameter: Parameter, item: str) -> Any:
        own = self.identifiers[item]
        if parameter.literals:
            return self._literals(parameter).get(item)
        if parameter.kind in NODE_KINDS:
            spot = next((spot for spot in self.layout.items[item].spots if spot.naming), None)
            steps = spot.route(self.survey).steps[: spot.naming[0] + 1] if spot and spot.naming else ()
            return str(Route(steps, spot.outside)) if spot and len(steps) < len(spot.trail) else None
        kind = str if parameter.kind in _TEXTS else int
        if type(value := own.get(fold(parameter.name))) is kind:
            return value.replace("{", "&{") if isinstance(value, str) else value
        numbers = [value for name, value in own.items() if _IDENTIFIER.fullmatch(name) and type(value) is int]
        return ITEM if kind is str else numbers[0] if len(numbers) == 1 else None


async def _identifiers(session: Session, layout: Layout, parameters: set[str]) -> dict[str, dict[str, Any]]:
    spots = [
        (name, spot)
        for name, item in layout.items.items()
        for spot in reversed(item.spots)
        if spot.node.node_class == "Variable"
        and (fold(spot.name) in parameters or _IDENTIFIER.fullmatch(fold(spot.name)))
    ]
    found: dict[str, dict[str, Any]] = {name: {} for name in layout.items}
    for (name, spot), data in zip(spots, await session.read([s.node.id for _, s in spots], tolerant=True), strict=True):
        found[name][fold(spot.name)] = value_of(data)
    return found


async def guess_inputs(session: Session, survey: Survey, layout: Layout, pairing: Pairing) -> dict[str, Inputs]:
    """By default name, for each method that has InputArguments."""
    methods: dict[str, dict[str | None, Spot]] = {
        name: pairing.spots[name] for name in METHODS if name in pairing.spots
    }
    nodes = [*(spot.node for spots in methods.values() for spot in spots.values()), *pairing.file_methods.values()]
    signatures = await read_signatures(session, [node.id for node in nodes])
    named = {fold(each.name) for parameters in signatures.values() for each in parameters}
    guesser = _Guesser(survey, layout, await _identifiers(session, layout, named) if named else {})
    found = {}
    for name, spots in methods.items():
        first = next(iter(spots.values()))
        if parameters := signatures[first.node.id]:
            for_items = name not in names.ROOT_METHODS or name in ITEM_COMMANDS
            shared = first.naming is None and name not in names.ROOT_METHODS
            items: list[str | None] = [*layout.items] if for_items and layout.items else [None]
            values = {item: guesser.values(parameters, item, shared) for item in items}
            for own in values.values():
                while own and own[-1] is None and parameters[len(own) - 1].optional:
                    own.pop()
            found[name] = Inputs(parameters, values)
    for name, node in pairing.file_methods.items():
        parameters = signatures[node.id]
        if parameters and [each.kind for each in parameters] != [_STANDARD[each] for each in FILE_ARGUMENTS[name]]:
            found[name] = Inputs(
                parameters, {item: guesser.file_values(name, parameters, item) for item in layout.items}
            )
    return found
