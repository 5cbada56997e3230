"""The generated scenarios as feature files: those of the standard run, and the rest."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby

from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.scenarios.generated import choice, walks, wording
from smi_conformance.scenarios.generated.walks import Walk, all_walks
from smi_conformance.scenarios.repetition import THOROUGH
from smi_conformance.scenarios.vocabulary import home

# These are made when a run needs them, and only its bundle holds them.
FURTHER = "features/smi/thorough/"


def standard_name(edition: str) -> str:
    return f"features/smi/generated/{edition}.feature"


def _history(walk: Walk) -> str:
    """Every second one that costs no boot runs after the reboot that other scenarios need anyway."""
    return "only-later" * (choice.is_cheap(walk) and walk.item != walks.LAST and walk.draw // 2 % 2)


def standard_text(edition: str) -> str:
    chosen = [(walk, _history(walk)) for walk in choice.standard_walks(edition)]
    return wording.feature(edition, "Every pair of state, life cycle, kind of update, item, input and ending", chosen)


def standard_ids(edition: str) -> set[str]:
    return set(re.findall(r"Scenario: (\S+):", (home() / standard_name(edition)).read_text(encoding="utf-8")))


def further_features(edition: str, wanted: Callable[[str], object]) -> Iterator[FeatureText]:
    """One for each way into a state, if it has a scenario whose ID is wanted."""
    taken = standard_ids(edition)
    left = (walk for walk in all_walks(edition) if walk.id not in taken)
    for number, (way, group) in enumerate(groupby(left, lambda walk: walk.way), 1):
        own = list(group)
        if any(wanted(walk.id) for walk in own):
            name, config = f"{FURTHER}{edition}-way-{number}.feature", way[-1].after
            title = f"{config.state} and {config.life}, after {', '.join(move.input.words for move in way)}"
            yield FeatureText(name, name, wording.feature(edition, title, [(walk, THOROUGH) for walk in own]), "smi")
