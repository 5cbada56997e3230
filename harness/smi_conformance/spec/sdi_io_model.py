"""The classes, attributes and enumerations of SDI-IO. Each carries the number of its Eu.SDI-IO row."""

from dataclasses import dataclass

from smi_conformance.spec.catalogue import Package


@dataclass(frozen=True)
class Class:
    number: int
    name: str
    base: str | None = None
    abstract: bool = False


@dataclass(frozen=True)
class Attribute:
    number: int
    owner: str
    name: str
    data_type: str
    sampling_ms: int = 1000
    optional: bool = False
    package: Package = "basic"


@dataclass(frozen=True)
class Enumeration:
    number: int
    name: str
    # Each literal's value and row number.
    literals: dict[str, tuple[int, int]]
    package: Package = "basic"

    @property
    def values(self) -> dict[str, int]:
        return {name: value for name, (value, _) in self.literals.items()}


SUBSYSTEM, CONNECTION, CHANNEL = "GenericIO", "PhysicalChannelConnection", "LogicalChannel"
INPUT, OUTPUT = "LogicalInputChannel", "LogicalOutputChannel"
SINGLE, DUAL = "SingleChannel", "TwoChannels"
IDENTIFIER, SUPPLIER_MESSAGE, STATUS = "Byte[20]", "MultiStateDiscreteTypeSupplier", "StatusTechnical"
IDENTIFIER_LENGTH = 20

CLASSES = {
    each.name: each
    for each in (
        Class(286, CONNECTION),
        Class(237, SUBSYSTEM),
        Class(254, CHANNEL, abstract=True),
        Class(252, INPUT, CHANNEL, abstract=True),
        Class(261, INPUT + SINGLE, INPUT),
        Class(265, INPUT + DUAL, INPUT),
        Class(249, OUTPUT, CHANNEL, abstract=True),
        Class(276, OUTPUT + SINGLE, OUTPUT),
        Class(280, OUTPUT + DUAL, OUTPUT),
    )
}

ATTRIBUTES = (
    Attribute(287, CONNECTION, "channelType", "PhysicalChannelTwoChannelsType"),
    Attribute(438, SUBSYSTEM, "label", "String", optional=True),
    Attribute(255, CHANNEL, "index", "Integer"),
    Attribute(256, CHANNEL, "operationalIdentifierAdjacentSystem", IDENTIFIER),
    Attribute(257, CHANNEL, "statusTechnical", STATUS),
    Attribute(258, CHANNEL, "statusTechnicalManufacturerSpecificMessage", SUPPLIER_MESSAGE, optional=True),
    Attribute(260, INPUT, "logicalInputValue", "LogicalInputValue", 250),
    Attribute(269, INPUT + DUAL, "isValenceFailure", "Boolean", 250),
    Attribute(270, INPUT + DUAL, "valenceType", "ValenceType"),
    Attribute(272, OUTPUT, "dutyRatioFixedConfiguration", "DutyRatioFixedConfiguration", package="flashing"),
    Attribute(273, OUTPUT, "flashingPeriodFixedConfiguration", "FlashingPeriodFixedConfiguration", package="flashing"),
    Attribute(274, OUTPUT, "logicalOutputValueCommanded", "LogicalOutputValue", 250),
    Attribute(275, OUTPUT, "outputStatus", "OutputDisturbanceStatus", 250),
    Attribute(284, OUTPUT + DUAL, "isValenceFailure", "Boolean", 250),
    Attribute(285, OUTPUT + DUAL, "valenceType", "ValenceType"),
)
DATA_TYPES = {attribute.name: attribute.data_type for attribute in ATTRIBUTES}
SAMPLING_MS = {attribute.name: attribute.sampling_ms for attribute in ATTRIBUTES}
FLASHING = {attribute.name for attribute in ATTRIBUTES if attribute.package == "flashing"}

ENUMERATIONS = {
    each.name: each
    for each in (
        Enumeration(
            291, "PhysicalChannelTwoChannelsType", {"ReferenceChannel": (1, 292), "ValidationChannel": (2, 293)}
        ),
        Enumeration(
            294,
            "DutyRatioFixedConfiguration",
            {"Unknown": (0, 323), "75%on": (1, 295), "50%on": (2, 296), "25%on": (3, 297), "NotConfigured": (4, 334)},
            "flashing",
        ),
        Enumeration(
            299,
            "FlashingPeriodFixedConfiguration",
            {
                "Unknown": (0, 324),
                "2000ms": (1, 302),
                "1333ms": (2, 301),
                "1000ms": (3, 300),
                "800ms": (4, 303),
                "NotConfigured": (5, 335),
            },
            "flashing",
        ),
        Enumeration(
            305,
            "LogicalInputValue",
            {"Unknown": (0, 309), "SwitchedOff": (1, 307), "SwitchedOn": (2, 308), "Disturbed": (3, 306)},
        ),
        Enumeration(
            310,
            "LogicalOutputValue",
            {"Unknown": (0, 314), "SwitchedOff": (1, 312), "SwitchedOn": (2, 313), "Flashing": (3, 311)},
        ),
        Enumeration(
            315,
            "OutputDisturbanceStatus",
            {"Unknown": (0, 318), "NotPhysicallyDisturbed": (1, 316), "PhysicallyDisturbed": (2, 317)},
        ),
        Enumeration(319, "ValenceType", {"Unknown": (0, 325), "Antivalence": (1, 320), "Equivalence": (2, 321)}),
    )
}

# Eu.Doc.94 defines StatusTechnical. These are the numbers of the published NodeSet.
STATUSES = {"Unknown": 0, "Ok": 1, "Warning": 2, "FailureNonCritical": 3, "FailureCritical": 4}
# The literals of every data type that has some.
VALUES = {STATUS: STATUSES} | {name: each.values for name, each in ENUMERATIONS.items()}


def lineage(name: str) -> list[str]:
    """The class and its bases."""
    base = CLASSES[name].base
    return [name, *(lineage(base) if base else ())]


def channel_class(kind: str, wiring: str) -> str:
    return (INPUT if kind == "input" else OUTPUT) + (SINGLE if wiring == "single" else DUAL)


def valence_of(wiring: str) -> str:
    return {"antivalent": "Antivalence", "equivalent": "Equivalence"}[wiring]


def io_id(number: int) -> str:
    return f"Eu.SDI-IO.{number}"
