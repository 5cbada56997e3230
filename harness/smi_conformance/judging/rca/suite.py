"""What the judge needs of this suite."""

from smi_conformance.judging.judgement import Judgement
from smi_conformance.judging.rca import messages, variables
from smi_conformance.judging.rca.device_history import Subsystems
from smi_conformance.judging.rca.rules import halting, need


class DeviceHistory(Subsystems):
    @halting
    def ask(self) -> Judgement:
        return super().ask()

    @halting
    def conclude(self) -> Judgement:
        """The rules of the binding that hold in every scenario."""
        need(variables.defined(self, self.events))
        return messages.answered_once(self)
