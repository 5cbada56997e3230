"""The events that the judge adds to a trace. They are never read back as facts."""

from collections.abc import Sequence
from typing import Literal

from smi_conformance.recording.events import Event, Key

Verdict = Literal["fail", "inconclusive", "not-tested", "pass", "not-applicable"]
# The device went wrong, but no requirement could be charged. It was "seen" to break one of several, or is "suspected"
# since a precondition failed.
Breach = Literal["seen", "suspected"]


class Judged(Event):
    """Written by the judge."""


class Ruling(Judged):
    """It bears on the scenario's verdict."""

    verdict = Key[Verdict]()
    message = Key[str]("")
    requirements = Key[Sequence[str]](())
    # The `seq` of each event that it rests on.
    evidence = Key[Sequence[int]](())


class StepChecked(Ruling, kind="check"):
    """It ends a step. Driving records an empty one, of which only the position counts."""

    # The `seq` of the StepBegins.
    step = Key[int]()
    type = Key[str]("")
    seen = Key[str]("")


class Finding(Ruling, kind="finding"):
    """Outside any step: of the monitor, of the scenario as a whole, or of a rule of the RCA binding."""


class Doubt(Ruling, kind="doubt"):
    """It rules out a pass, but the scenario goes on. Its name says why."""

    # Another attempt would meet it again.
    lasting = Key[bool](False)
    breach = Key[Breach | None](None)


class Caveat(Judged, kind="caveat"):
    """What a pass does not show."""


class TimerMeasured(Judged, kind="timer"):
    """In device seconds. The timer expired after `at_least` and by `at_most`, if it did."""

    item = Key[str | None]()
    expected = Key[float]()
    tolerance = Key[float]()
    at_least = Key[float]()
    at_most = Key[float | None]()


class Watch(Judged, kind="watch"):
    """Wall seconds in which nothing happened ("watched"), or that a reaction took ("needed")."""

    seconds = Key[float]()


class BranchTaken(Judged, kind="reading"):
    branch = Key[str]()
