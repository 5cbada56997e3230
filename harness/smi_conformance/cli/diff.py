from pathlib import Path

import click

from smi_conformance.cli.shared import options
from smi_conformance.evidence.compare import changed_nodes, changes, circumstances, damage
from smi_conformance.evidence.stored import open_bundle
from smi_conformance.reporting.terminal import Terminal

_HEADINGS = {
    "regression": ("Regressions", "fail"),
    "fix": ("Fixes", "pass"),
    "untested": ("No longer tested", "not-tested"),
    "new": ("Newly passed", "pass"),
}


@click.command("diff")
@click.argument("old", type=options.PATH)
@click.argument("new", type=options.PATH)
def command(old: Path, new: Path) -> int:
    """Compare two runs. OLD and NEW are their folders or zip files.

    It exits with 1 if something fails in NEW that did not fail in OLD. It exits with 3 if something is no longer
    tested or a bundle is damaged, and otherwise with 0.
    """

    with open_bundle(old) as first, open_bundle(new) as second:
        before, after, nodes = first.results(), second.results(), (first.nodes(), second.nodes())
        damaged = [(old, damage(first, before)), (new, damage(second, after))]
    terminal, then, now = Terminal(), circumstances(before), circumstances(after)
    found = list(changes(before, after))
    for kind, (heading, style) in _HEADINGS.items():
        own = [change for change in found if change.kind == kind]
        terminal.say(f"{heading}: {len(own) or 'none'}", style if own else "")
        for change in own:
            terminal.say(f"  {change.subject}: {change.old} -> {change.new}. {change.reason}".rstrip())
    unselected = [change for change in found if change.kind == "unselected"]
    for what, of_requirements in (("Scenarios not selected", False), ("Requirements not selected in full", True)):
        if own := [change for change in unselected if (change.subject in before.requirements) == of_requirements]:
            failed = sum(change.old == "fail" for change in own)
            terminal.say(f"{what} in the new run: {len(own)}, of which {failed} failed before", "not-tested")
    for name in then:
        if then[name] != now[name]:
            terminal.say(f"{name}: {then[name]} -> {now[name]}")
    for line in changed_nodes(*nodes):
        terminal.say(line)
    for note in dict.fromkeys([*before.notes, *after.notes]):
        terminal.say(
            note if note in before.notes and note in after.notes else f"{new if note in after.notes else old}: {note}"
        )
    for path, problems in damaged:
        if problems:
            terminal.say(f"{path}: the evidence is damaged, so do not rely on it. {problems[0]}", "inconclusive")
    kinds = {change.kind for change in found}
    return (
        1
        if "regression" in kinds
        else 3
        if kinds & {"untested", "unselected"} or any(problems for _, problems in damaged)
        else 0
    )
