"""The states of F_SMI_EfeS and F_EST_EfeS. The first are not published, so commands have to tell them."""

from pytest_bdd import given, then

from smi_conformance.driving.smi import preconditions, states
from smi_conformance.driving.smi.mdm import BENCH_GAP, Mdm
from smi_conformance.judging.sentence import carried_out
from smi_conformance.judging.smi import items
from smi_conformance.judging.smi import states as checks
from smi_conformance.judging.smi.reactions import state_becomes
from smi_conformance.judging.smi.session_view import TOGETHER
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.plan import Plan
from smi_conformance.spec.states import ACTIVATING, DIALLING, NONE, PRELOADING

from ..definition import judged_by, parse


def _leads_to(plan: Plan, state: str) -> None:
    profile = plan.profile
    if state == NONE:
        needs.unconnected(plan)
    elif state == DIALLING:
        needs.dial(plan)
    else:
        plan.cost.moves()
        if state in (PRELOADING, ACTIVATING) and plan.focus is None:
            plan.focus = (items.another_item(profile, needs.focus(plan)) or needs.focus(plan)).name
        needs.good(plan)
        if state == ACTIVATING:
            needs.stall(plan, items.busy_item(profile, needs.focus(plan)))


@given(parse("the device is in {start_state}"))
@judged_by(carried_out, _leads_to)
def starts_in(mdm: Mdm, state: str) -> None:
    """The MDM and the bench lead the device into that state of F_SMI_EfeS."""
    states.lead_to(mdm, state)


def _tells(plan: Plan, state: str) -> None:
    plan.cost.moves()
    plan.cost.watches += state == NONE
    if state == NONE:
        needs.endpoint(plan)


@then(parse("the device is in {state}"))
@judged_by(checks.is_in, _tells)
def is_in(mdm: Mdm, state: str) -> None:
    """The MDM tells the state by the commands that the device takes, so this step comes last."""
    states.TESTS[state](mdm)


@then(parse("the device is still in {state}"))
@judged_by(checks.still_in, _tells)
def still_in(mdm: Mdm, state: str) -> None:
    """The MDM tells the state by the commands that the device takes. If that fails, it tries again from a restore
    without the step before, to see whether that step is to blame.
    """
    states.with_control(mdm, states.TESTS[state], lambda: states.lead_to(mdm, state))


@then(parse("the device in FALLBACK_MODE is in SMI_CONNECTION_ESTABLISHED"))
@judged_by(checks.connected_in_fallback, lambda plan: plan.cost.reboots())
def connected_in_fallback(mdm: Mdm) -> None:
    """MDMRequestReset reboots the device, which it does only in that state."""
    states.with_control(mdm, states.resets, lambda: states.lead_to_fallback(mdm))


@then(parse("the device's state is {life_cycle_state}"))
@judged_by(state_becomes, needs.state)
def life_cycle_state_is(mdm: Mdm) -> None:
    """The bench, or SDI's OperationStatus, shows this state of F_EST_EfeS."""
    mdm.stage.until_decided(mdm.state, longest_gap=BENCH_GAP)


@then(parse("the device's state, where it can be asked, is {life_cycle_state}"))
@judged_by(checks.state_if_shown)
def life_cycle_state_if_shown(mdm: Mdm) -> None:
    """The bench, or SDI's OperationStatus, shows this state of F_EST_EfeS. With neither, only the commands that the
    device takes next can tell it.
    """
    if not mdm.profile.shows_state:
        mdm.catch_up()
    mdm.stage.until_decided(mdm.state if mdm.profile.shows_state else mdm.look, longest_gap=BENCH_GAP)


@then(parse("the device is in WAITING_FOR_DATA_UPDATE"))
@judged_by(checks.in_maintenance)
def waits_for_data_update(mdm: Mdm) -> None:
    """OperationState becomes Maintenance, and the device's state, where it can be asked, agrees."""
    mdm.until()
    mdm.state_if_up()


@then(parse("the device is in WAITING_FOR_PDI_OR_MAINTENANCE"))
@judged_by(checks.released, lambda plan: plan.cost.actions.extend(["state"] * plan.profile.can("state")))
def released(mdm: Mdm) -> None:
    """The device is released to the interlocking. Its state shows that, or else that it takes MDMSafeMaintenance."""
    if mdm.profile.can("state") or mdm.profile.shows_state:
        mdm.stage.until_decided(mdm.state, longest_gap=BENCH_GAP)
        return
    mdm.stage.pause(max(2 * mdm.known.needed, TOGETHER))
    preconditions.register(mdm)
    mdm.command("MDMSafeMaintenance")
    mdm.until()


@then(parse("an update begins"))
@judged_by(checks.update_begins)
def update_begins(mdm: Mdm) -> None:
    """UpdateInitState becomes true, or the item is initialised."""
    mdm.until(state=True)


@then(parse("the update ends"))
@judged_by(checks.ends)
def update_ends(mdm: Mdm) -> None:
    """Before a timer could bring it about, UpdateInitState becomes false or the device leaves maintenance."""
    mdm.until(state=True)


@given(parse("the device has taken that command"))
@judged_by(checks.taken)
def has_taken_command(mdm: Mdm) -> None:
    """The device shows any of the command's effects."""
    mdm.until(state=True)


@then(parse("the device does not wait for a new registration"))
@judged_by(checks.no_new_registration)
def no_new_registration(mdm: Mdm) -> None:
    """An update begins without a second RegistrationsReady."""
    states.register_if_it_waits(mdm)


@then(parse("the device takes the command for maintenance"))
@judged_by(checks.takes_maintenance)
def takes_maintenance(mdm: Mdm) -> None:
    """The device shows a sign of WAITING_FOR_DATA_UPDATE, and begins an update without a second RegistrationsReady."""
    if mdm.until(checks.commanded, state=True).passed:
        states.register_if_it_waits(mdm)
