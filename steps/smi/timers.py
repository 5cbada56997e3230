"""Driving the sentences about the four time values."""

from contextlib import suppress

from smi_conformance.bench import Refused
from smi_conformance.driving.smi import boot, expiry
from smi_conformance.driving.smi.expiry import Timing
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.settings import settings_with
from smi_conformance.judging.smi import timers as says
from smi_conformance.judging.smi.needs import reset_action
from smi_conformance.plugin.steps import drives
from smi_conformance.spec.timers import RESPONSE_MDM, Timer

drives(says.PASS)(expiry.wait)
drives(says.times_out)(expiry.update_times_out)


@drives(says.SILENT)
def silent(mdm: Mdm) -> None:
    """The next step does the waiting."""


@drives(says.HALF, says.HALFWAY)
def half(mdm: Mdm, timer: Timer) -> None:
    expiry.let_pass(mdm, timer, 0.5)


@drives(says.BEYOND_RESPONSE)
def beyond_response(mdm: Mdm) -> None:
    expiry.wait(mdm, says.BEYOND * mdm.known.seconds(RESPONSE_MDM))


@drives(says.not_early)
def not_early(mdm: Mdm, timer: Timer) -> None:
    if not mdm.stage.ask().decided and (timing := Timing.of(mdm, timer)):
        timing.before()


@drives(says.not_late)
def not_late(mdm: Mdm, timer: Timer) -> None:
    if timing := Timing.of(mdm, timer):
        timing.after()
        timing.outcome()


@drives(*says.SETS)
def sets(mdm: Mdm, timer: Timer, seconds: float, unset: str | None = None, others: float | None = None) -> None:
    stage, profile, settings = mdm.stage, mdm.profile, mdm.known.stopwatch.settings
    wishes = says.assignments(profile, mdm.item.name, timer, None if unset else seconds, others)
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


@drives(says.IN_FORCE)
def in_force(mdm: Mdm) -> None:
    if mdm.known.timers_pending or mdm.known.life.fallback:
        boot.restart(mdm, reset_action(mdm.profile) or "reset")
