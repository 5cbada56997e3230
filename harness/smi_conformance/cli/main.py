"""The command line. Each command imports what it needs when it runs, so that --help is quick."""

import gc
import io
import signal
import sys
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


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace", line_buffering=True)
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    try:
        status = group.main(prog_name="smi-conformance", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        status = 2
    except (click.Abort, KeyboardInterrupt):
        click.echo("Stopped.", err=True)
        status = 3
    except InputError as error:
        click.echo(printable(f"Error: {error}", keep="\n"), err=True)
        status = 2
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        click.echo(printable(f"Error: {place}{error.strerror or error}. Check the path and the disk."), err=True)
        status = 2
    # Collecting everything once more on the way out would take half a second.
    gc.freeze()
    sys.exit(status or 0)
