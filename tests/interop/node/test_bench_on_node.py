"""The node-opcua device's own bench actions."""

import socket
import struct
import time
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from interop.node_device.launch import missing, node_device
from smi_conformance.bench.adapters import make_adapter
from smi_conformance.profile.reader import read_profile

pytestmark = pytest.mark.skipif(bool(missing()), reason=missing() or "")


def test_a_power_cut_says_no_goodbye_and_keeps_the_data(tmp_path):
    hello = b"HELF" + struct.pack("<IIIIIIi", 32, 0, 65536, 65536, 0, 0, -1)
    with node_device(tmp_path, "--scale", "50") as path:
        profile = read_profile(path)
        act, address = make_adapter(profile, ExitStack()).run, urlsplit(profile.connection.endpoint)
        before = act("fingerprint", profile.items[0].name)
        with socket.create_connection((address.hostname, address.port), 30) as peer:
            peer.sendall(hello)
            assert peer.recv(100).startswith(b"ACK")
            act("power-cycle")
            end = time.monotonic() + 30
            while act("state") != "WAITING_FOR_PDI_OR_MAINTENANCE":
                assert time.monotonic() < end
            peer.settimeout(0.1)
            with pytest.raises(TimeoutError):
                peer.recv(1)
            peer.settimeout(30)
            with pytest.raises(ConnectionResetError):
                peer.sendall(hello)
                peer.recv(1)
        act("start-pdi")
        assert act("state") == "WAITING_FOR_PDI"
        assert act("fingerprint", profile.items[0].name) == before != ""
        assert f"{profile.items[0].name}.CurrentVersion = 1.0" in act("log") and act("log") == ""
