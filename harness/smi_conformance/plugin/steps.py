"""Tying the functions in steps/, which drive the device, to their sentences."""

import importlib.util
import inspect
import sys
from collections.abc import Callable
from functools import cache
from typing import TypeVar

import pytest_bdd
from pytest_bdd import parsers

from smi_conformance.driving.stage import Stage
from smi_conformance.evidence.features import home
from smi_conformance.judging.vocabulary import Sentence, Step, call
from smi_conformance.spec.catalogue import module_name

Function = TypeVar("Function", bound=Callable[..., object])
_DRIVERS: dict[Sentence, Callable[..., object]] = {}


def drives(*sentences: Sentence) -> Callable[[Function], Function]:
    """The function is called with the suite's driver, and with those of the sentence's values that it names."""

    def register(function: Function) -> Function:
        if inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function):
            raise TypeError(f"Step {function.__name__} is async, so it would pass unrun.")
        _DRIVERS.update(dict.fromkeys(sentences, function))
        return function

    return register


def drive(stage: Stage, step: Step) -> None:
    call(_DRIVERS[step.sentence], stage.driver, step.values)


@cache
def load(suite: str) -> None:
    """By path and under our own name, so that a user's `steps` package is never mistaken for ours."""
    for path in sorted((home() / "steps" / module_name(suite)).glob("[!_]*.py")):
        name = f"smi_conformance.steps.{module_name(suite)}.{path.stem}"
        specification = importlib.util.spec_from_file_location(name, path)
        assert specification is not None and specification.loader is not None
        sys.modules[name] = importlib.util.module_from_spec(specification)
        specification.loader.exec_module(sys.modules[name])


@pytest_bdd.step(parsers.re(".*"))
def _any_step(drive_step: Callable[[], None]) -> None:
    """One definition serves all, since each sentence is parsed already, and pytest-bdd would search at every step."""
    drive_step()
