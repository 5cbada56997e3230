"""What the judge needs of this suite."""

from collections.abc import Iterator, Mapping

from smi_conformance.judging.judgement import Note
from smi_conformance.judging.monitor.monitor import Monitor, monitor
from smi_conformance.judging.smi import device_history, running_data
from smi_conformance.judging.supplier_step import UNMONITORED, first_unknown_action
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.notes import StepChecked
from smi_conformance.spec import names
from smi_conformance.spec.timers import TIMERS


class DeviceHistory(device_history.DeviceHistory):
    """With the monitor. Driving knows only the base class, so it cannot ask the transition table."""

    # By the event up to which it has followed the trace.
    _monitors: Mapping[int, Monitor] = {}

    def is_late_effect(self, name: str, value: str, since: Event) -> bool:
        if super().is_late_effect(name, value, since):
            return True
        if since.seq not in self._monitors:
            self._monitors = {since.seq: Monitor(self.profile)}
            self._monitors[since.seq].follow(self.events[: since.seq + 1])
        return self._monitors[since.seq].is_pending(name, value)

    def findings(self) -> Iterator[Note]:
        loose = {timer.key for timer in TIMERS.values() if self.borrowed(timer)}
        if unknown := first_unknown_action(self.events):
            yield UNMONITORED
        for each in monitor(self.profile, self.events[: unknown.seq if unknown else None], loose).findings:
            variable, item = names.unqualified(each.name)
            data = self.data[item] if item and variable == "CurrentVersion" else None
            # Reading 15: a version string is only evidence, which a fingerprint may overrule.
            if data is None or data.was_sent_bad_data or not data.unchanged_after(each.seq):
                # A step that has not passed knows better which requirement is broken.
                alone = all(check.verdict == "pass" for check in of_kind(StepChecked, self.events))
                yield device_history.finding(each.message, each.seq, each.verdict, each.suspect if alone else 111)
            elif not self.tells_apart(str(item)):
                yield device_history.finding(f"{each.message} {running_data.UNPROVEN}", each.seq, "inconclusive")
