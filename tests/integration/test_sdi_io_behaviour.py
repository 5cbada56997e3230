"""SDI-IO's checks of behaviour: what no setting can pass, and that a recording alone gives the same verdict."""

import json
import random
from dataclasses import replace

import pytest

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify
from smi_conformance.evidence.features import standard_cases
from smi_conformance.judging.judge import is_fact, judge_recording
from smi_conformance.profile.reader import read_profile
from smi_conformance.recording.events import Event
from smi_conformance.reference.sdi_io.faults import faults
from support.product import edited, faulty, in_process, served, tables
from support.sdi_io import case_of, outcome, play

ON = """Given the channel "Input1"
When the input is switched off
Then logicalInputValue shows "SwitchedOff"
When the input is switched on
Then logicalInputValue becomes "SwitchedOn" within 250 ms
And logicalInputValue stays "SwitchedOn"
"""
BROKEN = """Given the channel "Input3"
And isValenceFailure shows "false"
When the reference input is on and the validation input is off
Then isValenceFailure stays "false" while the valence timer runs
"""
EQUIPPED = """Given the device has an input, and the profile has set-input
And for each declared input
Then logicalInputValue shows "SwitchedOff"
And end of loop
"""


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    with served(tmp_path_factory.mktemp("device"), "--suite=sdi-io") as profile:
        yield in_process(profile)


def recorded(device, scenario, **changes):
    """The profile, the case and the trace of a standard scenario's ID, or of some lines."""
    profile = read_profile(edited(device, "edited", **changes))
    standard = {case.planned.id: case for case in standard_cases(profile)}
    case = standard.get(scenario) or case_of(profile, scenario)
    with Lab(profile) as lab:
        return profile, case, play(lab, case)


def live(device, scenario, **changes):
    return outcome(*recorded(device, scenario, **changes)[1:])


def again(profile, case, events):
    stored = [Event(**json.loads(json.dumps(event.as_json(), allow_nan=False))) for event in events]
    return judge_recording(profile, case, stored)


# Their hint completes the ID of a short scenario that finds them.
HINTS = ("follows", "disturbed", "commanded", "antivalent", "equivalent", "value", "sampling")
QUICK = [each for each in faults("bl4r4") if each.hint in HINTS and "unknown" not in each.name]


@pytest.mark.parametrize("fault", random.Random(2).sample(QUICK, 5), ids=lambda fault: fault.name)
def test_the_recording_gives_the_live_verdict_whatever_checks_it_holds(device, fault):
    with faulty(device, fault.name):
        profile, case, events = recorded(device, f"IO-{fault.name.split('-')[1]}-{fault.hint}")
    flipped = [
        each if each.kind != "check" else replace(each, data={**each.data, "verdict": "pass"}) for each in events
    ]
    assert outcome(case, events)[0] == "fail"
    assert again(profile, case, flipped) == events


@pytest.mark.parametrize(
    ("scenario", "old", "new"),
    [
        ("IO-261", '"LogicalInputChannelSingleChannelType"', '"OtherType"'),
        ("IO-308", '[2, "SwitchedOn"]', '[7, "SwitchedOn"]'),
        ("IO-255", '"index"', '"number"'),
        ("IO-256", '"dimensions": [20]', '"dimensions": [16]'),
        ("IO-287-value", 'ValidationChannel.channelType": 2', 'ValidationChannel.channelType": 1'),
        ("IO-260-sampling", '"sampling_ms": 250', '"sampling_ms": 251'),
        (ON, '"value": "SwitchedOn"', '"value": "Disturbed"'),
        (ON, 'Value": "SwitchedOn"', 'Value": "SwitchedOff"'),
        (BROKEN, 'Failure": "false"', 'Failure": "true"'),
    ],
)
def test_one_changed_observation_ends_a_pass(device, scenario, old, new):
    profile, case, events = recorded(device, scenario, clock={"tolerance": 10})
    assert outcome(case, again(profile, case, events))[0] == "pass"
    last = [each for each in events if is_fact(each) and old in json.dumps(each.data)][-1]
    events[last.seq] = replace(last, data=json.loads(json.dumps(last.data).replace(old, new, 1)))
    assert outcome(case, again(profile, case, events))[0] != "pass"


@pytest.fixture(scope="module")
def switched_on(device):
    return recorded(device, ON, clock={"tolerance": 10})


def notification(events):
    return next(each for each in events if (each.kind, each.data.get("value")) == ("notify", "SwitchedOn"))


def delayed(events, start, seconds):
    def later(event):
        asked = {"asked": event.data["asked"] + seconds} if "asked" in event.data else {}
        return replace(event, t=event.t + seconds, data=event.data | asked)

    return [*events[:start], *map(later, events[start:])]


def test_a_wide_tolerance_excuses_a_slow_bench_but_no_slow_device(switched_on):
    profile, case, events = switched_on
    action = [each for each in events if each.kind == "bench" and each.data["arguments"][-1] == "on"][-1]
    verdict, text = outcome(case, again(profile, case, delayed(events, action.seq + 1, 3)))
    assert (verdict, "The bench was slow" in text) == ("pass", True)
    # The same three seconds, after the bench has finished and before anything is seen.
    done = next(each for each in events[action.seq :] if each.kind == "done")
    late = delayed(events, action.seq + 1, 3)
    late.insert(action.seq + 1, done)
    del late[done.seq + 1]
    assert outcome(case, again(profile, case, late))[0] == "inconclusive"


GAP = {"kind": "gap", "name": "a message was lost", "data": {}}
UNCERTAIN = {"kind": "notify", "name": "Input1.logicalInputValue", "data": {"value": "UncertainLastUsableValue"}}


@pytest.mark.parametrize("mishap", [GAP, UNCERTAIN], ids=["lost", "uncertain"])
@pytest.mark.parametrize("step", ["becomes", "stays"])
def test_a_doubtful_notification_neither_fails_a_change_nor_passes_a_silence(switched_on, step, mishap):
    profile, case, events = switched_on
    start = next(each for each in events if each.kind == "step" and step in each.name)
    facts = delayed(events, start.seq + 1, 20 * (step == "becomes"))
    if step == "becomes":
        facts = [each for each in facts if each.seq != notification(events).seq]
        # Reads a probe apart, which show that the suite itself kept up.
        read = next(each for each in events[start.seq :] if each.kind == "read")
        data = {"values": {"Input1.logicalInputValue": "SwitchedOn"}}
        times = (start.t + 0.04 * count for count in range(400))
        place = facts.index(start) + 1
        facts[place:place] = [replace(read, t=at, data={**data, "asked": at}) for at in times]
    assert outcome(case, again(profile, case, facts))[0] == {"becomes": "fail", "stays": "pass"}[step]
    facts.insert(facts.index(start) + 1, replace(start, **mishap))
    assert outcome(case, again(profile, case, facts))[0] == "inconclusive"


@pytest.mark.parametrize("cause", ["unanswered", "lost", "opc-ua"])
def test_trouble_with_the_transport_is_no_failure(switched_on, cause):
    profile, case, events = switched_on
    start = next(each for each in events if each.kind == "step" and "becomes" in each.name)
    cut = [*events[: start.seq + 1], replace(start, kind="trouble", name="No answer.", data={"cause": cause})]
    assert outcome(case, again(profile, case, cut)) == ("inconclusive", "No answer.")


def test_a_watch_that_is_cut_short_does_not_pass(switched_on):
    profile, case, events = switched_on
    longer = profile.model_copy(update={"deadlines": profile.deadlines.model_copy(update={"settle": None})})
    verdict, text = outcome(case, again(longer, case, events))
    assert (verdict, "Run it again" in text) == ("not-tested", True)


def test_a_valence_time_of_zero_hides_no_missing_timer(device):
    with faulty(device, "io-269-no-timer"):
        verdicts = [live(device, BROKEN, sdi_io={"valence_time": seconds})[0] for seconds in (2.0, 0.0)]
    assert verdicts == ["fail", "not-tested"]


def test_the_valence_timer_on_a_running_clock(tmp_path):
    with served(tmp_path, "--suite=sdi-io", "--clock=scaled", "--scale=2") as written:
        device = in_process(written)
        assert live(device, BROKEN)[0] == "pass"
        with faulty(device, "io-269-no-timer"):
            assert live(device, BROKEN)[0] == "fail"


@pytest.mark.parametrize(
    ("name", "change", "verdict", "words"),
    [
        ("Input4", None, "not-tested", "GenericIO/Input4, which the profile omits"),
        ("Output1", None, "pass", ""),
        ("Input4", {"switch": False}, "pass", "switched 3 of 4 inputs, and not GenericIO/Input4"),
        ("Input3", {"switch": False}, "not-tested", "No equivalent input was switched"),
    ],
)
def test_the_declared_channels_are_held_against_the_device(device, name, change, verdict, words):
    declared = tables(device)["sdi_io"]["channels"]
    channels = [each | change if each["name"] == name else each for each in declared if change or each["name"] != name]
    found, text = live(device, EQUIPPED, sdi_io={"channels": channels})
    assert (found, words in text) == (verdict, True), text


def test_a_device_that_is_reached_only_over_its_dial(tmp_path):
    with served(tmp_path, "--suite=smi", "--suite=sdi-io") as written:
        changes = {"device": {"suites": ["sdi-io"]}, "connection": {"endpoint": None}, "clock": {"tolerance": 10}}
        profile = read_profile(edited(in_process(written), "dials", **changes))
        case = case_of(profile, ON)
        with Lab(profile) as lab:
            lab.before_restart = lambda: None
            identify(lab)
            traces = [play(lab, case) for _ in range(2)]
    assert [outcome(case, events)[0] for events in traces] == ["pass", "pass"]
    assert all(each.data["reverse"] for events in traces for each in events if each.name == "opened")
