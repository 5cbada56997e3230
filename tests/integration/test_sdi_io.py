"""The SDI-IO suite on the reference device."""

import json
from collections import Counter

import pytest

from smi_conformance.reference.sdi_io.faults import faults
from smi_conformance.spec.catalogue import requirements
from support.product import cli, edited, faulty, not_passed, run, scenarios, served, tables

# So wide that a busy host cannot make the timing inconclusive.
PATIENT = {"clock": {"tolerance": 10}, "deadlines": {"reaction": 3}}
SLOW_BENCH = """
import time
from smi_conformance.reference.bench import ControlPort

class Bench(ControlPort):
    def run(self, action, *arguments):
        time.sleep(0.7 if arguments[1:] == ("on",) else 0)
        return super().run(action, *arguments)
"""


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    with served(tmp_path_factory.mktemp("device"), "--suite=smi", "--suite=sdi-io") as profile:
        yield profile


def in_process(device, adapter="reference"):
    """The same bench without a process for each action."""
    port = int(tables(device)["bench"]["command"][-1])
    return {"kind": "python", "adapter": adapter, "options": {"port": port}, "command": None}


def test_every_requirement_has_a_verdict_on_the_reference_device(device, tmp_path):
    done, results = run(edited(device, "all", bench=in_process(device), **PATIENT), tmp_path, "--suite=sdi-io")
    assert (done.returncode, not_passed(results)) == (0, {})
    assert Counter(each["verdict"] for each in results["requirements"].values()) == {"pass": 58, "not-applicable": 2}


def test_every_testable_requirement_has_a_fault():
    testable = {key for key, each in requirements("sdi-io").items() if not each.not_applicable}
    assert {fault.requirement for fault in faults("bl4r4")} == testable


def test_the_faults_that_no_other_test_seeds_are_caught(tmp_path):
    chosen = [
        *("265-wrong-base", "252-instantiated", "305-wrong-base", "256-short", "255-unreadable", "287-out-of-range"),
        *("270-misconfigured", "260-unnotified", "269-relapsing"),
    ]
    done = cli("selfcheck", "--suite=sdi-io", "--jobs=1", "--out", tmp_path, *(f"--fault=io-{each}" for each in chosen))
    assert (done.returncode, f"{len(chosen)} caught" in done.stdout) == (0, True), done.stdout


def test_without_a_bench_only_the_model_is_checked_and_an_undeclared_package_is_not_tested(device, tmp_path):
    profile = edited(device, "bare", device={"packages": ["basic"]}, bench={"kind": "none"}, **PATIENT)
    done, results = run(profile, tmp_path, "--suite=sdi-io")
    rows = results["requirements"]
    untested = {key: each["reason"] for key, each in rows.items() if each["verdict"] == "not-tested"}
    assert done.returncode == 3
    assert {f"Eu.SDI-IO.{number}" for number in (257, 260, 269, 274, 275, 284)} < untested.keys()
    assert 'Add "flashing" to device.packages' in untested["Eu.SDI-IO.272"]
    assert untested["Eu.SDI-IO.260"] == 'Only the model was checked. Add the bench action "set-input".'
    assert Counter(each["verdict"] for each in rows.values()) == {"pass": 36, "not-tested": 22, "not-applicable": 2}
    assert {"IO-260", "IO-260-value", "IO-260-sampling"}.isdisjoint(not_passed(results))


def test_a_slow_bench_is_inconclusive_and_an_undeclared_channel_is_not_switched(device, tmp_path):
    device.with_name("slow_bench.py").write_text(SLOW_BENCH, encoding="utf-8")
    channels = [{"name": "Input1", "kind": "input"}, {"name": "Nowhere", "kind": "output", "wiring": "equivalent"}]
    profile = edited(device, "slow", bench=in_process(device, "slow_bench:Bench"), sdi_io={"channels": channels})
    wanted = scenarios("IO-260-follows", "IO-269-antivalent", "IO-274-follows", "IO-280")
    found = not_passed(run(profile, tmp_path, "--suite=sdi-io", *wanted)[1])
    assert {key: verdict for key, (verdict, _) in found.items()} == {
        "IO-260-follows": "inconclusive",
        "IO-269-antivalent": "not-tested",
        "IO-274-follows": "inconclusive",
        "IO-280": "fail",
    }
    assert "cannot tell whether in time" in found["IO-260-follows"][1]


def test_a_device_that_also_serves_smi_is_restored_first_and_left_at_rest(device, tmp_path):
    profile = edited(device, "both", bench=in_process(device), deadlines={"reaction": 1})
    with faulty(device, "io-274-frozen"):
        _, results = run(profile, tmp_path, *scenarios("SMI-53-address-space", "IO-274", "IO-274-follows"))
    assert {key: verdict for key, (verdict, _) in not_passed(results).items()} == {"IO-274-follows": "fail"}
    lines = (tmp_path / "traces/IO-274-follows.jsonl").read_text(encoding="utf-8").splitlines()
    events = [each for each in map(json.loads, lines) if each["kind"] in ("bench", "session")]
    story = [" ".join([each["name"], *each["data"].get("arguments", ())]) for each in events]
    assert story[:2] == ["restore", "opened"]
    assert story[-3:] == ["command-output Output4 on", "closed", "command-output Output4 off"]
