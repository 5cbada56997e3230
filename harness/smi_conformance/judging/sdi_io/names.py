"""When a name in the field is the specification's name."""

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache

from smi_conformance.spec import sdi_io_model as model

_NEGATIONS = ("not", "non", "un")
# How alike two spellings of one word are at least, and by how much they beat the next word.
ALIKE, MARGIN = 0.65, 0.03
# Objects that one message names, so that it stays readable.
MAX_NAMED = 3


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
    if figures and (figures != re.findall(r"\d+", found)[:1] or ("off" in found and "on" not in found)):
        return 0
    ratio = SequenceMatcher(None, found, wanted).ratio()
    return ratio if figures or wanted in found or _shortens(found, wanted) or ratio >= ALIKE else 0


def _shortens(found: str, wanted: str) -> bool:
    return (len(found) > 1 and wanted.endswith(found)) or (len(found) > 2 and wanted.startswith(found))


def meaning(found: str, candidates: Iterable[str]) -> str | None:
    """The candidate of which `found` is a spelling, unless it is about as near to another."""
    word, known = plain(found), {plain(name): name for name in candidates}
    if word in known:
        return known[word]
    if sum(_shortens(word, each) for each in known) > 1:
        return None
    ranked = sorted(((_likeness(word, each), name) for each, name in known.items()), reverse=True)
    (best, name), (second, _) = [*ranked, (0, "")][:2]
    return name if best - second > MARGIN else None


def data_type_meant(name: str) -> str | None:
    """The data type of the specification that has this name, perhaps with an affix such as Enum."""
    known = [*model.VALUES, model.SUPPLIER_MESSAGE]
    exact = next((each for each in known if fold(each) == fold(name)), None)
    return exact or next((each for each in known if fold(each) in plain(name)), None)


def some(texts: Sequence[str]) -> str:
    more = len(texts) - MAX_NAMED
    return "; ".join(texts[:MAX_NAMED]) + (f"; and {more} more" if more > 0 else "")
