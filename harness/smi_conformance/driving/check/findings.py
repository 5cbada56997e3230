"""What `check` has found, and the profile with the changes that follow from it."""

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from smi_conformance.profile.model import Profile
from smi_conformance.profile.reader import check_profile, read_tables

# The keys that lead to a value, such as ("items", 0, "reboots").
Place = tuple[str | int, ...]
# How a version begins that the profile leaves for `check` to find out.
UNKNOWN = "not known yet"


@dataclass(frozen=True)
class Change:
    place: Place
    value: object
    why: str


def rounded_up(seconds: float) -> float:
    """To two digits."""
    digits = 1 - math.floor(math.log10(seconds))
    return float(round(math.ceil(seconds * 10**digits) / 10**digits, digits))


def _rows(value: object) -> Sequence[Any]:
    return value if isinstance(value, list) else ()


class Findings:
    def __init__(self, path: Path, say: Callable[[str], object]) -> None:
        self.say = say
        self.changes: dict[Place, Change] = {}
        # What no line of the profile mends by itself.
        self.problems: list[str] = []
        self.tables, self._path = read_tables(path), path
        self.unversioned: list[Place] = []
        for number, item in enumerate(_rows(self.tables.get("items"))):
            for position, good in enumerate(_rows(item.get("good") if isinstance(item, dict) else None)):
                if isinstance(good, dict) and not good.get("version"):
                    good["version"] = f"{UNKNOWN} {position + 1}"
                    self.unversioned.append(("items", number, "good", position, "version"))
        self.profile = self._read(self.tables)

    def _read(self, tables: dict[str, Any]) -> Profile:
        return check_profile(copy.deepcopy(tables), self._path.absolute().parent, str(self._path))

    def change(self, why: str, *changes: tuple[Place, object]) -> None:
        """Values that are only valid together are changed together."""
        for place, value in changes:
            table: Any = self.tables
            for key in place[:-1]:
                table = table[key] if isinstance(key, int) else table.setdefault(key, {})
            table[place[-1]] = value
            self.changes[place] = Change(place, value, why)
        self.profile = self._read(self.tables)

    def problem(self, text: str) -> None:
        if text not in self.problems:
            self.problems.append(text)
