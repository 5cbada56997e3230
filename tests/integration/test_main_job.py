"""The whole SMI suite against the reference device, as a user runs it."""

import json
import re
import signal
import socket
import subprocess
import sys

import psutil
import pytest

from smi_conformance.evidence.features import standard_cases
from smi_conformance.profile.reader import read_profile
from smi_conformance.spec.catalogue import requirements
from support.local_server import closed_port
from support.product import (
    COMMAND,
    DEADLINE,
    ROOT,
    SD,
    cli,
    edited,
    in_process,
    not_passed,
    only,
    run,
    scenarios,
    served,
    tables,
    verdicts,
)

DEAD = {f"Eu.Gen-SMI.{number}" for number in (76, 77, 118, 119, 122)}


def not_applicable(results):
    assert {row["verdict"] for row in results["requirements"].values()} == {"pass", "not-applicable"}
    return {key for key, row in results["requirements"].items() if row["verdict"] == "not-applicable"}


@pytest.fixture(scope="module")
def main_job(tmp_path_factory):
    out = tmp_path_factory.mktemp("main") / "out"
    return (*run(None, out), out)


def test_everything_passes_without_a_profile(main_job):
    done, results, out = main_job
    assert not_passed(results) == {}
    assert (done.returncode, results["verdict"], results["clock"]) == (0, "pass", "stepped")
    assert list(verdicts(results))[:8] == list(SD)
    assert set(results["requirements"]) == set(requirements("smi"))
    assert not_applicable(results) == {*DEAD, "Eu.Gen-SMI.168"}
    assert "not evidence of real timing" in done.stdout and str(out / "report.html") in done.stdout
    spent = results["time"]
    assert spent["device_seconds"] > 1800 > spent["wall_seconds"] > spent["waiting_seconds"]
    assert cli("verify", out).returncode == 0


def test_it_costs_a_lab_two_hours_as_plan_says(main_job):
    traces = [path.read_text().splitlines() for path in (main_job[2] / "traces").rglob("*.jsonl")]
    events = [json.loads(line) for lines in traces for line in lines]
    restarts = sum(each["kind"] == "bench" and each["name"] in ("restore", "reset", "power-cycle") for each in events)
    boots = restarts + sum(each["name"] == "lost" for each in events) + 1
    minutes = boots + main_job[1]["time"]["device_seconds"] / 60
    planned = float(re.search(r"Minutes: ([\d.]+)", cli("plan").stdout)[1])
    assert minutes <= 120 and abs(planned - minutes) <= minutes / 10


def test_timers_are_measured_and_not_just_declared(main_job):
    measured = {each["id"]: each["timers"] for each in main_job[1]["scenarios"]}
    for scenario, seconds in {"220-minimum": 30, "221-maximum": 1800, "222-between": 17, "223-default": 20}.items():
        [timer] = measured[f"SMI-{scenario}"]
        assert seconds - 0.31 <= timer["at_least"] < seconds == timer["expected"] < timer["at_most"] <= seconds + 0.31


def test_allure_has_each_step_the_trace_and_the_requirement(main_job):
    found = [json.loads(path.read_text()) for path in (main_job[2] / "allure-results").glob("*-result.json")]
    assert len(found) == len(main_job[1]["scenarios"])
    [result] = [each for each in found if each["name"].startswith("SD-1.5.1")]
    assert [step["name"] for step in result["steps"]][1:] == [
        "When the MDM sends MDMSafeMaintenance",
        "Then the device is in WAITING_FOR_DATA_UPDATE",
    ]
    assert result["name"].endswith("[Eu.Gen-SMI.180]")
    assert {"name": "requirement", "value": "Eu.Gen-SMI.180"} in result["labels"]
    assert [link["name"] for link in result["links"]] == ["Eu.Gen-SMI.180"]
    assert "Trace" in [attachment["name"] for attachment in result["attachments"]]


def test_the_other_edition_on_the_other_branch_of_every_reading(main_job, tmp_path):
    with served(tmp_path, "--edition=bl4r3", "--reading=all") as profile:
        quick = in_process(profile)
        done, results = run(quick, tmp_path / "out")
        _, shuffled = run(quick, tmp_path / "shuffled", *scenarios("SMI-68-*", "SMI-12?-[ors]*"), "--shuffle=1")
        _, misdeclared = run(profile, tmp_path / "other", "--edition=bl4r4", *only("SMI-67-operation-state"))

    def branches(results):
        taken = {}
        for reading, branch in (each for scenario in results["scenarios"] for each in scenario["readings"].items()):
            taken.setdefault(reading, set()).update(branch)
        return taken

    assert all("(reading 14)" in reason for _, reason in not_passed(results).values()) and done.returncode == 0
    assert not_passed(shuffled) == {}
    assert not_applicable(results) == DEAD
    usual, other = branches(main_job[1]), branches(results)
    assert set(other) == {f"R{number}" for number in (1, 2, 3, 4, 5, 6, 8, 9, 11, 12, 13, 14, 18)}
    assert [reading for reading in other if other[reading] == usual.get(reading)] == []
    assert misdeclared["requirements"]["Eu.Gen-SMI.67"]["verdict"] == "fail"


def test_a_bl4r4_device_declared_as_bl4r3_fails(reference, tmp_path):
    items = [{key: value for key, value in item.items() if key != "timers"} for item in tables(reference)["items"]]
    profile = edited(reference, "bl4r3", device={"edition": "bl4r3"}, items=items)
    done, results = run(profile, tmp_path, *only("SMI-53-address-space", "SMI-67-operation-state"))
    assert (done.returncode, verdicts(results)) == (
        1,
        {"SMI-53-address-space": "pass", "SMI-67-operation-state": "fail"},
    )
    assert results["scenarios"][0]["readings"]["R14"] == ["Open and Close"]


def test_a_state_selects_what_bears_on_it_and_the_rest_is_not_tested(reference, tmp_path):
    done, results = run(reference, tmp_path, "--requirement", "eu.gen-smi.69")
    assert done.returncode == 0
    assert all("Eu.Gen-SMI.67" in each["requirements"] for each in results["scenarios"])
    assert [results["requirements"][f"Eu.Gen-SMI.{n}"]["verdict"] for n in (69, 111, 46)] == [
        "pass",
        *["not-tested"] * 2,
    ]


def test_a_package_that_is_neither_declared_nor_offered_is_not_applicable(reference):
    cases = standard_cases(read_profile(edited(reference, "basic", device={"packages": ["basic"]})))
    excluded = {case.planned.id: case.verdict_without_running.verdict for case in cases if case.verdict_without_running}
    assert set(excluded.values()) == {"not-applicable"} and "SD-1.1.2" not in excluded
    assert {"SD-1.3.1", "SMI-124-start", "SMI-79-finish+asynchronous"} <= set(excluded)


def test_plain_pytest_runs_the_features(reference, tmp_path):
    command = [sys.executable, "-m", "pytest", "features", "--profile", reference, "--out", tmp_path, "-k", "SD-1"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=DEADLINE)
    assert done.returncode == 0 and "8 passed" in done.stdout, done.stdout + done.stderr
    assert verdicts(json.loads((tmp_path / "results.json").read_text())) == dict.fromkeys(SD, "pass")


def refused(profile, out, expected):
    done, results = run(profile, out)
    assert (done.returncode, results) == (2, None)
    assert len(done.stderr.splitlines()) == 1 and expected in done.stderr, done.stderr


def test_a_run_that_cannot_start_says_why_in_one_line(reference, tmp_path):
    with closed_port() as port:
        away = {"endpoint": f"opc.tcp://127.0.0.1:{port}", "listen": None}
        refused(edited(reference, "away", connection=away), tmp_path, "Cannot reach")
    with socket.create_server(("127.0.0.1", 0)) as busy:
        address = f"127.0.0.1:{busy.getsockname()[1]}"
        refused(edited(reference, "busy", connection={"listen": address}), tmp_path, f"cannot listen on {address}")
    refused(edited(reference, "root", binding={"root": "SMl"}), tmp_path, 'Did you mean "SMI"?')
    refused(edited(reference, "timer", timers={"data_installation": 45}), tmp_path, "Eu.Gen-SMI.220")
    (tmp_path / "earlier").touch()
    refused(reference, tmp_path, "never overwritten")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
def test_no_process_is_left_behind(tmp_path, stop):
    command = [*COMMAND, "run", "--out", tmp_path, "--no-allure-report"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert any(re.match(r"\[ *1/", line) for line in process.stdout)
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(stop)
        process.communicate(timeout=DEADLINE)
    _, alive = psutil.wait_procs(children, timeout=10)
    assert children and [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []
    assert process.returncode == (3 if stop == signal.SIGINT else -stop)
