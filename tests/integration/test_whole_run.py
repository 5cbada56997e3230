"""JUnit, Allure and the terminal tell the story of results.json."""

import json
import re
from xml.etree import ElementTree

import pytest

from smi_conformance.judging.results import Outcome
from smi_conformance.judging.scoring import not_run
from smi_conformance.judging.waiving import exit_status
from smi_conformance.plugin.recording import Recorder
from smi_conformance.plugin.runner import Record
from smi_conformance.reporting import allure, reading, tables, terminal
from support.bundles import built, copy, load


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return built(tmp_path_factory)


def in_allure(folder):
    tests = (json.loads(path.read_bytes()) for path in folder.glob("allure-results/*-result.json"))
    return {test["name"]: test["status"] for test in tests}


def shown(bundle):
    bundle.judge()
    allure.describe_run(bundle.folder, bundle.results, bundle.profile.report)
    raw = tables.junit_xml(bundle.results, bundle.profile.report, lambda trace: 1)
    assert not list(reading.junit_flaws(raw, bundle.results))
    return ElementTree.fromstring(raw), in_allure(bundle.folder)


def interrupted(results):
    results.complete = False


def asked_for_more(results):
    results.asked.append("Eu.Gen-SMI.222")


def watched_too_briefly(results):
    results.scenarios[0].watched, results.scenarios[1].needed = 0.1, 5


def not_tested(results):
    results.scenarios[0] = not_run(results.scenarios[0], Outcome(verdict="not-tested", reason="The bench cannot."))


@pytest.mark.parametrize(
    ("mishap", "said"),
    [
        (interrupted, "incomplete"),
        (asked_for_more, "Eu.Gen-SMI.222 not-tested"),
        (watched_too_briefly, "watched for 0.1 s"),
        (not_tested, "The bench cannot."),
    ],
)
def test_a_run_that_did_not_pass_is_not_green_though_no_scenario_is_red(made, tmp_path, mishap, said):
    bundle = load(copy(made.passing, tmp_path))
    mishap(bundle.results)
    junit, tests = shown(bundle)
    assert exit_status(bundle.results) == 3 and junit.get("errors") == "1"
    assert said in junit.find(".//error").get("message")
    assert tests["The run as a whole"] == "broken"


def test_a_selection_passes_and_says_so_in_a_name_and_a_whole_run_adds_nothing(made, tmp_path):
    bundle = load(copy(made.passing, tmp_path))
    junit, tests = shown(bundle)
    assert (junit.get("failures"), junit.get("errors"), set(tests.values())) == ("0", "0", {"passed"})
    for names in (tests, [case.get("name") for case in junit.iter("testcase")]):
        assert sum("This is a selection: 3 of" in name for name in names) == 1
    bundle.results.unselected = []
    junit, tests = shown(bundle)
    assert (junit.get("tests"), len(tests)) == ("3", 3)


def test_a_failure_that_allure_files_under_retries_still_shows(made, tmp_path):
    bundle = load(copy(made.failing, tmp_path))
    [path] = [path for path in bundle.folder.glob("allure-results/*-result.json") if b'"failed"' in path.read_bytes()]
    first = json.loads(path.read_bytes())
    later = {**first, "status": "passed", "start": first["start"] + 1}
    path.with_name("later-result.json").write_text(json.dumps(later))
    assert shown(bundle)[1]["The run as a whole"] == "failed"


def test_allure_is_not_green_while_the_run_may_still_be_killed(made, tmp_path):
    bundle = load(copy(made.passing, tmp_path))
    assert Recorder(bundle, 0).add(Record(bundle.results.scenarios[0].model_copy(), [], bundle.results.time))
    assert in_allure(bundle.folder)["The run as a whole"] == "broken"


@pytest.mark.parametrize("listed", [1, 25])
def test_the_terminal_names_each_failed_requirement_that_it_counts(made, monkeypatch, capsys, listed):
    monkeypatch.setattr(terminal, "MAX_LISTED", listed)
    results = load(made.failing).results
    terminal.Terminal().summary(results)
    said = capsys.readouterr().out
    named = re.findall(r"Eu\.Gen-SMI\.\d+", "".join(re.findall(r"(?m)^\S+ fail:|^Also fail.*", said)))
    assert sorted(named) == sorted(key for key, row in results.requirements.items() if row.verdict == "fail")
    assert f"Requirements: {len(named)} fail" in said and len(named) > 2
