import os
from pathlib import Path

import click

from smi_conformance.cli.shared import options
from smi_conformance.evidence.bundle import new_folder
from smi_conformance.selfcheck.matrix import choose, run_selfcheck
from smi_conformance.selfcheck.seeded import check_model, check_variants
from smi_conformance.spec.catalogue import SUITES

# Conforming devices in a whole check.
VARIANTS = 20


@click.command("selfcheck")
@options.out
@options.suites
@options.edition
@click.option("--fault", "faults", multiple=True, metavar="NAME", help="Only these faults. * matches any text.")
@click.option("--sample", type=click.IntRange(1), metavar="N", help="Only N faults, chosen by --seed.")
@click.option("--model", type=click.IntRange(1), metavar="N", help="Try N random mutants of the SMI model instead.")
@click.option("--variants", type=click.IntRange(1), metavar="N", help="Try N conforming SMI devices instead.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--jobs", type=click.IntRange(1, 256), default=os.cpu_count() or 1, help="Default: one for each core.")
def command(
    out: Path | None,
    suites: tuple[str, ...],
    edition: str | None,
    faults: tuple[str, ...],
    sample: int | None,
    model: int | None,
    variants: int | None,
    seed: int,
    jobs: int,
) -> int:
    """Run the suite against every seeded fault, and against some devices that differ but conform.

    It exits 1 if a fault survives, if a step never fails, or if a conforming device fails.
    """
    folder, whole, status = new_folder(out), not (faults or sample or model or variants), 0
    if faults or sample or whole:
        status |= run_selfcheck(choose(suites, edition, faults, sample, seed), folder, jobs, with_steps=whole)
    if model:
        status |= check_model(range(abs(seed), abs(seed) + model), edition, folder, jobs)
    if variants := variants or VARIANTS * (whole and "smi" in (suites or SUITES)):
        status |= check_variants(range(seed, seed + variants), edition, folder, jobs)
    return status
