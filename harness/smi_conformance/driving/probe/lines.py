"""The lines of a commented profile. They are pure ASCII, so that no shell's redirection can change them."""

import re
import textwrap
from collections import Counter
from typing import Any

from smi_conformance.profile.paths import Route
from smi_conformance.text import printable, toml_string


def _ascii(text: str) -> str:
    return printable(text).encode("ascii", "backslashreplace").decode()


def usable(name: str) -> bool:
    """Whether the profile's reader would give the name back as it is."""
    return 0 < len(name) <= 512 and name == name.strip(" ") and all(char >= " " for char in name)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_]+", key) else toml_string(key)


def toml_value(value: Any) -> str:
    """None is left as an empty string to fill in."""
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_key(key)} = {toml_value(each)}' for key, each in value.items())} }}"
    return str(value) if isinstance(value, int) else toml_string((value or "")[:512])


class Draft:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.marks: Counter[str] = Counter()

    def comment(self, text: str) -> None:
        self.lines += textwrap.wrap(_ascii(text), 110, initial_indent="# ", subsequent_indent="#   ")

    def table(self, header: str) -> None:
        self.lines += ["", header]

    def key(self, key: str, value: str, mark: str = "", why: str = "", active: bool = True) -> None:
        """`value` is TOML."""
        self.marks[mark] += 1
        line = f"{'' if active else '# '}{_key(key)} = {value}"
        self.lines.append(f"{line:<44}  # {mark}: {_ascii(why)}" if mark else line)

    def todo(self, key: str, example: str, why: str) -> None:
        self.key(key, example, "TODO", why, active=False)

    def name(self, key: str, name: str, mark: str = "", why: str = "", active: bool = True) -> None:
        if usable(name):
            self.key(key, toml_string(name), mark, why, active)
        else:
            self.todo(key, '""', f'a profile cannot hold the name "{name[:80]}"; rename it on the device')

    def path(self, key: str, route: Route, mark: str = "", why: str = "", active: bool = True) -> None:
        if all(step.name for step in route.steps):
            self.name(key, str(route) or "Objects", mark, why, active)
        else:
            self.todo(key, '""', f'a name in "{str(route)[:80]}" is empty; rename it on the device')

    def unusable(self, kind: str, name: str) -> None:
        self.lines.append("")
        self.comment(f'Note: a profile cannot hold the name of the {kind} "{name[:80]}". Rename it on the device.')
