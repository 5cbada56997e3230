"""The list of commands. A command's file is imported only when it is needed, so that --help is quick."""

from importlib import import_module

import click

from smi_conformance import __version__
from smi_conformance.text import InputError, printable

COMMANDS = {
    "run": "Run the suite against a device.",
    "plan": "List a run's scenarios in order, and what it will cost.",
    "device": "Serve the reference device until it is stopped.",
    "probe": "Browse a device, and print a draft of its profile.",
    "check": "Try the set-up, and print the profile lines to change.",
    "console": "Try the features' sentences by hand.",
    "verify": "Check a run's evidence offline.",
    "judge": "Judge a recording again, by this release's rules.",
    "merge": "Join runs on one product into one bundle.",
    "diff": "Compare two runs.",
    "explore": "Search for faults with random behaviour of the MDM.",
    "selfcheck": "Test the suite itself with seeded faults.",
    "dossier": "Write the test specification and the tool validation report.",
    "certificate": "Create the MDM's self-signed certificate and its key.",
    "schema": "Print the JSON Schema of results.json or of the profile.",
}
# For maintainers.
_UNLISTED = ("record-release", "generate-features")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in (*COMMANDS, *_UNLISTED):
            return None
        command: click.Command = import_module(f"{__package__}.{cmd_name.replace('-', '_')}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group("smi-conformance", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def group() -> None:
    """Test the maintenance interface of a EULYNX field element over OPC UA.

    To see a first report, type `smi-conformance run`, which tests the built-in reference device. For your own
    device, begin with `probe` and `check`. `COMMAND --help` lists a command's options and exit statuses.
    """


def dispatch() -> int:
    """Run the command that was typed. Returns its exit status."""
    try:
        return group.main(prog_name="smi-conformance", standalone_mode=False) or 0
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.ClickException as error:
        error.show()
    except InputError as error:
        click.echo(printable(f"Error: {error}", keep="\n"), err=True)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        click.echo(printable(f"Error: {place}{error.strerror or error}. Check the path and the disk."), err=True)
    return 2
