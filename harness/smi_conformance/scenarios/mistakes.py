"""What Gherkin or the sentences would silently misread in a user's feature. It is looked for before a run."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from smi_conformance.scenarios.feature_file import (
    FeatureText,
    Written,
    WrittenStep,
    document_of,
    nodes_in,
)
from smi_conformance.scenarios.keywords import keywords, right_form, split_keyword
from smi_conformance.scenarios.nearest_sentence import nearest_sentence, two_steps, unknown_step
from smi_conformance.scenarios.repetition import END_OF_LOOP, REPETITIONS, SKIP, THOROUGH
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, nearest, suggestion

PLAIN_TAGS = (*catalogue.EDITIONS, *catalogue.PACKAGES, "long", "quick", "generated", THOROUGH, SKIP)
# How alike a line of a description and a sentence must be, and a user's tag and one of ours.
NEARLY = 0.8
# Lines of descriptions that are held against every sentence. Later ones count only if they are one exactly.
MAX_COMPARED = 50
_PLACEHOLDER = re.compile(r"<([^<>]*)>")
# A value that is not Good is shown as its status.
_STATUS = re.compile(r"<?(?:Bad|Uncertain)\w*>?")

Mistake = tuple[int, str]
# Whether the supplier's own code defines a step of this type and text.
Defines = Callable[[str, str], bool]


class _Reader:
    def __init__(self, feature: FeatureText, defines: Defines, supplied: Sequence[str]) -> None:
        self._supplied = supplied
        self._feature, self._defines, self._compared = feature, defines, 0
        self._vocabulary, self._repetitions = vocabulary_of(feature.suite), REPETITIONS[feature.suite]
        self._root = document_of(feature.text, feature.source)["feature"]
        self._lines = [line.strip() for line in feature.text.split("\n")]

    def _is_step(self, text: str, nearly: bool = False) -> bool:
        text = self._repetitions.singular(text)
        found = (self._vocabulary.find(each, text) or self._defines(each, text) for each in ("given", "when", "then"))
        if any(found) or text in (*self._repetitions.loops, END_OF_LOOP):
            return True
        self._compared += nearly
        return nearly and self._compared <= MAX_COMPARED and nearest_sentence(self._vocabulary, None, text)[0] >= NEARLY

    def _misread(self, line: str, following: str, before_steps: bool) -> str:
        """What is wrong with a line that Gherkin has taken for a description, if it was meant as more."""
        language = self._root["language"]
        if line.startswith("|") and line.endswith("|"):
            return "" if not before_steps else "A table belongs under a step or under Examples."
        if (found := split_keyword(line, language)) is None:
            return "Begin it with Given, When or Then." if before_steps and self._is_step(line) else ""
        keyword, rest = found
        colon = ":" in line.removesuffix(rest) and line.casefold().startswith(keyword.casefold())
        if keywords(language)[keyword] == " ":
            meant = (colon and before_steps) or self._is_step(rest, nearly=True)
        else:
            next_step = split_keyword(following, language)
            led = next_step[1] if next_step and following.startswith(f"{next_step[0]} ") else ""
            # No step stands directly under a rule, so a line that begins with that word is prose.
            heads_steps = bool(led) and keyword != "Rule" and self._is_step(led, nearly=True)
            meant = (colon and bool(rest or led)) or heads_steps or following.startswith("|")
        form = right_form(line, language)
        return (f"Write: {form}" if form else 'A step belongs under "Scenario:".') if meant else ""

    def descriptions(self) -> Iterator[Mistake]:
        for parent in (self._root, *nodes_in(self._root)):
            for node in (parent, *parent.get("examples", ())):
                number = node["location"]["line"]
                if node["name"].startswith(":"):
                    yield number, f"it has a colon too many. Write: {right_form(self._lines[number - 1])}"
                for line in filter(None, map(str.strip, node["description"].split("\n"))):
                    number = self._lines.index(line, number) + 1
                    following = next((each for each in self._lines[number : number + 9] if each and each[0] != "#"), "")
                    if remedy := self._misread(line, following, "children" not in node):
                        yield number, f'Gherkin takes "{line[:100]}" for a description, so it would not run. {remedy}'

    def placeholders(self) -> Iterator[Mistake]:
        for node in (node for node in nodes_in(self._root) if node.get("examples")):
            for examples in (each for each in node["examples"] if each["tableBody"]):
                columns = [cell["value"] for cell in examples["tableHeader"]["cells"]]
                for twice in (name for name, count in Counter(columns).items() if count > 1):
                    yield examples["tableHeader"]["location"]["line"], f'two columns are called "{twice}". Rename one.'
                for each in (node, *node["steps"]):
                    for name in _PLACEHOLDER.findall(each.get("text", each.get("name"))):
                        if name not in columns and re.fullmatch(r"[\w -]+", name) and not _STATUS.fullmatch(name):
                            remedy = suggestion(name, columns)
                            yield each["location"]["line"], f"the examples have no column <{name[:80]}>. {remedy}"

    def step(self, step: WrittenStep) -> Iterator[Mistake]:
        if self._defines(step.type, step.text):
            return
        for name in (name for name in _PLACEHOLDER.findall(step.text) if not _STATUS.fullmatch(name)):
            yield step.line, f'<{name[:80]}> is not filled in. Use "Scenario Outline:" with a column of that name.'
        text = self._repetitions.singular(step.text)
        found = self._vocabulary.find(step.type, text)
        if found is None and step.text not in (*self._repetitions.loops, END_OF_LOOP):
            raise unknown_step(self._feature, step, self._supplied)
        if step.table is not None or step.doc_string is not None:
            what = "data table" if step.table else "doc string"
            yield step.line, f"this step takes no {what}, so it would go unread. Write a step for each expectation."
        if found is None:
            return
        sentence, values = found
        if text.count('"') > 2 and "values" not in values and (split := two_steps(self._vocabulary, step.type, text)):
            yield step.line, split[0].lower() + split[1:]
        for parameter, value in sentence.parameters_of(values):
            literals = parameter.literals_with(values)
            for literal in map(str, value if isinstance(value, tuple) else [value]) if literals else ():
                if literals and literal not in literals and not _STATUS.fullmatch(literal):
                    close = nearest(literal, literals)
                    remedy = f'Did you mean "{close}"? ' * bool(close) + f"The literals are: {', '.join(literals)}."
                    yield step.line, f'"{literal[:80]}" is no value of that variable. {remedy}'

    def tag_warnings(self) -> Iterator[Mistake]:
        ours = [*PLAIN_TAGS, *self._repetitions.tag_names]
        others = {name: suite for suite, each in REPETITIONS.items() for name in each.tag_names}
        requirements = catalogue.requirements(self._feature.suite)
        for parent in (self._root, *nodes_in(self._root)):
            tags: list[Any] = [tag for node in (parent, *parent.get("examples", ())) for tag in node.get("tags", ())]
            for name, line in ((tag["name"][1:], tag["location"]["line"]) for tag in tags):
                if name in ours or name in requirements:
                    continue
                if name in others:
                    yield line, f"@{name} is a tag of the {others[name]} suite, and has no effect here."
                elif close := nearest(name, ours, NEARLY) or nearest(name, requirements, NEARLY):
                    yield (
                        line,
                        f"@{name[:80]} is not one of the suite's tags, and has no effect. Did you mean @{close}?",
                    )


def check_own_feature(
    feature: FeatureText, written: Sequence[Written], defines: Defines, supplied: Sequence[str]
) -> list[str]:
    """Of the scenarios in it, only `written` count. Raises InputError for the first mistake, and returns warnings."""
    reader = _Reader(feature, defines, supplied)
    steps = dict.fromkeys(step for each in written if SKIP not in each.tags for step in each.steps)
    for found in (reader.descriptions(), reader.placeholders(), *map(reader.step, steps)):
        for line, text in found:
            raise InputError(f"{feature.source}: line {line}: {text}")
    warnings = list(reader.tag_warnings())
    for each in written:
        rivals = [tag for tag, loop in REPETITIONS[feature.suite].tags.items() if tag in each.tags and loop.separately]
        warnings += [(each.line, f"@{tag} has no effect beside @{rivals[0]}.") for tag in rivals[1:]]
        warnings += [(each.line, f"{each.id} is left out, since it has the tag @{SKIP}.")] * (SKIP in each.tags)
    return [f"{feature.source}: line {line}: {text}" for line, text in sorted(set(warnings))]
