"""Bytes that are not UTF-8, from the device or in a path, are kept and shown."""

import json
import os
import sys

import pytest

from smi_conformance.text import printable
from support.bundles import command
from support.product import ROOT, cli, in_process, not_passed, only, run, served, tables, trace

# The device's stack sends these words in Latin-1, and takes them back only so. So it sends one version.
STACK = r"""
from asyncua.ua import ua_binary
from smi_conformance.reference.settings import APPLICATION_URI
from smi_conformance.ua import reverse

WORDS = {APPLICATION_URI: APPLICATION_URI + "\udcfc", "Reference device": "Ger\udce4t"}
pack, unpack, dialled = ua_binary._String.pack, ua_binary._String.unpack, reverse._string

def swapped(text, pairs):
    for old, new in pairs if isinstance(text, str) else ():
        text = text.replace(old, new)
    return "M\udce4rz" if text == VERSION else text

ua_binary._String.pack = staticmethod(lambda text: pack(swapped(text, WORDS.items())))
ua_binary._String.unpack = staticmethod(lambda data: swapped(unpack(data), zip(WORDS.values(), WORDS)))
reverse._string = lambda text: dialled(swapped(text, WORDS.items()))
"""
ODD = os.fsdecode(b"Pr\xfcfung") if sys.platform == "linux" else None


def latin_device(folder, version="1"):
    (folder / "sitecustomize.py").write_text(f"VERSION = {version!r}{STACK}")
    return served(folder, "--suite=smi", "--suite=sdi-io", "--suite=rca", env={**os.environ, "PYTHONPATH": str(folder)})


def test_each_byte_is_spelt_as_the_byte_it_was():
    assert printable("ü\udcfc\ud800\x1b") == r"ü\xfc\ud800\x1b"


def test_a_device_that_names_itself_in_latin_1_passes(tmp_path):
    out = tmp_path / "out"
    with latin_device(tmp_path) as profile:
        done, results = run(in_process(profile), out, *only("SD-1.1.1", "SD-1.2.1"), "--requirement=Eu.SDI-IO.237")
        draft = cli("probe", tables(profile)["connection"]["endpoint"])
    assert (done.returncode, not_passed(results), draft.returncode) == (0, {}, 0), done.stderr + draft.stderr
    assert r"Ger\xe4t" in results["devices"][0]["product"] and r"Ger\xe4t" in done.stdout
    for name in ("report.html", "junit.xml", "allure-results/environment.properties"):
        assert r"\xe4t" in (out / name).read_text(encoding="utf-8"), name
    assert "\udcfc" in json.dumps(trace(out, "SD-1.1.1"), ensure_ascii=False)
    for words in (["verify", out], ["judge", out, "--out", tmp_path / "again"], ["diff", out, tmp_path / "again"]):
        status, said = command(*words)
        assert status == 0, said


def test_a_failure_quotes_a_version_in_latin_1(tmp_path):
    out = tmp_path / "out"
    with latin_device(tmp_path, version="3") as profile:
        done, _ = run(in_process(profile), out, *only("SD-1.2.1"), "--suite=smi")
    assert done.returncode == 1 and r"M\xe4rz" in done.stdout, done.stdout + done.stderr
    [allure] = (path.relative_to(out) for path in out.glob("allure-results/*-result.json"))
    for name in ("results.json", "report.html", "junit.xml", "matrix.csv", allure):
        assert r"\xe4rz" in (out / name).read_text(encoding="utf-8"), name
    assert command("verify", out)[0] == 0


@pytest.mark.skipif(ODD is None, reason="other systems have only Unicode in paths")
def test_paths_in_latin_1(tmp_path):
    (folder := tmp_path / ODD).mkdir()
    feature, out = folder / f"{ODD}.feature", folder / ODD
    feature.write_text((ROOT / "features/smi/interactions/SD-1.5.1.feature").read_text().replace("SD-1.5.1:", "mine:"))
    # As for the installed command, the working folder is not on Python's path.
    options = {"cwd": folder, "env": {**os.environ, "PYTHONSAFEPATH": "1"}}
    with served(folder) as first, served(tmp_path) as second:
        done, _ = run(first.name, out, "--profile", second, "--feature", feature, "--zip", **options)
    assert done.returncode == 0 and r"Pr\xfcfung" in done.stdout, done.stdout + done.stderr
    assert command("verify", f"{out}.zip")[0] == 0
