"""`merge` joins runs on one product, and lets no pass hide a failure."""

import csv
import json
import re
import shutil

import jsonschema
import pytest
from cryptography.hazmat.primitives.asymmetric import ed25519

from smi_conformance.evidence.manifest import seal
from support.bundles import ABORT, TIMER, built, command, copy, editing, launder, load, unpacked, write_keys, wrong
from support.product import ROOT, run, scenarios, served

SILENCE = "SMI-75-asynchronous"


@pytest.fixture
def made(tmp_path_factory):
    return built(tmp_path_factory)


def declared(bundle, tmp_path, edit):
    """A copy that holds, of a run whose profile was another."""
    folder = copy(bundle, tmp_path)
    with editing(folder / "profile.json") as profile:
        edit(profile)
    with editing(folder / "results.json") as results:
        results["devices"][0].update({key: profile["device"][key] for key in ("name", "supplier", "software_version")})
    launder(folder)
    return folder


@pytest.fixture
def failing(made, tmp_path):
    """Of the same product as `made.passing`."""
    device = load(made.passing).profile.device.model_dump(mode="json")
    return declared(made.failing, tmp_path, lambda profile: profile.update(device=device))


def by_id(folder):
    return {each.id: each for each in load(folder).results.scenarios}


@pytest.mark.parametrize("order", [1, -1])
def test_no_pass_hides_a_failure(made, failing, tmp_path, order):
    status, said = command("merge", *[failing, f"{made.passing}.zip"][::order], "--out", tmp_path / "all")
    timer = by_id(tmp_path / "all")[TIMER]
    assert status == 1 and "Eu.Gen-SMI.95 fail" in said
    assert (timer.verdict, timer.run, timer.device, timer.clock) == ("fail", order < 0, order < 0, "stepped")
    assert [(other.verdict, other.run) for other in timer.other_runs] == [("pass", order > 0)]
    assert command("verify", tmp_path / "all")[0] == 0
    assert command("diff", made.passing, tmp_path / "all")[0] == 1
    assert command("judge", tmp_path / "all", "--out", tmp_path / "judged")[0] == 1
    assert by_id(tmp_path / "judged") == by_id(tmp_path / "all")
    assert command("run", "--resume", tmp_path / "all")[0] == 2


def test_a_stepped_run_and_a_real_one(made, tmp_path):
    with served(tmp_path, "--clock", "real", "--minimum-timers") as profile:
        done, _ = run(profile, tmp_path / "real", *scenarios(SILENCE, "SD-1.1.1"))
    assert done.returncode == 0, done.stdout
    private, public = write_keys(tmp_path, ed25519.Ed25519PrivateKey.generate())
    out = tmp_path / "all"
    status, said = command("merge", made.passing, tmp_path / "real", "--out", out, "--sign", private, "--zip")
    assert status == 0, said
    assert "Con_tmax_Response_MDM: shown at 1 s" in said and "Con_tmax_DataTransmission: not shown" in said
    assert "Run 1: The device's clock was stepped" in said
    clocks = {key: each.clock for key, each in by_id(out).items()}
    assert clocks == {"SD-1.1.1": "real", SILENCE: "real", TIMER: "stepped", ABORT: "stepped"}
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "<th>Con_tmax_DataTransmission</th><td>not shown</td>" in page and "run 2, device 2, real clock" in page
    rows = csv.DictReader((out / "matrix.csv").read_text(encoding="utf-8-sig").splitlines())
    assert {row["Requirement"]: row["From"] for row in rows}["Eu.Gen-SMI.95"] == "run 1, device 1, stepped clock"
    jsonschema.validate(json.loads((out / "results.json").read_bytes()), json.loads(command("schema", "results")[1]))
    assert command("verify", f"{out}.zip", "--key", public)[0] == 0
    assert command("verify", out / "sources/1", "--key", made.key)[0] == 0


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda p: p["device"].update(name="Other"), 'The product is "Reference device" in the first and "Other"'),
        (lambda p: p["device"].update(software_version="7"), 'in the first and "7" in the second'),
    ],
)
def test_another_product_is_refused(made, tmp_path, edit, expected):
    status, said = command("merge", made.passing, declared(made.passing, tmp_path, edit), "--out", tmp_path / "all")
    assert status == 2 and expected in said and not (tmp_path / "all").exists()


def test_another_edition_and_other_items_are_refused(made, tmp_path):
    with served(tmp_path, "--edition", "bl4r3", "--items", 4) as profile:
        run(profile, tmp_path / "other", *scenarios("SD-1.1.1"))
    status, said = command("merge", made.passing, tmp_path / "other", "--out", tmp_path / "all")
    assert status == 2 and 'The edition is "bl4r4" in the first and "bl4r3" in the second' in said
    assert "Of the items, only the second has Data3." in said


def test_a_changed_source_is_refused(made, failing, tmp_path):
    (failing / "report.html").write_text("All is well.")
    status, said = command("merge", made.passing, failing, "--out", tmp_path / "all")
    assert status == 2 and "report.html: changed" in said


def test_suites_and_releases_are_joined_and_an_old_failure_stands(made, tmp_path):
    samples = [ROOT / f"tests/samples/cd7b153/{suite}.zip" for suite in ("smi", "rca")]
    status, said = command("merge", *samples, made.passing, "--out", tmp_path / "all")
    results = load(tmp_path / "all").results
    assert status == 1 and results.suites == ["smi", "rca"], said
    assert {results.requirements[key].verdict for key in ("Eu.Gen-SMI.95", "RCA.Doc.74/7.1.4")} == {"fail"}
    assert command("verify", tmp_path / "all")[0] == 0
    assert unpacked(samples[0], tmp_path).joinpath("manifest.sig").read_bytes() == (
        (tmp_path / "all/sources/1/manifest.sig").read_bytes()
    )


def hide_the_failure(out):
    with editing(out / "results.json") as results:
        next(each for each in results["scenarios"] if each["id"] == TIMER).update(verdict="pass")


def drop_a_source(out):
    with editing(out / "results.json") as results:
        results["derived"]["sources"] = 1


def claim_real_timing(out):
    with editing(out / "results.json") as results:
        results["derived"]["real_timing"][0]["shown"] = True


@pytest.mark.parametrize(
    ("forge", "expected"),
    [
        (hide_the_failure, f"{TIMER} is given as pass"),
        (drop_a_source, f"{TIMER} is given as fail"),
        (claim_real_timing, '"derived" does not follow from sources/'),
        (lambda out: (out / "sources/1/manifest.sig").unlink(), "sources/1/manifest.sig: missing"),
        (lambda out: shutil.rmtree(out / "sources/2"), "sources/2/results.json: missing"),
    ],
)
def test_verify_holds_it_against_its_sources(made, failing, tmp_path, forge, expected):
    command("merge", made.passing, failing, "--out", tmp_path / "all")
    forge(tmp_path / "all")
    seal(tmp_path / "all")
    assert re.search(expected, wrong(tmp_path / "all"))
