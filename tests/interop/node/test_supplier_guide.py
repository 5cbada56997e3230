"""docs/supplier-guide.md, word for word, against a device with other names, numbers and another stack."""

import json
import os
import re
import shlex
import shutil
import ssl
import subprocess
import tomllib
from threading import Timer

import pytest

from interop.node_device import launch
from support.product import COMMAND, DEADLINE, ROOT, cli, edited, run, tables

pytestmark = [
    pytest.mark.skipif(bool(launch.missing()), reason=launch.missing() or ""),
    pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and a pseudo-terminal"),
]
GUIDE = (ROOT / "docs" / "supplier-guide.md").read_text(encoding="utf-8")
CERTIFICATE, PROBE, RUN, PLAN, _ = re.findall(r"```sh\n(.*?)\n```", GUIDE, re.DOTALL)
[BENCH] = re.findall(r"```toml\n(.*?)```", GUIDE, re.DOTALL)
WARNING = "The suite overwrites this device's data and firmware"


def typed(line, folder):
    line = line.replace("smi-conformance", shlex.join(COMMAND), 1)
    options = {"stdin": subprocess.DEVNULL, "capture_output": True, "text": True, "timeout": DEADLINE}
    done = subprocess.run(line, shell=True, cwd=folder, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def supplier(tmp_path_factory):
    """Step 1. Yields the working folder, and the device's own profile, which stands for its documentation."""
    folder, home = tmp_path_factory.mktemp("supplier"), tmp_path_factory.mktemp("device")
    typed(CERTIFICATE, folder)
    trust_list = home / "pki" / "device" / "trusted" / "certs"
    trust_list.mkdir(parents=True)
    (trust_list / "supplier.pem").write_text(ssl.DER_cert_to_PEM_cert((folder / "pki" / "mdm.der").read_bytes()))
    options = ("--renamed", "--scale", "5", "--security", "Basic256Sha256/SignAndEncrypt")
    with launch.node_device(home, *options) as documentation:
        shutil.copy(home / "pki" / "device.der", folder / "pki")
        yield folder, documentation


def completed(draft, known):
    """Step 3. Only lines that the draft marks are touched."""
    lines, table, item = [], "", None
    for line in draft.splitlines():
        table = line.strip("[]") if line.startswith("[") else table
        if line.startswith("name = ") and table == "items":
            item = next(each for each in known["items"] if each["name"] == tomllib.loads(line)["name"])
        if marked := re.match(r"(# )?(\w+) = (.*?) +# (GUESS|TODO)", line):
            _, key, value, mark = marked.groups()
            if table == "binding.names":
                right = json.dumps(known["binding"]["names"][key])
                assert value == right if mark == "GUESS" else right.strip('"') in line
                line = f"{key} = {right}"
            elif key == "good":
                line = "good = " + re.sub(r'"(file|version)":', r"\1 =", json.dumps(item["good"]))
            elif key == "reboots":
                line = f"reboots = {json.dumps(item[key])}"
            elif table in ("connection", "timers"):
                line = f"{key} = {json.dumps(known[table][key])}"
            elif table == "clock":
                line = f'kind = "scaled"\nscale = {known["clock"]["scale"]}'
        lines.append(line)
    return "\n".join(lines)


def test_the_guide_leads_to_a_passing_run(supplier):
    folder, documentation = supplier
    known = tables(documentation)
    typed(PROBE.replace("opc.tcp://DEVICE:4840", known["connection"]["endpoint"]), folder)
    shutil.copytree(documentation.parent / "payloads", folder / "payloads")
    profile = completed((folder / "profile.toml").read_text(), known)

    lab = shlex.join(known["bench"]["command"])
    script = (
        (ROOT / "examples" / "bench.sh").read_text().replace("rig load-baseline\n    rig power-cycle", "rig restore")
    )
    for theirs, ours in (("press-reset", "reset"), ("open-safety-relay", "safety-fault"), ("show-state", "state")):
        script = script.replace(theirs, ours)
    (folder / "bench.sh").write_text(script.replace("    rig ", f"    {lab} "))
    (folder / "profile.toml").write_text(profile.partition("[bench]")[0] + BENCH)

    done = typed(RUN, folder)
    results = json.loads((folder / "first-run" / "results.json").read_text(encoding="utf-8"))
    assert [each["verdict"] for each in results["scenarios"] if each["id"].startswith("SD-")] == ["pass"] * 8
    assert (folder / "first-run" / "report.html").is_file()
    # With no terminal it warns, and goes on.
    assert WARNING in done.stdout
    assert "Add a damaged payload" in typed(PLAN, folder).stdout


def test_a_certificate_that_the_device_does_not_trust_is_named(supplier, tmp_path):
    cli("certificate", "--out", tmp_path)
    other = {"certificate": str(tmp_path / "mdm.der"), "private_key": str(tmp_path / "mdm.pem")}
    done, _ = run(edited(supplier[1], "untrusted", connection=other), tmp_path / "out")
    [line] = done.stderr.splitlines()
    assert (done.returncode, "trust the MDM's certificate" in line) == (2, True), line


@pytest.mark.parametrize(
    ("options", "keys", "status"), [([], b"\n", 2), ([], b"y\n", 3), (["--yes"], b"", 3)], ids=["enter", "y", "--yes"]
)
def test_on_a_terminal_it_asks_before_it_touches_the_device(supplier, tmp_path, options, keys, status):
    touched = tmp_path / "touched"
    # A bench that fails ends the scenario at once, with status 3.
    profile = edited(
        supplier[1], "asking", bench={"command": ["sh", "-c", f"touch {shlex.quote(str(touched))}; exit 1"]}
    )
    command = [*COMMAND, "run", "--profile", profile, "--out", tmp_path / "out", "--no-allure-report", *options]
    keyboard, terminal = os.openpty()
    with subprocess.Popen([*command, "--scenario=SD-1.2.1"], stdin=terminal, stdout=subprocess.PIPE) as process:
        timer, said = Timer(DEADLINE, process.kill), b""
        timer.start()
        while b"[y/N]" not in said and (more := process.stdout.read1()):
            said += more
        assert (b"[y/N]" in said, touched.exists()) == (bool(keys), not keys)
        os.write(keyboard, keys)
        process.stdout.read()
        timer.cancel()
    os.close(keyboard)
    os.close(terminal)
    assert (process.returncode, touched.exists()) == (status, status == 3)
    assert WARNING.encode() in said
    assert b"urn:smi-conformance:node-device" in said
