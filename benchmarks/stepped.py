"""The whole SMI suite on the stepped clock: against the device time that it covers, and against an earlier release.

For the second, set EARLIER to the path of that release's `smi-conformance`.
"""

import os
import statistics

from measuring import Measured, Row, at_least, at_most, run, suite

RUNS = 3


def _each(measured: Measured) -> float:
    return measured.seconds / len(measured.results["scenarios"])


def measure() -> list[Row]:
    whole = run()
    covered = whole.results["time"]["device_seconds"]
    name = f"Stepped: device time ({covered:.0f} s) / wall time ({whole.seconds:.1f} s)"
    rows = [at_least(name, covered / whole.seconds, 100)]
    if earlier := os.environ.get("EARLIER"):
        pairs = [(_each(run()), _each(suite("run", "--no-allure-report", program=[earlier]))) for _ in range(RUNS)]
        now, then = map(statistics.median, zip(*pairs, strict=True))
        rows.append(
            at_most(f"Stepped: a scenario ({now:.3f} s) / one of the earlier release ({then:.3f} s)", now / then, 1)
        )
    return rows
