from pathlib import Path

import click

from smi_conformance.cli.shared import options
from smi_conformance.cli.shared.deriving import make


@click.command("merge")
@click.argument("bundles", type=options.PATH, nargs=-1, required=True, metavar="BUNDLE...")
@options.out
@options.sign
@options.pack
def command(bundles: tuple[Path, ...], out: Path | None, sign: Path | None, pack: bool) -> int:
    """Join several runs on one product into one bundle. A failure in any of them stands.

    It exits as `run` does, or with 2 if the runs do not belong together.
    """

    return make("merge", bundles, out, sign, pack)
