"""The share of selfcheck's SMI mutants that the search finds alone, each within a fixed number of moves."""

from concurrent.futures import ProcessPoolExecutor

from measuring import Row, device

from smi_conformance.driving.lab import Lab
from smi_conformance.explore.coverage import Coverage
from smi_conformance.explore.episode import Episode
from smi_conformance.explore.machine import Enough, generate
from smi_conformance.explore.moves import Move
from smi_conformance.explore.steering import Steering
from smi_conformance.profile.reader import read_profile
from smi_conformance.reference.settings import all_faults

MOVES = 1000
# Wall seconds. The reference device reacts before it answers.
PATIENCE = 0.5
WORKERS = 3


def _finds(lab: Lab) -> bool:
    episodes: list[Episode] = []
    coverage = Coverage(lab.profile)

    def begin() -> Episode:
        episodes.append(Episode(lab, PATIENCE))
        episodes[-1].begin()
        return episodes[-1]

    def play(episode: Episode, move: Move | None) -> None:
        episode.play(move)
        coverage.seen |= episode.pairs
        if episode.finding or sum(len(each.played) + 100 * bool(each.problem) for each in episodes) >= MOVES:
            raise Enough

    generate(lab.profile, 1, Steering(lab.profile, coverage, 1), begin, play, Episode.close)
    return episodes[-1].finding is not None


def _missed(faults: list[str]) -> list[str]:
    with device() as path, Lab(read_profile(path)) as lab:
        assert lab.adapter is not None
        missed = []
        for fault in faults:
            lab.adapter.run("use-fault", fault)
            lab.memory.clear()
            missed += [] if _finds(lab) else [fault]
    return missed


def measure() -> list[Row]:
    faults = [name for name, fault in all_faults(["smi"], "bl4r4").items() if not (fault.equivalent or fault.scope)]
    with ProcessPoolExecutor(WORKERS) as pool:
        missed = [name for part in pool.map(_missed, [faults[n::WORKERS] for n in range(WORKERS)]) for name in part]
    print("Not found:", " ".join(sorted(missed)))
    found = len(faults) - len(missed)
    return [(f"explore: share of mutants found alone ({found} of {len(faults)})", found / len(faults), "none", True)]
