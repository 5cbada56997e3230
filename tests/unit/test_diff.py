import pytest

from support.bundles import ABORT, TIMER, built, command, copy, editing


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


def test_a_regression(made):
    status, said = command("diff", f"{made.passing}.zip", made.failing)
    assert status == 1 and "Fixes: none" in said and "Device: Reference device" in said
    assert "Eu.Gen-SMI.95: not-tested -> fail. " in said and f"scenario {TIMER}: pass -> fail. " in said


def test_a_fix(made):
    status, said = command("diff", made.failing, made.passing)
    assert status == 3 and "Regressions: none" in said
    # The other scenarios of the requirement did not run, so only the scenario counts as fixed.
    assert f"Regressions: none\nFixes: 1\n  scenario {TIMER}: fail -> pass" in said
    assert "Eu.Gen-SMI.95" not in said and "Requirements not selected in full in the new run: " in said


def test_an_unchanged_failure_is_no_regression(made):
    status, said = command("diff", made.failing, made.failing)
    assert status == 0 and "Regressions: none\nFixes: none\nNo longer tested: none" in said and "real timing" in said


def test_what_is_no_longer_tested(made, tmp_path):
    fewer = copy(made.passing, tmp_path)
    with editing(fewer / "results.json") as results:
        results["scenarios"].pop()
        results["scenarios"][1]["verdict"] = "inconclusive"
    status, said = command("diff", made.passing, fewer)
    assert status == 3 and "No longer tested: 2" in said
    assert f"{ABORT}: pass -> not run" in said and f"{TIMER}: pass -> inconclusive" in said


def test_truncated_results(made, tmp_path):
    (tmp_path / "results.json").write_text('{"format": 1, "verd')
    status, said = command("diff", made.passing, tmp_path)
    assert status == 2 and "results.json: truncated" in said
