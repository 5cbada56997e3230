"""The Hypothesis state machine that generates the MDM's behaviour.

Hypothesis only generates here. Steering and a real device's timing make the same choices play out
differently each time, which its own shrinker cannot work with; see shrinking.py.
"""

import tempfile
from collections.abc import Callable
from contextlib import suppress

import hypothesis
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from smi_conformance.explore import moves
from smi_conformance.explore.episode import Episode
from smi_conformance.explore.moves import Move
from smi_conformance.explore.steering import Steering
from smi_conformance.judging.smi.items import KINDS
from smi_conformance.profile.model import Profile

RULES_PER_EPISODE = 25
# So that a small chunk size does not turn a firmware image into millions of calls.
MAX_CHUNKS = 100


class Enough(KeyboardInterrupt):
    """Ends the search. Hypothesis would take any other exception for a failure, and replay it."""


def generate(
    profile: Profile,
    seed: int,
    steering: Steering,
    begin: Callable[[], Episode],
    play: Callable[[Episode, Move | None], None],
    end: Callable[[Episode], None],
) -> None:
    """Runs until one of the callbacks raises Enough."""
    items = st.sampled_from([item.name for item in profile.items])
    kinds = st.sampled_from(KINDS)
    largest = max((profile.path(good.file).stat().st_size for item in profile.items for good in item.good), default=0)
    smallest = largest // MAX_CHUNKS + 1
    chunks = st.none() | st.integers(smallest, smallest * MAX_CHUNKS)
    stretch = st.integers(1, 30)

    class MdmMachine(RuleBasedStateMachine):
        def __init__(self) -> None:
            super().__init__()
            self.episode = begin()

        def teardown(self) -> None:
            end(self.episode)

        def make(self, move: Move | None) -> None:
            play(self.episode, move)

        @initialize()
        def set_out(self) -> None:
            """Hypothesis's simplest examples would otherwise never leave the first state."""
            self.seek_new_pairs(20)

        @rule(method=st.sampled_from(moves.methods(profile)))
        def command(self, method: str) -> None:
            self.make(moves.command(method))

        @rule(item=items, move=st.sampled_from([moves.start, moves.finish, moves.activate]))
        def address_item(self, item: str, move: Callable[[str], Move]) -> None:
            self.make(move(item))

        @rule(item=items, kind=kinds, half=st.booleans(), chunk=chunks, finish=st.booleans())
        def transfer(self, item: str, kind: str, half: bool, chunk: int | None, finish: bool) -> None:
            if self.episode.busy_item() is None:
                self.make(moves.start(item))
            item = self.episode.busy_item() or item
            self.make(moves.write(item, kind, half, chunk))
            self.make(moves.finish(item) if finish else None)

        @rule(chance=st.integers(0, 9))
        def reconnect(self, chance: int) -> None:
            self.make(moves.reconnect(drop=chance == 9))

        @rule(side=st.sampled_from(["before", "after"]))
        def wait(self, side: str) -> None:
            self.make(self.episode.wait_move(side))

        @rule(action=st.sampled_from(list(moves.BENCH)))
        def use_bench(self, action: str) -> None:
            self.make(moves.bench(action))

        @rule(count=stretch)
        def seek_new_pairs(self, count: int) -> None:
            for _ in range(count):
                for move in () if self.episode.over else steering.towards_pairs(self.episode):
                    self.make(move)

        @rule(count=stretch)
        def seek_new_histories(self, count: int) -> None:
            for _ in range(count):
                for move in () if self.episode.over else steering.novel(self.episode):
                    self.make(move)

    settings = hypothesis.settings(
        max_examples=10**9,
        stateful_step_count=RULES_PER_EPISODE,
        deadline=None,
        database=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    with tempfile.TemporaryDirectory() as scratch, suppress(Enough):
        set_hypothesis_home_dir(scratch)
        run_state_machine_as_test(hypothesis.seed(seed)(MdmMachine), settings=settings)
