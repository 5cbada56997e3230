"""The SDI-IO suite on a second OPC UA stack."""

import pytest

from interop.node_device.launch import missing
from interop.node_sdi import nodeset
from interop.node_sdi.launch import node_sdi
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.driving.stage import Stage
from smi_conformance.profile.reader import read_profile
from smi_conformance.spec import sdi_io_model as model
from support.product import edited, not_passed, run, scenarios, verdicts

pytestmark = pytest.mark.skipif(bool(missing()), reason=str(missing()))
# On a real clock, the walks through every state of every channel take minutes. IO-275-flashing stands for them.
ALL_BUT_THE_LONG_WALKS = (
    *("IO-???", "*-value", "*-sampling", "IO-287-*", "IO-257-*", "IO-27?-flashing"),
    *("*-follows", "*-disturbed", "*-commanded", "*valent"),
)


def test_the_published_nodeset_conforms_with_remarks(tmp_path):
    with node_sdi(tmp_path, nodeset.published()) as profile:
        done, results = run(profile, tmp_path / "out", *scenarios(*ALL_BUT_THE_LONG_WALKS))
    absent = {"IO-284-equivalent", "IO-287-wiring"}
    assert (done.returncode, set(not_passed(results))) == (0, absent), not_passed(results)
    remarks = {each["id"]: each["remarks"] for each in results["scenarios"]}
    assert all(remark in remarks[key] for key, remark in nodeset.PUBLISHED_REMARKS.items())


@pytest.fixture(scope="module")
def small_device(tmp_path_factory):
    """It has only inputs, one session, few operations in a request and three monitored items."""
    folder = tmp_path_factory.mktemp("device")
    types = folder / "types.xml"
    types.write_text(nodeset.types().replace('"Disturbed" Value="3"', '"Disturbed" Value="4"'), encoding="utf-8")
    with node_sdi(folder, types, "small", "inputs-only") as profile:
        yield profile


def test_a_small_server_fails_only_what_is_wrong_with_it(small_device, tmp_path):
    wanted = scenarios("IO-???", "*-value", "*-sampling", "IO-260-follows")
    found = verdicts(run(small_device, tmp_path, *wanted)[1])
    assert {key: each for key, each in found.items() if each not in ("pass", "not-applicable")} == {"IO-306": "fail"}
    assert [found[key] for key in ("IO-269-sampling", "IO-260-follows", "IO-274")] == ["pass", "pass", "not-applicable"]


def test_the_client_waits_for_a_device_that_reboots(small_device):
    with Lab(read_profile(edited(small_device, "brisk", deadlines={"reaction": 3}))) as lab:
        stage = Stage(lab)
        stage.act("restore")
        client = Client(stage)
        found = [each.name for each in client.found.survey.of(model.CHANNEL)]
        client.close()
    assert found == ["Station/IO1/Key", "Station/IO1/Door", "Station/IO1/Lock"]
