"""Checks of the four time values."""

from smi_conformance.judging.breach import unattributed
from smi_conformance.judging.judgement import Judgement, failed, inconclusive, passed, undecided
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.expiry import Expiry
from smi_conformance.judging.smi.reactions import failure, latest
from smi_conformance.judging.smi.step_effects import Wished
from smi_conformance.judging.smi.stopwatch import WITNESS
from smi_conformance.recording.facts import BenchAction, BenchDone
from smi_conformance.spec.timers import Timer


def expiry_of(known: DeviceHistory, timer: Timer) -> Expiry | None:
    running = known.stopwatch.latest_of.get(timer)
    return None if running is None else Expiry(known, running)


def _unseen(timer: Timer) -> Judgement:
    return inconclusive(f"The suite did not see {timer.name} start. Use a lower clock.scale.")


def not_early(known: DeviceHistory, value: str, timer: Timer) -> Judgement:
    if value != WITNESS[timer].during:
        return inconclusive(f"{timer.name} runs while it is {WITNESS[timer].during}, not {value}.")
    expiry = expiry_of(known, timer)
    return _unseen(timer) if expiry is None else expiry.not_early()


def not_late(known: DeviceHistory, value: str, timer: Timer) -> Judgement:
    expiry = expiry_of(known, timer)
    return _unseen(timer) if expiry is None else expiry.not_late(value)


def times_out(known: DeviceHistory) -> Judgement:
    look, running = latest(known, "UpdateInitState", known.began), known.running
    if look is not None and look.values["UpdateInitState"] == "false":
        return passed(look.event)
    if look is None or running is None or not Expiry(known, running).overdue():
        return undecided("the end of the update")
    expected = f"The timers should end the update after {known.stimulus.what}"
    judgement = failure(known.stimulus, expected, f"It went on beyond {running.timer.name}", look.event)
    borrowed = known.borrowed(running.timer) and not known.excuse()
    return unattributed(judgement.message, "seen", look.event) if borrowed else judgement


def accepted(known: DeviceHistory, timer: Timer, seconds: float) -> Judgement:
    for asked, done in zip(known.span, known.span[1:], strict=False):
        if isinstance(done, BenchDone) and (done.name, done.status) == ("set-timers", "refused"):
            wanted = " ".join(asked.arguments[:3]) if isinstance(asked, BenchAction) else f"{timer.key}={seconds:g}"
            return failed(f"The device should accept {wanted}. It refused: {done.output[:200]}", done)
    return Judgement("pass", effect=Wished(timer, seconds))
