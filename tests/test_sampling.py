"""A state that the suite did not see fails the device only if sampling cannot have hidden it."""

import struct

import pytest

from relay import relay
from smi_conformance.profile.fields import host_and_port
from support import edited, faulty, run, scenarios, tables, without

# In a request for a monitored item: the sampling interval, a null filter, and the queue size.
ASKED = struct.Struct("<d3xI")


@pytest.mark.parametrize(
    ("sampling", "queue", "verdict", "reason"),
    [
        (0, 100, "fail", "straight to NotYetActivatable"),
        (250, 100, "inconclusive", "could have hidden"),
        (0, 1, "inconclusive", "could have hidden"),
    ],
)
def test_a_missed_state(reference, tmp_path, sampling, queue, verdict, reason):
    """The device never shows Activating. A relay makes its server grant less than the suite asks for."""
    port = host_and_port(tables(reference)["connection"]["endpoint"])[1]
    with relay(0, port, lambda data: data.replace(ASKED.pack(0, 100), ASKED.pack(sampling, queue))) as relayed:
        connection = {"endpoint": f"opc.tcp://127.0.0.1:{relayed}", "listen": None}
        profile = edited(reference, "sampled", connection=connection, bench=without(reference, "stall-installation"))
        with faulty(reference, "86-drop"):
            _, results = run(profile, tmp_path, *scenarios("SMI-86-activating"))
    row = results["requirements"]["Eu.Gen-SMI.86"]
    assert row["verdict"] == verdict and reason in row["reason"], row
