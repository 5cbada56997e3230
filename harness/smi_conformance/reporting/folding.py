"""Keeps report.html small and quick to open: what a reader must open to see is stored with each line only once.

report.js puts the lines together again. It is not gzip, since `verify` compares bytes, and those depend on the zlib.
"""

import json
import re

from markupsafe import Markup


class Folds:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def fold(self, html: str) -> Markup:
        """An element that stands for this markup. No line may end within a tag."""
        lines = re.findall(r"[^\n]*\n+|[^\n]+", html)
        numbers = (self._numbers.setdefault(line, len(self._numbers)) for line in lines)
        return Markup(f'<div data-lines="{" ".join(f"{number:x}" for number in numbers)}"></div>')

    def as_json(self) -> Markup:
        """The lines in the order of their numbers, for an attribute in single quotes, where `<` needs no escape."""
        table = json.dumps(list(self._numbers), separators=(",", ":"))
        return Markup(table.replace("&", "&amp;").replace("'", "&#39;"))
