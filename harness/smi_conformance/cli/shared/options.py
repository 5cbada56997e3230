"""Options that several commands share."""

from pathlib import Path

import click

from smi_conformance.spec.catalogue import EDITIONS, SUITES

PATH = click.Path(path_type=Path)
CLOCKS = ("stepped", "scaled", "real")

edition = click.option("--edition", type=click.Choice(EDITIONS, case_sensitive=False), help="Edition of Eu.Doc.120.")
suites = click.option(
    "--suite",
    "suites",
    multiple=True,
    type=click.Choice(SUITES, case_sensitive=False),
    help="May be repeated.",
)
out = click.option("--out", type=PATH, help="A new or empty folder. Default: a new one in reports/.")
sign = click.option("--sign", type=PATH, metavar="KEY", help="Sign the manifest with this private key.")
pack = click.option("--zip", "pack", is_flag=True, help="Also pack the evidence into a zip file.")
yes = click.option("--yes", is_flag=True, help="Do not ask before overwriting the device.")
fault = click.option("--fault", metavar="NAME", help="Seed this fault into the reference device.")
