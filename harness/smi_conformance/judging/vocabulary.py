"""The sentences that features may use. Each is parsed once, into typed values."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import Any, Literal

from smi_conformance.judging.judgement import Judgement, passed
from smi_conformance.judging.results import DiscrepancyKind
from smi_conformance.profile.model import Profile
from smi_conformance.spec.catalogue import module_name

StepType = Literal["given", "when", "then"]
Check = Callable[..., Judgement]
END_OF_LOOP = "end of loop"


@dataclass(frozen=True, eq=False)
class Sentence:
    # None if it may follow any keyword.
    type: StepType | None
    pattern: re.Pattern[str]
    # What the suite does and what it must observe, in plain words. The report and the dossier show it.
    meaning: str
    # Called with the suite's Knowledge and the sentence's values.
    check: Check
    # Called with a Plan and the sentence's values, before anything runs.
    needs: Callable[..., object] | None


@dataclass(frozen=True)
class Step:
    keyword: str
    type: StepType
    text: str
    sentence: Sentence
    values: Mapping[str, Any]
    charged: tuple[str, ...] = ()
    # The item, channel or subsystem that the step is about.
    focus: str | None = None
    # In its feature.
    line: int = 0


@dataclass(frozen=True)
class Loop:
    """The members for which steps are repeated."""

    members: Callable[[Profile], Sequence[str]]
    # The sentence that puts a member in focus, with {} for its name.
    focus: str
    # Why the scenario does not apply if there is no member.
    if_empty: str = ""
    # What the device may have more of than the profile declares. Each such member is not-tested.
    kind: DiscrepancyKind | None = None
    # As a tag: whether each member gets a result of its own, or all share one.
    separately: bool = True
    # Whether the steps before the first When are taken only once.
    from_when: bool = False


@dataclass(frozen=True)
class Variant:
    """Another history in which a scenario is tried as well. Its result is ID+NAME."""

    name: str
    # For its title, and the Given that comes first.
    words: str
    given: str
    # The member in focus, unless a tag gives the scenario its members.
    member: Callable[[Profile], str]
    focus: str
    # Sentences that read differently in this history.
    rewording: Mapping[str, str] = field(default_factory=dict)
    # Whether the scenario is tried in this history alone, since each try costs a boot.
    alone: bool = False


@dataclass
class Vocabulary:
    """One suite's. `judging.<suite>.suite` has it as VOCABULARY, and the suite's `Knowledge`."""

    # By the name of a pattern's group: what turns its text into a value.
    converters: Mapping[str, Callable[[str], Any]] = field(default_factory=dict)
    sentences: list[Sentence] = field(default_factory=list)
    # By tag: the whole scenario is repeated for each member.
    tags: dict[str, Loop] = field(default_factory=dict)
    variants: dict[str, Variant] = field(default_factory=dict)
    # By tag: the Given that comes first, except in a variant.
    openings: dict[str, Callable[[Profile], str]] = field(default_factory=dict)
    # By phrase, with its singular: consecutive steps that have the phrase are taken for one member after the other.
    phrases: dict[str, tuple[str, Loop]] = field(default_factory=dict)
    # By opening sentence: the steps up to "end of loop" are repeated. Only users' own features have these.
    loops: dict[str, Loop] = field(default_factory=dict)
    _found: dict[tuple[str, str], tuple[Sentence, dict[str, Any]]] = field(default_factory=dict)

    def sentence(
        self, keyword: StepType | None, pattern: str, meaning: str, needs: Callable[..., object] | None = None
    ) -> Callable[[Check], Sentence]:
        """A decorator for the check. `pattern` is a regular expression, whose named groups are the values."""

        def define(check: Check) -> Sentence:
            self.sentences.append(Sentence(keyword, re.compile(pattern), meaning, check, needs))
            return self.sentences[-1]

        return define

    def action(
        self, keyword: StepType | None, pattern: str, meaning: str, needs: Callable[..., object] | None = None
    ) -> Sentence:
        """A sentence that expects nothing: it is done unless driving records trouble."""
        return self.sentence(keyword, pattern, meaning, needs)(lambda known: passed())

    def find(self, step_type: str, text: str) -> tuple[Sentence, dict[str, Any]] | None:
        if (step_type, text) not in self._found:
            fitting = (each for each in self.sentences if each.type in (None, step_type))
            match, sentence = next(((m, each) for each in fitting if (m := each.pattern.fullmatch(text))), (None, None))
            if match is None or sentence is None:
                return None
            self._found[step_type, text] = (
                sentence,
                {
                    name: value if value is None else self.converters.get(name, str)(value)
                    for name, value in match.groupdict().items()
                },
            )
        return self._found[step_type, text]


@cache
def _parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)[1:]


def call(function: Callable[..., Any], subject: object, values: Mapping[str, Any]) -> Any:
    """Give a check, a need or a driver those of a sentence's values that it asks for."""
    return function(subject, **{name: values[name] for name in _parameters(function) if name in values})


@cache
def suite_module(suite: str) -> Any:
    return import_module(f"{__package__}.{module_name(suite)}.suite")


def vocabulary_of(suite: str) -> Vocabulary:
    found: Vocabulary = suite_module(suite).VOCABULARY
    return found
