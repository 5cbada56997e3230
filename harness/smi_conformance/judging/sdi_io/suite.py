"""What the judge needs of this suite."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from smi_conformance.judging.judgement import Judgement, Note, not_applicable, not_tested, remark
from smi_conformance.judging.sdi_io import device_history
from smi_conformance.judging.sdi_io.wants import Answer
from smi_conformance.judging.sentence import Step
from smi_conformance.judging.supplier_step import SUPPLIERS
from smi_conformance.recording.events import Cause, of_kind
from smi_conformance.recording.facts import StepTrouble

# Channels in one scenario. With more, the trouble is the device's as a whole, and each further one costs a deadline.
MAX_TROUBLED = 20


class DeviceHistory(device_history.DeviceHistory):
    def ask(self) -> Judgement:
        """A check may raise Answer. Unless it cites events, it rests on those of the survey that it looked at."""
        if trouble := self.troubled.get(self.channel_name or ""):
            left_out = not_applicable if trouble.verdict == "not-applicable" else not_tested
            return left_out(f"Left out, since an earlier step on {self.channel_name} has not passed.")
        try:
            judgement = super().ask()
        except Answer as answer:
            judgement = answer.judgement
        return replace(judgement, evidence=judgement.evidence or tuple(self.used.values()))

    def end(self, judgement: Judgement) -> None:
        super().end(judgement)
        if not judgement.passed and self.channel_name is not None:
            self.troubled.setdefault(self.channel_name, judgement)

    def goes_on(self, remaining: Sequence[Step]) -> bool:
        """One channel's trouble ends only its own turn. A supplier's step could not be left out."""
        failed = [each for each in self.troubled.values() if each.verdict != "not-applicable"]
        if self.channel_name not in self.troubled or len(failed) >= MAX_TROUBLED:
            return False
        for trouble in of_kind(StepTrouble, self.span):
            # The step that selects a channel also opens the session.
            if trouble.cause not in (Cause.BENCH, Cause.STUCK) or "channel" in self.step.values:
                return False
        further = any("channel" in step.values for step in remaining)
        return further and not any(step.sentence is SUPPLIERS for step in (self.step, *remaining))

    def closing_notes(self) -> Iterator[Note]:
        """The scenario has one reason, which is that of one channel."""
        failed = {name: each for name, each in self.troubled.items() if each.verdict != "not-applicable"}
        for name, judgement in failed.items() if len(failed) > 1 else ():
            yield remark(f"{name}: {judgement.verdict}. {judgement.message}")
