"""The SMI suite against a device that was written from the specification alone, on another OPC UA stack."""

import pytest

from interop.node_device.launch import missing, node_device
from support.product import SD, cli, edited, not_passed, only, run, trace, verdicts

pytestmark = pytest.mark.skipif(bool(missing()), reason=missing() or "")

# One scenario or more for each transition that waits for no timer.
TRANSITIONS = (
    *("53-address-space", "113-reset", "116-after-close", "115-after-boot", "159-reverse-connect", "110-register"),
    *(
        "124-operational",
        "125-close",
        "126-released",
        "160-fallback",
        "71-again",
        "157-preloaded/Configuration",
        "73-done",
    ),
    *(
        "79-finish",
        "80-after-abort",
        "81-asynchronous/Configuration",
        "96-preloading/Configuration",
        "99-abort/Configuration",
        "98-verify/Configuration",
        "207-rejected/Configuration",
    ),
    *(
        "208-accepted/Configuration",
        "86-activating/Configuration",
        "89-abort/Configuration",
        "88-installed/Configuration",
        "87-reboot/Firmware",
        "83-after-abort/Configuration",
        "67-end",
    ),
    *("68-from-activating", "182-forged/Firmware", "183-half-written/Configuration"),
)
# Slow enough that a busy machine is not late for a timer.
UNHURRIED = ("--scale", "2")


def brisk(profile):
    return edited(profile, "brisk", deadlines={"reaction": 2})


def passes(tmp_path, options, *chosen):
    with node_device(tmp_path / "device", *UNHURRIED, *options) as profile:
        done, results = run(brisk(profile), tmp_path / "out", *only(*chosen))
    assert not_passed(results) == {} and set(verdicts(results)) == set(chosen)
    assert done.returncode == 0
    return results


@pytest.mark.parametrize(
    "options",
    [(), ("--edition", "bl4r3", "--other-readings", "--security", "Basic256Sha256/SignAndEncrypt")],
    ids=["plain", "encrypted"],
)
def test_the_scenarios_and_transitions_pass(tmp_path, options):
    passes(tmp_path, options, *SD, *(f"SMI-{name}" for name in TRANSITIONS))
    opened = [event for event in trace(tmp_path / "out", "SD-1.1.1") if event["name"] == "opened"]
    assert [event["data"]["reverse"] for event in opened] == [True]
    assert cli("verify", tmp_path / "out").returncode == 0


def test_its_timers_are_measured(tmp_path):
    with node_device(tmp_path / "device") as profile:
        chosen = only("SMI-109-timeout", "SMI-75-timeout", "SMI-85-timeout/Configuration", "SMI-123-commanded")
        _, results = run(edited(profile, "wide", clock={"tolerance": 0.6}), tmp_path / "out", *chosen)
    # A busy machine may be too slow to tell, but must not get it wrong.
    assert "fail" not in verdicts(results).values(), not_passed(results)
    assert sum(len(each["timers"]) for each in results["scenarios"]) >= 2


@pytest.mark.parametrize(
    ("fault", "number", "scenario"),
    [
        ("no-signature-check", 182, "SMI-182-forged/Configuration"),
        ("abort-does-not-stop-installation", 89, "SMI-89-abort/Configuration"),
    ],
)
def test_a_fault_fails(tmp_path, fault, number, scenario):
    with node_device(tmp_path / "device", *UNHURRIED, "--fault", fault) as profile:
        done, results = run(brisk(profile), tmp_path / "out", *only(scenario))
    assert (done.returncode, results["requirements"][f"Eu.Gen-SMI.{number}"]["verdict"]) == (1, "fail")


def quirks(names):
    return [word for name in names.split() for word in ("--quirk", name)]


@pytest.mark.parametrize(
    "names",
    [
        "unresolvable-host slow-redial moving-nodes early-sessions one-session frozen-clock",
        "paged-browse hidden-limits small-message shared-methods no-timestamps",
    ],
)
def test_a_server_that_differs_passes(tmp_path, names):
    passes(tmp_path, quirks(names), "SD-1.1.1", "SD-1.2.2", "SMI-87-reboot/Firmware", "SMI-53-address-space")


def test_small_chunks_and_another_integer_type(tmp_path):
    options = quirks("small-bytestring handle-zero minimal-file enum-as-uint32 skewed-clock")
    [scenario] = passes(tmp_path, options, "SD-1.2.2")["scenarios"]
    assert any("UInt32" in remark for remark in scenario["remarks"])
    sent = [event["data"] for event in trace(tmp_path / "out", "SD-1.2.2") if event["kind"] == "sent"]
    assert sent and all(each["size"] / each["chunks"] <= 4096 < each["size"] for each in sent)


def test_slow_sampling_fails_nothing(tmp_path):
    """The update is over before it is sampled, so its end is never notified."""
    passes(tmp_path, quirks("slow-sampling"), "SMI-68-from-idle", "SMI-79-finish", "SD-1.2.2")
