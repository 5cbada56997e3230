"""Which transitions, and which pairs of consecutive ones, are feasible and which have been seen."""

from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from smi_conformance.explore import moves
from smi_conformance.judging.monitor.history import History
from smi_conformance.judging.monitor.model import Model
from smi_conformance.judging.monitor.world import Item, World
from smi_conformance.profile.model import Profile
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.smi import smi_id

Pair = tuple[int, int]


class Place(NamedTuple):
    """Where a device rests, in as much detail as decides which transitions can follow."""

    state: str
    life: str
    maintenance: bool
    last: int

    @classmethod
    def of(cls, world: World) -> "Place":
        maintenance = world.OperationState.current == frozenset({"Maintenance"})
        return cls(world.state, world.life, maintenance, world.fired[-1] if world.fired else 0)


class Coverage:
    """Feasible is what the table allows by its letter, with this profile's packages, items and bench."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._model = Model(profile, keep_fired=True)
        self._ways: dict[Place, list[tuple[str, set[Pair], Place]]] = {}
        self.seen: set[Pair] = set()
        first = self._booted(self._model.boot(World(self._items()), 0)[0])
        self.feasible = set(pairwise(first.fired))
        pending = [Place.of(first)]
        while pending:
            if (place := pending.pop()) not in self._ways:
                for _, pairs, following in self.ways(place):
                    self.feasible |= pairs
                    pending.append(following)

    def _items(self) -> tuple[Item, ...]:
        return (Item("yes"),) * len(self._profile.items)

    def _booted(self, world: World) -> World:
        return self._model.happen(world, "booted", 0)[0]

    def ways(self, place: Place) -> list[tuple[str, set[Pair], Place]]:
        """Each intent that makes a transition fire, its pairs, and where it leads."""
        if place not in self._ways:
            shown = History((frozenset({"Maintenance" if place.maintenance else "NotMaintenance"}),))
            world = World(self._items(), place.state, place.life, shown, fired=(place.last,))
            rested = [(intent, self._booted(after)) for intent, after in self._outcomes(world)]
            self._ways[place] = [
                (intent, set(pairwise(after.fired)), Place.of(after))
                for intent, after in rested
                if Place.of(after) != place or after.fired[1:]
            ]
        return self._ways[place]

    def _outcomes(self, world: World) -> Iterator[tuple[str, World]]:
        profile = self._profile

        def letter(before: World, trigger: str) -> World:
            return self._model.trigger(before, trigger, 0, 0)[0]

        for method in moves.methods(profile):
            yield method, letter(world, method)
        yield "start", letter(world, smi.PRELOAD_STARTS)
        yield "good", letter(world._replace(received="good"), smi.PRELOAD_ENDS)
        yield "bad", letter(world, smi.PRELOAD_ENDS)
        yield "close", letter(world, smi.CLOSED)
        for row in self._model.rows:
            if row.timer and world.state in row.sources:
                yield "timeout", letter(world, row.trigger)
        if world.state == smi.IDLE and (activating := letter(world, "Activate")).state == smi.ACTIVATING:
            reboots = {item.reboots for item in profile.items if item.good}
            if False in reboots:
                yield "install", letter(activating, smi.INSTALLED)
            if True in reboots:
                yield "reboot", letter(activating, smi.REBOOT_NEEDED)
            if False in reboots and profile.can("stall-installation"):
                yield "stall", activating
        if profile.can("reset"):
            # No transition leads to the start, so no pair spans a local reset.
            yield "reset", self._model.boot(world._replace(fired=()), 0)[0]
        for action in moves.BENCH:
            # What follows a safety fault while dialling is left open by reading 11.
            left_open = (action, world.state) == ("safety-fault", smi.DIALLING)
            if action != "reset" and profile.can(action) and (world.life, action) in est.LIFECYCLE and not left_open:
                yield action, self._model.happen(world, action, 0)[0]

    def towards_unseen(self, start: Place) -> str | None:
        """The first intent on a shortest way to a pair that has not been seen."""
        pending: deque[tuple[Place, str | None]] = deque([(start, None)])
        visited = {start}
        while pending and self.feasible - self.seen:
            place, first = pending.popleft()
            for intent, pairs, following in self.ways(place):
                if (pairs & self.feasible) - self.seen:
                    return first or intent
                if following not in visited:
                    visited.add(following)
                    pending.append((following, first or intent))
        return None

    def _transitions(self, pairs: set[Pair]) -> set[int]:
        return {number for pair in pairs for number in pair}

    def as_json(self) -> dict[str, Any]:
        covered = self.seen & self.feasible
        return {
            "transitions": {
                "covered": [*map(smi_id, sorted(self._transitions(covered)))],
                "of": len(self._transitions(self.feasible)),
            },
            "pairs": {"covered": len(covered), "of": len(self.feasible)},
        }
