from typing import Any

import click

from smi_conformance.cli import run


@click.command("plan", params=run.command.params)
def command(**chosen: Any) -> int:
    """List a run's scenarios in order, and what it will cost. Touches no device."""
    run.check_files(chosen)

    from smi_conformance.cli.job import Job
    from smi_conformance.cli.planning import plan

    return plan(Job(**chosen))
