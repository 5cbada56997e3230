"""Whether a standard run explains a single fault as one cause, and whether `--failed` then confirms its fix.

    python benchmarks/causes.py [--sample 100] [--seed 1] [--edition bl4r4] [--keep FOLDER]

With --keep, the bundles stay. A second call runs only the faults that are missing there, and groups the failures of
the others again from their traces.
"""

import argparse
import json
import random
import shutil
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from contextlib import ExitStack
from functools import cache
from itertools import combinations
from pathlib import Path
from statistics import median
from typing import NamedTuple

import tomli_w
from bench_time import cost_of
from measuring import Row, at_least, at_most, device, show, suite

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify
from smi_conformance.evidence.bundle import PROFILE, RESULTS
from smi_conformance.evidence.features import standard_cases
from smi_conformance.evidence.stored import parse_trace
from smi_conformance.judging.causes import causes_of
from smi_conformance.judging.departure import departure_in
from smi_conformance.judging.results import Results
from smi_conformance.judging.verdicts import VERDICTS
from smi_conformance.planning.forecast import Forecast
from smi_conformance.planning.repeat import Repeat
from smi_conformance.plugin.launch import launch
from smi_conformance.plugin.recording import new_bundle
from smi_conformance.plugin.runner import Record, Runner
from smi_conformance.profile.model import Profile
from smi_conformance.profile.reader import read_profile
from smi_conformance.reference.bench import request
from smi_conformance.reference.settings import Fault, all_faults
from smi_conformance.scenarios.selection import select
from smi_conformance.spec.catalogue import EDITIONS, sources
from smi_conformance.text import file_name

SAMPLE, SEED = 100, 1
# Wall seconds. The reference device reacts before it answers, so longer waits only slow the benchmark down.
DEADLINES = {"reaction": 0.5, "verification": 0.5, "boot": 2}


class Run(NamedTuple):
    fault: Fault
    results: Results
    profile: Profile

    def names_its_fault(self, requirements: list[str]) -> bool:
        return bool(set(requirements[:1]) & set(sources(self.fault.requirement)))


class Repeated(NamedTuple):
    """What became of the command that the first cause prints."""

    scenario: str
    fails_again: bool
    confirms_fix: bool
    minutes: float


def _seed_fault(profile: Path, *fault: str) -> None:
    request(tomllib.loads(profile.read_text())["bench"]["options"]["port"], ["use-fault", *fault])


def _hurried(written: Path, fault: Fault) -> Path:
    """A late fault is late by a share of the written deadline."""
    tables, copy = tomllib.loads(written.read_text()), written.with_name("hurried.toml")
    tables["deadlines"] |= {} if fault.scope == "late" else DEADLINES
    copy.write_text(tomli_w.dumps(tables))
    return copy


def _standard_run(written: Path, fault: Fault, folder: Path) -> None:
    """The scenarios, order and second attempts of `run`. It writes no reports, and saves only at the end."""
    _seed_fault(written, fault.name)
    profile, unfinished = read_profile(_hurried(written, fault)), folder.with_name("unfinished")
    shutil.rmtree(unfinished, ignore_errors=True)
    with Lab(profile) as lab:
        cases = standard_cases(profile)
        selected = select(cases, [])
        bundle = new_bundle(unfinished, profile, [identify(lab)], cases, selected)

        def keep(record: Record) -> bool:
            bundle.add(record.result, record.events, save=False)
            return True

        launch(Runner(selected, lab, keep, ()), None)
    bundle.finish()
    bundle.save()
    unfinished.rename(folder)


def _regrouped(fault: Fault, folder: Path) -> Run:
    results = Results.model_validate_json((folder / RESULTS).read_bytes())
    profile = Profile.model_validate_json((folder / PROFILE).read_bytes())
    for scenario in results.scenarios:
        if scenario.departure and scenario.trace:
            scenario.departure = departure_in(parse_trace((folder / scenario.trace).read_bytes()))
    results.causes = causes_of(results, profile)
    (folder / RESULTS).write_text(results.model_dump_json(), encoding="utf-8")
    return Run(fault, results, profile)


def _repeat(written: Path, fault: Fault, folder: Path, scenario: str) -> Repeated:
    command = ("run", "--no-allure-report", "--profile", written, "--failed", folder, "--scenario", scenario)
    _seed_fault(written, fault.name)
    again = suite(*command, statuses=(0, 1, 3))
    _seed_fault(written)
    fixed = suite(*command, statuses=(0, 1, 3))
    return Repeated(scenario, again.status == 1, fixed.status == 0, max(cost_of(again)[0], cost_of(fixed)[0]))


def _planned_minutes(run: Run) -> float:
    """For each cause, if `--failed` repeats all its scenarios."""
    repeat = Repeat(run.results)
    cases = [case for case in standard_cases(run.profile) if case.planned.id in repeat.ids]
    return Forecast.of(cases, run.profile, pins=repeat.pins).total() / 60 / len(run.results.causes)


def _pairs(runs: list[Run]) -> Iterator[bool]:
    """For each two unrelated faults, whether each leads a cause of its own.

    The device takes one fault at a time, so two runs are spliced: each scenario has the worse of its two results.
    Faults are unrelated if neither run fails the other's requirement.
    """
    for pair in combinations(runs, 2):
        failed = [{key for key, row in run.results.requirements.items() if row.verdict == "fail"} for run in pair]
        if pair[0].fault.requirement in failed[1] or pair[1].fault.requirement in failed[0]:
            continue
        both = zip(*(run.results.scenarios for run in pair), strict=True)
        worse = [min(each, key=lambda scenario: VERDICTS.index(scenario.verdict)) for each in both]
        causes = causes_of(pair[0].results.model_copy(update={"scenarios": worse}), pair[0].profile)
        yield all(any(run.names_its_fault(cause.requirements) for cause in causes) for run in pair)


def _rows(runs: list[Run], repeats: list[Repeated]) -> list[Row]:
    count, apart = len(runs), list(_pairs(runs))
    few = [run for run in runs if len(run.results.causes) in (1, 2)]
    explained = sum(run.names_its_fault(run.results.causes[0].requirements) for run in few)
    whole = [_planned_minutes(run) for run in runs if run.results.causes]
    confirmed = sum(each.fails_again and each.confirms_fix for each in repeats)
    return [
        at_least(
            f"causes: share of {count} faults with one or two, of which the first is right", explained / count, 0.9
        ),
        at_least(f"causes: share of {len(apart)} spliced pairs that stay apart", sum(apart) / max(len(apart), 1), 0.9),
        at_least(f"--failed: share of {count} faults that fail again, and pass once removed", confirmed / count, 1),
        at_most("--failed: median bench minutes of a cause's command", median(each.minutes for each in repeats), 3),
        ("--failed: median planned minutes for all the scenarios of a cause", median(whole), "none", True),
    ]


def measure(sample: int = SAMPLE, seed: int = SEED, edition: str = EDITIONS[-1], keep: Path | None = None) -> list[Row]:
    faults = [fault for fault in all_faults(["smi"], edition).values() if not fault.equivalent]
    # Sorted by lot, so that a larger sample begins with the smaller one, also after faults have been added.
    faults.sort(key=lambda fault: random.Random(f"{seed} {fault.name}").random())
    runs, repeats = list[Run](), list[Repeated]()
    with ExitStack() as stack:
        home = keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        written = cache(lambda: stack.enter_context(device(edition=edition)))
        for fault in faults[:sample]:
            folder = home / file_name(f"{edition}-{fault.name}")
            if not folder.exists():
                _standard_run(written(), fault, folder)
            runs.append(_regrouped(fault, folder))
            causes, noted = runs[-1].results.causes, folder.with_name(f"{folder.name}.json")
            if causes:
                repeated = Repeated(*json.loads(noted.read_text())) if noted.exists() else None
                if repeated is None or repeated.scenario != causes[0].scenarios[0]:
                    repeated = _repeat(written(), fault, folder, causes[0].scenarios[0])
                    noted.write_text(json.dumps(repeated))
                repeats.append(repeated)
            found = [(*cause.requirements[:1], len(cause.scenarios)) for cause in causes]
            print(fault.name, found, *repeats[-1:] * bool(causes), flush=True)
    return _rows(runs, repeats)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sample", type=int, default=SAMPLE)
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--edition", choices=EDITIONS, default=EDITIONS[-1])
    parser.add_argument("--keep", type=Path, metavar="FOLDER")
    sys.exit(show(measure(**vars(parser.parse_args()))))
