"""What the judge needs of this suite."""

from dataclasses import replace

from smi_conformance.judging.judgement import Judgement
from smi_conformance.judging.sdi_io import device_history
from smi_conformance.judging.sdi_io.wants import Answer


class DeviceHistory(device_history.DeviceHistory):
    def ask(self) -> Judgement:
        """A check may raise Answer. Unless it cites events, it rests on those of the survey that it looked at."""
        try:
            judgement = super().ask()
        except Answer as answer:
            judgement = answer.judgement
        return replace(judgement, evidence=judgement.evidence or tuple(self.used.values()))
