"""The checks of `selfcheck` that draw their devices from seeds: wrong models, and right devices."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from smi_conformance.evidence.bundle import write_whole
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.selfcheck.matrix import workers
from smi_conformance.selfcheck.model_check import try_mutant
from smi_conformance.selfcheck.variants import try_variant
from smi_conformance.spec.catalogue import EDITIONS

Result = TypeVar("Result")


def _each(work: Callable[[int, str], Result], seeds: range, edition: str | None, jobs: int) -> Iterator[Result]:
    """Without an edition, the seeds alternate between them. A worker keeps its device while the edition stays."""
    pairs = sorted((edition or EDITIONS[seed % len(EDITIONS)], seed) for seed in seeds)
    with workers(min(jobs, len(pairs))) as pool:
        yield from pool.map(work, [seed for _, seed in pairs], [each for each, _ in pairs])


def check_model(seeds: range, edition: str | None, folder: Path, jobs: int) -> int:
    terminal, trials = Terminal(), []
    for trial in _each(try_mutant, seeds, edition, jobs):
        trials.append(trial)
        line = f"{trial.outcome:<12} {trial.edition} model-{trial.seed}: {trial.description}  {trial.scenario}"
        terminal.say(f"[{len(trials)}/{len(seeds)}] {line}", "fail" * (trial.outcome == "survived"))
    write_whole(folder / "model-mutants.json", json.dumps([trial._asdict() for trial in trials], indent=1))
    counts = Counter(trial.outcome for trial in trials)
    terminal.say(
        f"Of {len(trials) - counts['unobservable']} observable model mutants, the standard run catches "
        f"{counts['standard']} and --thorough {counts['standard'] + counts['thorough']}."
    )
    return int(counts["survived"] > 0)


def check_variants(seeds: range, edition: str | None, folder: Path, jobs: int) -> int:
    terminal, variants = Terminal(), []
    for variant in _each(try_variant, seeds, edition, jobs):
        variants.append(variant)
        outcome = "FALSE FAIL" if variant.failed else "accepted"
        line = ", without ".join([f"{outcome} {variant.options}", *variant.lacking])
        terminal.say(f"[{len(variants)}/{len(seeds)}] {line}", "fail" if variant.failed else "pass")
        for verdict, reasons in (("fail", variant.failed), ("inconclusive", variant.inconclusive)):
            for scenario, reason in reasons.items():
                terminal.say(f"  {verdict} {scenario}: {reason}", verdict)
    write_whole(folder / "variants.json", json.dumps([variant._asdict() for variant in variants], indent=1))
    failed, undecided = (sum(len(getattr(each, key)) for each in variants) for key in ("failed", "inconclusive"))
    terminal.say(
        f"{len(variants)} conforming variants, {sum(each.scenarios for each in variants)} scenarios: "
        f"{failed} false fails, {undecided} inconclusive."
    )
    return int(failed > 0)
