"""The five verdicts, and the exceptions with which a step ends in one."""

from collections.abc import Iterable
from typing import Literal, get_args

# From the worst to the best.
Verdict = Literal["fail", "inconclusive", "not-tested", "pass", "not-applicable"]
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
