"""Measuring a timer from both sides.

The suite knows only between which moments a timer started and between which it expired. It fails a timer that is
outside the tolerance wherever they lie, passes one that it has seen inside, and calls the rest inconclusive.
"""

from dataclasses import replace
from itertools import pairwise

from smi_conformance.judging.breach import unattributed
from smi_conformance.judging.judgement import Judgement, Note, doubt, failed, inconclusive, passed, reading, undecided
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.reactions import EPSILON, latest
from smi_conformance.judging.smi.session_view import TOGETHER
from smi_conformance.judging.smi.step_effects import Measured
from smi_conformance.judging.smi.stopwatch import STATE, WITNESS, Look, Running
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.facts import Silence
from smi_conformance.recording.notes import TimerMeasured
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import RESPONSE_MDM, SMI_CONNECTION

# Notifications can date an expiry if they take no more than this share of the tolerance.
PROMPT_SHARE = 0.7
# The widest tolerance that still tests something: as a share of the time value, and of the step between two values.
VALUE_SHARE, STEP_SHARE = 1 / 3, 1 / 2


class Expiry:
    """Times are device seconds."""

    def __init__(self, known: DeviceHistory, running: Running) -> None:
        self.known, self.running, self.timer, self.tolerance = known, running, running.timer, known.tolerance
        self.name, self.during = running.variable, WITNESS[running.timer].during
        self.variable = known.session.variables[self.name]
        self.shortest = running.seconds - self.tolerance
        self.limit = max(running.restarted or 0, running.latest) + running.seconds + self.tolerance
        # Wall seconds between a change and its notification, and the most with which that still dates it.
        self.blur = self.variable.lag + TOGETHER
        self.prompt = known.deadlines.reaction if known.stepped else PROMPT_SHARE * self.tolerance / known.rate

    @property
    def audible(self) -> bool:
        """Reading 6: no request is sent while Con_tmax_Response_MDM runs, if notifications are prompt enough."""
        looks = self.running.looks
        episodes = [each for each in self.variable.episodes if each.value == self.during]
        heard = bool(episodes and episodes[-1].heard) and not (
            looks and looks[0].event.seq < self.known.session.opened.seq
        )
        return (
            self.timer is RESPONSE_MDM
            and heard
            and self.variable.lag <= self.prompt
            and self.variable.blind < self.prompt
        )

    @property
    def notification(self) -> Event | None:
        """That the timer's state is over. One that a later read contradicts was a late one of something else."""
        episodes = [each for each in self.variable.episodes if each.value == self.during]
        if self.timer is SMI_CONNECTION or not episodes:
            return None
        asked = self.running.looks[-1].asked if self.running.looks else 0
        later = self.variable.anew(episodes[-1].first_read)
        return next((each for each in later if each.value != self.during and each.t > asked), None)

    def _silence(self) -> tuple[float, Event | None]:
        """Until when no notification came, and what shows that."""
        told, known = self.notification, self.known
        blur = 0 if known.stepped else self.blur * known.rate
        if not self.audible:
            return 0, None
        if told is not None and not known.stepped:
            return told.d - blur, told
        quiet = of_kind(Silence, reversed(known.events[: told.seq] if told else known.events))
        last = next((event for event in quiet if event.heard == self.name), None)
        return (0, None) if last is None else (last.d - blur, last)

    @property
    def alive(self) -> float:
        return max(self.running.alive, self._silence()[0])

    @property
    def over(self) -> float | None:
        """A notification counts once a read has confirmed it."""
        told = self.notification
        return self.running.over if told is None or self.running.over is None else min(told.d, self.running.over)

    @property
    def expected(self) -> str:
        return (
            f"{self.name} should become {WITNESS[self.timer].after} {self.running.seconds:g} s (±{self.tolerance:g} s) "
            f"after {WITNESS[self.timer].start}."
        )

    def _measurement(self) -> Note:
        running, over = self.running, self.over
        return Note(
            TimerMeasured,
            self.timer.name,
            {
                "item": running.item,
                "expected": running.seconds,
                "tolerance": self.tolerance,
                "at_least": round(max(self.alive - running.latest, 0), 3),
                "at_most": None if over is None else round(over - running.earliest, 3),
            },
        )

    def _fail(self, seen: str, evidence: Event) -> Judgement:
        judgement = failed(f"{self.expected} {seen}.", evidence).noting(self._measurement())
        if not self.known.borrowed(self.timer) or self.known.excuse():
            return judgement
        blame = f"The suite had set that value, which is for {self.timer.requirement} to test."
        return unattributed(f"{judgement.message} {blame}", "seen", evidence).noting(*judgement.notes)

    def _unsure(self, side: str) -> Note:
        return doubt(
            f"{self.expected} The suite could not look often enough to rule out that it was {side}. "
            "Raise clock.tolerance, or use a quicker bench or a less busy machine."
        )

    def _too_wide(self) -> list[Note]:
        timer, known, wide = self.timer, self.known, f"The tolerance of ±{self.tolerance:g} device seconds is too wide"
        remedy = "Lower clock.tolerance or clock.scale."
        if timer.requirement in known.step.requirement_ids:
            text = f"{wide} to tell one step of {timer.name} ({timer.step} s) from the next. {remedy}"
            return [doubt(text, lasting=True)] * (self.tolerance >= timer.step * STEP_SHARE)
        text = f"{wide} for {timer.name} of {self.running.seconds:g} s: it may be a third of that. {remedy}"
        declared = known.profile.timer_settings().seconds(timer.key, self.running.item)
        lasting = self.tolerance > declared * VALUE_SHARE
        return [doubt(text, lasting=lasting)] * (self.tolerance > self.running.seconds * VALUE_SHARE + 1e-9)

    def _last_look(self) -> Look | None:
        return self.running.looks[-1] if self.running.looks else None

    def not_early(self) -> Judgement:
        running, over, (heard, silence) = self.running, self.over, self._silence()
        if over is not None and over - running.earliest < self.shortest:
            return self._fail(
                f"It was no longer {self.during} at {round(over - running.earliest, 3)} s", self.known.now
            )
        look = self._last_look()
        evidence = silence if heard > running.alive or look is None else look.event
        if self.shortest <= 0 or self.alive - running.latest >= self.shortest - EPSILON:
            seen = f"It was {self.during} for at least {max(self.alive - running.latest, 0):.4g} s."
            return passed(evidence or self.known.looks[-1].event, seen=seen).noting(*self._too_wide())
        if over is None:
            return undecided(f"a look at {self.name} just before {self.timer.name} may expire")
        return passed(self.known.looks[-1].event).noting(self._unsure("early"), *self._too_wide())

    def overdue(self) -> bool:
        """Twice, since a busy device may answer a request before it sees to an overdue timer."""
        late = [look for look in self.running.looks if look.asked_at > self.limit]
        wall = self.known.deadlines.reaction if self.known.stepped else TOGETHER
        return len(late) > 1 and late[-1].asked - late[0].event.t >= wall

    def may_have_restarted(self) -> bool:
        """Whether the MDM has read while the timer ran."""
        since = max(self.running.restarted or 0, self.running.latest) + EPSILON
        return self.timer is RESPONSE_MDM and any(since < look.asked_at <= self.limit for look in self.running.looks)

    def _late(self) -> Judgement:
        known, running, last = self.known, self.running, self.running.looks[-1]
        state = latest(known, STATE, running.looks[0].event)
        left = last.values.get("OperationState") == "NotMaintenance"
        left |= state is not None and state.values[STATE] == est.WAITING_FOR_PDI_OR_MAINTENANCE
        if self.timer is RESPONSE_MDM and known.maintaining and left:
            unseen = "The update ended, but UpdateInitState did not show when. See Eu.Gen-SMI.67."
            return unattributed(unseen, "suspected")
        if self.may_have_restarted():
            if self.over is not None and self.over >= last.asked_at + self.shortest:
                return inconclusive(
                    f"{self.timer.name} ran late, but the suite had to read meanwhile, which may restart it. "
                    "Grant quicker notifications, or raise clock.tolerance."
                ).noting(reading("R6", "a read may restart the timer"))
            gaps = (second.asked_at - first.event.d for first, second in pairwise(running.looks))
            if self.over is None and max(gaps) <= running.seconds + self.tolerance:
                return undecided(f"a silence as long as {self.timer.name}")
        return self._fail(f"It was still {self.during} at {round(running.alive - running.latest, 3)} s", last.event)

    def _other_value(self, wanted: str, look: Look) -> Judgement:
        """The timer was not overdue. What follows its expiry is for a transition to say, not for the time value."""
        seen = f"It became {look.values[self.name]}"
        if wanted == WITNESS[self.timer].after and set(self.known.step.requirement_ids) == {self.timer.requirement}:
            blame = "That is for the timer's transition to judge, and leaves open whether the timer expired."
            return unattributed(f"{self.expected} {seen}. {blame}", "seen", look.event)
        return self._fail(seen, look.event)

    def not_late(self, value: str) -> Judgement:
        known, over = self.known, self.over
        if self.overdue():
            return self._late()
        if over is None:
            # Driving has moved a stepped clock already.
            left = 0 if known.stepped else known.wall_for(max(self.limit - known.now.d, 0))
            return undecided(f"a look at {self.name} after {self.timer.name} has expired", lasts=left)
        since = self.running.looks[-1].event if self.running.looks else known.stimulus.event
        looks = [look for look in known.looks_since(since) if look.values.get(self.name, self.during) != self.during]
        if (found := next((look for look in looks if look.values[self.name] == value), None)) is None:
            if not looks or looks[-1].asked - looks[0].event.t < known.deadlines.reaction:
                return undecided(f"a look that finds {self.name} as {value}")
            return self._other_value(value, looks[-1])
        doubts = [self._unsure("late")] * (over > self.limit + EPSILON) + self._too_wide()
        if self.alive > self.running.alive and self.notification is None:
            # The silence before it proves nothing, if the expiry itself was not notified.
            doubts.append(self._unsure("early"))
        seen = f"It had expired after at most {over - self.running.earliest:.4g} s."
        judgement = passed(found.event, seen=seen).noting(self._measurement(), *doubts)
        return (
            replace(judgement, effect=Measured(self.timer)) if self.timer in known.wished and not doubts else judgement
        )
