"""The one judge of `run`, `explore`, `judge` and `verify`. It adds its checks to a recording's facts."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from importlib import import_module

from smi_conformance.judging.breach import breach
from smi_conformance.judging.device_history import DeviceHistory
from smi_conformance.judging.judgement import (
    Judgement,
    Note,
    caveat,
    doubt,
    inconclusive,
    not_tested,
    shortfall,
)
from smi_conformance.judging.script import Script
from smi_conformance.judging.sentence import Step
from smi_conformance.judging.supplier_step import SUPPLIERS
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Cause, Event, Kind, of_kind
from smi_conformance.recording.facts import (
    DeviceLog,
    Input,
    Observation,
    Remark,
    ScenarioBegins,
    ScenarioEnds,
    StepBegins,
    StepTrouble,
)
from smi_conformance.recording.notes import Caveat, Doubt, Finding, Judged, StepChecked
from smi_conformance.spec.catalogue import module_name

AGAIN = "Run it again."
CHANGED = f"The scenario has changed since it was recorded. {AGAIN}"
# Bench actions that do nothing to the device.
LOOKS = ("state", "fingerprint", "log")


class Judge:
    """A step lasts from its `step` event to the next `check` event, of which only the position counts."""

    def __init__(self, profile: Profile, case: Script, live: bool = False) -> None:
        """It is `live` if the recording is being made for these very checks."""
        self.known: DeviceHistory = import_module(
            f"{__package__}.{module_name(case.planned.suite)}.suite"
        ).DeviceHistory(profile)
        # The judgement that has ended the scenario, if one has.
        self.stop: Judgement | None = None
        # That of the step that has ended last.
        self.last: Judgement | None = None
        self._case = case
        self._live = live
        self._taken = 0
        self._steps = 0
        self._open: Step | None = None
        self._trouble: StepTrouble | None = None
        self._said: set[tuple[type[Event], str]] = set()
        self._logs: list[Event] = []

    def follow(self, recording: Sequence[Event]) -> None:
        """Take in the events that are new."""
        while self._taken < len(recording):
            event, self._taken = recording[self._taken], self._taken + 1
            if isinstance(event, StepChecked | StepBegins | ScenarioEnds) and self._open is not None:
                self._end_step(event)
            if isinstance(event, StepBegins):
                self._begin_step(event)
            elif isinstance(event, ScenarioEnds):
                self._end(event)
            elif isinstance(event, DeviceLog):
                self._logs.append(event)
            elif is_fact(event):
                self._take(event)

    def go_on(self) -> None:
        """After a step that has not passed: for another channel's turn, or for a person who types the steps."""
        self.stop = self._trouble = None

    def ask(self) -> Judgement:
        """About the open step, or after the last step about the scenario as a whole."""
        return self.known.ask() if self._open else self.known.conclude()

    def close(self, monitor: bool = True) -> list[Event]:
        """The trace: the facts, with every check and note."""
        if self._open is not None:
            self._end_step(self.known.now)
        if self.stop is None and self._trouble is not None:
            self._halt(self.known.explain(self._trouble))
        if self._trouble is not None and self._trouble.unmet:
            self._note(breach(self._trouble.name, "suspected"))
        for missing in () if self._case.verdict_without_running else self._case.missing:
            self._note(doubt(missing, "not-tested"))
        for text in self._case.caveats:
            self._note(caveat(text))
        for note in (*self.known.closing_notes(), *(self.known.findings() if monitor else ())):
            self._note(note)
        for log in self._logs:
            self._add(log)
        return self.known.events

    def _add(self, event: Kind) -> Kind:
        events = self.known.events
        events.append(
            added := type(event)(len(events), event.t, event.d, event.kind, event.name, event.peer, event.data)
        )
        return added

    def _note(self, note: Note) -> None:
        if note.kind in (Remark, Caveat, Doubt):
            if (note.kind, note.name) in self._said:
                return
            self._said.add((note.kind, note.name))
        self._add(Event(0, self.known.now.t, self.known.now.d, note.kind.KIND, note.name, data=note.data))

    def _take(self, fact: Event) -> None:
        event = self._add(fact)
        if isinstance(event, StepTrouble):
            self._trouble = event
        elif isinstance(event, Remark):
            self._said.add((Remark, event.name))
        self.known.see(event)
        if isinstance(event, ScenarioBegins) and (unrun := self._case.verdict_without_running):
            self._halt(Judgement(unrun.verdict, unrun.reason))

    def _begin_step(self, event: StepBegins) -> None:
        steps = self._case.steps
        event = self._add(event)
        if self.stop is not None or self._steps == len(steps):
            return
        step = steps[self._steps]
        if event.supplier and not self._case.planned.standard:
            # Even if a later release has a sentence with the same words.
            step = replace(step, sentence=SUPPLIERS, values={})
        if not step.is_written(event.type, event.name):
            self._halt(not_tested(CHANGED))
            return
        self._open, self._steps = step, self._steps + 1
        self.known.begin(step, event)

    def _last_answer(self) -> Judgement:
        """Driving has done all that it can. If that was not enough, the trace says so, for later judges to agree."""
        judgement, now = self.ask(), self.known.now
        if self._live and not judgement.decided and self._trouble is None:
            self._take(
                Event(0, now.t, now.d, StepTrouble.KIND, shortfall(judgement), data={"cause": Cause.STUCK.value})
            )
        return judgement

    def _decide(self, judgement: Judgement) -> Judgement:
        if self._trouble is not None and judgement.verdict not in ("fail", "not-applicable"):
            judgement = self.known.explain(self._trouble)
        elif not judgement.decided:
            judgement = not_tested(f"The recording lacks {judgement.message}. {AGAIN}")
        if judgement.verdict == "fail" and (excuse := self.known.excuse()):
            return replace(judgement, verdict="inconclusive", message=excuse)
        return judgement

    def _end_step(self, at: Event) -> None:
        step, known, judgement = self._open, self.known, self._decide(self._last_answer())
        assert step is not None
        observed = of_kind(Observation, reversed(known.span))
        evidence = [event.seq for event in judgement.evidence or filter(None, [next(observed, None)])]
        if judgement.passed and step.type == "then" and not evidence:
            judgement = inconclusive("The suite itself erred: the step passed without observing the device.")
        if judgement.verdict == "fail" and step.type == "given":
            reason = f'The precondition "{step.text}" was not reached. {judgement.message}'
            judgement = replace(judgement, verdict="inconclusive", message=reason).noting(breach(reason, "suspected"))
        if not judgement.passed:
            done = (event.seq for event in of_kind(Input, reversed(known.events)) if event.name not in LOOKS)
            evidence, self.stop = sorted({*evidence, next(done, known.began.seq)}), judgement
        self._open = None
        known.end(judgement)
        for note in judgement.notes:
            self._note(note)
        charged = judgement.blamed if judgement.verdict == "fail" and judgement.blamed else step.requirement_ids
        data = {
            "step": known.began.seq,
            "type": step.type,
            "verdict": judgement.verdict,
            "message": "" if judgement.passed else judgement.message,
            # Only a Then can pass a requirement.
            "requirements": list(charged) if step.type == "then" or not judgement.passed else [],
            "evidence": evidence,
            **({"seen": judgement.message} if judgement.passed and judgement.message else {}),
        }
        self._add(Event(0, at.t, at.d, StepChecked.KIND, known.began.name, data=data))
        self.last = judgement
        if self.stop is not None and known.goes_on(self._case.steps[self._steps :]):
            self.go_on()

    def _end(self, event: Event) -> None:
        answer = self._last_answer() if self.stop is None and self._steps == len(self._case.steps) else None
        self._add(event)
        if answer is not None:
            judgement = self._decide(answer)
            for note in judgement.notes:
                self._note(note)
            if not judgement.passed:
                self._halt(judgement)
        elif self.stop is None:
            self._halt(not_tested(CHANGED))

    def _halt(self, judgement: Judgement) -> None:
        """End the scenario outside any step."""
        self.stop = judgement
        data = {"verdict": judgement.verdict, "message": judgement.message}
        cited = {"requirements": self._case.planned.answers_for, "evidence": [e.seq for e in judgement.evidence]}
        self._note(Note(Finding, "scenario", data | cited))


def is_fact(event: Event) -> bool:
    return not (isinstance(event, Judged) or (isinstance(event, Remark) and event.judged))


def judge_recording(profile: Profile, case: Script, recording: Iterable[Event], monitor: bool = True) -> list[Event]:
    """The trace that today's rules make of a recording. Whatever checks and notes it holds are ignored."""
    judge = Judge(profile, case)
    judge.follow(list(recording))
    return judge.close(monitor)
