"""The whole SMI suite on the stepped clock: against the device time that it covers, and against release 0.3.0.

For the second, set EARLIER to the path of that release's `smi-conformance`.
"""

import os
import statistics

from measuring import COMMAND, Measured, Row, at_least, at_most, run, suite

RUNS = 3


def _ids(measured: Measured) -> set[str]:
    return {scenario["id"] for scenario in measured.results["scenarios"]}


def _against(earlier: str, ours: set[str]) -> Row:
    """Only the scenarios that both releases have. The generated ones came later, and are longer."""
    shared = ours & _ids(suite("run", "--no-allure-report", program=[earlier]))
    # As patterns, since a plain ID would also take the scenario's other histories.
    selection = [f"--scenario={key[:-1]}[{key[-1]}]" for key in sorted(shared)]

    def seconds_each(program: tuple[str, ...]) -> float:
        measured = suite("run", "--no-allure-report", *selection, program=program)
        if _ids(measured) != shared:
            raise RuntimeError(f"{program[0]} ran other scenarios: {sorted(_ids(measured) ^ shared)[:5]}")
        return measured.seconds / len(shared)

    pairs = [(seconds_each(COMMAND), seconds_each((earlier,))) for _ in range(RUNS)]
    now, then = map(statistics.median, zip(*pairs, strict=True))
    name = f"Stepped: each of {len(shared)} written scenarios ({now:.3f} s) / the same in 0.3.0 ({then:.3f} s)"
    return at_most(name, now / then, 1.1)


def measure() -> list[Row]:
    whole = run()
    covered = whole.results["time"]["device_seconds"]
    name = f"Stepped: device time ({covered:.0f} s) / wall time ({whole.seconds:.1f} s)"
    rows = [at_least(name, covered / whole.seconds, 100)]
    if earlier := os.environ.get("EARLIER"):
        rows.append(_against(earlier, _ids(whole)))
    return rows
