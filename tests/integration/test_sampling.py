"""Notifications that are thinned, or trail behind the reads, must not fail a correct device."""

import struct
from contextlib import contextmanager

import pytest

from smi_conformance.profile.fields import host_and_port
from support.product import edited, faulty, in_process, not_passed, run, scenarios, tables, without
from support.relay import relay

# In a request for a monitored item: the sampling interval, a null filter, and the queue size.
ASKED = struct.Struct("<d3xI")
# In a request for a subscription: the publishing interval.
PUBLISHING = struct.Struct("<d")


@contextmanager
def granting(reference, asked, granted):
    """A profile whose relay makes the server grant less than the suite asks for."""
    port = host_and_port(tables(reference)["connection"]["endpoint"])[1]
    with relay(0, port, lambda data: data.replace(asked, granted)) as relayed:
        connection = {"endpoint": f"opc.tcp://127.0.0.1:{relayed}", "listen": None}
        yield edited(reference, "sampled", connection=connection, bench=without(reference, "stall-installation"))


@pytest.mark.parametrize(
    ("sampling", "queue", "verdict", "reason"),
    [
        (0, 100, "fail", "straight to NotYetActivatable"),
        (250, 100, "inconclusive", "could have hidden"),
        (0, 1, "inconclusive", "could have hidden"),
    ],
)
def test_a_missed_state(reference, tmp_path, sampling, queue, verdict, reason):
    """The device never shows Activating."""
    with granting(reference, ASKED.pack(0, 100), ASKED.pack(sampling, queue)) as profile, faulty(reference, "86-drop"):
        _, results = run(profile, tmp_path, *scenarios("SMI-86-activating"))
    row = results["requirements"]["Eu.Gen-SMI.86"]
    assert row["verdict"] == verdict and reason in row["reason"], row


def test_the_late_end_of_one_update_is_not_the_expiry_of_the_next(reference, tmp_path):
    with granting(reference, PUBLISHING.pack(5), PUBLISHING.pack(500)) as profile:
        done, results = run(in_process(profile), tmp_path, *scenarios("SMI-75-next-update", "SMI-75-asynchronous"))
    assert (done.returncode, not_passed(results)) == (0, {})
