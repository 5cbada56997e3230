"""What a run costs a lab: a minute for each boot, and the device time that it waits. Counted in the traces."""

import re
import subprocess
import tempfile
import tomllib
from pathlib import Path

import tomli_w
from measuring import COMMAND, DEADLINE, Row, at_most, device, run

from smi_conformance.reference.bench import request

BOOT_MINUTES = 1


def _minutes(*options: str) -> tuple[float, str]:
    measured = run(*options)
    events = [(event["kind"], event["name"]) for event in measured.events]
    # The reference device loses a session only by rebooting. The run ends with a restore.
    causes = [("bench", "restore"), ("bench", "reset"), ("bench", "power-cycle"), ("session", "lost")]
    boots, waits = sum(map(events.count, causes)) + 1, measured.results["time"]["device_seconds"] / 60
    return boots * BOOT_MINUTES + waits, f"{boots} boots, {waits:.1f} minutes of waiting"


def _planned(*options: str) -> float:
    said = subprocess.run([*COMMAND, "plan", *options], capture_output=True, text=True, check=True, timeout=DEADLINE)
    return float(re.findall(r"Minutes: ([\d.]+)", said.stdout)[0])


def _prompts(*options: str) -> int:
    """A script plays the operator. It also moves the clock, which a real one need not be asked for."""
    with device() as profile, tempfile.TemporaryDirectory() as out:
        tables = tomllib.loads(profile.read_text())
        manual, port = profile.with_name("manual.toml"), tables["bench"]["options"]["port"]
        manual.write_text(tomli_w.dumps(tables | {"bench": {"kind": "manual", "actions": tables["bench"]["actions"]}}))
        command = [*COMMAND, "run", f"--profile={manual}", f"--out={Path(out)}", "--no-allure-report", *options]
        asked, heard = list[str](), b""
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        ) as suite:
            while chunk := suite.stderr.read1():
                heard += chunk
                if prompt := re.search(rb"Operator \(([\w-]+)\): [^:]*?(?:: (.*?))?(?:\. Press .*)?: $", heard):
                    asked.append(action := prompt[1].decode())
                    _, answer = request(port, [action, *(prompt[2] or b"").decode().split()])
                    suite.stdin.write(answer.strip().encode() * (action in ("state", "fingerprint")) + b"\n")
                    suite.stdin.flush()
                    heard = b""
        if suite.returncode != 3:
            raise RuntimeError(f"exit status {suite.returncode}, though an operator cannot time the dialling")
    return len(asked) - asked.count("advance")


def measure() -> list[Row]:
    rows = []
    for name, options, limit in (("Full run", (), 120), ("--quick", ("--quick",), 15)):
        (minutes, parts), planned = _minutes(*options), _planned(*options)
        rows.append(at_most(f"{name}: minutes ({parts})", minutes, limit))
        rows.append(at_most(f"{name}: error of plan ({planned:.1f} minutes)", abs(planned / minutes - 1), 0.1))
    shared, isolated = _prompts(), _prompts("--isolate")
    return [*rows, at_most(f"Prompts ({shared}) / those of --isolate ({isolated})", shared / isolated, 1 / 3)]
