"""However a command ends, it closes the adapter once and exits with its own status."""

import os
import subprocess
import sys
import threading

import pytest

from smi_conformance.bench import adapters
from smi_conformance.bench.adapters import PythonBench
from support.product import DEADLINE, ROOT, cli, edited, in_process, only, run, served, tables

ADAPTER = """
import atexit, os, signal, threading
from concurrent.futures import ThreadPoolExecutor
from smi_conformance.reference.bench import ControlPort

class Bench:
    def __init__(self, folder, port, log, ctrl_c=False):
        self.port, self.log, self.ctrl_c = ControlPort(folder, port), log, ctrl_c
        self.note("opened")
        atexit.register(self.note, "atexit")
        threading.Thread(target=threading.Event().wait, daemon=False).start()
        ThreadPoolExecutor(1).submit(threading.Event().wait)

    def note(self, word):
        with open(self.log, "a") as file:
            print(word, file=file)

    def run(self, *words):
        if self.ctrl_c:
            self.ctrl_c = False
            os.kill(os.getpid(), signal.SIGINT)
        return self.port.run(*words)

    def close(self):
        self.note("closed")
"""
ONCE = ["opened", "closed", "atexit"]


def lingering(device, log, connection=None, **options):
    (device.parent / "lingering.py").write_text(ADAPTER)
    quick = in_process(device)
    options = {**tables(quick)["bench"]["options"], "log": str(log), **options}
    bench = {"adapter": "lingering:Bench", "options": options}
    return edited(quick, "lingering", bench=bench, connection=connection or {})


@pytest.mark.parametrize(
    ("odd", "status"),
    [
        ({}, 0),
        ({"connection": {"security": "None", "trusted": ["device.toml"]}}, 2),
        pytest.param({"ctrl_c": True}, 3, marks=pytest.mark.skipif(os.name != "posix", reason="needs signals")),
    ],
)
def test_run(reference, tmp_path, odd, status):
    done, _ = run(lingering(reference, tmp_path / "log", **odd), tmp_path / "out", *only("SD-1.1.1"), text=True)
    assert (done.returncode, (tmp_path / "log").read_text().split()) == (status, ONCE), done.stderr


def test_explore(reference, tmp_path):
    profile = lingering(reference, tmp_path / "log")
    done = cli("explore", "--profile", profile, "--minutes=0.01", "--out", tmp_path / "out", text=True)
    assert "Verdict" in done.stdout and (tmp_path / "log").read_text().split() == ONCE


def test_plain_pytest(reference, tmp_path):
    feature, profile = "features/smi/interactions/SD-1.4.1.feature", lingering(reference, tmp_path / "log")
    command = [sys.executable, "-m", "pytest", feature, f"--profile={profile}", f"--out={tmp_path / 'out'}"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=DEADLINE)
    assert (done.returncode, (tmp_path / "log").read_text().split()) == (0, ONCE), done.stdout
    assert "Verdict: pass" in done.stdout


def test_the_first_look_and_the_worker_each_close_their_own(reference, tmp_path):
    with served(tmp_path) as second:
        profile = lingering(second, tmp_path / "log")
        done, _ = run(reference, tmp_path / "out", "--profile", profile, *only("SD-1.1.1", "SD-1.2.1"), text=True)
    assert (done.returncode, (tmp_path / "log").read_text().split()) == (0, [*ONCE[:2], *ONCE, "atexit"])


def test_close_reaches_an_adapter_whose_action_hangs(monkeypatch):
    monkeypatch.setattr(adapters, "LAST_ACTION", 0.01)
    began, closed = threading.Event(), threading.Event()

    class Stuck:
        close = closed.set

        def run(self, action):
            began.set()
            closed.wait()

    bench = PythonBench(Stuck, 60)
    threading.Thread(target=bench.run, args=["reset"], daemon=True).start()
    assert began.wait(60)
    bench.close()
    assert closed.is_set()


@pytest.mark.parametrize(("mishap", "said"), [(lambda: 1 / 0, "ZeroDivisionError"), (threading.Event().wait, "timed")])
def test_a_close_that_fails_or_hangs_is_only_a_warning(monkeypatch, capsys, mishap, said):
    monkeypatch.setattr(adapters, "LONGEST_CLOSE", 1)
    PythonBench(type("Bench", (), {"run": print, "close": staticmethod(mishap)}), 60).close()
    assert said in capsys.readouterr().err


START = """
import signal, sys

def ctrl_c():
    signal.raise_signal(signal.SIGINT)

def disguised():
    try:
        ctrl_c()
    except KeyboardInterrupt:
        raise ImportError("initialization failed") from None

def dropped():
    type("Dying", (), {"__del__": lambda self: ctrl_c()})()

class Finder:
    def find_spec(self, name, *_):
        if name == module:
            sys.meta_path.remove(self)
            press()

module, press = sys.argv.pop(1), globals()[sys.argv.pop(1)]
sys.meta_path.insert(0, Finder())
from smi_conformance.cli.main import main
main()
"""


@pytest.mark.parametrize(("module", "how"), [("click", "ctrl_c"), ("pydantic", "disguised"), ("click", "dropped")])
def test_ctrl_c_inside_an_import_stops_quietly(tmp_path, module, how):
    command = [sys.executable, "-c", START, module, how, "run", "--out", tmp_path / "out"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE)
    assert (done.returncode, done.stderr.split()) == (3, ["Stopped."])
