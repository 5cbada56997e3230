"""When a name in the field is the specification's name."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache

_NEGATIONS = ("not", "non", "un")


def plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:200]).casefold()


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """Letter case, punctuation and the suffix Type make no difference."""
    return re.sub(r"(type)+$", "", plain(name))


def _likeness(found: str, wanted: str) -> float:
    """0 for another word, up to 1 for the same."""
    if any(prefix + one == other for prefix in _NEGATIONS for one, other in ((found, wanted), (wanted, found))):
        return 0
    figures = re.findall(r"\d+", wanted)
    if figures and figures != re.findall(r"\d+", found)[:1]:
        return 0
    ratio = SequenceMatcher(None, found, wanted).ratio()
    part = (
        wanted in found or (len(found) > 1 and wanted.endswith(found)) or (len(found) > 2 and wanted.startswith(found))
    )
    return ratio if figures or part or ratio >= 0.65 else 0


def meaning(found: str, candidates: Iterable[str]) -> str | None:
    """The candidate of which `found` is a spelling, unless it is as near to another."""
    ranked = sorted(((_likeness(plain(found), plain(name)), name) for name in candidates), reverse=True)
    (best, name), (second, _) = [*ranked, (0, "")][:2]
    return name if best > second else None
