"""A device that can be reached only over its own dial."""

from contextlib import ExitStack

import pytest

from smi_conformance.driving import preflight
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage
from smi_conformance.profile.fields import host_and_port
from smi_conformance.profile.reader import read_profile
from smi_conformance.reference.smi.device import free_port
from smi_conformance.text import InputError
from support.local_server import closed_port
from support.product import edited, eventually, in_process, tables
from support.relay import relay

URI = "urn:smi-conformance:reference:device"


@pytest.fixture
def lab_with(reference, monkeypatch):
    """The device has just booted, and dials."""
    monkeypatch.setattr(preflight, "PATIENCE", 0.3)

    def make(boot=10, **connection):
        profile = edited(in_process(reference), "dials", connection=connection, deadlines={"boot": boot})
        lab = stack.enter_context(Lab(read_profile(profile)))
        Stage(lab).act("restore")
        return lab

    with ExitStack() as stack:
        yield make


@pytest.mark.parametrize("firewall", ["refuses", "hangs up"])
def test_a_dead_endpoint_is_stated_and_the_dial_is_used(reference, lab_with, firewall):
    target = host_and_port(tables(reference)["connection"]["endpoint"])[1]
    with closed_port() if firewall == "refuses" else relay(0, target, lambda data: None) as port:
        lab = lab_with(endpoint=f"opc.tcp://127.0.0.1:{port}")
        eventually(lambda: lab.listener.waiting)
        device = preflight.identify(lab)
    assert (device.application_uri, device.endpoint, lab.server.forwards) == (URI, "", False)
    assert [(each.kind, each.name) for each in device.discrepancies] == [("endpoint", f"opc.tcp://127.0.0.1:{port}")]


def test_a_device_that_has_stopped_dialling_is_restarted_only_with_leave(lab_with):
    lab, said, asked = lab_with(endpoint=None, boot=1), [], []
    eventually(lambda: lab.listener.waiting)
    Stage(lab).advance(61)
    lab.loop.run(lab.listener.hang_up)
    lab.say = said.append
    with pytest.raises(InputError, match="no dial came"):
        preflight.identify(lab)
    assert "Restart the device" in said[0]
    lab.before_restart = lambda: asked.append(lab.listener.waiting)
    device = preflight.identify(lab)
    assert (device.application_uri, device.discrepancies, asked) == (URI, [], [False])
    session = lab.loop.run(lab.server.open, lab.loop.run(lab.listener.next_dial, 5))
    assert lab.loop.run(session.running)
    lab.loop.run(session.close)


def test_a_dial_under_another_name_is_named(lab_with):
    with pytest.raises(InputError, match=f'its ServerUri is "{URI}", not "urn:other"'):
        preflight.identify(lab_with(endpoint=None, server_uri="urn:other", boot=0.5))


def test_with_neither_way_open_nothing_is_restarted(lab_with):
    with closed_port() as port:
        lab = lab_with(endpoint=f"opc.tcp://127.0.0.1:{port}", listen=f"127.0.0.1:{free_port()}")
        lab.before_restart = pytest.fail
        with pytest.raises(InputError, match=r"Cannot reach .* leave out connection\.endpoint"):
            preflight.identify(lab)
