"""The model of a channel: crossed faults are found, right devices that differ pass, and each channel has its turn."""

import threading
from dataclasses import replace

import pytest

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.sdi_io.monitor import CROWDED, Monitor
from smi_conformance.evidence.features import standard_cases
from smi_conformance.judging.judge import judge_recording
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.judging.sdi_io.survey import Grant
from smi_conformance.profile.reader import read_profile
from smi_conformance.spec.sdi_io_channel import ChannelState, transitions
from support.product import cli, edited, faulty, in_process, run, scenarios, served, tables
from support.sdi_io import case_of, play

AGREE = "all attributes show the channel's state, and no other channel has changed"


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    with served(tmp_path_factory.mktemp("device"), "--suite=sdi-io") as profile:
        yield in_process(profile)


@pytest.fixture(scope="module")
def variant(tmp_path_factory):
    with served(tmp_path_factory.mktemp("variant"), "--suite=sdi-io", "--reading=all") as profile:
        yield in_process(profile)


def only(device, *names, **keys):
    """The profile's table, in which the bench switches just these channels. The first gets the keys."""
    rows = [each | {"switch": each["name"] in names} for each in tables(device)["sdi_io"]["channels"]]
    rows = [each | keys if each["name"] == names[0] else each for each in rows]
    return {"channels": [{key: value for key, value in each.items() if value is not None} for each in rows]}


def result_of(device, scenario, bench=None, **changes):
    """Of a standard scenario's ID, or of some lines. Its recording alone must give the same."""
    profile = read_profile(edited(device, "edited", **changes))
    case = {case.planned.id: case for case in standard_cases(profile)}.get(scenario) or case_of(profile, scenario)
    with Lab(profile) as lab:
        if bench:
            real = lab.adapter.run
            lab.adapter.run = lambda *words: bench(real, *words)
        events = play(lab, case)
    assert judge_recording(profile, case, events) == events
    return judge_scenario(case.planned, events)


def failed(result):
    return [int(key.rpartition(".")[2]) for key, outcome in result.charged.items() if outcome.verdict == "fail"]


def _after(state, step):
    values = step.values
    if "next channel" in step.text:
        return state
    if "level" in values:
        return replace(state, level=values["level"], broken="against its valence" in step.text)
    changes = {"level": values.get("command")} if "command" in values else {}
    changes |= {key: values[name] == "on" for name, key in (("disturbed",) * 2, ("breaks", "broken")) if name in values}
    return replace(state, **changes)


def test_the_scenarios_take_every_transition_of_every_channel_and_then_look(device):
    profile, taken = read_profile(device), {}
    for case in (case for case in standard_cases(profile) if "/channels/" in case.planned.feature):
        for step in case.steps:
            if "channel" in step.values:
                own, seen, state, moves = taken.setdefault(step.values["channel"], set()), None, ChannelState(), 0
            elif step.text == AGREE:
                own |= {(seen, state)} if moves == 1 and step.type == "then" else set()
                seen, moves = state, 0
            else:
                state, moves = _after(state, step), moves + (_after(state, step) != state)
    for channel in profile.sdi_io.channels:
        assert taken[channel.name] == set(
            transitions(channel.kind, channel.wiring != "single", bool(channel.duty_ratio))
        )


@pytest.mark.parametrize(
    ("fault", "scenario", "words"),
    [
        ("260-deaf@Input1", "IO-260-crossed", "should be SwitchedOn while the channel is on, undisturbed."),
        ("257-fading@Input1", "IO-260-crossed", "after disturb-input Input1 on"),
        ("260-ignores-valence@Input2", "IO-269-crossed", "should be Disturbed or Unknown"),
        ("275-blind-flashing@Output2", "IO-275-flashing", "while the channel is flashing, disturbed"),
        ("272-drifting@Output2", "IO-272-disturbed", "should stay 75%on, since it is configuration"),
        ("257-spreading@Input1", "IO-275-crossed", "Input1.statusTechnical should stay Ok, since the bench has not"),
        ("287-cross-wired@Input3", "IO-287-wiring", "That behind the ReferenceChannel did"),
        ("287-swapped", "IO-287-names", "Output3/ReferenceChannel is a ValidationChannel"),
    ],
)
def test_a_fault_fails_the_attribute_that_is_wrong(device, fault, scenario, words):
    channel = fault.partition("@")[2] or "Output3"
    with faulty(device, f"io-{fault}"):
        result = result_of(device, scenario, sdi_io=only(device, channel, "Output1"))
    assert failed(result) == [int(fault[:3])] and words in result.reason


@pytest.mark.parametrize("scenario", ["IO-269-crossed", "IO-284-crossed", "IO-257-output"])
def test_channels_that_differ_within_the_specification_pass(variant, scenario):
    result = result_of(variant, scenario, clock={"tolerance": 10})
    assert (result.verdict, result.reason) == ("pass", "")


@pytest.mark.parametrize(
    ("channel", "key", "scenario", "number"),
    [
        ("Output1", "disturbed_status", "IO-257-output", 257),
        ("Output1", "delay", "IO-275-commanded", 275),
        ("Output2", "valence_time", "IO-284-antivalent", 284),
        ("Output3", "disturbance_hides_valence", "IO-284-crossed", 284),
    ],
)
def test_without_its_own_key_such_a_channel_does_not_pass(variant, channel, key, scenario, number):
    result = result_of(variant, scenario, sdi_io=only(variant, channel, **{key: None}), deadlines={"reaction": 0.3})
    assert failed(result) == [number]


def test_a_warning_is_legal_only_with_the_suppliers_message(device, variant):
    steps = f'Given the channel "{{}}"\nWhen the channel is undisturbed\nThen {AGREE}'
    explained = result_of(variant, steps.format("Input1"))
    assert explained.verdict == "pass" and "is Warning without a disturbance" in explained.remarks[0]
    with faulty(device, "io-258-no-reason"):
        assert failed(result_of(device, steps.format("Output4"))) == [257]


@pytest.mark.parametrize(
    ("name", "verdict"), [("ReferenceChannel", "pass"), ("ValidationChannel", "fail"), ("X", "inconclusive")]
)
def test_the_profile_may_say_which_connection_is_the_reference(device, name, verdict):
    assert result_of(device, "IO-287-names", sdi_io=only(device, "Input2", reference=name)).verdict == verdict


def test_a_device_that_trails_the_bench_is_watched_for_longer(device):
    def trailing(real, action, *arguments):
        """The device notices each action 0.15 s after the bench has returned."""
        return (
            real(action, *arguments)
            if action == "advance"
            else threading.Timer(0.15, real, (action, *arguments)).start()
        )

    steps = f"""Given the channel "Output1"
        When the channel is disturbed
        Then {AGREE}
        When the output is commanded on
        Then {AGREE}"""
    with faulty(device, "io-275-cleared-by-switching@Output1"):
        assert failed(result_of(device, steps, trailing, clock={"tolerance": 1})) == [275]


def test_attributes_for_which_a_small_server_has_no_room_are_only_read(device, monkeypatch):
    async def crowded(monitor, nodes, *more):
        return [Grant(CROWDED)] * len(nodes)

    monkeypatch.setattr(Monitor, "add", crowded)
    steps = f'Given the channel "Output1"\nWhen the channel is disturbed\nAnd the output is commanded on\nThen {AGREE}'
    assert result_of(device, steps).verdict == "pass"
    with faulty(device, "io-274-deaf@Output1"):
        assert failed(result_of(device, steps)) == [274]


def test_a_change_that_is_not_notified_fails(device):
    with faulty(device, "io-260-unnotified"):
        result = result_of(device, "IO-260-crossed", sdi_io=only(device, "Input4"), deadlines={"reaction": 0.3})
    assert failed(result) == [260] and "was not notified" in result.reason


def test_a_bench_that_fails_for_one_channel_does_not_hide_the_fault_of_another(device):
    def bench(real, action, *arguments):
        return real(action, *("Nowhere" if each == "Output1" else each for each in arguments))

    with faulty(device, "io-275-frozen"):
        result = result_of(device, "IO-275-commanded", bench)
    assert failed(result) == [275] and result.reason.startswith("Output4.outputStatus")
    assert any(remark.startswith("Output1: inconclusive") for remark in result.remarks)


def test_a_run_goes_on_after_a_channel_that_it_cannot_find_and_its_bundle_verifies(device, tmp_path):
    channels = [{"name": "Nowhere", "kind": "output"}, *tables(device)["sdi_io"]["channels"]]
    with faulty(device, "io-275-blind@Output2"):
        _, results = run(
            edited(device, "more", sdi_io={"channels": channels}), tmp_path, *scenarios("IO-275-commanded")
        )
    [result] = results["scenarios"]
    assert result["verdict"] == "fail" and "Output2.outputStatus" in result["reason"]
    assert '"Output4", "on"' in (tmp_path / result["trace"]).read_text(encoding="utf-8").replace('","', '", "')
    assert cli("verify", tmp_path).returncode == 0
