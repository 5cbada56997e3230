"""The scenarios of a feature as they are written, with each row of an outline filled in."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePosixPath
from sys import intern
from typing import Any

from gherkin.errors import ParserError
from gherkin.parser import Parser
from gherkin.pickles.compiler import Compiler

from smi_conformance.judging.sentence import StepType
from smi_conformance.scenarios.keywords import right_form
from smi_conformance.spec.catalogue import EDITIONS
from smi_conformance.text import InputError

# Of one file, with each row of an outline counted as a scenario.
MAX_SCENARIOS = 1000
MAX_STEPS = 200_000
_TYPES: dict[str, StepType] = {"Context": "given", "Action": "when", "Outcome": "then"}
_ID = re.compile(r"(\S+): (.*)")
# "[ID]" or "[ID, ID]" charges a step to those requirements alone. It ends the step, or is a comment above it.
_CHARGE = r"\[((?:eu|rca)\.[^\]]+)\]"


@dataclass(frozen=True)
class FeatureText:
    # Its path in a bundle, and the one that an error message names.
    name: str
    source: str
    text: str
    suite: str
    standard: bool = True
    # The type and text of each step that the supplier's own code defines.
    supplier_steps: frozenset[tuple[str, str]] = frozenset()


@dataclass(frozen=True, slots=True)
class WrittenStep:
    keyword: str
    type: StepType
    text: str
    line: int
    requirement_ids: tuple[str, ...] = ()
    table: tuple[tuple[str, ...], ...] | None = None
    doc_string: str | None = None


@dataclass(frozen=True)
class Written:
    id: str
    # The ID that selects it together with the other rows of its outline, if they share one.
    group: str
    title: str
    tags: frozenset[str]
    steps: tuple[WrittenStep, ...]
    line: int
    # As it stands in the file, with its placeholders.
    name: str


def nodes_in(parent: Any) -> Iterator[Any]:
    """Rules, backgrounds and scenarios, also those under a rule."""
    for child in parent.get("children", ()):
        [node] = child.values()
        yield from (node, *nodes_in(node))


@lru_cache(maxsize=8)
def document_of(text: str, source: str) -> Any:
    try:
        document: Any = {**Parser().parse(text), "uri": ""}
    except ParserError as error:
        first: Any = getattr(error, "errors", [error])[0]
        number = first.location["line"]
        form = right_form("".join(text.split("\n")[number - 1 : number]))
        remedy = f"Write: {form}" if form else 'A feature begins with "Feature:", and each step with a keyword.'
        # Without the parser's own names for what it has expected.
        reason = re.sub(r"expected: (#\w+, )+", "", str(first).partition(": ")[2])[:200]
        raise InputError(f"{source}: line {number}: not Gherkin ({reason}). {remedy}") from None
    if not document.get("feature"):
        raise InputError(f'{source}: not a Gherkin feature. It must begin with "Feature:".')
    return document


def _check_size(nodes: list[Any], source: str) -> None:
    """Before any outline is filled in."""
    scenarios = steps = background = 0
    for node in nodes:
        if "examples" not in node:
            background += len(node.get("steps", ()))
            continue
        rows = sum(len(examples["tableBody"]) for examples in node["examples"])
        if not rows and (node["examples"] or node["keyword"] in ("Scenario Outline", "Scenario Template")):
            raise InputError(
                f"{source}: line {node['location']['line']}: the outline has no rows, so nothing would run. "
                'Add "Examples:" with a heading and at least one row.'
            )
        scenarios, steps = scenarios + (rows or 1), steps + (rows or 1) * (background + len(node["steps"]))
    if scenarios > MAX_SCENARIOS:
        raise InputError(f"{source}: more than {MAX_SCENARIOS} scenarios. Split the file.")
    if steps > MAX_STEPS:
        raise InputError(f"{source}: more than {MAX_STEPS} steps once its outlines are filled in. Split the file.")


@lru_cache(maxsize=1024)
def _requirement_ids(charged: str) -> tuple[str, ...]:
    """Shared, like the texts: a thorough run holds a few hundred different steps a thousand times each."""
    return tuple(filter(None, map(str.strip, charged.split(","))))


def _steps(pickle: Any, nodes: dict[str, Any], comments: dict[int, str]) -> tuple[WrittenStep, ...]:
    written: list[WrittenStep] = []
    for step in pickle["steps"]:
        node, argument = nodes[step["astNodeIds"][0]], step.get("argument", {})
        line, text, charged = node["location"]["line"], step["text"], ""
        if ending := re.fullmatch(f"(.*) {_CHARGE}", text, re.IGNORECASE):
            text, charged = ending.groups()
        elif above := re.fullmatch(f"# ?{_CHARGE}", comments.get(line - 1, ""), re.IGNORECASE):
            charged = above[1]
        rows = argument.get("dataTable", {}).get("rows")
        written.append(
            WrittenStep(
                intern(node["keyword"].strip()),
                _TYPES.get(step["type"], written[-1].type if written else "given"),
                intern(text),
                line,
                _requirement_ids(charged),
                rows and tuple(tuple(cell["value"] for cell in row["cells"]) for row in rows),
                argument.get("docString", {}).get("content"),
            )
        )
    return tuple(written)


@lru_cache(maxsize=512)
def _scenarios(name: str, text: str, source: str, edition: str) -> tuple[Written, ...]:
    document = document_of(text, source)
    _check_size(parents := list(nodes_in(document["feature"])), source)
    nodes = {node["id"]: node for parent in parents for node in (parent, *parent.get("steps", ()))}
    comments = {each["location"]["line"]: each["text"].strip() for each in document["comments"]}
    own = []
    for number, pickle in enumerate(Compiler().compile(document), 1):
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
        for taken in filter(None, (pickle["name"], key)):
            if (first := first_of.setdefault(taken, node)) is not node:
                raise InputError(
                    f'{source}: line {line}: the scenario in line {first["location"]["line"]} is called "{taken[:80]}" '
                    "too. Rename one."
                )
        row[key] += 1
        own_id, group = (f"{key}/{row[key]}", key) if rows[key] > 1 else (key, "")
        found.append(Written(own_id, group, title, tags, _steps(pickle, nodes, comments), line, node["name"]))
    return tuple(found)


def scenarios_in(feature: FeatureText, edition: str) -> tuple[Written, ...]:
    """Those that the edition has."""
    if PurePosixPath(feature.name).stem in set(EDITIONS) - {edition}:
        # Reading it would only take time.
        return ()
    return _scenarios(feature.name, feature.text, feature.source, edition)
