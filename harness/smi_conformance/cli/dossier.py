import os
from pathlib import Path
from typing import Any

import click

from smi_conformance.cli import options


@click.command("dossier")
@options.out
@options.suites
@options.edition
@click.option("--profile", type=options.PATH, help="Specify the tests for this device, which is not contacted.")
@click.option("--selfcheck", "stored", type=options.PATH, multiple=True, metavar="DIR", help="Results of this build.")
@click.option("--sample", type=click.IntRange(1), metavar="N", help="Seed only N faults. The page then says so.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--jobs", type=click.IntRange(1, 256), default=os.cpu_count() or 1, help="Default: one for each core.")
def command(out: Path | None, **chosen: Any) -> int:
    """Write this build's test specification, tool validation report and bill of materials.

    Without --selfcheck it runs `selfcheck`, which takes long.
    """
    if chosen["stored"] and chosen["sample"]:
        raise click.UsageError("--sample narrows a new selfcheck. Leave it out, or leave out --selfcheck.")

    from smi_conformance.cli.filing import Job, write_dossier
    from smi_conformance.evidence.bundle import new_folder

    write_dossier(Job(**chosen), new_folder(out))
    return 0
