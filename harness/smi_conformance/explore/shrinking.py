"""Cutting a failing sequence of moves down to those that matter."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from smi_conformance.explore.episode import Episode, Played
from smi_conformance.explore.moves import Move


class OutOfTime(Exception):
    pass


class _Shrinker:
    def __init__(self, failed: Episode, replay: Callable[[Sequence[Move]], Episode]) -> None:
        self.best = failed
        self._replay = replay
        self._tried: set[tuple[Move, ...]] = set()

    def attempt(self, kept: Sequence[Played]) -> bool:
        moves = tuple(played.move for played in kept)
        if len(moves) >= len(self.best.played) or moves in self._tried:
            return False
        self._tried.add(moves)
        episode = self._replay(moves)
        if episode.finding and self.best.finding and episode.finding.requirement == self.best.finding.requirement:
            self.best = episode
        return self.best is episode

    def run(self) -> None:
        played = self.best.played
        boots = [index + 1 for index, each in enumerate(played[:-1]) if each.rebooted or each.move.kind == "reset"]
        self.attempt(played[max(boots, default=0) :])
        length = 0
        while length != (length := len(self.best.played)):
            self.attempt([each for each in self.best.played if each.effective or each is self.best.played[-1]])
            # Short stretches are tried at every position, since one preload takes two or three moves.
            for size in (*(length >> halved for halved in range(1, 8) if length >> halved > 4), 4, 2, 3, 1):
                end = len(self.best.played) - 1
                while end >= size:
                    played = self.best.played
                    cut = self.attempt([*played[: end - size], *played[end:]])
                    end = min(end - (size if cut or size > 4 else 1), len(self.best.played) - 1)


def shrink(failed: Episode, replay: Callable[[Sequence[Move]], Episode]) -> Episode:
    """The shortest episode found that fails the same requirement. `replay` may raise OutOfTime."""
    shrinker = _Shrinker(failed, replay)
    with suppress(OutOfTime):
        shrinker.run()
    return shrinker.best
