"""Steps that still judge while they drive. This file goes when the last suite has moved to judging/."""

import inspect
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import describe
from smi_conformance.judging.judgement import Judgement, Note, passed
from smi_conformance.judging.knowledge import Knowledge
from smi_conformance.judging.verdicts import Failed, Inconclusive, Stop
from smi_conformance.judging.vocabulary import Loop, StepType, vocabulary_of
from smi_conformance.plugin import steps
from smi_conformance.recording.events import Cause

__all__ = ["LOOPS", "Loop", "given", "step", "then", "when"]


class _Loops:
    def __setitem__(self, text: str, loop: Loop) -> None:
        vocabulary_of(sys._getframe(1).f_globals["__name__"].split(".")[-2]).loops[text] = loop


def explain(error: Exception) -> Stop:
    cause, message = describe(error)
    return error if isinstance(error, Stop) else (Failed if cause == Cause.UNANSWERED else Inconclusive)(message)


def _argument(stage: Any, suite: str, name: str) -> Any:
    made = vars(stage).setdefault("made", {"stage": stage})
    if name not in made:
        modules = [each for key, each in sys.modules.items() if key.startswith(f"smi_conformance.steps.{suite}.")]
        fixture = next(vars(each)[name] for each in modules if "Fixture" in type(vars(each).get(name)).__name__)
        make = fixture.__wrapped__
        made[name] = make(*(_argument(stage, suite, each) for each in inspect.signature(make).parameters))
    return made[name]


def _check(known: Knowledge) -> Judgement:
    span = known.span
    notes = [Note(e.data["note"], e.name, e.data["data"]) for e in span if e.kind == "legacy-note"]
    stops = (Judgement(e.data["verdict"], e.name) for e in span if e.kind == "legacy")
    observed = (e for e in reversed(known.events) if e.kind in ("read", "notify", "browse", "dial", "reply", "done"))
    return next(stops, passed(next(observed, None))).noting(*notes)


def _define(step_type: StepType | None, pattern: str, plan: Any = None) -> Callable[[Callable[..., None]], Any]:
    def register(function: Callable[..., None]) -> Any:
        suite = function.__module__.split(".")[-2]

        def run(stage: Stage, values: Any) -> None:
            try:
                names = inspect.signature(function).parameters
                function(**{n: values[n] if n in values else _argument(stage, suite, n) for n in names})
            except Exception as error:
                stop = getattr(stage, "explain", explain)(error)
                stage.trace.record("legacy", str(stop), verdict=stop.verdict)

        sentence = vocabulary_of(suite).sentence(step_type, pattern, "", plan)(_check)
        run.function = function  # type: ignore[attr-defined]
        steps.LEGACY[sentence] = run
        steps.define(sentence, function.__globals__, 2)
        return function

    return register


LOOPS = _Loops()
given, when, then, step = (partial(_define, each) for each in ("given", "when", "then", None))
