"""Checks of sessions, dials, commands and the device's life cycle."""

from smi_conformance.judging.judgement import Judgement, caveat, doubt, failed, inconclusive, passed, reading, undecided
from smi_conformance.judging.smi import items, reboots
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.hand_over import timing_of
from smi_conformance.judging.smi.reactions import failure, latest, patience
from smi_conformance.judging.smi.step_effects import Shown
from smi_conformance.recording.events import Refusal, first_of
from smi_conformance.recording.facts import NoSession
from smi_conformance.spec.timers import SMI_CONNECTION

_UNREADABLE = ("<BadNotReadable>", "<BadNodeIdUnknown>", "<BadAttributeIdInvalid>")


def updating(known: DeviceHistory) -> Judgement:
    return passed() if known.life.updates else undecided("the start of an update")


def only_asynchronous(known: DeviceHistory) -> Judgement:
    return Judgement("pass", effect=Shown.ASYNCHRONOUS)


def later(known: DeviceHistory) -> Judgement:
    if known.life.updates and (known.life.by_activation or items.rebooting_item(known.profile) is None):
        return passed()
    return undecided("a boot by an activation, and an update after it")


def just_updated(known: DeviceHistory) -> Judgement:
    if known.life.by_activation and known.life.fresh:
        return passed()
    unseen = "Only a new update showed the boot, and neither the device's state nor its server's StartTime."
    return Judgement("not-applicable", unseen).noting(caveat(f"Not tried right after an activation's reboot. {unseen}"))


def opened(known: DeviceHistory) -> Judgement:
    if known.connected and known.session.opened.seq > known.began.seq:
        return passed(known.session.opened)
    if (refusal := first_of(NoSession, known.span)) is None:
        return undecided("a session")
    judge = failed if refusal.cause == Refusal.REFUSED and not known.too_late() else inconclusive
    return judge(f"The device should accept an OPC UA session. It did not: {refusal.name}.", refusal)


def closes(known: DeviceHistory) -> Judgement:
    return known.conclude()


def dials(known: DeviceHistory) -> Judgement:
    life, seconds, cause = known.life, known.seconds(SMI_CONNECTION), known.stimulus
    # A stack dials at its own pace, which an accelerated clock does not change.
    lasts = seconds / known.rate
    slower = "Use a lower clock.scale, or make its OPC UA stack dial sooner."
    if life.dials:
        if known.rate > 1 and life.dials[0].t - max(cause.ended.t, known.origin.t) > lasts:
            return inconclusive(f"The device dialled in time for a real clock, but not for this one. {slower}")
        return passed(life.dials[0])
    waited = known.now.t - known.origin.t
    # Without its state, nobody knows when it was up.
    booting = life.fresh and not known.profile.shows_state and known.now.t - cause.event.t < known.deadlines.boot
    named = [event for event in life.refused_dials if event.server_uri is not None]
    # Then neither a late dial nor a missing one says anything of the device, and a long wait would be in vain.
    hurried = known.rate > 1 and lasts < known.deadlines.reaction and not timing_of(known).has_dialled
    if waited < patience(known) or (not (named or hurried) and (waited < seconds or booting)):
        longest = max(seconds, known.deadlines.boot * booting)
        return undecided("a dial", lasts=0 if named or hurried else longest)
    if named:
        return inconclusive(
            f"A peer dialled, but {named[0].reason}. If it is the device, set connection.server_uri.", named[0]
        )
    if hurried:
        text = f"No dial came, but {SMI_CONNECTION.name} left it only {lasts:.2g} s. {slower}"
        return inconclusive(text).noting(doubt(text, lasting=True))
    address = known.profile.connection.listen if known.profile.connection else ""
    expected = f"The device should send a ReverseHello to {address} after {cause.what}"
    return failure(cause, expected, f"None came in {waited:.3g} s", known.now)


def session_open(known: DeviceHistory) -> Judgement:
    look = latest(known, "UpdateInitState", known.began)
    return passed(look.event) if look else undecided("a read")


def rebooted(known: DeviceHistory) -> Judgement:
    causes = (each for each in reversed(known.stimuli) if each.event.seq < known.began.seq)
    return reboots.rebooted(known, next(causes, known.cause))


def offers_everything(known: DeviceHistory) -> Judgement:
    looks = known.looks_since(known.began)
    if known.browsed is None or not looks:
        return undecided("the device's nodes")
    problems = dict(known.browsed.problems)
    for name, value in looks[-1].values.items():
        if value in _UNREADABLE:
            problems[name] = f"{name} should be readable. Its status was {value[1:-1]}."
        elif name == "UpdateInitState" and value not in ("true", "false") and not value.startswith("<"):
            problems[name] = f'{name} should be a Boolean. It was "{value}".'
    evidence = (known.browsed, looks[-1].event)
    judgement = failed(" ".join(list(problems.values())[:10]), *evidence) if problems else passed(*evidence)
    carried = "methods of their own" if known.preload_methods else "Open and Close"
    return judgement.noting(
        *(reading("R8", f"spells {spelling}") for spelling in known.browsed.spellings),
        *[reading("R14", carried)] * (known.profile.device.edition == "bl4r3"),
    )
