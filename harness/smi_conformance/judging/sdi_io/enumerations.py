"""Checks of an enumeration and its literals."""

from dataclasses import dataclass

from smi_conformance.judging.judgement import Judgement, failed, inconclusive, passed, remark
from smi_conformance.judging.sdi_io.conclusion import conclude
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.judging.sdi_io.names import data_type_meant, fold, meaning, plain
from smi_conformance.judging.sdi_io.survey import Declaration, Literals, Survey
from smi_conformance.judging.sdi_io.wants import Answer
from smi_conformance.spec import sdi_io_model as model

INTEGERS = {
    *("Integer", "SByte", "Int16", "Int32", "Int64"),
    *("UInteger", "Byte", "UInt16", "UInt32", "UInt64", "Index", "IntegerId", "Counter"),
}
NUMBERED = {*INTEGERS, "Enumeration"}
# Remarks of one step, so that a strange model does not flood the report.
MAX_REMARKS = 20


@dataclass(frozen=True)
class Definition:
    """How a device defines one of the specification's enumerations."""

    name: str
    # The one of OPC UA's own types that it derives from.
    base: str
    tables: tuple[Literals, ...]
    # The literals are the variable's own, and there is no data type.
    multi_state: bool = False

    @property
    def literals(self) -> Literals:
        return tuple(dict.fromkeys(pair for table in self.tables for pair in table))


def _of_type(survey: Survey, data_type: str | None, name: str) -> Definition | None:
    chain = [each for each in survey.chain(data_type) if not each.standard]
    meant = [each for each in chain if data_type_meant(each.name) == name]
    if not meant:
        return None
    # A supplier's subtype may leave literals out; the specification's type is the one nearest the root.
    tables = next((each.tables for each in (*reversed(meant), *chain) if each.tables), ())
    return Definition(meant[-1].name, survey.standard(data_type), tables)


def definition_of(survey: Survey, attribute: str, declaration: Declaration, name: str) -> Definition | None:
    if declaration.tables and (base := survey.standard(declaration.data_type)) in NUMBERED:
        return Definition(attribute, base, declaration.tables, multi_state=True)
    return _of_type(survey, declaration.data_type, name)


def literals_of(survey: Survey, attribute: str, declaration: Declaration) -> dict[int, str]:
    """The specification's name for each number. It does not number StatusTechnical, so there the device's count."""
    data_type = model.DATA_TYPES[attribute]
    numbers = dict(model.VALUES.get(data_type, {}))
    if data_type == model.STATUS and (own := definition_of(survey, attribute, declaration, data_type)):
        found = {name: number for number, text in reversed(own.literals) if (name := meaning(text, model.STATUSES))}
        numbers = {name: number for name, number in numbers.items() if name not in found} | found
    return {number: name for name, number in numbers.items()}


def _definitions(known: DeviceHistory, name: str) -> list[Definition]:
    """Those that the attributes use, or else any of that name."""
    survey, users = known.survey, [each for each in model.ATTRIBUTES if each.data_type == name]
    ways = dict.fromkeys(
        (each.name, way) for each in users for way in known.facts("declarations", each.owner, each.name).values()
    )
    if used := [found for attribute, way in ways if (found := definition_of(survey, attribute, way, name))]:
        return used
    known.require_data_types(name)
    enumerations = (node for node in survey.types if survey.standard(node) == "Enumeration")
    if spare := [found for node in enumerations if (found := _of_type(survey, node, name))]:
        return [each for each in spare if fold(each.name) == fold(name)] or spare
    expected = f"There should be an enumeration {name}"
    if any(survey.withheld(way.data_type) for _, way in ways):
        raise Answer(inconclusive(f"{expected}, but {survey.withholder} the data type of its attribute."))
    raise Answer(failed(f"{expected}. No data type has that name."))


def applies(known: DeviceHistory, name: str) -> Judgement:
    owners = [attribute.owner for attribute in model.ATTRIBUTES if attribute.data_type == name]
    known.instances(next(filter(known.survey.of, owners), owners[0]))
    if model.ENUMERATIONS[name].package == "flashing":
        known.require_flashing()
    return passed()


def defined(known: DeviceHistory, name: str) -> Judgement:
    values, wrong, remarks = model.VALUES[name].values(), [], []
    for each in _definitions(known, name):
        if each.multi_state:
            remarks.append(f"{name} is no data type: the variable {each.name} lists the literals itself.")
        elif each.base != "Enumeration":
            wrong.append(f"{each.name} derives from {each.base or 'nothing'}")
        elif fold(each.name) != fold(name):
            remarks.append(f"{name} is named {each.name}.")
        remarks += [f'{name} has the extra literal "{text}" = {n}.' for n, text in each.literals if n not in values]
    return conclude(f"{name} should be an enumeration", wrong, notes=map(remark, remarks[:MAX_REMARKS]))


def literal(known: DeviceHistory, name: str, wanted: str, number: int) -> Judgement:
    if wanted == "Flashing":
        known.require_flashing()
    siblings = {*model.VALUES[name], wanted}
    wrong, unknown, remarks = list[str](), list[str](), list[str]()
    for each in _definitions(known, name):
        here = [text for value, text in each.literals if value == number]
        spellings = [text for text in here if meaning(text, siblings) == wanted]
        elsewhere = [value for value, text in each.literals if value != number and plain(text) == plain(wanted)]
        if not each.tables:
            (unknown if known.survey.live else wrong).append(f"{each.name} publishes no literals")
        elif elsewhere:
            wrong.append(f"In {each.name} it is {elsewhere[0]}")
        elif not spellings:
            wrong.append(f'In {each.name}, {number} is "{here[0]}"' if here else f"{each.name} does not have it")
        elif not all(number in dict(table) for table in each.tables):
            remarks.append(f"The definition of {name} and its list of literals disagree on {wanted}.")
        remarks += [f'{name}.{wanted} is spelt "{text}".' for text in spellings if text != wanted]
    return conclude(f"{name} should have the literal {wanted} = {number}", wrong, unknown, map(remark, remarks))
