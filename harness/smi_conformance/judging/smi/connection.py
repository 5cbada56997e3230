"""Sentences about sessions, dials, commands and the device's life cycle."""

from smi_conformance.judging.course import Ending, Opening
from smi_conformance.judging.judgement import Judgement, caveat, doubt, failed, inconclusive, passed, reading, undecided
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.smi import items, needs, reboots
from smi_conformance.judging.smi.hand_over import habits_of
from smi_conformance.judging.smi.knowledge import Knowledge
from smi_conformance.judging.smi.memos import Shown
from smi_conformance.judging.smi.reactions import failure, latest, patience, state_becomes, watched
from smi_conformance.judging.smi.vocabulary import IN_MAINTENANCE, IN_PRELOAD, SMI
from smi_conformance.recording.events import Refusal
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.names import ROOT_METHODS
from smi_conformance.spec.timers import SMI_CONNECTION

BENCH_ACTIONS = {
    "the interlocking connects": "connect-pdi",
    "the interlocking begins to connect": "start-pdi",
    "the interlocking disconnects": "close-pdi",
    "the interlocking releases the device for maintenance": "release-pdi",
    "the device has a safety fault": "safety-fault",
    "the next installation is made to stall": "stall-installation",
}
_UNREADABLE = ("<BadNotReadable>", "<BadNodeIdUnknown>", "<BadAttributeIdInvalid>")


def _updating(known: Knowledge) -> Judgement:
    return passed() if known.life.updates else undecided("the start of an update")


RESTORED = SMI.action("given", "the device is restored", "The device has its baseline data and has booted.")
ROUND = SMI.action("given", "round [0-9]+ begins", "The steps that follow are taken once more.")
BOOTED = SMI.action(
    "given",
    "the device has booted into WAITING_FOR_DATA_UPDATE",
    "The device has just booted, and nothing has been asked of it since.",
    needs.booted,
)
BOOTED_IF_IT_CAN = SMI.action(
    "given",
    "the device has just booted, if the bench can do that",
    "The next update is the first after a boot. A bench that cannot restart the device takes it as it is.",
    lambda plan: plan.course.moves(Opening.BOOTED),
)
JOINED = SMI.action(
    "given",
    "the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established",
    "The MDM has subscribed and sent RegistrationsReady, and MDMSafeMaintenance unless the device was connecting.",
    needs.moves,
)
ASKED_FOR_PRELOAD = SMI.action(
    "given",
    "the MDM has asked for an asynchronous preload",
    "Outside maintenance, the MDM has subscribed, registered and sent StartAsyncPreload.",
    needs.preloading,
)
MAINTENANCE = SMI.sentence(
    "given",
    IN_MAINTENANCE,
    "A new update has begun: OperationState is Maintenance and UpdateInitState is true.",
    needs.moves,
)(_updating)
IN_ASYNCHRONOUS = SMI.sentence(
    "given",
    IN_PRELOAD,
    "Outside maintenance, StartAsyncPreload has begun a new update: UpdateInitState is true.",
    needs.preloading,
)(_updating)
NEXT_UPDATE = SMI.sentence(
    "given",
    "(?:the next update has begun|a new update has begun for the item)",
    "The MDM has ended the update and begun another, and UpdateInitState is true again.",
    needs.moves,
)(_updating)
ASYNCHRONOUS = SMI.sentence(
    "given",
    "an asynchronous preload has begun",
    "The MDM has sent StartAsyncPreload, and UpdateInitState has become true.",
    needs.preloading,
)(_updating)
ESTABLISHED = SMI.action(
    "given",
    "the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE",
    "An update in maintenance has ended, and the MDM's session is still open.",
    needs.moves,
)
UNCONNECTED = SMI.action(
    "given",
    "the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE",
    "The device has given up connecting, or the MDM has closed its session after an update.",
    needs.unconnected,
)
CONNECTED_OUTSIDE = SMI.action(
    "given",
    "the MDM has connected outside maintenance",
    "With no SMI connection, the MDM has subscribed and registered. OperationState is NotMaintenance.",
    needs.unconnected,
)
UPDATE_ENDED = SMI.action(
    "given",
    "the update has ended",
    "The MDM has sent MaintainingFinished, UpdateInitState is false, and the device has left WAITING_FOR_DATA_UPDATE.",
)
OPERATIONAL = SMI.action(
    "given",
    "the device is OPERATIONAL",
    "The bench has established the PDI connection.",
    lambda plan: plan.needs("connect-pdi"),
)
WAITING_FOR_PDI = SMI.action(
    "given",
    "the device is in WAITING_FOR_PDI",
    "The bench has begun the PDI connection and left it unfinished.",
    lambda plan: plan.would_like("start-pdi", "in WAITING_FOR_PDI"),
)
FALLBACK = SMI.action("given", "the device is in FALLBACK_MODE", "The bench has caused a safety fault.", needs.fallback)


@SMI.sentence(
    "given",
    "every update is an asynchronous preload",
    "In this scenario, StartAsyncPreload begins each update.",
    lambda plan: plan.needs_package("preloading"),
)
def only_asynchronous(known: Knowledge) -> Judgement:
    return Judgement("pass", memo=Shown.ASYNCHRONOUS)


def _later(plan: Plan) -> None:
    plan.course.keeps_boot = True
    plan.course.moves(Opening.LATER if items.rebooting_item(plan.profile) else Opening.ANY)


@SMI.sentence(
    "given",
    "an activation has rebooted the device, and an update has ended since",
    "The last boot came from an activation, if an item needs a reboot. The next update is not the first of that boot.",
    _later,
)
def later(known: Knowledge) -> Judgement:
    if known.life.updates and (known.life.by_activation or items.rebooting_item(known.profile) is None):
        return passed()
    return undecided("a boot by an activation, and an update after it")


def _just_updated(plan: Plan) -> None:
    plan.course.moves(Opening.UPDATED)
    if items.rebooting_item(plan.profile) is None:
        plan.not_applicable = "No item with a good payload needs a reboot."


@SMI.sentence(
    "given",
    "an activation has just rebooted the device",
    "An item that needs a reboot was activated, the device has booted, and nothing has been asked of it since.",
    _just_updated,
)
def just_updated(known: Knowledge) -> Judgement:
    if known.life.by_activation and known.life.fresh:
        return passed()
    unseen = "Only a new update showed the boot, and neither the device's state nor its server's StartTime."
    return Judgement("not-applicable", unseen).noting(caveat(f"Not tried right after an activation's reboot. {unseen}"))


def _bench(plan: Plan, event: str) -> None:
    needs.fallback(plan) if BENCH_ACTIONS[event] == "safety-fault" else plan.needs(BENCH_ACTIONS[event])


BENCH = SMI.action(None, f"(?P<event>{'|'.join(BENCH_ACTIONS)})", "The bench brings this about.", _bench)


def _reset(plan: Plan, watched: str | None) -> None:
    needs.reset(plan)
    if watched:
        needs.state(plan)


def _power_cut(plan: Plan) -> None:
    plan.would_like("power-cycle", "across a power cut")
    plan.course.reboots()


RESET = SMI.sentence(
    None,
    "the device is reset(?P<watched> while its state is watched)?",
    "The bench resets the device, or cuts its power if it cannot. A dial, its state or a session shows it up again.",
    _reset,
)(reboots.up_again)
POWER_CUT = SMI.sentence(
    None,
    "the power is cut and restored",
    "The bench cuts the power. A dial, the device's state or a session shows it up again.",
    _power_cut,
)(reboots.up_again)


def _opened(known: Knowledge) -> Judgement:
    if known.connected and known.session.opened.seq > known.began.seq:
        return passed(known.session.opened)
    if (refusal := next((event for event in known.span if event.kind == "unreachable"), None)) is None:
        return undecided("a session")
    judge = failed if refusal.data["cause"] == Refusal.REFUSED and not known.too_late() else inconclusive
    return judge(f"The device should accept an OPC UA session. It did not: {refusal.name}.", refusal)


OPENS_OVER_DIAL = SMI.sentence(
    None,
    "the MDM opens a session over the device's dial",
    "The device serves an OPC UA session over the socket that it opened.",
    needs.listener,
)(_opened)
OPENS = SMI.sentence(None, "the MDM opens a session", "The device accepts an OPC UA session.", needs.moves)(_opened)
CONNECTS = SMI.action(
    None,
    "the MDM connects and subscribes",
    "The MDM has a session and subscribes to every state variable. It does not register.",
    needs.moves,
)


@SMI.sentence(
    None,
    "the MDM (?P<how>closes its session|drops its socket)",
    "Every change that a step has read was also notified. Then the MDM ends its session.",
    needs.endpoint,
)
def closes(known: Knowledge) -> Judgement:
    return known.conclude()


def _method(plan: Plan, method: str) -> None:
    if method == "StartAsyncPreload":
        plan.needs_package("preloading")


SENDS = SMI.action(
    None,
    f"the MDM sends (?P<method>{'|'.join(ROOT_METHODS)})",
    "The MDM calls the method. Any answer will do.",
    _method,
)


@SMI.sentence(
    None,
    "the device dials the MDM",
    "A ReverseHello with the device's ServerUri arrives within Con_tmax_SMI_Connection.",
    needs.listener,
)
def dials(known: Knowledge) -> Judgement:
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
    named = [event for event in life.refused_dials if "server_uri" in event.data]
    # Then neither a late dial nor a missing one says anything of the device, and a long wait would be in vain.
    hurried = known.rate > 1 and lasts < known.deadlines.reaction and not habits_of(known).has_dialled
    if waited < patience(known) or (not (named or hurried) and (waited < seconds or booting)):
        longest = max(seconds, known.deadlines.boot * booting)
        return undecided("a dial", lasts=0 if named or hurried else longest)
    if named:
        return inconclusive(
            f"A peer dialled, but {named[0].data['reason']}. If it is the device, set connection.server_uri.", named[0]
        )
    if hurried:
        text = f"No dial came, but {SMI_CONNECTION.name} left it only {lasts:.2g} s. {slower}"
        return inconclusive(text).noting(doubt(text, lasting=True))
    address = known.profile.connection.listen if known.profile.connection else ""
    expected = f"The device should send a ReverseHello to {address} after {cause.what}"
    return failure(cause, expected, f"None came in {waited:.3g} s", known.now)


@SMI.sentence("then", "the session is open", "The device answers a Read in that session.")
def session_open(known: Knowledge) -> Judgement:
    look = latest(known, "UpdateInitState", known.began)
    return passed(look.event) if look else undecided("a read")


@SMI.sentence(
    "then",
    "the session stays open",
    "For as long as a reaction may take, the device keeps the session and does not reboot.",
    needs.watches,
)
def session_stays(known: Knowledge) -> Judgement:
    return watched(known)


def _resets(plan: Plan) -> None:
    if plan.course.ending is not Ending.BOOTED:
        plan.course.reboots()


_BOOT_SHOWS = (
    "The device's state, a new StartTime of its server, or an update that RegistrationsReady alone begins shows a "
    "boot. A lost session or a dial does not."
)


def _rebooted(known: Knowledge) -> Judgement:
    causes = (each for each in reversed(known.stimuli) if each.event.seq < known.began.seq)
    return reboots.rebooted(known, next(causes, known.cause))


REBOOTS = SMI.sentence(None, "the device reboots", _BOOT_SHOWS, _resets)(_rebooted)
IS_BOOTING = SMI.sentence("then", "the device is BOOTING", _BOOT_SHOWS, _resets)(_rebooted)
STATE_IS = SMI.sentence(
    "then",
    f"the device's state is (?P<state>{'|'.join(est.STATES)})",
    "The bench, or SDI's OperationStatus, shows this state of F_EST_EfeS.",
    needs.state,
)(state_becomes)


@SMI.sentence(
    "then",
    "the device offers every variable, method and file of SMI",
    "Browsing finds OperationState, UpdateInitState and the MDM's methods, and for each item its two states, two "
    "versions, Activate and PreloadFile. Each enumeration has its literals, and each variable can be read.",
)
def offers_everything(known: Knowledge) -> Judgement:
    looks = known.looks_since(known.began)
    if known.browsed is None or not looks:
        return undecided("the device's nodes")
    problems = dict(known.browsed.data["problems"])
    for name, value in looks[-1].values.items():
        if value in _UNREADABLE:
            problems[name] = f"{name} should be readable. Its status was {value[1:-1]}."
        elif name == "UpdateInitState" and value not in ("true", "false") and not value.startswith("<"):
            problems[name] = f'{name} should be a Boolean. It was "{value}".'
    evidence = (known.browsed, looks[-1].event)
    judgement = failed(" ".join(list(problems.values())[:10]), *evidence) if problems else passed(*evidence)
    carried = "methods of their own" if known.preload_methods else "Open and Close"
    return judgement.noting(
        *(reading("R8", f"spells {spelling}") for spelling in known.browsed.data["spellings"]),
        *[reading("R14", carried)] * (known.profile.device.edition == "bl4r3"),
    )
