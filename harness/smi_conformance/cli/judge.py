from pathlib import Path

import click

from smi_conformance.cli.shared import options
from smi_conformance.cli.shared.deriving import make


@click.command("judge")
@click.argument("bundle", type=options.PATH)
@options.out
@options.sign
@options.pack
def command(bundle: Path, out: Path | None, sign: Path | None, pack: bool) -> int:
    """Judge a recording again, by this release's rules. BUNDLE is its folder or zip file. It needs no device.

    It ignores every stored verdict, and writes a new bundle. It exits as `run` does.
    """

    return make("judge", [bundle], out, sign, pack)
