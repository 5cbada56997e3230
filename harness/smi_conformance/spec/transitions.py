"""F_SMI_EfeS as a table. It drives the reference device, its mutants and the monitor, but no step."""

from dataclasses import dataclass
from functools import cache

from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import states, tries

START = "Initial0"
NONE = states.NONE
DIALLING = states.DIALLING
CONNECTED = states.CONNECTED
UPDATE_START = "Initial1"
INITIALIZATION = "INITIALIZATION"
IDLE = states.IDLE
PRELOADING = states.PRELOADING
JUNCTION = "Junction"
ACTIVATING = states.ACTIVATING
ITEM_END = "Final1"
UPDATE_END = "Final0"

DATA_UPDATE = (IDLE, PRELOADING, ACTIVATING)
# The states in which the device can rest.
STABLE = (NONE, DIALLING, CONNECTED, *DATA_UPDATE)

# Triggers. An MDM command has the default name of its method; a timer has "after " and its key.
ENTRY = "entry"
COMPLETION = ""
CLOSED = tries.CLOSED
PRELOAD_STARTS = tries.PRELOAD_STARTS
PRELOAD_ENDS = tries.PRELOAD_ENDS
INSTALLED = "installed"
REBOOT_NEEDED = "reboot needed"

# Guards.
IN_MAINTENANCE = "in maintenance"
VERIFIED = "verification passed"
NOT_VERIFIED = "verification failed"
NO_REBOOT = "no reboot needed"

# An effect is (what, value). `what` is a variable's default name, or one of these.
SEND = "send"
READINESS = "readiness"
DO = "do"
DIAL = "reverse connect"
VERIFY = "verify"
# The value that initialisation gives ActivationState depends on each item's readiness.
BY_READINESS = "by readiness"

Effect = tuple[str, str]


@dataclass(frozen=True)
class Transition:
    number: int
    sources: tuple[str, ...]
    trigger: str
    effects: tuple[Effect, ...] = ()
    # None for an entry action or an internal transition.
    target: str | None = None
    guard: str | None = None

    @property
    def timer(self) -> str | None:
        return self.trigger.removeprefix("after ") if self.trigger.startswith("after ") else None


@cache
def table(edition: str) -> tuple[Transition, ...]:
    maintenance = (("OperationState", "Maintenance"),)
    unset = (("OperationState", "NotMaintenance"), ("UpdateInitState", "false"))
    leave = unset if edition == "bl4r4" else unset[1:]
    finished = ((SEND, est.FINISHED),)
    preload_aborted = (("PreloadState", "PreloadingAborted"), (READINESS, "false"))
    activation_aborted = (("ActivationState", "ActivationAborted"),)
    initialise = (("PreloadState", "ReadyForPreload"), ("ActivationState", BY_READINESS))
    preloaded = (
        ("PreloadState", "NotYetPreloadable"),
        ("ActivationState", "ReadyForActivation"),
        (READINESS, "true"),
    )
    row = Transition
    return (
        row(113, (START,), COMPLETION, (), NONE),
        row(116, (NONE,), ENTRY, unset),
        row(115, (NONE,), est.READY, (), DIALLING),
        row(120, (NONE,), "RegistrationsReady", (), CONNECTED),
        row(159, (DIALLING,), ENTRY, ((DO, DIAL),)),
        row(109, (DIALLING,), "after smi_connection", finished, NONE),
        row(110, (DIALLING,), "RegistrationsReady", maintenance, UPDATE_START),
        row(123, (CONNECTED,), est.READY, maintenance, UPDATE_START),
        row(124, (CONNECTED,), "StartAsyncPreload", (), UPDATE_START),
        row(125, (CONNECTED,), CLOSED, (), NONE),
        row(126, (CONNECTED,), "MDMSafeMaintenance", ((SEND, est.COMMANDED_MAINTENANCE),), CONNECTED),
        row(160, (CONNECTED,), "MDMRequestReset", ((SEND, est.TRIGGERED_RESET),)),
        row(71, (UPDATE_START,), COMPLETION, (), INITIALIZATION),
        row(157, (INITIALIZATION,), ENTRY, initialise),
        row(73, (INITIALIZATION,), COMPLETION, (("UpdateInitState", "true"),), IDLE),
        row(75, (IDLE,), "after response_mdm", (), UPDATE_END),
        row(79, (IDLE,), "MaintainingFinished", (), UPDATE_END),
        row(80, (IDLE,), PRELOAD_STARTS, (), PRELOADING),
        row(81, (IDLE,), "Activate", (), ACTIVATING, IN_MAINTENANCE),
        row(96, (PRELOADING,), ENTRY, (("PreloadState", "Preloading"),)),
        row(95, (PRELOADING,), "after data_transmission", preload_aborted, ITEM_END),
        row(99, (PRELOADING,), "AbortUpdateProcess", preload_aborted, ITEM_END),
        row(98, (PRELOADING,), PRELOAD_ENDS, ((DO, VERIFY),), JUNCTION),
        row(207, (JUNCTION,), COMPLETION, preload_aborted, ITEM_END, NOT_VERIFIED),
        row(208, (JUNCTION,), COMPLETION, preloaded, ITEM_END, VERIFIED),
        row(86, (ACTIVATING,), ENTRY, (("ActivationState", "Activating"),)),
        row(85, (ACTIVATING,), "after data_installation", activation_aborted, ITEM_END),
        row(89, (ACTIVATING,), "AbortUpdateProcess", activation_aborted, ITEM_END),
        row(88, (ACTIVATING,), INSTALLED, (("ActivationState", "NotYetActivatable"),), ITEM_END, NO_REBOOT),
        row(87, (ACTIVATING,), REBOOT_NEEDED, ((SEND, est.REBOOT_REQUIRED), *leave), CONNECTED),
        row(83, (ITEM_END,), COMPLETION, (), IDLE),
        row(67, (UPDATE_END,), COMPLETION, (*finished, *leave), CONNECTED),
        row(68, DATA_UPDATE, est.STOP, (*finished, *leave), CONNECTED),
    )


def matching(rows: tuple[Transition, ...], state: str, trigger: str) -> list[Transition]:
    return [row for row in rows if row.trigger == trigger and state in row.sources]


def preload_triggers(edition: str) -> dict[str, str]:
    """The methods that start and end a preload."""
    start, end = ("PreloadStarted", "PreloadFinished") if edition == "bl4r3" else ("Open", "Close")
    return {start: PRELOAD_STARTS, end: PRELOAD_ENDS}
