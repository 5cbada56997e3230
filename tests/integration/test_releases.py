"""Bundles of an earlier release hold as they were made, and no longer once they are changed."""

import json
import re
import shutil
import zipfile

import pytest

from smi_conformance.evidence import provenance, release, verification
from smi_conformance.evidence.manifest import seal
from smi_conformance.reporting.this_release import describe
from support import bundles
from support.bundles import built, command, copy, editing, load, renumber, unpacked, wrong
from support.product import ROOT, cli

SAMPLES = ROOT / "tests/samples/cd7b153"
TIMER, ABORT = "SMI-95-timeout", "SMI-99-abort"
FAILED = {"smi": TIMER, "sdi-io": "IO-275-follows", "rca": "RCA.Doc.74/7.1.4"}


@pytest.fixture
def old(tmp_path):
    return unpacked(SAMPLES / "smi.zip", tmp_path)


@pytest.mark.parametrize("suite", FAILED)
def test_a_signed_sample_verifies_and_opens(suite, tmp_path):
    sample = SAMPLES / f"{suite}.zip"
    status, said = command("verify", sample, "--key", SAMPLES / "signer.pub")
    assert status == 0, said
    assert "Made by release cd7b153. Checked:" in said and "that the reports give" in said and "Verdict: fail" in said
    status, said = command("judge", sample, "--out", tmp_path / "judged")
    judged = load(tmp_path / "judged").results
    assert status in (1, 3) and judged.derived.runs[0].signer, said
    # The fault is in one scenario only. That must not pass, and no other may fail.
    assert {each.id for each in judged.scenarios if each.verdict == "fail"} <= {FAILED[suite]}
    assert "pass" not in {each.verdict for each in judged.scenarios if FAILED[suite] in (each.id, each.group)}
    assert command("verify", tmp_path / "judged")[0] == 0
    assert "Regressions: none" in command("diff", sample, tmp_path / "judged")[1]
    with zipfile.ZipFile(sample) as archive:
        assert not re.search(rb"PRIVATE KEY|/tmp/|/home/", b"".join(map(archive.read, archive.namelist())))


def test_its_run_is_not_resumed_by_other_rules(old):
    with editing(old / "results.json") as results:
        results["complete"] = False
    seal(old)
    before = (old / "results.json").read_bytes()
    status, said = command("run", "--resume", old)
    assert status == 2 and "`merge` the two" in said and (old / "results.json").read_bytes() == before


@pytest.mark.parametrize(
    ("name", "before", "after", "expected"),
    [
        ("report.html", 'id="verdict">fail', 'id="verdict">pass', "the run's verdict"),
        ("report.html", "<title>fail", "<title>pass", "the run's verdict"),
        ("report.html", "<small>of a selection</small>", "", "the run's verdict"),
        ("report.html", '<td class="fail">1<', '<td class="">0<', "other counts"),
        ("report.html", '<td><span class="badge fail">fail', '<td><span class="badge pass">pass', "the verdict fail"),
        ("report.html", '<summary><span class="badge fail">', '<summary><span class="badge pass">', TIMER),
        ("report.html", 'SMI.95" class="fail"', 'SMI.95" class="pass"', "another verdict's colour"),
        ("report.html", "Accelerated timing is not", "Accelerated timing is", "lacks the note"),
        ("report.html", "</style>", ".fail{display:none}</style>", "a style or a script"),
        ("report.html", 'id="list-fail"', 'hidden id="list-fail"', "has markup"),
        ("report.html", "<h1>Reference device 0.1.0", "<h1>Reference device 0.2.0", "another device"),
        ("matrix.csv", '"fail"', '"pass"', "the verdict fail"),
        ("matrix.csv", '"fail",""', '"fail","waived"', "the verdict fail"),
        ("matrix.csv", "Reference device", "Another device", "under Device"),
        ("junit.xml", "failure", "skipped", ""),
        ("junit.xml", 'failures="1"', 'failures="0"', "other totals"),
        ("junit.xml", "<testsuites", "<", "never writes"),
    ],
)
def test_a_report_that_says_something_else(old, name, before, after, expected):
    raw = (old / name).read_bytes()
    assert before.encode() in raw
    (old / name).write_bytes(raw.replace(before.encode(), after.encode()))
    seal(old)
    assert re.search(f"Wrong: {name}: .*{expected}", wrong(old))


def scenario(results, key):
    return next(each for each in results["scenarios"] if each["id"] == key)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda r: r.update(verdict="pass"), "the verdict is pass"),
        (lambda r: scenario(r, TIMER).update(verdict="pass"), f"{TIMER} is given as pass"),
        (lambda r: scenario(r, TIMER).update(waived=True), "marked as waived"),
        (lambda r: scenario(r, TIMER)["timers"].clear(), "timers or readings"),
        (lambda r: scenario(r, ABORT)["requirements"].append("Eu.Gen-SMI.89"), "is not as features/"),
        (lambda r: r["requirements"]["Eu.Gen-SMI.95"].update(verdict="not-tested"), "SMI.95 is given as not-tested"),
        (lambda r: r["requirements"]["Eu.Gen-SMI.89"].update(verdict="pass"), "SMI.89 is given as pass"),
        (lambda r: r["requirements"]["Eu.Gen-SMI.89"].update(verdict="not-applicable"), "SMI.89 is given as not-"),
        (lambda r: r["requirements"]["Eu.Gen-SMI.95"].update(waived=True), "no waiver applies"),
        (lambda r: r["requirements"].pop("Eu.Gen-SMI.95"), "was added or removed"),
        (lambda r: r["unselected"].pop(), "was removed"),
        (lambda r: r["notes"].pop(0), "lacks the note"),
        (lambda r: r["provenance"]["features"].popitem(), "but the bundle does not"),
    ],
)
def test_an_edited_claim(old, edit, expected):
    with editing(old / "results.json") as results:
        edit(results)
    seal(old)
    assert expected in wrong(old)


def checks(events):
    return [event for event in events if event["kind"] == "check"]


def without_a_step(events):
    del events[checks(events)[-2]["data"]["step"] : checks(events)[-2]["seq"] + 1]
    renumber(events)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (without_a_step, "does not follow features/"),
        (lambda e: e.pop(5), "event 5 is missing or out of order"),
        (lambda e: e.__delitem__(slice(checks(e)[1]["seq"] + 1, None)), "was cut short"),
        (lambda e: checks(e)[-1]["data"].update(evidence=[0]), "with nothing observed behind it"),
        (lambda e: checks(e)[-1]["data"]["requirements"].append("Eu.Gen-SMI.89"), "charges another ID"),
        (lambda e: e[0].update(name=TIMER), f"is not the trace of {ABORT}"),
        (lambda e: e[-1].update(peer="other"), f"holds another trace of {ABORT}"),
    ],
)
def test_an_edited_trace(old, edit, expected):
    with editing(old / f"traces/{ABORT}.jsonl") as events:
        edit(events)
    seal(old)
    assert expected in wrong(old)


@pytest.mark.parametrize(
    ("key", "variable", "value", "other"),
    [
        (ABORT, "PreloadState", "PreloadingAborted", "Preloading"),
        ("SD-1.2.1", "OperationState", "Maintenance", "NotMaintenance"),
    ],
)
def test_an_observation_that_contradicts_its_pass(old, key, variable, value, other):
    with editing(old / f"traces/{key}.jsonl") as events:
        for event in (each for each in events if each["kind"] in ("read", "notify")):
            values = event["data"].get("values", event["data"])
            own = (name for name in values if variable in name + event["name"] and values[name] == value)
            values.update(dict.fromkeys(own, other))
    shutil.rmtree(old / "allure-results")
    seal(old)
    assert "what it cites does not bear that out" in wrong(old)


def test_a_bundle_of_today_cannot_claim_to_be_old(tmp_path_factory, tmp_path):
    forged = copy(built(tmp_path_factory).failing, tmp_path)
    with editing(forged / "results.json") as results:
        results["provenance"]["rules_sha256"] = next(
            key for key, each in release.releases().items() if each.name == "cd7b153"
        )
    seal(forged)
    assert "is not release cd7b153's feature" in wrong(forged)


@pytest.mark.parametrize("judge_changed", [False, True])
def test_the_bundles_of_today_verify_under_the_next_build(tmp_path_factory, tmp_path, monkeypatch, judge_changed):
    made = built(tmp_path_factory)
    assert command("judge", made.failing, "--out", tmp_path / "judged")[0] == 1
    assert command("merge", SAMPLES / "rca.zip", made.passing, "--out", tmp_path / "mixed")[0] == 1
    earlier, today = release.releases(), release.Release.model_validate(json.loads(describe("today").as_text()))
    monkeypatch.setattr(verification, "releases", lambda: {**earlier, today.rules_sha256: today})
    monkeypatch.setattr(provenance, "rules_sha256", lambda: "next")
    if judge_changed:
        monkeypatch.setattr(provenance, "judging_sha256", lambda: "next")
    for bundle in (tmp_path / "judged", tmp_path / "mixed", made.failing):
        status, said = command("verify", bundle)
        assert status == 0 and "Made by release today" in said, said
    assert ("judged again from the recordings" in said) != judge_changed
    with editing(tmp_path / f"judged/traces/{bundles.ABORT}.jsonl") as events:
        next(event for event in events if event["kind"] == "read")["d"] += 1
    seal(tmp_path / "judged")
    assert f"is not what sources/1/traces/{bundles.ABORT}.jsonl has recorded" in wrong(tmp_path / "judged")


@pytest.mark.parametrize("made_by", ["today", "cd7b153"])
@pytest.mark.parametrize("deriving", ["judge", "merge"])
def test_the_next_build_finds_a_failure_that_only_the_sources_show(deriving, made_by, tmp_path, monkeypatch):
    source, hidden, derived = SAMPLES / "smi.zip", TIMER, tmp_path / "derived"
    if made_by == "today":
        # Its +later form fails too, and must not stand in for it.
        source, hidden = tmp_path / "run", "SMI-75-timeout"
        assert (
            cli("run", "--no-allure-report", "--out", source, f"--scenario={hidden}", "--fault=75-drop").returncode == 1
        )
    assert command(deriving, source, *[SAMPLES / "rca.zip"] * (deriving == "merge"), "--out", derived)[0] in (1, 3)
    known, today = release.releases(), describe("today")
    monkeypatch.setattr(verification, "releases", lambda: {**known, today.rules_sha256: today})
    monkeypatch.setattr(provenance, "rules_sha256", lambda: "next")
    assert command("verify", derived)[0] == 0
    with editing(derived / "results.json") as results:
        results["scenarios"].remove(failed := next(e for e in results["scenarios"] if hidden in (e["id"], e["group"])))
        results["unselected"].append({key: failed[key] for key in results["unselected"][0]})
    seal(derived)
    assert f"hides the failure of {hidden} in sources/1" in wrong(derived)


def test_recording_a_release_changes_no_rule(tmp_path, monkeypatch):
    monkeypatch.setattr(release, "RECORDS", tmp_path)
    monkeypatch.setattr(release, "releases", release.releases.__wrapped__)
    assert command("record-release", "9.9")[0] == 0
    assert release.releases()[provenance.rules_sha256.__wrapped__()].name == "9.9"
    assert command("record-release", "9.10")[0] == command("record-release", "../9")[0] == 2


@pytest.mark.parametrize("suite", FAILED)
@pytest.mark.parametrize("name", ["0.2.0", "0.3.0", "0.4.0"])
def test_a_sample_of_a_numbered_release_verifies_and_is_judged(name, suite, tmp_path):
    samples = SAMPLES.with_name(name)
    status, said = command("verify", samples / f"{suite}.zip", "--key", samples / "signer.pub")
    assert status == 0 and "Verdict: fail" in said, said
    assert command("judge", samples / f"{suite}.zip", "--out", tmp_path / "judged")[0] == 1
    with zipfile.ZipFile(samples / f"{suite}.zip") as archive:
        assert not re.search(rb"PRIVATE KEY|/tmp/|/home/", b"".join(map(archive.read, archive.namelist())))
