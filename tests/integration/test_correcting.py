"""The loop of a supplier who corrects a device: causes, `--failed`, `diff` and `-v`."""

import json
import shlex

import pytest

from support.product import cli, edited, faulty, in_process, only, run, scenarios, tables, verdicts

ABORTS = ("SMI-99-abort", "SMI-89-abort", "SMI-80-after-abort", "SMI-79-finish", "SD-1.2.1")


@pytest.fixture(scope="module")
def profile(reference):
    return in_process(reference)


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


def test_the_printed_command_fails_again_and_confirms_a_fix(failed, reference, tmp_path):
    out, done, _ = failed
    line = next(line for line in done.stdout.splitlines() if "--failed" in line)
    words = shlex.split(line.partition("smi-conformance ")[2])
    with faulty(reference, "99-no-PreloadState"):
        again = cli(*words, "--out", tmp_path / "again", "--no-allure-report")
    fixed = cli(*words, "--out", tmp_path / "fixed", "--no-allure-report")
    assert (again.returncode, "Not fixed" in again.stdout, "Fixed:" in again.stdout) == (1, True, False)
    assert (fixed.returncode, "Fixed:" in fixed.stdout) == (0, True), fixed.stdout
    assert cli("verify", tmp_path / "fixed").returncode == 0
    assert "SMI-99-abort" in cli("diff", out, tmp_path / "fixed").stdout


def test_a_failure_that_needs_a_history_is_repeated_with_it(profile, reference, tmp_path):
    with faulty(reference, "79-drop@later"):
        _, first = run(profile, tmp_path / "first", *only("SMI-73-done", "SMI-67-end", "SMI-79-finish"))
        needing = [each["id"] for each in first["scenarios"] if each["needs_history"]]
        done, again = run(profile, tmp_path / "again", "--failed", tmp_path / "first")
    assert needing
    assert (done.returncode, {verdicts(again)[key] for key in needing}) == (1, {"fail"})


def test_a_good_payload_that_is_always_rejected_is_named(profile, tmp_path):
    first, *others = tables(profile)["items"]
    stale = {**first, "good": [{"file": first["forged"], "version": "9"}]}
    del stale["forged"]
    chosen = only(f"SMI-208-accepted/{first['name']}", f"SMI-88-installed/{first['name']}")
    _, results = run(edited(profile, "stale", items=[stale, *others]), tmp_path / "out", *chosen)
    [cause] = results["causes"]
    assert "rejected your good file" in cause["advice"] and first["forged"] in cause["advice"]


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


def test_verbose_prints_each_step_and_each_change(profile, tmp_path):
    done, _ = run(profile, tmp_path / "out", "-v", *only("SMI-99-abort/Configuration"))
    assert "  When the MDM sends AbortUpdateProcess" in done.stdout
    assert "Configuration.PreloadState: Preloading -> PreloadingAborted" in done.stdout
