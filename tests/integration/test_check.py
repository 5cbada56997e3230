"""`check` finds a wrong set-up, and the profile that it writes is right."""

import pytest

from support.product import bench_with, cli, edited, in_process, tables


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


def test_a_stale_payload_and_a_broken_action_are_named(reference):
    first, *others = tables(reference)["items"]
    stale = {**first, "good": [{"file": first["forged"], "version": "9"}]}
    del stale["forged"]
    bench = bench_with(reference, before="action == 'safety-fault' and sys.exit('the relay is stuck')")
    done = cli("check", "--profile", edited(reference, "broken", items=[stale, *others], bench=bench))
    problems = "\n".join(line for line in done.stdout.splitlines() if line.startswith("To correct"))
    assert done.returncode == 2
    assert f"rejected your good file {first['forged']}" in problems and "the relay is stuck" in problems


def test_plan_names_what_a_wide_tolerance_leaves_undecided(profile):
    def planned(scale):
        clock = {"kind": "scaled", "scale": scale, "tolerance": 0.3}
        return cli("plan", "--profile", edited(profile, "wide", clock=clock, deadlines={"settle": None})).stdout

    assert "is too wide for Con_tmax_Response_MDM" in planned(20)
    assert "is too wide" not in planned(1.5)
