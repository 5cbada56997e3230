"""Looking at a timer just before it may expire, and just after it must have."""

from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.trouble import Stuck
from smi_conformance.judging.smi.expiry import Expiry
from smi_conformance.judging.smi.reactions import EPSILON
from smi_conformance.judging.smi.stopwatch import Running
from smi_conformance.judging.watching import lag_to_await
from smi_conformance.recording.facts import Silence
from smi_conformance.spec.timers import RESPONSE_MDM, SMI_CONNECTION, Timer

# Device seconds: the smallest step of a stepped clock.
TICK = 0.001
# Looks within the tolerance, where only looks can date an expiry.
LOOKS_IN_TOLERANCE = 8
# How often a wait is taken up again after a notification that a read has not confirmed.
MAX_INTERRUPTIONS = 10
# Shares of Con_tmax_SMI_Connection at which a real clock's state is asked as well, since its start is blurred.
EARLY_LOOKS = (0.4, 0.7)


class Timing:
    def __init__(self, mdm: Mdm, running: Running) -> None:
        self._mdm, self._stage, self._running = mdm, mdm.stage, running
        self._stepped = mdm.stage.clock.stepped
        if mdm.known.running is running and running.restarted is None:
            mdm.trace.record(Silence, "Silence", begins=True)

    @classmethod
    def of(cls, mdm: Mdm, timer: Timer) -> "Timing | None":
        running = mdm.known.stopwatch.latest_of.get(timer)
        return None if running is None else cls(mdm, running)

    @property
    def _expiry(self) -> Expiry:
        return Expiry(self._mdm.known, self._running)

    @property
    def _over(self) -> bool:
        return self._expiry.over is not None

    def _told(self) -> bool:
        return self._expiry.notification is not None

    def _audible(self) -> bool:
        if self._running.timer is RESPONSE_MDM and not self._over and (episodes := self._expiry.variable.episodes):
            waited = self._mdm.trace.wall() - episodes[-1].first_read.t
            self._stage.pause(self._expiry.prompt - waited, lambda: self._expiry.variable.in_step)
        return self._expiry.audible

    def _look(self) -> None:
        self._mdm.state() if self._running.timer is SMI_CONNECTION else self._mdm.look()

    def _look_at(self, moment: float) -> None:
        self._mdm.keep_silent(moment, self._told)
        if self._stepped:
            self._stage.pause(2 * self._mdm.known.needed)
        self._look()

    def _listen_until(self, moment: float) -> None:
        expiry, stage = self._expiry, self._stage
        stage.wait_until(moment if self._stepped else moment + expiry.blur * stage.clock.rate, self._told)
        if self._stepped:
            stage.pause(expiry.blur + 2 * self._mdm.known.needed, self._told)
        self._mdm.keep_silent(0, heard=expiry.name)
        if self._told():
            self._look()

    def before(self) -> None:
        running, expiry = self._running, self._expiry
        # An expiry seen at the first moment is early for certain; none by the second is in time for certain.
        moments = [running.earliest + expiry.shortest - (TICK if self._stepped else expiry.tolerance / 2)]
        moments += [running.latest + expiry.shortest] * (running.latest + expiry.shortest - moments[0] > EPSILON)
        if running.timer is SMI_CONNECTION and not self._stepped:
            shares = (share for share in EARLY_LOOKS if expiry.shortest * (1 - share) > expiry.tolerance)
            moments[:0] = [running.earliest + expiry.shortest * share for share in shares]
        audible = self._audible()
        for moment in moments[-1:] if audible and not self._stepped else moments:
            # A late notification of something else may cut a wait short.
            for _ in range(MAX_INTERRUPTIONS):
                if not self._over and moment > self._expiry.alive + (TICK / 2 if self._stepped else EPSILON):
                    self._listen_until(moment) if audible and self._expiry.audible else self._look_at(moment)

    def after(self) -> None:
        """Until it is over, or overdue."""
        stage, running, limit = self._stage, self._running, self._expiry.limit
        if not self._stepped and (self._expiry.may_have_restarted() or not self._audible()):
            moment = running.latest + self._expiry.shortest
            while not self._over and stage.now() <= limit:
                self._look_at(moment)
                moment = max(moment, stage.now() + self._expiry.tolerance / LOOKS_IN_TOLERANCE)
        for _ in range(MAX_INTERRUPTIONS):
            if self._over or stage.now() > limit:
                break
            self._mdm.keep_silent(limit + (TICK if self._stepped else EPSILON), self._told)
            if self._stepped and self._expiry.audible:
                stage.pause(stage.deadlines.reaction, self._told)
            self._look()
        for _ in stage.poll(2 * stage.deadlines.reaction, move_clock=False):
            if self._over or self._expiry.overdue():
                break
            self._look()

    def outcome(self) -> None:
        mdm, stage = self._mdm, self._stage
        if self._expiry.overdue() and self._running.timer is RESPONSE_MDM:
            mdm.state_if_up()
            if not stage.ask().decided:
                expiry = self._expiry
                blur = lag_to_await(expiry.blur) * stage.clock.rate
                self._look_at(stage.now() + self._running.seconds + expiry.tolerance + blur)
        elif self._expiry.audible:
            stage.pause(stage.deadlines.reaction, self._told)
        if not stage.ask().decided:
            stage.until_decided(self._look, move_clock=False)


def let_pass(mdm: Mdm, timer: Timer, share: float) -> None:
    if (running := mdm.known.running) is None or running.timer is not timer:
        raise Stuck(f"{timer.name} is not running.")
    mdm.keep_silent(running.at_share(share))


def wait(mdm: Mdm, seconds: float) -> None:
    """Send nothing, and then see which timer is running."""
    mdm.keep_silent(mdm.stage.now() + seconds, seconds=seconds)
    if mdm.connected or mdm.known.life.loss:
        mdm.look()


def update_times_out(mdm: Mdm) -> None:
    """Send nothing until the timers must have ended the update: one of an item, and then the wait for the MDM."""
    mdm.look(mdm.all_states())
    for _ in range(2):
        if mdm.known.updating and (running := mdm.known.running) is not None:
            Timing(mdm, running).after()
