"""What a definition is written with, beside pytest-bdd's own decorators."""

import inspect
from collections.abc import Callable
from functools import wraps
from types import ModuleType
from typing import Any

from pytest_bdd.parsers import StepParser
from pytest_bdd.steps import StepFunctionContext, step_function_context_registry

from smi_conformance.driving.stage import Stage
from smi_conformance.judging.sentence import Check, Parameter, Sentence, Wording

from . import parameters

Definition = Callable[..., None]
_PARAMETERS = {each.name: each for each in vars(parameters).values() if isinstance(each, Parameter)}
_JUDGING: dict[Callable[..., object], tuple[Check, Callable[..., object] | None]] = {}


class parse(StepParser):
    """Literal text, with {name} for each type of parameters.py. Editors look for a parser of this name."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.wording = Wording(name, _PARAMETERS)

    def is_matching(self, name: str) -> bool:
        return self.wording.pattern.fullmatch(name) is not None

    def parse_arguments(self, name: str) -> dict[str, Any]:
        return dict(self.wording.parse(name) or {})


def judged_by(check: Check, needs: Callable[..., object] | None = None) -> Callable[[Definition], Definition]:
    """Ties a definition to its pure check, and to what it needs of the bench and costs in boots and waits.

    The definition gets the suite's driver first, which is not the public fixture of the same name.
    """

    def tie(drive: Definition) -> Definition:
        if inspect.iscoroutinefunction(drive) or inspect.isasyncgenfunction(drive):
            raise TypeError(f"The step {drive.__name__} is async, so it would pass without running.")

        @wraps(drive)
        def definition(smi_stage: Stage, **values: object) -> None:
            drive(smi_stage.begin_driving(), **values)

        driver, *others = inspect.signature(drive).parameters.values()
        definition.__signature__ = inspect.Signature([driver.replace(name="smi_stage"), *others])  # type: ignore[attr-defined]
        _JUDGING[definition] = check, needs
        return definition

    return tie


def sentences_in(module: ModuleType) -> list[Sentence]:
    """The catalogue, read from what pytest-bdd has registered."""
    found: dict[Callable[..., object], list[StepFunctionContext]] = {}
    for context in step_function_context_registry.values():
        if context.step_func.__module__ == module.__name__:
            # Decorators are applied from the last to the first.
            found.setdefault(context.step_func, []).insert(0, context)
    return [
        Sentence(
            function.__name__,
            contexts[0].type,
            [each.parser.wording for each in contexts if isinstance(each.parser, parse)],
            " ".join((function.__doc__ or "").split()),
            *_JUDGING[function],
            function,
        )
        for function, contexts in found.items()
    ]
