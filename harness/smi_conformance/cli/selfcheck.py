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
@click.option(
    "--fault",
    "faults",
    multiple=True,
    metavar="NAME",
    help="Try only this fault. A * matches any text. May be repeated.",
)
@click.option("--sample", type=click.IntRange(1), metavar="N", help="Try only N faults, drawn by --seed.")
@click.option(
    "--model",
    type=click.IntRange(1),
    metavar="N",
    help="Try N random mutants of the SMI state machine, in place of the faults.",
)
@click.option(
    "--variants", type=click.IntRange(1), metavar="N", help="Try N conforming SMI devices, in place of the faults."
)
@click.option(
    "--seed", type=int, default=0, show_default=True, metavar="N", help="The seed for --sample, --model and --variants."
)
@click.option(
    "--jobs",
    type=click.IntRange(1, 256),
    default=os.cpu_count() or 1,
    metavar="N",
    help="Run N processes at once. Default: one for each core.",
)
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
    """Test the suite itself: against every seeded fault, and against some devices that differ but conform.

    It exits with 1 if a fault survives, if a step never fails, or if a conforming device fails.
    """
    folder, whole, status = new_folder(out), not (faults or sample or model or variants), 0
    if faults or sample or whole:
        status |= run_selfcheck(choose(suites, edition, faults, sample, seed), folder, jobs, with_steps=whole)
    if model:
        status |= check_model(range(abs(seed), abs(seed) + model), edition, folder, jobs)
    if variants := variants or VARIANTS * (whole and "smi" in (suites or SUITES)):
        status |= check_variants(range(seed, seed + variants), edition, folder, jobs)
    return status
