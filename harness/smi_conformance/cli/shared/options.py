"""Options that several commands share."""

from pathlib import Path

import click

from smi_conformance.spec.catalogue import EDITIONS, SUITES

PATH = click.Path(path_type=Path)
CLOCKS = ("stepped", "scaled", "real")

edition = click.option(
    "--edition", type=click.Choice(EDITIONS, case_sensitive=False), help="Use this edition of Eu.Doc.120."
)
suites = click.option(
    "--suite",
    "suites",
    multiple=True,
    type=click.Choice(SUITES, case_sensitive=False),
    help="Use this suite. May be repeated.",
)
out = click.option(
    "--out", type=PATH, metavar="DIR", help="Write into this new or empty folder. Default: a new folder in reports/."
)
sign = click.option("--sign", type=PATH, metavar="KEY", help="Sign the bundle with the private key in this file.")
pack = click.option("--zip", "pack", is_flag=True, help="Also pack the bundle into a zip file.")
yes = click.option("--yes", is_flag=True, help="Do not ask before overwriting the device's data.")
fault = click.option("--fault", metavar="NAME", help="Give the reference device this fault.")
