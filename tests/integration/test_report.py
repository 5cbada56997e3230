"""report.html, in headless Chromium."""

import base64
import json
from functools import cache
from html import escape
from xml.etree import ElementTree

import pytest

from smi_conformance.evidence.stored import parse_trace
from smi_conformance.judging.results import Identity
from smi_conformance.judging.scoring import judge_run
from smi_conformance.recording.facts import BenchAction, Call, Notify
from smi_conformance.recording.notes import Finding
from smi_conformance.recording.trace import Trace
from smi_conformance.reporting.allure import compress
from smi_conformance.reporting.diagram import Diagram
from smi_conformance.reporting.diagram_svg import svg
from smi_conformance.reporting.page import MAX_OPENED, render
from smi_conformance.reporting.reading import Page, page_flaws
from smi_conformance.spec.transitions import table
from smi_conformance.text import printable
from support.browsing import HEIGHT
from support.bundles import ABORT, NAME, TIMER, VERSION, built, load


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


def on_screen(locator):
    box = locator.bounding_box()
    return box is not None and box["y"] >= -1 and box["y"] + box["height"] <= HEIGHT


def test_the_first_screen_of_a_passing_run(made, visit):
    page = visit(made.passing)
    assert page.inner_text("#verdict").split("\n") == ["PASS", "of a selection"]
    assert all(word in page.inner_text("header") for word in ("Reference device", "bl4r4", "stepped"))
    assert "Not selected in this run" in page.inner_text("#list-not-tested")
    assert "not evidence of real timing" in page.inner_text("#notes")
    assert page.locator("#counts td.pass").last.inner_text() == "3"
    assert all(on_screen(page.locator(part)) for part in ("header", "#counts", "#notes", "#list-not-tested"))


def test_one_click_leads_to_the_wire_evidence_of_a_failure(made, visit):
    page = visit(made.failing)
    link = page.locator("#list-fail a")
    assert on_screen(link)
    link.click()
    wire = page.locator(".objection:target .wire").last
    assert on_screen(wire) and '"Configuration.PreloadState": "PreloadingAborted"' in wire.inner_text()
    assert on_screen(page.locator(f"#s-{TIMER} .marked").last)
    assert "300 s (±0.3 s)" in page.inner_text(f"#s-{TIMER} table")
    assert page.pdf().startswith(b"%PDF")


def test_the_matrix_filters_and_leads_to_steps(made, visit):
    page = visit(made.failing, "#Eu.Gen-SMI.99")
    assert on_screen(page.locator("tr:target"))
    page.select_option("#only", "fail")
    page.fill("#find", "SMI.95 transfer aborted")
    assert page.locator("#requirements tbody tr:visible th").all_inner_texts() == ["Eu.Gen-SMI.95"]
    assert page.inner_text("#shown").startswith("Filtered: 1 of")

    assert page.locator(".machine a").count() == len(table("bl4r4"))
    assert page.locator(".machine a.fail").get_attribute("href") == "#Eu.Gen-SMI.95"
    page.click('.machine a[href="#Eu.Gen-SMI.99"] text')
    page.click("tr:target a")
    assert on_screen(page.locator(f"#s-{ABORT} .step").first)
    assert "AbortUpdateProcess()" in page.text_content(f"#s-{ABORT}")
    broken = "links => links.map(a => a.getAttribute('href')).filter(to => !document.getElementById(to.slice(1)))"
    assert page.eval_on_selector_all('a[href^="#"]', broken) == []


def test_markup_from_a_device_stays_text(made, visit, tmp_path):
    bundle = load(made.failing)
    results = bundle.results
    results.devices.append(Identity(name="Second", product=NAME))
    results.coverage = {"transitions": {"covered": ["a", "b"], "of": 33}, "pairs": {"covered": 5, "of": 9}, "seed": 4}
    results.scenarios[1] = results.scenarios[1].model_copy(
        update={"title": NAME, "reason": NAME, "readings": {"R5": [NAME]}, "device": 1, "standard": False}
    )

    def trace(name):
        events = parse_trace((made.failing / name).read_bytes())
        for event in events:
            event.data.update({key: NAME + VERSION for key in ("value", "status", "message") if key in event.data})
        ElementTree.fromstring(svg(Diagram("smi", events)))
        return events

    (tmp_path / "report.html").write_text(render(results, bundle.profile, trace), encoding="utf-8")
    page = visit(tmp_path)
    assert page.locator("img").count() == 0 and page.locator("script").count() == 1
    assert page.title().startswith("fail: =cmd")
    shown = page.inner_text("body")
    assert NAME in shown and printable(VERSION) in shown and "\u202e" not in shown
    for words in ("transitions covered 2 of 33", "seed 4", "2 devices", "device 2", "(outside the standard suite)"):
        assert words in shown
    assert NAME in page.inner_text("#readings ~ table")


def lanes(diagram):
    return [each.text for each in ElementTree.fromstring(svg(diagram)).findall(".//*[@class='lane']")]


def test_each_peer_has_a_lifeline():
    trace = Trace()
    for peer in ("Point", "Signal <1>"):
        trace.record(Call, "Activate", peer)
    trace.record(BenchAction, "advance", arguments=["1"])
    assert lanes(Diagram("rca", trace.events)) == ["DCM", "Point", "Signal <1>", "Bench"]
    assert lanes(Diagram("smi", trace.events[2:])) == ["MDM", "Device", "Bench"]


def test_a_long_trace_is_drawn_around_its_failure():
    trace = Trace()
    for number in range(5000):
        trace.record(Notify, f"N{number}", value="x")
    trace.record(Finding, "monitor", verdict="fail", requirements=[], message="Not allowed.", evidence=[2500])
    drawn = svg(Diagram("smi", trace.events))
    assert drawn.count("Notify") < 150 and "N2450 " in drawn and "N1000 " not in drawn
    assert "events are left out" in drawn and "Not allowed." in drawn
    assert "N2500 " in "".join(ElementTree.fromstring(drawn).find(".//*[@class='marked']").itertext())


def many(made, folder, count):
    """The report of a run that has so many copies of each scenario."""
    bundle = load(made.failing)
    results, once = bundle.results, list(bundle.results.scenarios)
    results.scenarios += [each.model_copy(update={"id": f"{each.id}-{n}"}) for n in range(count - 1) for each in once]
    judge_run(results, bundle.profile)
    page = render(results, bundle.profile, cache(lambda name: parse_trace((made.failing / name).read_bytes())))
    (folder / "report.html").write_text(page, encoding="utf-8")
    return results, page


def test_a_large_report_builds_a_scenario_only_when_it_is_opened(made, visit, tmp_path):
    many(made, tmp_path, 65)
    page = visit(tmp_path)
    assert page.locator(".scenario[open]").count() == page.locator(".scenario:has(.step)").count() <= MAX_OPENED + 1

    page.click(f"#s-{ABORT}-63 summary")
    page.wait_for_selector(f"#s-{ABORT}-63 .step")
    assert page.inner_text(f"#s-{ABORT}-63 .sequence").count("AbortUpdateProcess()") == 1
    page.click(f"#list-fail a:text-is('{TIMER}-63')")
    assert on_screen(page.locator(".objection:target .wire").last)
    page.fill("#find", f"{ABORT}-62")
    assert "Eu.Gen-SMI.99" in page.locator("#requirements tbody tr:visible th").all_inner_texts()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".scenario[open]:has(.objection)").count() == 65


@pytest.mark.parametrize("line", ["<style>.fail{display:none}</style>", "<img src=x>", "<p sty"])
def test_what_is_folded_cannot_hide_markup_from_verify(made, tmp_path, line):
    results, page = many(made, tmp_path, 1)
    code = Page(page.encode()).code()
    assert list(page_flaws(page.encode(), results, code)) == []
    forged = page.replace("data-json='[", f"data-json='[{escape(json.dumps(line))},")
    assert "never wrote" in next(page_flaws(forged.encode(), results, code))


def test_allures_report_unpacks_itself(browser, tmp_path):
    text = f"Gr\u00f6\u00dfe {base64.b64encode(bytes(range(256))).decode()} " * 500
    original = f"<meta charset=utf-8><p id=own></p><script>own.textContent = '{text}'</script>"
    (report := tmp_path / "index.html").write_text(original, encoding="utf-8")
    compress(report)
    assert report.stat().st_size < len(text) / 10
    with browser.new_page(offline=True) as page:
        page.goto(report.as_uri())
        assert page.text_content("#own") == text
