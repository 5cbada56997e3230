"""The jobs that go on from an earlier run: `--resume` and `--failed`."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from smi_conformance.cli.shared.job import Job
from smi_conformance.evidence.bundle import write_whole
from smi_conformance.evidence.rejudge import OWN
from smi_conformance.evidence.resume import Earlier
from smi_conformance.evidence.stored import open_bundle
from smi_conformance.judging.causes import causes_of
from smi_conformance.judging.results import Results
from smi_conformance.planning.repeat import Repeat
from smi_conformance.text import InputError, suggestion


def _own_features(results: Results, read: Callable[[str], bytes], scratch: Path) -> list[Path]:
    features = []
    for position, name in enumerate(name for name in results.provenance.features if name.startswith(OWN)):
        # A copy is named NUMBER-NAME, and gets that name again.
        features.append(scratch / str(position) / (Path(name).name.partition("-")[2] or "own.feature"))
        write_whole(features[-1], read(name))
    return features


def _selects(job: Job) -> bool:
    return bool(job.requirements or job.features or job.skip_long or job.quick or job.shuffle is not None)


def as_before(job: Job, earlier: Earlier, scratch: Path) -> Job:
    """The job that finishes an earlier run: its selection, its features, and its reference device if it had one."""
    results, folder = earlier.results, earlier.folder
    chosen = _selects(job) or job.scenarios or job.failed or (job.thorough and not results.thorough)
    if chosen or (job.out and job.out.resolve() != folder.resolve()):
        raise InputError(
            "--resume keeps the run's folder and selection. Leave out --out, --requirement, --scenario, --feature, "
            "--skip-long, --quick, --thorough, --failed and --shuffle."
        )
    job = replace(
        job,
        features=_own_features(results, lambda name: (folder / name).read_bytes(), scratch),
        suites=job.suites or results.suites,
        thorough=results.thorough,
        further={scenario.id for scenario in results.scenarios},
    )
    if results.reference is None:
        if not (job.profiles or job.files):
            raise InputError(f"{folder}: the run began with --profile or --nodeset. Give the same again.")
        return job
    if job.profiles or job.files or job.fault not in (None, results.reference.fault):
        raise InputError(f"{folder}: the run tested the reference device. Leave out --profile, --nodeset and --fault.")
    return replace(
        job, fault=results.reference.fault, edition=job.edition or results.edition, clock=job.clock or results.clock
    )


def repeating(job: Job, scratch: Path) -> Job:
    """The job that runs again what went wrong in `job.failed`. The device may have other software by now."""
    assert job.failed is not None
    if _selects(job) or job.thorough or job.isolate or job.workers or len(job.profiles) > 1:
        raise InputError(
            "--failed takes its scenarios and their order from the bundle, and runs them on one bench. "
            "Give one --profile, and choose among them only with --scenario."
        )
    with open_bundle(job.failed) as stored:
        results, profile = stored.results(), stored.profile()
        features = _own_features(results, stored.read, scratch)
    if results.reference is None and not (job.profiles or job.files):
        raise InputError(f"{job.failed}: the run tested your device. Add --profile.")
    if results.coverage is not None:
        raise InputError(f"{job.failed}: this is an exploration. Run the features that it wrote, with --feature.")
    # An earlier release has stored none.
    results.causes = causes_of(results, profile)
    repeat = Repeat(results, job.scenarios)
    if job.scenarios and not repeat.ids:
        known = [key for cause in results.causes for key in cause.scenarios]
        remedy = suggestion(job.scenarios[0], known) if known else "Nothing did."
        raise InputError(f'--scenario: no "{job.scenarios[0]}" failed or was inconclusive in {job.failed}. {remedy}')
    if results.reference is not None and not job.profiles:
        job = replace(job, edition=job.edition or results.edition, clock=job.clock or profile.clock.kind)
    suites = job.suites or results.suites
    return replace(job, scenarios=(), features=features, suites=suites, repeat=repeat, further=set(repeat.ids))


def repeat_options(job: Job, folder: Path) -> list[str]:
    """Those of `run` that try this job's failures again."""
    words = [word for path in job.profiles[:1] for word in ("--profile", str(path))]
    words += ["--fault", job.fault] if job.fault else []
    words += [word for path in job.steps for word in ("--steps", str(path))]
    return [*words, "--failed", str(folder), *(["--nodeset", *map(str, job.files)] if job.files else [])]
