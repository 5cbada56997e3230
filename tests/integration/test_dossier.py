"""`dossier`: the pages must hold all that the code has, and cite only tests that exist."""

import ast
import json
import re
from html import unescape
from importlib import metadata

import pytest
from cyclonedx.schema import SchemaVersion
from cyclonedx.validation.json import JsonStrictValidator

from smi_conformance.evidence.features import standard_cases
from smi_conformance.evidence.provenance import build_sha256
from smi_conformance.profile.reader import read_profile
from smi_conformance.reporting.dossier.hazards import HAZARDS
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.selfcheck.matrix import choose
from smi_conformance.spec import catalogue
from smi_conformance.spec.readings import READINGS
from support.browsing import printed
from support.bundles import NAME, command
from support.product import ROOT, edited, served, without
from support.selfchecks import stored

SPECIFICATION, VALIDATION = "test-specification.html", "tool-validation.html"
# The measures that the manual names.
MEASURES = ("selfcheck", "monitor", "explore", "fingerprint", "caveat", "tolerance", "waiver", "verify", "judge")


def text_of(path):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", path.read_text(encoding="utf-8"))).split())


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    """Of a device with every suite, which is no longer running."""
    suites = [f"--suite={suite}" for suite in catalogue.SUITES]
    with served(tmp_path_factory.mktemp("device"), *suites) as path:
        return path


def test_the_dossier_has_all_that_the_code_has(profile, tmp_path):
    out = tmp_path / "out"
    status, said = command("dossier", "--selfcheck", stored(tmp_path / "selfcheck"), "--out", out)
    assert status == 0, said

    page, text = (out / SPECIFICATION).read_text(encoding="utf-8"), text_of(out / SPECIFICATION)
    tests, _, backward = text.rpartition("From scenario to requirement")
    listed, declared = set(backward.replace(",", " ").split()), read_profile(profile)
    for edition in catalogue.EDITIONS:
        device = declared.device.model_copy(update={"edition": edition})
        for case in standard_cases(declared.model_copy(update={"device": device})):
            assert case.planned.id in listed and case.planned.title.partition(", in ")[0] in tests
    for sentence in (sentence for suite in catalogue.SUITES for sentence in vocabulary_of(suite).sentences):
        assert " ".join(f"{sentence.wordings[-1].text} {sentence.meaning}".split()) in tests and sentence.meaning
    anchors = set(re.findall(r' id="([^"]*)"', page))
    assert {*catalogue.everything(), *READINGS, *re.findall(r'href="#([^"]*)"', page)} <= anchors
    assert all(each.unseen in tests and each.not_applicable in tests for each in catalogue.everything().values())
    reset = tests[tests.index("SD-1.4.1:") : tests.index("SD-1.5.1:")]
    assert re.search("Precondition Given .* Step When .* Pass criterion Then .* Bench actions .*safety-fault", reset)

    validation = text_of(out / VALIDATION)
    assert build_sha256() in validation and build_sha256() in text and "only a sample" not in validation
    for hazard in HAZARDS:
        assert all(words in validation for words in (hazard.way, hazard.measure, hazard.remains, *hazard.tests))
    assert all(any(name in hazard.measure for hazard in HAZARDS) for name in MEASURES)
    equivalent = [each.fault for each in choose((), None, (), None, 0) if each.fault.equivalent]
    assert equivalent and all(fault.name in validation and fault.equivalent in validation for fault in equivalent)

    bill = (out / "sbom.cdx.json").read_text(encoding="utf-8")
    assert JsonStrictValidator(SchemaVersion.V1_6).validate_str(bill) is None
    components = {each["name"]: each for each in json.loads(bill)["components"]}
    # cffi is needed only by a library.
    assert all(components[name]["version"] == metadata.version(name) for name in ("asyncua", "pytest-bdd", "cffi"))
    assert all(each["licenses"] for each in components.values()) and "playwright" not in components


@pytest.mark.parametrize("hazard", HAZARDS, ids=lambda hazard: hazard.way[:40])
def test_each_measure_cites_tests_that_exist(hazard):
    assert hazard.tests
    for file, name in (test.split("::") for test in hazard.tests):
        [path] = ROOT.glob(f"tests/*/{file}")
        module = ast.parse(path.read_text(encoding="utf-8"))
        assert name in [node.name for node in module.body if isinstance(node, ast.FunctionDef)]


def test_for_a_device_with_a_sample_that_has_a_survivor(profile, tmp_path, visit):
    own = edited(profile, "own", device={"name": NAME}, bench=without(profile, "restart-subsystem"))
    sample = stored(tmp_path / "selfcheck", ["rca"], slice(3), complete=False, survivor=1)
    status, said = command("dossier", "--profile", own, "--suite=rca", "--selfcheck", sample, "--out", tmp_path / "out")
    assert status == 0 and "only a sample: 3 of" in said

    tests = text_of(tmp_path / "out" / SPECIFICATION)
    assert NAME in tests and 'not-tested: Add the bench action "restart-subsystem"' in tests and "SD-1.1.1" not in tests

    page = visit(tmp_path / "out", name=VALIDATION)
    assert all(words in page.inner_text("#warnings") for words in ("stopped", "only a sample: 3 of", "survived: 1"))
    assert NAME in page.inner_text("#survivors + table") and page.locator("img, script").count() == 0
    sheets = printed(page)
    for number, sheet in enumerate(sheets, 1):
        assert f"build{build_sha256()[:16]}" in sheet and f"page{number}of{len(sheets)}" in sheet


def test_results_that_are_not_this_builds_are_refused(tmp_path):
    def refusal(folder, *options):
        status, said = command("dossier", "--selfcheck", folder, "--out", tmp_path / "out", *options)
        assert status == 2 and not (tmp_path / "out").exists()
        return said

    assert "another build wrote it" in refusal(stored(tmp_path / "other", ["rca"], build="0" * 64))
    path = stored(tmp_path / "own", ["rca"]) / "selfcheck.json"
    assert "have no fault of smi" in refusal(path.parent, "--suite=smi")
    whole = path.read_text(encoding="utf-8")
    path.write_text(whole.replace('"fault": "', '"fault": "no-', 1), encoding="utf-8")
    assert 'has no fault "no-' in refusal(path.parent, "--suite=rca")
    path.write_text(whole[:500], encoding="utf-8")
    assert "truncated" in refusal(path.parent)
    assert "cannot be read" in refusal(tmp_path)
