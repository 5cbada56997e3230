"""The report as a test lab issues it, and what stands beside a verdict in each format."""

import csv
import html
import io
import json
from xml.etree import ElementTree

import pytest

from smi_conformance.evidence.features import standard_cases
from smi_conformance.evidence.stored import parse_trace
from smi_conformance.judging.results import Discrepancy, Planned
from smi_conformance.judging.scoring import judge_run
from smi_conformance.profile.reader import check_profile
from smi_conformance.recording.facts import Notify, Read, SessionChange, Subscribe
from smi_conformance.recording.notes import StepChecked
from smi_conformance.recording.trace import Trace
from smi_conformance.reporting import allure, scope
from smi_conformance.reporting.diagram import Diagram
from smi_conformance.reporting.diagram_svg import svg
from smi_conformance.reporting.publish import reports
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.text import InputError
from support.browsing import printed, squeezed
from support.bundles import ABORT, NAME, NUMBER, TIMER, built, load

CAVEAT = "It rests on the <device>'s own word."


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


def written(bundle):
    found = reports(bundle.results, bundle.profile, lambda name: parse_trace((bundle.folder / name).read_bytes()))
    return {name: content.decode("utf-8-sig") for name, content in found.items()}


def test_in_print_there_is_a_title_page_and_every_page_is_numbered(made, visit):
    page = visit(made.failing)
    assert not page.is_visible(".title-page") and page.locator("img").count() == 0
    sheets = printed(page)
    for words in (
        "Test report",
        f"Laboratory {NAME}",
        "Serial number 4711",
        "FAIL. This is a selection",
        "Approved by",
    ):
        assert squeezed(words) in sheets[0]
    assert len(sheets) > 3 and "Traceabilitymatrix" not in sheets[0]
    for number, sheet in enumerate(sheets, 1):
        assert squeezed(f"Report {NUMBER}") in sheet and f"page{number}of{len(sheets)}" in sheet

    unselected = load(made.failing).results.unselected
    deviations = page.inner_text("#deviations")
    assert all(each.id in deviations for each in unselected) and "It was stepped" in deviations
    declared = "\n".join(page.locator("#declaration ~ table").all_inner_texts())
    assert "Con_tmax_DataTransmission\t300" in declared and "Firmware\t" in declared and "{" not in declared


def test_the_report_table_stays_text_for_a_spreadsheet_and_a_ci_server(made):
    files = written(load(made.failing))
    assert {row["Report"] for row in csv.DictReader(io.StringIO(files["matrix.csv"]))} == {f"'{NUMBER}"}
    facts = {
        each.get("name"): each.get("value") for each in ElementTree.fromstring(files["junit.xml"]).iter("property")
    }
    assert (facts["Report number"], facts["Customer"], facts["Serial number"]) == (NUMBER, NAME, "4711")


@pytest.mark.parametrize(
    ("table", "said"), [({"labratory": "x"}, 'mean "laboratory"'), ({"number": "x" * 501}, "report.number: .* 500")]
)
def test_a_bad_report_table_is_refused(table, said, tmp_path):
    with pytest.raises(InputError, match=said):
        check_profile({"format": 1, "device": {"name": "x"}, "report": table}, tmp_path, "profile.toml")


def test_only_a_whole_run_on_a_real_clock_has_no_deviation(made):
    results = load(made.passing).results
    assert [each.what for each in scope.deviations(results)] == ["Selection", "Clock"]
    results.unselected, results.clock = [], "real"
    assert not list(scope.deviations(results)) and not scope.cautions(results)
    results.complete, results.monitor, results.resumed = False, False, [results.started]
    results.scenarios[0].verdict, results.scenarios[1].standard = "not-tested", False
    found = [each.what for each in scope.deviations(results)]
    assert found == ["Incomplete", "Other scenarios", "Not tested", "Monitor", "Resumed"]


def test_caveats_readings_and_discrepancies_stand_beside_the_verdict(made, visit, tmp_path, capsys):
    bundle = load(made.passing)
    results = bundle.results
    results.unselected = [each for each in results.unselected if "Eu.Gen-SMI.99" not in each.requirements]
    scenario = next(each for each in results.scenarios if ABORT in (each.id, each.group))
    scenario.caveats, scenario.readings = [CAVEAT], {"R5": ["answers BadInvalidState"]}
    results.devices[0].discrepancies = [Discrepancy(kind="item", name="Spare", remedy="Declare it.")]
    judge_run(results, bundle.profile)
    files = written(bundle)
    contradicted, selected = '(item "Spare"). Declare it.', f"This is a selection: {len(results.scenarios)} of"

    (tmp_path / "report.html").write_text(files["report.html"], encoding="utf-8")
    page = visit(tmp_path)
    assert all(words in page.inner_text('[id="Eu.Gen-SMI.99"]') for words in (CAVEAT, "with a caveat", "Rests on R5"))
    assert contradicted in page.inner_text("#notes") and selected in page.inner_text("#notes")

    row = next(row for row in csv.DictReader(io.StringIO(files["matrix.csv"])) if row["Requirement"].endswith(".99"))
    assert CAVEAT in row["Reason"] and "R5: answers BadInvalidState" in row["Readings"]
    assert contradicted in row["Notes"] and selected in row["Notes"]

    Terminal().summary(results)
    said = capsys.readouterr().out
    assert all(words in said for words in (CAVEAT, "R5", contradicted, selected))

    shown = allure.description(scenario, [])
    assert "&lt;device&gt;" in shown and "Reading R5: answers BadInvalidState" in shown


def test_a_failure_says_whether_it_needs_its_history(made, capsys):
    bundle = load(made.failing)
    failed = next(each for each in bundle.results.scenarios if each.verdict == "fail")
    failed.after, failed.needs_history = "SD-1.2.1", True
    needed = "It failed after SD-1.2.1 and passed from a restore"
    page = written(bundle)["report.html"]
    # On the first screen, and with the scenario.
    assert page.count(needed) == 2 and "where SD-1.2.1 ended" in page
    Terminal().summary(bundle.results)
    assert needed in capsys.readouterr().out
    for needs, words in ((False, "from a restore too"), (None, "is not known")):
        failed.needs_history = needs
        assert words in allure.description(failed, [])
    failed.after = None
    assert "afresh" in allure.description(failed, []) and "History" not in allure.description(failed, [])


def test_each_step_has_its_meaning_beneath_it_unless_another_build_judged_it(made, visit):
    bundle, page = load(made.failing), visit(made.failing)
    steps = {step.sentence.meaning for case in standard_cases(bundle.profile) for step in case.steps}
    shown = page.eval_on_selector_all(".step", "steps => steps.map(p => p.querySelector('.meaning')?.textContent)")
    assert len(shown) > 10 and set(shown) <= steps - {""}
    bundle.results.provenance.rules_sha256 = "another"
    assert html.escape(shown[0][:30], quote=False) not in written(bundle)["report.html"]


def test_allure_counts_a_scenario_once_however_many_requirements_it_has(made):
    planned = Planned(id="A", title="", suite="smi", feature="", requirements=["Eu.Gen-SMI.95", "Eu.Gen-SMI.221"])
    names = [name for name, _ in allure.labels(planned)]
    # Allure makes its trees from these, with a leaf for each combination.
    assert all(names.count(name) <= 1 for name in ("parentSuite", "suite", "subSuite", "epic", "feature", "story"))
    assert names.count("requirement") == 2
    found = [json.loads(path.read_bytes())["fullName"] for path in made.failing.glob("allure-results/*-result.json")]
    assert sorted(found) == sorted(each.id for each in load(made.failing).results.scenarios)
    assert any(name.startswith(TIMER) for name in found)


def test_a_first_notification_is_drawn_only_if_it_matters():
    trace = Trace()
    trace.record(SessionChange, "opened")
    trace.record(Read, "Read", values={"Known": "a", "News": "a"})
    trace.record(Subscribe, "Subscribe", variables=["Known", "News", "Cited", "Unread"])
    for name in ("Known", "Unread"):
        trace.record(Notify, name, value="a")
    trace.record(Notify, "News", value="b")
    cited = trace.record(Notify, "Cited", value="a")
    trace.record(Notify, "Unread", value="c")
    trace.record(SessionChange, "opened")
    trace.record(Notify, "Known", value="a")
    trace.record(StepChecked, "it is a", type="then", verdict="pass", evidence=[cited.seq])
    labels = ElementTree.fromstring(svg(Diagram("smi", trace.events))).itertext()
    drawn = [label for label in labels if label.startswith("Notify")]
    assert drawn == ["Notify News = b", "Notify Cited = a", "Notify Unread = c"]
