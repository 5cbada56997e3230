"""Sentences about the four time values."""

from smi_conformance.judging.breach import unattributed
from smi_conformance.judging.course import Opening
from smi_conformance.judging.judgement import Judgement, failed, inconclusive, passed, undecided
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.smi import items, needs, reboots
from smi_conformance.judging.smi.expiry import Expiry
from smi_conformance.judging.smi.knowledge import Knowledge
from smi_conformance.judging.smi.memos import Wished
from smi_conformance.judging.smi.reactions import failure, latest
from smi_conformance.judging.smi.stopwatch import WITNESS
from smi_conformance.judging.smi.vocabulary import SMI, TIMER
from smi_conformance.profile.model import Profile
from smi_conformance.spec.timers import DATA_TRANSMISSION, RESPONSE_MDM, SMI_CONNECTION, Timer

_SUBJECT = "(?:the item|the device|UpdateInitState)"
_SECONDS = "(?P<seconds>[0-9]{1,5}) s"
# Con_tmax_Response_MDM, and half as much again.
BEYOND = 1.5


def for_all(profile: Profile, timer: Timer, value: str) -> list[str]:
    """Arguments for `set-timers`. An item's own setting would hide the device's."""
    return [f"{name}={value}" for name in dict.fromkeys((timer.key, *profile.timer_settings().of(timer)))]


def assignments(
    profile: Profile, focus: str | None, timer: Timer, seconds: float | None, others: float | None
) -> list[str]:
    """With no `seconds`, the timer is left unset."""
    if seconds is None or others is None:
        return for_all(profile, timer, "default" if seconds is None else f"{seconds:g}")
    item = items.item_in_focus(profile, focus)
    rest = [f"{each.name}.{timer.key}={others:g}" for each in profile.items if each is not item]
    # The item's comes first, so that a device with one value for all ends up with the wrong one.
    return [f"{item.name}.{timer.key}={seconds:g}", *(rest or [f"{timer.key}={others:g}"])]


def _seconds(plan: Plan, seconds: float) -> None:
    plan.seconds += seconds
    plan.course.seconds += seconds


SILENT = SMI.action("when", "the MDM stays silent", "The MDM sends no command while the next steps wait.")
HALF = SMI.action(
    None,
    f"half of {TIMER} passes",
    "The MDM waits until the running timer is half over.",
    lambda plan, timer: needs.waits(plan, timer, 0.5),
)
HALFWAY = SMI.action(
    None, f"half of {TIMER} passes, and it runs on", "The MDM waits until the running timer is half over."
)
BEYOND_RESPONSE = SMI.action(
    None,
    "Con_tmax_Response_MDM passes, and half as much again",
    "The MDM sends nothing for that long.",
    lambda plan: needs.waits(plan, RESPONSE_MDM, BEYOND),
)
PASS = SMI.action(
    None, r"(?P<seconds>[0-9]{1,5}(?:\.[0-9]+)?) s pass", "The MDM sends nothing for that long.", _seconds
)


def expiry_of(known: Knowledge, timer: Timer) -> Expiry | None:
    running = known.stopwatch.latest_of.get(timer)
    return None if running is None else Expiry(known, running)


def _unseen(timer: Timer) -> Judgement:
    return inconclusive(f"The suite did not see {timer.name} start. Use a lower clock.scale.")


def _runs_out(plan: Plan, timer: Timer) -> None:
    needs.waits(plan, timer)
    if timer is SMI_CONNECTION:
        needs.state(plan)
        needs.moves(plan)


@SMI.sentence(
    "then",
    f'{_SUBJECT} stays "(?P<value>\\w+)" until {TIMER} is about to expire',
    "It still shows this when the time value, less clock.tolerance, has passed.",
    lambda plan, timer: needs.state(plan) if timer is SMI_CONNECTION else None,
)
def not_early(known: Knowledge, value: str, timer: Timer) -> Judgement:
    if value != WITNESS[timer].during:
        return inconclusive(f"{timer.name} runs while it is {WITNESS[timer].during}, not {value}.")
    expiry = expiry_of(known, timer)
    return _unseen(timer) if expiry is None else expiry.not_early()


@SMI.sentence(
    None,
    f'{_SUBJECT} becomes "(?P<value>\\w+)" when {TIMER} expires',
    "It shows this by the time value plus clock.tolerance.",
    _runs_out,
)
def not_late(known: Knowledge, value: str, timer: Timer) -> Judgement:
    expiry = expiry_of(known, timer)
    return _unseen(timer) if expiry is None else expiry.not_late(value)


def _all_timers(plan: Plan) -> None:
    if plan.course.busy:
        needs.waits(plan, DATA_TRANSMISSION)
        needs.waits(plan, RESPONSE_MDM)


@SMI.sentence(
    None,
    "the timers end the update at the latest",
    "UpdateInitState is false once the running timer, and then Con_tmax_Response_MDM, have expired.",
    _all_timers,
)
def times_out(known: Knowledge) -> Judgement:
    look, running = latest(known, "UpdateInitState", known.began), known.running
    if look is not None and look.values["UpdateInitState"] == "false":
        return passed(look.event)
    if look is None or running is None or not Expiry(known, running).overdue():
        return undecided("the end of the update")
    expected = f"The timers should end the update after {known.stimulus.what}"
    judgement = failure(known.stimulus, expected, f"It went on beyond {running.timer.name}", look.event)
    borrowed = known.borrowed(running.timer) and not known.excuse()
    return unattributed(judgement.message, "seen", look.event) if borrowed else judgement


def _wish(plan: Plan, timer: Timer, seconds: float, unset: str | None = None, others: float | None = None) -> None:
    plan.needs("set-timers")
    plan.course.wishes += assignments(plan.profile, plan.focus, timer, None if unset else seconds, others)
    for name in (timer.key, f"{needs.focus(plan).name}.{timer.key}"):
        plan.timers.apply(f"{name}={seconds}")


def _accepted(known: Knowledge, timer: Timer, seconds: float) -> Judgement:
    for asked, done in zip(known.span, known.span[1:], strict=False):
        if (done.kind, done.name, done.data.get("status")) == ("done", "set-timers", "refused"):
            wanted = " ".join(asked.data.get("arguments", [f"{timer.key}={seconds:g}"])[:3])
            return failed(f"The device should accept {wanted}. It refused: {done.data['output'][:200]}", done)
    return Judgement("pass", memo=Wished(timer, seconds))


_SET = "The bench configures the device so, unless that is already in force, and the device accepts it."
SETS = [
    SMI.sentence("when", pattern, _SET, _wish)(_accepted)
    for pattern in (
        f"{TIMER} is set to {_SECONDS}",
        f"{TIMER} is (?P<unset>left unset), which means {_SECONDS}",
        f"{TIMER} is set to {_SECONDS} for the item and (?P<others>[0-9]{{1,5}}) s for the others",
    )
]


def _in_force(plan: Plan) -> None:
    plan.course.moves(Opening.CONFIGURED)
    if needs.reset_action(plan.profile) is None:
        plan.needs("reset")


IN_FORCE = SMI.sentence(
    "given",
    "the device has booted with that setting",
    "The bench resets the device, unless it has done so since.",
    _in_force,
)(reboots.up_again)
