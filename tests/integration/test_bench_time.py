"""Scenarios go on from where the last one left the device, and their verdicts stay their own."""

import re

import pytest

from smi_conformance.evidence.features import standard_cases
from smi_conformance.planning.forecast import Forecast
from smi_conformance.planning.quick import ALWAYS, WORTH_THE_TIME, quick
from smi_conformance.profile.reader import read_profile
from smi_conformance.scenarios.selection import requirement_named
from smi_conformance.spec.catalogue import SUITES, requirements
from smi_conformance.text import InputError
from support.product import (
    bench_with,
    cli,
    edited,
    faulty,
    in_process,
    not_passed,
    only,
    run,
    scenarios,
    trace,
    without,
)

CHEAP = ("SMI-79-finish", "SMI-80-after-abort", "SMI-99-others")


def actions(out, results, *names):
    events = (event for each in results["scenarios"] for event in trace(out, each["id"]))
    return [event for event in events if event["kind"] == "bench" and event["name"] in names]


@pytest.mark.parametrize(("options", "restores"), [((), 1), (("--isolate",), 3)])
def test_only_isolate_restores_before_every_scenario(reference, tmp_path, options, restores):
    done, results = run(in_process(reference), tmp_path, *only(*CHEAP), *options)
    assert done.returncode == 0 and len(actions(tmp_path, results, "restore", "reset")) == restores
    assert [each["after"] for each in results["scenarios"]] == ([None] * 3 if options else [None, *CHEAP[:2]])
    assert cli("verify", tmp_path).returncode == 0


def test_a_failure_that_needs_a_history_stays_a_failure_and_says_so(reference, tmp_path):
    """The first scenario has data rejected, and from then on no transfer can be aborted."""
    profile = edited(in_process(reference), "hasty", deadlines={"reaction": 0.4})
    with faulty(reference, "history-abort-after-rejection"):
        done, results = run(profile, tmp_path, *only("SMI-98-verify/Configuration", "SMI-99-others"))
    scenario = results["scenarios"][1]
    assert (done.returncode, scenario["verdict"], scenario["needs_history"]) == (1, "fail", True)
    assert "needs its history" in done.stdout


def test_an_inconclusive_scenario_is_tried_once_more(reference, tmp_path):
    marker = tmp_path / "failed"
    once = f"action == 'connect-pdi' and not __import__('os').path.exists({str(marker)!r}) and sys.exit(open({str(marker)!r}, 'w').write('x'))"  # noqa: E501
    profile = edited(reference, "hiccup", bench=bench_with(reference, before=once))
    done, results = run(profile, tmp_path / "out", *only("SMI-123-released"))
    [scenario] = results["scenarios"]
    assert (done.returncode, [each["verdict"] for each in scenario["earlier_attempts"]]) == (0, ["inconclusive"])


def test_one_setting_and_one_boot_serve_all_four_timers(reference, tmp_path):
    done, results = run(in_process(reference), tmp_path, *scenarios("SMI-22?-default"))
    assert (done.returncode, len(results["scenarios"])) == (0, 4)
    assert len(actions(tmp_path, results, "set-timers")) == len(actions(tmp_path, results, "reset")) == 1


def test_a_wrong_setting_is_not_charged_to_the_transition_that_borrowed_it(reference, tmp_path):
    profile = edited(in_process(reference), "hasty", deadlines={"reaction": 0.4})
    with faulty(reference, "221-minimum-raised"):
        _, results = run(profile, tmp_path, *only("SMI-95-restart", "SMI-221-minimum"))
    found = {key: verdict for key, (verdict, _) in not_passed(results).items()}
    assert found == {"SMI-221-minimum": "fail", "SMI-95-restart": "inconclusive"}
    assert [each["verdict"] for each in results["scenarios"][1]["reruns"]] == ["pass"]


def ids_in(patterns):
    return {each.format(plain="Engineering", rebooting="Firmware") for each in patterns}


def planned_quick(profile):
    chosen = quick(standard_cases(profile), profile)
    return {case.planned.id for case in chosen}, Forecast.of(chosen, profile)


@pytest.mark.parametrize("edition", ["bl4r3", "bl4r4"])
def test_quick_has_the_guards_and_every_live_def_in_a_quarter_of_an_hour(reference, edition):
    profile = read_profile(reference)
    profile = profile.model_copy(update={"device": profile.device.model_copy(update={"edition": edition})})
    ids, forecast = planned_quick(profile)
    assert ids >= ids_in(ALWAYS + WORTH_THE_TIME) and forecast.total() <= 15 * 60
    live = {row.id for row in requirements("smi").values() if row.kind == "transition" and not row.not_applicable}
    assert {key for slot in forecast.slots for key in slot.case.planned.requirements} >= live


def test_quick_keeps_the_guards_and_the_time_on_a_bench_that_cannot_shorten_the_timers(reference):
    ids, forecast = planned_quick(read_profile(edited(reference, "fixed", bench=without(reference, "set-timers"))))
    assert ids >= ids_in(ALWAYS) and not ids >= ids_in(WORTH_THE_TIME)
    assert len(ids) > 100 and forecast.total() <= 15 * 60


def test_the_standard_run_fits_two_hours_and_leaves_the_longest_waits_to_the_end(reference):
    profile = read_profile(reference)
    forecast = Forecast.of(standard_cases(profile), profile)
    place = {slot.case.planned.id: number for number, slot in enumerate(forecast.slots)}
    in_order = ("SD-1.1.2", "SD-1.2.1", "SMI-81-operational+later", "SMI-95-restart", "SMI-221-maximum")
    assert sorted(in_order, key=place.get) == list(in_order) and forecast.total() <= 120 * 60
    # The first is tried again after the reboot of SD-1.2.1, and the second only there.
    assert place["SMI-79-finish"] < place["SD-1.2.1"] < place["SMI-79-not-in-connected"]


def test_the_boots_that_a_setting_needs_serve_other_scenarios_too(reference, tmp_path):
    chosen = only("SMI-109-timeout", "SMI-113-after-activation", "SMI-85-timeout+later", "SMI-95-restart")
    done, results = run(in_process(reference), tmp_path, *chosen)
    assert done.returncode == 0 and len({tuple(each["setting"]) for each in results["scenarios"]}) == 1
    assert len(actions(tmp_path, results, "restore", "reset")) == 2


def test_plan_touches_no_device_and_tells_an_operator_what_to_expect(reference):
    bench = {"kind": "manual", "command": None}
    profile = edited(reference, "absent", connection={"endpoint": "opc.tcp://127.0.0.1:1"}, bench=bench)
    # The generated scenarios consist largely of bench actions, which no order can spare.
    written = ("--profile", profile, *scenarios("SD-*", "SMI-[0-9]*"))
    shared, isolated = (cli("plan", *written, *options) for options in ((), ("--isolate",)))
    prompts = [int(re.search(r"Operator prompts: (\d+)", each.stdout)[1]) for each in (shared, isolated)]
    assert shared.returncode == 0 and 0 < 3 * prompts[0] <= prompts[1]
    assert "Not needed from about" in shared.stdout and "(operator: connect-pdi" in shared.stdout
    assert re.search(r'SMI-223-default .*not-tested: Add the bench action "state"', shared.stdout)


def test_a_bare_number_must_be_unambiguous():
    assert requirement_named("75", SUITES) == "Eu.Gen-SMI.75"
    assert requirement_named("7.1.1", SUITES) == "RCA.Doc.74/7.1.1"
    both = {key.rpartition(".")[2] for key in requirements("smi")} & {key[10:] for key in requirements("sdi-io")}
    assert requirement_named(min(both), ["smi"]) == f"Eu.Gen-SMI.{min(both)}"
    with pytest.raises(InputError, match="Give the whole ID"):
        requirement_named(min(both), SUITES)


def test_quick_fails_a_device_that_activates_outside_maintenance(reference, tmp_path):
    profile = edited(in_process(reference), "hasty", deadlines={"reaction": 0.4})
    with faulty(reference, "81-guard-ignored"):
        done, results = run(profile, tmp_path, "--quick", "-x", *scenarios("SMI-81-*"))
    assert (done.returncode, results["requirements"]["Eu.Gen-SMI.81"]["verdict"]) == (1, "fail")
    assert any("--quick" in note for note in results["notes"])
