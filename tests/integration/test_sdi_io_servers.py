"""The SDI-IO checks on servers that differ from the reference device. Each test bends one thing in it."""

import pytest
from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.sdi_io import preflight
from smi_conformance.profile.reader import check_profile
from smi_conformance.reference.access import Access
from smi_conformance.reference.sdi_io.channel import channels
from smi_conformance.reference.sdi_io.faults import Mutation
from smi_conformance.reference.sdi_io.nodes import Nodes
from smi_conformance.reference.server import DeviceServer
from smi_conformance.reference.settings import DeviceSettings
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.loop import Loop
from support.sdi_io import about, say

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
    """An input and an output, and a pair of each."""

    def __init__(self, server, folder):
        self.server = server
        self.space = server.server.iserver.aspace
        self.nodes = Nodes(server, server.namespace, channels(4), Mutation())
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

    def lab(self, declared=(), **keys):
        raw = {
            "format": 1,
            "device": {"name": "Bent", "suites": ["sdi-io"]},
            "connection": self.server.connection,
            "deadlines": {"reaction": 0.3},
            "sdi_io": {"channels": [{"name": name, "kind": "input", **keys} for name in declared]},
        }
        return Lab(check_profile(raw, self._folder, "profile"))

    def judge(self, *checks, **declared):
        """The verdict of each check, and all reasons and remarks."""
        with self.lab(**declared) as lab:
            lab.server.timeout = 60
            verdicts, texts = zip(*(say(lab, check) for check in checks), strict=True)
        return list(verdicts), " ".join(texts)


@pytest.fixture
def device(running, tmp_path):
    device = Device(running, tmp_path)
    yield device
    device.nodes.remove()


def value(then):
    return about("logicalInputValue", model.INPUT, then)


typed = f"Then every {SINGLE} has that type or a subtype of it"
declared = f"Then every {SINGLE} that the profile declares exists"
literal = 'Then LogicalInputValue has the literal "SwitchedOn" = 2'


@pytest.mark.parametrize(
    ("sent", "verdict", "words"),
    [
        ((1, ua.VariantType.Byte), "pass", "is sent as Byte"),
        ((None,), "fail", "has no value"),
        ((True,), "fail", "it is True"),
        ((None, None, "BadUserAccessDenied"), "inconclusive", "BadUserAccessDenied"),
        ((None, None, "BadTimeout"), "inconclusive", "BadTimeout"),
        ((1, ua.VariantType.Int32, "UncertainLastUsableValue"), "inconclusive", "Uncertain"),
        ((float("nan"),), "fail", "Double"),
        ((None, None, "BadWaitingForInitialData"), "inconclusive", "BadWaitingForInitialData"),
    ],
)
def test_what_a_read_gives(device, sent, verdict, words):
    device.set(device.value, ATTRIBUTES.Value, *sent)
    verdicts, text = device.judge(value("a read gives a value of LogicalInputValue"))
    assert (verdicts, words in text) == ([verdict], True), text


def test_a_server_with_fixed_sampling_rates_passes_by_its_faster_one(device, monkeypatch):
    monkeypatch.setattr(device.server, "grant_sampling", lambda _, asked: 100 if asked <= 100 else 500)
    assert device.judge(
        value("the server grants a sampling interval of 250 ms"),
        value("the server grants a sampling interval of 50 ms"),
    )[0] == ["pass", "fail"]


def test_supertypes_are_found_without_inverse_references(device):
    for name in (f"{SINGLE}Type", "LogicalInputValue"):
        node = device.space[device.find(name)]
        node.references[:] = [each for each in node.references if each.IsForward]
    checks = (f"Then {SINGLE} derives from {model.INPUT}", value("its data type is LogicalInputValue"))
    assert device.judge(*checks)[0] == ["pass", "pass"]


def test_a_multi_state_variable_may_list_its_own_literals(device):
    references = device.space[device.find("LogicalInputValue")].references
    device.space[device.value].references += [each for each in references if each.BrowseName.Name == "EnumValues"]
    device.set(device.value, ATTRIBUTES.DataType, ua.NodeId(ua.ObjectIds.UInt32))
    verdicts, text = device.judge(value("its data type is LogicalInputValue"), literal)
    assert (verdicts, "is a multi-state UInt32" in text) == (["pass", "pass"], True)


def test_types_and_literals_that_the_server_withholds_are_inconclusive(device):
    literals = device.space[device.find("LogicalInputValue")].references[-1].NodeId
    device.set(literals, ATTRIBUTES.Value, status="BadUserAccessDenied")
    device.set(device.find(f"{SINGLE}Type"), ATTRIBUTES.BrowseName, status="BadUserAccessDenied")
    assert device.judge(typed, literal, value("every instance has it"))[0] == ["inconclusive", "inconclusive", "pass"]


@pytest.mark.parametrize("name", ["Input1", "GenericIO"])
def test_what_cannot_be_browsed_is_not_taken_to_be_absent(device, monkeypatch, name):
    service, node = device.server.server.iserver.view_service, device.find(name)
    browse, denied = service._browse, ua.BrowseResult(ua.StatusCode(ua.StatusCodes.BadUserAccessDenied))
    monkeypatch.setattr(service, "_browse", lambda asked: denied if asked.NodeId == node else browse(asked))
    verdicts, text = device.judge(value("every instance has it"), declared, declared=["Input1"])
    assert verdicts == ["inconclusive", "pass" if name == "Input1" else "inconclusive"]
    assert "refuses to browse" in text


def test_a_copied_placeholder_is_no_channel(device):
    device.rename(device.find("Input1"), "<Input>")
    verdicts, text = device.judge(typed, "Then there is a GenericIO")
    assert (verdicts, "GenericIO/<Input>" in text) == (["not-applicable", "pass"], True)


def test_a_name_that_two_channels_have_is_inconclusive(device):
    device.rename(device.find("Output1"), "Input1")
    assert device.judge(declared, declared=["Input1"])[0] == ["inconclusive"]


IDENTIFIER, MESSAGE = "operationalIdentifierAdjacentSystem", "statusTechnicalManufacturerSpecificMessage"


@pytest.mark.parametrize(
    ("sent", "keys", "verdict"),
    [
        (b"Tor S\xfcd".ljust(20, b"\0"), {"adjacent_system": "Tor Süd"}, "pass"),
        (b"LX1".ljust(20, b"_"), {"adjacent_system": "LX2"}, "fail"),
        (bytes(20), {}, "fail"),
        (bytes(20), {"switch": False}, "inconclusive"),
        (bytes(20), {"switch": False, "adjacent_system": ""}, "pass"),
        (b"_" * 20, {}, "inconclusive"),
        (bytes(range(20)), {}, "inconclusive"),
    ],
)
def test_what_the_identifier_holds(device, sent, keys, verdict):
    device.set(device.nodes.variables["Input1", IDENTIFIER], ATTRIBUTES.Value, sent)
    then = "its bytes name an adjacent system\nAnd its value is what the profile declares, if anything"
    verdicts, text = device.judge(about(IDENTIFIER, model.CHANNEL, then), declared=["Input1"], **keys)
    assert verdicts == [verdict], text


@pytest.mark.parametrize(
    ("status", "state", "message", "verdict", "unseen"),
    [
        ("Ok", "SwitchedOn", [], "pass", True),
        ("Unknown", "Unknown", [], "pass", True),
        ("FailureCritical", "Disturbed", [], "pass", True),
        ("Warning", "SwitchedOn", [1], "pass", False),
        ("Warning", "SwitchedOn", [], "fail", False),
        ("Warning", "SwitchedOn", [0, 0], "inconclusive", False),
    ],
)
def test_a_status_that_nothing_else_explains_needs_a_reason(device, status, state, message, verdict, unseen):
    numbers = {"statusTechnical": model.STATUSES[status], "logicalInputValue": model.VALUES["LogicalInputValue"][state]}
    for name, sent in {**numbers, MESSAGE: message}.items():
        device.set(device.nodes.variables["Input1", name], ATTRIBUTES.Value, sent, ua.VariantType.Int32)
    then = "it gives a reason wherever statusTechnical is not Ok and no other attribute explains that"
    verdicts, text = device.judge(about(MESSAGE, model.CHANNEL, then))
    assert (verdicts, "No channel had a status" in text) == ([verdict], unseen), text


@pytest.mark.parametrize(("role", "verdict"), [(1, "pass"), (2, "fail"), (0, "inconclusive")])
def test_a_pair_has_both_roles(device, role, verdict):
    device.set(device.nodes.variables["Input2/ReferenceChannel", "channelType"], ATTRIBUTES.Value, role)
    assert device.judge("Then each pair has one ReferenceChannel and one ValidationChannel")[0] == [verdict]


@pytest.mark.parametrize(("system", "verdict"), [(b"ADJACENT-1", "fail"), (b"ADJACENT-2", "pass")])
def test_an_index_may_come_again_only_for_another_adjacent_system(device, system, verdict):
    device.set(device.nodes.variables["Input2", "index"], ATTRIBUTES.Value, 1)
    device.set(device.nodes.variables["Input2", IDENTIFIER], ATTRIBUTES.Value, system.ljust(20, b"_"))
    then = "Then no two inputs, and no two outputs, of one adjacent system have the same index"
    assert device.judge(then)[0] == [verdict]


@pytest.mark.parametrize(("ratio", "package"), [("NotConfigured", []), ("50%on", ["flashing"])])
def test_the_first_look_names_what_the_profile_omits(device, ratio, package):
    number = model.VALUES["DutyRatioFixedConfiguration"][ratio]
    device.set(device.nodes.variables["Output2", "dutyRatioFixedConfiguration"], ATTRIBUTES.Value, number)
    with device.lab(["input1", "Input2"]) as lab:
        found = [each.name for each in preflight.check(lab)["discrepancies"]]
    assert found == ["GenericIO/Output1", "GenericIO/Output2", *package]
