"""Browse paths as a profile writes them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

ITEM = "{item}"
VERSION = "{version}"
MODE, HANDLE, DATA = "{mode}", "{handle}", "{data}"
# The arguments of FileType's methods (OPC UA Part 20).
FILE_ARGUMENTS = {"Open": (MODE,), "Write": (HANDLE, DATA), "Close": (HANDLE,)}
MAX_STEPS = 30
# A namespace URI holds a ":", which tells it from a placeholder.
_STEP = re.compile(r"(?:\{(?P<namespace>[^{}]*:[^{}]*)\})?(?P<name>(?:&[/&{]|[^/])*)(?:/|\Z)")


@dataclass(frozen=True)
class Step:
    name: str
    # A URI. Without one, any namespace will do.
    namespace: str | None = None
    # The name in the pieces between which the item's name goes, if it has `{item}`.
    around: tuple[str, ...] = ()

    def filled(self, item: str) -> "Step":
        return Step(item.join(self.around), self.namespace) if self.around else self

    def __str__(self) -> str:
        pieces = (re.sub(r"[/{]|&(?=[/&{]|\Z)", r"&\g<0>", piece) for piece in self.around or (self.name,))
        return (f"{{{self.namespace}}}" if self.namespace else "") + ITEM.join(pieces)


def step_around(pieces: Iterable[str], namespace: str | None = None) -> Step:
    around = tuple(pieces)
    return Step(ITEM.join(around), namespace, around if around[1:] else ())


@dataclass(frozen=True)
class Route:
    steps: tuple[Step, ...]
    # Whether it starts at Objects and not at the binding's root.
    absolute: bool = False

    @property
    def names_item(self) -> bool:
        return any(step.around for step in self.steps)

    def filled(self, item: str) -> "Route":
        return Route(tuple(step.filled(item) for step in self.steps), self.absolute)

    def then(self, name: str) -> "Route":
        return Route((*self.steps, Step(name)), self.absolute)

    def __str__(self) -> str:
        return "/" * self.absolute + "/".join(map(str, self.steps))


@lru_cache(4096)
def parse(path: str) -> Route:
    """Steps are parted by "/". "&" makes a following "/", "{" or "&" part of the name."""
    steps = []
    for found in _STEP.finditer(path):
        if found["name"]:
            pieces = [""]
            for token in re.findall(r"&[/&{]|\{item\}|.", found["name"], re.DOTALL):
                if token == ITEM:
                    pieces.append("")
                else:
                    pieces[-1] += token[-1]
            steps.append(step_around(pieces, found["namespace"]))
    return Route(tuple(steps), path.startswith("/"))


def stray_placeholder(text: str, allowed: Iterable[str]) -> str | None:
    """The first word in braces that is not allowed. It is more likely a slip than part of a name."""
    return next((found for found in re.findall(r"(?<!&)\{\s*[A-Za-z_]*\s*\}", text) if found not in allowed), None)
