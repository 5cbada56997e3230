"""The commands that a page of the manual shows, with their output."""

import re
from typing import NamedTuple

from support.product import ROOT


class Shown(NamedTuple):
    command: str
    # What follows a prompt of the command's own.
    typed: list[str]
    output: list[str]

    def missing_in(self, said, any_numbers=False):
        """The first line of the page that does not come, in its turn. "..." stands for any text."""
        lines = iter(said.splitlines())
        for line in self.output:
            pattern = ".*".join(map(re.escape, line.strip().split("...")))
            pattern = re.sub(r"\d+(\\\.\d+)*", r"[\\d.]+", pattern) if any_numbers else pattern
            if pattern != ".*" and not any(re.fullmatch(pattern, each.strip()) for each in lines):
                return line
        return None


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def transcripts(name):
    found = []
    for block in re.findall(r"```console\n(.*?)\n```", page(name), re.DOTALL):
        for line in filter(None, re.sub(r" \\\n +", " ", block).splitlines()):
            if line.startswith("$ "):
                found.append(Shown(line[2:], [], []))
            elif line.startswith("> "):
                found[-1].typed.append(line[2:])
            else:
                found[-1].output.append(line)
    return found
