"""Every fault of the RCA reference subsystems."""

from smi_conformance.reference.settings import Fault
from smi_conformance.spec.rca import rca_id

PREFIX = "rca-"

_OF_THE_APS: dict[str, tuple[str | int, str]] = {
    "no-restriction": ("7.1.4", "acknowledges the preparation without restricting the area"),
    "new-elements-unrestricted": ("7.1.4", "activates without restricting the new elements"),
    "restriction-lapses": ("7.1.4", "releases the area for a moment while it activates"),
    "releases-early": ("7.1.4", "releases the area as soon as it has activated"),
    "releases-before-commit": ("7.1.4", "releases the area on activation_status, but does not commit"),
    "never-releases": ("7.1.4", "keeps the area restricted after the commit"),
    "hides-failed-preparation": ("3.2.1", "acknowledges a preparation that failed as Prepared"),
    "ignores-preparation": (3, "does not answer prepare_map_data_command"),
    "wrong-version-prepared": (4, "acknowledges the preparation of another version"),
}
# Only the last subsystem has these, so a suite that looks at just the first does not find them.
_OF_THE_LAST: dict[str, tuple[str | int, str]] = {
    "invents-a-version": ("7.1.1", "names a version in its request though it has no Map Data"),
    "wrong-version-acknowledged": ("7.1.2", "acknowledges map_data with another version"),
    "activates-on-preload": ("7.1.2", "activates an update as soon as it is preloaded"),
    "drops-map-on-preload": ("7.1.2", "stops using its Map Data when an update arrives"),
    "stale-after-restart": ("7.1.3", "keeps its Map Data active over a restart"),
    "no-request": ("7.1.3", "does not request Map Data after a restart"),
    "requests-wrong-version": ("7.1.3", "names another version than it holds in its request"),
    "commits-early": ("7.1.4", "commits on activation_command"),
    "commits-for-a-moment": ("7.1.4", "commits on activation_command, and takes that back at once"),
    "no-rollback": ("3.2.1", "stays on the new Map Data after an abort"),
    "forgets-commit-on-abort": ("3.2.1", "has no committed Map Data left after an abort"),
    "commits-on-abort": ("3.2.1", "commits on any activation_status"),
    "commits-on-disconnect": ("3.2.1", "commits when it loses the DCM"),
    "commits-on-restart": ("3.2.1", "comes back from a restart with uncommitted Map Data as committed"),
    "hides-failed-preload": ("3.2.1", "acknowledges a preload that failed as Preloaded"),
    "hides-failed-activation": ("3.2.1", "acknowledges an activation that failed as Activated"),
    "ignores-checksum": ("4.2", "does not check the checksum"),
    "ignores-length": ("4.2", "does not check the length"),
    "checks-only-map-data": ("4.2", "checks the checksum of map_data, but not that of a command"),
    "sends-wrong-checksum": ("4.2", "sends a wrong checksum"),
    "sends-wrong-length": ("4.2", "sends a wrong length"),
    "preloads-nothing": (1, "acknowledges map_data, but does not keep it"),
    "wrong-id-acknowledged": (2, "acknowledges map_data with another ID"),
    "wrong-subsystem-id": (5, "sends zeros as its Subsystem_ID"),
    "refuses-version-check": (6, "refuses map_data_version_check"),
    "activates-nothing": (7, "acknowledges activation_command, but does not activate"),
    "wrong-version-activated": (8, "acknowledges the activation of another version"),
    "never-commits": (9, "ignores the activation_status Completed"),
    "ignores-parameters": (10, "does not answer railway_specific_parameter_data"),
    "wrong-parameters-acknowledged": (11, "acknowledges another version of the parameters"),
}


def faults(edition: str) -> list[Fault]:
    return [
        Fault(PREFIX + name, rca_id(place), f"{who} {text}")
        for who, table in (("The APS", _OF_THE_APS), ("The last subsystem", _OF_THE_LAST))
        for name, (place, text) in table.items()
    ]


def share(fault: str | None, aps: bool, last: bool) -> str:
    """The fault's name without its prefix if such a subsystem has it, else nothing."""
    own = (_OF_THE_APS if aps else {}) | (_OF_THE_LAST if last else {})
    return next((name for name in own if PREFIX + name == fault), "")
