"""The profile's [binding]: where a device has its SMI nodes, and how its methods are called."""

from collections.abc import Iterator, Sequence
from datetime import date, time
from math import isfinite
from typing import Annotated, Any

from pydantic import AfterValidator, Field, field_validator

from smi_conformance.profile import paths
from smi_conformance.profile.fields import Name, Table
from smi_conformance.profile.paths import ITEM, VERSION, Route, Step
from smi_conformance.spec import names as model
from smi_conformance.text import suggestion

ITEM_VARIABLES = (*model.ITEM_STATES, *model.ITEM_VERSIONS)
METHODS = (*model.ROOT_METHODS, *model.item_methods("bl4r3"))
NODES = (*model.ROOT_VARIABLES, *ITEM_VARIABLES, *METHODS, model.FILE, *model.FILE_METHODS)
# The root's methods that a device may want an item for.
ITEM_COMMANDS = ("StartAsyncPreload", "AbortUpdateProcess")
_NO_ITEM = tuple(name for name in (*model.ROOT_VARIABLES, *model.ROOT_METHODS) if name not in ITEM_COMMANDS)

# Names under one node, or in one enumeration.
_SIBLINGS = (
    (*model.ROOT_VARIABLES, *model.ROOT_METHODS),
    (*ITEM_VARIABLES, *model.item_methods("bl4r3"), model.FILE),
    model.FILE_METHODS,
    *model.ENUMERATIONS.values(),
)


def leaves(value: Any) -> Iterator[Any]:
    """The plain values in an argument, which may be an array or a structure."""
    if isinstance(value, list | dict):
        for part in value.values() if isinstance(value, dict) else value:
            yield from leaves(part)
    else:
        yield value


def _path(path: str) -> str:
    path = path.strip(" ")
    steps = paths.parse(path).steps
    if stray := paths.stray_placeholder(path, [ITEM]):
        raise ValueError(f'{stray} is not a placeholder. A path can hold only {ITEM}. Write "&{{" for a brace.')
    if not 0 < len(steps) <= paths.MAX_STEPS:
        raise ValueError(f'give 1 to {paths.MAX_STEPS} browse names, separated by "/".')
    if any(step.name in (".", "..") for step in steps):
        raise ValueError('a path cannot go up. Start it with "/" to go from Objects.')
    return path


def _arguments(values: list[Any]) -> list[Any]:
    for leaf in leaves(values):
        if isinstance(leaf, date | time) or (isinstance(leaf, float) and not isfinite(leaf)):
            raise ValueError(f"put {leaf} in quotes.")
    return values


def _check_keys(table: dict[str, Any], known: Sequence[str]) -> None:
    for key, value in table.items():
        own, item = model.unqualified(key)
        if own not in known:
            raise ValueError(f'"{key[:80]}" cannot be bound here. {suggestion(own, known)}')
        texts = [leaf for leaf in leaves(value) if isinstance(leaf, str)]
        if own in _NO_ITEM and (item or any(ITEM in text or VERSION in text for text in texts)):
            raise ValueError(f"{own} is the same for all items. Take the item and the placeholders out of it.")


def _check_placeholders(key: str, texts: Sequence[str]) -> None:
    own = model.unqualified(key)[0]
    whole, within = (paths.FILE_ARGUMENTS[own], [ITEM]) if own in model.FILE_METHODS else ((), [ITEM, VERSION])
    for text in (text for text in texts if text not in whole):
        if stray := paths.stray_placeholder(text, within):
            known = ", ".join([*within, *(f'"{each}" on its own' for each in whole)])
            raise ValueError(f'{stray} is not a placeholder for {key[:80]}. Use {known}. Write "&{{" for a brace.')
    if paths.DATA in whole and paths.DATA not in texts:
        raise ValueError(f'{key[:80]} would send no payload. Give "{paths.DATA}" as one of its arguments.')


class Binding(Table):
    root: Name = "SMI"
    """The browse path from Objects to the SMI object, with "/" between the names."""
    operation_status: Name | None = None
    """The browse path of SDI's OperationStatus. The suite then reads it in place of the bench action `state`."""
    names: dict[str, Name] = Field(default_factory=dict)
    """The browse names and literals that differ from the default names, each as `Default = "Yours"`."""
    paths: dict[str, Annotated[Name, AfterValidator(_path)]] = Field(default_factory=dict)
    """The browse path of each node that does not lie in its default place."""
    arguments: dict[str, Annotated[list[Any], AfterValidator(_arguments)]] = Field(default_factory=dict)
    """The list of arguments for each method that takes any."""

    @field_validator("paths", "arguments", mode="before")
    @classmethod
    def _flattened(cls, table: Any) -> Any:
        """TOML reads an unquoted `Firmware.Activate` as a table."""
        if not isinstance(table, dict):
            return table
        flat: dict[str, Any] = {}
        for key, value in table.items():
            nested = isinstance(value, dict) and key not in NODES
            entries = {f"{key}.{own}": each for own, each in cls._flattened(value).items()} if nested else {key: value}
            if twice := entries.keys() & flat.keys():
                raise ValueError(f'"{min(twice)}" appears twice. Remove one.')
            flat |= entries
        return flat

    @field_validator("paths")
    @classmethod
    def _nodes(cls, table: dict[str, str]) -> dict[str, str]:
        _check_keys(table, NODES)
        return table

    @field_validator("arguments")
    @classmethod
    def _methods(cls, table: dict[str, list[Any]]) -> dict[str, list[Any]]:
        _check_keys(table, (*METHODS, *model.FILE_METHODS))
        for key, values in table.items():
            _check_placeholders(key, [leaf for leaf in leaves(values) if isinstance(leaf, str)])
        return table

    @field_validator("names")
    @classmethod
    def _known(cls, names: dict[str, str]) -> dict[str, str]:
        unknown = [key for key in names if key not in model.RENAMEABLE]
        if unknown:
            raise ValueError(
                " ".join(f'"{key}" is not a default name. {suggestion(key, model.RENAMEABLE)}' for key in unknown[:10])
            )
        for siblings in _SIBLINGS:
            taken: dict[str, str] = {}
            for key in siblings:
                name = names.get(key, key)
                if (first := taken.setdefault(name.casefold(), key)) != key:
                    raise ValueError(f'{first} and {key} would both be "{name}". Give each its own name.')
        return names

    def spellings(self, name: str) -> list[str]:
        """The browse names or literals that stand for a default name."""
        renamed = self.names.get(name)
        return [renamed] if renamed else [name, *filter(None, [model.SPELLINGS.get(name)])]

    def path_key(self, name: str, item: str | None) -> str | None:
        """The key of [binding.paths] that holds for this node."""
        return _key(self.paths, name, item)

    def arguments_key(self, name: str, item: str | None) -> str | None:
        return _key(self.arguments, name, item)

    def route(self, name: str, item: str | None) -> Route:
        """Where a node is, with `{item}` still open."""
        if key := self.path_key(name, item):
            return paths.parse(self.paths[key])
        own = self.spellings(name)[0]
        if name in model.FILE_METHODS:
            return self.route(model.FILE, item).then(own)
        return Route((Step(own),)) if model.qualified(name, "") == name else paths.parse(ITEM).then(own)

    def strangers(self, items: Sequence[str]) -> Iterator[str]:
        """What is wrong with the keys that name an item."""
        for title, table in (("paths", self.paths), ("arguments", self.arguments)):
            for key in table:
                if (item := model.unqualified(key)[1]) and item not in items:
                    yield f'binding.{title}.{key[:80]}: [[items]] has no "{item[:80]}". {suggestion(item, items)}'


def _key(table: dict[str, Any], name: str, item: str | None) -> str | None:
    return next((key for key in (f"{item}.{name}" if item else name, name) if key in table), None)
