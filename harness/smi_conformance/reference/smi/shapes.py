"""Ways in which a supplier might lay out the same SMI."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from smi_conformance.spec import names

# How a method is told the item: by its name, by a literal of an enumeration, or by the value of its Index.
Input = Literal["Item", "Which", "Index", "Version"]
ITEM_VARIABLES = (*names.ITEM_STATES, *names.ITEM_VERSIONS)
ITEM_METHODS = names.item_methods("bl4r3")
# Not from 0 and not in steps of 1, so that an item's position is no substitute.
FIRST_INDEX, INDEX_STEP = 10, 5


@dataclass(frozen=True)
class Shape:
    root: str = "SMI"
    # As in [binding.paths].
    paths: Mapping[str, str] = field(default_factory=dict)
    inputs: Mapping[str, Sequence[Input]] = field(default_factory=dict)
    # Whether each method returns an output argument.
    outputs: bool = False
    # Whether SDI's SMI_Type shows the item states again, under the root's browse name in another namespace.
    mirror: bool = False
    # Where each item has its Index.
    index: str | None = None

    def path(self, name: str, item: str | None) -> list[str]:
        """From Objects."""
        path = self.paths.get(name, name if item is None else f"{{item}}/{name}")
        return self.absolute(path, item)

    def absolute(self, path: str, item: str | None) -> list[str]:
        return (path[1:] if path.startswith("/") else f"{self.root}/{path}").format(item=item).split("/")

    def binding(self, items: Sequence[str], present: Sequence[str]) -> dict[str, Any]:
        """`present` are the default names of the nodes that the device has."""
        arguments: dict[str, list[Any]] = {}
        for name in (name for name in self.inputs if name in present):
            for position, item in enumerate(items):
                values = {"Item": "{item}", "Which": "{item}", "Version": "{version}", "Index": index_of(position)}
                key = f"{item}.{name}" if "Index" in self.inputs[name] else name
                arguments[key] = [values[each] for each in self.inputs[name]]
        paths = {name: path for name, path in self.paths.items() if name in present}
        return {"root": self.root, "paths": paths, "arguments": arguments}


def index_of(position: int) -> int:
    return FIRST_INDEX + INDEX_STEP * position


SHAPES = {
    "plain": Shape(),
    "mirrored": Shape(
        root="Device/SMI",
        paths={name: f"Items/{{item}}/{name}" for name in (*ITEM_VARIABLES, names.FILE)}
        | {name: name for name in ITEM_METHODS},
        inputs=dict.fromkeys(ITEM_METHODS, ("Item",)),
        mirror=True,
    ),
    "flat": Shape(
        root="Maintenance",
        paths={name: f"{{item}}_{name}" for name in ITEM_VARIABLES}
        | {name: name for name in ITEM_METHODS}
        | {names.FILE: "/Files/{item}.bin"},
        inputs=dict.fromkeys(ITEM_METHODS, ("Which",)) | {"Activate": ("Which", "Version")},
        outputs=True,
    ),
    # After OPC UA's model for devices (Part 100), which groups an object's variables and methods.
    "grouped": Shape(
        root="DeviceSet/Controller",
        paths={name: f"ParameterSet/{name}" for name in names.ROOT_VARIABLES}
        | {name: f"MethodSet/{name}" for name in (*names.ROOT_METHODS, *ITEM_METHODS)}
        | {name: f"Slots/{{item}}/ParameterSet/{name}" for name in ITEM_VARIABLES}
        | {names.FILE: "Slots/{item}/Transfer"},
        inputs=dict.fromkeys(ITEM_METHODS, ("Index",)),
        index="Slots/{item}/Index",
    ),
}
