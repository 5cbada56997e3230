"""Choosing moves that lead somewhere new."""

import random
from collections import Counter
from collections.abc import Iterator

from smi_conformance.explore import moves
from smi_conformance.explore.coverage import Coverage, Place
from smi_conformance.explore.episode import Episode
from smi_conformance.explore.moves import Move
from smi_conformance.judging.smi.items import KINDS
from smi_conformance.profile.model import Profile
from smi_conformance.spec.transitions import IDLE

# The Defs by which something ends. Faults of history tend to hang on these.
OUTCOMES = {109, 124, 125, 75, 79, 95, 99, 207, 208, 85, 89, 88, 68}
# Moves that wipe the history, or after which the device's state is no longer certain.
COSTLY = {"reset": 0.02, "drop": 0.01, "safety-fault": 0.05, "stall-installation": 0.3}

PATIENCE = 3


class Steering:
    def __init__(self, profile: Profile, coverage: Coverage, seed: int) -> None:
        self._profile = profile
        self._coverage = coverage
        self._random = random.Random(seed)
        self._tried: Counter[tuple[object, ...]] = Counter()

    def towards_pairs(self, episode: Episode) -> Iterator[Move | None]:
        """The next moves on a shortest way to a pair of transitions that has not been seen."""
        intent = self._intent(episode)
        items = [item for item in self._profile.items if item.good] or self._profile.items
        if intent is None:
            yield from self.novel(episode)
        elif intent in ("install", "reboot", "stall"):
            fitting = [item.name for item in items if item.reboots == (intent == "reboot")]
            ready = [name for name in fitting if episode.values[f"{name}.ActivationState"] == "ReadyForActivation"]
            item = self._random.choice(ready or fitting)
            yield from () if ready else (moves.start(item), moves.deliver(item, "good"))
            yield moves.bench("stall-installation") if intent == "stall" else None
            yield moves.activate(item)
        elif intent in ("good", "bad"):
            yield moves.deliver(episode.busy_item() or items[0].name, "good" if intent == "good" else "empty")
        elif intent == "start":
            yield moves.start(self._random.choice(items).name)
        elif intent == "timeout":
            yield episode.wait_move("after")
        elif intent == "close":
            yield moves.reconnect(drop=False)
        else:
            yield moves.bench(intent) if intent in moves.BENCH else moves.command(intent)

    def _intent(self, episode: Episode) -> str | None:
        place = Place.of(episode.worlds[0])
        intent = self._coverage.towards_unseen(place)
        if intent is not None and len(episode.worlds) > 1 and self._profile.can("reset"):
            # While the readings leave the device's state open, nothing that it does counts for certain.
            intent = (
                "reset"
                if any(world.orphan or world.dropped or world.state != place.state for world in episode.worlds)
                else intent
            )
        # On the other branch of a reading, a device may never show some pair.
        attempt = ("steered", place, intent, len(self._coverage.seen))
        self._tried[attempt] += 1
        return intent if self._tried[attempt] <= PATIENCE or self._random.random() < 1 / self._tried[attempt] else None

    def novel(self, episode: Episode) -> tuple[Move, ...]:
        """The moves whose last has least often been made here after what has happened since the last boot."""
        place = Place.of(episode.worlds[0])[:3]
        history = sorted((number, item) for number, item in episode.history if number in OUTCOMES)
        last_end = next(
            (
                played.move.kind
                for played in reversed(episode.played)
                if played.changes.get("UpdateInitState") == "false"
            ),
            "",
        )

        def situations(move: Move) -> set[tuple[object, ...]]:
            reboots = move.item is not None and self._profile.item(move.item).reboots
            what = (place, move.kind, move.detail, reboots and move.kind == "activate")
            return {what, (*what, last_end), *((*what, number, item == move.item) for number, item in history)}

        def worth(sequence: tuple[Move, ...]) -> float:
            move = sequence[-1]
            novelty = max(1 / (1 + self._tried[each]) ** 2 for each in situations(move))
            return novelty * COSTLY.get(move.kind, 1) * self._random.uniform(0.5, 1)

        candidates: list[tuple[Move, ...]] = [
            (move,) for move in self._candidates(episode) if move and episode.allows(move)
        ]
        if place[0] == IDLE:
            # A whole transfer counts as one choice, since most single moves would cut it short.
            for item in self._some_items():
                endings = (moves.deliver(item, kind) for kind in ("good", "damaged", "forged"))
                candidates += [(moves.start(item), ending) for ending in endings]
        chosen = max(candidates, key=worth)
        self._tried.update(situations(chosen[-1]))
        return chosen

    def _some_items(self) -> list[str]:
        return self._random.sample([item.name for item in self._profile.items], min(len(self._profile.items), 3))

    def _candidates(self, episode: Episode) -> Iterator[Move | None]:
        yield from map(moves.command, moves.methods(self._profile))
        yield from map(moves.bench, moves.BENCH)
        yield from (moves.reconnect(drop=False), moves.reconnect(drop=True), episode.wait_move("after"))
        for item in self._some_items():
            yield from (moves.start(item), moves.activate(item))
        if busy := episode.busy_item():
            yield from (moves.deliver(busy, kind) for kind in KINDS)
