"""One sequence of moves on a restored device, with the monitor asked after each."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.smi import boot, preconditions, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import Stuck
from smi_conformance.explore import moves
from smi_conformance.explore.coverage import Pair
from smi_conformance.explore.moves import Move
from smi_conformance.judging.judgement import Judgement
from smi_conformance.judging.monitor.monitor import SESSION, STATE, Finding, Monitor
from smi_conformance.judging.monitor.world import World, merged
from smi_conformance.judging.results import Planned
from smi_conformance.judging.sentence import Step
from smi_conformance.judging.smi import reboots
from smi_conformance.judging.smi.items import lacking
from smi_conformance.recording.events import Event
from smi_conformance.recording.facts import ExploreMove, Settled
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.plan import Plan
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.smi import smi_id
from smi_conformance.ua.errors import Lost, Unanswered

DIAL = "dial"
_MODELLED = {state for state, _ in est.LIFECYCLE}


@dataclass
class Played:
    move: Move
    # What it changed.
    changes: dict[str, str] = field(default_factory=dict)
    rebooted: bool = False
    # Whether it moved the state machine, or prepared what will.
    effective: bool = True


class Episode:
    """It is over once it has a `finding`, or a `problem` that says why it could not go on."""

    def __init__(self, lab: Lab, patience: float | None = None) -> None:
        """`patience` is the wall seconds that the device gets to react; by default, the profile's."""
        planned = Planned(id="explore", title="", suite="smi", feature="", requirements=[smi_id(111)])
        plan = Plan(lab.profile, (), lab.profile.timer_settings())
        self.stage = Stage(lab, Case(planned, plan=plan))
        self.profile = lab.profile
        self.monitor = Monitor(lab.profile, keep_fired=True)
        self.played: list[Played] = []
        self.pairs: set[Pair] = set()
        # Since the last boot: each Def that has fired for certain, with the item that was busy.
        self.history: set[tuple[int, str]] = set()
        self.values: dict[str, str] = {}
        self.finding: Finding | None = None
        self.problem = ""
        self.slowest = 0.0
        self._patience = patience or lab.profile.deadlines.reaction
        self._pending_command = False

    @property
    def over(self) -> bool:
        return bool(self.finding or self.problem)

    @property
    def worlds(self) -> list[World]:
        return self.monitor.worlds

    def begin(self) -> None:
        try:
            self.mdm: Mdm = self.stage.driver_of(Mdm)
            self._come_back()
        except Exception as error:
            self._stop(error)

    def close(self) -> None:
        self.stage.close()

    def _stop(self, error: Exception) -> None:
        trouble = self.stage.record_trouble(error)
        self._give_up(self.stage.judge.known.explain(trouble), rebooted=not isinstance(error, Unanswered))

    def _give_up(self, judgement: Judgement, rebooted: bool = True) -> None:
        if judgement.verdict == "fail" and self.played:
            last = len(self.stage.trace.events) - 1
            self.finding = Finding("fail", self._blame(111), judgement.message, last, SESSION * rebooted, ("open",))
        else:
            self.problem = judgement.message

    def allows(self, move: Move) -> bool:
        """Whether the move means something now, and the bench and the profile have what it needs."""
        if move.kind in moves.BENCH:
            lawful = all((world.life, move.kind) in est.LIFECYCLE for world in self.worlds)
            return self.profile.can(move.kind) and (lawful or move.kind == "stall-installation")
        if move.kind == "activate":
            # Reading 11 lets an update begin in FALLBACK_MODE, where nothing says what a reboot comes to.
            return not any(world.life == est.FALLBACK_MODE and world.state == smi.IDLE for world in self.worlds)
        if move.kind not in ("write", "deliver"):
            return True
        item = self.profile.item(str(move.item))
        current = self.values[f"{item.name}.CurrentVersion"]
        stale = move.detail in ("good", "truncated") and all(good.version == current for good in item.good)
        if stale or lacking(item, move.detail):
            return False
        has_file = self.mdm.known.preload_methods or transfer.left_open(self.mdm, item) is not None
        return has_file and self.busy_item() == item.name

    def busy_item(self) -> str | None:
        """The item that is being preloaded."""
        found = {world.busy if world.state == smi.PRELOADING else None for world in self.worlds}
        index = found.pop() if len(found) == 1 else None
        return None if index is None else self.profile.items[index].name

    def wait_move(self, side: str) -> Move | None:
        """A wait to just before the running timer may expire, or to just after it must have."""
        model, now = self.monitor.model, self.stage.now()
        timed = [(world, seconds) for world in self.worlds if (seconds := model.seconds(world)) is not None]
        margin = model.tolerance + (0.05 if self.stage.clock.stepped else model.tolerance / 2)
        if side == "before":
            until = min((world.earliest + seconds - margin for world, seconds in timed), default=now)
        else:
            until = max(
                ((now if world.latest is None else world.latest) + seconds + margin for world, seconds in timed),
                default=now,
            )
        return moves.wait(until - now, side) if until - now >= 0.01 else None

    def play(self, move: Move | None) -> None:
        if move is None or self.over or not self.allows(move):
            return
        self.played.append(Played(move))
        try:
            if self._pending_command and (move.kind in moves.BENCH or move.kind == "wait"):
                # The bench must not overtake a command that a slow device has yet to ignore.
                self.stage.pause(self._quiet())
            self._say(move.sentences, move.item)
            if move.kind == "reset" or self._settle(move.kind != "wait") == "lost":
                self._come_back()
            self._pending_command = not self.played[-1].changes and move.kind not in (*moves.BENCH, "wait")
        except Exception as error:
            self._stop(error)

    def _quiet(self) -> float:
        return min(max(self.stage.deadlines.quiet, 2 * self.slowest), self._patience)

    def _say(self, sentences: tuple[str, ...], item: str | None = None) -> None:
        self.mdm.focus = item or self.mdm.focus
        for text in sentences:
            found = vocabulary_of("smi").find("when", text)
            assert found is not None
            self.stage.trace.record(ExploreMove, text, item=item)
            try:
                self.stage.drive(Step("When", "when", text, *found))
            except Unanswered:
                raise
            except Lost:
                return

    def _come_back(self) -> None:
        """After a boot."""
        if self.over:
            return
        mdm, lab = self.mdm, self.stage.lab
        if self.played and self.played[-1].move.kind != "reset":
            self.played[-1].rebooted, cause = True, mdm.known.stimulus
            if not (judgement := boot.follow(mdm, lambda known: reboots.rebooted(known, cause))).passed:
                self._give_up(judgement)
                return
        self.history.clear()
        if lab.listener is not None and mdm.known.life.fresh:
            self.stage.trace.record(ExploreMove, "the device dials the MDM", item=None)
            if (judgement := preconditions.expect_dial(mdm)).verdict == "fail":
                self.finding = Finding("fail", smi_id(159), judgement.message, len(self.stage.trace.events) - 1, DIAL)
                return
        self._say(moves.RECONNECT[mdm.connected :])
        self.values = {}
        if self._settle(move_clock=True) == "lost":
            raise Stuck("The device dropped the session right after it had booted.")

    def _snapshot(self) -> dict[str, str]:
        mdm = self.mdm
        try:
            versions = [names.qualified("CurrentVersion", item.name) for item in self.profile.items]
            values = mdm.look([*mdm.all_states(), *versions])
        except Unanswered:
            raise
        except Lost:
            return {SESSION: "lost"}
        state = mdm.state_if_up()
        return {**values, SESSION: "open", **({STATE: state} if state else {})}

    def _settle(self, move_clock: bool) -> str:
        """Wait for a state that the table allows, and let the monitor judge. Returns that of the session."""
        stage, monitor, trace = self.stage, self.monitor, self.stage.trace
        began, watched, lag = trace.wall(), False, 0.0
        for _ in stage.poll(self._patience, move_clock=move_clock):
            asked, values = trace.wall(), self._snapshot()
            monitor.follow(trace.events)
            worlds = monitor.at_rest(Event(len(trace.events), trace.wall(), stage.now(), Settled.KIND, ""))
            matching = [world for world in worlds if not monitor.differences(world, values)]
            if monitor.findings or not worlds:
                break
            if not matching or all(world.state == smi.ACTIVATING and world.stalling == "no" for world in matching):
                lag = lag if matching else asked - began
            elif len(matching) == len(worlds) or watched:
                break
            else:
                # A reading allows that nothing happens, and a slow device would look the same.
                stage.pause(self._quiet(), lambda: not self.mdm.connected)
                watched = True
        if not monitor.findings and not worlds:
            raise (Lost("the connection was closed") if values[SESSION] == "lost" else Stuck("The monitor lost track."))
        if values.get(STATE, est.BOOTING) not in _MODELLED:
            raise Stuck(f"The device is in {values[STATE]}, which the search does not know.")
        unchanged = all(self.values.get(name) == value for name, value in values.items())
        if not monitor.findings:
            trace.record(Settled, "Settled", values=values)
            monitor.follow(trace.events)
        if monitor.findings:
            self._found(monitor.findings[0], worlds if unchanged else [])
        else:
            self.slowest = max(self.slowest, lag)
            self._count(values)
        return values[SESSION]

    def _found(self, finding: Finding, unmoved: list[World]) -> None:
        """`unmoved` are the worlds, if the device has shown nothing at all of what they expect."""
        if finding.verdict != "fail":
            self.problem = finding.message
            return
        first = [world.fired[1] for world in unmoved if world.fired[1:]]
        self.finding = replace(finding, requirement=self._blame(first[0] if first else finding.suspect))

    def _blame(self, number: int) -> str:
        """What no Def has caused is charged to the Def whose trigger came last."""
        kind = self.played[-1].move.kind if self.played else ""
        trigger = {"start": smi.PRELOAD_STARTS, "finish": smi.PRELOAD_ENDS, "activate": "Activate"}.get(kind, kind)
        rows = [row.number for row in self.monitor.model.rows if trigger and row.trigger == trigger]
        return smi_id(rows[0] if number == 111 and len(rows) == 1 else number)

    def _count(self, values: dict[str, str]) -> None:
        worlds = self.worlds
        certain = set.intersection(*(set(pairwise(world.fired)) for world in worlds))
        self.pairs |= certain
        self.history |= {(number, self.profile.items[worlds[0].busy].name) for _, number in certain}
        self.monitor.worlds = merged(world._replace(fired=world.fired[-1:]) for world in worlds)
        if self.played and self.values:
            played = self.played[-1]
            shown = (name for name in values if name not in (STATE, SESSION))
            played.changes = {name: values[name] for name in shown if values[name] != self.values[name]}
            played.effective = any(world.fired[1:] for world in worlds) or played.move.kind in (*moves.BENCH, "write")
        self.values = values if values[SESSION] == "open" else self.values
