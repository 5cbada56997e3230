"""What the events say about the device. Nothing else changes it."""

from collections import defaultdict
from dataclasses import dataclass
from math import inf

from smi_conformance.judging import device_history
from smi_conformance.judging.judge import LOOKS
from smi_conformance.judging.judgement import Judgement
from smi_conformance.judging.smi.item_data import ItemData
from smi_conformance.judging.smi.items import item_in_focus
from smi_conformance.judging.smi.life_cycle import RESTARTS, LifeCycle, last_line, state_in
from smi_conformance.judging.smi.session_view import SessionView, is_uncertain, is_unset
from smi_conformance.judging.smi.start_time import StartTime
from smi_conformance.judging.smi.state_at_start import LearnedTiming, StateAtStart
from smi_conformance.judging.smi.step_effects import Noted, Owed
from smi_conformance.judging.smi.stopwatch import STATE, Look, Running, Stopwatch
from smi_conformance.profile.model import Profile
from smi_conformance.profile.smi import Item
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import (
    Began,
    BenchAction,
    BenchDone,
    Browse,
    Call,
    Dial,
    ExploreMove,
    Gap,
    Hindered,
    Notify,
    Read,
    RefusedDial,
    Reply,
    SessionChange,
    Silence,
    Statement,
    StepTrouble,
    Subscribe,
    Trial,
    Visit,
    Write,
    values_in,
)
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec.timers import DATA_TRANSMISSION, SMI_CONNECTION, Settings, Timer

# A reaction that comes after deadlines.reaction, but within this many times as long, is inconclusive and no failure.
GRACE = 2
# A stepped clock that is hurried crosses a timer in so many steps.
STEPS_IN_TIMER = 20
KEPT_FINGERPRINTS = 4
# Bench actions to which the device shows no reaction.
_UNSEEN = (*LOOKS, "advance", "stall-installation", "set-timers")


@dataclass
class Stimulus:
    """Something that should make the device react."""

    event: Event
    ended: Event
    # For messages.
    what: str
    # The method's default name, the bench action, or what became of the session.
    name: str = ""
    item: str | None = None
    answer: str = ""
    # The timer that was running.
    running: Running | None = None
    # The last look that found no reaction yet; None once one was seen.
    unmoved: float | None = None


class Observed(device_history.DeviceHistory):
    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.stepped, self.rate = profile.clock.kind == "stepped", profile.clock.rate
        self.tolerance = profile.clock.device_tolerance
        self.stopwatch = Stopwatch(profile.timer_settings(), self.tolerance)
        self.life = LifeCycle(self.stopwatch, self.deadlines.reaction)
        self.data: dict[str, ItemData] = defaultdict(ItemData)
        nothing = Event(0, 0, 0, "session", "")
        self.session = SessionView(nothing)
        self.session.ended = nothing
        # The last `browse` event, and with it whether a preload has methods of its own (reading 14).
        self.browsed: Browse | None = None
        self.preload_methods = profile.device.edition == "bl4r3"
        self.stimuli = [Stimulus(nothing, nothing, "the start of the scenario")]
        self.looks: list[Look] = []
        self.timing = LearnedTiming()
        self.needed = 0.0
        # By item: the different ones that the run has seen.
        self.fingerprints: dict[str, tuple[str, ...]] = {}
        # Whether the scenario makes every update an asynchronous preload, and whether the last one was none.
        self.asynchronous = self.maintaining = False
        self.precondition = False
        # The device has not been restored since an earlier scenario.
        self.continued = False
        # The next installation will stall; the last one did.
        self.stall_pending = self.stalling = False
        self.noted: Noted | None = None
        # The timers that the scenario itself has configured.
        self.wished: set[Timer] = set()
        self.confirmed: dict[str, dict[str, float]] = {}
        # `set-timers` has been used since the last boot.
        self.timers_pending = False
        # Where the open step, or its latest trial, began; and what its earlier trials came to.
        self.origin = self.began = nothing
        self.trials: list[Judgement] = []
        self.owed: list[Owed] = []
        # Something other than the device has kept a session from opening, in this step and since the last session.
        self.hindered: Event | None = None
        self._trouble: StepTrouble | None = None
        self._last_request = 0.0
        self._asked = BenchAction(0, 0, 0, BenchAction.KIND, "")
        self._updating = False
        self._before_loss = self._cause = self.stimuli[0]
        self._stray_boot: Judgement | None = None

    @property
    def item(self) -> Item:
        return item_in_focus(self.profile, self.focus)

    def own(self, variable: str) -> str:
        """A variable's name for the item in focus."""
        return names.qualified(variable, self.item.name)

    @property
    def stimulus(self) -> Stimulus:
        return self.stimuli[-1]

    @property
    def cause(self) -> Stimulus:
        """The last stimulus before the open step or trial."""
        return self._cause

    @property
    def running(self) -> Running | None:
        return self.stopwatch.running

    @property
    def dialling(self) -> bool:
        return self.running is not None and self.running.timer is SMI_CONNECTION

    @property
    def updating(self) -> bool:
        return self._updating

    def looks_since(self, event: Event) -> list[Look]:
        first = len(self.looks)
        while first and self.looks[first - 1].event.seq > event.seq:
            first -= 1
        return self.looks[first:]

    def sent_since(self, event: Event) -> list[Stimulus]:
        return [stimulus for stimulus in self.stimuli if stimulus.event.seq > event.seq]

    def last(self, name: str) -> Stimulus | None:
        return next((stimulus for stimulus in reversed(self.stimuli) if stimulus.name == name), None)

    def tells_apart(self, item: str) -> bool:
        """Whether the item's fingerprint has been seen to change. One that has not may be any line of a console."""
        return len(self.fingerprints.get(item, ())) > 1

    def seconds(self, timer: Timer, item: str | None = None) -> float:
        return self.stopwatch.settings.seconds(timer.key, item)

    def wall_for(self, seconds: float) -> float:
        """Wall seconds that so many device seconds may take. A stepped clock also waits for the bench at each step."""
        return seconds / self.rate + STEPS_IN_TIMER * self.deadlines.reaction * (self.stepped and seconds > 0)

    def borrowed(self, timer: Timer) -> bool:
        """Whether the suite has set it for its own ends, so that a wrong value may be the setting's fault."""
        trusted = (self.profile.timer_settings().of(timer), self.confirmed.get(timer.key))
        return timer not in self.wished and self.stopwatch.settings.of(timer) not in trusted

    # Taking in events

    def see(self, event: Event) -> None:
        match event:
            case Read() | Notify() | Subscribe() | Gap():
                self._see_variables(event)
            case Call() | Write():
                self._see_call(event)
            case Reply():
                self._see_reply(event)
            case BenchAction():
                self._see_bench(event)
            case BenchDone():
                self._see_done(event)
            case SessionChange():
                self._see_session(event)
            case Began():
                self._see_began(event)
            case Statement():
                self._see_statement(event)
            case Silence():
                self._see_silence(event)
            case Visit():
                self._stimulate(event, "the end of a second session", "visit")
                self._last_request = event.d
            case Dial():
                self.life.see_dial(event)
            case RefusedDial():
                self.life.refused_dials.append(event)
            case Browse():
                self.browsed, self.preload_methods = event, bool(event.preload_methods)
            case StepTrouble():
                self._trouble = event
            case Hindered():
                self.hindered = event
            case Trial():
                self.trials.append(self.ask())
                self.origin, self._cause = event, self.stimulus
            case ExploreMove():
                # To `explore`, a move is what a step is to a scenario.
                self.began = self.origin = event

    def _see_began(self, event: Began) -> None:
        timing = self.timing = LearnedTiming(**event.habits)
        self.needed, self.confirmed, self.life.uses_mdm = timing.needed, dict(timing.confirmed), timing.uses_mdm
        self.life.boot_seconds, self.fingerprints = timing.boot_seconds, dict(timing.fingerprints)
        if timing.timers is not None:
            self.stopwatch.settings = Settings(timing.timers)
        if event.situation is None:
            return
        at_start, life, self.continued = StateAtStart(**event.situation), self.life, True
        life.fallback, life.fresh = at_start.fallback, at_start.fresh
        life.start_time = StartTime(at_start.start_time, -at_start.seen_for)
        life.updates, life.by_activation = at_start.updates, at_start.by_activation
        life.pdi, life.pdi_left = at_start.pdi, bool(at_start.pdi)
        if at_start.dialling is not None:
            self.stopwatch.start(SMI_CONNECTION, None, *(event.d - ago for ago in at_start.dialling))
        for name, version in at_start.versions.items():
            self.data[name] = ItemData(last_version=version, ready=name in at_start.ready)
            self.data[name].told = at_start.fingerprints.get(name)

    def _see_statement(self, event: Event) -> None:
        """A supplier's own step may have done anything to the device, until its end."""
        if self.step.type != "then":
            if not self.sent_since(self.began):
                self._stimulate(self.began, f'the step "{self.step.text}"', "")
            self.stimulus.ended = event

    def _stimulate(self, event: Event, what: str, name: str, item: str | None = None) -> None:
        self.stimuli.append(Stimulus(event, event, what, name, item, running=self.running))
        self.stopwatch.stimulated(event.d)

    def _see_call(self, event: Event) -> None:
        method, owner = names.unqualified(event.name)
        item = owner and (owner.removesuffix(f".{names.FILE}") if method in names.FILE_METHODS else owner)
        self._stimulate(event, event.name, method, item)
        self.session.registered |= method == "RegistrationsReady"
        self.life.fresh = False
        if item and method == "Activate":
            self.data[item].activates()
            self.stalling = False
        elif item and isinstance(event, Write):
            self.data[item].written(event)

    def _see_reply(self, event: Reply) -> None:
        stimulus = self.stimulus
        stimulus.ended, stimulus.answer, self._last_request = event, event.status, event.d
        # Verification is work that a timer covers, and no reaction.
        stimulus.unmoved = None if stimulus.name in ("Write", "Close", "PreloadFinished") else event.t

    def _see_bench(self, event: BenchAction) -> None:
        self._asked, action = event, event.name
        if action in _UNSEEN:
            return
        self._stimulate(event, f"the bench action {action}", action)
        if action in RESTARTS:
            self._updating = self.timers_pending = False
            self.life.restarts(event)
        elif action == "release-pdi" and not self._updating and not (self.session.registered and self.connected):
            self.life.released(event)
        self.life.fresh &= action in RESTARTS
        if action == "restore":
            self.stopwatch.settings, self.stall_pending = self.profile.timer_settings(), False
            self.continued = False
            self.data.clear()

    def _see_done(self, event: BenchDone) -> None:
        action, asked, life = event.name, self._asked, self.life
        if action not in _UNSEEN:
            self.stimulus.ended = event
        if event.status != "ok":
            return
        if (state := state_in(event)) in est.STATES:
            self._see_state(Look(event, {STATE: state}, asked.t, asked.d))
        elif action == "fingerprint":
            item = asked.arguments[0]
            self.data[item].see_fingerprint(event)
            seen = dict.fromkeys(filter(None, (*self.fingerprints.get(item, ()), last_line(event))))
            self.fingerprints[item] = tuple(seen)[-KEPT_FINGERPRINTS:]
        elif action == "set-timers":
            self.timers_pending = True
            for assignment in asked.arguments:
                self.stopwatch.settings.apply(assignment)
        elif action in RESTARTS:
            life.restart_done(event)
        self.stall_pending |= action == "stall-installation"
        life.fallback |= action == "safety-fault"
        if action.endswith("-pdi"):
            life.pdi, life.pdi_left = action if action in ("start-pdi", "connect-pdi") else "", False

    def _see_state(self, look: Look) -> None:
        self.looks.append(look)
        signs = len(self.life.boot_signs)
        self.life.see_state(look)
        self._after_signs(signs)

    def _after_signs(self, known: int) -> None:
        if len(self.life.boot_signs) > known:
            cause = self.stimulus if self.connected and self.session.opened is not self.now else self._before_loss
            self._updating, self.life.by_activation = False, cause.name == "Activate"
            self._reacted(cause)

    @property
    def connected(self) -> bool:
        return self.session.ended is None

    def _see_session(self, event: SessionChange) -> None:
        if event.name == "opened":
            self.session, self.owed, signs = SessionView(event), [], len(self.life.boot_signs)
            self.hindered = None
            self.life.see_session(event)
            self._after_signs(signs)
            return
        self.session.ended = event
        if event.name != "lost":
            self._before_loss = self.stimulus
            self._stimulate(event, "the end of the session", event.name)
            self.life.dials = [] if self.session.registered else self.life.dials
        elif self.life.loss is None:
            self._before_loss = self.stimulus
            waited = (self._updating or self.stimulus.name == "MDMSafeMaintenance") and not self.life.fallback
            self.life.lost(event, waited, self.stimulus.name == "release-pdi")

    def _see_variables(self, event: Event) -> None:
        shown = values_in(event)
        unset = [name for name in shown if self._is_version(name) and not self.session.has_shown(name)]
        last = {name: self.session.variables[name].episodes[-1:] for name in shown}
        changed = [
            each[0] for name, each in last.items() if each and each[0].value != shown[name] and name not in unset
        ]
        # A change counts only from a value that was read after the stimulus. An old notification does not count.
        late = isinstance(event, Notify) and not self.session.variables[event.name].in_step
        if changed and not late and "OperationStatus" not in shown:
            self._reacted(self.stimulus, max(episode.until for episode in changed))
        self.session.see(event)
        if isinstance(event, Read):
            shown = {
                name: value for name, value in shown.items() if name not in unset or not self._to_come(name, value)
            }
            self._see_read(Look(event, shown, event.asked, event.sent))
        self._last_request = event.d if isinstance(event, Read | Subscribe) else self._last_request

    def _is_version(self, name: str) -> bool:
        return names.unqualified(name)[0] in names.ITEM_VERSIONS

    def _to_come(self, name: str, value: str) -> bool:
        """A CurrentVersion that is not set yet counts as unread, for as long as a boot may take.

        An empty one counts at once if the item has never shown another, since it may hold no data.
        """
        variable, item = names.unqualified(name)
        due = variable == "CurrentVersion" and is_unset(value) and bool(value or self.data[str(item)].last_version)
        return due and self.now.t - self.session.opened.t < self.deadlines.boot

    def _see_read(self, look: Look) -> None:
        self.life.start_time.last_seen = look.asked
        if (state := state_in(look.event)) is not None:
            if not is_unset(state):
                self._see_state(look._replace(values={STATE: state}))
            return
        self.looks.append(look)
        values, stimulus, before = look.values, self.stimulus, self.running
        for name, value in values.items():
            variable, item = names.unqualified(name)
            if item and not value.startswith("<"):
                self.data[item].see(variable, value)
        if stimulus.unmoved is not None:
            stimulus.unmoved = look.asked
        unsure = any(is_uncertain(value) and not self._is_version(name) for name, value in values.items())
        if values.get("UpdateInitState") not in ("true", "false") or unsure:
            return
        if values["UpdateInitState"] == "true" and not self._updating:
            signs, registering = len(self.life.boot_signs), stimulus.name == "RegistrationsReady"
            self.maintaining = stimulus.name != "StartAsyncPreload"
            maintenance = values.get("OperationState") == "Maintenance"
            self.life.see_update(look.event, registering and stimulus.event.seq > self.session.opened.seq, maintenance)
            self.life.by_activation |= len(self.life.boot_signs) > signs and self._before_loss.name == "Activate"
        self._updating = values["UpdateInitState"] == "true"
        self.stopwatch.see(look)
        if (running := self.running) is not before and running is not None and running.item:
            if running.timer is DATA_TRANSMISSION:
                self.data[running.item].starts()
            else:
                self.stalling, self.stall_pending = self.stall_pending, False

    def _reacted(self, stimulus: Stimulus, unchanged: float = inf) -> None:
        """A lower bound, which a busy machine cannot inflate: the device was seen unmoved for so long."""
        running, unmoved, stimulus.unmoved = stimulus.running, stimulus.unmoved, None
        by_timer = running is not None and self.now.d >= running.at_share(1) - self.tolerance
        installing = stimulus.name == "Activate" and not self.connected
        if unmoved is not None and not by_timer and not installing:
            self.needed = max(
                self.needed, min(min(unmoved, unchanged) - stimulus.ended.t, GRACE * self.deadlines.reaction)
            )

    def _see_silence(self, event: Silence) -> None:
        self.stopwatch.silent(event, self._last_request)
        if event.seconds is not None:
            self.stimuli.append(Stimulus(event, event, f"{event.seconds:g} s of silence"))
