"""A user's own feature means what it says, or is refused before the run."""

import re

import pytest

from smi_conformance.evidence.features import own_cases, own_features
from smi_conformance.plugin.supplier_steps import SupplierSteps
from smi_conformance.profile.reader import read_profile
from smi_conformance.text import InputError
from support.product import cli, faulty, run, served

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
OUTLINE = """
  Scenario Outline: <id>: <title>
    Given the device is in maintenance and the MDM is connected
    Then <variable> is "<value>"
    Examples:
      | id  | title | variable        | value       |
      | a{0} | A    | OperationState  | Maintenance |
      | b{0} | B    | UpdateInitState | true        |
"""
STEP = 'the item\'s PreloadState becomes "Preloading"'
ROWS = "Feature: Rows" + OUTLINE.format("")


@pytest.fixture
def read(reference, tmp_path):
    """The scenarios and the warnings."""

    def read(text, profile=reference):
        (path := tmp_path / "ours.feature").write_text(text, encoding="utf-8")
        profile = read_profile(profile)
        features = own_features([path], profile.device.suites)
        warnings = SupplierSteps(profile).check(features[0])
        return own_cases(profile, features), warnings

    return read


def test_a_failure_is_charged_to_its_step_and_the_feature_is_marked_as_not_standard(reference, tmp_path):
    (tmp_path / "ours.feature").write_bytes(OWN.replace("\n", "\r\n").encode("utf-16"))
    with faulty(reference, "99-wrong-PreloadState"):
        done, results = run(reference, tmp_path / "out", "--feature", tmp_path / "ours.feature")
    [scenario] = results["scenarios"]
    assert (done.returncode, scenario["id"], scenario["standard"]) == (1, "own/ours-1", False)
    assert scenario["charged"]["Eu.Gen-SMI.99"]["verdict"] == "fail"
    assert scenario["charged"]["Eu.Gen-SMI.80"]["verdict"] != "fail"
    assert cli("verify", tmp_path / "out").returncode == 0


MISTAKES = [
    ("starts to preload", "starts preloading", r"line 5: no When step .* the MDM starts to preload the item"),
    ("MDM sends", "MDM send", "line 7: .* nearest is: the MDM sends AbortUpdateProcess$"),
    ("AbortUpdateProcess", "Stop", "line 7: .* the MDM sends <method>. <method> is: RegistrationsReady, "),
    ("When the MDM starts to preload the item", "When the item is preloaded", 'line 5: .* belongs after "Given"'),
    ("SMI.80", "SMI.800", "line 3: @Eu.Gen-SMI.800 is not a requirement"),
    ("SMI.99", "SMI.990", r'line 8: \[Eu.Gen-SMI.990\] is not a requirement .* "Eu.Gen-SMI.99"'),
    ("Then", "And", "line 3: the scenario expects nothing"),
    ("When the MDM sends AbortUpdateProcess", "And for each item", "line 7: the loop never ends"),
    ("Feature:", "Feature", "line 2: .* Write: Feature: Größe"),
    (OWN, "", "not a Gherkin feature"),
    (OWN, "#" * 300_000, "larger than the limit"),
    ('"Preloading"\n', '"Preloading"\n      | UpdateInitState | false |\n', "line 6: this step takes no data table"),
    ('"Preloading"\n', '"Preloading"\n      """\n      x\n      """\n', "line 6: this step takes no doc string"),
    ("Given ", "Given: ", "line 4: .* Write: Given the device is in maintenance"),
    ("Given ", "given ", "line 4: .* Write: Given the device is in maintenance"),
    ("Given ", "Gvien ", "line 4: .* Write: Given the device is in maintenance"),
    ("Given ", "", "line 4: .* Begin it with Given"),
    ("When the MDM sends", "when the MDM sends", "line 7: not Gherkin [^#]* Write: When the MDM sends"),
    ("Scenario:", "Scenario", "line 3: .* Write: Scenario: Two checks"),
    ("Scenario:", "scenario:", "line 3: .* Write: Scenario: Two checks"),
    ("Scenario:", "Scenario :", "line 3: .* Write: Scenario: Two checks"),
    ("Scenario:", "Szenario:", "line 3: .* Write: Scenario: Two checks"),
    ("Scenario:", "Scenario::", "line 3: it has a colon too many. Write: Scenario: Two checks"),
    ("  Scenario:", "  Background\n    Given the item is preloaded\n  Scenario:", "line 3: .* Write: Background:"),
    ("  Scenario:", "  Given the item is preloaded\n  Scenario:", 'line 3: .* belongs under "Scenario:"'),
    ('"PreloadingAborted"', '"PreloadAborted"', 'line 8: "PreloadAborted" is no value .* mean "PreloadingAborted"'),
    ('"Preloading"', '"Preloading" or "Activating"', 'line 6: "Activating" is no value'),
    ('PreloadState becomes "Preloading"', 'UpdateInitState is "True"', 'line 6: "True" is no value .* true, false'),
    ('"Preloading"', '"<state>"', "line 6: <state> is not filled in"),
    ('"Preloading"', '"Preloading" and OperationState is "Maintenance"', "line 6: .* more than one clause"),
    ("the MDM starts to preload the item", 'the item is "Firmware" and OperationState is "Maintenance"', "one clause"),
    ("Given the device is in maintenance and", "given the moon is full and", "line 4: .* Write: Given the moon"),
    ("Given ", "Given", "line 4: .* Begin it with Given"),
    ("Given ", "- Given ", "line 4: .* Write: Given the device is in maintenance"),
    ("Given the device is in", "the device is on", "line 4: .* Begin it with Given"),
    ("  Scenario:", "  Scenario One\n Given it rains\n Scenario:", "line 3: .* Write: Scenario: One"),
    ("  Scenario:", "  Background: Given the item is preloaded\n  Scenario:", "line 3: .* for a title"),
    ("  Scenario:", "  each-item\n  Scenario:", "line 3: .* Write: @each-item"),
    ('"Preloading"', "Preloading", 'line 6: .* nearest is: the item.s PreloadState becomes "Preloading"'),
    ('"Preloading"', "'Preloading'", 'line 6: .* nearest is: the item.s PreloadState becomes "Preloading"'),
    ('"Preloading"', '"BadLuck"', 'line 6: "BadLuck" is no value'),
    (STEP, 'UpdateInitState becomes "Preloading" when Con_tmax_DataTransmission expires', "line 6: .* takes: the item"),
    ("the MDM sends AbortUpdateProcess", "Con_tmax_Response_MDM is set to 0 s", "line 7: .* takes: 1 to 30 in steps"),
    (STEP, "there is a GenericIO", "line 6: .* a sentence of the sdi-io suite"),
    (STEP, "end of loop", "line 6: no loop is open"),
    (STEP, "for each item\nAnd end of loop", "line 7: the loop has no steps"),
    (STEP, "for each items", "line 6: .* nearest is: for each item$"),
    (OWN, ROWS.replace("Scenario Outline:", "Scenario: Outline:"), "line 2: .* Write: Scenario Outline: <id>"),
    (OWN, ROWS.replace("true        |", "true | false"), 'line 8: Gherkin drops "false"'),
    (OWN, ROWS.replace("| id  | title", "id  | title"), "line 6: .* Begin and end each row"),
    (OWN, ROWS + "Examples:\n| c | C | UpdateInitState | false |", "line 9: these examples have no rows"),
    (OWN, ROWS.replace("<value>", "{value}"), "line 4: {value} is not filled in. Write: <value>"),
    (OWN, ROWS.replace("<value>", "<valeu>"), 'line 4: the examples have no column <valeu>. Did you mean "value"'),
    (OWN, ROWS.replace("<id>", "<di>"), "line 2: the examples have no column <di>"),
    (OWN, ROWS.replace("| title", "| value"), 'line 6: two columns are called "value"'),
    (OWN, ROWS.replace("Examples:", "Examples:\nthen nothing changes"), "line 6: .* Write: Then nothing changes"),
    (OWN, ROWS + OUTLINE.format(""), 'line 10: the scenario in line 2 is called "a: A" too'),
    (OWN, "Feature: x" + "".join(map(OUTLINE.format, range(501))), "more than 1000 scenarios"),
]


@pytest.mark.parametrize(("old", "new", "expected"), MISTAKES, ids=range(len(MISTAKES)))
def test_a_mistake_is_named_with_its_file_its_line_and_the_right_form(read, tmp_path, old, new, expected):
    with pytest.raises(InputError, match=f"{re.escape(str(tmp_path))}.ours.feature: .*{expected}"):
        read(OWN.replace(old, new))


def test_prose_is_no_mistake(read):
    prose = "\n  Examples of this kind are rare,\n  and so is\n  when the line breaks here.\n  Rule of thumb: none."
    cases, warnings = read(OWN.replace("Größe", "Größe" + prose).replace("Two checks", "Two checks" + prose))
    assert len(cases) == 1 and not warnings


def test_outlines_may_share_a_name_and_only_their_rows_count_for_the_limit(read):
    cases, _ = read("Feature: x" + "".join(map(OUTLINE.format, range(500))))
    assert len({case.planned.id for case in cases}) == 1000


def test_a_comment_above_a_step_charges_it_too(read):
    above = OWN.replace(" [Eu.Gen-SMI.99]", "").replace("Process\n", "Process\n    # [Eu.Gen-SMI.99]\n")
    assert (
        read(above)[0][0].steps[-1].requirement_ids == read(OWN)[0][0].steps[-1].requirement_ids == ("Eu.Gen-SMI.99",)
    )


@pytest.mark.parametrize(
    ("tag", "expected"),
    [
        ("each-items", "Did you mean @each-item?"),
        ("BL4R3", "Did you mean @bl4r3?"),
        ("Gen-SMI.99", "Did you mean @Eu.Gen-SMI.99?"),
        ("SMI-99", "Did you mean @Eu.Gen-SMI.99?"),
        ("ignore", "Did you mean @skip?"),
        ("our-own-tag\n# [Eu.Gen-SMI.99]", 'Write "# [Eu.Gen-SMI.99]" directly above a step'),
        ("each-subsystem", "a tag of the rca suite"),
        ("each-item @each-kind", "@each-kind has no effect beside @each-item"),
    ],
)
def test_a_tag_that_is_nearly_ours_gets_a_warning(read, tag, expected):
    [warning] = read(OWN.replace("our-own-tag", tag))[1]
    assert expected in warning


def test_a_skipped_scenario_is_left_out_even_if_it_is_unfinished(reference, tmp_path):
    (path := tmp_path / "ours.feature").write_text(OWN + "@skip\nScenario: later: Unfinished\nGiven it rains", "utf-8")
    done, results = run(reference, tmp_path / "out", "--feature", path)
    assert done.returncode == 0 and "later is left out, since it has the tag @skip" in done.stdout
    assert [each["id"] for each in results["scenarios"]] == ["own/ours-1"]
    assert cli("verify", tmp_path / "out").returncode == 0
    path.write_text(OWN.replace("our-own-tag", "skip"), "utf-8")
    assert "nothing would run" in run(reference, tmp_path / "none", "--feature", path)[0].stderr


def test_the_other_suites_refuse_alike(read, tmp_path):
    with served(tmp_path, "--suite", "sdi-io", "--suite", "rca") as profile:
        with pytest.raises(InputError, match=r'line 4: "On" is no value .* SwitchedOn'):
            read('@Eu.SDI-IO.260\nFeature: x\nScenario: y\nThen logicalInputValue shows "On"', profile)
        for step, expected in (
            ("Given the device has an input, and the profile has sdi_io.valence_tim", 'mean "sdi_io.valence_time"'),
            ('Then LogicalInputValue has the literal "SwitchdOn" = 1', 'mean "SwitchedOn"'),
            ("Given the attribute logicalInputValue of GenericIO", "It takes: LogicalInputChannel"),
        ):
            with pytest.raises(InputError, match=f"line 4: .* {expected}"):
                read(f"@Eu.SDI-IO.260\nFeature: x\nScenario: y\n{step}\nThen there is a GenericIO", profile)
        with pytest.raises(InputError, match=r"line 4: .* nearest is: every subsystem sends an acknowledgement"):
            read("@RCA.Doc.74/7.1.1\nFeature: x\nScenario: y\nThen every subsystem send acknowledgement", profile)
