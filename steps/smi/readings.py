"""Which branch of a reading the device takes. The feature sets the scene."""

from contextlib import suppress

from pytest_bdd import then

from smi_conformance.driving.smi import boot, expiry, preconditions
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import watch
from smi_conformance.judging.smi import branches as checks
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.cost import Ending
from smi_conformance.scenarios.plan import Plan
from smi_conformance.spec.timers import RESPONSE_MDM
from smi_conformance.ua.errors import Lost

from ..definition import judged_by, parse

# The command of reading 6 comes at half time, so this share of the timer lies between the two possible expiries.
BETWEEN = 1.25


@then(parse("the device may take either branch of reading R2"))
@judged_by(checks.readiness)
def readiness(mdm: Mdm) -> None:
    """ActivationState is ReadyForActivation or NotYetActivatable. The evidence says which."""
    mdm.until()


def _busy(plan: Plan) -> None:
    plan.cost.busy = True


@then(parse("the device may take either branch of reading R4"))
@judged_by(checks.after_close, _busy)
def after_close(mdm: Mdm) -> None:
    """In a new session, UpdateInitState shows whether the update went on. Either passes."""
    preconditions.connect(mdm, reverse=False)


@then(parse("the device may take either branch of reading R6"))
@judged_by(checks.restart, lambda plan: needs.waits(plan, RESPONSE_MDM, BETWEEN - 0.5))
def restart(mdm: Mdm) -> None:
    """UpdateInitState shows whether the command has restarted Con_tmax_Response_MDM. Either way, the
    update then ends.
    """
    if (running := mdm.known.running) is not None:
        mdm.keep_silent(running.latest + running.seconds * BETWEEN)
    mdm.stage.pause(max(2 * mdm.known.needed, mdm.stage.deadlines.settle or 0))
    expiry.update_times_out(mdm)


@then(parse("the device may take either branch of reading R9"))
@judged_by(checks.before_initialisation)
def before_initialisation(mdm: Mdm) -> None:
    """The item's PreloadState and ActivationState are read and recorded. Any values pass."""
    mdm.until()


def _look_for_maintenance(mdm: Mdm) -> None:
    mdm.look()
    if not mdm.stage.ask().decided:
        watch(mdm)


@then(parse("the device may take either branch of reading R11"))
@judged_by(checks.fault_while_connecting)
def fault_while_connecting(mdm: Mdm) -> None:
    """OperationState is read and recorded. Maintenance gets a remark, and either value passes."""
    _look_for_maintenance(mdm)


@then(parse("the device may take either branch of reading R12"))
@judged_by(checks.release_in_preload, needs.watches)
def release_in_preload(mdm: Mdm) -> None:
    """OperationState is read and recorded. Maintenance gets a remark, and either value passes."""
    _look_for_maintenance(mdm)


def _may_reboot(plan: Plan) -> None:
    needs.watches(plan)
    plan.cost.ending = Ending.FALLBACK


@then(parse("the device may take either branch of reading R13"))
@judged_by(checks.reset_in_preload, _may_reboot)
def reset_in_preload(mdm: Mdm) -> None:
    """The device reboots or goes on. The evidence says which, and either passes."""
    with suppress(Lost):
        watch(mdm)
    boot.follow(mdm)
