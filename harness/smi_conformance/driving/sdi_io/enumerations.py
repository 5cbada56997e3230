"""Checks of an enumeration and its literals."""

from dataclasses import dataclass

from asyncua import ua

from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.driving.sdi_io.names import fold, meaning, plain
from smi_conformance.driving.sdi_io.survey import Literals, Survey, Variable
from smi_conformance.driving.sdi_io.surveyor import data_type_meant
from smi_conformance.judging.verdicts import Failed, Inconclusive
from smi_conformance.spec import sdi_io_model as model

INTEGERS = {
    *("Integer", "SByte", "Int16", "Int32", "Int64"),
    *("UInteger", "Byte", "UInt16", "UInt32", "UInt64", "Index", "IntegerId", "Counter"),
}


@dataclass(frozen=True)
class Definition:
    """How a device defines one of the specification's enumerations."""

    name: str
    # The one of OPC UA's own types that it derives from.
    base: str
    tables: list[Literals]
    # The literals are the variable's own, and there is no data type.
    multi_state: bool = False

    @property
    def literals(self) -> Literals:
        return list(dict.fromkeys(pair for table in self.tables for pair in table))


def _of_type(survey: Survey, data_type: ua.NodeId | None, name: str) -> Definition | None:
    chain = [each for each in survey.chain(data_type) if each.id.NamespaceIndex]
    meant = [each for each in chain if data_type_meant(each.name) == name]
    if not meant:
        return None
    # A supplier's subtype may leave literals out; the specification's type is the one nearest the root.
    tables = next((each.tables for each in (*reversed(meant), *chain) if each.tables), [])
    return Definition(meant[-1].name, survey.standard(data_type), tables)


def definition_of(survey: Survey, variable: Variable, name: str) -> Definition | None:
    if variable.tables and (base := survey.standard(variable.data_type)) in {*INTEGERS, "Enumeration"}:
        return Definition(variable.name, base, variable.tables, multi_state=True)
    return _of_type(survey, variable.data_type, name)


def _users(survey: Survey, name: str) -> list[Variable]:
    """One variable for each way in which the attributes of this type are declared."""
    variables = {
        (variable.data_type, str(variable.tables)): variable
        for instance in survey.instances
        for attribute, variable in instance.variables.items()
        if model.DATA_TYPES[attribute] == name
    }
    return list(variables.values())


def _definitions(survey: Survey, name: str) -> list[Definition]:
    """Those that the attributes use, or else any of that name."""
    used = [found for variable in _users(survey, name) if (found := definition_of(survey, variable, name))]
    enumerations = (node for node in survey.types if survey.standard(node) == "Enumeration")
    spare = [found for node in enumerations if (found := _of_type(survey, node, name))]
    return used or [each for each in spare if fold(each.name) == fold(name)] or spare


def _require(client: Client, name: str) -> list[Definition]:
    found = _definitions(client.survey, name)
    client.saw(
        name, definitions=[{"name": each.name, "base": each.base, "literals": each.literals[:100]} for each in found]
    )
    if not found and any(client.survey.withheld(each.data_type) for each in _users(client.survey, name)):
        raise Inconclusive(f"There should be an enumeration {name}. The server does not show its data types.")
    if not found:
        raise Failed(f"There should be an enumeration {name}. No data type has that name.")
    return found


def applies(client: Client, name: str) -> None:
    owners = [attribute.owner for attribute in model.ATTRIBUTES if attribute.data_type == name]
    client.instances(next(filter(client.survey.of, owners), owners[0]))
    if model.ENUMERATIONS[name].package == "flashing":
        client.require_flashing()


def defined(client: Client, name: str) -> None:
    values, wrong = model.VALUES[name], []
    for each in _require(client, name):
        if each.multi_state:
            client.trace.remark(f"{name} is no data type: the variable {each.name} lists the literals itself.")
        elif each.base != "Enumeration":
            wrong.append(f"{each.name} derives from {each.base or 'nothing'}")
        elif fold(each.name) != fold(name):
            client.trace.remark(f"{name} is named {each.name}.")
        for number, text in each.literals[:100]:
            if number not in values.values():
                client.trace.remark(f'{name} has the extra literal "{text}" = {number}.')
    client.conclude(f"{name} should be an enumeration", wrong)


def literal(client: Client, name: str, wanted: str, number: int) -> None:
    if wanted == "Flashing":
        client.require_flashing()
    siblings = {*model.VALUES[name], wanted}
    wrong: list[str] = []
    unknown: list[str] = []
    for each in _require(client, name):
        here = [text for value, text in each.literals if value == number]
        spellings = [text for text in here if meaning(text, siblings) == wanted]
        elsewhere = [value for value, text in each.literals if value != number and plain(text) == plain(wanted)]
        if not each.tables:
            (unknown if client.survey.live else wrong).append(f"{each.name} publishes no literals")
        elif elsewhere:
            wrong.append(f"In {each.name} it is {elsewhere[0]}")
        elif not spellings:
            wrong.append(f'In {each.name}, {number} is "{here[0]}"' if here else f"{each.name} does not have it")
        elif not all(number in dict(table) for table in each.tables):
            client.trace.remark(f"The definition of {name} and its list of literals disagree on {wanted}.")
        for text in spellings:
            if text != wanted:
                client.trace.remark(f'{name}.{wanted} is spelt "{text}".')
    client.conclude(f"{name} should have the literal {wanted} = {number}", wrong, unknown)
