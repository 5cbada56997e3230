"""The same features on a scaled and a real clock. A busy machine may make them inconclusive, but never wrong."""

import re
import sys
import time

import pytest

from support.product import bench_with, edited, faulty, not_passed, only, run, scenarios, served, tables, verdicts
from support.relay import dial_relay


@pytest.fixture(scope="module")
def scaled(tmp_path_factory):
    with served(tmp_path_factory.mktemp("scaled"), "--clock=scaled", "--scale=10", "--items=1") as profile:
        yield edited(profile, "wide", clock={"tolerance": 0.6})


def test_a_scaled_clock_is_measured_and_says_what_it_cannot_tell(scaled, tmp_path):
    done, results = run(scaled, tmp_path, *scenarios("SMI-223-between", "SMI-222-maximum", "SMI-220-minimum"))
    assert "fail" not in verdicts(results).values(), not_passed(results)
    measured = [timer for each in results["scenarios"] for timer in each["timers"]]
    assert measured and all(timer["at_least"] - 6 <= timer["expected"] <= timer["at_most"] + 6 for timer in measured)
    assert verdicts(results)["SMI-223-between"] == verdicts(results)["SMI-222-maximum"] == "inconclusive"
    reasons = {each["id"]: each["reason"] for each in results["scenarios"]}
    assert "too wide to tell one step" in reasons["SMI-222-maximum"] and "too wide" not in reasons["SMI-220-minimum"]
    assert results["clock"] == "scaled" and "scaled by 10" in done.stdout


@pytest.mark.parametrize(("declared", "seen"), [(30, "no longer true"), (2, "still true")])
def test_a_timer_that_is_early_or_late_fails(scaled, tmp_path, declared, seen):
    """The device runs 10 s."""
    profile = edited(scaled, f"declared-{declared}", timers={"response_mdm": declared}, clock={"tolerance": 0.3})
    _, results = run(profile, tmp_path, *scenarios("SMI-75-asynchronous"))
    row = results["requirements"]["Eu.Gen-SMI.75"]
    assert row["verdict"] == "fail" and f"{declared} s (±3 s)" in row["reason"] and seen in row["reason"], row


def test_a_suite_that_is_too_slow_for_a_timer_is_inconclusive(scaled, tmp_path):
    """The bench takes longer than Con_tmax_Response_MDM, whose expiry looks like the stop that is missing."""
    profile = edited(scaled, "slow", bench=bench_with(scaled, before="time.sleep(1.5 * (action == 'safety-fault'))"))
    with faulty(scaled, "68-drop"):
        done, results = run(profile, tmp_path, *scenarios("SMI-68-from-idle"))
    assert (done.returncode, results["verdict"]) == (3, "inconclusive")
    assert "Con_tmax_Response_MDM" in results["scenarios"][0]["reason"]


def test_a_stack_that_redials_on_the_wall_clock_is_not_failed(reference, tmp_path):
    """The dial is late for the suite's deadline, but in time for Con_tmax_SMI_Connection."""
    with dial_relay(tables(reference)["connection"]["listen"], lambda hello: time.sleep(3) or hello) as listen:
        profile = edited(reference, "redial", connection={"listen": listen}, deadlines={"reaction": 1})
        _, results = run(profile, tmp_path, *scenarios("SMI-115-waiting-for-pdi"))
    assert set(verdicts(results).values()) == {"pass"}, not_passed(results)


def test_a_device_that_never_dials_fails_where_a_time_value_left_it_the_time(scaled, tmp_path):
    with faulty(scaled, "159-drop"):
        _, results = run(edited(scaled, "undialled", deadlines={"reaction": 2.5}), tmp_path, *only("SMI-223-maximum"))
    assert results["requirements"]["Eu.Gen-SMI.159"]["verdict"] == "fail"


def test_a_real_clock_tells_how_long_it_will_take_and_can_leave_out_the_long_values(scaled, tmp_path):
    profile = edited(scaled, "real", clock={"kind": "real"}, bench={"command": [sys.executable, "-c", "exit(1)"]})
    done, _ = run(profile, tmp_path / "all", "--requirement=Eu.Gen-SMI.221")
    assert re.search(r"0:43:00 for timers .* --skip-long saves 0:42:00", done.stdout), done.stdout
    done, results = run(profile, tmp_path / "short", "--requirement=Eu.Gen-SMI.221", "--skip-long")
    assert list(verdicts(results)) == ["SMI-221-minimum"] and "0:01:00 for timers" in done.stdout
