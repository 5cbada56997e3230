"""Two firmware versions are never one pass. The suite's own test firmware is no other version."""

import os

import pytest

from smi_conformance.reference.bench import request
from support.bundles import command, editing
from support.product import cli, edited, only, run, scenarios, served, tables, without

# A reference device whose server reports the version of its firmware.
SITE = """
from asyncua import ua
from smi_conformance.reference.smi.address_space import AddressSpace
plain = AddressSpace.show
def show(self, variable, value, *more, **options):
    plain(self, variable, value, *more, **options)
    if variable == "Firmware.CurrentVersion" and value:
        self._server.write(ua.NodeId(ua.ObjectIds.Server_ServerStatus_BuildInfo_SoftwareVersion), ua.Variant(value))
AddressSpace.show = show
"""


@pytest.fixture(scope="module")
def other(tmp_path_factory):
    folder = tmp_path_factory.mktemp("other")
    (folder / "sitecustomize.py").write_text(SITE)
    path = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    with served(folder, "--suite", "smi", "--suite", "sdi-io", env={**os.environ, "PYTHONPATH": path}) as profile:
        yield profile


def test_they_are_not_merged_though_the_suites_differ(reference, other, tmp_path):
    for profile, out in ((reference, "one"), (other, "two")):
        assert run(profile, tmp_path / out, *only("SD-1.1.1"))[0].returncode == 0
    status, said = command("merge", tmp_path / "one", tmp_path / "two", "--out", tmp_path / "all")
    assert status == 2 and "software version that the device reports" in said


def test_they_do_not_share_a_run(reference, other, tmp_path):
    alike = edited(other, "alike", bench={"actions": tables(reference)["bench"]["actions"]})
    done, results = run(reference, tmp_path, "--profile", alike, "--suite", "smi", *only("SD-1.1.1"))
    assert (done.returncode, results) == (2, None) and "software version that the device reports" in done.stderr


def test_a_run_is_resumed_on_its_test_firmware(other, tmp_path):
    bare, out = edited(other, "bare", bench=without(other, "restore")), tmp_path / "out"
    assert run(other, out, *only("SD-1.1.1"))[0].returncode == 0
    # With no restore, this leaves the test firmware installed.
    assert run(bare, tmp_path / "bare", *scenarios("SD-1.2.1"))[0].returncode == 0
    try:
        for profile, folder in ((bare, tmp_path / "bare"), (other, out)):
            (folder / "manifest.json").unlink()
            done = cli("run", "--resume", folder, "--profile", profile, "--no-allure-report")
            assert (done.returncode, "Restoring it" in done.stdout) == (0, profile is other), done.stderr
    finally:
        request(int(tables(other)["bench"]["command"][-1]), ["restore"])
    (out / "manifest.json").unlink()
    with editing(out / "results.json") as results:
        results["devices"][0]["build"] = "0.9"
    done = cli("run", "--resume", out, "--profile", other)
    assert done.returncode == 2 and "another device" in done.stderr
