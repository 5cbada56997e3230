"""The suite's vocabulary, and what its checks share."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any

from smi_conformance.judging.judgement import Judgement, Note, failed, inconclusive, passed
from smi_conformance.judging.sdi_io.knowledge import Knowledge
from smi_conformance.judging.sdi_io.names import some
from smi_conformance.judging.sdi_io.wants import Answer
from smi_conformance.judging.vocabulary import Check, Sentence, StepType, Vocabulary
from smi_conformance.spec import sdi_io_model as model

VOCABULARY = Vocabulary(converters={"interval": int, "number": int})


def one_of(group: str, names: Iterable[str]) -> str:
    return f"(?P<{group}>{'|'.join(map(re.escape, dict.fromkeys(names)))})"


CLASS, ATTRIBUTE = one_of("name", model.CLASSES), one_of("attribute", model.DATA_TYPES)
DATA_TYPE = one_of("data_type", model.DATA_TYPES.values())
INTERVAL = r"(?P<interval>\d{1,6}) ms"


def sentence(
    keyword: StepType | None, pattern: str, meaning: str, needs: Callable[..., object] | None = None
) -> Callable[[Check], Sentence]:
    """Its check may raise Answer. Unless it cites events, it rests on those of the survey that it looked at."""

    def define(check: Check) -> Sentence:
        @wraps(check)
        def answering(known: Knowledge, **values: Any) -> Judgement:
            try:
                judgement = check(known, **values)
            except Answer as answer:
                judgement = answer.judgement
            return replace(judgement, evidence=judgement.evidence or tuple(known.used.values()))

        return VOCABULARY.sentence(keyword, pattern, meaning, needs)(answering)

    return define


def conclude(expected: str, wrong: Sequence[str], unknown: Sequence[str] = (), notes: Iterable[Note] = ()) -> Judgement:
    if wrong:
        return failed(f"{expected}. {some(wrong)}.").noting(*notes)
    if unknown:
        return inconclusive(f"{expected}. The suite cannot tell: {some(unknown)}.").noting(*notes)
    return passed().noting(*notes)
