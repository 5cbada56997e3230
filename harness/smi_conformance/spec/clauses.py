"""Where each requirement stands in its document, and a transition in the terms of the state machine."""

from dataclasses import dataclass

from smi_conformance.spec import catalogue, rca, transitions
from smi_conformance.spec.rca_messages import Kind
from smi_conformance.spec.sdi_io_model import ENUMERATIONS, io_id
from smi_conformance.spec.smi import smi_id
from smi_conformance.spec.timers import TIMERS

_SMI_VERSIONS = {"bl4r3": "version 1.1 (0.A)", "bl4r4": "a later version whose number we do not know"}
_RCA_TABLES = {
    Kind.map_data: ("4.3", 5),
    Kind.map_data_acknowledgement: ("4.3", 6),
    Kind.prepare_map_data_command: ("4.3", 7),
    Kind.prepare_map_data_acknowledgement: ("4.3", 8),
    Kind.map_data_request: ("4.3", 9),
    Kind.map_data_version_check: ("4.3", 10),
    Kind.railway_specific_parameter_data: ("4.3", 11),
    Kind.railway_specific_parameter_data_acknowledgement: ("4.3", 12),
    Kind.activation_command: ("4.4", 13),
    Kind.activation_acknowledgement: ("4.4", 14),
    Kind.activation_status: ("4.4", 15),
}
HEADINGS = ("Source", "Trigger", "Guard", "Effects", "Target")


@dataclass(frozen=True)
class Clause:
    document: str
    version: str
    section: str

    def __str__(self) -> str:
        return f"{self.document}, {self.version}, section {self.section}"


def clause_of(key: str, edition: str) -> Clause | None:
    """None for a rule of this project's own, and for an ID that this release does not know."""
    requirement = catalogue.everything().get(key)
    if requirement is None or requirement.kind == "Binding":
        return None
    match catalogue.suite_of(key):
        case "smi":
            return Clause("Eu.Doc.120", _SMI_VERSIONS[edition], _smi_section(requirement))
        case "sdi-io":
            return Clause("Interface specification SDI-IO", "information model 1.0.0", _sdi_io_section(requirement))
        case "rca":
            return Clause("RCA.Doc.74", "version 1.0", _rca_section(key))


def _smi_section(requirement: catalogue.Requirement) -> str:
    if requirement.kind == "scenario":
        return "3.1.1.3.2"
    if requirement.id in (timer.requirement for timer in TIMERS.values()):
        return "4.1.1"
    return "3.1.1.3.3.1" if requirement.id in (smi_id(182), smi_id(183)) else "3.1.1.3.3"


def _sdi_io_section(requirement: catalogue.Requirement) -> str:
    if requirement.id in (io_id(129), io_id(454)):
        return "2"
    literals = (number for each in ENUMERATIONS.values() for _, number in each.literals.values())
    enumerated = (*literals, *(each.number for each in ENUMERATIONS.values()))
    return "2.3" if requirement.id in map(io_id, enumerated) else "2.2"


def _rca_section(key: str) -> str:
    for kind, (section, table) in _RCA_TABLES.items():
        if key == rca.rca_id(kind):
            return f"{section}, table {table}"
    place = key.partition("/")[2]
    return place if place[0].isdigit() else "4, table 3"


def transition_of(key: str, edition: str) -> tuple[str, ...] | None:
    """A text for each of HEADINGS. None unless it is a Def that can fire."""
    row = next((row for row in transitions.table(edition) if smi_id(row.number) == key), None)
    if row is None:
        return None
    source = "DATA_UPDATE" if row.sources == transitions.DATA_UPDATE else ", ".join(row.sources)
    effects = "; ".join(map(_effect, row.effects)) or "none"
    return source, _trigger(row, edition), _guard(row, edition), effects, row.target or "none: the state stays"


def _trigger(row: transitions.Transition, edition: str) -> str:
    if row.timer:
        return f"{TIMERS[row.timer].name} expires"
    methods = {trigger: method for method, trigger in transitions.preload_triggers(edition).items()}
    if row.trigger in methods:
        return f"{row.trigger} ({methods[row.trigger]})"
    special = {transitions.ENTRY: "the state is entered", transitions.COMPLETION: "none: it follows at once"}
    return special.get(row.trigger, row.trigger)


def _guard(row: transitions.Transition, edition: str) -> str:
    if row.guard == transitions.IN_MAINTENANCE:
        return "F_EST_EfeS is in WAITING_FOR_DATA_UPDATE" if edition == "bl4r3" else "OperationState is Maintenance"
    return row.guard or "none"


def _effect(effect: transitions.Effect) -> str:
    what, value = effect
    if what == transitions.SEND:
        return f"send {value} to F_EST_EfeS"
    if value == transitions.BY_READINESS:
        return f"{what} becomes ReadyForActivation if the item is ready, else NotYetActivatable"
    return value if what == transitions.DO else f"{what} becomes {value}"
