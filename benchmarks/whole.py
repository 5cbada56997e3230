"""A seeded sample of mutants in whole runs, where each scenario begins from where the last one left the device."""

import tomllib
from pathlib import Path

import tomli_w
from measuring import Row, at_least, at_most, device, suite

from smi_conformance.selfcheck.matrix import choose

SAMPLE, SEED = 8, 1
# Wall seconds. The reference device reacts before it answers, and each failure waits twice this long.
REACTION = 0.3


def _failed(profile: Path, *options: str) -> set[str]:
    results = suite("run", "--no-allure-report", "--profile", profile, *options, statuses=(0, 1, 3)).results
    return {key for key, row in results["requirements"].items() if row["verdict"] == "fail"}


def measure() -> list[Row]:
    missed, blamed = [], []
    for _, edition, fault in choose(["smi"], None, (), SAMPLE, SEED):
        with device(edition=edition, fault=fault.name) as profile:
            tables = tomllib.loads(profile.read_text())
            # A late fault is late by a share of the written deadline.
            tables["deadlines"] |= {} if fault.scope == "late" else {"reaction": REACTION}
            profile.write_text(tomli_w.dumps(tables))
            failed = _failed(profile)
            # 111 takes its verdict from every Def, so it would select them all.
            others = failed - {fault.requirement, "Eu.Gen-SMI.111"}
            alone = _failed(profile, "--isolate", *(f"--requirement={key}" for key in others)) if others else set()
        missed += [fault.name] * (fault.requirement not in failed)
        blamed += [fault.name] * bool(others - alone)
        print(
            edition, fault.name, "fails", *sorted(failed), "- only in this order:", *sorted(others - alone), flush=True
        )
    return [
        at_least(f"whole runs: share of {SAMPLE} mutants caught at their own ID", 1 - len(missed) / SAMPLE, 1),
        at_most("whole runs: mutants that fail a requirement which --isolate does not", len(blamed), 0),
    ]
