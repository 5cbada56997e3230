"""How long the suite must watch before it accepts that nothing has happened."""

from smi_conformance.judging.judgement import Note
from smi_conformance.profile.model import Profile
from smi_conformance.recording.notes import Watch

# Wall seconds. A server that takes longer to notify cannot be waited for.
MAX_LAG = 60


def lag_to_await(lag: float) -> float:
    return lag if lag <= MAX_LAG else 0


def wall_to_watch(profile: Profile, needed: float = 0) -> float:
    """Wall seconds: as long as a reaction may take. `needed` is the longest that one was seen to take.

    `deadlines.settle` is a claim that the device's delays run on the stepped clock. It is void once the device
    was seen to need more.
    """
    deadlines = profile.deadlines
    if steps_to_watch(profile) and deadlines.settle is not None and needed <= deadlines.settle:
        return max(deadlines.quiet, deadlines.settle)
    return max(deadlines.quiet, deadlines.reaction)


def steps_to_watch(profile: Profile) -> float:
    """Device seconds by which a stepped clock must move meanwhile, or a delayed reaction would never come."""
    return profile.deadlines.reaction if profile.clock.kind == "stepped" and profile.can("advance") else 0


def watched(wall: float) -> Note:
    """A step has passed because nothing happened in so many wall seconds."""
    return Note(Watch, "watched", {"seconds": round(wall, 3)})


def needed(wall: float) -> Note:
    """The device was seen to need more than so many wall seconds for a reaction. No shorter watch gives a pass."""
    return Note(Watch, "needed", {"seconds": round(wall, 3)})
