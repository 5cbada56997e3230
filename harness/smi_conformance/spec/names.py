"""The default SMI information model. Eu.Doc.76 defines the real one, so a profile can replace every name."""

ROOT_VARIABLES = ("OperationState", "UpdateInitState")
ITEM_STATES = ("PreloadState", "ActivationState")
ITEM_VERSIONS = ("CurrentVersion", "PreloadedVersion")
ROOT_METHODS = (
    "RegistrationsReady",
    "MaintainingFinished",
    "MDMSafeMaintenance",
    "MDMRequestReset",
    "StartAsyncPreload",
    "AbortUpdateProcess",
)
BL4R3_METHODS = ("PreloadStarted", "PreloadFinished")
FILE = "PreloadFile"
FILE_METHODS = ("Open", "Write", "Close")

# A literal's position is its number where a device publishes no enumeration.
ENUMERATIONS = {
    "OperationState": ("NotMaintenance", "Maintenance"),
    "PreloadState": ("na", "NotYetPreloadable", "ReadyForPreload", "Preloading", "PreloadingAborted"),
    "ActivationState": ("na", "NotYetActivatable", "ReadyForActivation", "Activating", "ActivationAborted"),
}
LITERALS = tuple(name for names in ENUMERATIONS.values() for name in names if name != "na")
# The item states in which a timer runs.
BUSY = ("Preloading", "Activating")

# Reading 8: the documents' other spellings.
SPELLINGS = {"ReadyForPreload": "ReadyForPreloading", "UpdateInitState": "UpdateIniState"}

RENAMEABLE = (
    *ROOT_VARIABLES,
    *ITEM_STATES,
    *ITEM_VERSIONS,
    *ROOT_METHODS,
    "Activate",
    *BL4R3_METHODS,
    FILE,
    *FILE_METHODS,
    *LITERALS,
    "na",
)


def item_methods(edition: str) -> tuple[str, ...]:
    return ("Activate", *(BL4R3_METHODS if edition == "bl4r3" else ()))


def qualified(name: str, item: str | None) -> str:
    """A node's name in traces and messages, such as `Firmware.PreloadState`."""
    return name if item is None or name in ROOT_VARIABLES or name in ROOT_METHODS else f"{item}.{name}"


def unqualified(name: str) -> tuple[str, str | None]:
    item, _, own = name.rpartition(".")
    return own, item or None
