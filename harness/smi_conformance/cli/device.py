from pathlib import Path
from typing import Any

import click

from smi_conformance.cli.shared import options
from smi_conformance.reference.host import serve
from smi_conformance.reference.settings import DeviceSettings, all_faults
from smi_conformance.reference.smi.shapes import SHAPES


@click.command("device")
@click.option(
    "--write-profile", type=options.PATH, metavar="FILE", help="Write the profile that tests this device to this file."
)
@options.edition
@options.suites
@options.fault
@click.option("--list-faults", is_flag=True, help="List the faults, with the requirement that each breaks.")
@click.option(
    "--clock",
    type=click.Choice(options.CLOCKS),
    default="stepped",
    show_default=True,
    help="Run the device's timers on this clock.",
)
@click.option(
    "--scale",
    type=click.FloatRange(0.1, 1000),
    default=10,
    metavar="N",
    help="Run a scaled clock N times as fast. Default: 10.",
)
@click.option("--minimum-timers", is_flag=True, help="Set each time value to its minimum, and not to its default.")
@click.option("--shape", type=click.Choice(list(SHAPES)), help="Lay out the SMI nodes in this shape. Default: plain.")
@click.option(
    "--without-mdm", is_flag=True, help="Configure the device to use no MDM, which is a wrong set-up for SMI."
)
@click.option(
    "--reading",
    "readings",
    multiple=True,
    metavar="ID",
    help='Take the other branch of this reading, such as R1. May be repeated. "all" stands for every reading except '
    "R16, R17 and R19, which are slow.",
)
@click.option("--seed", type=int, metavar="N", help="Draw the delays of --reading R16 from this seed. Default: 0.")
@click.option(
    "--security",
    default="None",
    metavar="POLICY/MODE",
    help="Accept only this security, such as Basic256Sha256/SignAndEncrypt.",
)
@click.option("--user", metavar="NAME", help="Require this user's login, with the password in SMI_PASSWORD.")
@click.option("--user-certificate", is_flag=True, help="Require a login by certificate.")
@click.option("--host", default="127.0.0.1", show_default=True, metavar="ADDRESS", help="Serve OPC UA on this address.")
@click.option(
    "--items",
    type=click.IntRange(1, 500),
    default=3,
    metavar="N",
    help="Have N configuration items for SMI. Default: 3.",
)
@click.option(
    "--channels", type=click.IntRange(0, 10_000), default=8, metavar="N", help="Have N channels for SDI-IO. Default: 8."
)
@click.option(
    "--subsystems", type=click.IntRange(2, 100), default=3, metavar="N", help="Serve N subsystems for RCA. Default: 3."
)
@click.option("--child", is_flag=True, hidden=True)
def command(write_profile: Path | None, list_faults: bool, child: bool, **chosen: Any) -> None:
    """Serve the reference device, a simulated field element, until you stop it."""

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
