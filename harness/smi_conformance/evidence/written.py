"""The scenarios of a feature file, read without pytest, and whether a trace took their steps."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from gherkin.errors import ParserError
from gherkin.parser import Parser
from gherkin.pickles.compiler import Compiler

from smi_conformance.recording.events import Event
from smi_conformance.spec import catalogue

# Lines times rows of examples: what a feature may grow to.
MAX_STEPS = 2_000_000
_TYPES = {"Context": "given", "Action": "when", "Outcome": "then"}
_END_OF_LOOP = "end of loop"
# The suite's own step for an error outside any step.
_OUTSIDE = "the scenario can run"


@dataclass(frozen=True)
class WrittenStep:
    text: str
    type: str
    charged: list[str]


@dataclass(frozen=True)
class Written:
    id: str
    title: str
    requirements: set[str]
    steps: list[WrittenStep]


@lru_cache(maxsize=256)
def scenarios_in(name: str, text: str, suite: str, edition: str) -> list[Written]:
    """Those that the edition has. Raises ValueError if `text` is no feature."""
    lines = text.splitlines()
    rows = sum(line.lstrip().startswith("|") for line in lines)
    if rows * (len(lines) - rows) > MAX_STEPS:
        raise ValueError("too many examples")
    try:
        document: Any = {**Parser().parse(text), "uri": name}
    except ParserError:
        raise ValueError("not Gherkin") from None
    known, found = catalogue.requirements(suite), []
    for number, pickle in enumerate(Compiler().compile(document), 1):
        tags = {tag["name"].removeprefix("@") for tag in pickle["tags"]}
        if tags & set(catalogue.EDITIONS) and edition not in tags:
            continue
        tagged, steps = [key for key in known if key in tags], []
        for step in pickle["steps"]:
            charge = re.fullmatch(r"(.*) \[([^\s\]]+)\]", step["text"])
            sentence, charged = (charge[1], [charge[2]]) if charge and charge[2] in known else (step["text"], tagged)
            steps.append(WrittenStep(sentence, _TYPES.get(step["type"], ""), charged))
        named = re.fullmatch(r"(\S+): (.*)", pickle["name"])
        key = named[1] if named else f"{PurePosixPath(name).stem.partition('-')[2]}-{number}"
        requirements = {*tagged, *(key for step in steps for key in step.charged)}
        found.append(Written(key, named[2] if named else pickle["name"], requirements, steps))
    return found


def always_charged(written: Written) -> set[str]:
    """The requirements that every profile gives it. A loop may have no turn, and then charges nothing."""
    loops = _loops(written.steps)
    looped = {index for start, end in loops.items() for index in range(start + 1, end)}
    return {key for index, step in enumerate(written.steps) if index not in looped for key in step.charged}


def _loops(steps: Sequence[WrittenStep]) -> dict[int, int]:
    """The index of each loop's end, by that of its start."""
    loops, start = {}, None
    for index, step in enumerate(steps):
        if step.text.startswith("for each "):
            start = index
        elif step.text == _END_OF_LOOP and start is not None:
            loops[start], start = index, None
    return loops


def departure(written: Written, events: Sequence[Event], every_loop: bool) -> str | None:
    """Where the trace leaves the written steps, if it does. With `every_loop`, each loop needs a turn."""
    steps, loops = written.steps, _loops(written.steps)
    starts = {end: start for start, end in loops.items()}

    def onward(index: int) -> set[int]:
        """The steps that may come next. A loop's start stands for the step that names the turn's member."""
        if index in starts:
            return {starts[index], *onward(index + 1)}
        return {index, *(onward(loops[index] + 1) if index in loops and not every_loop else ())}

    def fits(index: int, check: Event) -> bool:
        if index == len(steps):
            # The suite may add checks of its own at the end.
            return bool(check.data["type"] == "then")
        step, charges = steps[index], check.data["type"] == "then" or check.data["verdict"] != "pass"
        if index in loops:
            return bool(check.data["type"] == "given")
        same = check.name == step.text and step.type in ("", check.data["type"])
        return same and set(check.data["requirements"]) == set(step.charged if charges else ())

    possible = onward(0)
    for check in (event for event in events if event.kind == "check"):
        if check.name == _OUTSIDE and check.data["verdict"] != "pass":
            continue
        fitting = [index for index in possible if fits(index, check)]
        if not fitting:
            due = f'"{steps[max(possible)].text}"' if max(possible) < len(steps) else "no further step"
            return f'event {check.seq} is the step "{check.name}" where the feature has {due}, or charges another ID'
        possible = {after for index in fitting for after in onward(min(index + 1, len(steps)))}
    if len(steps) not in possible and any(event.kind == "end" for event in events):
        return f'it ends without the step "{steps[max(possible)].text}"'
    return None
