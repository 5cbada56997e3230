"""Tying the functions in steps/, which drive the device, to their sentences and to pytest-bdd."""

import importlib.util
import inspect
import sys
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeVar

import pytest_bdd
from pytest_bdd import parsers

from smi_conformance.driving.stage import Stage
from smi_conformance.evidence.features import home
from smi_conformance.judging.vocabulary import Sentence, Step, call
from smi_conformance.spec.catalogue import module_name

Function = TypeVar("Function", bound=Callable[..., object])
_DRIVERS: dict[Sentence, Callable[..., object]] = {}
_FIXTURES: dict[Sentence, tuple[str, Any]] = {}


def drives(*sentences: Sentence) -> Callable[[Function], Function]:
    """The function is called with the suite's driver, and with those of the sentence's values that it names."""

    def register(function: Function) -> Function:
        if inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function):
            raise TypeError(f"Step {function.__name__} is async, so it would pass unrun.")
        for sentence in sentences:
            _DRIVERS[sentence] = function
            # pytest-bdd puts its fixture among the names of the calling module.
            pytest_bdd.step(parsers.re(sentence.pattern.pattern), sentence.type, stacklevel=2)(_run)
            _FIXTURES[sentence] = next(reversed(sys._getframe(1).f_globals.items()))
        return function

    return register


def _run(drive_step: Callable[[], None]) -> None:
    drive_step()


def drive(stage: Stage, step: Step) -> None:
    call(_DRIVERS[step.sentence], stage.driver, step.values)


def definitions(sentences: Iterable[Sentence]) -> dict[str, Any]:
    """pytest-bdd's fixtures for just these sentences, since it searches all that are in scope at every step."""
    return dict(_FIXTURES[sentence] for sentence in sentences)


@cache
def load(suite: str) -> None:
    """By path and under our own name, so that a user's `steps` package is never mistaken for ours."""
    for path in sorted((home() / "steps" / module_name(suite)).glob("[!_]*.py")):
        name = f"smi_conformance.steps.{module_name(suite)}.{path.stem}"
        specification = importlib.util.spec_from_file_location(name, path)
        assert specification is not None and specification.loader is not None
        sys.modules[name] = importlib.util.module_from_spec(specification)
        specification.loader.exec_module(sys.modules[name])
