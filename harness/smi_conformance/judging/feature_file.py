"""The scenarios of a feature as they are written, with each row of an outline filled in."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from gherkin.errors import ParserError
from gherkin.parser import Parser
from gherkin.pickles.compiler import Compiler

from smi_conformance.judging.vocabulary import StepType
from smi_conformance.spec.catalogue import EDITIONS
from smi_conformance.text import InputError

MAX_SCENARIOS = 1000
# Lines times rows of examples: what a feature may grow to when its outlines are filled in.
MAX_STEPS = 2_000_000
_TYPES: dict[str, StepType] = {"Context": "given", "Action": "when", "Outcome": "then"}
_ID = re.compile(r"(\S+): (.*)")


@dataclass(frozen=True)
class WrittenStep:
    keyword: str
    type: StepType
    text: str
    line: int


@dataclass(frozen=True)
class Written:
    id: str
    # The ID that selects it together with the other rows of its outline, if they share one.
    group: str
    title: str
    tags: frozenset[str]
    steps: tuple[WrittenStep, ...]
    line: int


def _nodes(parent: Any) -> Iterator[Any]:
    """Scenarios and backgrounds, also those under a rule."""
    for child in parent.get("children", ()):
        [(kind, node)] = child.items()
        yield from _nodes(node) if kind == "rule" else [node]


def _document(text: str, source: str) -> Any:
    lines = text.splitlines()
    rows = sum(line.lstrip().startswith("|") for line in lines)
    if rows * (len(lines) - rows) > MAX_STEPS:
        raise InputError(f"{source}: more than {MAX_SCENARIOS} scenarios. Split the file.")
    try:
        document: Any = {**Parser().parse(text), "uri": ""}
    except ParserError as error:
        first: Any = getattr(error, "errors", [error])[0]
        raise InputError(
            f"{source}: line {first.location['line']}: not Gherkin ({str(first).partition(': ')[2][:200]}). "
            'A feature begins with "Feature:", and each step with a keyword.'
        ) from None
    if not document.get("feature"):
        raise InputError(f'{source}: not a Gherkin feature. It must begin with "Feature:".')
    return document


@lru_cache(maxsize=512)
def scenarios_in(name: str, text: str, edition: str, source: str) -> tuple[Written, ...]:
    """Those that the edition has. `name` is the path in a bundle, and `source` the one for error messages."""
    document = _document(text, source)
    nodes = {node["id"]: node for node in _nodes(document["feature"])}
    steps = {step["id"]: step for node in nodes.values() for step in node["steps"]}
    pickles = Compiler().compile(document)
    if len(pickles) > MAX_SCENARIOS:
        raise InputError(f"{source}: more than {MAX_SCENARIOS} scenarios. Split the file.")
    for node in nodes.values():
        outline = node.get("examples") or node["keyword"] in ("Scenario Outline", "Scenario Template")
        if outline and not any(examples["tableBody"] for examples in node["examples"]):
            raise InputError(
                f"{source}: line {node['location']['line']}: the outline has no rows, so nothing would run. "
                'Add "Examples:" with a heading and at least one row.'
            )
    own = []
    for number, pickle in enumerate(pickles, 1):
        tags = frozenset(tag["name"].removeprefix("@") for tag in pickle["tags"])
        if edition in tags or not tags & set(EDITIONS):
            named = _ID.fullmatch(pickle["name"])
            key = named[1] if named else f"{PurePosixPath(name).stem.partition('-')[2]}-{number}"
            own.append((nodes[pickle["astNodeIds"][0]], key, named[2] if named else pickle["name"], tags, pickle))
    first_of: dict[str, Any] = {}
    rows, row = Counter(key for _, key, *_ in own), Counter[str]()
    found = []
    for node, key, title, tags, pickle in own:
        line = node["location"]["line"]
        for taken in filter(None, (node["name"], key)):
            if (first := first_of.setdefault(taken, node)) is not node:
                raise InputError(
                    f'{source}: line {line}: the scenario in line {first["location"]["line"]} is called "{taken[:80]}" '
                    "too. Rename one."
                )
        written: list[WrittenStep] = []
        for step in pickle["steps"]:
            step_type = _TYPES.get(step["type"], written[-1].type if written else "given")
            where = steps[step["astNodeIds"][0]]
            written.append(WrittenStep(where["keyword"].strip(), step_type, step["text"], where["location"]["line"]))
        row[key] += 1
        own_id, group = (f"{key}/{row[key]}", key) if rows[key] > 1 else (key, "")
        found.append(Written(own_id, group, title, tags, tuple(written), line))
    return tuple(found)
