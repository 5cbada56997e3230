"""The wheel, installed on its own and run beside a user's packages of the same names as the checkout's."""

import json
import subprocess
import sys
import venv

from support.product import ROOT, SD, scenarios, verdicts

DEADLINE = 600


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=DEADLINE, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_wheel_runs_the_main_job_from_a_users_folder(tmp_path):
    call(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
    [wheel] = tmp_path.glob("*.whl")
    venv.create(tmp_path / "environment", symlinks=sys.platform != "win32")
    scripts = tmp_path / "environment" / ("Scripts" if sys.platform == "win32" else "bin")
    pinned = ["-c", ROOT / "constraints.txt", "--no-compile"]
    call(sys.executable, "-m", "pip", "--python", tmp_path / "environment", "install", *pinned, wheel)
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
