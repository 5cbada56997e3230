"""The feature files, and features of a user's own."""

import re

import pytest

from smi_conformance.evidence.features import own_cases, own_features
from smi_conformance.plugin.steps import drives
from smi_conformance.profile.reader import read_profile
from smi_conformance.spec.catalogue import requirements
from smi_conformance.spec.transitions import table
from smi_conformance.text import InputError
from support import ROOT, cli, faulty, run

OWN = """\
@Eu.Gen-SMI.80 @our-own-tag
Feature: Größe
  Scenario: Two checks
    Given the device is in maintenance and the MDM is connected
    When the MDM starts to preload the item
    Then the item's PreloadState becomes "Preloading"
    When the MDM sends AbortUpdateProcess
    Then the item's PreloadState becomes "PreloadingAborted" [Eu.Gen-SMI.99]
"""


def test_each_live_def_has_a_row_and_a_feature_named_after_it():
    live = {key for key, row in requirements("smi").items() if row.kind == "transition" and not row.not_applicable}
    assert len(live) == 33
    assert {path.stem for path in (ROOT / "features/smi/transitions").iterdir()} == live
    assert {f"Eu.Gen-SMI.{row.number}" for row in table("bl4r3")} == live


def test_an_async_step_is_rejected():
    async def step(): ...

    with pytest.raises(TypeError, match="async"):
        drives()(step)


def test_a_failure_is_charged_to_its_step_and_the_feature_is_marked_as_not_standard(reference, tmp_path):
    (tmp_path / "ours.feature").write_bytes(OWN.replace("\n", "\r\n").encode("utf-16"))
    with faulty(reference, "99-wrong-PreloadState"):
        done, results = run(reference, tmp_path / "out", "--feature", tmp_path / "ours.feature")
    [scenario] = results["scenarios"]
    assert (done.returncode, scenario["id"], scenario["standard"]) == (1, "own/ours-1", False)
    assert scenario["charged"]["Eu.Gen-SMI.99"]["verdict"] == "fail"
    assert scenario["charged"]["Eu.Gen-SMI.80"]["verdict"] != "fail"
    assert cli("verify", tmp_path / "out").returncode == 0


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("starts to preload", "starts preloading", r"line 5: no When step .* the MDM starts to preload the item"),
        ("SMI.80", "SMI.800", "line 3: @Eu.Gen-SMI.800 is no requirement"),
        ("Then", "And", "line 3: the scenario expects nothing"),
        ("When the MDM sends AbortUpdateProcess", "And for each item", "line 7: the loop never ends"),
        ("Feature:", "Feature", "line 2"),
        (OWN, "", "not a Gherkin feature"),
        (OWN, "#" * 300_000, "larger than the limit"),
    ],
    ids=range(7),
)
def test_a_mistake_is_named_with_its_file_and_line(reference, tmp_path, old, new, expected):
    path = tmp_path / "ours.feature"
    path.write_text(OWN.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"{re.escape(str(path))}: .*{expected}"):
        own_cases(read_profile(reference), own_features([path], ["smi"]))
