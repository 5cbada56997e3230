"""Every step ends, whatever the device does, and says what it waited for."""

import random
import socket
from dataclasses import replace
from functools import cache
from itertools import count
from math import inf

import pytest

from smi_conformance.driving import waits
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.smi import preconditions
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import Stuck
from smi_conformance.evidence.features import standard_cases
from smi_conformance.evidence.stored import open_bundle, traces_of
from smi_conformance.judging.judge import judge_recording
from smi_conformance.judging.judgement import passed, undecided
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.profile.model import Clock
from smi_conformance.profile.reader import read_profile
from smi_conformance.scenarios.cases import cases_of
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec.catalogue import SUITES
from support.product import ROOT, edited, in_process, not_passed, only, run, served, trace
from support.rca import play, subsystems

# The sentences that no standard feature has for the samples' devices.
UNUSED = {
    "smi": """
        Given the device is restored
        And the item is given another version, if its own could have hidden rejected data
        When 3 s pass
        And the MDM only opens the item's PreloadFile
        And the MDM only closes the item's PreloadFile
        And the next installation is made to stall
        And the interlocking begins to connect
        And the interlocking connects
        And the MDM drops its socket
        Then the device reboots
        And the device is in PRELOADING
        And the device is in ACTIVATING""",
    "rca": """
        Then no subsystem has committed a version that another has not
        And a remark says whether the APS has released the area""",
}
BY_THE_DEVICE = ("read", "notify", "session", "dial", "silence")
BY_THE_SUITE = ("began", "choice", "browse", "subscribe", "call", "write", "reply", "bench", "done")
CLOCKS = {"stepped": Clock(kind="stepped"), "real": Clock(kind="real")}


def sentences(suite):
    return set(vocabulary_of(suite).sentences)


@cache
def sample(suite, clock="stepped"):
    """A profile, and what a device really did, each scenario as a list of facts."""
    with open_bundle(ROOT / f"tests/samples/0.3.0/{suite}.zip") as stored:
        traces = [stored.trace(name) for name in traces_of(stored.results())]
        profile = stored.profile().model_copy(update={"clock": CLOCKS[clock]})
    return profile, [[event for event in each if event.kind in BY_THE_DEVICE + BY_THE_SUITE] for each in traces]


def own_case(profile, suite, lines):
    text = f"Feature: own\nScenario: T: test\n{lines}"
    [case] = cases_of([FeatureText("features/0-t.feature", "test", text, suite, standard=False)], profile)
    return replace(case, verdict_without_running=None)


@cache
def covering(suite, clock):
    """Cases, each with the sentences that it is the first to have."""
    profile, found, left = sample(suite, clock)[0], [], sentences(suite)
    own = [own_case(profile, suite, UNUSED[suite])] if suite in UNUSED else []
    for case in (*standard_cases(profile), *own):
        if new := left & {step.sentence for step in case.steps}:
            found.append((replace(case, verdict_without_running=None), new))
            left -= new
    assert not [each.wordings[0].text for each in left], "Add these to UNUSED."
    return found


class Hastened(Stage):
    """Its waits take no time."""

    def __init__(self, lab, case):
        super().__init__(lab, case)
        self.wall, self.least_gap = 1.0, 1e-6
        self.trace.wall = lambda: self.wall
        self.trace.wait = lambda known, timeout: setattr(self, "wall", self.wall + max(timeout, self.least_gap))

    def replay(self, events):
        for event in events:
            times = {key: now for key, now in (("asked", self.wall), ("sent", self.now())) if key in event.data}
            self.trace.record(type(event), event.name, event.peer, **event.data | times)


def stays_silent(past, pool, chance):
    return []


def freezes(past, pool, chance):
    return [event for event in past if event.kind == "read"][-1:]


def babbles(past, pool, chance):
    return chance.sample(pool, 3)


def keeps_dropping_the_link(past, pool, chance):
    opened = chance.choice([event for event in pool if event.name == "opened"])
    again = [opened, *freezes(past, pool, chance)] * chance.randrange(2)
    return [replace(opened, name="lost", data={}), *again]


@pytest.mark.parametrize("device", [stays_silent, freezes, babbles, keeps_dropping_the_link])
@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize("suite", SUITES)
def test_every_check_is_decided_once_its_deadline_has_passed(suite, clock, device):
    (profile, traces), chance, overdue = sample(suite, clock), random.Random(1), 0
    pool = [event for each in traces for event in each if event.kind in BY_THE_DEVICE]
    # No check waits for more than an installation and two boots, or a transfer.
    longest = 600

    def look():
        assert stage.wall - began < longest, step.text
        stage.replay(device(past, pool, chance))

    for case, new in covering(suite, clock):
        stage, past = Hastened(Lab(profile), case), chance.choice(traces)
        past = past[: chance.randrange(len(past) // 3, len(past))]
        stage.replay(past)
        for step in case.steps:
            stage.begin_step(step)
            began, error = stage.wall, None
            try:
                stage.until_decided(look, None if step.sentence in new else passed, inf, move_clock=False)
            except Stuck as stuck:
                error, overdue = stuck, overdue + 1
                assert stage.wall - began >= waits.margin(profile.deadlines)
            stage.end_step(error)
            check = stage.judge.known.events[-1]
            assert (check.kind, check.name) == ("check", step.text)
            assert check.data["verdict"] and "recording lacks" not in check.data["message"]
            assert not (error and check.data["verdict"] == "pass")
            # So that the later steps are asked too.
            stage.judge.stop = stage.judge._trouble = None
    assert overdue


def session_case():
    profile = sample("smi", "real")[0]
    return profile, own_case(profile, "smi", "Then the session is open")


@pytest.mark.parametrize("waits", [True, False])
def test_an_open_step_is_inconclusive_in_the_run_and_when_judged_again(waits):
    profile, case = session_case()
    stage = Hastened(Lab(profile), case)
    stage.begin_step(case.steps[0])
    with pytest.raises(Stuck) as stuck:
        stage.until_decided()
    stage.end_step(stuck.value if waits else None)
    events = list(stage.judge.close())
    result = judge_scenario(case.planned, events)
    reason = f"The suite waited {'10.' * waits}"
    assert result.verdict == "inconclusive" and result.reason.startswith(reason)
    assert result.reason.endswith("in vain for a read.")
    assert judge_recording(profile, case, events) == events


def test_the_deadline_follows_from_what_is_awaited_and_the_stage_shows_both():
    profile, case = session_case()
    stage, shown = Hastened(Lab(profile), case), []

    def look():
        if stage.lab.wait:
            shown.append((stage.lab.wait.awaited, round(stage.wall + stage.lab.wait.until - stage.lab.wait.began)))

    with pytest.raises(Stuck, match=r"waited 110\.\d s in vain for the boot"):
        stage.until_decided(look, lambda: undecided("the boot", lasts=100))
    assert set(shown[:-1]) == {("the boot", 111)} and stage.lab.wait is None


def test_a_slow_look_does_not_use_up_the_deadline():
    profile, case = session_case()
    stage, looks = Hastened(Lab(profile), case), count()

    def ask():
        return passed() if next(looks) == 2 else undecided("a third look")

    assert stage.until_decided(lambda: setattr(stage, "wall", stage.wall + 60), ask).passed


def test_a_wait_that_was_twice_in_vain_is_brief_until_it_succeeds():
    profile, case = session_case()
    lab, allowed = Lab(profile), []
    for came in (False, False, False, True, False):
        stage = Stage(lab, case)
        allowed.append(stage.patience.allows("a session", 120, stage.trace))
        assert stage.patience.allows("something else", 120, stage.trace) == 120
        stage.patience.ended("a session", came)
    assert allowed == [120, 120, 10, 10, 120]


def test_a_dial_that_could_prove_nothing_is_not_waited_out(tmp_path):
    with served(tmp_path, "--clock=scaled", "--scale=25", "--fault=159-drop") as device:
        profile = edited(in_process(device), "q", deadlines={"reaction": 1})
        _, results = run(profile, tmp_path / "out", *only("SD-1.1.1"))
    [(verdict, reason)] = not_passed(results).values()
    assert verdict == "inconclusive" and reason.startswith("No dial came")
    events = trace(tmp_path / "out", "SD-1.1.1")
    step, check = ([event for event in events if event["kind"] == kind][-1] for kind in ("step", "check"))
    # Con_tmax_SMI_Connection is 20 s.
    assert check["t"] - step["t"] < 20 and not (tmp_path / "out/traces/attempt-2").exists()


def without_a_boot(run, action, *arguments):
    return "" if action == "restore" else run(action, *arguments)


@pytest.mark.parametrize(
    ("bench", "steps", "verdict"),
    [
        (without_a_boot, "When the DCM sends the new map_data to every subsystem", "pass"),
        (None, "When PE opens the time window for the activation", "inconclusive"),
    ],
)
def test_what_the_subsystems_never_do_is_not_waited_out_again(tmp_path, monkeypatch, bench, steps, verdict):
    monkeypatch.setattr(waits, "SPARE", 0)
    lines = f"Given the DCM is connected to every subsystem\n{steps}\nThen every subsystem answers\n"
    with subsystems(tmp_path) as profile:
        slow = edited(profile, "slow", deadlines={"boot": 0.6})
        feature = f"{lines}Scenario: two: Own\n{lines}Scenario: three: Own\n{lines}"
        first, *_, last = play(slow, feature=feature, bench=bench)
    assert (first.verdict, last.verdict) == (verdict, verdict)
    assert ["were in vain" in " ".join(result.remarks) for result in (first, last)] == [False, True]


def test_a_server_that_refuses_every_session_is_not_waited_out_again(reference):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        connection = {"endpoint": f"opc.tcp://127.0.0.1:{deaf.getsockname()[1]}", "listen": None}
        profile = read_profile(edited(in_process(reference), "deaf", connection=connection, deadlines={"boot": 120}))
        case, waited = own_case(profile, "smi", "Then the session is open"), []
        with Lab(profile) as lab:
            for stage in (Hastened(lab, case) for _ in range(3)):
                stage.least_gap = 10
                with pytest.raises(Stuck, match="accepted no OPC UA session"):
                    preconditions.connect(Mdm(stage), reverse=False)
                waited.append(stage.wall)
    assert min(waited[:2]) > 120 and waited[2] < 30
