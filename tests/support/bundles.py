"""Real bundles, built once for all the tests of evidence, and ways to forge them."""

import json
import os
import pickle
import shutil
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from io import StringIO
from pathlib import Path

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ed25519
from filelock import FileLock

from smi_conformance.cli.group import group
from smi_conformance.evidence import manifest
from smi_conformance.evidence.bundle import Bundle
from smi_conformance.evidence.stored import open_bundle, parse_trace
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.reporting.publish import publish
from smi_conformance.text import InputError
from support.product import DEADLINE, edited, faulty, only, run, served

TIMER, ABORT = "SMI-95-restart", "SMI-99-after-rejection"
# Each from a restore, so that they run in this order and only once.
CHOSEN = [*only("SD-1.1.1", TIMER, ABORT), "--isolate"]
NAME = '=cmd|"/c calc"!A1;=1+1 <img src=x onerror="document.title=1"></title><script>document.title=1</script> \u00fc'
VERSION = "\x1b[2J\x1b]0;owned\x07[bold red]1\r\n@SUM(A1)\u202e&amp;]]>"
SECRET = "hunter2-secret"
NUMBER = '=1+1 "}</style><img src=x>\\ TR-17'
REPORT = {"number": NUMBER, "serial_number": 4711} | dict.fromkeys(("laboratory", "operator", "customer"), NAME)


@dataclass(frozen=True)
class Built:
    # Signed with `key`, and packed.
    passing: Path
    key: Path
    # The timer expires early, and the device is called NAME and VERSION.
    failing: Path
    failing_output: str
    failing_status: int


def write_keys(folder, key, name="key", password=None):
    """The paths of the private and the public key."""
    private, public = folder / f"{name}.pem", folder / f"{name}.pub"
    encryption = serialization.BestAvailableEncryption(password) if password else serialization.NoEncryption()
    pem = serialization.Encoding.PEM
    private.write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, encryption))
    public.write_bytes(key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo))
    return private, public


def once(tmp_path_factory, name, build):
    """What `build` makes in a new folder. The first of xdist's workers to ask builds it for all."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    with FileLock(folder.with_suffix(".lock"), timeout=DEADLINE):
        if not (folder / "built").exists():
            folder.mkdir()
            (folder / "built").write_bytes(pickle.dumps(build(folder)))
        return pickle.loads((folder / "built").read_bytes())


def built(tmp_path_factory):
    return once(tmp_path_factory, "bundles", _build)


def _build(folder):
    private, public = write_keys(folder, ed25519.Ed25519PrivateKey.generate())
    with served(folder) as profile:
        good = edited(profile, "good", bench={"options": {"password": SECRET}})
        done, _ = run(good, folder / "passing", *CHOSEN, "--sign", private, "--zip")
        assert done.returncode == 0, done.stdout + done.stderr
        device = {"name": NAME, "software_version": VERSION, "supplier": ""}
        hostile = edited(profile, "hostile", device=device, report=REPORT)
        with faulty(profile, "95-timer-early"):
            done, _ = run(hostile, folder / "failing", *CHOSEN)
    return Built(folder / "passing", public, folder / "failing", done.stdout + done.stderr, done.returncode)


def copy(bundle, tmp_path):
    return Path(shutil.copytree(bundle, tmp_path / "copy"))


def unpacked(archive, tmp_path):
    shutil.unpack_archive(archive, tmp_path / "unpacked")
    return next((tmp_path / "unpacked").iterdir())


def wrong(folder, *options):
    """What `verify` finds wrong. It must find something."""
    status, said = command("verify", folder, *options)
    assert status == 1, said
    return "\n".join(line for line in said.splitlines() if line.startswith("Wrong: "))


def command(*arguments):
    """Exit status and output of a command in this process, which is quicker than starting another."""
    with redirect_stdout(StringIO()) as out:
        try:
            status = group.main([*map(str, arguments)], standalone_mode=False)
        except InputError as error:
            return 2, str(error)
    return status or 0, out.getvalue()


@contextmanager
def editing(path):
    """A JSON document, or the events of a trace, written back afterwards."""
    text, lines = path.read_text(encoding="utf-8"), path.suffix == ".jsonl"
    content = [json.loads(line) for line in text.splitlines()] if lines else json.loads(text)
    yield content
    path.write_text("".join(json.dumps(each) + "\n" for each in (content if lines else [content])), encoding="utf-8")


def renumber(events):
    new = {event["seq"]: position for position, event in enumerate(events)}
    for event in events:
        data, event["seq"] = event["data"], new[event["seq"]]
        if "step" in data:
            data["step"] = new[data["step"]]
        if "evidence" in data:
            data["evidence"] = [new[seq] for seq in data["evidence"] if seq in new]


def load(folder):
    with open_bundle(folder) as stored:
        return Bundle(folder, stored.profile(), stored.results())


def launder(folder):
    """What a careful forger does last: derive verdicts, reports and manifest again from the edited files."""
    bundle = load(folder)
    for position, scenario in enumerate(bundle.results.scenarios):
        judged = judge_scenario(scenario, parse_trace((folder / scenario.trace).read_bytes()))
        bundle.results.scenarios[position] = judged.model_copy(update={"trace": scenario.trace})
    shutil.rmtree(folder / "allure-results", ignore_errors=True)
    manifest.unseal(folder)
    publish(bundle, allure_report=False)
