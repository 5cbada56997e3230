"""The search. It is bounded by moves here, since how far it gets in a minute is a benchmark's business."""

import json
from contextlib import contextmanager

import pytest

from smi_conformance.driving.lab import Lab
from smi_conformance.explore import gherkin, moves
from smi_conformance.explore.coverage import Coverage
from smi_conformance.explore.episode import Episode
from smi_conformance.explore.machine import Enough, generate
from smi_conformance.explore.shrinking import shrink
from smi_conformance.explore.steering import Steering
from smi_conformance.profile.reader import read_profile
from support.product import cli, faulty, in_process, run, verdicts


@pytest.fixture(scope="module")
def quick(reference):
    return in_process(reference)


def search(path, seed, limit):
    profile, episodes = read_profile(path), []
    coverage = Coverage(profile)

    def begin():
        episodes.append(Episode(lab))
        episodes[-1].begin()
        return episodes[-1]

    def play(episode, move):
        episode.play(move)
        coverage.seen |= episode.pairs
        if episode.over or sum(len(each.played) for each in episodes) >= limit:
            raise Enough

    with Lab(profile) as lab:
        generate(profile, seed, Steering(profile, coverage, seed), begin, play, Episode.close)
    return episodes, coverage.as_json()


def test_it_covers_the_machine_without_a_false_alarm_and_a_seed_repeats_it(quick):
    episodes, coverage = search(quick, 1, 500)
    assert [(each.finding, each.problem) for each in episodes if each.over] == []
    assert len(coverage["transitions"]["covered"]) == coverage["transitions"]["of"] == 33
    assert coverage["pairs"]["covered"] >= 0.95 * coverage["pairs"]["of"] > 60
    again, _ = search(quick, 1, 30)
    assert [each.move for each in again[0].played] == [each.move for each in episodes[0].played[:30]]


@contextmanager
def playing(path):
    with Lab(read_profile(path)) as lab:

        def replay(sequence):
            episode = Episode(lab, patience=0.3)
            episode.begin()
            for move in sequence:
                episode.play(move)
            episode.close()
            return episode

        yield replay


def test_a_fault_of_history_is_shrunk_to_a_feature_that_tells_the_devices_apart(quick, tmp_path):
    first, second = "Configuration", "Engineering"
    needed = [
        moves.command("RegistrationsReady"),
        moves.start(first),
        moves.deliver(first, "forged"),
        moves.start(second),
        moves.command("AbortUpdateProcess"),
    ]
    padding = [moves.command("MDMRequestReset"), moves.start("Firmware"), moves.deliver("Firmware", "good")]
    with faulty(quick, "history-abort-after-rejection"):
        with playing(quick) as replay:
            shortest = shrink(replay([needed[0], *padding, *needed[1:]]), replay)
        assert len(shortest.played) == len(needed)
        (tmp_path / "found.feature").write_text(gherkin.feature(shortest, 7))
        _, failing = run(quick, tmp_path / "faulty", "--feature", tmp_path / "found.feature")
    assert failing["requirements"]["Eu.Gen-SMI.99"]["verdict"] == "fail"
    assert verdicts(run(quick, tmp_path / "sound", "--feature", tmp_path / "found.feature")[1]) == {
        "own/found-7": "pass"
    }


def test_the_command_finds_confirms_and_leaves_a_bundle(tmp_path):
    done = cli("explore", "--seed=1", "--minutes=4", "--fault=96-wrong-PreloadState", "--out", tmp_path)
    results = json.loads((tmp_path / "results.json").read_text())
    assert (done.returncode, verdicts(results)["own/found-1"]) == (1, "fail"), done.stdout
    assert (tmp_path / "features/own/1-found.feature").read_text().count("@Eu.Gen-SMI.") == 1
    assert results["coverage"]["seed"] == 1 and "pairs" in done.stdout
    assert cli("verify", tmp_path).returncode == 0
