"""What a later attempt may make of an earlier one that was inconclusive."""

from functools import reduce

import pytest

from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.results import Outcome, Planned
from smi_conformance.judging.scoring import not_run
from support.bundles import command, load
from support.product import edited, faulty, in_process, only, run

SHORT = ["data_transmission=60"]


def attempt(verdict, **more):
    planned = Planned(id="A", title="", suite="smi", feature="", requirements=["Eu.Gen-SMI.95"])
    return not_run(planned, Outcome(verdict=verdict)).model_copy(update={"trace": "trace", **more})


def suspected(**more):
    return attempt("inconclusive", breach="suspected", **more)


@pytest.mark.parametrize(
    ("attempts", "verdict"),
    [
        ([attempt("inconclusive", after="B", setting=SHORT), attempt("pass")], "pass"),
        ([attempt("inconclusive", breach="seen"), attempt("pass"), attempt("pass")], "inconclusive"),
        ([attempt("inconclusive", breach="seen"), suspected(), attempt("pass")], "inconclusive"),
        ([attempt("inconclusive", breach="seen"), attempt("pass"), attempt("fail")], "fail"),
        ([suspected(), attempt("pass")], "pass"),
        ([suspected(), attempt("inconclusive", breach="seen"), attempt("pass")], "inconclusive"),
        ([suspected(after="B"), attempt("pass")], "inconclusive"),
        ([suspected(after="B"), attempt("pass", after="C")], "inconclusive"),
        ([suspected(after="B"), attempt("inconclusive"), attempt("pass")], "inconclusive"),
        ([suspected(after="B"), attempt("not-applicable")], "inconclusive"),
        ([suspected(after="B"), attempt("pass"), attempt("pass", after="B")], "pass"),
        ([suspected(after="B"), suspected(), attempt("pass")], "pass"),
        ([suspected(setting=SHORT), attempt("pass")], "inconclusive"),
        ([suspected(setting=SHORT), attempt("pass", setting=SHORT)], "pass"),
    ],
)
def test_only_the_same_test_clears_the_device(attempts, verdict):
    result = reduce(succeed, attempts)
    assert (result.verdict, result.charged["Eu.Gen-SMI.95"].verdict) == (verdict, verdict)
    assert [each.verdict for each in result.attempts()] == [each.verdict for each in attempts]


@pytest.mark.parametrize("order", [1, -1])
def test_a_failure_of_another_requirement_does_not_cover_a_breach(order):
    charged = {"Eu.Gen-SMI.95": Outcome(verdict="pass"), "Eu.Gen-SMI.111": Outcome(verdict="fail")}
    result = reduce(succeed, [attempt("inconclusive", breach="seen"), attempt("fail", charged=charged)][::order])
    assert [each.verdict for each in result.charged.values()] == ["inconclusive", "fail"]


def test_a_slow_reaction_outlasts_its_attempt():
    assert succeed(attempt("inconclusive", needed=4.0), attempt("pass")).needed == 4


def test_a_precondition_that_fails_only_after_a_history_is_not_retried_resumed_or_merged_away(reference, tmp_path):
    """The first scenario ends an update, and from then on no preload begins."""
    profile, out = edited(in_process(reference), "hasty", deadlines={"reaction": 0.6}), tmp_path / "out"
    with faulty(reference, "80-drop@later"):
        done, _ = run(profile, out, *only("SMI-79-finish", "SMI-99-others"))
    last = load(out).results.scenarios[1]
    assert (done.returncode, last.breach, [each.verdict for each in last.reruns]) == (3, "suspected", ["pass"])
    assert "without the history" in done.stdout and done.stdout.count("] pass") == 1
    assert run(profile, out, "--resume", out)[0].returncode == 3
    assert run(profile, tmp_path / "alone", *only("SMI-99-others"))[0].returncode == 0
    assert command("merge", tmp_path / "alone", out, "--out", tmp_path / "all")[0] == 3
    assert command("verify", tmp_path / "all")[0] == 0
