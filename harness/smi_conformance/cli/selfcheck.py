import os
from pathlib import Path

import click

from smi_conformance.cli.shared import options
from smi_conformance.evidence.bundle import new_folder
from smi_conformance.selfcheck.matrix import choose, run_selfcheck


@click.command("selfcheck")
@options.out
@options.suites
@options.edition
@click.option("--fault", "faults", multiple=True, metavar="NAME", help="Only these faults. * matches any text.")
@click.option("--sample", type=click.IntRange(1), metavar="N", help="Only N faults, chosen by --seed.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--jobs", type=click.IntRange(1, 256), default=os.cpu_count() or 1, help="Default: one for each core.")
def command(
    out: Path | None,
    suites: tuple[str, ...],
    edition: str | None,
    faults: tuple[str, ...],
    sample: int | None,
    seed: int,
    jobs: int,
) -> int:
    """Run the suite against every seeded fault, and write which step caught which, and which never failed."""

    return run_selfcheck(
        choose(suites, edition, faults, sample, seed), new_folder(out), jobs, with_steps=not faults and sample is None
    )
