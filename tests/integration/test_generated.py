"""The scenarios that are derived from the model, and the two checks of their claim."""

import json

import pytest

from smi_conformance.scenarios.generated.features import standard_ids, standard_name, standard_text
from smi_conformance.scenarios.generated.paths import model_of
from smi_conformance.scenarios.generated.walks import all_walks
from smi_conformance.spec.catalogue import EDITIONS
from support.product import ROOT, SD, cli, edited, faulty, in_process, not_passed, only, run, scenarios, served


@pytest.mark.parametrize("edition", EDITIONS)
def test_the_committed_features_are_those_of_the_model(edition):
    committed = (ROOT / standard_name(edition)).read_text(encoding="utf-8")
    assert committed == standard_text(edition), "run `smi-conformance generate-features`"


@pytest.mark.parametrize("edition", EDITIONS)
def test_every_way_into_every_state_is_walked_under_an_id_of_its_own(edition):
    walks = all_walks(edition)
    assert len({walk.id for walk in walks}) == len(walks)
    assert {move.way for walk in walks for move in walk.moves} >= {way[-1].way for way in model_of(edition).ways()}


def test_a_thorough_scenario_runs_when_it_is_named_and_its_bundle_verifies(reference, tmp_path):
    further = [walk.id for walk in all_walks("bl4r4") if walk.id not in standard_ids("bl4r4")][::160]
    done, results = run(in_process(reference), tmp_path / "out", "--thorough", *scenarios(*further))
    assert (done.returncode, not_passed(results), len(results["scenarios"])) == (0, {}, len(further))
    assert cli("verify", tmp_path / "out").returncode == 0
    assert cli("judge", tmp_path / "out", "--out", tmp_path / "judged").returncode == 0


def test_data_that_was_preloaded_asynchronously_is_followed_until_it_runs(reference, tmp_path):
    with faulty(reference, "208-no-readiness@async"):
        done, _ = run(in_process(reference), tmp_path / "out", "-x", *scenarios("SMI-G.*"))
    assert done.returncode == 1


def test_random_mutants_of_the_model_are_caught(tmp_path):
    done = cli("selfcheck", "--model", 6, "--seed", 1, "--edition", "bl4r4", "--jobs", 1, "--out", tmp_path / "out")
    trials = json.loads((tmp_path / "out" / "model-mutants.json").read_text(encoding="utf-8"))
    assert (done.returncode, len(trials)) == (0, 6), done.stdout
    assert sum(trial["outcome"] == "standard" for trial in trials) >= 4


@pytest.mark.parametrize("reading", ["R16", "R17", "R18", "R19"])
def test_a_device_with_the_other_branch_of_a_reading_passes(tmp_path, reading):
    chosen = only(*SD[2:4], "SMI-89-abort/Configuration", "SMI-67-end", "SMI-208-accepted/Configuration")
    with served(tmp_path, "--reading", reading) as profile:
        _, results = run(edited(in_process(profile), "patient", deadlines={"reaction": 2}), tmp_path / "out", *chosen)
    assert not_passed(results) == {}


def test_a_missed_end_of_session_is_charged_to_its_own_transition(reference, tmp_path):
    chosen = only("SMI-125-close", "SMI-126-not-in-none", "SMI-G.close.operate.rejected")
    with faulty(reference, "125-drop"):
        _, results = run(edited(in_process(reference), "brief", deadlines={"reaction": 0.5}), tmp_path, *chosen)
    assert [cause["requirements"][0] for cause in results["causes"]] == ["Eu.Gen-SMI.125"]
    assert results["requirements"]["Eu.Gen-SMI.126"]["verdict"] != "fail"
