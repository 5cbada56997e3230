"""Sentences about classes, attributes and enumerations."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import pytest

from smi_conformance.driving.sdi_io import classes, enumerations
from smi_conformance.driving.sdi_io.attributes import Subject
from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.verdicts import Inconclusive
from smi_conformance.plugin.vocabulary import given, then
from smi_conformance.spec.sdi_io_model import CLASSES, DATA_TYPES, ENUMERATIONS


def _one_of(group: str, names: Iterable[str]) -> str:
    return f"(?P<{group}>{'|'.join(map(re.escape, dict.fromkeys(names)))})"


CLASS, BASE = _one_of("name", CLASSES), _one_of("base", CLASSES)
ATTRIBUTE = _one_of("attribute", DATA_TYPES)
DATA_TYPE = _one_of("data_type", DATA_TYPES.values())
ENUMERATION = _one_of("name", ENUMERATIONS)
INTERVAL = r"(?P<interval>\d{1,6}) ms"


@dataclass
class Topic:
    """What "it" means."""

    chosen: Subject | None = None

    @property
    def it(self) -> Subject:
        if self.chosen is None:
            raise Inconclusive("No attribute is in focus. Begin with: Given the attribute NAME of CLASS.")
        return self.chosen


@pytest.fixture
def client(stage: Stage) -> Client:
    return Client(stage)


@pytest.fixture
def topic() -> Topic:
    return Topic()


@given("the client has browsed the model")
def browsed(client: Client) -> None:
    _ = client.survey


@given(f"there is a {CLASS}")
def class_applies(client: Client, name: str) -> None:
    classes.applies(client, name)


@then("there is a GenericIO")
def subsystem(client: Client) -> None:
    classes.subsystem_exists(client)


@then(f"every {CLASS} has that type or a subtype of it")
def typed(client: Client, name: str) -> None:
    classes.typed(client, name)


@then(f"{CLASS} derives from {BASE}")
def derives(client: Client, name: str, base: str) -> None:
    classes.derives(client, name, base)


@then(f"no object has {CLASS} as its own type")
def abstract(client: Client, name: str) -> None:
    classes.abstract(client, name)


@then(f"every {CLASS} that the profile declares exists")
def declared(client: Client, name: str) -> None:
    classes.declared_exist(client, name)


@given(f"the attribute {ATTRIBUTE} of {CLASS}")
def mandatory(client: Client, topic: Topic, attribute: str, name: str) -> None:
    topic.chosen = Subject(client, name, attribute)


@given(f"the optional attribute {ATTRIBUTE} of {CLASS}, where it is present")
def optional(client: Client, topic: Topic, attribute: str, name: str) -> None:
    topic.chosen = Subject(client, name, attribute)
    topic.chosen.require_some()


@then("every instance has it")
def present(topic: Topic) -> None:
    topic.it.present()


@then(f"its data type is {DATA_TYPE}")
def has_type(topic: Topic, data_type: str) -> None:
    topic.it.has_type(data_type)


@then(f"it declares no minimum sampling interval above {INTERVAL}")
def allows_sampling(topic: Topic, interval: str) -> None:
    topic.it.allows_sampling(int(interval))


@then(f"a read gives a value of {DATA_TYPE}")
def readable(topic: Topic, data_type: str) -> None:
    topic.it.readable(data_type)


@then("its value is what the profile declares, if anything")
def as_declared(topic: Topic) -> None:
    topic.it.as_declared()


@then(f"the server grants a sampling interval of {INTERVAL}")
def granted(topic: Topic, interval: str) -> None:
    topic.it.granted(int(interval))


@given(f"there is a class that uses {ENUMERATION}")
def enumeration_applies(client: Client, name: str) -> None:
    enumerations.applies(client, name)


@then(f"{ENUMERATION} is an enumeration")
def enumeration(client: Client, name: str) -> None:
    enumerations.defined(client, name)


@then(ENUMERATION + r' has the literal "(?P<literal>[^"]+)" = (?P<number>\d{1,9})')
def has_literal(client: Client, name: str, literal: str, number: str) -> None:
    enumerations.literal(client, name, literal, int(number))
