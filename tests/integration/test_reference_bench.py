"""The reference device's bench actions, seen by a client that is not ours."""

import socket
import struct
import time
from urllib.parse import urlsplit

import pytest
from asyncua import ua
from asyncua.sync import Client

from smi_conformance.reference.bench import ControlPort
from smi_conformance.spec import lifecycle as est
from support.product import edited, faulty, run, scenarios, served, tables


class Device:
    def __init__(self, profile):
        self.profile, self.tables = profile, tables(profile)
        self.endpoint = self.tables["connection"]["endpoint"]
        self.act = ControlPort(None, int(self.tables["bench"]["command"][-1])).run

    def wait_for(self, state):
        end = time.monotonic() + 30
        while (seen := self.act("state")) != state:
            assert time.monotonic() < end, seen
            time.sleep(0.005)

    def call(self, client, *path, arguments=()):
        parent = client.nodes.objects.get_child([f"2:{name}" for name in ("SMI", *path[:-1])])
        return parent.call_method(f"{0 if 'PreloadFile' in path else 2}:{path[-1]}", *arguments)

    def install(self, data):
        """From a restore. Returns CurrentVersion."""
        self.act("restore")
        self.wait_for(est.WAITING_FOR_DATA_UPDATE)
        with Client(self.endpoint) as client:
            self.call(client, "RegistrationsReady")
            file = ("Configuration", "PreloadFile")
            handle = self.call(client, *file, "Open", arguments=[ua.Variant(6, ua.VariantType.Byte)])
            handle = ua.Variant(handle, ua.VariantType.UInt32)
            self.call(client, *file, "Write", arguments=[handle, data])
            self.call(client, *file, "Close", arguments=[handle])
            self.call(client, "Configuration", "Activate")
            end, log = time.monotonic() + 30, ""
            while "transition 88" not in (log := log + self.act("log")):
                assert time.monotonic() < end
            return client.nodes.objects.get_child(["2:SMI", "2:Configuration", "2:CurrentVersion"]).read_value()


@pytest.fixture
def device(reference):
    device = Device(reference)
    device.act("restore")
    device.wait_for(est.WAITING_FOR_DATA_UPDATE)
    device.act("log")
    return device


def test_the_fingerprint_follows_the_data_and_not_its_version(device):
    good = (device.profile.parent / device.tables["items"][0]["good"][0]["file"]).read_bytes()
    bad = good[:-1] + bytes([good[-1] ^ 1])
    baseline = device.act("fingerprint", "Configuration")
    assert (device.install(bad), device.act("fingerprint", "Configuration")) == ("1", baseline)
    with faulty(device.profile, "182-no-hash-check"):
        seen = [(device.install(data), device.act("fingerprint", "Configuration")) for data in (good, bad, good)]
    assert seen[0] == seen[2] and seen[0][0] == seen[1][0] and len({baseline, seen[0][1], seen[1][1]}) == 3


def test_after_a_power_cut_a_socket_is_silent_until_it_is_used(device):
    def started():
        with Client(device.endpoint) as client:
            return client.get_node(ua.ObjectIds.Server_ServerStatus_StartTime).read_value()

    before, address = started(), urlsplit(device.endpoint)
    hello = b"HELF" + struct.pack("<IIIIIIi", 32, 0, 65536, 65536, 0, 0, -1)
    with socket.create_connection((address.hostname, address.port), 30) as peer:
        peer.sendall(hello)
        assert peer.recv(100).startswith(b"ACK")
        device.act("power-cycle")
        assert started() > before
        peer.settimeout(0.1)
        with pytest.raises(TimeoutError):
            peer.recv(1)
        peer.settimeout(30)
        with pytest.raises(ConnectionResetError):
            peer.sendall(hello)
            peer.recv(1)


@pytest.mark.parametrize(
    ("action", "state"),
    [
        ("connect-pdi", est.OPERATIONAL),
        ("close-pdi", est.WAITING_FOR_PDI_OR_MAINTENANCE),
        ("release-pdi", est.WAITING_FOR_DATA_UPDATE),
    ],
)
def test_an_unfinished_pdi_connection_leads_on(device, action, state):
    device.act("advance", "20")
    device.act("start-pdi")
    assert device.act("state") == est.WAITING_FOR_PDI
    device.act(action)
    assert device.act("state") == state
    assert "transition 109" in device.act("log") and device.act("log") == ""


def test_a_device_without_an_mdm_never_waits_for_an_update(tmp_path):
    with served(tmp_path, "--without-mdm") as profile:
        device = Device(profile)
        device.wait_for(est.WAITING_FOR_PDI_OR_MAINTENANCE)
        with Client(device.endpoint) as client:
            device.call(client, "RegistrationsReady")
            device.call(client, "MDMSafeMaintenance")
        device.act("connect-pdi")
        device.act("release-pdi")
        assert device.act("state") == est.WAITING_FOR_NO_MAINTENANCE_TIMEOUT
        assert est.WAITING_FOR_DATA_UPDATE not in device.act("log")


def test_a_second_waiver_for_one_requirement_is_pointed_out(reference, tmp_path):
    waivers = [
        {"requirement": name, "reason": "Agreed", "reference": "NCR-7", "expires": "2999-01-01"}
        for name in ("Eu.Gen-SMI.95", "Eu.Gen-SMI.99", "eu.gen-smi.95")
    ]
    done, _ = run(edited(reference, "twice-waived", waivers=waivers), tmp_path, *scenarios("SD-1.1.2"))
    assert done.returncode == 0 and done.stdout.count("already has a waiver") == 1
    assert "waivers[3]: Eu.Gen-SMI.95 already has a waiver, waivers[1]" in done.stdout
