"""What the options of `run` and `plan` ask for: the profiles, and the scenarios."""

import random
import shutil
import tempfile
from collections.abc import Collection, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from types import ModuleType
from typing import Any

from smi_conformance.cli.shared.target import profiles_for
from smi_conformance.evidence.features import own_cases, own_features, standard_cases, standard_features
from smi_conformance.judging.results import GENERATED, Discrepancy
from smi_conformance.planning.quick import quick
from smi_conformance.planning.repeat import Repeat
from smi_conformance.profile.model import Profile
from smi_conformance.profile.reader import check_profile
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.scenarios.cases import Case, cases_of
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.scenarios.generated.walks import all_walks
from smi_conformance.scenarios.selection import matching, named, requirement_named, select
from smi_conformance.spec.catalogue import SUITES, suite_of
from smi_conformance.text import InputError, file_name, spelt_out


@dataclass(frozen=True)
class Job:
    profiles: Sequence[Path] = ()
    out: Path | None = None
    suites: Sequence[str] = ()
    requirements: Sequence[str] = ()
    scenarios: Sequence[str] = ()
    edition: str | None = None
    features: Sequence[Path] = ()
    steps: Sequence[Path] = ()
    files: Sequence[Path] = ()
    skip_long: bool = False
    quick: bool = False
    thorough: bool = False
    # IDs of scenarios to run although the standard run leaves them out.
    further: Collection[str] = ()
    isolate: bool = False
    shuffle: int | None = None
    exitfirst: bool = False
    yes: bool = False
    sign: Path | None = None
    pack: bool = False
    resume: Path | None = None
    failed: Path | None = None
    # What `failed` asks for, once its bundle has been read.
    repeat: Repeat | None = None
    verbose: bool = False
    capture: Path | None = None
    workers: Sequence[str] = ()
    no_allure_report: bool = False
    fault: str | None = None
    clock: str | None = None

    @property
    def order(self) -> dict[str, Any]:
        pins = {"pins": self.repeat.pins} if self.repeat else {}
        return {"isolate": self.isolate, "keep_order": self.shuffle is not None, **pins}


def requirements_of(job: Job, suites: Sequence[str]) -> list[str]:
    return [requirement_named(text, suites) for text in job.requirements]


def profiles_of(job: Job, stack: ExitStack) -> list[Profile]:
    """Without a profile, the requirements that were asked for decide the reference device's suites."""
    if job.files:
        return [_nodeset_profile(job, stack)]
    suites = job.suites or ([] if job.profiles else list(dict.fromkeys(map(suite_of, requirements_of(job, SUITES)))))
    return stack.enter_context(profiles_for(job.profiles, suites, job.edition, job.fault, job.clock))


def _nodeset_profile(job: Job, stack: ExitStack) -> Profile:
    if job.profiles or set(job.suites) - {"sdi-io"}:
        raise InputError("--nodeset checks files for the sdi-io suite. Leave out --profile and other suites.")
    device = {
        "name": ", ".join(spelt_out(path.name) for path in job.files),
        "suites": ["sdi-io"],
        "packages": ["basic", "flashing"],
    }
    folder, names = Path.cwd(), [str(path) for path in job.files]
    if spelt_out(names) != names:
        # A profile holds only UTF-8, so it names copies.
        folder, names = Path(stack.enter_context(tempfile.TemporaryDirectory())), list(map(file_name, names))
        for path, name in zip(job.files, names, strict=True):
            shutil.copyfile(path, folder / name)
    return check_profile({"format": 1, "device": device, "sdi_io": {"nodeset": names}}, folder, "--nodeset")


def own_of(job: Job, profile: Profile, terminal: Terminal) -> tuple[list[FeatureText], list[ModuleType]]:
    """The user's own features and steps, once they are known to mean what they say."""
    if not (job.features or job.steps):
        return [], []
    from smi_conformance.plugin.supplier_steps import SupplierSteps, load

    features, modules = own_features(job.features, profile.device.suites), [load(path) for path in job.steps]
    steps = SupplierSteps.of_modules(profile, modules)
    for warning in (warning for feature in features for warning in steps.check(feature)):
        terminal.say(warning, "inconclusive")
    return features, modules


def _further(job: Job, profile: Profile) -> set[str]:
    """A scenario that the standard run leaves out is taken if it is named, or if a pattern matches no other."""
    if not job.scenarios or job.features:
        return set(job.further)
    written = cases_of(standard_features(profile.device.suites), profile)
    standard = [case for case in written if not case.optional]
    others = [case.planned.id for case in written if case.optional]
    if any(pattern.startswith(GENERATED) for pattern in job.scenarios):
        others += [walk.id for walk in all_walks(profile.device.edition)]
    unknown = [pattern for pattern in job.scenarios if not matching(standard, pattern)]
    return {*job.further, *(key for key in others for pattern in unknown if fnmatchcase(key, pattern))}


def choose(
    job: Job,
    requirements: list[str],
    profile: Profile,
    features: Sequence[FeatureText],
    discrepancies: Sequence[Discrepancy] = (),
) -> tuple[list[Case], list[Case]]:
    """Every scenario of the suites, and those to run."""
    for requirement in requirements:
        if suite_of(requirement) not in profile.device.suites:
            raise InputError(f"--requirement: {requirement} needs --suite {suite_of(requirement)}.")
    if job.quick and job.thorough:
        raise InputError("--quick takes less than the standard run, and --thorough more. Give one of them.")
    standard = standard_cases(profile, discrepancies, None if job.thorough else _further(job, profile))
    own = own_cases(profile, features, discrepancies)
    offered = [case for case in own or standard if not case.skipped]
    if not offered:
        raise InputError(f"{features[0].source}: every scenario has the tag @skip, so nothing would run. Remove one.")
    chosen = {case.planned.id for scenario in job.scenarios for case in named(offered, scenario)}
    if job.repeat:
        offered, chosen = [*standard, *own], set(job.repeat.ids)
    elif requirements or not job.scenarios:
        chosen |= {case.planned.id for case in select(offered, requirements, job.skip_long)}
    selected = [case for case in offered if case.planned.id in chosen]
    selected = quick(selected, profile) if job.quick else selected
    if job.shuffle is not None:
        random.Random(job.shuffle).shuffle(selected)
    return standard + own, selected
