"""Why driving could not finish a step. It is recorded as a fact, and judging says what it means."""

from typing import ClassVar

from smi_conformance.recording.events import Cause
from smi_conformance.ua import errors


class Trouble(Exception):
    cause: ClassVar[Cause]


class BenchFailed(Trouble):
    cause = Cause.BENCH


class Stuck(Trouble):
    """The device did not do what leads up to the step."""

    cause = Cause.STUCK


class Unmet(Stuck):
    """A check of what leads up to the step has failed, and nothing on the suite's side excuses that."""


class Lacking(Trouble):
    """The message says what to add to the bench or the profile."""

    cause = Cause.LACKING


class SupplierErred(Trouble):
    cause = Cause.SUPPLIER


def describe(error: Exception) -> tuple[Cause, str]:
    if isinstance(error, Trouble):
        return error.cause, str(error)
    if isinstance(error, errors.Unanswered):
        return Cause.UNANSWERED, f"An answer was expected, but {error}."
    if isinstance(error, errors.UaProblem):
        return Cause.LOST if isinstance(error, errors.Lost) else Cause.OPC_UA, f"OPC UA: {error}."
    return Cause.SUITE, f"The suite itself erred: {type(error).__name__}: {error}"
