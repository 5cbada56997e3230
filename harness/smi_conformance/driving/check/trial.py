"""The order of the trials, and the deadlines that follow from what they took."""

from collections.abc import Callable, Sequence
from functools import partial

from smi_conformance.driving.check import payloads, timers
from smi_conformance.driving.check.findings import Findings, rounded_up
from smi_conformance.driving.dialogue import Dialogue
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import Stage, Start
from smi_conformance.driving.trouble import describe
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.planning.order import hands_over, schedule
from smi_conformance.profile.model import Deadlines
from smi_conformance.recording.events import Cause, Event
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.cost import BOOT_SECONDS

# By deadline: how many times the longest that was seen it should be.
_MEASURED = {"reaction": 2, "boot": 1.25, "bench": 1.25, "verification": 1.25}


class Trial:
    def __init__(self, lab: Lab, findings: Findings) -> None:
        self._lab, self._findings = lab, findings
        self._dialogue: Dialogue | None = None
        self._traces: list[Sequence[Event]] = []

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
        elif findings.changes:
            self._end_dialogue()
        for number, item in sorted(enumerate(findings.profile.items), key=lambda each: each[1].reboots):
            self._try(f'The item "{item.name}"', partial(payloads.try_item, findings=findings, number=number))
        self._end_dialogue()
        for place in (place for place in findings.unversioned if place not in findings.changes):
            name = findings.profile.items[int(place[1])].name
            findings.problem(
                f'The device showed no version for good payload {int(place[3]) + 1} of "{name}". Enter it.'
            )

    def _done(self) -> list[tuple[Event, Event]]:
        """Each bench action so far, and its end."""
        acts = [[event for event in events if event.kind in ("bench", "done")] for events in self._traces]
        return [pair for events in acts for pair in zip(events[::2], events[1::2], strict=False)]

    def bench(self, cases: Sequence[Case]) -> None:
        """Each action that has not been used yet, in the cheapest scenario that has it."""
        self._use_profile()
        profile, chosen = self._lab.profile, list[Case]()
        declared = [action for part in profile.bench.all_parts for action in part.actions]
        runnable = [case for case in cases if case.verdict_without_running is None and not case.planned.generated]
        for action in declared:
            used = {asked.name for asked, _ in self._done()} | {
                each for case in chosen for each in case.plan.cost.actions
            }
            having = [case for case in runnable if action in case.plan.cost.actions and action not in used]
            chosen += sorted(having, key=lambda case: case.plan.cost.boots * BOOT_SECONDS + case.plan.seconds)[:1]
        last = None
        for case in (slot.case for slot in schedule(chosen, profile) if not self._lab.unreached):
            shares = hands_over(profile) and case.planned.suite == "smi"
            self._traces.append(events := Stage(self._lab, case, Start(last, (), shares)).play(monitor=False))
            result = judge_scenario(case.planned, events)
            last = result.id if result.verdict == "pass" and shares else None
            trouble = result.departure.trouble if result.departure else ""
            if result.departure and result.departure.stimulus in declared and result.verdict == "inconclusive":
                self._findings.problem(f'Check the bench action "{result.departure.stimulus}". {result.reason}')
            elif trouble == Cause.BENCH:
                self._findings.problem(result.reason)
            elif result.verdict in ("fail", "inconclusive"):
                self._findings.say(
                    f"Note: {result.id} is {result.verdict}, which may be the device's doing. {result.reason}"
                )
        self._report(declared)

    def _report(self, declared: Sequence[str]) -> None:
        done = self._done()
        for asked, end in (pair for pair in done if pair[1].data["status"] == "failed"):
            if not any(f'"{asked.name}"' in problem for problem in self._findings.problems):
                self._findings.problem(f'The bench action "{asked.name}" failed: {end.data["output"][:400]}')
        for log in (
            event for events in self._traces for event in events if event.kind == "log" and "error" in event.data
        ):
            self._findings.problem(f'The bench action "log" failed: {log.data["error"]}')
        slowest = {
            name: max(end.t - asked.t for asked, end in done if asked.name == name)
            for name in dict.fromkeys(asked.name for asked, _ in done)
        }
        if slowest:
            self._findings.say(
                "Bench: " + ", ".join(f"{name} {seconds:.2f} s" for name, seconds in slowest.items()) + "."
            )
        if untried := [action for action in declared if action not in (*slowest, "log")]:
            self._findings.say(f"Not tried, since no scenario that can run has them: {', '.join(untried)}.")

    def deadlines(self) -> None:
        findings, memory, profile = self._findings, self._lab.memory.get("smi"), self._findings.profile
        took = {"bench": max((end.t - asked.t for asked, end in self._done()), default=0)}
        if memory is not None:
            took |= {"boot": memory.timing.boot_seconds, "reaction": memory.timing.needed}
            took["verification"] = max((each for events in self._traces for each in _verifications(events)), default=0)
        findings.say("Longest: " + ", ".join(f"{key} {seconds:.2g} s" for key, seconds in took.items()) + ".")
        for key, seconds in took.items():
            if seconds * _MEASURED[key] > getattr(profile.deadlines, key):
                findings.change(
                    f"one took {seconds:.2g} s", (("deadlines", key), rounded_up(seconds * 2 * _MEASURED[key]))
                )
        looks = [end.t - asked.t for asked, end in self._done() if asked.name == "state"]
        scripted = profile.shows_state and profile.clock.kind != "stepped"
        if scripted and looks and (usual := sorted(looks)[len(looks) // 2]) > profile.clock.tolerance:
            findings.change(
                f'the action "state" takes {usual:.2g} s', (("clock", "tolerance"), rounded_up(usual * 1.5))
            )


def _verifications(events: Sequence[Event]) -> list[float]:
    """From the end of each transfer to the last read that still found it under way."""
    found, ended = [], None
    for event in events:
        if event.kind == "call":
            ended = event if event.name.endswith((".Close", ".PreloadFinished")) else None
        elif ended is not None and (event.kind == "reply" or "Preloading" in event.data.get("values", {}).values()):
            found.append(event.t - ended.t)
    return found
