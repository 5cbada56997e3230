"""An episode of `explore` has no feature. The monitor alone judges it."""

from collections.abc import Sequence
from dataclasses import replace

from smi_conformance.judging.judge import is_fact
from smi_conformance.judging.monitor.monitor import monitor
from smi_conformance.judging.results import Planned
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.facts import Observation, ScenarioEnds, StepBegins
from smi_conformance.recording.notes import StepChecked


def judge_episode(profile: Profile, planned: Planned, recording: Sequence[Event]) -> list[Event]:
    """Its one step comes after the moves, and `end` says that the search saw them through."""
    facts = (event for event in recording if is_fact(event))
    events = [replace(event, seq=seq) for seq, event in enumerate(facts)]
    step = list(of_kind(StepBegins, events))[-1]
    evidence = [event.seq for event in of_kind(Observation, events)][-1:]
    verdict, message = "pass", ""
    if findings := monitor(profile, events).findings:
        first = min(findings, key=lambda finding: finding.verdict != "fail")
        verdict, message, evidence = first.verdict, first.message, [first.seq]
    elif not evidence or not isinstance(events[-1], ScenarioEnds):
        verdict, message = "inconclusive", "The search could not finish these moves."
    data = {"step": step.seq, "type": "then", "verdict": verdict, "message": message}
    data |= {"requirements": planned.requirements, "evidence": evidence}
    events.insert(step.seq + 1, replace(step, kind=StepChecked.KIND, data=data))
    return [replace(event, seq=seq) for seq, event in enumerate(events)]
