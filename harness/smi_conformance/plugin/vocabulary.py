"""The sentences that features may use, and what each needs from the bench and the profile."""

import importlib.util
import inspect
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, Literal, TypeVar

import pytest_bdd
from pytest_bdd import parsers

from smi_conformance.profile.model import Profile
from smi_conformance.spec.catalogue import module_name

Function = TypeVar("Function", bound=Callable[..., None])
StepType = Literal["given", "when", "then"]
END_OF_LOOP = "end of loop"


@dataclass(frozen=True)
class Sentence:
    suite: str
    type: StepType | None
    pattern: re.Pattern[str]
    plan: Callable[..., object] | None
    function: Callable[..., None]


@dataclass(frozen=True)
class Loop:
    """The steps between this sentence and "end of loop" are repeated for each member."""

    members: Callable[[Profile], Sequence[str]]
    # The sentence that puts a member in focus, with {} for its name.
    focus: str
    # Why the scenario does not apply if there is no member.
    if_empty: str


SENTENCES: list[Sentence] = []
LOOPS: dict[str, Loop] = {}


def _definer(step_type: StepType | None) -> Callable[..., Callable[[Function], Function]]:
    def define(pattern: str, plan: Callable[..., object] | None = None) -> Callable[[Function], Function]:
        """`pattern` is a regular expression. `plan` is called with a Plan and the named groups."""

        def register(function: Function) -> Function:
            if inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function):
                raise TypeError(f"Step {function.__name__} is async, so pytest-bdd would pass it unrun.")
            suite = function.__module__.split(".")[-2]
            SENTENCES.append(Sentence(suite, step_type, re.compile(pattern), plan, function))
            pytest_bdd.step(parsers.re(pattern), step_type, stacklevel=2)(function)
            return function

        return register

    return define


given, when, then, step = _definer("given"), _definer("when"), _definer("then"), _definer(None)


def find(suite: str, step_type: str, text: str) -> tuple[Sentence, dict[str, Any]] | None:
    for sentence in SENTENCES:
        in_scope = sentence.suite == module_name(suite) and sentence.type in (None, step_type)
        if in_scope and (match := sentence.pattern.fullmatch(text)):
            return sentence, match.groupdict()
    return None


def fixtures(suite: str, used: Iterable[tuple[str, str]]) -> dict[str, Any]:
    """The suite's own fixtures, and those that pytest-bdd has made for these steps' types and texts."""
    patterns = {found[0].pattern.pattern for each in used if (found := find(suite, *each))}
    return {
        name: value
        for module in step_modules(suite)
        for name, value in vars(module).items()
        if "Fixture" in type(value).__name__
        and (not name.startswith("pytestbdd_") or any(pattern in name for pattern in patterns))
    }


@cache
def home() -> Path:
    """The folder with features/ and steps/. An editable install holds stale copies, so a checkout wins."""
    package = Path(__file__).resolve().parents[1]
    checkout = package.parents[1]
    return checkout if package.parent.name == "harness" and (checkout / "steps").is_dir() else package


@cache
def step_modules(suite: str) -> list[ModuleType]:
    """Loaded by path and under our own name, so that a user's `steps` package is never mistaken for ours."""
    modules = []
    for path in sorted((home() / "steps" / module_name(suite)).glob("[!_]*.py")):
        name = f"smi_conformance.steps.{module_name(suite)}.{path.stem}"
        specification = importlib.util.spec_from_file_location(name, path)
        assert specification is not None and specification.loader is not None
        modules.append(sys.modules.setdefault(name, importlib.util.module_from_spec(specification)))
        specification.loader.exec_module(modules[-1])
    return modules
