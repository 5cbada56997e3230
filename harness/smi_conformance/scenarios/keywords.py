"""Gherkin's keywords, and what a line that nearly has one should be."""

import re
from functools import cache

from gherkin.dialect import Dialect

from smi_conformance.text import nearest

# How alike a word and a keyword must be: "Gvien" is "Given", but "The" is not "Then".
CLOSE = 0.79
SHORTEST_MISSPELT = 4
_BULLET = re.compile(r"^(?:[-\u2022]|\d+[.)])\s*")


@cache
def keywords(language: str) -> dict[str, str]:
    """By keyword: what follows it. The longest come first."""
    dialect = Dialect.for_name(language)
    assert dialect is not None
    steps = ("given", "when", "then", "and", "but")
    headings = ("feature", "rule", "background", "scenario", "scenario_outline", "examples")
    found = {word.strip(): " " for kind in steps for word in getattr(dialect, f"{kind}_keywords")}
    found |= {word: ": " for kind in headings for word in getattr(dialect, f"{kind}_keywords")}
    return {word: found[word] for word in sorted(found, key=len, reverse=True)}


def split_keyword(line: str, language: str = "en") -> tuple[str, str] | None:
    """The keyword with which the line begins, in any letter case or misspelt, and the text after any colons."""
    line = _BULLET.sub("", line.strip())
    for keyword in keywords(language):
        if found := re.fullmatch(rf"{re.escape(keyword)}(?:[\s:]+|$)(.*)", line, re.IGNORECASE):
            return keyword, found[1]
    word, rest = (*re.split(r"[\s:]+", line, maxsplit=1), "")[:2]
    close = nearest(word, keywords(language), CLOSE) if len(word) >= SHORTEST_MISSPELT else None
    return (close, rest) if close else None


def right_form(line: str, language: str = "en") -> str:
    """Empty if the line has no keyword, or has that form already."""
    if (found := split_keyword(line, language)) is None:
        return ""
    form = f"{found[0]}{keywords(language)[found[0]]}{found[1]}".strip()
    return "" if form == line.strip() else form[:200]
