"""The generated scenarios, before they are put into words."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from zlib import crc32

from smi_conformance.judging.results import GENERATED
from smi_conformance.scenarios.generated.machine import Config
from smi_conformance.scenarios.generated.paths import ENDINGS, TOURS, Ending, Model, Move, Path, model_of
from smi_conformance.spec import transitions as smi

# Stands for all the commands that a state must ignore.
IGNORED = "ignored"
FIRST, LAST, PLAIN, LAST_PLAIN, REBOOTING = "first", "last", "plain", "last-plain", "rebooting"


@dataclass(frozen=True, eq=False)
class Walk:
    model: Model
    way: Path
    # None if the input is every command that the state must ignore.
    input: Move | None
    ending: Ending

    @cached_property
    def id(self) -> str:
        way = "_".join(move.input.name for move in self.way)
        return f"{GENERATED}{way}.{self.input.input.name if self.input else IGNORED}.{self.ending.name}"

    @property
    def tested(self) -> Config:
        return self.way[-1].after

    @cached_property
    def moves(self) -> Path:
        moves = (*self.way, *filter(None, [self.input]))
        return moves + self.model.follow(moves[-1].after, self.ending.waypoints)

    @cached_property
    def names(self) -> list[str]:
        return [move.input.name for move in self.moves]

    @cached_property
    def draw(self) -> int:
        """For choices that should vary between scenarios, and stay the same for each."""
        return crc32(self.id.encode())

    @property
    def item(self) -> str:
        if self.ending.name == "rebooted":
            return REBOOTING
        plain = {"install", "stall", "attempt", "other-reboot"} & set(self.names)
        return ((PLAIN, LAST_PLAIN) if plain else (FIRST, LAST))[self.draw % 2]

    @cached_property
    def needs(self) -> frozenset[str]:
        after_installing = self.names[self.names.index("install") :] if "install" in self.names else []
        again = {"second payload"} if "start" in after_installing or "stall" in after_installing else set()
        return frozenset(filter(None, (move.input.needs for move in self.moves))) | again

    def is_watched(self, position: int) -> bool:
        """Whether the commands before this move get a full watch. A timer that runs out is watch enough."""
        return position == len(self.way) and self.input is None and self.moves[position].timer is None

    def tried(self, position: int) -> tuple[str, ...]:
        """The commands that must be ignored before this move, or after the last.

        They ride along wherever that costs no watch. The next command cannot overtake them, but the bench could.
        """
        moves = self.moves
        config = moves[position].before if position < len(moves) else moves[-1].after
        if position == len(moves):
            left_out = self.names[-1] == "attempt" or self.item == REBOOTING
        elif config.state == smi.DIALLING and self.names[position] == "rejoin":
            # A boot leaves little of Con_tmax_SMI_Connection.
            left_out = True
        else:
            left_out = moves[position].input.by_bench and not self.is_watched(position)
        commands = () if left_out else self.model.ignored(config)
        # A device that keeps only the last refused command shows that for one command in each scenario.
        last = (self.draw + position) % max(len(commands), 1)
        return (*commands[:last], *commands[last + 1 :], *commands[last : last + 1])


def _walks_from(model: Model, way: Path) -> Iterator[Walk]:
    def fits(walk: Walk) -> bool:
        """An item that needs a reboot may not stall (reading 9), and is installed last."""
        return walk.item != REBOOTING or not {"stall", "install"} & set(walk.names[:-1])

    yield from filter(fits, (Walk(model, way, None, ending) for ending in ENDINGS))
    for move in (move for move in model.moves(way[-1].after).values() if not (move.input.ends or move.boots)):
        # Each input leads into a state by one of its ways, which has every ending. So one will do here.
        endings = [walk for ending in ENDINGS if fits(walk := Walk(model, way, move, ending))]
        yield min(endings, key=lambda walk: (walk.ending.name not in _CHEAP, walk.draw))


_CHEAP = ("installed", "rejected", "operated", "toured")


@cache
def all_walks(edition: str) -> tuple[Walk, ...]:
    model = model_of(edition)
    tours = (Walk(model, model.ways()[0], None, tour) for tour in TOURS)
    last = (Walk(model, model.ways()[0], None, ending) for ending in model.after_everything())
    return (*tours, *(walk for way in model.ways() for walk in _walks_from(model, way)), *last)
