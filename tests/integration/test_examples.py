"""The files under examples/, used as a supplier would."""

import os
import re
import shutil
import sys
import tomllib
from contextlib import ExitStack

import pytest

from smi_conformance.bench import Refused
from smi_conformance.bench.adapters import make_adapter
from smi_conformance.profile.reader import check_profile, read_profile
from smi_conformance.reference import bench
from support.product import ROOT, run, scenarios, served, tables

EXAMPLES = ROOT / "examples"
RIG = """#!/bin/sh
bench() {{ "{python}" -I -S "{script}" {port} "$@"; }}
case $1 in
load-baseline) bench restore ;;
press-reset) bench reset ;;
power-cycle) bench power-cycle ;;
checksum) bench fingerprint "$2" ;;
new-log-lines) bench log ;;
open-safety-relay) bench safety-fault ;;
show-state) bench state ;;
configure) shift; bench set-timers "$@" || exit $(($? == 3 ? 65 : 3)) ;;
esac
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The examples with the reference device's files, its addresses, and a `rig` that drives it."""
    folder = tmp_path_factory.mktemp("examples")
    with served(folder, "--clock", "real", "--items", 1, "--security", "Basic256Sha256/SignAndEncrypt") as written:
        own = tables(written)
        shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
        shutil.copytree(folder / "device-files" / "pki", folder / "pki")
        (folder / "payloads").mkdir()
        [item] = own["items"]
        files = {good["version"]: good["file"] for good in item["good"]} | {k: item[k] for k in ("damaged", "forged")}
        for name, file in files.items():
            shutil.copy(folder / file, folder / "payloads" / f"cfg-{name}.bin")
        port, text = own["bench"]["command"][-1], (folder / "profile.toml").read_text()
        text = text.replace("opc.tcp://127.0.0.1:4840", own["connection"]["endpoint"])
        text = text.replace('"127.0.0.1:4841"', f'"{own["connection"]["listen"]}"')
        (folder / "profile.toml").write_text(text.replace("port = 2323", f"port = {port}"))
        (folder / "rig").write_text(RIG.format(python=sys.executable, script=bench.__file__, port=port))
        (folder / "rig").chmod(0o755)
        yield folder


def does_its_actions(profile):
    adapter = make_adapter(profile, ExitStack())
    adapter.run("restore")
    adapter.run("safety-fault")
    assert adapter.run("state") == "FALLBACK_MODE"
    adapter.run("reset")
    assert adapter.run("state") != "FALLBACK_MODE"
    adapter.run("power-cycle")
    assert "boot after power-cycle" in adapter.run("log")
    assert adapter.run("fingerprint", "Configuration") == "baseline"
    adapter.run("set-timers", "response_mdm=5")
    with pytest.raises(Refused):
        adapter.run("set-timers", "response_mdm=31")
    with pytest.raises(RuntimeError, match="no action dance"):
        adapter.run("dance")


@pytest.mark.skipif(os.name != "posix", reason="bench.sh needs a POSIX shell")
def test_the_profile_and_its_script_pass_a_run(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)
    does_its_actions(read_profile(folder / "profile.toml"))
    done, _ = run(folder / "profile.toml", tmp_path, *scenarios("SD-1.1.1", "SD-1.2.1"))
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_commented_keys_and_the_python_adapter_work(folder, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    text = re.sub(r'(?m)^(kind = "command"|command = ).*', "", (folder / "profile.toml").read_text())
    profile = check_profile(tomllib.loads(re.sub(r"(?m)^# (?=\w+ = )", "", text)), folder, "example")
    assert (profile.bench.kind, profile.connection.user) == ("python", "maintainer")
    does_its_actions(profile)
