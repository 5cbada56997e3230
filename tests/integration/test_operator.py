"""An operator is asked for no more than a verdict needs, and for no less."""

import json
import re

import pytest

from support.product import cli, edited, faulty, in_process, not_passed, only, run, trace, without
from support.scripted_operator import manual, operated

LATER_DIALLING = "SMI-124-not-in-dialling+later"


def results(out):
    return json.loads((out / "results.json").read_text(encoding="utf-8"))


def planned_prompts(profile, *options):
    said = cli("plan", "--profile", manual(profile)[0], *options).stdout
    return int(re.search(r"Operator prompts: (\d+)", said)[1])


def test_the_interlocking_stays_connected_only_for_a_scenario_that_begins_by_connecting_it(reference, tmp_path):
    """The first two show that a closed session ends the SMI connection, which the release relies on."""
    names = (
        "115-after-release",
        "159-after-release",
        "126-operational",
        "123-released",
        "160-operational",
        "160-waiting-for-pdi",
    )
    status, asked = operated(reference, tmp_path, *(chosen := only(*(f"SMI-{name}" for name in names))))
    assert (status, not_passed(results(tmp_path))) == (0, {})
    pdi = [action.removesuffix("-pdi") for action in asked if action.endswith("-pdi")]
    assert pdi == ["connect", "release"] * 3 + ["connect", "close", "start"]
    began = next(event for event in trace(tmp_path, "SMI-123-released") if event["kind"] == "began")
    assert began["data"]["situation"]["pdi"] == "connect-pdi"
    assert planned_prompts(reference, *chosen) == len(asked) and cli("verify", tmp_path).returncode == 0


def test_fingerprints_are_compared_before_an_activation_makes_the_last_one_stale(reference, tmp_path):
    chosen = only(*(f"SMI-{name}/Configuration" for name in ("183-empty", "86-activating", "208-accepted")))
    status, asked = operated(reference, tmp_path, *chosen)
    # The plan cannot know that this device takes the Activate, so that the fingerprint must be tried once.
    assert (status, asked.count("fingerprint"), len(asked)) == (0, 4, planned_prompts(reference, *chosen) + 1)


@pytest.mark.parametrize("fault", ["124-also-in-dialling@later", "124-also-in-dialling@rebooted"])
def test_an_operator_is_not_spared_a_release_where_a_reset_would_undo_the_history(reference, tmp_path, fault):
    with faulty(reference, fault):
        status, asked = operated(
            edited(reference, "hasty", deadlines={"reaction": 0.4}), tmp_path, *only(LATER_DIALLING)
        )
    assert (status, results(tmp_path)["requirements"]["Eu.Gen-SMI.124"]["verdict"]) == (1, "fail")
    assert "release-pdi" in asked


def test_without_a_release_that_history_is_said_to_be_untried(reference, tmp_path):
    profile = edited(in_process(reference), "unreleased", bench=without(reference, "release-pdi"))
    done, found = run(profile, tmp_path, "--requirement=110")
    assert done.returncode == 0 and not_passed(found)["SMI-110-register+later"][0] == "not-applicable"
    assert "Not tried in ESTABLISH_SMI_CONNECTION in a later update" in done.stdout
