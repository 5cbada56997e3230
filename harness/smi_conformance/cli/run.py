import time
from pathlib import Path
from typing import Any

import click

from smi_conformance.cli import options


@click.command("run")
@click.option("--profile", "profiles", type=options.PATH, multiple=True, help="Repeat it for identical devices.")
@options.out
@options.suites
@click.option("--requirement", "requirements", multiple=True, metavar="ID", help="Run what bears on this ID or number.")
@click.option("--scenario", "scenarios", multiple=True, metavar="ID", help="Run this scenario. * matches any text.")
@options.edition
@click.option("--feature", "features", type=options.PATH, multiple=True, help="Run this file, not the standard suite.")
@click.option("--nodeset", is_flag=True, help="Check the NodeSet FILES, not a device (sdi-io).")
@click.argument("files", type=options.PATH, nargs=-1)
@click.option("--skip-long", is_flag=True, help="Leave out the long timer values.")
@click.option("--quick", is_flag=True, help="Run one cheap check for each Def and Req.")
@click.option("--isolate", is_flag=True, help="Restore the device before every scenario.")
@click.option("--shuffle", type=int, metavar="SEED", help="Run the scenarios in a random order.")
@options.yes
@options.sign
@options.pack
@click.option("--resume", type=options.PATH, metavar="DIR", help="Finish an incomplete run.")
@click.option("--capture", type=options.PATH, metavar="FILE", help="Write the OPC UA traffic as pcapng, payloads too.")
@click.option("--worker", "workers", multiple=True, metavar="SPEC", help="An xdist gateway, one for each --profile.")
@click.option("--no-allure-report", is_flag=True, help="Write Allure's results, but not its HTML report.")
@options.fault
@click.option("--clock", type=click.Choice(options.CLOCKS), help="The reference device's clock. Default: stepped.")
def command(**chosen: Any) -> int:
    """Run the suite. With no profile, against the reference device."""
    began = time.monotonic()
    check_files(chosen)

    from smi_conformance.cli.job import Job
    from smi_conformance.cli.running import run

    return run(Job(**chosen), began)


def check_files(chosen: dict[str, Any]) -> None:
    if chosen.pop("nodeset") != bool(chosen["files"]):
        stray: tuple[Path, ...] = chosen["files"]
        raise click.UsageError(f"Unexpected argument {stray[0]}." if stray else "--nodeset needs at least one file.")
