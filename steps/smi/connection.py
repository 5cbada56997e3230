"""Sentences about the SMI connection and the device's life cycle."""

import pytest

from smi_conformance.driving.smi import boot, expect, needs, reach, signs, whereabouts
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.verdicts import Failed
from smi_conformance.plugin.vocabulary import given, step, then
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.names import ROOT_METHODS

SMI_STATE = f"(?P<state>{'|'.join(whereabouts.EXPECT)})"
BENCH_ACTIONS = {
    "the interlocking connects": "connect-pdi",
    "the interlocking disconnects": "close-pdi",
    "the interlocking releases the device for maintenance": "release-pdi",
    "the device has a safety fault": "safety-fault",
    "the next installation is made to stall": "stall-installation",
}


@pytest.fixture
def mdm(stage: Stage) -> Mdm:
    return reach.begin(stage)


@given("the device is restored")
def restored(mdm: Mdm) -> None:
    """The fixture has done it, as it does before every scenario."""


@given("the device has booted into WAITING_FOR_DATA_UPDATE", needs.restart)
def booted(mdm: Mdm) -> None:
    boot.confirm_waiting(mdm)


@given("the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established")
def joined(mdm: Mdm) -> None:
    reach.join(mdm)


@given("the device is in maintenance and the MDM is connected")
@given("the next update has begun")
def in_maintenance(mdm: Mdm) -> None:
    reach.maintenance(mdm)


@given("the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE")
def established(mdm: Mdm) -> None:
    reach.established(mdm)


@given("the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE", needs.unconnected)
def unconnected(mdm: Mdm) -> None:
    reach.unconnected(mdm)


@given("the MDM has connected outside maintenance", needs.unconnected)
def connected_outside(mdm: Mdm) -> None:
    whereabouts.lead_to(mdm, whereabouts.NONE)
    mdm.command("RegistrationsReady")
    expect.is_now(mdm, "OperationState", ["NotMaintenance"])


@given(f"the device is in {SMI_STATE}", needs.smi_state)
def in_state(mdm: Mdm, state: str) -> None:
    whereabouts.lead_to(mdm, state)


@given("the update has ended")
def update_ended(mdm: Mdm) -> None:
    reach.end_update(mdm)


@given("an asynchronous preload has begun")
def asynchronous(mdm: Mdm) -> None:
    mdm.command("StartAsyncPreload")
    expect.becomes(mdm, "UpdateInitState", ["true"], notified=False)


@given("the device is OPERATIONAL", lambda plan: plan.needs("connect-pdi"))
def operational(mdm: Mdm) -> None:
    reach.by_bench(mdm, "connect-pdi", est.OPERATIONAL)


@given("the device is in FALLBACK_MODE", lambda plan: plan.needs("safety-fault"))
def fallback(mdm: Mdm) -> None:
    reach.by_bench(mdm, "safety-fault", est.FALLBACK_MODE)


@step(f"(?P<event>{'|'.join(BENCH_ACTIONS)})", lambda plan, event: plan.needs(BENCH_ACTIONS[event]))
def bench_action(mdm: Mdm, event: str) -> None:
    mdm.bench(BENCH_ACTIONS[event])


def _reset(plan: Plan, watched: str | None) -> None:
    plan.needs("reset")
    if watched:
        needs.state(plan)


@step("the device is reset(?P<watched> while its state is watched)?", _reset)
def reset(mdm: Mdm, watched: str | None) -> None:
    boot.restart(mdm, "reset", bool(watched))


@step("the MDM opens a session over the device's dial", needs.listener)
def open_reverse(mdm: Mdm) -> None:
    reach.open_over_dial(mdm)


@step("the MDM opens a session")
def open_forwards(mdm: Mdm) -> None:
    reach.open_session(mdm)


@step("the MDM connects and subscribes")
def connect(mdm: Mdm) -> None:
    reach.connect(mdm, reverse=None)


@step("the MDM (?P<how>closes its session|drops its socket)")
def close(mdm: Mdm, how: str) -> None:
    expect.all_notified(mdm)
    with mdm.doing("the end of the session"):
        mdm.close(drop=how == "drops its socket")
    mdm.forget_dials()


@step(f"the MDM sends (?P<method>{'|'.join(ROOT_METHODS)})", needs.method)
def send(mdm: Mdm, method: str) -> None:
    (mdm.command_that_may_reboot if method == "MDMRequestReset" else mdm.command)(method)


@step("the device dials the MDM", needs.listener)
def dials(mdm: Mdm) -> None:
    boot.expect_dial(mdm)


@then("the session is open")
def session_open(mdm: Mdm) -> None:
    mdm.link.read(["UpdateInitState"])


@then(f"the device is in {SMI_STATE}")
def is_in(mdm: Mdm, state: str) -> None:
    whereabouts.EXPECT[state](mdm)


@then(f"the device is still in {SMI_STATE}")
def still_in(mdm: Mdm, state: str) -> None:
    whereabouts.expect_still(mdm, state)


@then("the device is in WAITING_FOR_DATA_UPDATE")
def waiting_for_update(mdm: Mdm) -> None:
    whereabouts.expect_maintenance(mdm)


@then("the device is in WAITING_FOR_PDI_OR_MAINTENANCE")
def finished(mdm: Mdm) -> None:
    whereabouts.expect_finished(mdm)


@then("an update begins")
def update_begins(mdm: Mdm) -> None:
    signs.update_begins(mdm)


@given("the device has taken that command")
def taken(mdm: Mdm) -> None:
    (signs.update_is_over if mdm.stimulus == "MaintainingFinished" else signs.maintenance_is_commanded)(mdm)


@then("the device takes the command for maintenance")
def takes_maintenance(mdm: Mdm) -> None:
    signs.maintenance_is_commanded(mdm)
    whereabouts.expect_no_new_registration(mdm)


@then("the device does not wait for a new registration")
def no_new_registration(mdm: Mdm) -> None:
    whereabouts.expect_no_new_registration(mdm)


@then("the device in FALLBACK_MODE is in SMI_CONNECTION_ESTABLISHED")
def connected_in_fallback(mdm: Mdm) -> None:
    whereabouts.expect_connected_in_fallback(mdm)


@step("the device reboots")
def reboots(mdm: Mdm) -> None:
    boot.expect_reboot(mdm)


@then("the session stays open")
def session_stays(mdm: Mdm) -> None:
    expect.watch_quietly(mdm)
    mdm.look()


@then("the device is BOOTING")
def booting(mdm: Mdm) -> None:
    whereabouts.expect_reset(mdm)


@then(f"the device's state is (?P<state>{'|'.join(est.STATES)})", lambda plan, state: needs.state(plan))
def state_is(mdm: Mdm, state: str) -> None:
    expect.state_becomes(mdm, [state])


@then("the device offers every variable, method and file of SMI")
def offers_everything(mdm: Mdm) -> None:
    mdm.trace.cite(mdm.link.opened)
    if problems := whereabouts.address_space_problems(mdm):
        raise Failed(" ".join(problems[:10]))
