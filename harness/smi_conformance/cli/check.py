from itertools import groupby
from pathlib import Path

import click
import tomli_w

from smi_conformance.cli.shared import live, options
from smi_conformance.cli.shared.target import ask_before_restart, ask_permission
from smi_conformance.driving.check.findings import Change, Findings
from smi_conformance.driving.check.trial import Trial
from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify, restore
from smi_conformance.evidence.bundle import write_whole
from smi_conformance.evidence.features import standard_cases
from smi_conformance.planning.forecast import Forecast
from smi_conformance.reporting import progress
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.text import InputError, toml_string


@click.command("check")
@click.option("--profile", "path", type=options.PATH, required=True, metavar="FILE", help="The device's profile.")
@click.option(
    "--write",
    type=options.PATH,
    metavar="FILE",
    help="Write the corrected profile to this new file beside the old one.",
)
@options.yes
def command(path: Path, write: Path | None, yes: bool) -> int:
    """Try the set-up: the connection, the binding, the timers, each payload and each bench action.

    It gives no verdict on the device. It exits with 0 if the set-up is right, and with 2 if you must change
    something.
    """
    if write and (write.exists() or write.resolve().parent != path.resolve().parent):
        raise InputError(f"{write}: give --write a new file in the folder of {path}, so that its paths still hold.")
    terminal = Terminal()
    findings = Findings(path, terminal.say)
    with Lab(findings.profile) as lab:
        lab.before_restart = lambda: ask_before_restart(terminal, findings.profile, yes)
        device = identify(lab)
        ask_permission(terminal, [device], findings.profile, yes)
        terminal.say("The connection and the binding work.")
        for each in device.discrepancies:
            if each.kind == "package":
                packages = [*findings.profile.device.packages, each.name]
                findings.change("the device offers that package", (("device", "packages"), packages))
            else:
                findings.problem(each.remedy)
        trial = Trial(lab, findings)
        try:
            with live.shown(terminal, lab, with_steps=False):
                if "smi" in findings.profile.device.suites:
                    trial.smi()
                trial.bench(standard_cases(findings.profile))
        finally:
            if problem := restore(lab):
                findings.problem(problem)
        trial.deadlines()
    progress.say_missing(terminal, Forecast.of(standard_cases(findings.profile), findings.profile))
    _say_changes(terminal, findings, path)
    if write:
        write_whole(write, tomli_w.dumps(findings.tables))
        terminal.say(f"The profile with these changes: {write}")
    for problem in findings.problems:
        terminal.say(f"To correct: {problem}", "fail")
    if findings.changes or findings.problems:
        return 2
    terminal.say("The set-up is right.", "pass")
    return 0


def _toml(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_toml(each)}' for key, each in value.items())} }}"
    return toml_string(value) if isinstance(value, str) else str(value).lower()


def _say_changes(terminal: Terminal, findings: Findings, path: Path) -> None:
    def table(change: Change) -> tuple[str | int, ...]:
        return change.place[:2] if change.place[0] == "items" else change.place[:1]

    if findings.changes:
        terminal.say()
        terminal.say(f"Change these lines of {path}:", "fail")
    for place, changes in groupby(sorted(findings.changes.values(), key=table), table):
        own = findings.tables["items"][place[1]] if len(place) > 1 else findings.tables[str(place[0])]
        terminal.say(f"[[items]]  # name = {_toml(own['name'])}" if len(place) > 1 else f"[{place[0]}]")
        for key, why in {change.place[len(place)]: change.why for change in changes}.items():
            terminal.say(f"{key} = {_toml(own[key])}  # {why}")
