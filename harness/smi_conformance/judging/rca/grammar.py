"""The parts of this suite's sentences, and the values that they stand for."""

from collections.abc import Callable
from typing import NamedTuple

from smi_conformance.judging.rca.knowledge import Who
from smi_conformance.judging.rca.rules import halting
from smi_conformance.judging.vocabulary import Check, Loop, Sentence, StepType, Vocabulary
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, STATUS, Kind


class Failure(NamedTuple):
    """How far an update gets before it is aborted."""

    last: Kind
    block: str | None = None
    damage: str | None = None


WHO = f"(?P<who>{'|'.join(Who)})"
ONE = f"(?P<who>{Who.FOCUS}|{Who.APS})"
MAP = "the (?P<which>current|new) Map Data"
VERSION = f"(?P<variable>{rca.PRELOADED}|{rca.ACTIVE}|{rca.COMMITTED})"
DAMAGED = f"(?:, with a wrong (?P<wrong>length|checksum) for (?P<victims>{Who.EVERY}|{Who.FOCUS}|{Who.APS}))?"
FOCUS = 'the subsystem is "{}"'
UNABLE = dict(zip(("preload", "prepare", "activate"), rca.BLOCKS, strict=True))
POSITIVE = {f'{kind.name} "{STATUS[kind][1][0]}"': kind for kind in ANSWER.values()}
FAILURES = {
    "its activation": Failure(Kind.activation_command),
    "a damaged map_data": Failure(Kind.map_data, damage="checksum"),
    "a failed preload": Failure(Kind.map_data, UNABLE["preload"]),
    "a failed preparation": Failure(Kind.prepare_map_data_command, UNABLE["prepare"]),
    "a failed activation": Failure(Kind.activation_command, UNABLE["activate"]),
}
_NONE = {"no subsystem": Who.EVERY, "no other subsystem": Who.OTHERS}
_DONE = {"activated": rca.ACTIVE, "committed": rca.COMMITTED}

_EACH = Loop(lambda profile: [each.name for each in profile.subsystems], FOCUS, separately=False)
VOCABULARY = Vocabulary(
    converters={
        "who": lambda words: _NONE.get(words) or Who(words),
        "victims": Who,
        "count": int,
        "block": UNABLE.get,
        "answer": POSITIVE.get,
        "failure": FAILURES.get,
        "done": _DONE.get,
        "status": lambda name: STATUS[Kind.activation_status][1].index(name) + 1,
    },
    tags={"each-subsystem": _EACH},
    phrases={"each subsystem in turn": (Who.FOCUS, _EACH)},
    loops={"for each subsystem": _EACH},
)


def sentence(
    keyword: StepType | None, pattern: str, meaning: str, needs: Callable[..., object] | None = None
) -> Callable[[Check], Sentence]:
    return lambda check: VOCABULARY.sentence(keyword, pattern, meaning, needs)(halting(check))
