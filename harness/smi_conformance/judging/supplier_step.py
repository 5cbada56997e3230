"""A supplier's own step. Its outcome is recorded as their statement, so no judge needs their code."""

from collections.abc import Sequence

from smi_conformance.judging.device_history import DeviceHistory
from smi_conformance.judging.judgement import Judgement, caveat, failed, passed, undecided
from smi_conformance.judging.sentence import Sentence
from smi_conformance.profile.model import ACTIONS
from smi_conformance.recording.events import Event, first_of
from smi_conformance.recording.facts import BenchAction, Request, Statement, StepBegins

OWN_WORD = caveat("A step is the supplier's own code. Its outcome is the supplier's statement, not the suite's.")
UNMONITORED = caveat("The monitor stopped where the supplier's own code may have changed the device.")


def stated(known: DeviceHistory) -> Judgement:
    if (statement := first_of(Statement, known.span)) is None:
        return undecided("the outcome of the supplier's own step")
    if statement.holds:
        return passed(statement, seen=statement.name).noting(OWN_WORD)
    return failed(f"The supplier's own step failed: {statement.name}", statement).noting(OWN_WORD)


SUPPLIERS = Sentence("supplier's own", None, (), "The supplier's own code takes this step, and judges it.", stated)


def first_unknown_action(events: Sequence[Event]) -> Event | None:
    """From here on, the device may have been changed in a way that the recording does not show."""
    for event in events:
        if isinstance(event, StepBegins) and event.supplier and event.type != "then":
            return event
        if (isinstance(event, Request) and event.service == "Call") or (
            isinstance(event, BenchAction) and event.name not in ACTIONS
        ):
            return event
    return None
