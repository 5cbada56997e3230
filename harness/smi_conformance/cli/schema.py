import json

import click

from smi_conformance.judging.results import Results
from smi_conformance.profile.model import Profile


@click.command("schema")
@click.argument("document", type=click.Choice(("results", "profile")))
def command(document: str) -> None:
    """Print the JSON Schema of results.json or of the profile."""

    schema = (Results if document == "results" else Profile).model_json_schema()
    if document == "results":
        schema["required"] = ["format", "verdict", *schema["required"], "scenarios", "requirements"]
    click.echo(json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}, indent=1))
