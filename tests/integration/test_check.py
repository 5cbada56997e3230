"""`check` finds a wrong set-up, and the profile that it writes is right."""

import pytest

from support.product import cli, edited, in_process, tables

MISWIRED = """
from smi_conformance.reference.bench import ControlPort

class Bench(ControlPort):
    def run(self, action, *arguments):
        if action == "safety-fault":
            raise OSError("the relay is stuck")
        return "" if action == "power-cycle" else super().run(action, *arguments)
"""


@pytest.fixture(scope="module")
def profile(reference):
    return in_process(reference)


def test_a_right_profile_needs_no_change(profile):
    done = cli("check", "--profile", profile)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "The set-up is right."), done.stdout


def test_it_measures_what_the_profile_gets_wrong(profile):
    right = tables(profile)
    items = [
        {**item, "reboots": False, "good": [{"file": good["file"]} for good in item["good"]]} for item in right["items"]
    ]
    wrong = edited(profile, "unmeasured", items=items, timers={"response_mdm": 25}, device={"edition": "bl4r4"})
    done = cli("check", "--profile", wrong, "--write", mended := profile.with_name("measured.toml"))
    assert done.returncode == 2
    assert "response_mdm = 10  #" in done.stdout and "reboots = true  #" in done.stdout
    found = tables(mended)["items"]
    assert [(each["good"], each["reboots"]) for each in found] == [
        (each["good"], each.get("reboots", False)) for each in right["items"]
    ]


def test_a_stale_payload_a_broken_action_and_one_without_effect_are_named(reference):
    first, *others = tables(reference)["items"]
    stale = {**first, "good": [{"file": first["forged"], "version": "9"}]}
    del stale["forged"]
    (reference.parent / "miswired.py").write_text(MISWIRED)
    bench = {"adapter": "miswired:Bench"}
    done = cli("check", "--profile", edited(in_process(reference), "broken", items=[*others, stale], bench=bench))
    problems = [line for line in done.stdout.splitlines() if line.startswith("To correct")]
    expected = (f"rejected your good file {first['forged']}", '"power-cycle" has no effect', "the relay is stuck")
    assert (done.returncode, len(problems)) == (2, 3), done.stdout
    assert all(any(words in problem for problem in problems) for words in expected)


def test_plan_names_what_a_wide_tolerance_leaves_undecided(profile):
    def planned(scale):
        clock = {"kind": "scaled", "scale": scale, "tolerance": 0.3}
        return cli("plan", "--profile", edited(profile, "wide", clock=clock, deadlines={"settle": None})).stdout

    assert "is too wide for Con_tmax_Response_MDM" in planned(20)
    assert "is too wide" not in planned(1.5)
