"""`judge` reaches the live run's verdicts from the recording alone."""

import json
import random
import re
import shutil
from collections import defaultdict

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from smi_conformance.evidence.features import standard_cases
from smi_conformance.judging.judge import LOOKS
from smi_conformance.profile.reader import read_profile
from smi_conformance.reference.settings import all_faults
from smi_conformance.scenarios.selection import select
from smi_conformance.spec.catalogue import SUITES
from support.bundles import ABORT, TIMER, built, command, copy, editing, launder, load, once, wrong
from support.product import cli, edited, faulty, in_process, run, scenarios, served

SEED, MUTANTS = 1, 2
# Faults are drawn from those whose requirement has at most so many scenarios, which keeps their runs short.
FEW = 5
# Bench actions that set off no reaction of their own.
STILL = (*LOOKS, "advance")
CORRECT = {
    "smi": ("SD-1.1.1", TIMER, ABORT, "SMI-99-abort/Engineering"),
    "sdi-io": ("IO-260-follows", "IO-275-follows", "IO-269-antivalent"),
    "rca": ("RCA.Doc.74/7.1.4", "RCA.Doc.74/3.2.1-abort"),
}


def _record(folder, suite):
    """Writes the bundle `correct`, and one for each mutant."""
    with served(folder, "--suite", suite) as written:
        done, _ = run(in_process(written), folder / "correct", *scenarios(*CORRECT[suite]))
        assert done.returncode == 0, done.stdout
        profile = edited(in_process(written), "impatient", deadlines={"reaction": 1})
        cases = standard_cases(read_profile(profile))
        # A fault with a scope may come later than this profile waits.
        faults = [each for name, each in all_faults([suite], "bl4r4").items() if not (each.equivalent or "@" in name)]
        faults = [each for each in faults if len(select(cases, [each.requirement])) <= FEW]
        for number, fault in enumerate(random.Random(SEED).sample(faults, MUTANTS)):
            with faulty(written, fault.name):
                done, _ = run(profile, folder / f"mutant-{number}", "--requirement", fault.requirement)
            assert done.returncode == 1, fault.name + done.stdout
    return folder


@pytest.fixture(scope="module", params=SUITES)
def recorded(request, tmp_path_factory):
    return once(tmp_path_factory, f"recorded-{request.param}", lambda folder: _record(folder, request.param))


def outcomes(folder):
    results = load(folder).results
    own = {each.id: (each.verdict, each.reason, each.charged, each.timers) for each in results.scenarios}
    return results.verdict, own, results.requirements


def flip_to_pass(folder):
    for path in folder.glob("traces/**/*.jsonl"):
        with editing(path) as events:
            for event in (each for each in events if "verdict" in each["data"]):
                event["data"].update(verdict="pass", message="")
    path = folder / "results.json"
    path.write_text(re.sub(r'"verdict": "[a-z-]+"', '"verdict": "pass"', path.read_text("utf-8")), "utf-8")


@pytest.mark.parametrize("name", ["correct", *(f"mutant-{number}" for number in range(MUTANTS))])
def test_it_gives_the_live_verdicts_whatever_is_stored(recorded, name, tmp_path):
    live, due = copy(recorded / name, tmp_path), int(name != "correct")
    status, said = command("judge", live, "--out", tmp_path / "again")
    assert status == due and "Differs from the stored verdicts: nothing" in said and "manifest is broken" not in said
    assert outcomes(tmp_path / "again") == outcomes(recorded / name)
    flip_to_pass(live)
    status, said = command("judge", live, "--out", tmp_path / "flipped")
    # The edit has broken the manifest, so a run without a failure is no longer a pass.
    assert status == (due or 3) and outcomes(tmp_path / "flipped")[1:] == outcomes(recorded / name)[1:]
    if due:
        assert ": pass -> fail. " in said and "manifest is broken" in load(tmp_path / "flipped").results.notes[1]
    assert command("verify", tmp_path / "flipped")[0] != 0


def sightings(event):
    """Each text that an event shows: what it is the value of, and the table and key that hold it."""
    table = event["data"].get("values", event["data"]) if event["kind"] in ("read", "notify", "reply") else {}
    for key, value in table.items():
        if isinstance(value, str):
            yield (event["peer"], event["name"] if key == "value" else key, value), table, key


def contradictions(folder):
    """Each value that a passed Then expects and cites, with another value for it."""
    found, seen = [], defaultdict(lambda: {"Other"})
    for path in sorted(folder.glob("traces/*.jsonl")):
        events = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
        for check in (each for each in events if each["kind"] == "check" and each["data"]["type"] == "then"):
            for event in (events[seq] for seq in check["data"]["evidence"]):
                for observation, _, _ in sightings(event):
                    variable, value, sentence = observation[1].rpartition(".")[2], observation[2], check["name"]
                    seen[variable].add(value)
                    named = f'"{value}"' in sentence and (variable in sentence or event["name"] in sentence)
                    if named and not re.search(r"\bnot?\b", sentence):
                        found.append((path.relative_to(folder), check, observation, variable))
    return [
        (path, check["seq"], observation, other)
        for path, check, observation, variable in found
        for other in sorted(seen[variable])
        if f'"{other}"' not in check["name"]
    ]


def contradict(events, check, observation, other):
    """A read and a notification may both show one observation, and a sign from either is enough."""
    done = max(
        each["seq"]
        for each in events[:check]
        if each["kind"] in ("call", "write", "bench") and each["name"] not in STILL
    )
    for event in events[done:check]:
        for shown, table, key in list(sightings(event)):
            table[key] = other if shown == observation else table[key]


def test_an_observation_that_contradicts_its_step_is_no_pass(recorded, tmp_path_factory):
    @settings(max_examples=6, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
    @given(st.sampled_from(contradictions(recorded / "correct")))
    def holds(contradiction):
        path, *change = contradiction
        scratch = tmp_path_factory.mktemp("contradicted")
        forged = copy(recorded / "correct", scratch)
        with editing(forged / path) as events:
            key = events[0]["name"]
            contradict(events, *change)
        launder(forged)
        assert load(forged).results.verdict == "pass"
        assert f"{key} is given as pass" in wrong(forged)
        assert command("judge", forged, "--out", scratch / "judged")[0] in (1, 3)
        assert outcomes(scratch / "judged")[1][key][0] != "pass"

    holds()


@pytest.fixture
def passing(tmp_path_factory, tmp_path):
    return copy(built(tmp_path_factory).passing, tmp_path)


def judged(folder, tmp_path):
    """The exit status, and the verdict and reason of ABORT."""
    status, said = command("judge", folder, "--out", tmp_path / "judged")
    assert "sources/1/traces/" in wrong(tmp_path / "judged"), said
    return status, *outcomes(tmp_path / "judged")[1][ABORT][:2]


def reworded(events):
    [event for event in events if event["kind"] == "step"][-1]["name"] = "all is well"


def without_the_last_observations(events):
    last = [event for event in events if event["kind"] == "step" and event["data"]["type"] == "when"][-1]["seq"]
    events[last:] = [event for event in events[last:] if event["kind"] not in ("read", "notify", "silence")]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (reworded, "The scenario has changed"),
        (without_the_last_observations, "The recording lacks"),
        (lambda events: events.clear(), "is not the trace of"),
        (lambda events: events.append({}), "not a trace"),
    ],
)
def test_what_cannot_be_judged_must_be_run_again(passing, tmp_path, edit, expected):
    with editing(passing / f"traces/{ABORT}.jsonl") as events:
        edit(events)
    status, verdict, reason = judged(passing, tmp_path)
    assert (status, verdict) == (3, "not-tested") and expected in reason and reason.endswith("Run it again.")


def test_a_scenario_that_is_new_to_a_full_run_is_not_tested(passing, tmp_path):
    with editing(passing / "results.json") as results:
        results["unselected"].clear()
    status, said = command("judge", passing, "--out", tmp_path / "judged")
    assert status == 3 and "SD-1.1.2: not listed -> not-tested. The run did not record this scenario." in said


def test_a_later_form_alone_does_not_make_its_scenario_due(tmp_path):
    assert (
        cli("run", "--no-allure-report", "--out", tmp_path / "run", *scenarios("SMI-75-timeout+later")).returncode == 0
    )
    status, said = command("judge", tmp_path / "run", "--out", tmp_path / "judged")
    assert status == 0 and outcomes(tmp_path / "judged") == outcomes(tmp_path / "run"), said


def test_a_later_form_without_its_trace_is_not_said_to_have_changed(tmp_path):
    done = cli("run", "--no-allure-report", "--out", tmp_path / "run", *scenarios("SMI-75-timeout"))
    assert done.returncode == 0, done.stdout
    with editing(tmp_path / "run/results.json") as results:
        [later] = (each for each in results["scenarios"] if each["id"] == "SMI-75-timeout+later")
        (tmp_path / "run" / later["trace"]).unlink()
        later["trace"] = None
    status, said = command("judge", tmp_path / "run", "--out", tmp_path / "judged")
    assert status == 3 and "SMI-75-timeout+later: pass -> not-tested. The run did not record" in said, said


def test_a_failure_is_found_where_the_results_call_it_not_selected(tmp_path_factory, tmp_path):
    failing = copy(built(tmp_path_factory).failing, tmp_path)
    with editing(failing / "results.json") as results:
        results["unselected"] += results["scenarios"]
        results["scenarios"].clear()
    assert command("judge", failing, "--out", tmp_path / "judged")[0] == 1


def test_a_later_attempt_takes_no_failure_away(tmp_path_factory, tmp_path):
    made = built(tmp_path_factory)
    both = copy(made.failing, tmp_path)
    (both / "traces/attempt-9").mkdir()
    shutil.copy(made.passing / f"traces/{TIMER}.jsonl", both / "traces/attempt-9")
    assert command("judge", both, "--out", tmp_path / "judged")[0] == 1
    [timer] = (each for each in load(tmp_path / "judged").results.scenarios if each.id == TIMER)
    assert (timer.verdict, timer.reruns[-1].verdict) == ("fail", "pass")


def test_it_leaves_its_source_alone(passing):
    status, said = command("judge", passing, "--out", passing / "again")
    assert status == 2 and "must not change" in said
