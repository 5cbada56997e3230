"""After Ctrl-C, a kill or a full disk, what finished is readable and `run --resume` finishes the rest."""

import json
import subprocess
import sys

import pytest

from smi_conformance.evidence.features import standard_cases
from smi_conformance.evidence.manifest import pack
from smi_conformance.evidence.resume import Earlier, is_due
from smi_conformance.judging.judge import judge_recording
from smi_conformance.recording.events import Event
from smi_conformance.scenarios.selection import named
from support.bundles import ABORT, CHOSEN, TIMER, built, command, copy, editing, load
from support.product import DEADLINE, cli, edited, served, tables

# The command line, with a mishap at a fixed moment: when the last scenario begins.
SCRIPT = f"""
import errno, os, pathlib, signal, sys
from smi_conformance.cli.main import main
from smi_conformance.driving.stage import Stage
from smi_conformance.plugin import recording

# Each scenario is saved at once, so that what a mishap leaves does not depend on the speed of the machine.
recording.SAVING_SHARE = float("inf")

def full(path, content):
    path.open("wb").close()
    raise OSError(errno.ENOSPC, "No space left on device")

mishap, begin = sys.argv.pop(1), Stage.begin_step
def troubled(self, *arguments):
    if self.case.planned.id.endswith("{ABORT}"):
        exec(mishap)
    begin(self, *arguments)
Stage.begin_step = troubled
main()
"""
CTRL_C = "signal.raise_signal(signal.SIGINT)"
KILL = "os.kill(os.getpid(), getattr(signal, 'SIGKILL', signal.SIGTERM))"
FULL = "pathlib.Path.write_bytes = full"
FEATURE = f"""@Eu.Gen-SMI.99
Feature: Mine
  Scenario: first: It is in maintenance
    Given the device is in maintenance and the MDM is connected
    Then OperationState is "Maintenance"
  Scenario: {ABORT}: It is initialised
    Given the device is in maintenance and the MDM is connected
    Then UpdateInitState is "true"
"""


def troubled(mishap, out, *arguments, script=SCRIPT):
    words = [sys.executable, "-c", script, mishap, "run", "--out", out, "--no-allure-report", *arguments]
    done = subprocess.run(words, capture_output=True, text=True, stdin=subprocess.DEVNULL, timeout=DEADLINE)
    assert "Traceback" not in done.stdout + done.stderr, done.stderr
    return done


def resume(out, *arguments):
    return cli("run", "--resume", out, "--no-allure-report", *arguments)


def state(out):
    results = json.loads((out / "results.json").read_text(encoding="utf-8"))
    return results["complete"], [each["verdict"] for each in results["scenarios"]]


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    with served(tmp_path_factory.mktemp("device")) as path:
        yield path


@pytest.fixture(scope="module")
def killed(profile, tmp_path_factory):
    out = tmp_path_factory.mktemp("killed") / "out"
    troubled(KILL, out, "--profile", profile, *CHOSEN)
    return out


def test_ctrl_c_on_the_reference_device_with_a_feature_of_the_user(tmp_path):
    out, feature = tmp_path / "out", tmp_path / "mine.feature"
    feature.write_text(FEATURE)
    done = troubled(CTRL_C, out, "--feature", feature, "--fault", "95-timer-early", "--edition", "bl4r3")
    assert done.returncode == 3 and state(out) == (False, ["pass", "inconclusive"])
    assert "The run is incomplete" in done.stdout and "incomplete run" in (out / "report.html").read_text("utf-8")
    in_allure = [json.loads(path.read_bytes())["status"] for path in out.glob("allure-results/*-result.json")]
    assert sorted(in_allure) == ["broken", "passed"]
    status, said = command("verify", out)
    assert status == 3 and "Open: The run is incomplete" in said
    assert "Leave out --profile, --nodeset and --fault" in command("run", "--resume", out, "--fault", "99-drop")[1]

    feature.unlink()
    done = resume(out)
    assert done.returncode == 0 and state(out) == (True, ["pass", "pass"]), done.stderr
    assert "[1/1] pass" in done.stdout and "seeded fault 95-timer-early" in done.stdout
    assert command("verify", out)[0] == 0


def test_a_kill_and_an_inconclusive_attempt_stay_visible(killed, profile, tmp_path):
    out = copy(killed, tmp_path)
    assert state(out) == (False, ["pass", "pass", "not-tested"])
    # As if the second had lost the device, and the process had died before noting it.
    with editing(out / f"traces/{TIMER}.jsonl") as events:
        lost = Event(**{**events[0], "kind": "trouble", "name": "It is gone.", "data": {"cause": "lost"}})
        case = named(standard_cases(declared := load(out).profile), TIMER)[0]
        events[:] = [each.as_json() for each in judge_recording(declared, case, [Event(**events[0]), lost])]
    with editing(out / "results.json") as results:
        results["scenarios"][1].update(trace=None, verdict="not-tested")
        results["time"]["device_seconds"] = 0
    for path in (out / "allure-results").iterdir():
        path.unlink()

    assert resume(out, "--profile", profile).returncode == 0 and state(out) == (True, ["pass"] * 3)
    first, second, third = json.loads((out / "results.json").read_text(encoding="utf-8"))["scenarios"]
    assert first["earlier_attempts"] == [] and second["trace"] == f"traces/attempt-2/{TIMER}.jsonl"
    assert [(each["verdict"], each["trace"]) for each in second["earlier_attempts"]] == [
        ("inconclusive", f"traces/{TIMER}.jsonl")
    ]
    assert "interrupted" in third["earlier_attempts"][0]["reason"]
    assert (out / "report.html").read_text(encoding="utf-8").count("Attempt 1:") == 2
    assert command("verify", out)[0] == 0
    assert "the run is complete" in command("run", "--resume", out, "--profile", profile)[1]


@pytest.mark.parametrize(("few", "saved"), [(2, 1), (3, 2)])
def test_a_kill_loses_no_verdict_that_was_shown_when_passes_are_saved_together(profile, tmp_path, few, saved):
    """A run of only a few scenarios saves each at once."""
    out, seldom = tmp_path / "out", SCRIPT.replace('float("inf")', f"1e-9; recording.FEW_SCENARIOS = {few}")
    shown = troubled(KILL, out, "--profile", profile, *CHOSEN, script=seldom).stdout.count("] pass")
    assert (shown, state(out)) == (saved, (False, ["pass"] * saved + ["not-tested"] * (3 - saved)))
    assert resume(out, "--profile", profile).returncode == 0 and state(out) == (True, ["pass"] * 3)
    assert command("verify", out)[0] == 0


def test_a_full_disk(profile, tmp_path):
    out = tmp_path / "out"
    done = troubled(FULL, out, "--profile", profile, *CHOSEN)
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1
    assert "No space left" in done.stderr and f"--resume {out}" in done.stderr
    assert state(out) == (False, ["pass", "pass", "not-tested"]) and not list(out.rglob("*.partial"))
    assert all(map(json.loads, (out / f"traces/{TIMER}.jsonl").read_text().splitlines()))


def test_a_failure_is_never_run_again(tmp_path_factory, tmp_path):
    out = copy(built(tmp_path_factory).failing, tmp_path)
    (out / "junit.xml").write_text("")
    assert "junit.xml: changed" in command("run", "--resume", out)[1]
    (out / "manifest.json").unlink()
    assert [(each.verdict, is_due(each)) for each in Earlier(out).results.scenarios][1] == ("fail", False)


def test_what_has_changed_is_refused(killed, profile, tmp_path):
    out = copy(killed, tmp_path)

    def refusal(*arguments):
        before = {path: path.read_bytes() for path in out.rglob("*.*")}
        status, said = command("run", "--resume", out, *arguments)
        assert status == 2 and {path: path.read_bytes() for path in out.rglob("*.*")} == before
        return said

    assert "Give the same again" in refusal()
    assert "keeps the run's folder and selection" in refusal("--profile", profile, "--scenario", TIMER)
    assert "clock.tolerance was" in refusal("--profile", edited(profile, "lax", clock={"tolerance": 5}))
    with editing(out / "results.json") as results:
        results["devices"][0]["build"] = "older"
    assert "another device: device.0.build was 'older'" in refusal("--profile", profile)
    payload = tables(profile)["items"][0]["forged"]
    with editing(out / "results.json") as results:
        next(each for each in results["provenance"]["inputs"] if each["name"] == payload)["sha256"] = "0"
    assert f"the file {payload} has changed" in refusal("--profile", profile)
    with editing(out / "results.json") as results:
        results["provenance"]["rules_sha256"] = "0"
    assert "another build" in refusal("--profile", profile)


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        (f"traces/{TIMER}.jsonl", lambda path: path.write_bytes(b"")),
        (f"traces/{TIMER}.jsonl", lambda path: path.unlink()),
        (f"traces/{TIMER}.jsonl", lambda path: path.write_bytes(b"".join(path.read_bytes().splitlines(True)[:9]))),
        (f"traces/{ABORT}.jsonl", lambda path: path.write_bytes(b"")),
        ("features/smi/transitions/Eu.Gen-SMI.99.feature", lambda path: path.write_bytes(b"")),
    ],
)
def test_damaged_evidence_is_not_inherited(killed, profile, tmp_path, name, damage):
    damage(copy(killed, tmp_path) / name)
    status, said = command("run", "--resume", tmp_path / "copy", "--profile", profile)
    assert status == 2 and "the evidence is damaged" in said and name in said


def test_only_the_own_zip_file_is_replaced(killed, profile, tmp_path_factory, tmp_path):
    out, foreign = copy(killed, tmp_path), built(tmp_path_factory).passing.with_suffix(".zip").read_bytes()
    out.with_suffix(".zip").write_bytes(foreign)
    status, said = command("run", "--resume", out, "--profile", profile, "--zip")
    assert status == 2 and "never overwritten" in said and out.with_suffix(".zip").read_bytes() == foreign
    pack(out)
    # Neither of these keeps the run from closing as evidence that holds.
    next(out.glob("allure-results/*-result.json")).write_bytes(b"")
    (out / "traces/.DS_Store").touch()
    assert resume(out, "--profile", profile, "--zip").returncode == 0
    assert command("verify", out.with_suffix(".zip"))[0] == 0
