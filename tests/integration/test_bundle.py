"""What a run's folder holds, and that foreign text stays text in it."""

import csv
import hashlib
import json
import re
import zipfile
from xml.etree import ElementTree

import jsonschema
import pytest

from smi_conformance.evidence.provenance import without_secrets
from smi_conformance.profile.model import Bench
from smi_conformance.profile.reader import read_profile
from smi_conformance.reporting.tables import cell
from smi_conformance.text import printable
from support.bundles import NAME, SECRET, TIMER, VERSION, built, command, load
from support.product import ROOT, tables

SAMPLE = ROOT / "tests/samples/format-1"


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


def read(path):
    return path.read_text(encoding="utf-8-sig")


def schema(name):
    return json.loads(command("schema", name)[1])


def test_it_records_what_the_run_was_made_with(made):
    results = json.loads(read(made.passing / "results.json"))
    provenance = results["provenance"]
    assert results["complete"] and results["devices"][0]["application_uri"]
    assert {"smi-conformance", "python", "asyncua", "pytest-bdd"} <= provenance["versions"].keys()
    for name, digest in provenance["features"].items():
        assert hashlib.sha256((ROOT / name).read_bytes().replace(b"\r\n", b"\n")).hexdigest() == digest
    assert {each["feature"] for each in results["unselected"]} <= provenance["features"].keys()
    payload = tables(made.passing.parent / "good.toml")["items"][0]["damaged"]
    digest = hashlib.sha256((made.passing.parent / payload).read_bytes()).hexdigest()
    assert {"name": payload, "sha256": digest} in provenance["inputs"]


def test_it_holds_no_secret(made):
    with zipfile.ZipFile(made.passing.with_suffix(".zip")) as archive:
        everything = b"".join(map(archive.read, archive.namelist()))
    assert b"PUBLIC KEY" in everything and b"PRIVATE KEY" not in everything and SECRET.encode() not in everything
    bench = Bench(kind="command", command=["bench", f"--password={SECRET}"])
    assert without_secrets(load(made.passing).profile.model_copy(update={"bench": bench}))["bench"]["command"] == [
        "bench"
    ]


def test_an_earlier_zip_is_not_overwritten(tmp_path):
    (tmp_path / "v1.2.zip").write_text("earlier")
    status, said = command("run", "--out", tmp_path / "v1.2", "--zip")
    assert status == 2 and "never overwritten" in said and read(tmp_path / "v1.2.zip") == "earlier"


@pytest.mark.parametrize("name", ["results", "profile"])
def test_the_published_schema_is_current(name):
    path = f"docs/schemas/{name}.schema.json"
    assert json.loads(read(ROOT / path)) == schema(name), f"Run: smi-conformance schema {name} > {path}"


def test_the_schemas_fit_real_files(made):
    results = json.loads(read(made.failing / "results.json"))
    jsonschema.validate(results, schema("results"))
    jsonschema.validate(tables(made.passing.parent / "device.toml"), schema("profile"))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({**results, "verdict": "fine"}, schema("results"))


def test_junit(made):
    root = ElementTree.parse(made.failing / "junit.xml").getroot()
    assert (root.get("tests"), root.get("failures"), root.get("errors")) == ("3", "1", "0")
    assert root.find(".//failure/..").get("name").startswith(TIMER)
    assert "Eu.Gen-SMI.95 fail" in root.find(".//failure").text
    facts = {each.get("name"): each.get("value") for each in root.iter("property")}
    assert (facts["Device"], facts["Software version"]) == (NAME, printable(VERSION))
    assert "not evidence of real timing" in facts["Note 1"]
    # Jenkins' schema has no `skipped` here, and no more than three decimals.
    assert root.attrib.keys() == {"name", "tests", "failures", "errors", "time"}
    times = [each.attrib["time"] for each in (root, *root.iter("testcase"))]
    assert all(re.fullmatch(r"\d+\.\d{3}", time) and float(time) > 0 for time in times)
    assert float(times[0]) == pytest.approx(sum(map(float, times[1:])))


def test_the_csv_opens_in_excel_and_holds_no_formula(made):
    assert (made.failing / "matrix.csv").read_bytes().startswith(b'\xef\xbb\xbf"Requirement"')
    lines = read(made.failing / "matrix.csv").splitlines()
    rows = {row["Requirement"]: row for row in csv.DictReader(lines)}
    assert rows.keys() == load(made.failing).results.requirements.keys()
    row = rows["Eu.Gen-SMI.95"]
    assert (row["Verdict"], row["Scenarios"]) == ("fail", TIMER) and "real timing" in row["Notes"]
    assert row["Device"].startswith("'=cmd") and ";'=1+1" in row["Device"]
    assert [cell(text) for text in ("+1", " -1", "@A", "\t=1", "a-b")] == ["'+1", "' -1", "'@A", "\\t=1", "a-b"]


def test_allure_gets_groups_categories_environment_and_diagrams(made):
    folder = made.failing / "allure-results"
    results = [json.loads(read(path)) for path in folder.glob("*-result.json")]
    (failed,) = (result for result in results if result["status"] == "failed")
    labels = {label["name"]: label["value"] for label in failed["labels"]}
    assert (labels["parentSuite"], labels["suite"], failed["fullName"]) == ("smi", "Eu.Gen-SMI.95", TIMER)
    (source,) = (each["source"] for each in failed["attachments"] if each["type"] == "image/svg+xml")
    assert ElementTree.parse(folder / source).find(".//*[@class='marked']") is not None
    categories = {each["name"]: each["matchedStatuses"] for each in json.loads(read(folder / "categories.json"))}
    assert (
        categories["Device failures"] == ["failed"] and "broken" in categories["Inconclusive: no verdict on the device"]
    )
    environment = dict(line.split("=", 1) for line in read(folder / "environment.properties").splitlines())
    assert environment["Clock"] == "stepped" and environment["Software_version"].startswith(r"\\x1b[2J")


def test_terminal_escapes_stay_text(made):
    outputs = [made.failing_output, command("verify", made.failing)[1], command("diff", made.passing, made.failing)[1]]
    for said in outputs:
        assert printable(VERSION) in said and not {"\x1b", "\x07", "\u202e"} & set(said)
    assert not [path for path in made.failing.rglob("*.*") if b"\x1b" in path.read_bytes()]


def test_format_1_still_opens():
    status, said = command("verify", SAMPLE / "bundle.zip", "--key", SAMPLE / "signer.pub")
    # Another build leaves the reports unchecked, but must find nothing wrong.
    assert status in (0, 3) and "Signed by the key that you gave" in said and "Verdict: fail" in said, said
    assert command("diff", SAMPLE / "bundle.zip", SAMPLE / "bundle.zip")[0] == 0
    with zipfile.ZipFile(SAMPLE / "bundle.zip") as archive:
        jsonschema.validate(json.loads(archive.read("bundle/results.json")), schema("results"))
    assert read_profile(SAMPLE / "profile.toml").waivers[0].requirement == "Eu.Gen-SMI.95"
