"""The work of `run`, from profiles to exit status."""

import random
import tempfile
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from smi_conformance.cli.target import ask_permission, profiles_for
from smi_conformance.evidence.bundle import new_folder
from smi_conformance.evidence.verdicts import EXIT_STATUS
from smi_conformance.profile.model import Profile
from smi_conformance.profile.reader import check_profile
from smi_conformance.profile.waivers import known_requirement
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.spec.catalogue import suite_of
from smi_conformance.text import InputError, suggestion

if TYPE_CHECKING:
    from smi_conformance.plugin.cases import Case


@dataclass(frozen=True)
class Job:
    profiles: Sequence[Path] = ()
    out: Path | None = None
    suites: Sequence[str] = ()
    requirements: Sequence[str] = ()
    scenarios: Sequence[str] = ()
    edition: str | None = None
    features: Sequence[Path] = ()
    files: Sequence[Path] = ()
    skip_long: bool = False
    shuffle: int | None = None
    yes: bool = False
    sign: Path | None = None
    pack: bool = False
    resume: Path | None = None
    workers: Sequence[str] = ()
    no_allure_report: bool = False
    fault: str | None = None
    clock: str | None = None


def run(job: Job, began: float) -> int:
    terminal = Terminal()
    try:
        requirements = [known_requirement(text) for text in job.requirements]
    except ValueError as error:
        raise InputError(f"--requirement: {error}") from None
    folder = new_folder(job.out)
    with ExitStack() as stack:
        if job.files:
            profiles = [_nodeset_profile(job)]
        else:
            suites = job.suites or ([] if job.profiles else list(dict.fromkeys(map(suite_of, requirements))))
            profiles = stack.enter_context(profiles_for(job.profiles, suites, job.edition, job.fault, job.clock))
        profile = profiles[0]

        from smi_conformance.plugin.launch import launch
        from smi_conformance.plugin.recording import Recorder, new_bundle
        from smi_conformance.plugin.runner import Record, Runner
        from smi_conformance.reporting.publish import publish
        from smi_conformance.roles.lab import Lab
        from smi_conformance.roles.preflight import identify, restore

        cases, selected = _choose(job, requirements, profile, Path(stack.enter_context(tempfile.TemporaryDirectory())))
        lab = stack.enter_context(Lab(profile))
        devices = [identify(lab)]
        _announce(terminal, profile, selected)
        ask_permission(terminal, devices, profile, job.yes)
        bundle = new_bundle(folder, profile, devices, cases, selected)
        recorder = Recorder(bundle, began)

        def record(finished: Record) -> bool:
            terminal.scenario(finished.result, len(selected))
            return recorder.add(finished)

        try:
            if selected:
                launch(selected, Runner(selected, lab, record, bundle.results.notes), folder / "allure-results")
        except KeyboardInterrupt:
            terminal.say("Stopped. Restoring the device; press Ctrl-C again to leave it as it is.")
        bundle.results.notes += filter(None, [restore(lab)])
    if recorder.failure:
        raise recorder.failure
    lines = publish(bundle, not job.no_allure_report)
    terminal.summary(bundle.results)
    for line in lines:
        terminal.say(line)
    return EXIT_STATUS[bundle.results.verdict]


def _nodeset_profile(job: Job) -> Profile:
    if job.profiles or set(job.suites) - {"sdi-io"}:
        raise InputError("--nodeset checks files for the sdi-io suite. Leave out --profile and other suites.")
    device = {
        "name": ", ".join(path.name for path in job.files),
        "suites": ["sdi-io"],
        "packages": ["basic", "flashing"],
    }
    raw = {"format": 1, "device": device, "sdi_io": {"nodeset": [str(path) for path in job.files]}}
    return check_profile(raw, Path.cwd(), "--nodeset")


def _choose(job: Job, requirements: list[str], profile: Profile, scratch: Path) -> "tuple[list[Case], list[Case]]":
    """Every scenario of the suites, and those to run."""
    from smi_conformance.plugin.cases import own_cases, select, standard_cases

    for requirement in requirements:
        if suite_of(requirement) not in profile.device.suites:
            raise InputError(f"--requirement: {requirement} needs --suite {suite_of(requirement)}.")
    standard, own = standard_cases(profile), own_cases(profile, job.features, scratch)
    offered = {case.planned.id: case for case in own or standard}
    for scenario in job.scenarios:
        if scenario not in offered:
            raise InputError(f'--scenario: there is no "{scenario}". {suggestion(scenario, offered)}')
    selected = select(list(offered.values()), requirements, job.skip_long) if requirements or not job.scenarios else []
    chosen = {*job.scenarios, *(case.planned.id for case in selected)}
    selected = [case for key, case in offered.items() if key in chosen]
    if job.shuffle is not None:
        random.Random(job.shuffle).shuffle(selected)
    return standard + own, selected


def _announce(terminal: Terminal, profile: Profile, selected: "Sequence[Case]") -> None:
    missing = Counter(
        reason
        for case in selected
        for reason in (case.omitted if case.foregone is None else [case.foregone.reason])
        if case.foregone is None or case.foregone.verdict == "not-tested"
    )
    for reason, count in missing.items():
        terminal.say(f"Will not be tested ({count} scenario{'s' * (count > 1)}): {reason}", "not-tested")
    running = [case for case in selected if case.foregone is None]
    if profile.clock.kind != "stepped" and (seconds := sum(case.seconds for case in running)):

        def span(device_seconds: float) -> timedelta:
            return timedelta(seconds=round(device_seconds / profile.clock.rate))

        line = f"This will take about {span(seconds)} for timers, plus the reboots of {len(running)} scenarios."
        long = sum(case.seconds for case in running if case.long)
        terminal.say(line + (f" --skip-long saves {span(long)}." if long else ""))
