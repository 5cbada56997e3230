"""The loop of a supplier who corrects a device: causes, `--failed`, `diff` and `-v`."""

import json
import os
import re
import shlex
import shutil
from pathlib import Path

import pytest

from smi_conformance.cli.shared import live
from support.product import (
    COMMAND,
    DEADLINE,
    bench_with,
    cli,
    edited,
    faulty,
    in_process,
    only,
    run,
    scenarios,
    tables,
    verdicts,
)
from support.transcripts import page, transcripts

ABORTS = ("SMI-99-abort", "SMI-89-abort", "SMI-80-after-abort", "SMI-79-finish", "SD-1.2.1")


@pytest.fixture(scope="module")
def profile(reference):
    """The reference device reacts before it answers, and each failure waits out the deadline."""
    return edited(in_process(reference), "hurried", deadlines={"reaction": 1})


@pytest.fixture(scope="module")
def failed(profile, reference, tmp_path_factory):
    out = tmp_path_factory.mktemp("failed") / "out"
    with faulty(reference, "99-no-PreloadState"):
        return out, *run(profile, out, *scenarios(*ABORTS))


def test_one_fault_is_one_cause_that_names_its_requirement(failed):
    out, done, results = failed
    [cause] = results["causes"]
    wrong = [key for key, verdict in verdicts(results).items() if verdict != "pass"]
    assert (cause["requirements"][0], sorted(cause["scenarios"])) == ("Eu.Gen-SMI.99", sorted(wrong))
    assert len(wrong) > 3
    assert "PreloadState Preloading" in cause["state"]
    assert f"Cause 1, in {len(wrong)} scenarios: Eu.Gen-SMI.99" in done.stdout
    assert "Cause 1" in (out / "report.html").read_text(encoding="utf-8")
    categories = json.loads((out / "allure-results" / "categories.json").read_text(encoding="utf-8"))
    assert "Eu.Gen-SMI.99" in categories[0]["name"]


def test_the_page_on_correcting_a_device_shows_what_its_commands_print(reference, tmp_path, monkeypatch):
    shutil.copy(in_process(reference), tmp_path / "profile.toml")
    payloads = Path(tables(reference)["items"][0]["forged"]).parent
    shutil.copytree(reference.parent / payloads, tmp_path / payloads)
    monkeypatch.chdir(tmp_path)
    [fault] = re.findall(r"device --fault (\S+)", page("correcting.md"))
    first, again, console, fixed, diff = transcripts("correcting.md")

    def status_of(shown):
        words = shlex.split(shown.command)[1:]
        words += ["--no-allure-report"] * (words[0] == "run")
        done = cli(*words, **({"input": "\n".join(shown.typed)} if shown.typed else {}))
        assert shown.missing_in(done.stdout) is None, done.stdout + done.stderr
        return done.returncode

    with faulty(reference, fault):
        assert [status_of(each) for each in (first, again, console)] == [1, 1, 1]
    assert (status_of(fixed), status_of(diff), cli("verify", "after").returncode) == (0, 3, 0)


def test_a_failure_that_needs_a_history_is_repeated_with_it(profile, reference, tmp_path):
    with faulty(reference, "79-drop@later"):
        _, first = run(profile, tmp_path / "first", *only("SMI-73-done", "SMI-67-end", "SMI-79-finish"))
        needing = [each["id"] for each in first["scenarios"] if each["needs_history"]]
        done, again = run(profile, tmp_path / "again", "--failed", tmp_path / "first")
    assert needing
    assert (done.returncode, {verdicts(again)[key] for key in needing}) == (1, {"fail"})


def test_a_stale_payload_a_wrong_time_value_and_a_fault_are_three_causes(profile, reference, tmp_path):
    first, *others = tables(profile)["items"]
    stale = {**first, "good": [{"file": first["forged"], "version": "9"}]}
    del stale["forged"]
    wrong = edited(profile, "stale", items=[stale, *others], timers={"smi_connection": 30})
    sending = (f"SMI-208-accepted/{first['name']}", f"SMI-88-installed/{first['name']}")
    with faulty(reference, "160-drop"):
        _, results = run(wrong, tmp_path / "out", *only(*sending, "SMI-109-timeout", "SMI-160-fallback"))
    causes = {cause["requirements"][0].rpartition(".")[2]: cause for cause in results["causes"]}
    assert (sorted(causes), causes["208"]["scenarios"]) == (["109", "160", "208"], list(sending))
    assert f"rejected your good file {first['forged']}" in causes["208"]["summary"]
    assert ("timers.smi_connection" in causes["109"]["advice"], causes["160"]["advice"]) == (True, "")


def test_what_fails_only_after_a_transition_to_a_wrong_state_has_that_as_its_cause(profile, reference, tmp_path):
    chosen = only("SMI-113-after-activation", "SMI-110-register+later", "SMI-124-start+later")
    with faulty(reference, "67-stays@rebooted"):
        _, results = run(profile, tmp_path / "out", *chosen)
    [cause] = results["causes"]
    assert cause["requirements"][0] == "Eu.Gen-SMI.67"
    assert {"Eu.Gen-SMI.110", "Eu.Gen-SMI.124"} < set(cause["requirements"])


def test_an_item_that_reboots_against_the_profile_is_named(profile, tmp_path):
    items = [{**item, "reboots": False} for item in tables(profile)["items"]]
    _, results = run(edited(profile, "no-reboot", items=items), tmp_path / "out", *only("SMI-88-installed/Firmware"))
    assert "set reboots = true" in results["causes"][0]["advice"]


def test_failed_refuses_another_selection_and_says_when_nothing_failed(profile, failed, tmp_path):
    done, _ = run(profile, tmp_path / "quick", "--failed", failed[0], "--quick")
    assert (done.returncode, "--failed takes its scenarios" in done.stderr) == (2, True)
    run(profile, tmp_path / "passed", *only("SMI-79-finish"))
    done, _ = run(profile, tmp_path / "nothing", "--failed", tmp_path / "passed")
    assert (done.returncode, "Nothing" in done.stdout) == (0, True)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_the_step_the_wait_and_the_state(profile, reference, tmp_path):
    import pexpect

    options = ["--profile", str(profile), "--out", str(tmp_path), "--yes", "--no-allure-report"]
    words = [*COMMAND[1:], "run", *options, *only("SMI-99-abort/Configuration")]
    screen = {"env": {**os.environ, "TERM": "xterm", "COLUMNS": "200"}, "encoding": "utf-8", "dimensions": (40, 200)}
    with faulty(reference, "99-no-PreloadState"), pexpect.spawn(COMMAND[0], words, timeout=DEADLINE, **screen) as it:
        shown = re.sub(r"\x1b\[[\d;?]*\w|\r", "", it.read())
    step, state = r"SMI-99-abort/Configuration: Then .*", r"Configuration: PreloadState Preloading"
    assert re.search(rf"{step}\nWaiting for .*, until [\d:]+ at the latest\n.*Maintenance.*\n{state}", shown), shown


def test_a_log_gets_one_line_for_a_long_wait(reference, tmp_path):
    bench = bench_with(reference, before=f"action == 'safety-fault' and time.sleep({live.LONG + 2})")
    done, _ = run(edited(reference, "slow-relay", bench=bench), tmp_path / "out", *only("SMI-160-fallback"))
    assert done.stdout.count('Waiting for the bench action "safety-fault", until ') == 1
