import re
from pathlib import Path
from typing import Any

import click

from smi_conformance.driving.probe.probe import probe
from smi_conformance.profile.model import Deadlines
from smi_conformance.profile.reader import connection_only
from smi_conformance.text import InputError


@click.command("probe")
@click.argument("endpoint", required=False)
@click.option(
    "--listen", metavar="HOST:PORT", help="The address that the device dials. Without ENDPOINT, wait there for a dial."
)
@click.option("--server-uri", metavar="URI", help="Take only a dial with this ServerUri.")
@click.option(
    "--wait",
    type=click.FloatRange(1, 86400),
    default=120,
    metavar="SECONDS",
    help="Wait this long for the dial. Default: 120.",
)
@click.option("--root", metavar="PATH", help='Look only at and under this browse path, such as "Plant/SMI".')
@click.option(
    "--security",
    default="None",
    metavar="POLICY/MODE",
    help="Use this security, such as Basic256Sha256/SignAndEncrypt.",
)
@click.option("--certificate", metavar="FILE", help="The MDM's certificate.")
@click.option("--private-key", metavar="FILE", help="The MDM's private key.")
@click.option(
    "--private-key-password-env",
    metavar="VARIABLE",
    help="The environment variable with the password of --private-key.",
)
@click.option(
    "--trusted", multiple=True, metavar="FILE", help="The device's certificate, or its CA's. May be repeated."
)
@click.option("--revocation-lists", multiple=True, metavar="FILE", help="The revocation list of a CA. May be repeated.")
@click.option("--user", metavar="NAME", help="Log in with this name.")
@click.option("--password-env", metavar="VARIABLE", help="The environment variable with the user's password.")
@click.option("--user-certificate", metavar="FILE", help="Log in with this certificate.")
@click.option("--user-private-key", metavar="FILE", help="The private key of --user-certificate.")
@click.option(
    "--user-private-key-password-env",
    metavar="VARIABLE",
    help="The environment variable with the password of --user-private-key.",
)
def command(root: str | None, wait: float, **given: Any) -> None:
    """Browse a device without changing it, and print a draft of its profile.

    ENDPOINT is opc.tcp://HOST:PORT. For a device that only dials, leave it out and give --listen.

    It exits with 2 if it cannot reach the device, or finds neither SMI nor SDI-IO.
    """

    keys = {key: value for key, value in given.items() if value not in (None, ())}
    try:
        profile = connection_only(keys, Path.cwd()).model_copy(update={"deadlines": Deadlines(boot=wait)})

        draft, summary = probe(profile, root)
    except InputError as error:
        raise InputError(re.sub(r"\bconnection\.([a-z_]+)", _as_option, str(error))) from None
    click.echo(draft, nl=False)
    click.echo(summary, err=True)


def _as_option(key: re.Match[str]) -> str:
    """The options are the keys of a profile's [connection], and share their messages."""
    return "ENDPOINT" if key[1] == "endpoint" else "--" + key[1].replace("_", "-")
