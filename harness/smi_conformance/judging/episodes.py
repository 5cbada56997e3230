"""An episode of `explore` has no feature. The monitor alone judges it."""

from collections.abc import Sequence
from dataclasses import replace

from smi_conformance.judging.judge import is_fact
from smi_conformance.judging.monitor.monitor import monitor
from smi_conformance.judging.results import Planned
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import OBSERVATIONS, Event


def judge_episode(profile: Profile, planned: Planned, recording: Sequence[Event]) -> list[Event]:
    """Its one step comes after the moves, and `end` says that the search saw them through."""
    facts = (event for event in recording if event.kind != "check" and is_fact(event))
    events = [replace(event, seq=seq) for seq, event in enumerate(facts)]
    step = [event for event in events if event.kind == "step"][-1]
    evidence = [event.seq for event in events if event.kind in OBSERVATIONS][-1:]
    verdict, message = "pass", ""
    if findings := monitor(profile, events).findings:
        first = min(findings, key=lambda finding: finding.verdict != "fail")
        verdict, message, evidence = first.verdict, first.message, [first.seq]
    elif not evidence or events[-1].kind != "end":
        verdict, message = "inconclusive", "The search could not finish these moves."
    data = {"step": step.seq, "type": "then", "verdict": verdict, "message": message}
    data |= {"requirements": planned.requirements, "evidence": evidence}
    events.insert(step.seq + 1, replace(step, kind="check", data=data))
    return [replace(event, seq=seq) for seq, event in enumerate(events)]
