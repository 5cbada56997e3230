"""Lines of a user's feature that Gherkin would pass over without a word."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from typing import Any

from smi_conformance.scenarios.feature_file import FeatureText, document_of, nodes_in
from smi_conformance.scenarios.keywords import keywords, right_form, split_keyword
from smi_conformance.scenarios.repetition import SKIP
from smi_conformance.text import suggestion

PLACEHOLDER = re.compile(r"<([^<>]*)>")
# A value that is not Good is shown as its status.
STATUS = re.compile(r"<(?:Bad|Uncertain)(?:[A-Z]\w+)?>")
# Lines in which the next one that is neither empty nor a comment is looked for.
LOOK_AHEAD = 9

# A line's number, and what is wrong there.
Mistake = tuple[int, str]
# Whether a text is that of a step. With True, also if it nearly is.
IsStep = Callable[[str, bool], bool]


def _line_of(node: Any) -> int:
    return int(node["location"]["line"])


def _skipped(node: Any) -> bool:
    return any(tag["name"] == f"@{SKIP}" for tag in node.get("tags", ()))


class Layout:
    def __init__(self, feature: FeatureText, is_step: IsStep, tags: Collection[str]) -> None:
        self._is_step, self._tags = is_step, tags
        self._root = document_of(feature.text, feature.source)["feature"]
        self._language: str = self._root["language"]
        self._lines = [line.strip() for line in feature.text.split("\n")]
        self._parents = [self._root, *nodes_in(self._root)]

    def mistakes(self) -> Iterator[Mistake]:
        for node in (node for parent in self._parents for node in (parent, *parent.get("examples", ()))):
            yield from self._in_heading(node)
            yield from self._in_description(node)
        for parent in (parent for parent in self._parents if not _skipped(parent)):
            yield from self._in_rows(parent)
            for examples in (each for each in parent.get("examples", ()) if not _skipped(each)):
                yield from self._in_examples(parent, examples)

    def tags(self) -> Iterator[tuple[int, str]]:
        for node in (node for parent in self._parents for node in (parent, *parent.get("examples", ()))):
            yield from ((_line_of(tag), tag["name"][1:]) for tag in node.get("tags", ()))

    def step_lines(self) -> set[int]:
        return {_line_of(step) for parent in self._parents for step in parent.get("steps", ())}

    def _step_in(self, line: str) -> str:
        """The text after a step's keyword, if the line begins with one as Gherkin has it."""
        keyword, text = split_keyword(line, self._language) or ("", "")
        return text if keywords(self._language).get(keyword) == " " and line.startswith(f"{keyword} ") else ""

    def _in_heading(self, node: Any) -> Iterator[Mistake]:
        number, name = _line_of(node), node["name"]
        if name.startswith(":") or f"{node['keyword']} {name.partition(':')[0]}" in keywords(self._language):
            joined = f"{node['keyword']} {name}"
            yield number, f"it has a colon too many. Write: {right_form(joined, self._language) or joined}"
        # A title may well say what happens "When".
        given = self._step_in(name) if name.startswith("Given ") and "steps" in node else ""
        if given and self._is_step(given, False) and all(step["text"] != given for step in node["steps"]):
            yield number, f'Gherkin takes "{name[:100]}" for a title. Write the step on a line of its own.'

    def _in_description(self, node: Any) -> Iterator[Mistake]:
        number, begins_sentence = _line_of(node), True
        for line in filter(None, map(str.strip, node["description"].split("\n"))):
            number = self._lines.index(line, number) + 1
            following = next((each for each in self._lines[number : number + LOOK_AHEAD] if each[:1] not in "#"), "")
            if remedy := self._misread(node, line, following, begins_sentence):
                yield number, f'Gherkin takes "{line[:100]}" for a description, so it would not run. {remedy}'
            begins_sentence = line.endswith((".", ":"))

    def _misread(self, node: Any, line: str, following: str, begins_sentence: bool) -> str:
        """What is wrong with a line of a description, if it was meant as more."""
        before_steps = "children" not in node
        if line in self._tags:
            return f"Write: @{line}"
        if "|" in line and "tableBody" in node:
            return 'Begin and end each row with "|".'
        if line.startswith("|") and line.endswith("|"):
            return "A table belongs under a step or under Examples." * before_steps
        if (found := split_keyword(line, self._language)) is None:
            # A full stop marks prose.
            meant = before_steps and self._is_step(line, not line.endswith("."))
            return "Begin it with Given, When or Then, and a space." * meant
        keyword, rest = found
        spelt_right = line.casefold().startswith(keyword.casefold())
        colon = spelt_right and ":" in line.removesuffix(rest)
        if keywords(self._language)[keyword] == " ":
            meant = (before_steps and spelt_right and (colon or begins_sentence)) or self._is_step(rest, True)
        else:
            led = self._step_in(following)
            # No step stands directly under a rule, so a line that begins with that word is prose.
            heads_steps = bool(led) and keyword != "Rule" and (spelt_right or self._is_step(led, True))
            meant = (colon and bool(rest or led)) or heads_steps or following.startswith("|")
        form = right_form(line, self._language)
        return (f"Write: {form}" if form else 'A step belongs under "Scenario:".') * meant

    def _in_rows(self, parent: Any) -> Iterator[Mistake]:
        rows = [row for step in parent.get("steps", ()) for row in step.get("dataTable", {}).get("rows", ())]
        for examples in parent.get("examples", ()):
            rows += filter(None, (examples.get("tableHeader"), *examples["tableBody"]))
        for number in map(_line_of, rows):
            if (lost := self._lines[number - 1].rpartition("|")[2].strip()) and not lost.startswith("#"):
                yield number, f'Gherkin drops "{lost[:100]}". End the row with "|".'

    def _in_examples(self, outline: Any, examples: Any) -> Iterator[Mistake]:
        if not examples["tableBody"]:
            yield _line_of(examples), "these examples have no rows. The first row only names the columns."
            return
        columns = [cell["value"] for cell in examples["tableHeader"]["cells"]]
        for twice in (name for name, count in Counter(columns).items() if count > 1):
            yield _line_of(examples["tableHeader"]), f'two columns are called "{twice}". Rename one.'
        for node in (outline, *outline["steps"]):
            text = node.get("text", node.get("name"))
            for name in (name for name in PLACEHOLDER.findall(text) if name not in columns):
                if re.fullmatch(r"[\w -]+", name) and not STATUS.fullmatch(f"<{name}>"):
                    yield _line_of(node), f"the examples have no column <{name[:80]}>. {suggestion(name, columns)}"
            for other in (each for each in re.finditer(r"\$?\{+(\w+)\}+", text) if each[1] in columns):
                yield _line_of(node), f"{other[0]} is not filled in. Write: <{other[1]}>"
