"""What the MDM keeps from one scenario for the next on the same bench."""

from dataclasses import dataclass, field

from smi_conformance.driving.smi.nodes import Nodes
from smi_conformance.judging.smi.state_at_start import LearnedTiming, StateAtStart


@dataclass
class Memory:
    timing: LearnedTiming = field(default_factory=LearnedTiming)
    # None unless the last scenario has left the device at rest. With it, the monotonic clock at that moment.
    at_start: StateAtStart | None = None
    left_at: float = 0
    # These two hold until the device boots or a session is lost.
    nodes: Nodes | None = None
    # A closed session has been seen to lead to NO_SMI_CONNECTION.
    closes: bool = False
    # False once a boot has brought no dial, so that no later precondition waits for one.
    expects_dial: bool = True
    # The device has refused time values that were set for several scenarios at once.
    refuses_timers: bool = False
    # The chunk size in bytes that the device is known not to choke on.
    chunk: int | None = None
    # The items whose CurrentVersion was waited for in vain.
    blank: set[str] = field(default_factory=set)
    # False once a second session has been refused, or has ended the first.
    takes_visits: bool = True
    # The device has reacted to one of several commands that it must ignore.
    tries_slowly: bool = False
    # Why no scenario can begin.
    hopeless: str = ""
