"""What to tell a user whose step is no sentence of the suite."""

import re
from collections.abc import Collection, Sequence
from difflib import SequenceMatcher

from smi_conformance.judging.sentence import Parameter, Wording
from smi_conformance.scenarios.feature_file import FeatureText, WrittenStep
from smi_conformance.scenarios.repetition import END_OF_LOOP, REPETITIONS
from smi_conformance.scenarios.vocabulary import Vocabulary, vocabulary_of
from smi_conformance.text import InputError, nearest

# Characters of a step that are compared and shown.
MAX_TEXT = 200
# How alike two texts must be: a step and a sentence, and some of its words and a parameter's choice.
SIMILAR, SAME = 0.5, 0.8
_JOINT = re.compile(r",? (?:and then|and|but|then|And|But|Given|When|Then) |[,;.] ")
_OTHER_QUOTES = re.compile(r"[\u201c-\u201e\u00ab\u00bb]|(?<!\w)['\u2018]|['\u2019](?!\w)")


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one.casefold(), other.casefold(), autojunk=False).ratio()


def _best_choice(parameter: Parameter, words: Sequence[str]) -> tuple[float, str]:
    def fit(choice: str) -> tuple[float, int, str]:
        size = len(choice.split())
        runs = (" ".join(words[at : at + size]) for at in range(max(len(words) - size + 1, 1)))
        return max(_likeness(choice, run) for run in runs), len(choice), choice

    likeness, _, choice = max(map(fit, parameter.texts))
    return likeness, choice


def _value_in(parameter: Parameter, text: str) -> str:
    """What the text has for this parameter, or else its name."""
    if parameter.texts:
        likeness, choice = _best_choice(parameter, [word.strip('",.') for word in text.split()] or [""])
        return choice if likeness >= SAME else f"<{parameter.name}>"
    quoted = re.findall(r'"[^"]*"', text)
    candidates = (*(each[1:-1] for each in quoted), *quoted, *re.findall(r"\b\d+(?:\.\d+)?", text))
    # A literal may lack its quotes.
    if parameter.literals and not quoted and (last := text.rpartition(" ")[2])[:1].isupper():
        candidates = (last, f'"{last}"', *candidates)
    return next((each for each in candidates if re.fullmatch(parameter.pattern, each)), f"<{parameter.name}>")


def nearest_sentence(vocabulary: Vocabulary, step_type: str | None, text: str) -> tuple[float, str, list[Parameter]]:
    """Its likeness, its text with the step's own values, and the parameters for which the step has none."""
    text, values = _OTHER_QUOTES.sub('"', text[:MAX_TEXT]), dict[Parameter, str]()

    def filled(wording: Wording) -> tuple[float, str, list[Parameter]]:
        values.update({each: _value_in(each, text) for each in wording.parameters if each not in values})
        form = wording.filled(values.__getitem__)
        lacking = [each for each in wording.parameters if values[each] == f"<{each.name}>"]
        return _likeness(text, wording.filled(lambda each: "" if each in lacking else values[each])), form, lacking

    fitting = (each for each in vocabulary.sentences if step_type is None or each.type in (None, step_type))
    return max((filled(wording) for sentence in fitting for wording in sentence.wordings), key=lambda each: each[0])


def two_steps(vocabulary: Vocabulary, step_type: str, text: str) -> str:
    """The advice for a line that holds a sentence and then another clause. Empty for any other line."""
    for joint in _JOINT.finditer(text[: 2 * MAX_TEXT]):
        first, second = text[: joint.start()], text[joint.end() :]
        if vocabulary.find(step_type, first):
            return f"It holds more than one clause. Write each on a line of its own: {first} / And {second[:MAX_TEXT]}"
    return ""


def _advice(suite: str, step_type: str, written: str) -> str:
    vocabulary, repetitions = vocabulary_of(suite), REPETITIONS[suite]
    text = repetitions.singular(written)
    if other := next((each for each in ("given", "when", "then") if vocabulary.find(each, text)), None):
        return f'This sentence belongs after "{other.title()}".'
    if split := two_steps(vocabulary, step_type, text):
        return split
    if loop := nearest(written, [*repetitions.loops, END_OF_LOOP], SAME):
        return f"The nearest is: {loop}"
    for other in (each for each in REPETITIONS if vocabulary_of(each).find(step_type, text)):
        return f"It is a sentence of the {other} suite. Use it in a feature that is tagged for that suite alone."
    likeness, form, lacking = nearest_sentence(vocabulary, step_type, text)
    if likeness < SIMILAR:
        return "Use a sentence of docs/sentences.md, or define a step of your own (docs/own-steps.md)."
    described = (f" <{each.name}> is: {each.meaning or ', '.join(each.texts) + '.'}" for each in lacking)
    return f"The nearest is: {form}{'.' * bool(lacking)}{''.join(described)}"


def unknown_step(feature: FeatureText, step: WrittenStep, supplied: Collection[str] = ()) -> InputError:
    """`supplied` are the texts of the supplier's own definitions."""
    own = nearest(step.text, supplied, SAME)
    remedy = f"The nearest is your own: {own}" if own else _advice(feature.suite, step.type, step.text)
    return InputError(
        f'{feature.source}: line {step.line}: no {step.type.title()} step reads "{step.text[:MAX_TEXT]}". {remedy}'
    )
