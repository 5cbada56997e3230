"""One run over several identical devices."""

import os
import re
import socket
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest

from smi_conformance.evidence.features import standard_cases
from smi_conformance.planning.order import schedule
from smi_conformance.plugin.benches import share_out
from smi_conformance.profile.reader import read_profile
from smi_conformance.reference.smi.device import free_port
from support.product import SD, bench_with, cli, edited, in_process, not_passed, only, run, scenarios, served, verdicts


@pytest.fixture(scope="module")
def second(tmp_path_factory):
    with served(tmp_path_factory.mktemp("second")) as profile:
        yield profile


def test_the_longest_go_first_and_the_loads_are_even(reference):
    profile = read_profile(edited(reference, "real", clock={"kind": "real"}))
    shares = share_out(standard_cases(profile), profile, 2)
    assert shares[0][0].planned.id == "SMI-221-maximum"
    seconds = {slot.case.planned.id: slot.seconds for slot in schedule(standard_cases(profile), profile)}
    first, other = (sum(seconds[case.planned.id] for case in share) for share in shares)
    assert abs(first - other) < 0.05 * first


def test_a_local_worker_and_one_behind_a_socket_gateway_fill_one_bundle(reference, second, tmp_path):
    """The profile is relative, and the gateway has no chdir."""
    address = f"127.0.0.1:{free_port()}"
    command = [sys.executable, "-u", "-m", "execnet.script.socketserver", address]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=second.parent) as gateway, ExitStack() as stack:
        stack.callback(gateway.kill)
        assert gateway.stdout.readline()
        workers = ["--worker=popen", f"--worker=socket={address}"]
        done, results = run(reference, tmp_path, "--profile", second.name, *workers, *scenarios(*SD), cwd=second.parent)
    assert (done.returncode, verdicts(results)) == (0, dict.fromkeys(SD, "pass")), done.stderr
    assert len({device["endpoint"] for device in results["devices"]}) == 2
    assert {each["device"] for each in results["scenarios"]} == {0, 1}
    assert len(list(tmp_path.glob("allure-results/*-result.json"))) >= len(SD)
    assert not (second.parent / "pyexecnetcache").exists()
    assert cli("verify", tmp_path).returncode == 0


def test_the_others_finish_the_share_of_a_bench_that_dies(reference, tmp_path):
    with served(tmp_path) as doomed:
        [device] = [child for child in psutil.Process().children() if str(doomed) in child.cmdline()]
        kill = f"action == 'restore' and __import__('psutil').Process({device.pid}).kill()"
        dying = edited(doomed, "dying", bench=bench_with(doomed, before=kill))
        done, results = run(reference, tmp_path / "out", "--profile", dying, *scenarios(*SD))
    assert (done.returncode, not_passed(results)) == (0, {})
    assert {each["device"] for each in results["scenarios"]} == {0}
    assert 0 < sum(bool(each["earlier_attempts"]) for each in results["scenarios"]) < len(SD)
    assert re.search(r"Device 2 \(dying.toml\) was lost during the run: .*opc.tcp://", done.stdout), done.stdout
    assert cli("verify", tmp_path / "out").returncode == 0


@pytest.mark.parametrize(
    ("mishap", "said"),
    [("raise OSError('the console is busy')", "the console is busy"), ("os._exit(9)", "worker ended")],
)
def test_a_worker_that_cannot_start_gives_its_own_error(reference, second, tmp_path, mishap, said):
    name = f"only_once_{len(said)}"
    (second.parent / f"{name}.py").write_text(
        "import os\nfrom smi_conformance.reference.bench import ControlPort\n"
        f"def bench(folder, port):\n    if 'PYTEST_XDIST_WORKER' in os.environ: {mishap}\n"
        "    return ControlPort(folder, port)\n"
    )
    flaky = edited(in_process(second), name, bench={"adapter": f"{name}:bench"})
    outside = {key: value for key, value in os.environ.items() if key != "PYTEST_XDIST_WORKER"}
    done, results = run(reference, tmp_path, "--profile", flaky, *only(*SD[:2]), env=outside)
    assert (done.returncode, not_passed(results)) == (0, {})
    assert any("was lost" in note and said in note for note in results["notes"]), results["notes"]


def test_devices_that_differ_or_a_gateway_that_is_not_there_are_refused(reference, second, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        nowhere = f"--worker=socket=127.0.0.1:{closed.getsockname()[1]}"
        for more, expected in [
            (["--profile", edited(second, "slower", timers={"response_mdm": 11})], "timers differs"),
            (["--profile", reference], "another profile uses"),
            ([nowhere], "Check the gateway"),
        ]:
            done, results = run(reference, tmp_path, *more)
            assert (done.returncode, results) == (2, None) and expected in done.stderr, done.stderr
