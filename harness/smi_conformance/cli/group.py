"""The commands. Each imports what it needs when it runs, so that --help is quick."""

from importlib import import_module

import click

from smi_conformance import __version__
from smi_conformance.text import InputError, printable

COMMANDS = (
    *("run", "plan", "device", "probe", "verify", "judge", "merge", "diff"),
    *("explore", "selfcheck", "dossier", "certificate", "schema", "record-release"),
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__package__}.{cmd_name.replace('-', '_')}").command if cmd_name in COMMANDS else None


@click.group("smi-conformance", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def group() -> None:
    """Test a EULYNX field element's maintenance interface over OPC UA.

    Exit status: 0 passed, 1 failed, 2 bad usage or input or no device, 3 inconclusive or not tested.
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
