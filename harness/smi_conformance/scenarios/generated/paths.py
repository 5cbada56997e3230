"""Every way into every state of the model, and the endings that show what an input has left behind."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from smi_conformance.scenarios.cost import BOOT_SECONDS
from smi_conformance.scenarios.generated.inputs import INPUTS, NEEDS, Input
from smi_conformance.scenarios.generated.machine import Config, Reaction
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import transitions as smi
from smi_conformance.spec import tries
from smi_conformance.spec.timers import TIMERS, Timer
from smi_conformance.spec.transitions import Transition


@dataclass(frozen=True, eq=False)
class Move:
    input: Input
    before: Config
    after: Config
    fired: tuple[Transition, ...]
    boots: bool

    @property
    def timer(self) -> Timer | None:
        return next((TIMERS[row.timer] for row in self.fired if row.timer), None)

    @property
    def seconds(self) -> float:
        """On a bench. A run gives the items' timers their shortest values."""
        timer = self.timer
        return BOOT_SECONDS * self.boots + (0 if timer is None else timer.minimum if timer.per_item else timer.default)

    @property
    def way(self) -> tuple[object, ...]:
        """Equal for moves that are the same way into the same state. A boot forgets where it came from."""
        return "" if self.boots else self.before.state, self.input.name, self.after.key


Path = tuple[Move, ...]


class Ending(NamedTuple):
    name: str
    words: str
    # The inputs that it gives, each after the shortest path to where it has an effect. "NAME in STATE" says where.
    waypoints: tuple[str, ...]


ENDINGS = (
    Ending("installed", "good data is installed", ("install", "finish")),
    Ending("rebooted", "good data is installed with a reboot", ("install",)),
    Ending("rejected", "damaged data is not installed", ("reject", "attempt")),
    Ending("operated", "the device goes into operation and back", ("operate", "release", "finish")),
    Ending(
        "toured",
        "every command still has its effect",
        ("reject", "start", "abort", "stall", "abort", "accept", "finish", "close", "release", "finish"),
    ),
    Ending("expired", "the running timer expires on time", ("timer", "finish")),
    Ending(
        "all-expired",
        "every timer expires on time",
        ("start", "timer", "stall", "timer", "timer", "close", "release", "timer", "finish"),
    ),
    Ending("fault", "a safety fault and MDMRequestReset install nothing", ("request-reset", "rejoin")),
    Ending("reset", "a local reset installs nothing", ("reset", "rejoin")),
    Ending("power", "a power cut installs nothing", ("power", "rejoin")),
    Ending("other-reboot", "the reboot for another item installs nothing", ("other-reboot",)),
)

_ITEM = ("start", "abort", "reject", "stall", "abort", "accept")
_CONNECTION = ("finish", "close", "register", "operate", "release", "finish", "close", "release", "register")
_ASYNCHRONOUS = ("finish", "async", "accept", "finish", "operate", "async", "reject", "finish", "release")
_ITEM_TIMERS = ("start", "timer", "stall", "timer")
# Only the next initialisation shows whether an item is ready.
_INITIALISE = ("finish", "maintain")
_SHORT_TIMERS = ("timer", "close", "release", "timer", "register", "maintain", "timer", "maintain")
# Within one boot, each gives nearly every input before and after every other. They follow one way only.
TOURS = (
    Ending(
        "tour",
        "every input has its effect after every other",
        (
            *(*_ITEM, *_ITEM, *_CONNECTION),
            *(*_ITEM, "reject", *_CONNECTION),
            *_SHORT_TIMERS,
            *(*_ITEM, "start", "abort", *_INITIALISE),
            *(*_ITEM, "start", "timer", *_INITIALISE),
            *(*_ITEM, "stall", "timer", *_ITEM, *_CONNECTION),
            "start",
            "request-reset",
            "rejoin",
        ),
    ),
    Ending(
        "asynchronous-tour",
        "every input has its effect after an asynchronous preload, and the reverse",
        (*_ASYNCHRONOUS, *_ITEM, *_CONNECTION, *_SHORT_TIMERS, *_ASYNCHRONOUS, *_ITEM, "finish"),
    ),
)


_SHORT_NAMES = {smi.NONE: "none", smi.DIALLING: "dialling", smi.CONNECTED: "connected", smi.IDLE: "idle"}


class Model:
    """Of one edition."""

    def __init__(self, edition: str) -> None:
        self.edition = edition
        self.rows = smi.table(edition)
        self.moves = cache(self._moves)
        self.ignored = cache(self._ignored)
        self._path_to = cache(self._find_path_to)
        config = Config(life=est.OPERATIONAL)
        for trigger in ("reset", "RegistrationsReady", "MaintainingFinished"):
            config = self.react(config, trigger).config
        # Where every scenario begins: connected, after an update in maintenance.
        self.start = config

    def react(self, config: Config, trigger: str) -> Reaction:
        return Reaction(self.edition, self.rows, config, trigger)

    def _moves(self, config: Config) -> dict[str, Move]:
        found = {}
        for each in (each for each in INPUTS.values() if each.where(config)):
            after, fired, boots = config, list[Transition](), False
            for trigger in each.triggers:
                reaction = self.react(after, trigger)
                after, fired, boots = reaction.config, fired + reaction.fired, boots or reaction.booted
            if after != config or boots or each.ends:
                found[each.name] = Move(each, config, after, tuple(fired), boots)
        return found

    def _ignored(self, config: Config) -> tuple[str, ...]:
        """The commands that must change nothing here."""

        def is_ignored(command: tries.Try) -> bool:
            if command.trigger == smi.CLOSED:
                # Opening a session takes too long for the short timers.
                return config.state in (smi.CONNECTED, smi.PRELOADING)
            if config.state == smi.PRELOADING and command.trigger in (smi.PRELOAD_STARTS, smi.PRELOAD_ENDS):
                # A second Open of the item's own file may erase it.
                return command.for_another
            reaction = self.react(config, command.trigger)
            return reaction.config == config and not reaction.booted

        return tuple(name for name, command in tries.TRIES.items() if is_ignored(command))

    def _search(self, start: Config) -> Iterator[tuple[Config, Path]]:
        """Each state once, by the path that costs and needs least."""
        order, seen = count(), set[tuple[object, ...]]()
        queue: list[tuple[float, int, Config, Path]] = [(0, next(order), start, ())]
        while queue:
            weight, _, config, path = heappop(queue)
            if (key := (*config.key, config.ready)) not in seen:
                seen.add(key)
                yield config, path
                for move in (move for move in self.moves(config).values() if not move.input.ends):
                    heappush(queue, (weight + _weight(move), next(order), move.after, (*path, move)))

    def _find_path_to(self, start: Config, waypoint: str) -> Path:
        name, _, state = waypoint.partition(" in ")
        places = ((config, path) for config, path in self._search(start) if state in ("", config.state))
        config, path = next((config, path) for config, path in places if name in self.moves(config))
        return (*path, self.moves(config)[name])

    def follow(self, start: Config, waypoints: Sequence[str]) -> Path:
        path: Path = ()
        for name in waypoints:
            path += self._path_to(path[-1].after if path else start, name)
        return path

    def ways(self) -> list[Path]:
        found: dict[tuple[object, ...], Path] = {}
        for config, path in self._search(self.start):
            for move in (move for move in self.moves(config).values() if not move.input.ends):
                found.setdefault(move.way, (*path, move))
        return list(found.values())

    def after_everything(self) -> Iterator[Ending]:
        """Each transition with data ready and with none, after every other input in the same boot and update."""
        history = (*_ASYNCHRONOUS, *_CONNECTION, *_SHORT_TIMERS, *_ITEM_TIMERS, *_ITEM)
        taken = (way[-1] for way in self.ways() if way[-1].fired and not way[-1].boots)
        transitions = dict.fromkeys((move.before.state, move.input) for move in taken if move.input.name != "fault")
        for state, last in transitions:
            for data in (INPUTS["accept"], INPUTS["reject"]):
                name = f"after-all.{data.name}.{last.name}-in-{_SHORT_NAMES.get(state, state.lower())}"
                words = f"after every other input and {data.words}, it takes {last.words} in {state}"
                yield Ending(name, words, (*history, data.name, f"{last.name} in {state}", "finish", "finish"))


def _weight(move: Move) -> float:
    """An installation uses up a payload, and a slow bench may miss the short timers."""
    rare = NEEDS.index(move.input.needs) + 1 if move.input.needs else 0
    return 1 + move.seconds + rare + 30 * (move.input.name == "install") + 2 * is_hurried(move)


def is_hurried(move: Move) -> bool:
    return move.input.by_bench and not move.boots and move.before.state == smi.IDLE


model_of: Callable[[str], Model] = cache(Model)
