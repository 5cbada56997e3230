"""How the suite's own cost grows: with the scenarios of `--thorough`, and in `plan` with the items."""

import subprocess
import time

from measuring import COMMAND, DEADLINE, Row, at_most, device, run

# About a tenth of the thorough run.
PART = "--scenario=SMI-G.maintain_start*.ignored.[ort]*"


def _planning_seconds(items: int) -> float:
    with device(items=items) as profile:
        began = time.monotonic()
        subprocess.run([*COMMAND, "plan", f"--profile={profile}"], capture_output=True, check=True, timeout=DEADLINE)
        return time.monotonic() - began


def measure() -> list[Row]:
    planning = _planning_seconds(300) / _planning_seconds(100)
    standard, part, whole = run(), run("--thorough", PART), run("--thorough")
    few, all_ = (len(each.results["scenarios"]) for each in (part, whole))
    return [
        at_most("plan: time with 300 items / with 100", planning, 3),
        at_most("--thorough / the standard run: time on a stepped clock", whole.seconds / standard.seconds, 20),
        # The list of results grows with the run. The recordings and the steps must not stay.
        at_most(f"--thorough: peak memory with {all_} scenarios / with {few}", whole.memory / part.memory, 1.25),
    ]
