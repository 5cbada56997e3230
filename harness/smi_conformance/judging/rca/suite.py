"""What the judge needs of this suite."""

from collections.abc import Iterator

from smi_conformance.judging.judgement import Judgement, Note
from smi_conformance.judging.rca import conduct, messages, variables
from smi_conformance.judging.rca.device_history import Subsystems
from smi_conformance.judging.rca.rules import finding, halting, need
from smi_conformance.recording.events import of_kind
from smi_conformance.recording.notes import Ruling


class DeviceHistory(Subsystems):
    @halting
    def ask(self) -> Judgement:
        return super().ask()

    @halting
    def conclude(self) -> Judgement:
        """The rules of the binding that hold in every scenario."""
        need(variables.defined(self, self.events))
        return messages.answered_once(self)

    def closing_notes(self) -> Iterator[Note]:
        """The first breach of each requirement. After a failure, they would mostly be its consequences."""
        if not any(ruling.verdict == "fail" for ruling in of_kind(Ruling, self.events)):
            first = {each.requirement: each for each in reversed(list(conduct.misconduct(self)))}
            yield from (finding(*each) for each in first.values())
