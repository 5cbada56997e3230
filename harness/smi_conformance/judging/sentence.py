"""A sentence of the features, as its definition in steps/ describes it, and a step that uses it."""

import inspect
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Literal, TypeVar

from smi_conformance.judging.judgement import Judgement, passed

StepType = Literal["given", "when", "then"]
Check = Callable[..., Judgement]
# By argument name.
Values = Mapping[str, object]
Result = TypeVar("Result")


@dataclass(frozen=True, eq=False, kw_only=True)
class Parameter:
    """A {name} in a sentence: which text may stand there, and the value that it stands for."""

    name: str
    # Editors read this from the source, so it is one literal without backslashes. `choices` may narrow it.
    regexp: str
    # In plain words. Empty if the list of choices says it all.
    meaning: str = ""
    # Every text that may stand here, with its value if that is not the text itself.
    choices: Collection[str] = ()
    convert: Callable[[str], object] = str
    # The name of the function's argument, if it is not `name`.
    argument: str = ""
    # For a parameter without choices.
    example: str = ""
    # What a value adds to the meaning of its sentence.
    explanations: Mapping[str, str] = field(default_factory=dict)
    # Given all values of a step: the texts that can be meant between this one's quotes, or None if any can.
    literals: Callable[..., Collection[str] | None] | None = None

    @cached_property
    def texts(self) -> list[str]:
        """Empty if they cannot be listed."""
        return list(self.choices or ([] if self.example else self.regexp.split("|")))

    @property
    def description(self) -> str:
        explained = (f"{text}: {explanation}" for text, explanation in self.explanations.items())
        return " ".join(explained) or self.meaning or ", ".join(self.texts) + "."

    @property
    def pattern(self) -> str:
        return "|".join(map(re.escape, self.texts)) or self.regexp

    def literals_with(self, values: Values) -> Collection[str] | None:
        return call(self.literals, self, values) if self.literals else None

    def value(self, text: str) -> object:
        return self.choices[text] if isinstance(self.choices, Mapping) else self.convert(text)


class Wording:
    """One way to write a sentence, such as "the MDM sends {method}"."""

    def __init__(self, text: str, parameters: Mapping[str, Parameter]) -> None:
        self.text = text
        pieces = re.split(r"\{(\w+)\}", text)
        self.parts = [parameters[piece] if number % 2 else piece for number, piece in enumerate(pieces)]
        self.parameters = [part for part in self.parts if isinstance(part, Parameter)]

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        parts = (
            re.escape(part) if isinstance(part, str) else f"(?P<{part.name}>{part.pattern})" for part in self.parts
        )
        return re.compile("".join(parts))

    def parse(self, text: str) -> Values | None:
        if (match := self.pattern.fullmatch(text)) is None:
            return None
        return {each.argument or each.name: each.value(match[each.name]) for each in self.parameters}

    def filled(self, text_of: Callable[[Parameter], str]) -> str:
        return "".join(part if isinstance(part, str) else text_of(part) for part in self.parts)


@dataclass(frozen=True, eq=False)
class Sentence:
    # That of its function in steps/.
    name: str
    # None if it may follow any keyword.
    type: StepType | None
    wordings: Sequence[Wording]
    # What the suite does and what it must observe, in plain words. The report and the dossier show it.
    meaning: str
    # These are called with the sentence's values, after: the suite's DeviceHistory; a Plan; the Stage.
    check: Check
    needs: Callable[..., object] | None = None
    drive: Callable[..., object] | None = None

    def parse(self, text: str) -> Values | None:
        return next((values for wording in self.wordings if (values := wording.parse(text)) is not None), None)

    @cached_property
    def parameters(self) -> list[Parameter]:
        return list(dict.fromkeys(each for wording in self.wordings for each in wording.parameters))

    def parameters_of(self, values: Values) -> list[tuple[Parameter, object]]:
        parameters = {each.argument or each.name: each for each in self.parameters}
        return [(parameters[name], value) for name, value in values.items()]

    def meaning_with(self, values: Values) -> str:
        explained = (parameter.explanations.get(str(value), "") for parameter, value in self.parameters_of(values))
        return " ".join(filter(None, (self.meaning, *explained)))


@dataclass(frozen=True)
class Step:
    keyword: str
    type: StepType
    text: str
    sentence: Sentence
    values: Values
    requirement_ids: tuple[str, ...] = ()
    # The item, channel or subsystem that the step is about.
    focus: str | None = None
    # In its feature.
    line: int = 0
    # Only a supplier's own step may have these.
    table: tuple[tuple[str, ...], ...] | None = None
    doc_string: str | None = None

    def is_written(self, step_type: object, text: str) -> bool:
        """Whether a recorded step is this one. It may have had another wording then."""
        return step_type == self.type and (text == self.text or self.sentence.parse(text) == self.values)


def carried_out(known: object) -> Judgement:
    """The check of a sentence that expects nothing: it passes unless driving records trouble."""
    return passed()


@cache
def _arguments(function: Callable[..., object]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)[1:]


def call(function: Callable[..., Result], subject: object, values: Values) -> Result:
    """Give a check, a need or a driver those of a sentence's values that it asks for."""
    return function(subject, **{name: values[name] for name in _arguments(function) if name in values})
