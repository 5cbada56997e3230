import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
from pydantic import ValidationError

from smi_conformance.cli.shared import options
from smi_conformance.cli.shared.target import profiles_for
from smi_conformance.evidence.bundle import new_folder, write_whole
from smi_conformance.evidence.provenance import build_sha256
from smi_conformance.evidence.stored import MAX_DOCUMENT_BYTES
from smi_conformance.profile.model import Profile
from smi_conformance.profile.reader import read_profile
from smi_conformance.reporting.document_texts import read_texts
from smi_conformance.reporting.dossier import sbom, specification, validation
from smi_conformance.reporting.dossier.identity import SHORT
from smi_conformance.reporting.fault_matrix import Matrix
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.selfcheck.matrix import choose, run_selfcheck
from smi_conformance.spec.catalogue import EDITIONS, SUITES
from smi_conformance.text import InputError, read_text

SPECIFICATION, VALIDATION, SBOM = "test-specification.html", "tool-validation.html", "sbom.cdx.json"
_AGAIN = "Run `selfcheck` with this build, or leave out --selfcheck."


@click.command("dossier")
@options.out
@options.suites
@options.edition
@click.option(
    "--profile", type=options.PATH, metavar="FILE", help="Specify the tests for this device. It is not contacted."
)
@click.option(
    "--texts", type=options.PATH, metavar="CSV", help="Show the documents' text from your table of ID and text."
)
@click.option(
    "--selfcheck",
    "stored",
    type=options.PATH,
    multiple=True,
    metavar="DIR",
    help="Use the results of an earlier `selfcheck` of this build. May be repeated.",
)
@click.option(
    "--sample", type=click.IntRange(1), metavar="N", help="Try only N faults. The validation report then says so."
)
@click.option("--seed", type=int, default=0, show_default=True, metavar="N", help="The seed for --sample.")
@click.option(
    "--jobs",
    type=click.IntRange(1, 256),
    default=os.cpu_count() or 1,
    metavar="N",
    help="Run N processes at once. Default: one for each core.",
)
def command(out: Path | None, **chosen: Any) -> int:
    """Write this build's test specification, tool validation report and bill of materials.

    Without --selfcheck it runs `selfcheck` itself, which takes a long time.
    """
    if chosen["stored"] and chosen["sample"]:
        raise click.UsageError("--sample narrows a new selfcheck. Leave it out, or leave out --selfcheck.")

    write_dossier(Job(**chosen), new_folder(out))
    return 0


@dataclass(frozen=True)
class Job:
    suites: Sequence[str]
    edition: str | None
    profile: Path | None
    texts: Path | None
    stored: Sequence[Path]
    sample: int | None
    seed: int
    jobs: int


def write_dossier(job: Job, folder: Path) -> None:
    terminal = Terminal()
    declared = read_profile(job.profile, job.suites, job.edition) if job.profile else None
    suites = [suite for suite in SUITES if suite in (declared.device.suites if declared else job.suites or SUITES)]
    # All input is read before anything is written.
    selfcheck = _results(job.stored, suites) if job.stored else None
    table = read_texts(job.texts) if job.texts else None
    texts = table.by_id if table else {}
    bom = sbom.bill_of_materials()
    if declared:
        write_whole(folder / SPECIFICATION, specification.render([declared], for_device=True, texts=texts))
    else:
        # On a real clock, so that no scenario asks for the bench action that steps one.
        with profiles_for((), suites, job.edition, None, "real") as [reference]:
            editions = EDITIONS if "smi" in suites and not job.edition else [reference.device.edition]
            profiles = [_in(reference, each) for each in reversed(editions)]
            page = specification.render(profiles, for_device=False, texts=texts)
        write_whole(folder / SPECIFICATION, page)
    write_whole(folder / SBOM, sbom.as_json(bom))
    if table:
        terminal.say(table.summary)
    terminal.say(f"Test specification: {folder / SPECIFICATION}")
    terminal.say(f"Bill of materials: {folder / SBOM}")
    if selfcheck is None:
        mutants = choose(suites, None, (), job.sample, job.seed)
        run_selfcheck(mutants, folder / "selfcheck", job.jobs, with_steps=job.sample is None)
        selfcheck = _results([folder / "selfcheck"], suites)
    write_whole(folder / VALIDATION, validation.render(selfcheck, bom))
    for warning in selfcheck.warnings():
        terminal.say(warning, "inconclusive")
    terminal.say(f"Tool validation: {folder / VALIDATION}")


def _in(profile: Profile, edition: str) -> Profile:
    return profile.model_copy(update={"device": profile.device.model_copy(update={"edition": edition})})


def _matrix(place: Path) -> Matrix:
    path = place / "selfcheck.json" if place.is_dir() else place
    try:
        matrix = Matrix.model_validate_json(read_text(path, MAX_DOCUMENT_BYTES))
    except ValidationError:
        raise InputError(f"{path}: the file is truncated, or this release did not write it. {_AGAIN}") from None
    if matrix.build_sha256 != build_sha256():
        other = matrix.build_sha256[:SHORT] or "unnamed"
        raise InputError(f"{path}: another build wrote it ({other}; this is {build_sha256()[:SHORT]}). {_AGAIN}")
    return matrix


def _results(places: Sequence[Path], suites: Sequence[str]) -> validation.Selfcheck:
    """Held against this build's faults, since a file does not say how it was narrowed down."""
    matrices = [_matrix(place) for place in places]
    known = {(each.suite, each.edition, each.fault.name) for each in choose(suites, None, (), None, 0)}
    # Of two results for one fault or step, the worse is last and stands.
    rows = sorted((row for each in matrices for row in each.faults), key=lambda row: row.outcome == "survived")
    faults = {(row.suite, _edition_of(row.suite, row.edition), row.fault): row for row in rows if row.suite in suites}
    steps = sorted((step for each in matrices for step in each.steps), key=lambda step: step.outcome == "never failed")
    named = ", ".join(map(str, places))
    if not faults:
        raise InputError(f"{named}: the results have no fault of {', '.join(suites)}. {_AGAIN}")
    if stray := faults.keys() - known:
        raise InputError(f'{named}: this build has no fault "{min(stray)[2][:80]}". {_AGAIN}')
    counted = Counter(suite for suite, *_ in known)
    return validation.Selfcheck(
        list(faults.values()),
        list({step.place: step for step in steps if step.suite in suites}.values()),
        all(each.complete for each in matrices),
        {suite: counted[suite] for suite in suites},
    )


def _edition_of(suite: str, edition: str) -> str:
    """Only SMI has editions."""
    return edition if suite == "smi" else EDITIONS[-1]
