from pathlib import Path
from typing import Any

import click

from smi_conformance.cli.shared import options
from smi_conformance.reference.host import serve
from smi_conformance.reference.settings import DeviceSettings, all_faults
from smi_conformance.reference.smi.shapes import SHAPES


@click.command("device")
@click.option("--write-profile", type=options.PATH, help="Where to write the profile that tests this device.")
@options.edition
@options.suites
@options.fault
@click.option("--list-faults", is_flag=True, help="List the faults, with the requirement that each breaks.")
@click.option("--clock", type=click.Choice(options.CLOCKS), default="stepped", show_default=True)
@click.option("--scale", type=click.FloatRange(0.1, 1000), default=10, help="For the scaled clock. Default: 10.")
@click.option("--minimum-timers", is_flag=True, help="Configure each timer at its minimum, not its default.")
@click.option("--shape", type=click.Choice(list(SHAPES)), help="How its SMI nodes are laid out. Default: plain.")
@click.option("--without-mdm", is_flag=True, help="Configure it to use no MDM, a wrong set-up for the SMI suite.")
@click.option(
    "--reading",
    "readings",
    multiple=True,
    metavar="ID",
    help='Take its other branch. "all" means all but the slow R16, R17 and R19.',
)
@click.option("--seed", type=int, help="Chooses the delays of --reading R16. Default: 0.")
@click.option("--security", default="None", metavar="POLICY/MODE", help="Such as Basic256Sha256/SignAndEncrypt.")
@click.option("--user", metavar="NAME", help="Require this login, with the password in SMI_PASSWORD.")
@click.option("--user-certificate", is_flag=True, help="Require a login by certificate.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to bind.")
@click.option("--items", type=click.IntRange(1, 500), default=3, help="Configuration items. Default: 3.")
@click.option("--channels", type=click.IntRange(0, 10_000), default=8, help="For sdi-io. Default: 8.")
@click.option("--subsystems", type=click.IntRange(2, 100), default=3, help="For rca. Default: 3.")
@click.option("--child", is_flag=True, hidden=True)
def command(write_profile: Path | None, list_faults: bool, child: bool, **chosen: Any) -> None:
    """Serve the reference device until stopped."""

    settings = DeviceSettings(**{key: value for key, value in chosen.items() if value not in (None, ())})
    if list_faults:
        for fault in all_faults(settings.suites, settings.edition).values():
            if not fault.equivalent:
                click.echo(f"{fault.name}\t{fault.requirement}\t{fault.description}")
        return
    if write_profile is None:
        raise click.UsageError("Give --write-profile FILE, or --list-faults.")
    settings.check()

    serve(settings, write_profile, child)
