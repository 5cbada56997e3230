"""examples/labgrid_bench.py with the real labgrid. A shell on a socket is the console, and a script the relay."""

import os
import shlex
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack
from importlib.util import find_spec

import pytest

from smi_conformance.bench import Refused
from smi_conformance.bench.adapters import make_adapter
from smi_conformance.profile.reader import read_profile
from support.product import DEADLINE, ROOT, edited, run, scenarios, tables

pytestmark = [
    pytest.mark.skipif(find_spec("labgrid") is None, reason="labgrid is not installed: pip install '.[labgrid]'"),
    pytest.mark.skipif(os.name != "posix", reason="labgrid needs a POSIX system"),
]


@pytest.fixture
def lab(reference, tmp_path, monkeypatch):
    """The profile. The console is deaf for a moment, as in a boot, and then echoes what it reads."""
    bench = shlex.join(tables(reference)["bench"]["command"])
    for name, line in (("benchctl", f'exec {bench} "$@"'), ("relay", f"[ $1 = off ] || {bench} power-cycle")):
        (tmp_path / name).write_text(f"#!/bin/sh\n{line}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(sys, "path", list(sys.path))
    shells = []

    def console():
        with server.accept()[0] as line:
            script = "echo Booting; read -r lost; exec sh -v"
            shells.append(subprocess.Popen(["sh", "-c", script], stdin=line, stdout=line, stderr=line))

    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(DEADLINE)
        threading.Thread(target=console, daemon=True).start()
        text = (ROOT / "examples/labgrid.yaml").read_text().replace("2323", str(server.getsockname()[1]))
        (tmp_path / "labgrid.yaml").write_text(text.replace("delay: 2.0", "delay: 0.0"))
        shutil.copy(ROOT / "examples/labgrid_bench.py", reference.parent)
        options = {"environment": str(tmp_path / "labgrid.yaml")}
        adapter = {"kind": "python", "adapter": "labgrid_bench:LabgridBench", "options": options}
        yield edited(reference, "labgrid", bench=adapter)
    for shell in shells:
        shell.kill()
        shell.wait()


def test_power_and_console_reach_the_device(lab):
    adapter = make_adapter(read_profile(lab), ExitStack())
    adapter.run("restore")
    adapter.run("safety-fault")
    assert adapter.run("state") == "FALLBACK_MODE"
    adapter.run("log")
    adapter.run("power-cycle")
    assert "boot after power-cycle" in adapter.run("log")
    with pytest.raises(Refused, match="not allowed"):
        adapter.run("set-timers", "response_mdm=31")
    with pytest.raises(RuntimeError, match=r"no item it's; \$HOME"):
        adapter.run("fingerprint", "it's; $HOME")


def test_a_run_passes(lab, tmp_path):
    done, _ = run(lab, tmp_path / "out", *scenarios("SD-1.1.1", "SD-1.4.1"))
    assert done.returncode == 0, done.stdout + done.stderr
