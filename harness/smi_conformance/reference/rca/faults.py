"""Every fault of the RCA reference subsystems."""

from smi_conformance.reference.settings import Fault
from smi_conformance.spec.rca import DAMAGE, ENCODING, QUEUE, RULES, VARIABLES, rca_id

PREFIX = "rca-"

_OF_THE_APS: dict[str, tuple[str | int, str]] = {
    "no-restriction": ("7.1.4", "acknowledges the preparation without restricting the area"),
    "new-elements-unrestricted": ("7.1.4", "activates without restricting the new elements"),
    "restriction-lapses": ("7.1.4", "releases the area for a moment while it activates"),
    "releases-early": ("7.1.4", "releases the area as soon as it has activated"),
    "releases-before-commit": ("7.1.4", "releases the area on activation_status, but does not commit"),
    "never-releases": ("7.1.4", "keeps the area restricted after the commit"),
    "restricts-on-preload": ("7.1.2", "restricts the area as soon as map_data arrives"),
    "restricts-on-version-check": (6, "restricts the area on map_data_version_check"),
    "restricts-on-parameters": (10, "restricts the area when parameters arrive"),
    "drops-map-on-prepare": ("7.1.4", "stops using its Map Data on prepare_map_data_command"),
    "unrestricted-after-version-check": ("7.1.3", "does not restrict the area for Map Data that it had kept"),
    "unreleased-after-version-check": ("7.1.3", "does not release the area for Map Data that it had kept"),
    "activates-on-prepare": ("7.1.4", "activates on prepare_map_data_command"),
    "releases-on-disconnect": ("3.2.1", "releases the area when it loses the DCM, and stays on the new Map Data"),
    "hides-failed-preparation": ("3.2.1", "acknowledges a preparation that failed as Prepared"),
    "ignores-preparation": (3, "does not answer prepare_map_data_command"),
    "wrong-version-prepared": (4, "acknowledges the preparation of another version"),
    "undated-prepared": ("4.2", "leaves dateTime at 0 in prepare_map_data_acknowledgement"),
    "wrong-checksum-prepared": (ENCODING, "sends prepare_map_data_acknowledgement with a wrong checksum"),
    "undefined-restriction": (VARIABLES, "shows a Restriction of 3"),
    "trusts-preparation": (DAMAGE, "does not check the checksum of prepare_map_data_command"),
}
# Only the last subsystem has these, so a suite that looks at just the first does not find them.
_OF_THE_LAST: dict[str, tuple[str | int, str]] = {
    "invents-a-version": ("7.1.1", "names a version in its request though it has no Map Data"),
    "runs-on-erased-data": ("7.1.1", "shows an active version though it has no Map Data"),
    "activates-first-data": ("7.1.1", "activates map_data at once if it has no active Map Data"),
    "commits-on-preload": ("7.1.2", "commits an update as soon as it is preloaded"),
    "wrong-version-acknowledged": ("7.1.2", "acknowledges map_data with another version"),
    "activates-on-preload": ("7.1.2", "activates an update as soon as it is preloaded"),
    "drops-map-on-preload": ("7.1.2", "stops using its Map Data when an update arrives"),
    "stale-after-restart": ("7.1.3", "keeps its Map Data active over a restart"),
    "resumes-after-restart": ("7.1.3", "comes back from a restart with uncommitted Map Data active"),
    "idle-after-restart": ("7.1.3", "acknowledges the first activation after a restart, but does not activate"),
    "no-request": ("7.1.3", "does not request Map Data after a restart"),
    "requests-wrong-version": ("7.1.3", "names another version than it holds in its request"),
    "commits-early": ("7.1.4", "commits on activation_command"),
    "commits-for-a-moment": ("7.1.4", "commits on activation_command, and takes that back at once"),
    "reverts-after-commit": ("7.1.4", "returns to the old Map Data a little after the commit"),
    "reactivates-after-abort": ("3.2.1", "rolls back, and returns to the new Map Data a little later"),
    "commits-preload-on-restart": ("3.2.1", "comes back from a restart with preloaded Map Data as committed"),
    "activates-on-abort": ("3.2.1", "activates on an abort what it had only preloaded"),
    "denies-preload": ("3.2.1", "answers UnableToPreload, but preloads"),
    "denies-activation": ("3.2.1", "answers UnableToActivate, but activates"),
    "no-rollback": ("3.2.1", "stays on the new Map Data after an abort"),
    "forgets-commit-on-abort": ("3.2.1", "has no committed Map Data left after an abort"),
    "commits-on-abort": ("3.2.1", "commits on any activation_status"),
    "commits-on-disconnect": ("3.2.1", "commits when it loses the DCM"),
    "commits-on-restart": ("3.2.1", "comes back from a restart with uncommitted Map Data as committed"),
    "hides-failed-preload": ("3.2.1", "acknowledges a preload that failed as Preloaded"),
    "hides-failed-activation": ("3.2.1", "acknowledges an activation that failed as Activated"),
    "ignores-checksum": (DAMAGE, "does not check the checksum"),
    "ignores-length": (DAMAGE, "does not check the length"),
    "checks-only-map-data": (DAMAGE, "checks the checksum of map_data, but not that of a command"),
    "sends-wrong-checksum": (ENCODING, "sends a wrong checksum"),
    "sends-wrong-length": (ENCODING, "sends a wrong length"),
    "wrong-checksum-activated": (ENCODING, "sends activation_acknowledgement with a wrong checksum"),
    "wrong-checksum-request": (ENCODING, "sends map_data_request with a wrong checksum"),
    "trusts-status": (DAMAGE, "does not check the checksum of activation_status"),
    "trusts-parameters": (DAMAGE, "does not check the checksum of railway_specific_parameter_data"),
    "drops-map-on-damage": (DAMAGE, "stops using its Map Data when a damaged message arrives"),
    "deaf-after-damage": (1, "ignores every message after a damaged one"),
    "variables-trail": (VARIABLES, "changes its variables a little after it has acknowledged"),
    "answers-twice": (QUEUE, "sends each acknowledgement twice"),
    "loses-queue": (QUEUE, "empties its queue when a session closes"),
    "undated-preloaded": ("4.2", "leaves dateTime at 0 in map_data_acknowledgement"),
    "undated-activated": ("4.2", "leaves dateTime at 0 in activation_acknowledgement"),
    "undated-request": ("4.2", "leaves dateTime at 0 in map_data_request"),
    "undated-parameters": ("4.2", "leaves dateTime at 0 in railway_specific_parameter_data_acknowledgement"),
    "undated-refusal": ("4.2", "leaves dateTime at 0 in a negative acknowledgement"),
    "acknowledges-status": (QUEUE, "answers activation_status with a message that no message calls for"),
    "uncommits-on-activation": ("7.1.4", "has no committed Map Data from activation_command until the commit"),
    "uncommits-after-commit": ("7.1.4", "returns to the old CommittedVersion for a moment after the commit"),
    "ignores-map-data": (1, "does not answer map_data"),
    "ignores-activation": (7, "does not answer activation_command"),
    "forgets-on-version-check": (6, "drops its committed Map Data on map_data_version_check"),
    "drops-map-on-parameters": (10, "stops using its Map Data when parameters arrive"),
    "preloads-nothing": (1, "acknowledges map_data, but does not keep it"),
    "wrong-id-acknowledged": (2, "acknowledges map_data with another ID"),
    "wrong-subsystem-id": (5, "sends zeros as its Subsystem_ID"),
    "refuses-version-check": (ENCODING, "refuses map_data_version_check"),
    "activates-nothing": (7, "acknowledges activation_command, but does not activate"),
    "wrong-version-activated": (8, "acknowledges the activation of another version"),
    "never-commits": (9, "ignores the activation_status Completed"),
    "ignores-parameters": (10, "does not answer railway_specific_parameter_data"),
    "wrong-parameters-acknowledged": (11, "acknowledges another version of the parameters"),
}


_PRELOAD = ("restricts-on-preload", "activates-on-preload", "drops-map-on-preload", "commits-on-preload")
_ACTIVATION = (
    *("no-restriction", "new-elements-unrestricted", "restriction-lapses", "releases-early", "activates-on-prepare"),
    *("releases-before-commit", "never-releases", "commits-early", "commits-for-a-moment", "reverts-after-commit"),
)
# In an update these break 7.1.4, whichever message they are about.
_PLAIN = (
    *("ignores-map-data", "preloads-nothing", "ignores-preparation", "wrong-version-prepared", "ignores-activation"),
    *("activates-nothing", "wrong-version-activated", "never-commits"),
)
_ABORT = ("no-rollback", "forgets-commit-on-abort", "commits-on-abort")
_RESTART = ("stale-after-restart", "no-request", "requests-wrong-version")
_IN_AN_UPDATE = (*_ACTIVATION, *_PLAIN)
_LATE = (
    *(*_PRELOAD, "activates-first-data", "runs-on-erased-data", "stale-after-restart", "activates-on-prepare"),
    *("restriction-lapses", "releases-early", "commits-early", "commits-for-a-moment", "commits-on-abort"),
    *("forgets-commit-on-abort", "commits-on-disconnect", "releases-on-disconnect", "forgets-on-version-check"),
    *("ignores-checksum", "ignores-length", "trusts-status", "drops-map-on-damage", "answers-twice"),
)
_ROLES = {"aps": "APS", "pe": "PE"}
# By scope: its words, and the faults that are also confined to it.
_SCOPES: dict[str, tuple[str, tuple[str, ...]]] = {
    "aps": ("in the APS", tuple(_OF_THE_LAST)),
    "pe": ("in PE", tuple(_OF_THE_LAST)),
    "late": ("a little later", _LATE),
    "update": (
        "from the second activation after a boot",
        ("releases-before-commit", "never-releases", "uncommits-after-commit", *_PLAIN),
    ),
    "later": ("from the fourth activation after a boot", (*_PRELOAD, *_IN_AN_UPDATE, *_ABORT, *_RESTART)),
    "worn": ("after 20 activations", ("no-restriction", "commits-early", "wrong-version-activated", "never-commits")),
    "after-abort": ("after an aborted update", (*_PRELOAD, *_IN_AN_UPDATE, *_ABORT, *_RESTART)),
    "after-damage": ("after a damaged message", _IN_AN_UPDATE),
    "after-refusal": ("after it was unable", (*_PRELOAD, *_IN_AN_UPDATE)),
    "after-restart": ("in the first update after a restart", _IN_AN_UPDATE),
}
# These need a bench, which 7.1.2 and 7.1.4 do without. Their scenarios belong to 3.2.1, which tells the same in prose.
_BY_THE_BENCH = ("after-refusal", "after-restart")

# By scope, or by a word of a fault's name: words of the scenario that finds it.
_HINTS = {
    "update": "7.1.4",
    "worn": "endurance",
    "after-refusal": "failed",
    "after-damage": "damage",
    "after-restart": "restart",
    "disconnect": "connection-lost",
    "rollback": "abort",
    "never": "first",
    "before": "first",
    "hides": "unable-to-activate-prepare",
    "denies": "unable-to-activate",
    "resumes": "3.2.1",
    "deaf": "map-data",
    "restricts": "only",
    "uncommits": "only",
    "acknowledges": "status",
    "unrestricted": "activation",
    "unreleased": "activation",
}

UNFAILABLE = {
    ("RCA.Doc.74/3.2.1-silent", "* does not answer"): "It shows that the bench has silenced the subsystem. "
    "An answer makes the scenario inconclusive.",
}

# By patterns of a step's text: the faults to try first, which the search would otherwise not reach.
LIKELY = {
    "no subsystem has changed a version *": ("rca-drops-map-on-prepare", "rca-uncommits-after-commit@update"),
    "the ActiveVersion of * has not changed": ("rca-activates-on-prepare@later",),
    "the PreloadedVersion of *": ("rca-preloads-nothing@update",),
    "* keeps its ActiveVersion at 0": ("rca-activates-first-data",),
}


def _hint(name: str) -> str:
    return "-".join(_HINTS[word] for word in name.split("-") if word in _HINTS)


def _requirement(name: str, place: str | int, scope: str) -> str:
    if scope in _BY_THE_BENCH or (name in _PLAIN and scope and scope not in _ROLES):
        return rca_id("3.2.1" if scope in _BY_THE_BENCH else "7.1.4")
    return str(place) if place in RULES else rca_id(place)


def faults(edition: str) -> list[Fault]:
    found = []
    for name, (place, text) in (_OF_THE_APS | _OF_THE_LAST).items():
        who = "The APS" if name in _OF_THE_APS else "The last subsystem"
        found.append(Fault(PREFIX + name, _requirement(name, place, ""), f"{who} {text}", hint=_hint(name)))
        for scope in (scope for scope, (_, names) in _SCOPES.items() if name in names):
            words = _SCOPES[scope][0]
            described = f"Only {_ROLES[scope]} {text}" if scope in _ROLES else f"{who} {text}, but only {words}"
            hint = _hint(name) if scope in (*_ROLES, "late") else _HINTS.get(scope, scope)
            # Unconfined, these let no scenario get as far as an update. So they count as faults in their own right.
            confined = "" if scope == "update" else words
            requirement = _requirement(name, place, scope)
            found.append(Fault(f"{PREFIX}{name}@{scope}", requirement, described, scope=confined, hint=hint))
    return found


def share(fault: str | None, role: str, last: bool) -> tuple[str, str]:
    """The fault's name without its prefix, and its scope, if such a subsystem has it."""
    name, _, scope = (fault or "").removeprefix(PREFIX).partition("@")
    has = role == _ROLES[scope] if scope in _ROLES else role == "APS" if name in _OF_THE_APS else last
    return (name, scope) if has and (fault or "").startswith(PREFIX) else ("", "")
