"""Bringing the connection and the update where a step needs them, with whatever the bench offers."""

from collections.abc import Sequence

from smi_conformance.driving.smi import boot
from smi_conformance.driving.smi.mdm import BENCH_GAP, Mdm, NoDial
from smi_conformance.driving.smi.watching import watch
from smi_conformance.driving.trouble import Lacking, Stuck, Unmet
from smi_conformance.judging.judgement import Judgement, passed
from smi_conformance.judging.smi import connection, states
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.reactions import becomes, is_now, reaction, spare_time, state_becomes
from smi_conformance.judging.smi.session_view import TOGETHER
from smi_conformance.recording.events import Refusal, of_kind
from smi_conformance.recording.facts import NoSession, Silence
from smi_conformance.scenarios.smi_needs import can_release
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import SMI_CONNECTION
from smi_conformance.ua.errors import Declined, Lost, Unreachable

# Shares of Con_tmax_SMI_Connection: that may go on waiting for the dial, and in which the dial must serve a session.
DIAL_SHARE, SESSION_SHARE = 1 / 3, 0.9
# Wall seconds between two tries to open a session.
RETRY_GAP = 0.1
SESSION = "a session"


def open_session(mdm: Mdm, reverse: bool | None = False, wall: float | None = None) -> bool:
    """Try until the deadline. With `reverse` None, a dial is used if there is one."""
    stage, forwards, problem = mdm.stage, mdm.stage.lab.server.forwards, Unreachable()
    if not forwards and not (mdm.dial_waits or mdm.known.dialling or mdm.known.life.booting):
        raise Lacking("Add connection.endpoint: here the MDM must open the connection.")
    for _ in stage.poll(stage.deadlines.boot if wall is None else wall, RETRY_GAP, awaited=SESSION):
        ways = [True] * mdm.dial_waits + [False] if reverse is None else [reverse]
        for over_dial in ways if forwards else [True]:
            try:
                mdm.open(over_dial)
                return True
            except Unreachable as error:
                problem = problem if problem.args and isinstance(error, NoDial) else error
    stage.lab.unreached += not reverse
    cause = Refusal.REFUSED if isinstance(problem, Declined) else Refusal.UNCLEAR
    mdm.trace.record(NoSession, str(problem), cause=cause.value)
    return False


def open_over_dial(mdm: Mdm) -> None:
    """Only in time for Con_tmax_SMI_Connection need the device keep its dial open."""
    open_session(mdm, True, spare_time(mdm.known, mdm.stage.now(), SESSION_SHARE, mdm.stage.deadlines.reaction))


def _open_as_precondition(mdm: Mdm, reverse: bool | None) -> bool:
    patience, awaited = mdm.stage.patience, f"{SESSION} that the MDM opens" if reverse is False else SESSION
    opened = open_session(mdm, reverse, patience.allows(awaited, mdm.stage.deadlines.boot, mdm.trace))
    return patience.ended(awaited, opened)


def connect(mdm: Mdm, reverse: bool | None = None) -> None:
    """A session with every subscription, but no RegistrationsReady yet."""
    for last_try in (False, True):
        if not mdm.connected and not _open_as_precondition(mdm, reverse):
            reason = next(of_kind(NoSession, reversed(mdm.trace.events))).name
            raise Stuck(f"The device accepted no OPC UA session: {reason}.")
        try:
            for name, status in mdm.link.subscribe(mdm.all_states()).items():
                raise Stuck(f"A subscription to {name} was answered with {status}.")
            mdm.look(mdm.everything())
            return
        except Lost:
            # The session may have been with the device's last life.
            if last_try or mdm.known.session.registered:
                raise


def confirm(mdm: Mdm, state: str) -> None:
    if mdm.profile.shows_state:
        mdm.insist(mdm.stage.until_decided(mdm.state, lambda: state_becomes(mdm.known, state), BENCH_GAP))
    else:
        mdm.stage.pause(max(2 * mdm.known.needed, TOGETHER))


def by_bench(mdm: Mdm, action: str, state: str) -> None:
    if not (mdm.known.life.pdi_left and mdm.known.life.pdi == action):
        mdm.stage.act(action)
    # A bench may be too slow for the short timers.
    if (running := mdm.known.running) is None or running.item or mdm.known.stepped:
        confirm(mdm, state)


def close_left_pdi(mdm: Mdm) -> None:
    if mdm.known.life.pdi_left:
        by_bench(mdm, "close-pdi", est.WAITING_FOR_PDI_OR_MAINTENANCE)


def booted(mdm: Mdm) -> None:
    """A device that has only just booted. A dial shows its state without the time that the bench would take."""
    if not (mdm.known.life.fresh and mdm.known.dialling):
        boot.reset(mdm)
    if not mdm.known.life.dials and (state := mdm.state_if_up()) not in (None, est.WAITING_FOR_DATA_UPDATE):
        raise Unmet(f"The device should be in {est.WAITING_FOR_DATA_UPDATE} after booting. It was in {state}.")


def _date_the_start(mdm: Mdm) -> None:
    """A late dial cannot say when Con_tmax_SMI_Connection began, once a stepped clock has moved meanwhile."""
    life = mdm.known.life
    if mdm.stage.clock.stepped and life.starting is not None and mdm.profile.can("state"):
        mdm.stage.pause(BENCH_GAP, lambda: mdm.known.life.dials)
        if not mdm.known.life.dials:
            mdm.state_if_up()


def _await_dial(mdm: Mdm) -> None:
    if boot.expects_dial(mdm) and not mdm.known.life.dials:
        _date_the_start(mdm)
        wall = spare_time(mdm.known, mdm.stage.now(), DIAL_SHARE, mdm.stage.deadlines.reaction)
        with mdm.stage.waiting():
            mdm.memory.expects_dial = any(mdm.known.life.dials for _ in mdm.stage.poll(wall, awaited="a dial"))


def dialling(mdm: Mdm) -> None:
    """ESTABLISH_SMI_CONNECTION, with a session."""
    known = mdm.known
    if not (known.dialling and (known.life.fresh or not known.continued)):
        if (can_release(mdm.profile) or mdm.stage.case.plan.cost.releases) and mdm.stage.lab.server.forwards:
            unconnected(mdm)
            by_bench(mdm, "connect-pdi", est.OPERATIONAL)
            release(mdm)
            _await_dial(mdm)
            if not known.life.dials:
                confirm(mdm, est.WAITING_FOR_DATA_UPDATE)
        else:
            boot.reset(mdm)
    _await_dial(mdm)
    connect(mdm)


def release(mdm: Mdm) -> None:
    if not mdm.connected:
        # A stack that keeps a spare dial open would send no other.
        mdm.hang_up()
    mdm.stage.act("release-pdi")


def _updating(known: DeviceHistory) -> Judgement:
    return becomes(known, "UpdateInitState", ["true"])


def join(mdm: Mdm) -> None:
    """Do what starts maintenance. Returns before the device shows it only if it has dialled for just that."""
    if mdm.known.dialling:
        _await_dial(mdm)
        connect(mdm)
        mdm.command("RegistrationsReady")
        if mdm.known.life.dials and not mdm.known.too_late(0 if mdm.known.stepped else mdm.known.tolerance):
            return
    command_maintenance(mdm)


def register(mdm: Mdm) -> None:
    if not (mdm.connected and mdm.known.session.registered):
        connect(mdm)
    if not mdm.known.session.registered or mdm.known.stimulus.name == "RegistrationsReady":
        mdm.command("RegistrationsReady")


def command_maintenance(mdm: Mdm) -> None:
    """From any state outside an update, whether or not Con_tmax_SMI_Connection has expired."""
    known, everything = mdm.known, mdm.all_states()
    if mdm.connected and known.session.registered and mdm.look(everything)["UpdateInitState"] == "true":
        return
    # Without a dial or a state, the device may still be booting.
    unsure = known.life.fresh and not known.life.dials and not mdm.profile.shows_state
    until = mdm.trace.wall() + mdm.stage.deadlines.boot * unsure
    register(mdm)
    mdm.command("MDMSafeMaintenance")
    while not (judgement := mdm.until(states.starts_update, everything)).passed and mdm.trace.wall() < until:
        mdm.command("RegistrationsReady")
        mdm.command("MDMSafeMaintenance")
    mdm.insist(judgement)


def _abort_what_is_busy(mdm: Mdm) -> None:
    """A test of the state may have left a preload, in which MaintainingFinished is ignored."""
    if (running := mdm.known.running) is not None and running.item is not None:
        mdm.command("AbortUpdateProcess", mdm.profile.item(running.item))
        aborted = ["PreloadingAborted", "ActivationAborted"]
        mdm.insist(mdm.until(lambda known: becomes(known, running.variable, aborted)))


def maintenance(mdm: Mdm) -> None:
    """MDM_INTERACTION_FOR_ITEM_i of a new update in maintenance."""
    close_left_pdi(mdm)
    if mdm.connected and mdm.known.session.registered and mdm.look()["UpdateInitState"] == "true":
        _abort_what_is_busy(mdm)
        end_update(mdm)
    join(mdm)
    if not (mdm.known.updating or mdm.until(_updating, mdm.all_states()).passed):
        command_maintenance(mdm)
        mdm.insist(mdm.until(_updating, mdm.all_states()))
    if mdm.value("UpdateInitState") == "true" and mdm.value("OperationState") != "Maintenance":
        mdm.insist(mdm.until(lambda known: is_now(known, "OperationState", ["Maintenance"], known.stimulus.ended)))


def ask_for_preload(mdm: Mdm) -> None:
    """From anywhere, to StartAsyncPreload outside maintenance."""
    if mdm.known.dialling:
        maintenance(mdm)
    if mdm.known.updating:
        end_update(mdm)
    register(mdm)
    mdm.command("StartAsyncPreload")


def await_update(mdm: Mdm) -> None:
    mdm.insist(mdm.until(_updating, mdm.all_states()))


def next_update(mdm: Mdm) -> None:
    if mdm.known.asynchronous:
        ask_for_preload(mdm)
        await_update(mdm)
    else:
        maintenance(mdm)


def end_update(mdm: Mdm) -> None:
    """It makes no difference here whether the command or the timer ends it."""

    def over(known: DeviceHistory) -> Judgement:
        expected, name = "The update should end", "UpdateInitState"
        return reaction(known, expected, [name], lambda found: found[name] == "false", f"{name} was still true")

    mdm.command("MaintainingFinished")
    mdm.insist(mdm.until(over))
    if mdm.known.updating:
        mdm.look()
    if not mdm.known.life.pdi:
        confirm(mdm, est.WAITING_FOR_PDI_OR_MAINTENANCE)


def established(mdm: Mdm) -> None:
    """SMI_CONNECTION_ESTABLISHED after an update, in WAITING_FOR_PDI_OR_MAINTENANCE."""
    maintenance(mdm)
    end_update(mdm)


def test_none(mdm: Mdm, since_step: bool = True) -> Judgement:
    """Leaves a device that was in NO_SMI_CONNECTION registered."""
    since = None if since_step else mdm.trace.events[-1]
    connect(mdm, reverse=False)
    commands: Sequence[str] = states.openers(mdm.known)
    for method in commands:
        mdm.command(method)
    # A device that queues its commands takes them before the registration, and the watch sees a late effect.
    mdm.stage.pause(2 * mdm.known.needed)
    if (judgement := states.in_none(mdm.known, since)).decided:
        return judgement
    mdm.command("RegistrationsReady")
    return watch(mdm, lambda known: states.in_none(known, since))


def _dials_after_closing(mdm: Mdm) -> bool:
    """A second test of 125, for a device that wrongly takes the first test's commands in NO_SMI_CONNECTION."""
    if not (can_release(mdm.profile) and boot.expects_dial(mdm)):
        return False
    register(mdm)
    end_update(mdm)
    mdm.close()
    by_bench(mdm, "connect-pdi", est.OPERATIONAL)
    release(mdm)
    mdm.memory.closes = expect_dial(mdm).passed
    return mdm.memory.closes


def unconnected(mdm: Mdm) -> None:
    """NO_SMI_CONNECTION in WAITING_FOR_PDI_OR_MAINTENANCE, without a session."""
    known, running = mdm.known, mdm.known.running
    if known.dialling and running is not None and (known.life.dials or mdm.profile.shows_state):
        # By the timer, so that this does not depend on the device noticing a closed session.
        mdm.keep_silent(running.latest + running.seconds + known.tolerance, seconds=running.seconds)
        confirm(mdm, est.WAITING_FOR_PDI_OR_MAINTENANCE)
    elif known.updating:
        end_update(mdm)
    elif known.dialling or not (mdm.memory.closes or known.session.registered):
        established(mdm)
    if known.session.registered and not mdm.memory.closes:
        mdm.close()
        if (test := test_none(mdm, since_step=False)).verdict == "fail" and _dials_after_closing(mdm):
            unconnected(mdm)
            return
        mdm.insist(test, "A closed session did not end the SMI connection (Eu.Gen-SMI.125).")
        mdm.memory.closes = True
    mdm.close()
    mdm.hang_up()


def expect_dial(mdm: Mdm) -> Judgement:
    """A stepped clock may move a little, in case the device needs that. Its timer must not end the wait."""
    stage, began = mdm.stage, mdm.stage.now()

    def look() -> None:
        if not mdm.known.life.dials:
            mdm.trace.record(Silence, "Silence")

    def decided(moving: bool) -> Judgement:
        judgement = connection.dials(mdm.known)
        enough = moving and stage.now() - began > mdm.known.seconds(SMI_CONNECTION) * DIAL_SHARE
        return passed() if enough else judgement

    with stage.waiting():
        _date_the_start(mdm)
        if stage.clock.stepped:
            stage.until_decided(look, lambda: decided(moving=True))
        judgement = stage.until_decided(look, lambda: decided(moving=False), move_clock=False)
    mdm.memory.expects_dial |= judgement.passed
    return judgement
