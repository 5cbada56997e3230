import re

import click

from smi_conformance.evidence.bundle import write_whole
from smi_conformance.evidence.release import RECORDS, releases
from smi_conformance.reporting.this_release import describe
from smi_conformance.text import InputError


@click.command("record-release", hidden=True)
@click.argument("name")
def command(name: str) -> None:
    """For maintainers: record this build as a release, so that later builds verify its bundles."""

    if not re.fullmatch(r"\w[\w.-]{0,39}", name, re.ASCII):
        raise InputError(f'"{name[:60]}" cannot name a release. Use a version, such as 0.2.0.')
    release, path = describe(name), RECORDS / f"{name}.json"
    for known in releases().values():
        if (known.name == name) != (known.rules_sha256 == release.rules_sha256):
            raise InputError(
                f"{RECORDS / known.name}.json: a release has one name and one build. "
                "Choose another name, or remove that file if it was never handed out."
            )
    write_whole(path, release.as_text())
    click.echo(f"Commit {path}")
