"""The interaction scenarios against a third OPC UA stack."""

import subprocess
import sys
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import pytest

from support.product import SD, edited, eventually, faulty, in_process, not_passed, run, scenarios, trace, verdicts

pytestmark = pytest.mark.skipif(not find_spec("o6"), reason="the package o6, which holds open62541, is not installed")


@contextmanager
def device(folder, security):
    profile = folder / "device.toml"
    with subprocess.Popen([sys.executable, Path(__file__).with_name("device.py"), profile, security]) as process:
        try:
            eventually(lambda: profile.exists() or process.poll() is not None, seconds=120)
            # Its writes and its sampling follow the wall clock, so it needs longer than the reference device.
            yield edited(in_process(profile), "unhurried", deadlines={"settle": 0.2, "quiet": 0.2, "reaction": 5})
        finally:
            process.kill()


@pytest.mark.parametrize("security", ["None", "Basic256Sha256/SignAndEncrypt"])
def test_the_interactions_pass_and_a_fault_fails(tmp_path, security):
    with device(tmp_path, security) as profile:
        done, results = run(profile, tmp_path / "out", *scenarios(*SD))
        assert not_passed(results) == {} and set(verdicts(results)) == set(SD) and done.returncode == 0
        assert (results["devices"][0]["manufacturer"], results["devices"][0]["security"]) == ("open62541", security)
        opened = [event for event in trace(tmp_path / "out", "SD-1.1.1") if event["name"] == "opened"]
        assert opened[-1]["data"]["reverse"]
        if security == "None":
            with faulty(profile.with_name("device.toml"), "208-wrong-ActivationState"):
                assert run(profile, tmp_path / "faulty", *scenarios("SD-1.2.1"))[0].returncode == 1
