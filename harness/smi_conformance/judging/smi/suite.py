"""What the judge needs of this suite."""

from collections.abc import Iterator

from smi_conformance.judging import knowledge
from smi_conformance.judging.judgement import Note
from smi_conformance.judging.monitor.monitor import monitor
from smi_conformance.judging.vocabulary import Vocabulary

VOCABULARY = Vocabulary()


class Knowledge(knowledge.Knowledge):
    def findings(self) -> Iterator[Note]:
        for each in monitor(self.profile, list(self.events)).findings:
            cited = {"requirements": [each.requirement], "evidence": [each.seq]}
            yield Note("finding", "monitor", {"verdict": each.verdict, "message": each.message, **cited})
