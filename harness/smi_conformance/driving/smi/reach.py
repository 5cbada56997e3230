"""Bringing the device into the state that a scenario starts from, with whatever the bench offers."""

from contextlib import suppress

from smi_conformance.driving.smi import boot, expect
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.verdicts import Failed, Inconclusive, NotTested, Stop
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import SMI_CONNECTION
from smi_conformance.ua.errors import Lost, Silent, Unreachable


def begin(stage: Stage) -> Mdm:
    """The MDM of a new scenario, facing a restored device."""
    mdm = Mdm(stage)
    stage.explain = lambda error: boot.explain_for_mdm(mdm, error)
    stage.closing.append(mdm.close)
    stage.lab.unreached += 1
    try:
        restore(mdm)
    except (Failed, Silent) as error:
        raise Inconclusive(f"The device could not be restored. {error}") from None
    stage.lab.unreached = 0
    return mdm


def restarts(mdm: Mdm) -> str | None:
    """The bench action that gives the freshest device."""
    return next((action for action in ("restore", "reset") if mdm.profile.can(action)), None)


def restore(mdm: Mdm) -> None:
    if action := restarts(mdm):
        boot.restart(mdm, action)
        return
    # MDM commands lead from every state to SMI_CONNECTION_ESTABLISHED.
    mdm.forget_dials()
    connect(mdm)
    for method in ("RegistrationsReady", "AbortUpdateProcess", "MaintainingFinished"):
        mdm.stopwatch.running = None
        mdm.command(method)
    mdm.stage.pause(mdm.stage.deadlines.quiet)
    expect.becomes(mdm, "UpdateInitState", ["false"], notified=False)
    mdm.trace.record("anchor", "SMI_CONNECTION_ESTABLISHED")
    if mdm.profile.can("safety-fault") and boot.state_if_up(mdm) in (None, est.FALLBACK_MODE):
        mdm.command_that_may_reboot("MDMRequestReset")
        if boot.went_down(mdm, mdm.stage.deadlines.quiet):
            boot.expect_boot(mdm)
    if mdm.profile.can("close-pdi") and boot.state_if_up(mdm) in (None, est.OPERATIONAL):
        with suppress(Stop):
            mdm.bench("close-pdi")


def open_session(mdm: Mdm, reverse: bool | None = False, wall: float | None = None) -> None:
    """Try until the deadline. With `reverse` None, a dial is used if there is one."""
    stage, problem = mdm.stage, ""
    wall = stage.deadlines.boot if wall is None else wall
    for _ in stage.poll(wall, longest_gap=0.1):
        for over_dial in [bool(reverse)] if reverse is not None else [True] * bool(mdm.dials) + [False]:
            try:
                mdm.open(over_dial)
                return
            except Unreachable as error:
                problem = str(error) if not problem or "no dial" not in str(error) else problem
    stage.lab.unreached += 1
    raise Failed(f"The device should accept an OPC UA session within {wall:g} s. It did not: {problem}.")


def open_over_dial(mdm: Mdm) -> None:
    """Only in time for Con_tmax_SMI_Connection need the device keep its dial open."""
    with mdm.doing("the MDM's Hello"):
        try:
            open_session(mdm, reverse=True, wall=expect.spare_time(mdm, 0.9, mdm.stage.deadlines.reaction))
        except Failed as failure:
            mdm.stage.lab.unreached = 0
            if "not Running" in str(failure) or "no dial" in str(failure) or "no answer" in str(failure):
                raise Inconclusive(f"No session over the dial in the time that it was open. {failure}") from None
            raise


def connect(mdm: Mdm, reverse: bool | None = False) -> None:
    """A session with every subscription, but no RegistrationsReady yet."""
    for last_try in (False, True):
        try:
            if not mdm.connected:
                open_session(mdm, reverse)
            mdm.subscribe_all()
            return
        except Lost:
            # The session may have been with the device's last life.
            if last_try:
                raise


def dialling(mdm: Mdm) -> None:
    """ESTABLISH_SMI_CONNECTION, with a session."""
    running = mdm.stopwatch.running
    if running is None or running.timer is not SMI_CONNECTION:
        raise NotTested('Add the bench action "restore" or "reset".')
    lab = mdm.stage.lab
    if boot.expects_dial(mdm):
        lab.memory[boot.NO_DIAL] = not boot.await_dial(mdm, expect.spare_time(mdm, 1 / 3, mdm.stage.deadlines.reaction))
    connect(mdm, reverse=None)


def _updating(mdm: Mdm) -> bool:
    return mdm.link.value("UpdateInitState") == "true" or bool(expect.notified_anew(mdm, "UpdateInitState", ["true"]))


def join(mdm: Mdm) -> None:
    """Do what starts maintenance. Returns before the device shows it only if it has dialled for just that."""
    running = mdm.stopwatch.running
    if running is not None and running.timer is SMI_CONNECTION:
        dialling(mdm)
        with suppress(Inconclusive):
            mdm.command("RegistrationsReady")
            if mdm.dials and not mdm.late:
                return
    command_maintenance(mdm)


def command_maintenance(mdm: Mdm) -> None:
    """From any state outside an update, whether or not Con_tmax_SMI_Connection has expired."""
    connect(mdm, reverse=None)
    mdm.late, deadlines = "", mdm.stage.deadlines
    # Without a dial or a state, the device may still be booting.
    sure = bool(mdm.dials) or mdm.profile.shows_state or not restarts(mdm)
    if not _updating_now(mdm):
        mdm.stopwatch.running = None
        if not mdm.link.registered or mdm.stimulus == "RegistrationsReady":
            mdm.command("RegistrationsReady")
        mdm.stopwatch.running = None
        mdm.command("MDMSafeMaintenance")
    if not mdm.until(lambda: _updating(mdm), deadlines.reaction if sure else deadlines.boot):
        raise mdm.failure("An update should start after MDMSafeMaintenance", "UpdateInitState stayed false")


def _updating_now(mdm: Mdm) -> bool:
    return mdm.look().values["UpdateInitState"] == "true"


def maintenance(mdm: Mdm) -> None:
    """MDM_INTERACTION_FOR_ITEM_i of a new update in maintenance."""
    if mdm.connected and mdm.link.registered and _updating_now(mdm):
        end_update(mdm)
    join(mdm)
    began = mdm.trace.wall()
    if mdm.until(lambda: _updating(mdm)):
        mdm.slowest = max(mdm.slowest, mdm.trace.wall() - began - 0.02)
    else:
        command_maintenance(mdm)
    if mdm.link.value("UpdateInitState") == "true" and mdm.link.value("OperationState") != "Maintenance":
        expect.is_now(mdm, "OperationState", ["Maintenance"])


def end_update(mdm: Mdm) -> None:
    """It makes no difference here whether the command or the timer ends it."""
    running, mdm.stopwatch.running = mdm.stopwatch.running, None
    mdm.command("MaintainingFinished")
    mdm.stopwatch.running = running
    if not mdm.until(lambda: mdm.link.value("UpdateInitState") == "false"):
        raise mdm.failure("The update should end after MaintainingFinished", "UpdateInitState was still true")
    mdm.late = ""
    _confirm(mdm, est.WAITING_FOR_PDI_OR_MAINTENANCE)


def _confirm(mdm: Mdm, state: str) -> None:
    if mdm.profile.shows_state:
        expect.state_becomes(mdm, [state])
    else:
        mdm.stage.pause(max(2 * mdm.slowest, expect.TOGETHER))


def established(mdm: Mdm) -> None:
    """SMI_CONNECTION_ESTABLISHED after an update, in WAITING_FOR_PDI_OR_MAINTENANCE."""
    maintenance(mdm)
    end_update(mdm)


def unconnected(mdm: Mdm) -> None:
    """NO_SMI_CONNECTION in WAITING_FOR_PDI_OR_MAINTENANCE, without a session."""
    stage, running = mdm.stage, mdm.stopwatch.running
    if running is None or running.timer is not SMI_CONNECTION or not (mdm.dials or mdm.profile.shows_state):
        established(mdm)
        mdm.close()
    else:
        # By the timer, so that this does not depend on the device noticing a closed session.
        stage.wait_until(running.latest + running.seconds + stage.clock.tolerance)
        mdm.stopwatch.running = None
        mdm.stimulus = f"the expiry of {SMI_CONNECTION.name}"
    _confirm(mdm, est.WAITING_FOR_PDI_OR_MAINTENANCE)
    mdm.forget_dials()


def by_bench(mdm: Mdm, action: str, state: str) -> None:
    mdm.bench(action)
    if mdm.stopwatch.running is None:
        _confirm(mdm, state)
