import click

from smi_conformance.evidence.bundle import write_whole
from smi_conformance.scenarios.generated.features import standard_name, standard_text
from smi_conformance.scenarios.vocabulary import home
from smi_conformance.spec.catalogue import EDITIONS


@click.command("generate-features")
def command() -> None:
    """Write the generated scenarios of the standard run into features/. Run it after a change to the model."""
    for edition in EDITIONS:
        write_whole(path := home() / standard_name(edition), standard_text(edition))
        click.echo(path)
