"""Measuring a timer from both sides.

The suite knows only between which moments a timer started and between which it expired. It fails a
timer that is outside the tolerance wherever they lie, passes one that it has seen inside, and calls
the rest inconclusive.
"""

from smi_conformance.driving.smi.expect import TOGETHER, state_becomes
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.stopwatch import STATE, WITNESS
from smi_conformance.judging.verdicts import Failed, Inconclusive
from smi_conformance.recording.events import Event
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import RESPONSE_MDM, SMI_CONNECTION, Timer

# Device seconds that rounding may add.
EPSILON = 0.005
_STARTS = {
    "smi_connection": "the device began to connect",
    "response_mdm": "the device last began to wait for the MDM",
    "data_transmission": "the preload started",
    "data_installation": "the activation started",
}


class Expiry:
    def __init__(self, mdm: Mdm, timer: Timer) -> None:
        running = mdm.stopwatch.latest_of.get(timer)
        if running is None:
            raise Inconclusive(f"The suite did not see {timer.name} start. Use a lower clock.scale.")
        self.mdm, self.stage, self.running = mdm, mdm.stage, running
        self.stepped, self.tolerance = mdm.stage.clock.stepped, mdm.stage.clock.tolerance
        self.name, (_, self.during, self.after) = running.variable, WITNESS[timer]
        if running.last_request is None:
            # Reading 6: a device may restart Con_tmax_Response_MDM on any request.
            acted = timer is RESPONSE_MDM and running.over is None
            running.last_request = max(mdm.link.last_request, running.latest) if acted else running.latest
        self.limit = running.last_request + running.seconds + self.tolerance

    def not_early(self, value: str) -> None:
        if value != self.during:
            raise Inconclusive(f"{self.running.timer.name} runs while {self.name} is {self.during}, not {value}.")
        running, stage = self.running, self.stage
        shortest = running.seconds - self.tolerance
        # An expiry seen at the first moment is early for certain; none by the second is in time for certain.
        moments = [running.earliest + shortest - (0.001 if self.stepped else self.tolerance / 2)]
        moments += [running.latest + shortest] * (running.latest + shortest - moments[0] > EPSILON)
        if running.timer is SMI_CONNECTION and not self.stepped:
            moments[:0] = [
                running.earliest + shortest * share for share in (0.4, 0.7) if shortest * (1 - share) > self.tolerance
            ]
        silent = self._can_stay_silent()
        for moment in moments[-1:] if silent and not self.stepped else moments:
            if running.over is None and moment > running.alive:
                self._listen_until(moment) if silent else self._sample_at(moment)
        if running.over is not None and running.over - running.earliest < shortest:
            self._record()
            raise Failed(
                f"{self._expected()} It was no longer {self.during} at {round(running.over - running.earliest, 3)} s."
            )
        if shortest > 0 and running.alive - running.latest < shortest - EPSILON:
            self._doubt("early")
        stage.trace.record("silence", self.name, value=self.during, until=round(running.alive, 6))

    def not_late(self, value: str) -> None:
        self.after = value
        running, stage = self.running, self.stage
        asked = running.timer is RESPONSE_MDM and self.mdm.link.last_request > (running.last_request or 0) + EPSILON
        if self.stepped:
            self._advance_past_expiry()
        elif not asked and self._can_stay_silent():
            stage.wait_until(self.limit + EPSILON, self.notification)
            self._take_notification()
        else:
            asked = running.timer is RESPONSE_MDM
            stage.wait_until(running.latest + running.seconds - self.tolerance, self.notification)
            while running.over is None and running.alive <= self.limit:
                self._sample_at(stage.now() + self.tolerance / 8)
        # Twice, since a busy device may answer a request before it sees to an overdue timer.
        for pause in (0, TOGETHER):
            if running.over is None:
                stage.pause(pause)
                self._sample()
        self._record()
        if running.over is None:
            self._late(asked)
        elif running.over > self.limit + EPSILON:
            self._doubt("late")
        self._check_outcome()

    def _advance_past_expiry(self) -> None:
        if self.running.over is None:
            self.stage.wait_until(self.limit + 0.001)
            for _ in self.stage.poll(self.stage.deadlines.reaction, move_clock=False):
                if self.running.over is None:
                    self._sample(repeat=True)
                else:
                    break

    def _can_stay_silent(self) -> bool:
        """Reading 6: no request while Con_tmax_Response_MDM runs, if notifications are prompt enough."""
        if self.running.timer is not RESPONSE_MDM or self.running.over is not None:
            return False
        link, stage = self.mdm.link, self.stage
        episode = link.episodes[self.name][-1]
        prompt = stage.deadlines.reaction if self.stepped else 0.7 * self.tolerance / stage.clock.rate
        stage.pause(episode.first_read.t + prompt - stage.trace.wall(), lambda: link.heard(self.name, episode))
        return link.heard(self.name, episode) is not None and link.lag(self.name) <= prompt

    def notification(self) -> Event | None:
        """The notification that the timer's state is over."""
        if self.running.timer is SMI_CONNECTION or self.running.over is not None:
            return None
        link = self.mdm.link
        began = link.heard(self.name, link.episodes[self.name][-1])
        later = (event for event in link.notifications[self.name] if began and event.seq > began.seq)
        return next((event for event in later if event.data["value"] != self.during), link.loss)

    def _blur(self) -> float:
        """Wall seconds between a change and its notification."""
        return self.mdm.link.lag(self.name) + TOGETHER

    def _listen_until(self, moment: float) -> None:
        stage = self.stage
        if self.stepped:
            stage.wait_until(moment)
            stage.pause(self._blur() + 2 * self.mdm.slowest, self.notification)
        else:
            stage.wait_until(moment + self._blur() * stage.clock.rate, self.notification)
        if not self._take_notification():
            self.running.alive = moment

    def _take_notification(self) -> bool:
        event, running = self.notification(), self.running
        if event is not None:
            running.over = event.d
            if not self.stepped:
                running.alive = max(running.alive, event.d - self._blur() * self.stage.clock.rate)
            self.mdm.look()
        return event is not None

    def _sample_at(self, moment: float) -> None:
        self.stage.wait_until(moment, self.notification)
        if self.stepped:
            self.stage.pause(2 * self.mdm.slowest)
        self._sample()

    def _sample(self, repeat: bool = False) -> None:
        mdm, running, sent = self.mdm, self.running, self.stage.now()
        if running.timer is not SMI_CONNECTION:
            mdm.look(repeat=repeat)
        elif mdm.state() in (self.during, est.BOOTING):
            running.alive = sent
        else:
            running.over, mdm.stopwatch.running = self.stage.now(), None

    def _expected(self) -> str:
        running = self.running
        return (
            f"{self.name} should become {self.after} {running.seconds:g} s (±{self.tolerance:g} s) "
            f"after {_STARTS[running.timer.key]}."
        )

    def _doubt(self, side: str) -> None:
        self.stage.trace.doubt(
            f"{self._expected()} The suite could not look often enough to rule out that it was {side}. "
            "Raise clock.tolerance, or use a quicker bench or a less busy machine."
        )

    def _late(self, asked: bool) -> None:
        mdm, running = self.mdm, self.running
        failure = Failed(
            f"{self._expected()} It was still {self.during} at {round(running.alive - running.latest, 3)} s."
        )
        if running.timer is not RESPONSE_MDM:
            raise failure
        in_maintenance = any(episode.value == "Maintenance" for episode in mdm.link.episodes["OperationState"])
        if in_maintenance and (
            mdm.link.value("OperationState") == "NotMaintenance"
            or (mdm.profile.shows_state and mdm.state() == est.WAITING_FOR_PDI_OR_MAINTENANCE)
        ):
            raise Inconclusive("The update ended, but UpdateInitState did not show when. See Eu.Gen-SMI.67.")
        if asked:
            last = mdm.link.last_request
            lag = 0 if self.stepped else self._blur() * self.stage.clock.rate
            self.stage.wait_until(last + running.seconds + self.tolerance + lag, self.notification)
            self._sample()
            if running.over is not None and running.over >= last + running.seconds - self.tolerance:
                self.stage.trace.reading("R6", "a read may restart the timer")
                raise Inconclusive(
                    f"{running.timer.name} ran late, but the suite had to read meanwhile, which may restart it. "
                    "Grant quicker notifications, or raise clock.tolerance."
                )
        raise failure

    def _check_outcome(self) -> None:
        mdm = self.mdm
        mdm.stimulus, mdm.answer = f"the expiry of {self.running.timer.name}", ""
        if self.name == STATE:
            state_becomes(mdm, [self.after])
        elif not mdm.until(lambda: mdm.link.value(self.name) == self.after):
            raise Failed(f"{self._expected()} It became {mdm.link.value(self.name)}.")

    def _record(self) -> None:
        running, trace = self.running, self.stage.trace
        trace.record(
            "legacy-note",
            running.timer.name,
            note="timer",
            data={
                "item": running.item,
                "expected": running.seconds,
                "tolerance": self.tolerance,
                "at_least": round(max(running.alive - running.latest, 0), 3),
                "at_most": None if running.over is None else round(running.over - running.earliest, 3),
            },
        )
        if 2 * self.tolerance >= running.timer.step:
            trace.remark(
                f"The tolerance of ±{self.tolerance:g} device seconds is too wide to tell one step of "
                f"{running.timer.name} ({running.timer.step} s) from the next."
            )


def let_pass(mdm: Mdm, timer: Timer, share: float) -> None:
    """Wait for a share of a running timer."""
    running = mdm.stopwatch.running
    if running is None or running.timer is not timer:
        raise Inconclusive(f"{timer.name} is not running.")
    mdm.stage.wait_until(running.earliest + running.seconds * share)


def wait(mdm: Mdm, seconds: float) -> None:
    """Send nothing, and then see which timer is running."""
    mdm.stage.wait_until(mdm.stage.now() + seconds)
    mdm.stimulus, mdm.answer, mdm.stimulus_ended = f"{seconds:g} s of silence", "", mdm.trace.wall()
    running = mdm.stopwatch.running
    if (
        running is not None
        and running.timer is SMI_CONNECTION
        and mdm.stage.now() >= running.earliest + running.seconds
    ):
        mdm.stopwatch.running = None
    if mdm.connected:
        mdm.look()


def update_times_out(mdm: Mdm) -> None:
    """Send nothing until the timers must have ended the update."""
    stage, link = mdm.stage, mdm.link
    mdm.look(mdm.all_states())
    # One timer of an item, and then the wait for the MDM.
    for _ in range(2):
        if (running := mdm.stopwatch.running) is None:
            return
        expiry = Expiry(mdm, running.timer)
        stage.wait_until(expiry.limit, expiry.notification)
        for _ in stage.poll(stage.deadlines.reaction, longest_gap=0.1, move_clock=False):
            mdm.look(repeat=True)
            if mdm.stopwatch.running is not running:
                break
    if mdm.stopwatch.running is not None:
        raise mdm.failure(
            f"The timers should end the update after {mdm.stimulus}",
            f"UpdateInitState was still {link.value('UpdateInitState')}",
        )
