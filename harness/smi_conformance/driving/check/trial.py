"""The order of the trials, and the deadlines that follow from what they took."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from smi_conformance.driving.check import actions, payloads, timers
from smi_conformance.driving.check.findings import Findings, rounded_up
from smi_conformance.driving.device_log import record_log
from smi_conformance.driving.dialogue import Dialogue
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import describe
from smi_conformance.judging.results import ScenarioResult
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.profile.model import Deadlines
from smi_conformance.recording.events import Cause, Event, of_kind
from smi_conformance.recording.facts import BenchAction, BenchDone, Call, DeviceLog, Reply, values_in
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.cost import BOOT_SECONDS

# By deadline: how many times the longest that was seen it should be.
_MEASURED = {"reaction": 2, "boot": 1.25, "bench": 1.25, "verification": 1.25}


class Trial:
    def __init__(self, lab: Lab, findings: Findings) -> None:
        self._lab, self._findings = lab, findings
        self._dialogue: Dialogue | None = None
        self._traces: list[Sequence[Event]] = []
        self._working: set[str] = set()

    def _use_profile(self) -> None:
        """With deadlines that are long enough to measure what they should be."""
        profile, usual = self._findings.profile, Deadlines()
        longer = {key: max(getattr(each, key) for each in (profile.deadlines, usual)) for key in _MEASURED}
        self._lab.profile = profile.model_copy(update={"deadlines": profile.deadlines.model_copy(update=longer)})

    def _try(self, what: str, work: Callable[[Dialogue], object]) -> bool:
        """In the session so far, or from a restore if the last trial went wrong."""
        if self._dialogue is None:
            self._use_profile()
            self._dialogue = Dialogue(self._lab, "smi")
            self._traces.append(self._dialogue.stage.trace.events)
        try:
            # A step that does nothing. The first of a dialogue restores the device.
            if not (begun := self._dialogue.take("Given round 1 begins")).passed:
                self._findings.problem(f"{what} could not be tried. {begun.message}")
            else:
                work(self._dialogue)
                return True
        except Exception as error:
            self._findings.problem(f"{what} could not be tried. {describe(error)[1]}")
        self._end_dialogue()
        return False

    def _end_dialogue(self) -> None:
        if self._dialogue is not None:
            self._dialogue.stage.close()
        self._dialogue = None

    def smi(self) -> None:
        findings = self._findings
        if not self._try("The timers", lambda each: timers.measure(each.stage.driver_of(Mdm), findings)):
            if self._lab.unreached:
                return
        elif findings.changes or findings.profile.clock.kind == "stepped":
            # After a long step of the clock, it is not known which timer runs.
            self._end_dialogue()
        for number, item in sorted(enumerate(findings.profile.items), key=lambda each: each[1].reboots):
            self._try(f'The item "{item.name}"', partial(payloads.try_item, findings=findings, number=number))
        self._end_dialogue()
        for place in (place for place in findings.unversioned if place not in findings.changes):
            name = findings.profile.items[int(place[1])].name
            findings.problem(
                f'The device showed no version for good payload {int(place[3]) + 1} of "{name}". Enter it.'
            )
        for action in filter(findings.profile.can, ("restore", *actions.ACTIONS)):
            if self._dialogue and not actions.can_follow(self._dialogue.stage.driver_of(Mdm), action):
                self._end_dialogue()
            if not self._lab.unreached and (action not in actions.AFTER_CONNECT or "connect-pdi" in self._working):
                self._try(f'The bench action "{action}"', partial(self._action, action))
        self._end_dialogue()

    def _action(self, action: str, dialogue: Dialogue) -> None:
        if action == "restore":
            wrong = actions.not_restored(dialogue.stage.driver_of(Mdm), self._traces[0])
        else:
            wrong = actions.try_action(dialogue, action)
        if wrong:
            if not any(end.name == action and end.status == "failed" for _, end in self._done()):
                self._findings.problem(f'The bench action "{action}" has no effect, or the device is at fault. {wrong}')
            self._end_dialogue()
        else:
            self._working.add(action)

    def _done(self) -> list[tuple[BenchAction, BenchDone]]:
        """Each bench action so far, and its end."""
        return [
            pair
            for events in self._traces
            for pair in zip(of_kind(BenchAction, events), of_kind(BenchDone, events), strict=False)
        ]

    def _unused(self) -> list[str]:
        used = {"log", *(asked.name for asked, _ in self._done())}
        return [action for part in self._lab.profile.bench.all_parts for action in part.actions if action not in used]

    def bench(self, cases: Sequence[Case]) -> None:
        """Each action of the other suites, in the cheapest scenario that has it."""
        self._use_profile()
        others = [case for case in cases if case.verdict_without_running is None and case.planned.suite != "smi"]
        others.sort(key=lambda case: case.plan.cost.boots * BOOT_SECONDS + case.plan.seconds)
        for action in self._unused():
            case = next((case for case in others if action in case.plan.cost.actions), None)
            if case is not None and action in self._unused() and not self._lab.unreached:
                self._traces.append(events := Stage(self._lab, case).play(monitor=False))
                self._blame_bench(judge_scenario(case.planned, events))
        if self._lab.profile.can("log") and not self._lab.profile.bench.by_operator("log"):
            record_log(self._lab, trace := Stage(self._lab).trace)
            self._traces.append(trace.events)
        self._report()

    def _blame_bench(self, result: ScenarioResult) -> None:
        """Whatever else goes wrong in a scenario is for a run to report."""
        if (departure := result.departure) and departure.trouble != Cause.BENCH:
            if self._lab.profile.can(action := departure.stimulus):
                self._findings.problem(
                    f'The bench action "{action}" has no effect, or the device is at fault. {result.reason}'
                )
        elif departure:
            self._findings.problem(result.reason)

    def _report(self) -> None:
        findings, done = self._findings, self._done()
        for asked, end in (pair for pair in done if pair[1].status == "failed"):
            if not any(end.output[:400] in problem and asked.name in problem for problem in findings.problems):
                findings.problem(f'The bench action "{asked.name}" failed: {end.output[:400]}')
        for log in (log for events in self._traces for log in of_kind(DeviceLog, events) if log.error):
            findings.problem(f'The bench action "log" failed: {log.error}')
        slowest = {
            name: max(end.t - asked.t for asked, end in done if asked.name == name)
            for name in dict.fromkeys(asked.name for asked, _ in done)
        }
        if slowest:
            findings.say(f"The bench actions took at most: {_times(slowest)}.")
        if unused := self._unused():
            findings.say(f"These bench actions were not tried: {', '.join(unused)}.")

    def deadlines(self) -> None:
        findings, memory, profile = self._findings, self._lab.memory.get("smi"), self._findings.profile
        took = {"bench": max((end.t - asked.t for asked, end in self._done()), default=0)}
        if memory is not None:
            took |= {"boot": memory.timing.boot_seconds, "reaction": memory.timing.needed}
            took["verification"] = max((each for events in self._traces for each in _verifications(events)), default=0)
        findings.say(f"The longest waits, to compare with [deadlines]: {_times(took)}.")
        for key, seconds in took.items():
            if seconds * _MEASURED[key] > getattr(profile.deadlines, key):
                findings.change(
                    f"the slowest took {seconds:.2f} s", (("deadlines", key), rounded_up(seconds * 2 * _MEASURED[key]))
                )
        looks = [end.t - asked.t for asked, end in self._done() if asked.name == "state"]
        scripted = profile.shows_state and profile.clock.kind != "stepped"
        if scripted and looks and (usual := sorted(looks)[len(looks) // 2]) > profile.clock.tolerance:
            findings.change(
                f'the action "state" takes {usual:.2g} s', (("clock", "tolerance"), rounded_up(usual * 1.5))
            )


def _times(seconds: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {each:.2f} s" for name, each in seconds.items())


def _verifications(events: Sequence[Event]) -> list[float]:
    """From the end of each transfer to the last read that still found it under way."""
    found, ended = [], None
    for event in events:
        if isinstance(event, Call):
            ended = event if event.name.endswith((".Close", ".PreloadFinished")) else None
        elif ended is not None and (isinstance(event, Reply) or "Preloading" in values_in(event).values()):
            found.append(event.t - ended.t)
    return found
