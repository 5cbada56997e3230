"""What the judge needs of this suite."""

from smi_conformance.judging.judgement import Judgement
from smi_conformance.judging.rca import actions, expectations, messages, variables
from smi_conformance.judging.rca.grammar import VOCABULARY
from smi_conformance.judging.rca.knowledge import Subsystems
from smi_conformance.judging.rca.rules import halting, need

__all__ = ["VOCABULARY", "Knowledge", "actions", "expectations"]


class Knowledge(Subsystems):
    @halting
    def conclude(self) -> Judgement:
        """The rules of the binding that hold in every scenario."""
        need(variables.defined(self, self.events))
        return messages.answered_once(self)
