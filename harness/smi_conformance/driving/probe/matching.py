"""Pairing the default names with a device's own, one to one."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from smi_conformance.spec.names import SPELLINGS

# "same" is the default name. "near" has the same words, and "type" the right data type. The others are weaker.
Basis = Literal["same", "near", "type", "meaning", "left"]
STRONG = ("same", "near", "type")

_FILLERS = {"mdm", "smi", "item", "cmd", "command", "method", "request", "process", "for", "yet", "is", "the"}
_SYNONYMS = (
    "start begin enter",
    "finish end done complete leave",
    "abort cancel fail",
    "reset restart reboot",
    "state status mode",
    "version revision",
    "preload load download upload transfer staged",
    "activate install apply",
    "current running active installed",
    "registration register subscribe subscription",
    "async background",
    "not no nothing",
)


@dataclass(frozen=True)
class Match:
    name: str
    basis: Basis


def _stem(word: str) -> str:
    if word.startswith("maint"):
        return "maint"
    return word if word in ("installed", "nothing") else re.sub(r"(?<=...)(ions?|ing|able|ed|e|(?<![su])s)$", "", word)


_MEANINGS = {_stem(word): _stem(row.split()[0]) for row in _SYNONYMS for word in row.split()}


@lru_cache(4096)
def words(name: str) -> frozenset[str]:
    """Letters outside ASCII and numbers count as words, so that `Reset2` is not near `Reset`."""
    found = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^A-Za-z\s_.-]+", name[:200])
    return frozenset(_stem(word.lower()) for word in found if word.lower() not in _FILLERS)


def _same(wanted: str, name: str) -> float:
    return (name == wanted) + (name.casefold() in (wanted.casefold(), SPELLINGS.get(wanted, wanted).casefold()))


def _near(wanted: str, name: str) -> float:
    return words(wanted) == words(name) or re.sub(r"[\s_.-]", "", name).casefold() == wanted.casefold()


def _meaning(wanted: str, name: str) -> float:
    ours, theirs = ({_MEANINGS.get(word, word) for word in words(each)} for each in (wanted, name))
    shared = len(ours & theirs) / (len(ours | theirs) or 1)
    return shared if shared >= 0.5 and ("not" in ours) == ("not" in theirs) else 0


def recognised(wanted: Sequence[str], present: Sequence[str]) -> int:
    """How many of the wanted names are there, or nearly so."""
    return sum(any(_same(each, name) or _near(each, name) for name in present) for each in wanted)


def match(
    wanted: Sequence[str],
    present: Sequence[str],
    fits: Callable[[str, str], bool] = lambda wanted, name: True,
    typed: Mapping[str, str | None] | None = None,
) -> dict[str, Match]:
    """A pair is made only if each is the other's single best. A tie is left for the user to settle.

    `fits` says whether a node's type allows a guess, and `typed` which default name a node's type stands for.
    """
    found: dict[str, Match] = {}
    free = list(dict.fromkeys(present))
    tiers: dict[Basis, Callable[[str, str], float]] = {
        "same": _same,
        "near": _near,
        "type": lambda wanted, name: (typed or {}).get(name) == wanted,
        "meaning": _meaning,
        "left": lambda wanted, name: 1,
    }
    for basis, score in tiers.items():
        scores = {
            (each, name): score(each, name)
            for each in wanted
            for name in free
            if each not in found and (basis == "same" or fits(each, name))
        }
        for each in wanted:
            own = sorted(((value, name) for (other, name), value in scores.items() if other == each), reverse=True)
            if not own or not own[0][0] or (own[1:] and own[1][0] == own[0][0]):
                continue
            best, name = own[0]
            if all(scores.get((other, name), 0) < best for other in wanted if other != each):
                found[each] = Match(name, basis)
                free.remove(name)
    return found
