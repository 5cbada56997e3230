"""Restarting the device, and telling when it has restarted."""

from contextlib import suppress

from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import STALLED
from smi_conformance.driving.trouble import BenchFailed
from smi_conformance.judging.verdicts import Failed, Inconclusive, Stop
from smi_conformance.recording.events import Event
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import SMI_CONNECTION
from smi_conformance.ua.errors import Lost, Silent, UaProblem, Unreachable

_DOWN = (None, est.BOOTING, "NO_OPERATING_VOLTAGE", "UNKNOWN")
# The lab remembers under this key that a boot brought no dial, so that no later Given waits for one.
NO_DIAL = "smi: does not dial"


def state_if_up(mdm: Mdm) -> str | None:
    """A bench or a server may be unable to tell while the device is down."""
    with suppress(BenchFailed, UaProblem):
        return mdm.state() if mdm.profile.shows_state else None
    return None


def restart(mdm: Mdm, action: str, watch: bool = False) -> None:
    """`action` is restore or reset."""
    mdm.close()
    mdm.stopwatch.running, mdm.late = None, ""
    mdm.forget_dials()
    mdm.bench(action)
    if action == "restore":
        mdm.stopwatch.settings = mdm.profile.timer_settings()
    if not await_boot(mdm, watch):
        raise Failed(f"The device should be up within {mdm.stage.deadlines.boot:g} s of {mdm.stimulus}. It was not.")


def await_boot(mdm: Mdm, watch: bool = False) -> bool:
    """`watch` goes by the state and asks for it without a pause, to date the start of Con_tmax_SMI_Connection."""
    stage, lab = mdm.stage, mdm.stage.lab
    dials = expects_dial(mdm) and not watch
    began, began_at, down_until, up = mdm.trace.wall(), stage.now(), mdm.stopwatch.unchanged_until, None
    gap = 0.02 if watch else 0.2
    ask_at = began + (gap if dials else 0)
    with stage.waiting():
        for last in stage.poll(stage.deadlines.boot):
            if not watch and _dialling(mdm):
                break
            if mdm.trace.wall() >= ask_at or last:
                asked = stage.now()
                if mdm.profile.shows_state:
                    up = None if state_if_up(mdm) in _DOWN else stage.now()
                elif (not dials or last) and _answers(mdm):
                    up, lab.memory[NO_DIAL] = stage.now(), not mdm.dials
                if up is not None:
                    break
                down_until, ask_at = asked, mdm.trace.wall() + gap
        else:
            return False
    mdm.boot_seconds = mdm.trace.wall() - began
    # A dial that came before the device was last seen down, or that the reboot has cut, is from its last life.
    fresh = [dial.d for dial in mdm.dials[-1:] if dial.d >= down_until and (dial.d >= began_at or _dialling(mdm))]
    latest = min([stage.now() if up is None else up, *fresh])
    mdm.stopwatch.start(SMI_CONNECTION, None, down_until if watch else latest, latest)
    return True


def expects_dial(mdm: Mdm) -> bool:
    return mdm.stage.lab.listener is not None and not mdm.stage.lab.memory.get(NO_DIAL)


def _dialling(mdm: Mdm) -> bool:
    """A dial from before the reboot has been cut by it."""
    listener = mdm.stage.lab.listener
    return bool(mdm.dials and listener and any(peer.accepted for peer in list(listener.peers)))


def _answers(mdm: Mdm) -> bool:
    with suppress(Unreachable):
        mdm.open()
    return mdm.connected


def confirm_waiting(mdm: Mdm) -> None:
    """A dial shows it without the time that the bench would take."""
    if not mdm.dials and (state := state_if_up(mdm)) not in (None, est.WAITING_FOR_DATA_UPDATE):
        raise Failed(f"The device should be in {est.WAITING_FOR_DATA_UPDATE} after booting. It was in {state}.")


def await_dial(mdm: Mdm, wall: float) -> bool:
    with mdm.stage.waiting():
        return any(mdm.dials for _ in mdm.stage.poll(wall))


def expect_dial(mdm: Mdm) -> None:
    stage, running = mdm.stage, mdm.stopwatch.running
    seconds = mdm.stopwatch.settings.seconds(SMI_CONNECTION.key)
    # The device has all of Con_tmax_SMI_Connection, and without its state nobody knows when it was up.
    wall = max(stage.deadlines.reaction, 0 if stage.clock.stepped else seconds / stage.clock.rate)
    if not mdm.profile.shows_state and running is not None:
        wall = max(wall, stage.deadlines.boot - mdm.boot_seconds)
    cause = mdm.stopwatch.unchanged_until
    if not await_dial(mdm, wall):
        if named := [event for event in mdm.refused_dials if "server_uri" in event.data]:
            raise Inconclusive(
                f"A peer dialled, but {named[0].data['reason']}. If it is the device, set connection.server_uri."
            )
        # After a closed connection a stack redials at its own pace, which an accelerated clock does not change.
        if running is None and wall < seconds and await_dial(mdm, seconds - wall):
            raise Inconclusive(
                f"The device dialled more than {wall:.3g} s after {mdm.stimulus}, which may be in time only on a real "
                "clock. Raise deadlines.reaction, or make its OPC UA stack redial sooner."
            )
        address = mdm.profile.connection.listen if mdm.profile.connection else ""
        raise mdm.failure(
            f"The device should send a ReverseHello to {address} after {mdm.stimulus}",
            f"None came in {wall:.3g} s",
        )
    mdm.trace.cite(mdm.dials[0])
    stage.lab.memory[NO_DIAL] = False
    if running is None:
        mdm.stopwatch.start(SMI_CONNECTION, None, cause, mdm.dials[0].d)


def went_down(mdm: Mdm, wall: float) -> bool:
    """Wait for the session to be lost, or for the state or a new dial to show a boot."""
    began = mdm.trace.wall()
    for _ in mdm.stage.poll(wall, longest_gap=0.1):
        try:
            mdm.look(repeat=True)
        except Lost:
            return True
        if mdm.link.registered and any(dial.seq > mdm.mark for dial in mdm.dials):
            return True
        if mdm.trace.wall() - began > STALLED / 2 and state_if_up(mdm) == est.BOOTING:
            return True
    return False


def expect_boot(mdm: Mdm) -> None:
    """BOOTING may be too short to see, so what follows it shows it too: a dial, or WAITING_FOR_DATA_UPDATE."""
    stage, expected = mdm.stage, f"The device should boot after {mdm.stimulus}"
    mdm.close()
    mdm.stopwatch.running, mdm.late = None, ""
    mdm.dials = [dial for dial in mdm.dials if dial.seq > mdm.mark]
    if not await_boot(mdm):
        raise mdm.failure(f"{expected}, and be up within {stage.deadlines.boot:g} s", "It was not")
    states = {event.data["output"].strip().upper() for event in mdm.trace.events[mdm.mark :] if _is_state(event)}
    if not mdm.dials and expects_dial(mdm) and est.BOOTING not in states:
        await_dial(mdm, stage.deadlines.reaction)
    if mdm.dials:
        mdm.trace.cite(mdm.dials[-1])
    elif est.BOOTING not in states:
        state = state_if_up(mdm)
        if state == est.FALLBACK_MODE or (expects_dial(mdm) and not mdm.refused_dials):
            seen = "It dropped the session, but did not dial again" + (f", and was in {state}" if state else "")
            raise mdm.failure(expected, seen)
        if state != est.WAITING_FOR_DATA_UPDATE:
            mdm.trace.doubt(f"{expected}. It dropped the session, but neither its state nor a dial showed a boot.")


def _is_state(event: Event) -> bool:
    return (event.kind, event.name) == ("done", "state")


def expect_reboot(mdm: Mdm) -> None:
    if not went_down(mdm, wall := mdm.stage.deadlines.reaction):
        raise mdm.failure(f"The device should reboot within {wall:g} s of {mdm.stimulus}", "It kept the session")
    expect_boot(mdm)


def explain_for_mdm(mdm: Mdm, error: Exception) -> Stop:
    stop = __import__("importlib").import_module("smi_conformance.plugin.vocabulary").explain(error)
    assert isinstance(stop, Stop)
    if isinstance(error, Lost) and not isinstance(error, Silent):
        stop = _explain_loss(mdm, error)
    if isinstance(stop, Failed) and mdm.late:
        return Inconclusive(mdm.late)
    return stop


def _explain_loss(mdm: Mdm, error: Lost) -> Stop:
    """A cut cable is not the device's failure. A reboot that nothing called for is."""
    stage, link = mdm.stage, mdm.current_link
    would_not_dial = mdm.stimulus == "MDMRequestReset" or (link is not None and link.registered)
    ask_at = 0.0
    with suppress(BenchFailed):
        for _ in stage.poll(min(stage.deadlines.boot, 2 * mdm.boot_seconds + stage.deadlines.reaction)):
            rebooted = would_not_dial and any(dial.seq > mdm.mark for dial in mdm.dials)
            if not rebooted and mdm.trace.wall() >= ask_at:
                rebooted, ask_at = state_if_up(mdm) == est.BOOTING, mdm.trace.wall() + 0.2
            if rebooted:
                return Failed(
                    f"The device should keep running after {mdm.stimulus}. It dropped the session and rebooted."
                )
    return Inconclusive(f"After {mdm.stimulus}, {error}, and the device was not seen to reboot.")
