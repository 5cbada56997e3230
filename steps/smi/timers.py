"""The four time values: setting them, waiting for them, and measuring them."""

from contextlib import suppress

from pytest_bdd import given, step, then, when

from smi_conformance.bench import Refused
from smi_conformance.driving.smi import boot, expiry
from smi_conformance.driving.smi.expiry import Timing
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.sentence import carried_out
from smi_conformance.judging.smi import timers as checks
from smi_conformance.judging.smi.reboots import up_again
from smi_conformance.planning.time_values import assignments, settings_with
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.cost import Opening
from smi_conformance.scenarios.plan import Plan
from smi_conformance.spec.timers import DATA_TRANSMISSION, RESPONSE_MDM, SMI_CONNECTION, Timer

from ..definition import judged_by, parse

# Con_tmax_Response_MDM, and half as much again.
BEYOND = 1.5


@when(parse("the MDM stays silent"))
@judged_by(carried_out)
def stays_silent(mdm: Mdm) -> None:
    """The MDM sends no command while the next steps wait."""


@step(parse("half of {timer} passes"))
@judged_by(carried_out, lambda plan, timer: needs.waits(plan, timer, 0.5))
def half_passes(mdm: Mdm, timer: Timer) -> None:
    """The MDM waits until the running timer is half over."""
    expiry.let_pass(mdm, timer, 0.5)


@step(parse("half of {timer} passes, and it runs on"))
@judged_by(carried_out)
def half_passes_and_runs_on(mdm: Mdm, timer: Timer) -> None:
    """The MDM waits until the running timer is half over. A later step waits for the rest."""
    expiry.let_pass(mdm, timer, 0.5)


@step(parse("Con_tmax_Response_MDM passes, and half as much again"))
@judged_by(carried_out, lambda plan: needs.waits(plan, RESPONSE_MDM, BEYOND))
def response_time_passes(mdm: Mdm) -> None:
    """The MDM sends nothing for that long."""
    expiry.wait(mdm, BEYOND * mdm.known.seconds(RESPONSE_MDM))


def _seconds(plan: Plan, seconds: float) -> None:
    plan.seconds += seconds
    plan.cost.seconds += seconds


@step(parse("{duration} s pass"))
@judged_by(carried_out, _seconds)
def seconds_pass(mdm: Mdm, seconds: float) -> None:
    """The MDM sends nothing for that long."""
    expiry.wait(mdm, seconds)


@then(parse('{subject} stays "{timed_value}" until {timer} is about to expire'))
@judged_by(checks.not_early, lambda plan, timer: needs.state(plan) if timer is SMI_CONNECTION else None)
def not_early(mdm: Mdm, timer: Timer) -> None:
    """It still shows this when the time value, less clock.tolerance, has passed."""
    if not mdm.stage.ask().decided and (timing := Timing.of(mdm, timer)):
        timing.before()


def _runs_out(plan: Plan, timer: Timer) -> None:
    needs.waits(plan, timer)
    if timer is SMI_CONNECTION:
        needs.state(plan)
        needs.moves(plan)


@step(parse('{subject} becomes "{timed_value}" when {timer} expires'))
@judged_by(checks.not_late, _runs_out)
def not_late(mdm: Mdm, timer: Timer) -> None:
    """It shows this by the time value plus clock.tolerance."""
    if timing := Timing.of(mdm, timer):
        timing.after()
        timing.outcome()


def _all_timers(plan: Plan) -> None:
    if plan.cost.busy:
        needs.waits(plan, DATA_TRANSMISSION)
        needs.waits(plan, RESPONSE_MDM)


@step(parse("the timers end the update at the latest"))
@judged_by(checks.times_out, _all_timers)
def timers_end_update(mdm: Mdm) -> None:
    """UpdateInitState is false once the running timer, and then Con_tmax_Response_MDM, have expired."""
    expiry.update_times_out(mdm)


def _wish(plan: Plan, timer: Timer, seconds: float, others: float | None = None, unset: bool = False) -> None:
    plan.needs("set-timers")
    plan.cost.wishes += assignments(plan.profile, plan.focus, timer, None if unset else seconds, others)
    for name in (timer.key, f"{needs.focus(plan).name}.{timer.key}"):
        plan.timers.apply(f"{name}={seconds}")


def _configure(mdm: Mdm, timer: Timer, seconds: float | None, others: float | None = None) -> None:
    stage, profile, settings = mdm.stage, mdm.profile, mdm.known.stopwatch.settings
    wishes = assignments(profile, mdm.item.name, timer, seconds, others)
    declared = profile.timer_settings().values
    if settings.values != declared and settings.of(timer) == settings_with(profile, wishes).of(timer):
        return
    if not profile.can("restore"):
        names = [wish.rpartition("=")[0] for wish in wishes]
        undo = [f"{name}={declared[name]:g}" if name in declared else f"{name}=default" for name in names]
        stage.closing[:0] = [lambda: stage.act("set-timers", *undo), lambda: boot.reset(mdm)]
    # The judge sees a refusal in the recording.
    with suppress(Refused):
        stage.act("set-timers", *wishes)


@when(parse("{timer} is set to {seconds} s"))
@when(parse("{timer} is set to {seconds} s for the item and {others} s for the others"))
@judged_by(checks.accepted, _wish)
def is_set(mdm: Mdm, timer: Timer, seconds: float, others: float | None = None) -> None:
    """The bench configures the device so, unless that is already in force, and the device accepts it."""
    _configure(mdm, timer, seconds, others)


@when(parse("{timer} is left unset, which means {seconds} s"))
@judged_by(checks.accepted, lambda plan, timer, seconds: _wish(plan, timer, seconds, unset=True))
def is_left_unset(mdm: Mdm, timer: Timer) -> None:
    """The bench configures the device so, unless that is already in force, and the device accepts it."""
    _configure(mdm, timer, None)


def _in_force(plan: Plan) -> None:
    plan.cost.moves(Opening.CONFIGURED)
    if plan.profile.reset_action is None:
        plan.needs("reset")


@given(parse("the device has booted with that setting"))
@judged_by(up_again, _in_force)
def setting_is_in_force(mdm: Mdm) -> None:
    """The bench resets the device, unless it has done so since."""
    if mdm.known.timers_pending or mdm.known.life.fallback:
        boot.restart(mdm, mdm.profile.reset_action or "reset")
