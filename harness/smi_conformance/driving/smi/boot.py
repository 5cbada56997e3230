"""Restarting the device, and looking for the signs that it has restarted."""

from contextlib import suppress

from smi_conformance.driving.smi.mdm import BENCH_GAP, Check, Mdm
from smi_conformance.driving.trouble import Lacking
from smi_conformance.judging.judgement import Judgement
from smi_conformance.judging.smi.life_cycle import DOWN
from smi_conformance.judging.smi.reboots import up_again
from smi_conformance.recording.facts import Silence
from smi_conformance.ua.errors import Lost, UaProblem

# Wall seconds between two questions for the state, when they date the start of Con_tmax_SMI_Connection.
CLOSE_GAP = 0.02
# Wall seconds between two tries to connect to a device that shows no sign of life.
BLIND_GAP = 2.0


def expects_dial(mdm: Mdm) -> bool:
    return mdm.stage.lab.listener is not None and mdm.memory.expects_dial


def restart(mdm: Mdm, action: str, watch: bool = False) -> Judgement:
    """`watch` goes by the state and asks for it without a pause."""
    stage, trace = mdm.stage, mdm.trace
    mdm.close()
    mdm.hang_up()
    mdm.forget()
    done = stage.act(action)
    by_dial = expects_dial(mdm) and not watch
    ask_at = trace.wall() + BENCH_GAP * (by_dial and not mdm.known.life.dials)
    with stage.waiting():
        for last in stage.poll(stage.deadlines.boot, CLOSE_GAP if watch else BENCH_GAP, awaited="the end of the boot"):
            dials = mdm.known.life.dials
            # A dial that came while the bench was at work may be from the device's last life.
            if not watch and dials and mdm.dial_waits and (dials[-1].seq > done.seq or not mdm.profile.shows_state):
                break
            if trace.wall() >= ask_at or last:
                if mdm.profile.shows_state:
                    # A bench that tells nothing does not show that the device is still down.
                    state = mdm.state_if_up()
                    up = last and _answers(mdm) if state is None else state not in DOWN
                elif up := (not by_dial or last) and _answers(mdm):
                    mdm.memory.expects_dial = bool(mdm.known.life.dials)
                if up and not mdm.known.life.booting:
                    break
                ask_at = trace.wall() + (CLOSE_GAP if watch else BENCH_GAP)
    if mdm.known.life.booting:
        trace.record(Silence, "Silence")
    return up_again(mdm.known)


def reset(mdm: Mdm) -> None:
    """As a precondition."""
    if (action := mdm.profile.reset_action or "restore" * mdm.profile.can("restore")) == "":
        raise Lacking('Add the bench action "restore" or "reset".')
    mdm.insist(restart(mdm, action))


def _answers(mdm: Mdm) -> bool:
    with suppress(UaProblem):
        mdm.open(reverse=not mdm.stage.lab.server.forwards)
    return mdm.connected


class _Search:
    """For a sign of a boot, with as little disturbance as will do."""

    def __init__(self, mdm: Mdm) -> None:
        self._mdm, self._old = mdm, mdm.known.session.opened
        self._ask_at = mdm.trace.wall() + BENCH_GAP * mdm.connected
        self._try_at = 0.0
        self._state: str | None = None

    def look(self) -> None:
        mdm, connected = self._mdm, self._mdm.connected
        if connected:
            with suppress(Lost):
                self._probe()
                mdm.look()
        if mdm.trace.wall() >= self._ask_at or connected != mdm.connected or (not connected and mdm.dial_waits):
            self._state, self._ask_at = mdm.state_if_up(), mdm.trace.wall() + BENCH_GAP
            alive = self._state is not None or mdm.dial_waits or not (expects_dial(mdm) or mdm.profile.shows_state)
            if not mdm.connected and self._state not in DOWN and (alive or mdm.trace.wall() >= self._try_at):
                self._try_at = mdm.trace.wall() + BLIND_GAP
                _answers(mdm)
        if not mdm.connected:
            mdm.trace.record(Silence, "Silence")

    def _probe(self) -> None:
        """Where nothing else has shown a boot, an update that RegistrationsReady alone begins does."""
        mdm, known = self._mdm, self._mdm.known
        if known.session.opened is not self._old and known.life.loss is not None and not known.session.registered:
            mdm.link.subscribe(mdm.all_states())
            if mdm.look()["UpdateInitState"] == "false":
                mdm.command("RegistrationsReady")


def follow(mdm: Mdm, check: Check | None = None) -> Judgement:
    """Look for a reboot until the check has its answer."""
    if (judgement := mdm.asking(check)()).decided:
        return judgement
    with mdm.stage.waiting():
        judgement = mdm.stage.until_decided(_Search(mdm).look, mdm.asking(check), BENCH_GAP)
    known = mdm.known
    if known.life.boot_signs:
        mdm.memory.closes = False
        if known.session.opened.seq < known.life.boot_signs[-1].seq and known.session.registered and not known.updating:
            # Its server has outlived the boot, but the registration has not.
            mdm.close()
    return judgement


def investigate(mdm: Mdm, error: Exception) -> None:
    """After a lost session: has the device rebooted, or was only the link cut?"""
    if isinstance(error, Lost) and not mdm.connected:
        stage, life = mdm.stage, mdm.known.life
        search, signs, patience = _Search(mdm), len(life.boot_signs), stage.deadlines.reaction
        for _ in stage.poll(
            min(stage.deadlines.boot, 2 * life.boot_seconds + patience), BENCH_GAP, awaited="a sign of a boot"
        ):
            search.look()
            answered = mdm.connected and mdm.trace.wall() - mdm.known.session.opened.t > min(patience, 1)
            if len(mdm.known.life.boot_signs) > signs or answered:
                break
