"""The four kinds of bench."""

import os
import re
import subprocess
import sys
import textwrap
import threading
from contextlib import suppress

import psutil
import pytest

from smi_conformance.bench import Refused
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import BenchFailed
from smi_conformance.profile.reader import check_profile
from smi_conformance.reference.bench import request
from smi_conformance.text import InputError
from support.product import COMMAND, DEADLINE, edited, run, scenarios, served, tables

ACTIONS = ["restore", "reset", "state", "set-timers"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs process groups or a pseudo-terminal")


@pytest.fixture(autouse=True)
def own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def lab(folder, deadline=60, **bench):
    raw = {
        "format": 1,
        "device": {"name": "x", "edition": "bl4r4"},
        "connection": {"endpoint": "opc.tcp://127.0.0.1:1", "security": "None"},
        "items": [{"name": "x"}],
        "deadlines": {"bench": deadline},
        "bench": {"actions": ACTIONS, **bench},
    }
    return Lab(check_profile(raw, folder, "profile"))


def script(folder, code, deadline=60):
    (folder / "my bench.py").write_text("import os, subprocess, sys, time\n" + textwrap.dedent(code))
    return lab(folder, deadline, kind="command", command=[sys.executable, "-I", "-S", "my bench.py"])


def adapter(folder, code, deadline=60, **options):
    """Each test's module has its own name, since Python imports a name only once."""
    name = re.sub(r"\W", "_", folder.name)
    (folder / f"{name}.py").write_text("import sys, threading\n" + textwrap.dedent(code))
    return lab(folder, deadline, kind="python", adapter=f"{name}:Bench", options=options)


def test_a_command_gets_its_arguments_untouched_in_the_profiles_folder(tmp_path):
    with script(tmp_path, "print(sys.argv[1:], os.listdir())") as bench:
        done = Stage(bench).act("set-timers", "a b;$HOME=1")
    assert done.data["output"] == "['set-timers', 'a b;$HOME=1'] ['my bench.py']"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_last_line_of_a_talkative_command_is_kept(tmp_path, encoding):
    with script(tmp_path, f"sys.stdout.buffer.write(('log\\r\\n' * 50_001 + 'BOOTING').encode({encoding!r}))") as bench:
        assert Stage(bench).act("state").data["output"].endswith("\nlog\nBOOTING")


def test_status_3_is_a_refusal_only_of_timers(tmp_path):
    with script(tmp_path, "print('too long', file=sys.stderr); sys.exit(3)") as bench:
        with pytest.raises(Refused, match="too long"):
            Stage(bench).act("set-timers", "response_mdm=30")
        with pytest.raises(BenchFailed, match='"reset" failed: exit status 3: too long'):
            Stage(bench).act("reset")


@posix
@pytest.mark.parametrize(("end", "reason"), [("time.sleep(600)", "it was stopped"), ("sys.exit(1)", "exit status 1")])
def test_a_command_that_hangs_or_fails_is_inconclusive_and_leaves_no_process(tmp_path, end, reason):
    code = f"""
        child = subprocess.Popen(["sleep", "600"])
        os.mkdir(f"pids {{os.getpid()}} {{child.pid}}")
        {end}
    """
    # On a busy machine the deadline may come before the script has started its child.
    for deadline in (0.5, 5, 60) if "sleep" in end else (60,):
        with script(tmp_path, code, deadline) as bench, pytest.raises(BenchFailed, match=reason):
            Stage(bench).act("reset")
        if started := list(tmp_path.glob("pids *")):
            break
    assert all(ends(int(pid)) for pid in started[0].name.split()[1:])


def ends(pid):
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(pid)
        for _ in range(600):
            if process.status() == psutil.STATUS_ZOMBIE or not psutil.wait_procs([process], 0.1)[1]:
                return True
        process.kill()
        return False
    return True


@posix
def test_a_script_without_an_interpreter_gets_the_remedy(tmp_path):
    (tmp_path / "bench").write_text("echo hello\n")
    (tmp_path / "bench").chmod(0o755)
    with lab(tmp_path, kind="command", command=["./bench"]) as bench, pytest.raises(BenchFailed, match='"#!" line'):
        Stage(bench).act("reset")


def test_an_adapter_gets_its_options_and_stays_in_one_thread(tmp_path):
    code = """
        class Bench:
            def __init__(self, folder, relay):
                self.made = folder, relay, threading.current_thread()
            def run(self, action, *arguments):
                folder, relay, thread = self.made
                return f"{folder} {relay} {action} {arguments} {thread is threading.current_thread()}"
    """
    with adapter(tmp_path, code, relay=7) as bench:
        assert Stage(bench).act("set-timers", "a=1").data["output"] == f"{tmp_path} 7 set-timers ('a=1',) True"


def test_an_adapter_that_raises_or_exits_is_inconclusive(tmp_path):
    code = """
        class Bench:
            def __init__(self, folder): pass
            def run(self, action):
                raise {"reset": OSError("no relay"), "restore": SystemExit(4), "state": KeyError()}[action]
    """
    with adapter(tmp_path, code) as bench:
        for action, reason in (("reset", "no relay"), ("restore", r"SystemExit\(4\)"), ("state", "KeyError")):
            with pytest.raises(BenchFailed, match=reason):
                Stage(bench).act(action)


def test_an_action_behind_one_that_hangs_is_never_applied_late(tmp_path):
    code = """
        class Bench:
            def __init__(self, folder, began, go, applied):
                self.began, self.go, self.applied = began, go, applied
            def run(self, action):
                self.began.set()
                self.go.wait(600)
                self.applied.append(action)
    """
    began, go, applied = threading.Event(), threading.Event(), []
    with adapter(tmp_path, code, began=began, go=go, applied=applied) as bench:
        bench.adapter._deadline = 0.05
        while not began.is_set():
            with pytest.raises(BenchFailed, match=r"deadlines\.bench is 0\.05 s"):
                Stage(bench).act("reset")
        with pytest.raises(BenchFailed, match="an earlier action has still not returned"):
            Stage(bench).act("restore")
        go.set()
        bench.adapter._deadline = 60
        Stage(bench).act("state")
    assert applied == ["reset", "state"]


@pytest.mark.parametrize(
    ("code", "deadline", "reason"),
    [
        ("import no_such_driver", 60, "No module named 'no_such_driver'"),
        ("sys.exit(1)", 60, "SystemExit"),
        ("Bench = lambda folder: 5", 60, "no attribute 'run'"),
        ("Bench = lambda folder: threading.Event().wait(600)", 0.05, "deadlines.bench is 0.05 s"),
    ],
    ids=["import", "exit", "no adapter", "hang"],
)
def test_an_adapter_that_cannot_start_is_bad_input(tmp_path, code, deadline, reason):
    with pytest.raises(InputError, match=f"bench.adapter: .* cannot be started.*{reason}"):
        adapter(tmp_path, code, deadline).__enter__()


@pytest.mark.parametrize(("name", "remedy"), [("referenz", 'Did you mean "reference"'), ("lab.py:Bench", 'no ".py"')])
def test_an_adapter_that_is_named_wrongly_gets_the_remedy(tmp_path, name, remedy):
    with pytest.raises(InputError, match=remedy):
        lab(tmp_path, kind="python", adapter=name).__enter__()


OPERATOR = """
import sys
from smi_conformance.bench.manual import ManualBench
bench = ManualBench(60)
for action in sys.argv[1:]:
    if action == "wait-for-a-stray-line":
        bench._lines.put(bench._lines.get(timeout=60))
        continue
    bench._deadline = 0.05 if action == "hurry" else 60
    try:
        print(repr(bench.run(action)), flush=True)
    except Exception as error:
        print(type(error).__name__, error, flush=True)
"""


def test_an_operators_answers_through_a_pipe():
    command = [sys.executable, "-c", OPERATOR, "reset", "state", "reset", "set-timers", "reset"]
    done = subprocess.run(command, input=b"\r\nbooting\nno\nRefused\n", capture_output=True, timeout=DEADLINE)
    assert done.stdout.decode().splitlines() == [
        "''",
        "'booting'",
        'RuntimeError the operator answered "no"',
        "Refused the operator says so",
        "RuntimeError there is no operator: standard input has ended",
    ]
    assert b"Operator (reset): Reset the device locally" in done.stderr


@posix
def test_on_a_terminal_a_late_answer_does_not_answer_the_next_question():
    keyboard, terminal = os.openpty()
    command = [sys.executable, "-c", OPERATOR, "hurry", "wait-for-a-stray-line", "state"]
    with subprocess.Popen(command, stdin=terminal, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"TimeoutError the operator did not answer")
        os.write(keyboard, b"late\n")
        asked = b""
        while b"Operator (state)" not in asked and (more := process.stderr.read1()):
            asked += more
        os.write(keyboard, b"OPERATIONAL\n")
        assert process.stdout.readline() == b"'OPERATIONAL'\n"
    os.close(keyboard)
    os.close(terminal)


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    with served(tmp_path_factory.mktemp("benches"), "--clock", "real") as profile:
        yield profile


def control_port(device):
    return int(tables(device)["bench"]["command"][-1])


def verdicts(results, *ids):
    return [each["verdict"] for each in results["scenarios"] if each["id"] in ids]


def test_a_run_with_an_operator_records_the_answers(device, tmp_path):
    profile = edited(device, "manual", bench={"kind": "manual", "actions": ["restore", "safety-fault"]})
    command = [*COMMAND, "run", "--profile", profile, "--out", tmp_path, "--no-allure-report", "--scenario=SD-1.1.1"]
    pipes, asked, heard = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE), [], b""
    with subprocess.Popen(command, **pipes) as process:
        while more := process.stderr.read1():
            heard += more
            for action in re.findall(rb"Operator \(([\w-]+)\)", heard)[len(asked) :]:
                asked.append(action.decode())
                assert request(control_port(device), asked[-1:])[0] == 0
                os.write(process.stdin.fileno(), b"DoNe\n")
        assert process.wait(DEADLINE) == 0, process.stdout.read()
    assert set(asked) == {"restore"}
    assert any(b"DoNe" in path.read_bytes() for path in tmp_path.rglob("*.jsonl"))


def test_a_run_by_entry_point_with_the_state_from_operation_status(device, tmp_path):
    bench = {"kind": "python", "adapter": "reference", "options": {"port": control_port(device)}}
    bench["actions"] = ["restore", "safety-fault"]
    profile = edited(device, "status", bench=bench, binding={"operation_status": "FieldElement/OperationStatus"})
    done, _ = run(profile, tmp_path, *scenarios("SD-1.2.1", "SD-1.4.1"))
    assert done.returncode == 0, done.stdout
    assert any(b'"OperationStatus"' in path.read_bytes() for path in tmp_path.rglob("*.jsonl"))


def test_without_a_bench_what_lacks_is_listed_first_and_the_rest_runs(device, tmp_path):
    request(control_port(device), ["restore"])
    ids = ("SD-1.1.1", "SD-1.2.2", "SD-1.4.1")
    done, results = run(edited(device, "none", bench={"kind": "none"}), tmp_path, *scenarios(*ids))
    assert (done.returncode, verdicts(results, *ids)) == (3, ["not-tested", "pass", "not-tested"])
    before = done.stdout.partition("SD-1.1.1")[0]
    assert all(f'Add the bench action "{action}"' in before for action in ("reset", "safety-fault"))


def test_a_run_with_a_bench_that_hangs_is_inconclusive(device, tmp_path):
    hangs = {"command": [sys.executable, "-c", "import time; time.sleep(600)"]}
    done, results = run(edited(device, "hangs", bench=hangs, deadlines={"bench": 0.1}), tmp_path, "--scenario=SD-1.2.1")
    assert (done.returncode, verdicts(results, "SD-1.2.1")) == (3, ["inconclusive"])
    assert "deadlines.bench is 0.1 s" in done.stdout
    assert "could not be restored" in done.stdout
