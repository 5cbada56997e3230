"""Scenarios through a relay that plays other stacks: no habit turns a verdict round. benchmarks/wire.py has more."""

import pytest

from support import device_habits, habits
from support.relayed import HARMLESS, HINDERING, combination, names, relayed

# Each scenario with a fault that it must not pass. The first browses, subscribes, calls, uploads and waits for
# notifications. The second needs a sign of a boot, and the third that nothing happens.
LOADS = {"SMI-208-accepted/Configuration": "208-wrong-ActivationState"}
BOOTS = {"SMI-160-fallback": "160-drop"}
IGNORES = {"SMI-160-operational": "160-in-OPERATIONAL"}
# Wall seconds. Haste may cost a faulty device its fail, but can never earn it a pass.
HASTE = {"reaction": 0.05, "boot": 1.5}


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    with relayed(tmp_path_factory.mktemp("habits")) as device:
        yield device


def trials(chosen):
    return LOADS | BOOTS | IGNORES if len(chosen) > 1 else BOOTS if chosen[0] in device_habits.OF_BOOTS else LOADS


def faulty(device, chosen, pairs):
    return {result.verdict for key, fault in pairs.items() for result in device.run(chosen, [key], fault, **HASTE)}


def test_without_a_habit_each_fault_fails(device):
    for key, fault in (LOADS | BOOTS | IGNORES).items():
        assert [result.verdict for result in device.run([], [key], fault, reaction=1)] == ["fail"]


@pytest.mark.parametrize("chosen", [*([each] for each in HARMLESS), *map(combination, (1, 2))], ids=names)
def test_under_a_harmless_habit_only_the_correct_device_passes(device, chosen):
    assert {
        (each.verdict, each.reason) for each in device.run(chosen, trials(chosen)) if each.verdict != "pass"
    } == set()
    assert "pass" not in faulty(device, chosen, trials(chosen))


@pytest.mark.parametrize("chosen", [*([each] for each in HINDERING), combination(6, hindering=True)], ids=names)
def test_trouble_fails_no_correct_device_and_passes_no_faulty_one(device, chosen):
    for result in device.run(chosen, trials(chosen), reaction=0.5, boot=2):
        assert "fail" not in [result.verdict, *(each.verdict for each in result.charged.values())], result.reason
    assert "pass" not in faulty(device, chosen, trials(chosen))


def test_lost_notifications_do_not_excuse_a_device_that_sends_none(device):
    [result] = device.run(
        [habits.ForgottenNotifications], ["SMI-96-preloading/Configuration"], "96-not-notified", reaction=0.5
    )
    assert result.verdict == "inconclusive"


def test_a_late_dial_does_not_blur_a_timer_on_a_stepped_clock(device):
    class Later(device_habits.LateDial):
        seconds = 1.2

    [result] = device.run([Later], ["SMI-109-restart"])
    assert result.verdict == "pass", result.reason


def test_with_no_start_time_the_search_for_a_boot_fails_nothing(device):
    [result] = device.run([device_habits.SameStartTime, device_habits.Latency], ["SMI-113-after-activation"])
    assert result.verdict in ("pass", "not-applicable"), result.reason


def test_a_start_time_that_wanders_does_not_make_a_boot_of_a_lost_link(device):
    class DropsAfterReset(device_habits.WanderingStartTime):
        calls = 0

        def CallResponse(self, message):
            # RegistrationsReady and MaintainingFinished come first.
            self.calls += 1

        def ReadRequest(self, message):
            if self.calls == 3:
                raise ConnectionAbortedError

    verdicts = [next(device.run([DropsAfterReset], BOOTS, fault, reaction=0.5)).verdict for fault in (None, "160-drop")]
    assert verdicts == ["pass", "fail"]


def test_a_boot_shows_on_a_device_that_only_dials_and_keeps_a_spare_dial(tmp_path):
    chosen = [device_habits.SpareDial, device_habits.NoStartTime]
    with relayed(tmp_path, dials_only=True) as device:
        assert [result.verdict for result in device.run(chosen, LOADS | BOOTS)] == ["pass"] * 2
        assert "pass" not in faulty(device, chosen, LOADS | BOOTS)
