"""What a later attempt may make of an earlier one that was inconclusive."""

from functools import reduce

import pytest

from smi_conformance.judging.attempts import succeed
from smi_conformance.judging.results import Outcome, Planned
from smi_conformance.judging.scoring import not_run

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
