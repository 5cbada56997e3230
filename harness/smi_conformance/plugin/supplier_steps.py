"""A supplier's own step definitions: loading them, and refusing those that would mislead."""

import inspect
import sys
import traceback
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from types import ModuleType

from smi_conformance.evidence.features import standard_features
from smi_conformance.plugin import internals
from smi_conformance.plugin.internals import Definition
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.feature_file import FeatureText, WrittenStep, scenarios_in
from smi_conformance.scenarios.mistakes import check_own_feature
from smi_conformance.scenarios.repetition import SKIP
from smi_conformance.scenarios.vocabulary import STEPS, vocabulary_of
from smi_conformance.text import InputError, decode, read_bytes

MAX_FILE_BYTES = 1024 * 1024
_TYPES = ("given", "when", "then")


def _source(path: Path) -> bytes:
    raw = read_bytes(path, MAX_FILE_BYTES)
    # Python itself reads no UTF-16, and lets a file name any other encoding.
    return decode(raw, "replace").encode() if b"\0" in raw else raw


def load(path: Path) -> ModuleType:
    """As if it were imported, with its folder on sys.path."""
    source, whole = _source(path), path.resolve()
    module = ModuleType(path.stem if path.stem not in sys.modules else f"{path.stem}_{len(sys.modules)}")
    module.__file__, sys.modules[module.__name__] = str(whole), module
    sys.path.append(str(whole.parent))
    try:
        exec(internals.compile_with_explained_asserts(source, whole), vars(module))
    except (Exception, SystemExit) as error:
        lines = [each.lineno for each in traceback.extract_tb(error.__traceback__) if each.filename == str(whole)]
        line, text = (error.lineno, error.msg) if isinstance(error, SyntaxError) else (None, error)
        place = f"line {lines[-1] if lines else line or 1}"
        raise InputError(f"{path}: {place}: {type(error).__name__}: {str(text)[:300]}. Correct the file.") from None
    return module


def _place(definition: Definition) -> str:
    code = getattr(inspect.unwrap(definition.step_func), "__code__", None)
    return f"{code.co_filename}: line {code.co_firstlineno}" if code else repr(definition.step_func)


def _matches(definition: Definition, step_type: str, text: str) -> bool:
    return definition.type in (None, step_type) and definition.parser.is_matching(text)


def is_async(function: object) -> bool:
    inner = (function, inspect.unwrap(function)) if callable(function) else ()
    return any(inspect.iscoroutinefunction(each) or inspect.isasyncgenfunction(each) for each in inner)


def _standard_steps(profile: Profile) -> Iterator[tuple[str, str]]:
    """Those of the standard features, and an example of every wording."""
    for feature in standard_features(profile.device.suites):
        written = scenarios_in(feature, profile.device.edition)
        yield from ((step.type, step.text) for scenario in written for step in scenario.steps)
    for sentence in (each for suite in profile.device.suites for each in vocabulary_of(suite).sentences):
        examples = (wording.filled(lambda each: each.example or each.texts[0]) for wording in sentence.wordings)
        yield from ((each, text) for text in examples for each in _TYPES if sentence.type in (None, each))


class SupplierSteps:
    def __init__(self, profile: Profile, definitions: Iterable[Definition] = ()) -> None:
        self._profile = profile
        ours = (f"{STEPS}.", "pytest_bdd.")
        self._definitions = [each for each in definitions if not each.step_func.__module__.startswith(ours)]
        for each in self._definitions:
            if is_async(each.step_func):
                raise InputError(
                    f"{_place(each)}: the step is async, so it would pass without running. Use a plain def."
                )
        if self._definitions:
            named = ((kind, each.parser.name) for each in self._definitions for kind in _TYPES)
            self._refuse_shadows({*named, *_standard_steps(profile)})

    @classmethod
    def of_modules(cls, profile: Profile, modules: Sequence[ModuleType]) -> "SupplierSteps":
        return cls(profile, (each for module in modules for each in internals.definitions_in(module)))

    def _definitions_of(self, step_type: str, text: str) -> list[Definition]:
        return [each for each in self._definitions if _matches(each, step_type, text)]

    def _refuse_shadows(self, steps: Iterable[tuple[str, str]]) -> None:
        """pytest-bdd would take theirs without a word, while the evidence named ours."""
        for step_type, text in sorted(steps):
            for each in self._definitions_of(step_type, text):
                if any(vocabulary_of(suite).find(step_type, text) for suite in self._profile.device.suites):
                    raise InputError(
                        f'{_place(each)}: this step also matches the standard sentence "{step_type.title()} {text}", '
                        "and would shadow it. Reword your step."
                    )

    def check(self, feature: FeatureText, name: str | None = None) -> list[str]:
        """Each step must have exactly one meaning. With a `name`, only in the scenarios so called. Returns warnings."""
        written = [each for each in scenarios_in(feature, self._profile.device.edition) if name in (None, each.name)]
        steps = [step for each in written if SKIP not in each.tags for step in each.steps]
        self._refuse_shadows({(step.type, step.text) for step in steps})
        for step in steps:
            self._refuse_unread(feature, step)
        if feature.standard:
            return []
        supplied = [each.parser.name for each in self._definitions]
        return check_own_feature(feature, written, lambda *step: bool(self._definitions_of(*step)), supplied)

    def _refuse_unread(self, feature: FeatureText, step: WrittenStep) -> None:
        found, given = (
            self._definitions_of(step.type, step.text),
            {"datatable": step.table, "docstring": step.doc_string},
        )
        for name in (name for name, value in given.items() if value is not None and found):
            if not any(name in inspect.signature(each.step_func).parameters for each in found):
                raise InputError(
                    f"{feature.source}: line {step.line}: the step's {name} would go unread. "
                    f'Add the argument "{name}" to its function ({_place(found[-1])}).'
                )
