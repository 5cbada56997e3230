"""What one scenario hands on to the next. Each trace records it as `began`, so that its judge needs nothing else."""

from pydantic import BaseModel, ConfigDict


class StateAtStart(BaseModel):
    """A device at rest: outside an update, and with no session."""

    model_config = ConfigDict(frozen=True)

    fallback: bool = False
    # The bench action by which an operator has left the interlocking connected.
    pdi: str = ""
    # While it waits for the MDM: at most and at least so many device seconds ago it began to.
    dialling: tuple[float, float] | None = None
    # It has only just booted, and nothing has been asked of it.
    fresh: bool = False
    # Since the last boot, and whether an activation caused that boot.
    updates: int = 0
    by_activation: bool = False
    # Each item's CurrentVersion and fingerprint, if known, and the items that may have data ready.
    versions: dict[str, str] = {}
    fingerprints: dict[str, str] = {}
    ready: tuple[str, ...] = ()
    # Its server's StartTime, and the wall seconds for which it has been seen to run since.
    start_time: str = ""
    seen_for: float = 0


class LearnedTiming(BaseModel):
    """What the run has learnt of the device. Unlike its situation, that outlasts a failure."""

    model_config = ConfigDict(frozen=True)

    # The time values in force, if `set-timers` has changed them.
    timers: dict[str, float] | None = None
    # By timer: the setting with which it was last measured and found right.
    confirmed: dict[str, dict[str, float]] = {}
    # Wall seconds: more than which a reaction was seen to take, and what the last boot took.
    needed: float = 0
    boot_seconds: float = 0
    has_dialled: bool = False
    # It has been seen to wait for a data update, so it is configured to use an MDM.
    uses_mdm: bool = False
    # By item: the last few different answers to `fingerprint`.
    fingerprints: dict[str, tuple[str, ...]] = {}
