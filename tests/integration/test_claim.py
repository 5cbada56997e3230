"""The report and the dossier count what is covered of the model, and claim no more than has passed."""

import re

import pytest

from smi_conformance.evidence.features import standard_cases
from smi_conformance.judging.results import Results
from smi_conformance.profile.reader import read_profile
from smi_conformance.reporting import claim
from smi_conformance.scenarios.generated.paths import model_of
from smi_conformance.scenarios.generated.walks import IGNORED, all_walks
from support.product import cli, edited, in_process, only, run, without

# It enters maintenance, has damaged data rejected, and tries to activate that.
SHORT = "SMI-G.maintain.ignored.rejected"


def by_name(column):
    return {measure.name: count for measure, count in zip(claim.MEASURES, column.counts, strict=True)}


@pytest.fixture(scope="module")
def passed(reference, tmp_path_factory):
    out = tmp_path_factory.mktemp("claim")
    return out, run(in_process(reference), out, *only(SHORT, "SMI-79-finish"))[1]


def test_a_report_counts_only_its_own_scenarios(passed):
    page = (passed[0] / "report.html").read_text(encoding="utf-8")
    table = re.search(r'<table class="claim">.*?</table>', page, re.DOTALL)[0]
    rows = {
        name: (int(own), int(all_))
        for name, own, all_ in re.findall(r"<th>([\w ]+)</th><td>(\d+)</td><td>(\d+)", table)
    }
    assert rows["Scenarios"] == (1, len(all_walks("bl4r4")))
    assert (rows["States"][0], rows["Endings"][0]) == (2, 1) and all(own < whole for own, whole in rows.values())
    assert "Ruled out:" in table and cli("verify", passed[0]).returncode == 0


@pytest.mark.parametrize(
    ("changed", "verdict", "said"),
    [
        (SHORT, "inconclusive", "makes no claim"),
        (SHORT, "not-tested", "makes no claim"),
        ("SMI-79-finish", "fail", "has failed"),
    ],
)
def test_nothing_is_ruled_out_without_a_pass_or_beside_a_failure(reference, passed, changed, verdict, said):
    results = Results.model_validate(passed[1])
    assert claim.of_run(results, read_profile(reference)).void == ""
    next(each for each in results.scenarios if each.id == changed).verdict = verdict
    assert said in claim.of_run(results, read_profile(reference)).void


@pytest.mark.parametrize("edition", ["bl4r3", "bl4r4"])
def test_all_generated_scenarios_together_cover_the_whole_model(edition):
    model = model_of(edition)
    states = [way[-1].after for way in model.ways()]
    inputs = {(each.key, name) for each in states for name in (*model.moves(each), IGNORED)}
    counts = by_name(claim.Column.of("", edition, {walk.id for walk in all_walks(edition)}))
    assert (counts["States"], counts["Ways in"]) == (len({each.key for each in states}), len(states))
    assert counts["Inputs"] == len(inputs)


def test_a_smaller_bench_and_a_shorter_run_claim_less(reference):
    small = edited(reference, "small", bench=without(reference, "connect-pdi", "start-pdi", "fingerprint"))
    full, less = (claim.of_plan(standard_cases(each), each) for each in map(read_profile, (reference, small)))
    quick, standard, model = (by_name(column)["Inputs"] for column in full.columns)
    assert by_name(less.columns[1])["Inputs"] < standard and quick < standard < model
    assert not full.limits and "fingerprint" in less.limits[0]
