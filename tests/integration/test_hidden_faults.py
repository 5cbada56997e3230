"""One fault of each kind that hides: in an item, a mode or a history, behind a version string, or by coming late."""

import pytest

from smi_conformance.reference.settings import Fault, all_faults
from smi_conformance.scenarios.selection import named
from smi_conformance.selfcheck import seeding

FAULTS = all_faults(["smi"], "bl4r4")


@pytest.fixture(scope="module", autouse=True)
def bench():
    seeding.Bench.use("smi", "bl4r4")
    yield
    seeding.Bench.stack.close()
    seeding.Bench.key = None


def outcome(fault, scenario):
    cases = [case for case in named(seeding.Bench.cases, scenario) if case.planned.id == scenario]
    [record] = seeding.Bench.run(fault, cases, lambda _: True)
    return record.result


@pytest.mark.parametrize(
    ("fault", "blind", "catching"),
    [
        ("81-guard-ignored@rebooting", "SMI-81-asynchronous/Configuration", "SMI-81-asynchronous/Firmware"),
        ("86-drop@last", "SMI-86-activating/Firmware", "SMI-86-activating/Engineering"),
        ("79-also-in-preloading@rebooting", "SMI-79-not-in-preloading", "SMI-79-not-in-preloading+later"),
        ("182-no-hash-check@async", "SMI-182-damaged/Configuration", "SMI-182-damaged+asynchronous"),
        ("99-drop@later", "SMI-99-abort/Configuration", "SMI-99-abort+later"),
        ("73-drop@rebooted", "SMI-73-done", "SMI-113-after-activation"),
        ("160-in-OPERATIONAL@late", "SMI-160-not-in-connected", "SMI-160-operational"),
        ("85-installs-anyway@late", "SMI-89-abort/Configuration", "SMI-85-restart"),
        ("75-never-releases", "SMI-75-timeout", "SMI-75-released"),
        ("81-in-FALLBACK_MODE", "SMI-81-operational/Configuration", "SMI-81-fallback"),
        ("126-in-WAITING_FOR_PDI", "SMI-126-operational", "SMI-126-waiting-for-pdi"),
        ("183-installs-rejected-unnoticed", "SMI-182-damaged/Configuration", "SMI-183-damaged/Configuration"),
        ("183-boots-half-written-after-power-cycle", "SMI-183-forged-reset", "SMI-183-forged-power-cut"),
        ("80-after-many-aborts", "SMI-80-after-abort", "SMI-99-endurance"),
        ("109-not-after-a-command", "SMI-109-timeout", "SMI-G.maintain.ignored.tour"),
    ],
)
def test_only_the_scenario_that_goes_there_fails_its_requirement(fault, blind, catching):
    assert outcome(FAULTS[fault], blind).verdict == "pass"
    assert outcome(FAULTS[fault], catching).charged[FAULTS[fault].requirement].verdict == "fail"
    # selfcheck's short deadlines do not fail it.
    assert outcome(Fault("", "", ""), catching).verdict == "pass"


@pytest.mark.parametrize(
    ("fault", "scenario"),
    [
        ("abort-after-rejection", "SMI-99-after-rejection"),
        ("other-item-after-timeout", "SMI-95-readiness"),
        ("unchecked-after-abort", "SMI-207-after-abort"),
        ("maintenance-after-silence", "SMI-81-after-silence"),
        ("no-timer-after-abort", "SMI-75-after-abort"),
        ("one-async-per-connection", "SMI-124-new-session"),
    ],
)
def test_a_fault_that_needs_a_history_is_caught(fault, scenario):
    seeded = FAULTS[f"history-{fault}"]
    assert outcome(seeded, scenario).charged[seeded.requirement].verdict == "fail"


@pytest.mark.parametrize(
    ("fault", "transition", "bound"),
    [
        ("95-wrong-PreloadState", "SMI-95-timeout/Configuration", "SMI-221-minimum"),
        ("85-wrong-ActivationState", "SMI-85-timeout/Configuration", "SMI-220-minimum"),
    ],
)
def test_a_wrong_value_after_a_punctual_timer_fails_the_transition_and_not_the_time_value(fault, transition, bound):
    seeded = FAULTS[fault]
    assert outcome(seeded, transition).charged[seeded.requirement].verdict == "fail"
    assert {each.verdict for each in outcome(seeded, bound).charged.values()} == {"inconclusive"}
