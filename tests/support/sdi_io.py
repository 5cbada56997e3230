"""Running a few SDI-IO sentences in this process."""

from smi_conformance.driving.stage import Stage
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.scenarios.cases import cases_of
from smi_conformance.scenarios.feature_file import FeatureText


def case_of(profile, *lines):
    text = "\n".join(["Feature: own", "Scenario: T: test", *lines])
    [case] = cases_of([FeatureText("features/0-t.feature", "test", text, "sdi-io", standard=False)], profile)
    return case


def play(lab, case):
    """The judged trace."""
    return Stage(lab, case).play()


def outcome(case, events):
    """The verdict, and its reason, remarks and caveats."""
    result = judge_scenario(case.planned, events)
    assert "The suite itself erred" not in result.reason, result.reason
    return result.verdict, " ".join([result.reason, *result.remarks, *result.caveats])


def say(lab, text):
    """The outcome of a scenario with these lines."""
    case = case_of(lab.profile, text)
    return outcome(case, play(lab, case))


def about(attribute, owner, then):
    return f"Given the attribute {attribute} of {owner}\nThen {then}"
