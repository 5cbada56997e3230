"""The trouble of a stack, a network or a bench is not the device's fault, and no evidence in its favour."""

import errno
import time
from asyncio import BaseEventLoop
from collections import Counter

import pytest
from asyncua import ua

from smi_conformance.driving.lab import Lab
from smi_conformance.profile.fields import host_and_port
from smi_conformance.profile.reader import read_profile
from support import device_habits, habits
from support import rca as rca_support
from support import sdi_io as sdi_support
from support.product import edited, in_process, served, tables
from support.relay import Habit, Habits
from support.relayed import relayed

OPENS, MAINTAINS, REBOOTS = "SD-1.1.2", "SD-1.5.1", "SMI-87-reboot/Firmware"
DAMAGED, INSTALLS = "SMI-183-damaged/Configuration", "SMI-88-installed/Configuration"


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    with relayed(tmp_path_factory.mktemp("trouble")) as device:
        yield device


def outcome(device, key, chosen=(), fault=None, **deadlines):
    [result] = device.run(chosen, [key], fault, **{"reaction": 0.5} | deadlines)
    charged = [each for each in result.charged.values() if each.verdict == "fail"]
    return ("fail", charged[0].reason) if charged else (result.verdict, " ".join([result.reason, *result.caveats]))


@pytest.fixture
def printing(device, monkeypatch):
    """`change` gets the bench's real answer, how often the action has been run, and its arguments."""

    def patch(action, change):
        real, counts = device.lab.adapter.run, Counter()

        def run(name, *arguments):
            output = real(name, *arguments)
            counts[name] += 1
            return change(output, counts[name], *arguments) if name == action else output

        monkeypatch.setattr(device.lab.adapter, "run", run)

    return patch


# Sessions and commands


@pytest.mark.parametrize(
    ("status", "verdict"),
    [
        ("BadTooManySessions", "inconclusive"),
        ("BadInternalError", "inconclusive"),
        ("BadTcpServerTooBusy", "inconclusive"),
        ("BadServiceUnsupported", "fail"),
    ],
)
def test_only_a_refusal_of_a_session_fails(device, status, verdict):
    class Refuses(Habit):
        def CreateSessionRequest(self, message):
            self.wire.hang_up(status) if "Tcp" in status else self.wire.answer(message, status)

    found, reason = outcome(device, OPENS, [Refuses], boot=1.5)
    assert found == verdict and status in reason


@pytest.mark.parametrize(("number", "verdict"), [(errno.ENETUNREACH, "inconclusive"), (errno.ECONNREFUSED, "fail")])
def test_an_error_on_our_side_is_no_refusal(device, monkeypatch, number, verdict):
    async def connect(*_):
        raise OSError(number, "as injected")

    monkeypatch.setattr(BaseEventLoop, "create_connection", connect)
    assert outcome(device, OPENS, boot=1.5)[0] == verdict


@pytest.mark.parametrize("status", ["BadResourceUnavailable", "BadNoCommunication", "BadWouldBlock", "BadServerHalted"])
def test_a_command_that_the_stack_keeps_from_the_device_is_not_seen_to_be_ignored(device, status):
    class Keeps(Habit):
        def CallRequest(self, message):
            # RegistrationsReady and MaintainingFinished come first.
            if self.every(3):
                self.wire.answer(message, ua.CallResponse(Results=[ua.CallMethodResult(ua.StatusCode(status))]))

    verdict, reason = outcome(device, "SMI-160-operational", [Keeps], "160-in-OPERATIONAL")
    assert verdict == "inconclusive" and status in reason


# Uncertain values

SMALL_AND_UNCERTAIN = (habits.AbortedAnswers, device_habits.SometimesUncertain)


@pytest.mark.parametrize(("fault", "verdict"), [(None, "pass"), ("183-installs-rejected", "fail")])
def test_uncertain_values_in_small_requests_reach_a_verdict(device, fault, verdict):
    assert outcome(device, DAMAGED, SMALL_AND_UNCERTAIN, fault, reaction=1)[0] == verdict


def test_a_value_that_stays_uncertain_is_named_as_the_reason(device):
    verdict, reason = outcome(device, DAMAGED, [device_habits.UncertainValues])
    assert verdict == "inconclusive" and "UncertainLastUsableValue" in reason


def test_sdi_io_reads_an_uncertain_value_again(tmp_path):
    class FirstUncertain(Habit):
        def ReadResponse(self, message):
            for read, data in zip(message.request.Parameters.NodesToRead, message.body.Results, strict=True):
                self.counts[key := (read.NodeId, read.AttributeId)] += 1
                if read.NodeId.NamespaceIndex and data.Value.VariantType.name == "Int32" and self.counts[key] == 1:
                    data.StatusCode = ua.StatusCode("UncertainLastUsableValue" if key[1] == 13 else "Good")

    with served(tmp_path, "--suite", "sdi-io") as profile:
        port = host_and_port(tables(profile)["connection"]["endpoint"])[1]
        with Habits([FirstUncertain]).relay(0, port) as relay:
            path = edited(in_process(profile), "unsure", connection={"endpoint": f"opc.tcp://127.0.0.1:{relay}"})
            with Lab(read_profile(path)) as lab:
                lines = sdi_support.about(
                    "logicalInputValue", "LogicalInputChannel", "a read gives a value of LogicalInputValue"
                )
                assert sdi_support.say(lab, lines)[0] == "pass"


def test_rca_reads_an_uncertain_value_again(tmp_path):
    with rca_support.subsystems(tmp_path) as profile:
        connection = tables(profile)["subsystems"][0]["connection"]
        with Habits(SMALL_AND_UNCERTAIN).relay(0, host_and_port(connection["endpoint"])[1]) as relay:
            path = rca_support.changed(profile, 0, connection=connection | {"endpoint": f"opc.tcp://127.0.0.1:{relay}"})
            feature = (
                "Given every subsystem runs on the current Map Data\n"
                "Then the ActiveVersion of every subsystem is that of the current Map Data"
            )
            [result] = rca_support.play(edited(path, "patient", deadlines={"reaction": 2, "boot": 5}), feature=feature)
    assert result.verdict == "pass", result.reason


# The bench


@pytest.mark.parametrize("stray", ["", "kernel: eth0 link up"])
@pytest.mark.parametrize(("action", "key"), [("state", MAINTAINS), ("fingerprint", DAMAGED), ("fingerprint", INSTALLS)])
def test_a_bench_that_misses_a_line_or_adds_one_is_asked_again(device, printing, action, key, stray):
    printing(action, lambda output, count, *_: output if count % 3 != 1 else stray and f"{output}\n{stray} {count}")
    verdict, reason = outcome(device, key)
    assert verdict == "pass", reason


@pytest.mark.parametrize(("action", "key"), [("state", "SMI-160-operational"), ("fingerprint", DAMAGED)])
def test_a_bench_that_never_makes_sense_is_named_as_the_reason(device, printing, action, key):
    printing(action, lambda output, count, *_: f"uptime {count}")
    verdict, reason = outcome(device, key, boot=1.5)
    assert verdict == "inconclusive" and f'"{action}"' in reason


def test_a_last_line_that_holds_a_clock_is_no_change_of_the_data(device, printing):
    began = time.monotonic()
    printing(
        "fingerprint",
        lambda output, count, _: f"closed after {0 if count < 3 else 1 + int(time.monotonic() - began)} s",
    )
    verdict, reason = outcome(device, "SMI-208-accepted/Configuration")
    assert verdict == "inconclusive" and '"fingerprint"' in reason


@pytest.mark.parametrize(
    ("key", "fault", "verdict", "words"),
    [
        (DAMAGED, None, "inconclusive", "tell data apart"),
        ("SMI-208-accepted/Configuration", None, "pass", "own word"),
        (DAMAGED, "183-installs-rejected", "fail", "CurrentVersion"),
        (DAMAGED, "183-installs-rejected-unnoticed", "inconclusive", "tell data apart"),
        (INSTALLS, None, "inconclusive", "tell data apart"),
        (INSTALLS, "88-keeps-version", "fail", "CurrentVersion"),
    ],
)
def test_a_fingerprint_that_never_changes_counts_for_nothing(device, printing, key, fault, verdict, words):
    printing("fingerprint", lambda output, count, item: f"{output}\n{item}: done")
    found, reason = outcome(device, key, fault=fault)
    assert found == verdict and words in reason, reason


def test_another_item_shows_that_it_is_the_device_which_keeps_its_data(device):
    verdict, reason = outcome(device, INSTALLS, fault="88-keeps-data")
    assert verdict == "fail" and "fingerprint was still" in reason


def test_a_fingerprint_that_has_told_data_apart_still_does_not_overrule_the_version(device, printing):
    answers = []

    def frozen_after_the_first_change(output, *_):
        answers.append(output if len(set(answers)) < 2 else answers[-1])
        return answers[-1]

    printing("fingerprint", frozen_after_the_first_change)
    results = device.run([], [INSTALLS, DAMAGED], "183-installs-rejected", reaction=0.5)
    assert [result.verdict for result in results] == ["pass", "fail"]


# Versions


def unset_at_first(status, reads=4):
    class Unset(Habit):
        """In each session, a string has no value for the first few reads."""

        def ReadResponse(self, message):
            for read, data in zip(message.request.Parameters.NodesToRead, message.body.Results, strict=True):
                if read.NodeId.NamespaceIndex == habits.OWN and isinstance(data.Value.Value, str):
                    self.counts[read.NodeId] += 1
                    if self.counts[read.NodeId] <= reads:
                        data.Value, data.StatusCode = ua.Variant(), ua.StatusCode(status)

    return Unset


@pytest.fixture
def no_fingerprint(device, monkeypatch):
    actions = [action for action in device.profile.bench.actions if action != "fingerprint"]
    profile = device.profile.model_copy(update={"bench": device.profile.bench.model_copy(update={"actions": actions})})
    monkeypatch.setattr(device, "profile", profile)


@pytest.mark.parametrize("status", ["Good", "BadWaitingForInitialData"])
@pytest.mark.parametrize(
    ("key", "fault", "verdict"),
    [
        ("SMI-183-forged/Firmware", None, "pass"),
        ("SMI-183-forged/Firmware", "183-installs-rejected", "fail"),
        (REBOOTS, None, "pass"),
        (REBOOTS, "87-keeps-version", "fail"),
        ("SD-1.2.1", None, "pass"),
    ],
)
def test_a_version_that_is_not_set_yet_is_waited_for(device, no_fingerprint, status, key, fault, verdict):
    found, reason = outcome(device, key, [unset_at_first(status)], fault)
    assert found == verdict, reason


def test_a_version_that_first_shows_after_the_activation_is_no_baseline(device, no_fingerprint):
    class UntilActivated(Habit):
        def ReadResponse(self, message):
            for data in device_habits.results(message, device_habits.own):
                if data.Value.Value == "1":
                    data.Value, data.StatusCode = ua.Variant(), ua.StatusCode("BadWaitingForInitialData")

    verdict, reason = outcome(device, DAMAGED, [UntilActivated], "183-installs-rejected", boot=1.5)
    assert verdict == "inconclusive" and "not set yet" in reason
