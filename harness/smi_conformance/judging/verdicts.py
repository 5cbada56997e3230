"""How the five verdicts rank, and the exit status of each."""

from collections.abc import Iterable
from typing import get_args

from smi_conformance.recording.notes import Verdict as Verdict

# From the worst to the best.
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

EXIT_STATUS: dict[Verdict, int] = {
    "fail": 1,
    "inconclusive": 3,
    "not-tested": 3,
    "pass": 0,
    "not-applicable": 0,
}


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=VERDICTS.index, default="not-applicable")
