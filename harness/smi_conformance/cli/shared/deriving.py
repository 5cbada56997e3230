"""What `judge` and `merge` both do: a new bundle from stored ones."""

from collections.abc import Sequence
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path

from smi_conformance.evidence.bundle import new_folder
from smi_conformance.evidence.derive import Command, derive
from smi_conformance.evidence.manifest import check_zip_is_new
from smi_conformance.evidence.signing import key_for
from smi_conformance.evidence.stored import MALFORMED, Stored, open_bundle
from smi_conformance.evidence.verification import audit_bundle
from smi_conformance.judging.results import Derived
from smi_conformance.judging.waiving import exit_status
from smi_conformance.reporting.derived import write
from smi_conformance.reporting.recheck import check_reports
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.text import InputError

MAX_LISTED = 50


def make(command: Command, paths: Sequence[Path], out: Path | None, sign: Path | None, pack: bool) -> int:
    folder = new_folder(out)
    for path in paths:
        if folder.resolve().is_relative_to(path.resolve()):
            raise InputError(f"{folder}: the folder is inside {path}, which must not change. Choose another --out.")
    key = key_for(sign, [folder, *paths])
    if pack:
        check_zip_is_new(folder)
    with ExitStack() as stack:
        sources = [stack.enter_context(open_bundle(path)).within() for path in paths]
        for source in sources if command == "merge" else ():
            _check_intact(source)
        try:
            made = derive(command, sources, datetime.now(UTC))
            lines = write(made, sources, folder, key, pack)
        except MALFORMED as error:
            raise InputError(
                f"{', '.join(map(str, paths))}: holds what the suite never writes ({str(error)[:80]!r}). "
                "`verify` names the file."
            ) from None
    terminal, derived = Terminal(), made.results.derived
    assert derived is not None
    if command == "judge" or derived.changes:
        _say_changes(terminal, derived)
    terminal.summary(made.results)
    for line in lines:
        terminal.say(line)
    return exit_status(made.results)


def _check_intact(source: Stored) -> None:
    audit = audit_bundle(source)
    check_reports(audit)
    if problems := audit.all_problems():
        raise InputError(
            f"{source.path}: its evidence does not hold, so it is not merged. {problems[0]} "
            "`verify` lists all that is wrong. A run that was killed must first be finished with `run --resume`."
        )


def _say_changes(terminal: Terminal, derived: Derived) -> None:
    terminal.say(f"Differs from the stored verdicts: {len(derived.changes) or 'nothing'}")
    # What now fails comes first, and then what no longer does.
    changes = sorted(derived.changes, key=lambda change: (change.verdict != "fail", change.stored != "fail"))
    for change in changes[:MAX_LISTED]:
        run = f" (run {change.run + 1})" * (len(derived.runs) > 1)
        verdicts = f"{change.stored or 'not listed'} -> {change.verdict or 'not listed'}"
        terminal.say(f"  {change.scenario}{run}: {verdicts}. {change.reason}", change.verdict or "")
    if len(changes) > MAX_LISTED:
        terminal.say(f"  ... and {len(changes) - MAX_LISTED} more in the report.")
