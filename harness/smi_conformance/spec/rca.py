"""What gets a verdict in RCA.Doc.74, and the node names of this project's binding for it."""

from smi_conformance.spec.catalogue import Requirement
from smi_conformance.spec.rca_messages import Kind

NOTES: tuple[str, ...] = (
    "RCA: RCA.Doc.74 is a concept and defines no encoding or transport. These verdicts hold for this project's "
    "provisional binding to OPC UA (docs/rca-binding.md), which is no part of any RCA or EULYNX specification. "
    "Its own rules have the IDs RCA.Binding/..., and a breach of one fails no section of the paper.",
    "RCA: the suite acts as the DCM and the IM. It takes a subsystem's versions and the APS's restriction from the "
    "binding's variables, and sees neither SCI nor the content of Map Data in use.",
)

ROOT, INBOX, FETCH = "RcaSmi", "Inbox", "Fetch"
PRELOADED, ACTIVE, COMMITTED = "PreloadedVersion", "ActiveVersion", "CommittedVersion"
RESTRICTION, WINDOW = "Restriction", "WindowOpen"
RESTRICTIONS = OPERABLE, AFFECTED, AFFECTED_AND_NEW = "Operable", "Affected", "AffectedAndNew"
# The bench actions that make a subsystem's next attempt at a command fail, and those that restart it.
BLOCKS = {
    "block-preload": Kind.map_data,
    "block-prepare": Kind.prepare_map_data_command,
    "block-activation": Kind.activation_command,
}
RESTART, ERASE, SILENCE = "restart-subsystem", "erase-map-data", "silence-subsystem"


def variables(role: str) -> tuple[str, ...]:
    return (PRELOADED, ACTIVE, COMMITTED, *{"APS": [RESTRICTION], "PE": [WINDOW]}.get(role, ()))


def rca_id(place: str | int) -> str:
    """A section, or a message by its number in table 3: several messages have no section of their own."""
    return f"RCA.Doc.74/{place}" if isinstance(place, str) else f"RCA.Doc.74/message-{place:d}"


# The rules that only the binding sets.
RULES = tuple(f"RCA.Binding/{rule}" for rule in ("encoding", "variables", "queue", "damage"))
ENCODING, VARIABLES, QUEUE, DAMAGE = RULES

_EMPTY = ("Software data", "Security data", "Communication parameter data")
_UNSEEN = {
    Kind.map_data: "Only the version that a subsystem shows is seen, not the content that it keeps.",
    Kind.railway_specific_parameter_data: "Whether the parameters take effect is not seen.",
}


def _system(number: int, title: str, *places: str | int, unseen: str = "", untestable: str = "") -> Requirement:
    """Section 2.4 does not number its requirements, so they are counted in the order of its table."""
    shown_by = tuple(map(rca_id, places))
    return Requirement(
        rca_id(f"2.4-{number}"), "System", title, shown_by=shown_by, not_applicable=untestable, unseen=unseen
    )


_NO_MEASURE = "The paper gives no measure of efficiency, so no scenario could pass or fail it."
_NO_RATE = "The paper names no rate. The suite runs 24 updates in a row, each as soon as the last one has ended."
_NO_TRAINS = "No trains run in the test: operation is seen only as ActiveVersion and Restriction."
_ONLY_MAPS = "Only Map Data is tried. The paper has no messages yet for System Configuration Data."

REQUIREMENTS: tuple[Requirement, ...] = (
    _system(1, "Distribution of generic Configuration Data", "7.1.1", "7.1.2", 1, 2, unseen=_ONLY_MAPS),
    _system(
        2, "Distribution of specific Configuration Data", 10, 11, unseen="Only Railway Specific Parameters are tried."
    ),
    _system(3, "Frequent distribution", "7.1.2", "7.1.4", unseen=_NO_RATE),
    _system(4, "Efficient distribution", untestable=_NO_MEASURE),
    _system(
        5,
        "Safe and secure distribution",
        "4.2",
        "7.1.3",
        unseen="Only the header and the version check after a restart are seen. The paper has no security measure "
        "that could be tested, and a pass is no safety case.",
    ),
    _system(6, "Distribution that does not affect operation", "7.1.2", 10, unseen=_NO_TRAINS),
    _system(7, "Distribution at runtime", "7.1.2", unseen=_NO_TRAINS),
    _system(
        8,
        "Access for external (legacy) systems",
        untestable="It concerns the DCM, which the suite plays itself, and the paper defines no such access.",
    ),
    _system(9, "Activation of generic Configuration Data", "7.1.4", 3, 4, 7, 8, 9, unseen=_ONLY_MAPS),
    _system(
        10,
        "Activation of specific Configuration Data",
        untestable="Section 3.2.2 leaves the activation of Railway Specific Parameters to a later release.",
    ),
    _system(11, "Frequent activation", "7.1.4", unseen=_NO_RATE),
    _system(12, "Efficient activation", untestable=_NO_MEASURE),
    _system(13, "Safe activation", "7.1.4", "3.2.1", unseen="Order and rollback are seen. A pass is no safety case."),
    _system(
        14,
        "Activation with the least impact on operation",
        "7.1.2",
        "7.1.4",
        unseen="The restriction is seen to last only from the preparation to the commit. Its extent is not seen.",
    ),
    _system(15, "Activation at runtime", "7.1.4", unseen=_NO_TRAINS),
    Requirement(rca_id("7.1.1"), "Scenario", "Initial distribution of Map Data"),
    Requirement(rca_id("7.1.2"), "Scenario", "Distribution of a Map Data update"),
    Requirement(rca_id("7.1.3"), "Scenario", "Restart of a subsystem"),
    Requirement(
        rca_id("7.1.4"),
        "Scenario",
        "Activation of Map Data",
        unseen="Which elements are restricted, and what the APS publishes over SCI, is not seen.",
    ),
    Requirement(rca_id("3.2.1"), "Concept", "A failed activation is rolled back, and the next one is as any other"),
    Requirement(
        rca_id("4.2"),
        "Message",
        "The header",
        unseen="dateTime is not held against a clock.",
    ),
    *(Requirement(rca_id(kind), "Message", kind.name, unseen=_UNSEEN.get(kind, "")) for kind in Kind),
    *(
        Requirement(
            rca_id(number),
            "Message",
            title,
            not_applicable="The paper lists this message in table 3, but gives it no content.",
        )
        for number, title in enumerate((name + end for name in _EMPTY for end in ("", " acknowledgement")), 12)
    ),
    Requirement(ENCODING, "Binding", "Messages are laid out, counted and summed as the binding says"),
    Requirement(VARIABLES, "Binding", "Variables hold defined values, and change before the message that reports it"),
    Requirement(QUEUE, "Binding", "A message is answered once, and the answer outlives the session"),
    Requirement(DAMAGE, "Binding", "A message with a wrong length or checksum changes nothing"),
)
