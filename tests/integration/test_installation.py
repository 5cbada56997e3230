"""The wheel, installed on its own and run beside a user's packages of the same names as the checkout's."""

import json
import shutil
import subprocess
import sys
import venv

import pytest

from support.product import ROOT, SD, in_process, scenarios, verdicts

DEADLINE = 600


def call(*command, status=0, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=DEADLINE, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT)
    [wheel] = folder.glob("*.whl")
    venv.create(folder / "environment", symlinks=sys.platform != "win32")
    pinned = ["-c", ROOT / "constraints.txt", "--no-compile"]
    call(sys.executable, "-m", "pip", "--python", folder / "environment", "install", *pinned, wheel)
    return folder / "environment" / ("Scripts" if sys.platform == "win32" else "bin")


def test_the_example_step_runs_both_ways_and_its_bundle_verifies_without_it(scripts, reference, tmp_path):
    folder = shutil.copytree(ROOT / "examples/own_steps", tmp_path / "mine")
    feature, profile = folder / "health.feature", f"--profile={in_process(reference)}"
    own = ["--no-allure-report", "--feature=health.feature", "--steps=health_steps.py"]
    call(scripts / "smi-conformance", "run", profile, *own, "--out=../passed", cwd=folder)
    feature.write_text(feature.read_text(encoding="utf-8").replace("200", "256"), encoding="utf-8")
    said = call(scripts / "pytest", profile, "-kFirmware", "--out=../failed", status=1, cwd=folder)
    assert "health.feature:9: in own/health/" in said and "assert 255 >= 256" in said
    shutil.rmtree(folder)
    for bundle in ("passed", "failed"):
        assert "The evidence holds" in call(scripts / "smi-conformance", "verify", bundle, cwd=tmp_path)


def test_the_wheel_runs_the_main_job_from_a_users_folder(scripts, tmp_path):
    folder = tmp_path / "a user's folder"
    for trap in ("harness/__init__.py", "steps/__init__.py", "features/__init__.py", "conftest.py"):
        (folder / trap).parent.mkdir(parents=True, exist_ok=True)
        (folder / trap).write_text("raise SystemExit('a file of the user was imported')")
    (folder / "pytest.ini").write_text("[pytest]\naddopts = --no-such-option\n")

    call(scripts / "smi-conformance", "run", "--no-allure-report", *scenarios(*SD), cwd=folder)

    [out] = (folder / "reports").iterdir()
    assert verdicts(json.loads((out / "results.json").read_text())) == dict.fromkeys(SD, "pass")
    assert "The evidence holds" in call(scripts / "smi-conformance", "verify", out, cwd=folder)

    call(scripts / "smi-conformance", "dossier", "--suite=rca", "--sample=1", "--out=dossier", cwd=folder)

    assert "RCA.Doc.74/7.1.1" in (folder / "dossier/test-specification.html").read_text(encoding="utf-8")
    assert "only a sample: 1 of" in (folder / "dossier/tool-validation.html").read_text(encoding="utf-8")
    bill = json.loads((folder / "dossier/sbom.cdx.json").read_text(encoding="utf-8"))
    assert {"asyncua", "cyclonedx-python-lib"} <= {each["name"] for each in bill["components"]}
