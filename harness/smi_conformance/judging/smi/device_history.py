"""All that the MDM knows: what the events say, and what the steps so far have made of it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from smi_conformance.judging import watching
from smi_conformance.judging.judgement import Judgement, Note, failed, inconclusive, passed, undecided
from smi_conformance.judging.sentence import Step
from smi_conformance.judging.smi.life_cycle import RESTARTS
from smi_conformance.judging.smi.observed import GRACE, Observed
from smi_conformance.judging.smi.session_view import is_uncertain, is_unset
from smi_conformance.judging.smi.step_effects import Measured, Noted, Owed, Shown, Wished
from smi_conformance.recording.events import Cause, Event
from smi_conformance.recording.facts import Dial, RefusedDial, StepTrouble
from smi_conformance.recording.notes import Finding
from smi_conformance.spec import names
from smi_conformance.spec.smi import smi_id
from smi_conformance.spec.timers import SMI_CONNECTION

# A step that begins in this last share of a timer has too little of it left to be failed by its expiry.
LAST_SHARE = 1 / 3


class DeviceHistory(Observed):
    def begin(self, step: Step, event: Event) -> None:
        super().begin(step, event)
        self.origin, self._cause, self.trials, self.precondition = event, self.stimulus, [], step.type == "given"
        self.hindered = None

    def first_look(self) -> Noted:
        """Of the open step."""
        look = self.looks_since(self.began)[0]
        return Noted(look.event, _baseline(look.values), tried=True)

    def is_late_effect(self, name: str, value: str, since: Event) -> bool:
        """Whether something other than the commands after `since` explains a change. The monitor knows more."""
        # Reading 9: until the first initialisation, an item may show anything but work.
        unspecified = names.unqualified(name)[0] in names.ITEM_STATES and not self.life.updates
        return unspecified and value not in names.BUSY

    def end(self, judgement: Judgement) -> None:
        data, effect = self.data[self.item.name], judgement.effect if judgement.passed else None
        if isinstance(effect, Wished):
            self.wished.add(effect.timer)
            if not self.stopwatch.settings.of(effect.timer) and effect.seconds != effect.timer.default:
                self.stopwatch.settings.values[effect.timer.key] = effect.seconds
        elif isinstance(effect, Measured):
            self.confirmed[effect.timer.key] = self.stopwatch.settings.of(effect.timer)
        elif isinstance(effect, Owed):
            self.owed.append(effect)
        elif effect is Shown.NOTED:
            looks = self.looks_since(self.began)
            values = {name: value for look in looks for name, value in look.values.items()}
            self.noted = Noted(looks[0].event, _baseline(values))
        elif effect is Shown.TRIED:
            self.noted = self.first_look()
        elif effect in (Shown.MAY_HAVE_INSTALLED, Shown.INSTALLED_NOTHING):
            data.may_have_installed = effect is Shown.MAY_HAVE_INSTALLED
        elif effect is Shown.RUNNING_DATA:
            data.note(self.connected)
        elif effect is Shown.MAY_HIDE:
            data.hiding.add(str(data.version))
        self.asynchronous |= effect is Shown.ASYNCHRONOUS

    def explain(self, trouble: StepTrouble) -> Judgement:
        """A cut cable is not the device's failure. A reboot that nothing called for is."""
        cause, loss = self._before_loss, self.life.loss or self.session.ended
        if trouble.cause != Cause.LOST:
            return super().explain(trouble)
        if cause.name not in RESTARTS and (sign := self.life.booted_since(max(cause.event, self.began, key=_seq))):
            message = f"The device should keep running after {cause.what}. It dropped the session and rebooted."
            self._stray_boot = failed(message, sign)
            # A device may answer further commands while it goes down.
            if (reset := self.last("MDMRequestReset")) and 0 < cause.event.t - reset.event.t < self.deadlines.reaction:
                message = "The device should keep running after MDMRequestReset. It dropped the session and rebooted."
                self._stray_boot = replace(failed(message, sign), blamed=(smi_id(160),))
            return self._stray_boot
        return inconclusive(f"After {cause.what}, {trouble.name} The device was not seen to reboot.", loss)

    def too_late(self, margin: float = 0) -> str:
        """Whether the last stimulus may have come only after the timer that was running had expired."""
        stimulus, running = self.stimulus, self.stimulus.running
        at = (stimulus.ended if margin else stimulus.event).d
        taken = self.running is not running and self.running is not None and self.running.item is not None
        if running is None or at < running.at_share(1) - margin or taken:
            return ""
        return (
            f"The suite or the bench was too slow for the device: {stimulus.what} came {at - running.began:.3g} s into "
            f"{running.timer.name} of {running.seconds:g} s. Use a longer time value, or a slower clock."
        )

    def excuse(self) -> str:
        overrun, running, data = self.stopwatch.overrun, self.stimulus.running, self.data[self.item.name]
        if self._trouble is not None and (explained := self.explain(self._trouble)).verdict != "fail":
            return explained.message
        if self.hindered is not None:
            return f"No session could be opened, for a reason that says nothing of SMI: {self.hindered.name}."
        if running and (
            late := self.too_late(0 if self.stepped else min(self.tolerance, running.seconds * LAST_SHARE))
        ):
            return late
        if overrun is not None and self.origin.d >= overrun.at_share(1 - LAST_SHARE):
            return (
                f"The suite or the bench was too slow for the device: {overrun.timer.name} of {overrun.seconds:g} s "
                "ran out meanwhile. Use a longer time value, or a slower clock."
            )
        last = {name: value for look in self.looks_since(self.began) for name, value in look.values.items()}
        if name := next((name for name, value in last.items() if is_uncertain(value)), None):
            return f"{name} was read with the status {last[name][1:-1]}, so its value proves nothing."
        if data.older and data.kind == "good" and self.session.value(self.own("PreloadState")) == "PreloadingAborted":
            return "The payload may be older than what the item runs, and a device may refuse to go back."
        return ""

    def conclude(self) -> Judgement:
        """Every change that a step has read is also notified."""
        for name, episode in self.owed if self.connected else ():
            variable = self.session.variables[name]
            if variable.owes_notification(episode):
                patience = GRACE * self.deadlines.reaction + variable.lag
                if self.looks[-1].asked - episode.first_read.t < patience:
                    awaited = f"the notification that {name} became {episode.value}"
                    return undecided(awaited, lasts=watching.lag_to_await(variable.lag))
                expected = f"The change of {name} to {episode.value} should be notified"
                seen = f"A read found it, but no notification came in {patience:.3g} s"
                return self.session.unless_lost(failed(f"{expected}. {seen}.", episode.first_read))
        return passed()

    def _never_dials(self) -> Iterator[Note]:
        """A fast clock may leave a stack no time to dial. A scenario with a longer time value can decide that."""
        running, connection = self.stopwatch.latest_of.get(SMI_CONNECTION), self.profile.connection
        hurried = self.profile.timer_settings().seconds(SMI_CONNECTION.key) / self.rate < self.deadlines.reaction
        if self.rate == 1 or not hurried or running is None or not (connection and connection.listen):
            return
        heard = self.timing.has_dialled or any(isinstance(event, Dial | RefusedDial) for event in self.events)
        if (
            not heard
            and running.looks
            and (wall := (running.alive - running.latest) / self.rate) > self.deadlines.reaction
        ):
            seen = f"It waited for the MDM for {wall:.2g} s and sent none, as in the whole run so far."
            message = f"The device should send a ReverseHello to {connection.listen}. {seen}"
            yield finding(message, running.looks[-1].event.seq, suspect=159)

    def closing_notes(self) -> Iterator[Note]:
        if self.needed > self.timing.needed:
            yield watching.needed(self.needed)
        yield from self._never_dials()
        if self._stray_boot is not None and self.precondition:
            yield finding(self._stray_boot.message, self._stray_boot.evidence[0].seq)


def _baseline(values: Mapping[str, str]) -> dict[str, str]:
    return {name: value for name, value in values.items() if _is_baseline(name, values)}


def _is_baseline(name: str, values: Mapping[str, str]) -> bool:
    """An empty PreloadedVersion means that no data waits, unless the item's CurrentVersion is not set yet either."""
    variable, item = names.unqualified(name)
    if variable not in names.ITEM_VERSIONS or not is_unset(values[name]):
        return True
    return not values[name] and not is_unset(values.get(names.qualified("CurrentVersion", item), ""))


def _seq(event: Event) -> int:
    return event.seq


def finding(message: str, seq: int, verdict: str = "fail", suspect: int = 111) -> Note:
    requirements = [smi_id(number) for number in dict.fromkeys((suspect, 111))]
    data = {"verdict": verdict, "requirements": requirements, "message": message, "evidence": [seq]}
    return Note(Finding, "monitor", data)
