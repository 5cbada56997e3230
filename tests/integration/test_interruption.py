"""What a run has seen is on disk when it is stopped, however that is done."""

import json
import signal
import subprocess
import sys

import pytest

from support.product import COMMAND, DEADLINE, bench_with, cli, edited, eventually, faulty, only, run, trace, verdicts

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def stopped_at(action, how, reference, folder, scenario):
    """A run that gets the signal while the bench is slow over that action. Returns its profile and results."""
    mark = folder / "slow"
    slow = f"{action!r} in sys.argv and not os.path.exists({str(mark)!r}) and [open({str(mark)!r}, 'w'), time.sleep(5)]"
    profile = edited(
        reference, folder.name, bench=bench_with(reference, f"import os; {slow}"), deadlines={"reaction": 1}
    )
    words = ["run", "--profile", profile, "--out", folder / "out", "--no-allure-report", *only(scenario)]
    with subprocess.Popen([*COMMAND, *map(str, words)], stdout=subprocess.DEVNULL, start_new_session=True) as process:
        eventually(mark.exists, 120)
        process.send_signal(how)
        process.wait(DEADLINE)
    return profile, json.loads((folder / "out/results.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_failure_is_saved_before_the_log_is_fetched(reference, tmp_path, name):
    with faulty(reference, "208-wrong-PreloadState"):
        profile, results = stopped_at("log", getattr(signal, name), reference, tmp_path, "SD-1.2.2")
    assert verdicts(results) == {"SD-1.2.2": "fail"}
    assert run(profile, tmp_path / "out", "--resume", tmp_path / "out")[0].returncode == 1
    assert "evidence holds" in cli("verify", tmp_path / "out").stdout


def test_an_interrupted_scenario_keeps_its_trace_and_is_run_again(reference, tmp_path):
    profile, results = stopped_at("safety-fault", signal.SIGINT, reference, tmp_path, "SD-1.4.1")
    [scenario] = results["scenarios"]
    assert (scenario["verdict"], scenario["reason"]) == ("inconclusive", "The run was interrupted here.")
    assert ("bench", "safety-fault") in [(each["kind"], each["name"]) for each in trace(tmp_path / "out", "SD-1.4.1")]
    done, results = run(profile, tmp_path / "out", "--resume", tmp_path / "out")
    assert done.returncode == 0 and results["scenarios"][0]["earlier_attempts"][0]["trace"] == scenario["trace"]
    assert cli("verify", tmp_path / "out").returncode == 0
