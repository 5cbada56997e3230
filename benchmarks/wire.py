"""Wrong verdicts behind the tests' relay, under seeded combinations of other stacks' habits."""

import random
import sys
import tempfile
from pathlib import Path

from measuring import Row, at_least, at_most, from_tests

from smi_conformance.planning.quick import one_for_each_requirement
from smi_conformance.reference.settings import all_faults
from smi_conformance.scenarios.selection import select

SEEDS = range(8)
FAULTS_FOR_A_SEED = 6
# Wall seconds. Haste may cost a faulty device its fail, but can never earn it a pass.
HASTE = {"reaction": 0.4, "boot": 3}


def measure(seeds: range = SEEDS) -> list[Row]:
    """Every other combination has a habit that the suite cannot get round."""
    relayed = from_tests("support.relayed")
    faults = [each for each in all_faults(["smi"], "bl4r4").values() if not (each.equivalent or each.scope)]
    failed = unharmed = harmless = total = escaped = tried = 0
    with tempfile.TemporaryDirectory() as folder, relayed.relayed(Path(folder)) as device:
        cases = list(device.cases.values())
        ids_of_each = sorted({case.planned.id for case in one_for_each_requirement(cases).values()})
        for seed in seeds:
            chosen = relayed.combination(seed, hindering=seed % 2)
            print(f"Seed {seed}: {relayed.names(chosen)}", file=sys.stderr)
            for result in device.run(chosen, ids_of_each):
                total += 1
                failed += any(each.verdict == "fail" for each in (result, *result.charged.values()))
                harmless += not seed % 2
                unharmed += not seed % 2 and result.verdict == "pass"
                if result.verdict != "pass" and (result.verdict == "fail" or not seed % 2):
                    print(f"  {result.id} {result.verdict}: {result.reason}", file=sys.stderr)
            for fault in random.Random(seed).sample(faults, FAULTS_FOR_A_SEED):
                # The scenario whose step catches it without the habits must not pass with them. The monitor may
                # catch it in another too, but only if a notification happens to come before that scenario's end.
                ids = [case.planned.id for case in select(cases, [fault.requirement])]
                plainly = device.run([], ids, fault.name, monitor=False, **HASTE)
                if catching := next((result.id for result in plainly if result.verdict == "fail"), None):
                    tried += 1
                    if next(device.run(chosen, [catching], fault.name, **HASTE)).verdict == "pass":
                        escaped += 1
                        print(f"  {catching} passed with the fault {fault.name}", file=sys.stderr)
    return [
        at_most(f"Habits: share of {total} scenarios that failed the correct device", failed / total, 0),
        at_least(f"Habits: share of {harmless} that passed under harmless ones", unharmed / max(harmless, 1), 1),
        at_most(f"Habits: share of {tried} faults that passed", escaped / tried, 0),
    ]
