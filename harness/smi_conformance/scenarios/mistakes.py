"""What the suite would silently misread in a user's feature. It is looked for before a run."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from smi_conformance.scenarios.feature_file import FeatureText, Written, WrittenStep, document_of
from smi_conformance.scenarios.layout_mistakes import PLACEHOLDER, STATUS, Layout, Mistake
from smi_conformance.scenarios.nearest_sentence import nearest_sentence, two_steps, unknown_step
from smi_conformance.scenarios.repetition import END_OF_LOOP, REPETITIONS, SKIP, THOROUGH
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, nearest

PLAIN_TAGS = (*catalogue.EDITIONS, *catalogue.PACKAGES, "long", "quick", "generated", THOROUGH, SKIP)
# Other tools leave out a scenario that has one of these tags.
_LIKE_SKIP = ("skipped", "ignore", "ignored", "disabled")
# How alike a line of a description and a sentence must be, and a user's tag and one of ours.
NEARLY = 0.8
# Lines of descriptions that are held against every sentence. Later ones count only if they are one exactly.
MAX_COMPARED = 50

# Whether the supplier's own code defines a step of this type and text.
Defines = Callable[[str, str], bool]


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


class _Reader:
    def __init__(self, feature: FeatureText, defines: Defines, supplied: Sequence[str]) -> None:
        self._feature, self._defines, self._supplied, self._compared = feature, defines, supplied, 0
        self._vocabulary, self._repetitions = vocabulary_of(feature.suite), REPETITIONS[feature.suite]
        self._loop_words = (*self._repetitions.loops, END_OF_LOOP)
        self._requirements = catalogue.requirements(feature.suite)
        self._tags = [*PLAIN_TAGS, *self._repetitions.tag_names]
        self.layout = Layout(feature, self._is_step, self._tags)

    def _is_step(self, text: str, nearly: bool) -> bool:
        singular = self._repetitions.singular(text)
        types = ("given", "when", "then")
        if text in self._loop_words or any(self._vocabulary.find(each, singular) for each in types):
            return True
        if any(self._defines(each, text) for each in types):
            return True
        self._compared += nearly
        if not nearly or self._compared > MAX_COMPARED:
            return False
        return nearest_sentence(self._vocabulary, None, singular)[0] >= NEARLY

    def in_step(self, step: WrittenStep) -> Iterator[Mistake]:
        if self._defines(step.type, step.text):
            return
        for name in (name for name in PLACEHOLDER.findall(step.text) if not STATUS.fullmatch(f"<{name}>")):
            yield step.line, f'<{name[:80]}> is not filled in. Use "Scenario Outline:" with a column of that name.'
        text = self._repetitions.singular(step.text)
        found = self._vocabulary.find(step.type, text)
        if found is None and step.text not in self._loop_words:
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
            for literal in map(str, value if isinstance(value, tuple) else [value]):
                if literals and literal not in literals and not STATUS.fullmatch(literal):
                    close = nearest(literal, literals)
                    remedy = f'Did you mean "{close}"? ' * bool(close) + f"It takes: {', '.join(literals)}."
                    yield step.line, f'"{literal[:80]}" is no value that this step can have. {remedy}'

    def in_loops(self, scenario: Written) -> Iterator[Mistake]:
        opening: WrittenStep | None = None
        for before, step in zip((None, *scenario.steps), scenario.steps, strict=False):
            if step.text == END_OF_LOOP and opening in (None, before):
                yield step.line, "the loop has no steps." if opening else "no loop is open here. Remove the line."
            if step.text in self._repetitions.loops and opening:
                yield step.line, f'a loop cannot stand in another. End that first, with "And {END_OF_LOOP}".'
            if step.text in self._loop_words:
                opening = None if opening else step

    def _tag_meant(self, name: str) -> str | None:
        # The end of an ID, such as SMI-99.
        shortened = (key for key in self._requirements if re.search(r"[A-Za-z]{2}\W*\d", name))
        return (
            (SKIP if name.casefold() in _LIKE_SKIP else None)
            or nearest(name, self._tags, NEARLY)
            or next((key for key in shortened if _letters(key).endswith(_letters(name))), None)
            or nearest(name, self._requirements, NEARLY)
        )

    def tag_warnings(self) -> Iterator[Mistake]:
        others = {name: suite for suite, each in REPETITIONS.items() for name in each.tag_names}
        for line, name in self.layout.tags():
            if name in self._tags or name in self._requirements:
                continue
            if name in others:
                yield line, f"@{name} is a tag of the {others[name]} suite, and has no effect here."
            elif close := self._tag_meant(name):
                yield line, f"@{name[:80]} is not one of the suite's tags, and has no effect. Did you mean @{close}?"

    def scenario_warnings(self, scenario: Written) -> Iterator[Mistake]:
        rivals = [tag for tag, loop in self._repetitions.tags.items() if tag in scenario.tags and loop.separately]
        yield from ((scenario.line, f"@{tag} has no effect beside @{rivals[0]}.") for tag in rivals[1:])
        if SKIP in scenario.tags:
            yield scenario.line, f"{scenario.id} is left out, since it has the tag @{SKIP}."

    def comment_warnings(self) -> Iterator[Mistake]:
        """A comment that names a requirement in brackets counts only directly above a step."""
        document = document_of(self._feature.text, self._feature.source)
        above_steps = {line - 1 for line in self.layout.step_lines()}
        for line, text in ((each["location"]["line"], each["text"]) for each in document["comments"]):
            named = re.fullmatch(r"\s*#\s*\[([^\],]{1,80})[^\]]*\]\s*", text)
            key = self._tag_meant(named[1]) if named else None
            counts = line in above_steps and text.strip().startswith((f"# [{key}", f"#[{key}"))
            if key in self._requirements and not counts:
                yield line, f'this comment has no effect. Write "# [{key}]" directly above a step.'


def check_own_feature(
    feature: FeatureText, written: Sequence[Written], defines: Defines, supplied: Sequence[str]
) -> list[str]:
    """Of the scenarios in it, only `written` count. Raises InputError for the first mistake, and returns warnings."""

    def placed(mistakes: Iterable[Mistake]) -> Iterator[str]:
        return (f"{feature.source}: line {line}: {text}" for line, text in mistakes)

    reader = _Reader(feature, defines, supplied)
    running = [each for each in written if SKIP not in each.tags]
    steps = dict.fromkeys(step for each in running for step in each.steps)
    for mistake in placed(chain(reader.layout.mistakes(), *map(reader.in_step, steps), *map(reader.in_loops, running))):
        raise InputError(mistake)
    warnings = chain(reader.tag_warnings(), reader.comment_warnings(), *map(reader.scenario_warnings, written))
    return list(placed(sorted(set(warnings))))
