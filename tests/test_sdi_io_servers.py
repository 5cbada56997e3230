"""The SDI-IO checks on servers that differ from the reference device. Each test bends one thing in it."""

import pytest
from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.sdi_io import classes, enumerations
from smi_conformance.driving.sdi_io.attributes import Subject
from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.verdicts import Stop
from smi_conformance.profile.reader import check_profile
from smi_conformance.reference.access import Access
from smi_conformance.reference.sdi_io.channel import channels
from smi_conformance.reference.sdi_io.faults import Mutation
from smi_conformance.reference.sdi_io.nodes import Nodes
from smi_conformance.reference.server import DeviceServer
from smi_conformance.reference.settings import DeviceSettings
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.loop import Loop

SINGLE = model.INPUT + model.SINGLE
ATTRIBUTES = ua.AttributeIds


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    loop = Loop()
    server = DeviceServer("device", "127.0.0.1", Access(DeviceSettings(), tmp_path_factory.mktemp("device")))
    loop.run(server.start)
    yield server
    loop.run(server.server.stop)
    loop.close()


class Device:
    """One input and one output."""

    def __init__(self, server, folder):
        self.server = server
        self.space = server.server.iserver.aspace
        self.nodes = Nodes(server, server.namespace, channels(2), Mutation())
        self.value = self.nodes.variables["Input1", "logicalInputValue"]
        self._folder = folder

    def find(self, name):
        own = (node for node in list(self.space.keys()) if node.NamespaceIndex == self.server.namespace)
        return next(
            node for node in own if self.space[node].attributes[ATTRIBUTES.BrowseName].value.Value.Value.Name == name
        )

    def set(self, node, attribute, value=None, kind=None, status="Good"):
        data = ua.DataValue(ua.Variant(value, kind), ua.StatusCode(getattr(ua.StatusCodes, status)))
        self.space[node].attributes[attribute].value = data

    def rename(self, node, name):
        for parent in list(self.space.keys()):
            for reference in self.space[parent].references if parent.NamespaceIndex else ():
                if reference.NodeId == node:
                    reference.BrowseName = ua.QualifiedName(name, node.NamespaceIndex)

    def judge(self, *checks, declared=()):
        """The verdict of each check, and all reasons and remarks."""
        raw = {
            "format": 1,
            "device": {"name": "Bent", "suites": ["sdi-io"]},
            "connection": self.server.connection,
            "deadlines": {"reaction": 0.3},
            "sdi_io": {"channels": [{"name": name, "kind": "input"} for name in declared]},
        }
        verdicts, texts = [], []
        with Lab(check_profile(raw, self._folder, "profile")) as lab:
            lab.server.timeout = 60
            client = Client(Stage(lab))
            for check in checks:
                try:
                    check(client)
                    verdicts.append("pass")
                except Stop as stop:
                    verdicts.append(stop.verdict)
                    texts.append(str(stop))
            client.close()
        return verdicts, " ".join([*texts, *(event.name for event in client.trace.events if event.kind == "remark")])


@pytest.fixture
def device(running, tmp_path):
    device = Device(running, tmp_path)
    yield device
    device.nodes.remove()


def value(check, *arguments):
    return lambda client: getattr(Subject(client, model.INPUT, "logicalInputValue"), check)(*arguments)


def typed(client):
    classes.typed(client, SINGLE)


def declared(client):
    classes.declared_exist(client, SINGLE)


def literal(client):
    enumerations.literal(client, "LogicalInputValue", "SwitchedOn", 2)


@pytest.mark.parametrize(
    ("sent", "verdict", "words"),
    [
        ((1, ua.VariantType.Byte), "pass", "is sent as Byte"),
        ((None,), "fail", "has no value"),
        ((True,), "fail", "it is True"),
        ((None, None, "BadUserAccessDenied"), "inconclusive", "BadUserAccessDenied"),
        ((None, None, "BadWaitingForInitialData"), "inconclusive", "BadWaitingForInitialData"),
    ],
)
def test_what_a_read_gives(device, sent, verdict, words):
    device.set(device.value, ATTRIBUTES.Value, *sent)
    verdicts, text = device.judge(value("readable", "LogicalInputValue"))
    assert (verdicts, words in text) == ([verdict], True), text


def test_a_server_with_fixed_sampling_rates_passes_by_its_faster_one(device, monkeypatch):
    monkeypatch.setattr(device.server, "grant_sampling", lambda _, asked: 100 if asked <= 100 else 500)
    assert device.judge(value("granted", 250), value("granted", 50))[0] == ["pass", "fail"]


def test_supertypes_are_found_without_inverse_references(device):
    for name in (f"{SINGLE}Type", "LogicalInputValue"):
        node = device.space[device.find(name)]
        node.references[:] = [each for each in node.references if each.IsForward]
    checks = (lambda client: classes.derives(client, SINGLE, model.INPUT), value("has_type", "LogicalInputValue"))
    assert device.judge(*checks)[0] == ["pass", "pass"]


def test_a_multi_state_variable_may_list_its_own_literals(device):
    references = device.space[device.find("LogicalInputValue")].references
    device.space[device.value].references += [each for each in references if each.BrowseName.Name == "EnumValues"]
    device.set(device.value, ATTRIBUTES.DataType, ua.NodeId(ua.ObjectIds.UInt32))
    verdicts, text = device.judge(value("has_type", "LogicalInputValue"), literal)
    assert (verdicts, "is a multi-state UInt32" in text) == (["pass", "pass"], True)


def test_types_and_literals_that_the_server_withholds_are_inconclusive(device):
    literals = device.space[device.find("LogicalInputValue")].references[-1].NodeId
    device.set(literals, ATTRIBUTES.Value, status="BadUserAccessDenied")
    device.set(device.find(f"{SINGLE}Type"), ATTRIBUTES.BrowseName, status="BadUserAccessDenied")
    assert device.judge(typed, literal, value("present"))[0] == ["inconclusive", "inconclusive", "pass"]


@pytest.mark.parametrize("name", ["Input1", "GenericIO"])
def test_what_cannot_be_browsed_is_not_taken_to_be_absent(device, monkeypatch, name):
    service, node = device.server.server.iserver.view_service, device.find(name)
    browse, denied = service._browse, ua.BrowseResult(ua.StatusCode(ua.StatusCodes.BadUserAccessDenied))
    monkeypatch.setattr(service, "_browse", lambda asked: denied if asked.NodeId == node else browse(asked))
    verdicts, text = device.judge(value("present"), declared, declared=["Input1"])
    assert verdicts == ["inconclusive", "pass" if name == "Input1" else "inconclusive"]
    assert "refuses to browse" in text


def test_a_copied_placeholder_is_no_channel(device):
    device.rename(device.find("Input1"), "<Input>")
    verdicts, text = device.judge(typed, classes.subsystem_exists)
    assert (verdicts, "GenericIO/<Input>" in text) == (["not-applicable", "pass"], True)


def test_a_name_that_two_channels_have_is_inconclusive(device):
    device.rename(device.find("Output1"), "Input1")
    assert device.judge(declared, declared=["Input1"])[0] == ["inconclusive"]
