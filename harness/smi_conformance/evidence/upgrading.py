"""Facts that an earlier release left implicit in its recordings, and that today's checks read as events."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from smi_conformance.evidence.release import releases
from smi_conformance.profile.model import Profile
from smi_conformance.profile.rca import common_maps
from smi_conformance.recording.events import Event, first_of, of_kind
from smi_conformance.recording.facts import Read, SessionChange, StepBegins, Write
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec import rca


def upgraded(recording: Sequence[Event], suite: str, profile: Profile, rules_sha256: str) -> Sequence[Event]:
    """It only adds events, and only what follows from the facts and from how that release drove the device."""
    release = releases().get(rules_sha256)
    if release and (release.name, suite) == ("cd7b153", "rca"):
        return list(_with_choices(recording, profile))
    return recording


def _steps(recording: Sequence[Event]) -> list[list[Event]]:
    """Each begins with its `step` event, but for the first, which is what came before."""
    steps: list[list[Event]] = [[]]
    for event in recording:
        steps += [[]] if isinstance(event, StepBegins) else []
        steps[-1].append(event)
    return steps


def _with_choices(recording: Sequence[Event], profile: Profile) -> Iterator[Event]:
    """The DCM chose its Map Data from what the subsystems showed, and then began again with new sessions."""
    declared, choice = [each.version for each in common_maps(profile.subsystems)], dict[str, int]()
    for events in _steps(recording):
        found = vocabulary_of("rca").find("given", events[0].name) if events else None
        closed = [at for at, event in enumerate(events) if isinstance(event, SessionChange) and event.name == "closed"]
        if found and found[0].name in ("connected", "running") and closed:
            at = closed[-1] + 1
            sent = next((position for position, event in enumerate(events) if isinstance(event, Write)), at)
            shown = {event.peer: event.values for event in of_kind(Read, events[:sent])}.values()
            committed = {values[rca.COMMITTED] for values in shown}
            if found[0].name == "connected":
                in_use = committed | {values[rca.ACTIVE] for values in shown}
                choice = dict(zip(["new"], (each for each in declared if each not in in_use), strict=False))
            elif sent < at:
                choice = dict(zip(["current", "new"], sorted(declared, key=committed.__contains__), strict=False))
            # Without a new session, the step was given up.
            if choice and first_of(SessionChange, events[at:], "opened"):
                events.insert(at, replace(events[at - 1], kind="choice", name="Map Data", peer="device", data=choice))
        yield from events
