"""What many tests share: the command line as a user runs it, and the reference device."""

import json
import subprocess
import sys
import time
import tomllib
from contextlib import contextmanager
from pathlib import Path
from threading import Timer

import tomli_w

from smi_conformance.reference.bench import request
from support import forked

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "smi_conformance"]
DEADLINE = 600


def cli(*arguments, **options):
    """With options for `subprocess.run`, or for a command that starts workers, in a new interpreter."""
    words = list(map(str, arguments))
    if forked.AVAILABLE and not options and words[:1] not in (["selfcheck"], ["dossier"]):
        done = forked.run(words, DEADLINE)
    else:
        options = {"stdin": subprocess.DEVNULL, **options} if "input" not in options else options
        done = subprocess.run([*COMMAND, *words], capture_output=True, encoding="utf-8", timeout=DEADLINE, **options)
    assert "Traceback" not in done.stdout + done.stderr, done.stderr
    return done


def run(profile, out, *arguments, **options):
    """The finished process, and its results.json if it wrote one."""
    done = cli(
        "run", *(["--profile", profile] if profile else []), "--out", out, "--no-allure-report", *arguments, **options
    )
    path = Path(out, "results.json")
    return done, json.loads(path.read_text(encoding="utf-8")) if path.exists() else None


def eventually(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def scenarios(*ids):
    return [f"--scenario={each}" for each in ids]


def only(*ids):
    """Without the results for other histories: a pattern is held against whole IDs."""
    return scenarios(*(f"{each[:-1]}[{each[-1]}]" for each in ids))


def not_passed(results):
    return {each["id"]: (each["verdict"], each["reason"]) for each in results["scenarios"] if each["verdict"] != "pass"}


@contextmanager
def served(folder, *options, env=None):
    """`smi-conformance device` in its own process. Yields the path of its profile."""
    profile = Path(folder, "device.toml")
    command = [*COMMAND, "device", "--write-profile", str(profile), *map(str, options)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=env) as process:
        timer = Timer(DEADLINE, process.kill)
        timer.start()
        try:
            assert process.stdout.readline(), "the device did not start"
            timer.cancel()
            yield profile
        finally:
            timer.cancel()
            process.kill()


def tables(profile):
    return tomllib.loads(Path(profile).read_text(encoding="utf-8"))


def edited(profile, name, **changes):
    """A copy beside the profile. A dict is merged into its table, where None removes a key; else it replaces."""
    raw = tables(profile)
    for key, change in changes.items():
        merged = {**raw.get(key, {}), **change} if isinstance(change, dict) else change
        raw[key] = {k: v for k, v in merged.items() if v is not None} if isinstance(merged, dict) else merged
    path = Path(profile).with_name(f"{name}.toml")
    path.write_text(tomli_w.dumps(raw), encoding="utf-8")
    return path


@contextmanager
def faulty(profile, fault):
    """Seed a fault into a device that `served` is running, which is quicker than starting another."""
    port = int(tables(profile)["bench"]["command"][-1])
    assert request(port, ["use-fault", fault])[0] == 0
    try:
        yield
    finally:
        request(port, ["use-fault"])


SD = ("SD-1.1.1", "SD-1.1.2", "SD-1.2.1", "SD-1.2.2", "SD-1.2.3", "SD-1.3.1", "SD-1.4.1", "SD-1.5.1")


def verdicts(results):
    return {each["id"]: each["verdict"] for each in results["scenarios"]}


def without(profile, *actions):
    """The [bench] table's change that takes these actions away."""
    return {"actions": [action for action in tables(profile)["bench"]["actions"] if action not in actions]}


def trace(out, scenario):
    results = json.loads(Path(out, "results.json").read_text(encoding="utf-8"))
    [path] = [each["trace"] for each in results["scenarios"] if each["id"] == scenario]
    return [json.loads(line) for line in Path(out, path).read_text(encoding="utf-8").splitlines()]


def bench_with(profile, before="", after=""):
    """The [bench] table's change that runs Python code around each `action` of the profile's own command."""
    lines = ["import subprocess, sys, time", "action = sys.argv[-1]", before]
    lines += ["status = subprocess.call(sys.argv[1:])", after, "sys.exit(status)"]
    return {"command": [sys.executable, "-c", ";".join(filter(None, lines)), *tables(profile)["bench"]["command"]]}


def in_process(profile):
    """A copy of the profile that reaches the reference device's bench without a process for each action."""
    port = int(tables(profile)["bench"]["command"][-1])
    return edited(profile, "quick", bench={"kind": "python", "adapter": "reference", "options": {"port": port}})
