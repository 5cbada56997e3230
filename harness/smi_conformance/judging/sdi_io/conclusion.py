"""How a check of many objects sums up what it has found."""

from collections.abc import Iterable, Sequence

from smi_conformance.judging.judgement import Judgement, Note, failed, inconclusive, passed
from smi_conformance.judging.sdi_io.names import some


def conclude(expected: str, wrong: Sequence[str], unknown: Sequence[str] = (), notes: Iterable[Note] = ()) -> Judgement:
    if wrong:
        return failed(f"{expected}. {some(wrong)}.").noting(*notes)
    if unknown:
        return inconclusive(f"{expected}. The suite cannot tell: {some(unknown)}.").noting(*notes)
    return passed().noting(*notes)
