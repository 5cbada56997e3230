"""A device that is cut off, frozen or killed gets a verdict with a reason, and nothing hangs."""

from itertools import count

import psutil
import pytest

from smi_conformance.driving.lab import Lab
from smi_conformance.evidence.features import standard_cases
from smi_conformance.plugin.launch import launch
from smi_conformance.plugin.runner import Runner
from smi_conformance.profile.fields import host_and_port
from smi_conformance.profile.reader import read_profile
from support.product import bench_with, edited, run, scenarios, served, tables
from support.relay import relay


def test_a_cut_at_any_request_is_never_the_devices_failure(reference):
    """The n-th message of SD 1.2.2 never arrives, for every third n until the scenario is over before it."""
    cut = {"at": -1, "sent": count()}

    def forward(data):
        return None if next(cut["sent"]) == cut["at"] else data

    outcomes = []
    with relay(0, host_and_port(tables(reference)["connection"]["endpoint"])[1], forward) as port:
        connection = {"endpoint": f"opc.tcp://127.0.0.1:{port}", "listen": None}
        one_item = tables(reference)["items"][:1]
        profile = read_profile(
            edited(reference, "cut", connection=connection, items=one_item, deadlines={"reaction": 1, "boot": 1})
        )
        [case] = [case for case in standard_cases(profile) if case.planned.id == "SD-1.2.2"]
        with Lab(profile) as lab:
            while next(cut["sent"]) > cut["at"]:
                cut.update(at=cut["at"] + 3, sent=count())
                launch(Runner([case], lab, lambda record: bool(outcomes.append(record.result)), ()), None)
    assert {result.verdict for result in outcomes} == {"inconclusive", "pass"}, [each.reason for each in outcomes]
    assert all(
        "erred" not in result.reason and bool(result.reason) != (result.verdict == "pass") for result in outcomes
    )


def stopping(profile, how):
    """A profile whose bench does that to the device's process when it is asked for a safety fault."""
    [device] = [child for child in psutil.Process().children() if str(profile) in child.cmdline()]
    stop = f"action == 'safety-fault' and __import__('psutil').Process({device.pid}).{how}()"
    return edited(profile, how, bench=bench_with(profile, after=stop), deadlines={"reaction": 1, "boot": 1, "bench": 3})


@pytest.mark.parametrize("how", ["kill", "suspend"])
def test_the_run_stops_cleanly_when_the_device_stays_away(tmp_path, how):
    """A dead link would look the same, so neither is the device's failure."""
    with served(tmp_path) as profile:
        chosen = scenarios("SD-1.1.1", "SMI-68-from-idle", "SMI-73-done", "SMI-110-register")
        done, results = run(stopping(profile, how), tmp_path / "out", *chosen, "--isolate")
    before, during, *after = results["scenarios"]
    assert (before["verdict"], during["verdict"]) == ("pass", "inconclusive")
    assert "not seen to reboot" in during["earlier_attempts"][0]["reason"] and "restore" in during["reason"]
    assert [each["verdict"] for each in after] == ["inconclusive"] * 3 and "Not tried" in after[-1]["reason"]
    assert "could not be restored after the run" in done.stdout
