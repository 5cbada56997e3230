"""What a run costs a lab: a minute for each boot, and the device time that it waits. Counted in the traces."""

import re
import subprocess
import tempfile

from measuring import COMMAND, DEADLINE, Measured, Row, at_most, device, from_tests, run

BOOT_MINUTES = 1


def cost_of(measured: Measured) -> tuple[float, str]:
    """Minutes, and what they consist of."""
    events = [(event["kind"], event["name"]) for event in measured.events]
    # The reference device loses a session only by rebooting. The run ends with a restore.
    causes = [("bench", "restore"), ("bench", "reset"), ("bench", "power-cycle"), ("session", "lost")]
    boots, waits = sum(map(events.count, causes)) + 1, measured.results["time"]["device_seconds"] / 60
    return boots * BOOT_MINUTES + waits, f"{boots} boots, {waits:.1f} minutes of waiting"


def _planned(what: str, *options: str) -> float:
    said = subprocess.run([*COMMAND, "plan", *options], capture_output=True, text=True, check=True, timeout=DEADLINE)
    return float(re.findall(rf"{what}: ([\d.]+)", said.stdout)[0])


def _prompts(*options: str) -> tuple[int, int]:
    """Those that a scripted operator gets, and those that `plan` expects."""
    operator = from_tests("support.scripted_operator")
    with device() as profile, tempfile.TemporaryDirectory() as out:
        status, asked = operator.operated(profile, out, *options)
        planned = _planned("Operator prompts", f"--profile={operator.manual(profile)[0]}", *options)
    if status != 3:
        raise RuntimeError(f"exit status {status}, though an operator cannot time the dialling")
    return len(asked), int(planned)


def measure() -> list[Row]:
    rows = []
    for name, options, limit in (("Full run", (), 120), ("--quick", ("--quick",), 15)):
        (minutes, parts), planned = cost_of(run(*options)), _planned("Minutes", *options)
        rows.append(at_most(f"{name}: minutes ({parts})", minutes, limit))
        rows.append(at_most(f"{name}: error of plan ({planned:.1f} minutes)", abs(planned / minutes - 1), 0.1))
    (shared, planned), (isolated, _) = _prompts(), _prompts("--isolate")
    return [
        *rows,
        at_most(f"Prompts ({shared}) / those of --isolate ({isolated})", shared / isolated, 1 / 3),
        at_most(f"Prompts: error of plan ({planned})", abs(planned / shared - 1), 0.1),
    ]
