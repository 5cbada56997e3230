"""What a check lacks before it can decide. Driving gets it from the device, records it, and asks again."""

from dataclasses import dataclass
from typing import Literal

from smi_conformance.judging.judgement import Judgement

# The names of the `browse` events.
OBJECTS, DECLARATIONS, DATA_TYPES = "SDI-IO objects", "SDI-IO declarations", "SDI-IO data types"
# The variable of a physical input (Eu.Doc.94), and what is recorded for a connection that leads to none.
PHYSICAL_VALUE, NO_NODE = "physicalInputValue", "BadNoMatch"
Aspect = Literal["declarations", "values", "grants"]


@dataclass(frozen=True)
class Objects:
    """The instances of the SDI-IO classes, and their types."""


@dataclass(frozen=True)
class Facts:
    """One aspect of an attribute, for every instance of a class."""

    aspect: Aspect
    owner: str
    attribute: str


@dataclass(frozen=True)
class DataTypes:
    """All that could be one of the specification's enumerations."""

    name: str


@dataclass(frozen=True)
class Subscription:
    """To an attribute of the channel in focus."""

    attribute: str


@dataclass(frozen=True)
class Advance:
    """A stepped clock, by device seconds. Between two pieces, the server gets `gap` wall seconds to sample."""

    seconds: float
    pieces: int = 1
    gap: float = 0


@dataclass(frozen=True)
class Read:
    """Of attributes of declared channels: at a wall time, or sooner if a notification comes."""

    # Each is a channel and an attribute.
    variables: tuple[tuple[str, str], ...]
    at: float = 0


@dataclass(frozen=True)
class ReadPhysical:
    """Of the physical inputs to which the connections of a pair lead, at a wall time."""

    channel: str
    at: float = 0


Want = Objects | Facts | DataTypes | Subscription | Advance | Read | ReadPhysical


class Answer(Exception):
    """Ends a check early, with its judgement."""

    def __init__(self, judgement: Judgement) -> None:
        self.judgement = judgement


def of(judgement: Judgement) -> Want:
    """What an undecided check lacks."""
    assert isinstance(judgement.effect, Want)
    return judgement.effect


def lacking(what: str, want: Want, lasts: float = 0) -> Answer:
    return Answer(Judgement(None, what, effect=want, lasts=lasts))
