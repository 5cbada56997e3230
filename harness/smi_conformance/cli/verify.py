from collections.abc import Sequence
from pathlib import Path

import click

from smi_conformance.cli.shared import options
from smi_conformance.evidence.bundle import write_whole
from smi_conformance.evidence.captures import capture_sha256, check_captures
from smi_conformance.evidence.signing import read_public_key
from smi_conformance.evidence.stored import open_bundle, traces_of
from smi_conformance.evidence.verification import audit_bundle
from smi_conformance.reporting.document_texts import read_texts
from smi_conformance.reporting.recheck import check_reports, fresh_report
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.text import InputError

MAX_LISTED = 50
MAX_LITTER = 20


@click.command("verify")
@click.argument("bundle", type=options.PATH)
@click.option(
    "--key", type=options.PATH, metavar="FILE", help="The signer's public key or certificate, as you got it from them."
)
@click.option(
    "--report",
    type=options.PATH,
    metavar="FILE",
    help="If the evidence holds, write a report of your own to this file.",
)
@click.option(
    "--texts",
    type=options.PATH,
    metavar="CSV",
    help="In --report, show the documents' text from your table of ID and text.",
)
@click.option(
    "--capture",
    "captures",
    type=options.PATH,
    multiple=True,
    metavar="FILE",
    help="Check that this capture is the run's own. May be repeated.",
)
def command(bundle: Path, key: Path | None, report: Path | None, texts: Path | None, captures: Sequence[Path]) -> int:
    """Check that the evidence of a run is as it was made. BUNDLE is its folder or zip file. It needs no device.

    It exits with 0 if the evidence holds, whatever its verdict, and with 1 if it does not. It exits with 2 if the
    bundle was refused, and with 3 if the run is incomplete or not everything could be checked.
    """

    if report and (report.exists() or report.resolve().is_relative_to(bundle.resolve())):
        raise InputError(f"{report}: the file exists, or is inside the bundle. Give --report a new file elsewhere.")
    if texts and not report:
        raise click.UsageError("--texts shows your table in a fresh report. Add --report FILE.")
    table = read_texts(texts) if texts else None
    digests = {path: capture_sha256(path) for path in captures}
    trusted = read_public_key(key) if key else None
    with open_bundle(bundle) as stored:
        audit = audit_bundle(stored, trusted)
        check_reports(audit)
        check_captures(audit, digests)
        problems, doubts = audit.all_problems(), audit.all_doubts()
        page = fresh_report(audit, table.by_id if table else {}) if report and not problems else None

    terminal = Terminal()
    if audit.results:
        terminal.say("The bundle claims:")
        terminal.claims(audit.results)
        terminal.say()
        doubts += [] if audit.results.complete else ["The run is incomplete."]
    for each in audit.everything():
        maker = (
            "this build" if each.this_build else f"release {each.release.name}" if each.release else "an unknown build"
        )
        terminal.say(f"{each.stored.folder and f'{each.stored.folder[:-1]}: '}Made by {maker}. Checked:")
        for check in each.applied:
            terminal.say(f"  - {check}")
    notes = [note for each in audit.everything() for note in each.notes]
    notes += [table.summary] if table else []
    if litter := sorted(stored.litter):
        more = f" and {len(litter) - MAX_LITTER} more" * (len(litter) > MAX_LITTER)
        notes.insert(0, f"Ignored, since a file manager adds such files: {', '.join(litter[:MAX_LITTER])}{more}.")
    for lines, label, style in ((notes, "Note", ""), (doubts, "Open", "inconclusive"), (problems, "Wrong", "fail")):
        for line in lines[:MAX_LISTED]:
            terminal.say(f"{label}: {line}", style)
        if len(lines) > MAX_LISTED:
            terminal.say(f"... and {len(lines) - MAX_LISTED} more.")
    terminal.say(audit.seal.origin)
    if problems:
        terminal.say("The evidence does not hold. Do not rely on its verdicts.", "fail")
        return 1
    if report and page:
        write_whole(report, page)
        terminal.say(f"Report: {report}")
    traces = len(traces_of(audit.results)) if audit.results else 0
    checked = f"{len(stored.sizes)} files checked, {traces} trace{'s' * (traces != 1)} judged again."
    if doubts:
        terminal.say(f"The evidence holds, but for what is open. {checked}", "inconclusive")
        return 3
    terminal.say(f"The evidence holds. {checked}", "pass")
    return 0
