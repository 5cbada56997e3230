import random
import time
from pathlib import Path

import click

from smi_conformance.cli.shared import options
from smi_conformance.cli.shared.target import ask_before_restart, ask_permission, profiles_for
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify, restore
from smi_conformance.evidence.bundle import new_folder
from smi_conformance.evidence.features import standard_cases
from smi_conformance.explore.search import Search
from smi_conformance.judging.results import Reference
from smi_conformance.judging.waiving import exit_status
from smi_conformance.plugin.recording import Recorder, new_bundle
from smi_conformance.reporting.publish import publish
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.text import InputError


@click.command("explore")
@click.option(
    "--profile",
    "path",
    type=options.PATH,
    metavar="FILE",
    help="The device's profile. Without it, the reference device is used.",
)
@click.option(
    "--seed", type=click.IntRange(0), metavar="N", help="Repeat the search that had this seed. Default: a new seed."
)
@click.option(
    "--minutes",
    type=click.FloatRange(0, 10_000, min_open=True),
    default=2.0,
    metavar="N",
    help="Stop after N minutes, with the time to shorten a failure. Default: 2.",
)
@options.out
@options.edition
@options.yes
@options.fault
def command(
    path: Path | None,
    seed: int | None,
    minutes: float,
    out: Path | None,
    edition: str | None,
    yes: bool,
    fault: str | None,
) -> int:
    """Search for SMI faults with random behaviour of the MDM. It exits as `run` does."""
    began = time.monotonic()
    seed = random.randrange(10**6) if seed is None else seed

    folder = new_folder(out)
    with (
        profiles_for([path] if path else [], ["smi"], edition, fault) as [profile],
    ):
        if not any(item.good for item in profile.items):
            raise InputError(f"{path}: items: the search needs a good payload. Add one to an item.")
        terminal, interrupted = Terminal(), False
        with Lab(profile) as lab:
            lab.before_restart = lambda: ask_before_restart(terminal, profile, yes)
            devices = [identify(lab)]
            ask_permission(terminal, devices, profile, yes)
            terminal.say(f"Searching for {minutes:g} min with --seed {seed}")
            bundle = new_bundle(
                folder, profile, devices, standard_cases(profile), [], None if path else Reference(fault=fault)
            )
            recorder = Recorder(bundle, began)
            try:
                Search(lab, recorder, seed, began, 60 * minutes, terminal.say).run()
            except KeyboardInterrupt:
                interrupted = True
            bundle.results.notes += filter(None, [restore(lab)])
    if recorder.failure:
        raise recorder.failure
    lines = publish(bundle, allure_report=False, interrupted=interrupted)
    terminal.summary(bundle.results)
    for line in lines:
        terminal.say(line)
    return exit_status(bundle.results)
