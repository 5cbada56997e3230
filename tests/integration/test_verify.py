"""`verify` accepts what the suite wrote, and names what was changed."""

import hashlib
import re
import shutil
import subprocess
import sys

import pytest

from smi_conformance.evidence.manifest import seal
from smi_conformance.reporting.publish import publish
from support.bundles import ABORT, TIMER, built, command, copy, editing, launder, load, renumber, wrong

FEATURE = "features/smi/transitions/Eu.Gen-SMI.99.feature"
KINDS = [
    "results.json",
    "profile.json",
    "manifest.json",
    "manifest.sig",
    "report.html",
    "matrix.csv",
    "junit.xml",
    FEATURE,
    f"traces/{TIMER}.jsonl",
    "allure-results/*-result.json",
]


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


@pytest.fixture
def passing(made, tmp_path):
    return copy(made.passing, tmp_path)


@pytest.fixture
def failing(made, tmp_path):
    return copy(made.failing, tmp_path)


def scenario(results, key):
    return next(each for each in results["scenarios"] if each["id"] == key)


def test_sound_evidence_holds_whatever_its_verdict(made):
    status, said = command("verify", made.failing)
    assert status == 0, said
    assert "Verdict: fail" in said and "An unsigned bundle proves no origin" in said and "3 traces judged" in said


def test_a_zip_is_checked_without_the_network(made):
    script = (
        "import os, sys; sys.addaudithook(lambda event, _: event == 'socket.connect' and os._exit(9))\n"
        "from smi_conformance.cli.group import group; zipped, key = sys.argv[1:]\n"
        "for words in ['verify', zipped, '--key', key], ['diff', zipped, zipped]:\n"
        "    assert group.main(words, standalone_mode=False) == 0"
    )
    arguments = [sys.executable, "-c", script, f"{made.passing}.zip", str(made.key)]
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Signed by the key that you gave" in done.stdout


@pytest.mark.parametrize("pattern", KINDS)
@pytest.mark.parametrize("change", ["append", "remove"])
def test_a_changed_or_removed_file_is_named(passing, pattern, change):
    path = next(passing.glob(pattern))
    path.write_bytes(path.read_bytes() + b" ") if change == "append" else path.unlink()
    assert f"Wrong: {path.relative_to(passing).as_posix()}: " in wrong(passing)


@pytest.mark.parametrize("name", [".hidden", "traces/more.jsonl", "manifest.sig"])
def test_an_added_file_is_named(failing, name):
    (failing / name).write_text("")
    assert f"{name}: added" in wrong(failing)


def test_a_verdict_flipped_under_a_rebuilt_manifest(failing):
    for name in ("results.json", "report.html"):
        path = failing / name
        path.write_bytes(path.read_bytes().replace(b'"fail"', b'"pass"'))
    seal(failing)
    assert f"results.json: {TIMER} is given as pass, but traces/{TIMER}.jsonl gives fail" in wrong(failing)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda r: r.update(verdict="pass"), "the verdict is pass, but its scenarios give fail"),
        (lambda r: r["requirements"]["Eu.Gen-SMI.95"].update(verdict="pass"), "Eu.Gen-SMI.95 is given as pass"),
        (lambda r: r["requirements"]["Eu.Gen-SMI.46"].update(verdict="pass"), "Eu.Gen-SMI.46 is given as pass"),
        (lambda r: r["requirements"]["Eu.Gen-SMI.95"].update(waived=True), "the entry for Eu.Gen-SMI.95"),
        (lambda r: scenario(r, TIMER).update(waived=True), "marked as waived"),
        (lambda r: scenario(r, TIMER).update(trace=None, verdict="pass"), "has a verdict, but no trace"),
        (lambda r: scenario(r, TIMER)["timers"].clear(), "has as timers does not follow"),
        (lambda r: r.update(clock="real"), "the clock, the edition or the suites"),
        (lambda r: r["notes"].clear(), "lacks the note"),
        (lambda r: r["devices"][0].update(software_version="9"), "the device is not the one"),
        (lambda r: r["unselected"].append(scenario(r, TIMER)), "2 times"),
        (
            lambda r: scenario(r, ABORT)["earlier_attempts"].append({"verdict": "fail"}),
            "run again after the verdict fail",
        ),
    ],
)
def test_an_edited_claim(failing, edit, expected):
    with editing(failing / "results.json") as results:
        edit(results)
    seal(failing)
    assert expected in wrong(failing)


@pytest.mark.parametrize("name", ["report.html", "matrix.csv", "junit.xml", "allure-results/*-result.json"])
def test_a_report_that_tells_another_story(failing, name):
    for path in failing.glob(name):
        path.write_bytes(path.read_bytes().replace(b'"failed"', b'"passed"').replace(b"fail", b"pass"))
    seal(failing)
    assert name.rpartition("*")[2] in wrong(failing)


def test_a_removed_scenario(failing):
    with editing(failing / "results.json") as results:
        results["scenarios"].remove(scenario(results, TIMER))
    (failing / f"traces/{TIMER}.jsonl").unlink()
    launder(failing)
    assert f"the scenario {TIMER} of features/" in wrong(failing)


def test_a_failed_scenario_passed_off_as_not_selected(failing):
    bundle = load(failing)
    bundle.results.unselected.append(bundle.results.scenarios.pop(1))
    (failing / f"traces/{TIMER}.jsonl").unlink()
    publish(bundle, allure_report=False)
    assert "One was removed or cut short" in wrong(failing)
    # With the clock set back too, Allure's account of the run still has it.
    bundle.results.time.device_seconds = 0
    for scenario in bundle.results.scenarios:
        scenario.after = None
    publish(bundle, allure_report=False)
    assert re.search(f"shows that {TIMER} ran|has as after", wrong(failing))


def test_a_scenario_that_claims_another_requirement(passing):
    with editing(passing / "results.json") as results:
        scenario(results, ABORT)["requirements"].append("Eu.Gen-SMI.89")
    launder(passing)
    assert f"the scenario {ABORT} is not as {FEATURE} has it" in wrong(passing)


def test_a_weakened_feature(passing):
    raw = (passing / FEATURE).read_bytes().replace(b"PreloadingAborted", b"Preloading")
    (passing / FEATURE).write_bytes(raw)
    with editing(passing / "results.json") as results:
        results["provenance"]["features"][FEATURE] = hashlib.sha256(raw).hexdigest()
    launder(passing)
    assert f"{FEATURE}: is not this release's feature" in wrong(passing)


def test_a_check_flipped_inside_its_trace(failing):
    with editing(failing / f"traces/{TIMER}.jsonl") as events:
        events[:] = [event for event in events if event["kind"] != "finding"]
        next(each for each in events if each["data"].get("verdict") == "fail")["data"].update(
            verdict="pass", message=""
        )
    launder(failing)
    assert f"but traces/{TIMER}.jsonl gives fail" in wrong(failing)


def checks(events, word="PreloadState becomes"):
    return [event for event in events if event["kind"] == "check" and word in event["name"]]


def never_aborted(events):
    for event in events:
        if event["kind"] in ("read", "notify"):
            values = event["data"].get("values", event["data"])
            values.update({name: "Preloading" for name, value in values.items() if value == "PreloadingAborted"})


def without(first, last):
    def edit(events):
        del events[first(events)["data"]["step"] : last(events)["seq"] + 1]
        renumber(events)

    return edit


@pytest.mark.parametrize(
    ("key", "edit", "expected"),
    [
        (ABORT, never_aborted, f"{ABORT} is given as pass"),
        (TIMER, never_aborted, f"{TIMER} is given as pass"),
        (TIMER, lambda e: next(x for x in e if x["kind"] == "timer")["data"].update(at_most=None), "has as timers"),
        (ABORT, lambda e: checks(e)[0]["data"].update(evidence=[0]), "judging the recording again gives the check"),
        (ABORT, lambda e: checks(e)[0]["data"].update(message="It was not."), "has the message of one that did not"),
        (ABORT, lambda e: checks(e)[0]["data"]["requirements"].append("Eu.Gen-SMI.89"), "pass for Eu.Gen-SMI.89"),
        (ABORT, lambda e: e.pop(5), "event 5 is missing or out of order"),
        (ABORT, lambda e: (e.remove(checks(e)[0]), renumber(e)), "has no check"),
        (ABORT, lambda e: e[0].update(name=TIMER), f"is not the trace of {ABORT}"),
        (ABORT, without(lambda e: checks(e)[0], lambda e: checks(e)[0]), "The scenario has changed"),
        (ABORT, without(lambda e: checks(e)[-1], lambda e: checks(e, "")[-1]), "The scenario has changed"),
    ],
)
def test_a_pass_that_its_events_do_not_bear_out(passing, key, edit, expected):
    with editing(passing / f"traces/{key}.jsonl") as events:
        edit(events)
    launder(passing)
    assert expected in wrong(passing)


def test_a_failure_cut_off_its_trace(failing):
    with editing(failing / f"traces/{TIMER}.jsonl") as events:
        del events[next(each for each in events if each["data"].get("verdict") == "fail")["data"]["step"] :]
    launder(failing)
    assert f"traces/{TIMER}.jsonl: was cut short" in wrong(failing)


def test_a_trace_of_the_wrong_shape_is_named(passing):
    with editing(passing / f"traces/{ABORT}.jsonl") as events:
        checks(events)[0]["data"] = {"verdict": []}
    seal(passing)
    assert f"traces/{ABORT}.jsonl: holds what the suite never writes" in wrong(passing)


def test_naming_another_build_wins_no_clean_result(failing, tmp_path):
    with editing(failing / "results.json") as results:
        results["provenance"]["rules_sha256"] = "0" * 64
    (failing / "report.html").write_text("All is well.")
    shutil.rmtree(failing / "allure-results")
    seal(failing)
    status, said = command("verify", failing, "--report", tmp_path / "fresh.html")
    assert status == 3 and "its reports were not checked" in said and "report.html: " in said
    assert 'class="verdict fail"' in (tmp_path / "fresh.html").read_text(encoding="utf-8")
    assert command("verify", failing, "--report", failing / "fresh.html")[0] == 2
