"""Whether the device has rebooted. Only its state, its server's StartTime or a new update shows that."""

from smi_conformance.judging.judgement import Judgement, inconclusive, passed, undecided
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.observed import Stimulus
from smi_conformance.judging.smi.reactions import failure, latest, patience
from smi_conformance.judging.smi.stopwatch import STATE
from smi_conformance.recording.events import Event, first_of
from smi_conformance.recording.facts import SessionChange
from smi_conformance.spec import lifecycle as est


def loss_after(known: DeviceHistory, cause: Stimulus) -> Event | None:
    return first_of(SessionChange, known.events[cause.event.seq :], "lost")


def went_down(known: DeviceHistory, cause: Stimulus) -> bool:
    return bool(known.life.booted_since(cause.event) or loss_after(known, cause))


def rebooted(known: DeviceHistory, cause: Stimulus, since: Event | None = None, busy: float = 0) -> Judgement:
    """It has booted after `cause`, and is up again.

    The time that it has to go down counts from `since`, which the device can put off for `busy` wall seconds.
    """
    life, boot, expected = known.life, known.deadlines.boot, f"The device should reboot after {cause.what}"
    until_sign = busy + boot + patience(known)
    if sign := life.booted_since(cause.event):
        if not life.booting:
            return passed(sign)
        if known.now.t - sign.t < boot:
            return undecided("the end of the boot", lasts=until_sign + boot)
        return failure(cause, f"{expected}, and be up within {boot:g} s", "It was not", sign)
    state = latest(known, STATE, cause.event)
    shown = f", and was in {state.values[STATE]}" if state else ""
    if (loss := loss_after(known, cause)) is None:
        look = latest(known, "UpdateInitState", cause.event)
        if look is None or look.asked - (since or cause.ended).t < patience(known):
            return undecided("a boot", lasts=busy)
        return failure(cause, expected, f"It kept the session for {patience(known):g} s{shown}", look.event)
    again = known.session.opened if known.connected else None
    waiting = (known.now.t - again.t < patience(known)) if again else (known.now.t - loss.t < boot)
    # A link that keeps dropping must not renew the wait for ever.
    if waiting and known.now.t - loss.t < boot + patience(known):
        return undecided("a sign of a boot", lasts=until_sign)
    # An answer shows that the command had arrived before the link went.
    if again and cause.answer and state and state.event.seq > again.seq and state.values[STATE] == est.FALLBACK_MODE:
        return failure(cause, expected, f"It only dropped the session{shown}", state.event)
    return inconclusive(
        f"{expected}. The session was lost, but neither its state nor its server's StartTime showed a boot.", loss
    )


def up_again(known: DeviceHistory) -> Judgement:
    """After a restart by the bench."""
    restart, boot = known.life.starting, known.deadlines.boot
    if restart is None or not known.life.booting:
        return passed()
    if known.now.t - restart.t < boot:
        return undecided("the end of the boot", lasts=boot)
    return failure(known.stimulus, f"The device should be up within {boot:g} s of its restart", "It was not")
