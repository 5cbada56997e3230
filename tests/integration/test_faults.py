"""The suite fails a faulty device, says why, and blames only the requirement that is broken."""

import json

import pytest

from smi_conformance.reference.settings import Fault, all_faults
from smi_conformance.selfcheck import seeding
from smi_conformance.spec.catalogue import requirements
from support.product import cli, edited, faulty, only, run, scenarios, verdicts


@pytest.fixture(scope="module")
def impatient(reference):
    return edited(reference, "impatient", deadlines={"reaction": 1, "boot": 2})


@pytest.mark.parametrize(
    ("scenario", "number", "fault", "expected", "seen"),
    [
        ("SD-1.1.1", 43, "159-drop", "should send a ReverseHello", "None came"),
        ("SD-1.1.2", 44, "120-drop", "should be in SMI_CONNECTION_ESTABLISHED", "started no update"),
        ("SD-1.2.1", 46, "86-drop", "should become Activating", "straight to NotYetActivatable"),
        ("SD-1.2.2", 47, "208-installs-at-once", "CurrentVersion should be 1", "It was 3"),
        ("SD-1.2.3", 48, "87-keeps-version", "Firmware.CurrentVersion should become 3", "still 1"),
        ("SD-1.3.1", 50, "96-drop", "PreloadState should become Preloading", "still ReadyForPreload"),
        ("SD-1.4.1", 178, "160-drop", "should reboot", "was in FALLBACK_MODE"),
        ("SD-1.5.1", 180, "126-drop", "should enter WAITING_FOR_DATA_UPDATE", "was NotMaintenance"),
    ],
)
def test_each_interaction_scenario_can_fail(impatient, tmp_path, scenario, number, fault, expected, seen):
    with faulty(impatient, fault):
        done, results = run(impatient, tmp_path, *scenarios(scenario))
    row = results["requirements"][f"Eu.Gen-SMI.{number}"]
    assert (done.returncode, row["verdict"], row["scenarios"]) == (1, "fail", [scenario])
    assert expected in row["reason"] and seen in row["reason"] and row["reason"] in done.stdout


def test_a_precondition_that_is_not_reached_is_inconclusive_and_spoils_nothing(impatient, tmp_path):
    with faulty(impatient, "80-drop"):
        _, results = run(impatient, tmp_path, *only("SMI-80-after-abort", "SMI-80-start/Firmware", "SMI-126-released"))
    assert list(verdicts(results).values()) == ["fail", "inconclusive", "pass"]


def test_a_command_that_only_the_timer_carries_out_fails(reference, tmp_path):
    """The timer ends the update too, within the deadline for a reaction."""
    with faulty(reference, "79-drop"):
        _, results = run(edited(reference, "patient", deadlines={"reaction": 60}), tmp_path, *only("SMI-79-finish"))
    row = results["requirements"]["Eu.Gen-SMI.79"]
    assert row["verdict"] == "fail" and "Con_tmax_Response_MDM ran out" in row["reason"]


def test_the_monitor_fails_what_no_step_looks_at(impatient, tmp_path):
    with faulty(impatient, "96-marks-other-items"):
        done, results = run(impatient, tmp_path, *only("SMI-80-start/Configuration"))
    [scenario] = results["scenarios"]
    assert {key: row["verdict"] for key, row in scenario["charged"].items()} == {
        "Eu.Gen-SMI.80": "pass",
        "Eu.Gen-SMI.96": "fail",
        "Eu.Gen-SMI.111": "fail",
    }
    assert done.returncode == 1 and "Eu.Gen-SMI.96 does not allow that" in scenario["reason"]


@pytest.mark.parametrize("edition", ["bl4r3", "bl4r4"])
def test_every_live_def_and_req_has_a_mutant_that_can_be_seen(edition):
    visible = [fault for fault in all_faults(["smi"], edition).values() if not fault.equivalent]
    live = {
        key for key, row in requirements("smi").items() if row.kind in ("req", "transition") and not row.not_applicable
    }
    assert len(live) == 33 + 8 and {fault.requirement for fault in visible} >= live
    assert len(visible) >= 150


def test_a_seeded_sample_of_selfcheck(tmp_path):
    done = cli("selfcheck", "--suite=smi", "--sample=16", "--seed=1", "--jobs=2", "--out", tmp_path)
    matrix = json.loads((tmp_path / "selfcheck.json").read_text())
    assert (done.returncode, matrix["counts"]) == (0, {"caught": 16}), done.stdout
    page = (tmp_path / "selfcheck.html").read_text()
    assert all(row["fault"] in page and row["scenario"] in page for row in matrix["faults"])


def test_selfcheck_counts_only_a_failed_step_of_the_broken_requirement():
    try:
        # The first makes the scenarios of 86 inconclusive, and only the monitor sees the second there.
        rows = [
            seeding.catch(seeding.Mutant("smi", "bl4r4", Fault(name, "Eu.Gen-SMI.86", "")))
            for name in ("80-drop", "96-marks-other-items", "86-drop")
        ]
    finally:
        seeding.Bench.stack.close()
        seeding.Bench.key = None
    assert [row.outcome for row in rows] == ["survived", "survived", "caught"]
