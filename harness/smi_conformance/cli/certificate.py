import re
import socket
from pathlib import Path

import click

from smi_conformance.cli.shared import options
from smi_conformance.text import InputError, printable, toml_string
from smi_conformance.ua.certificates import create, fingerprint


@click.command("certificate")
@click.option(
    "--out",
    type=options.PATH,
    default="pki",
    show_default=True,
    metavar="DIR",
    help="Write both files into this folder.",
)
@click.option(
    "--name",
    default="mdm",
    show_default=True,
    metavar="NAME",
    help="The certificate's common name. The files are NAME.der and NAME.pem.",
)
@click.option("--uri", metavar="URI", help="The MDM's application URI. Default: urn:HOST:smi-conformance:NAME.")
@click.option("--host", metavar="HOST", help="This machine's name or address. Default: its host name.")
@click.option(
    "--days",
    type=click.IntRange(1, 36_500),
    default=365,
    show_default=True,
    metavar="N",
    help="Make the certificate valid for N days.",
)
def command(out: Path, name: str, uri: str | None, host: str | None, days: int) -> None:
    """Create a self-signed certificate and its private key for the MDM. It overwrites no file."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}", name):
        raise InputError('--name: use up to 64 letters, digits, "_", "." and "-". Give the folder with --out.')
    host = host or socket.gethostname()
    if not re.fullmatch(r"[A-Za-z0-9_.:-]{1,253}", host):
        raise InputError(f'--host: "{host[:60]}" is not a host name or address. Give one in ASCII.')
    uri = uri or f"urn:{host}:smi-conformance:{name}"
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9+.-]*:[!-~]{1,1000}", uri):
        raise InputError('--uri: write it in ASCII and without spaces, such as "urn:example:mdm".')
    certificate, key = out / f"{name}.der", out / f"{name}.pem"
    for file in (certificate, key):
        if file.exists() or file.is_symlink():
            raise InputError(f"{file}: the file exists, and a device may trust it. Choose another --name or --out.")

    made = create(certificate, key, uri, name, host, days)
    for line in (
        f"Created the certificate of {uri}, valid until {made.not_valid_after_utc:%Y-%m-%d}.",
        f"SHA-256 {fingerprint(made)}",
        f"Make the device trust {certificate}, and keep {key} secret. In the profile's [connection]:",
        f"certificate = {toml_string(certificate.as_posix())}",
        f"private_key = {toml_string(key.as_posix())}",
    ):
        click.echo(printable(line))
