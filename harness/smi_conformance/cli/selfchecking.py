"""The work of `selfcheck`: each worker keeps one reference device, and seeds one fault after another into it."""

import multiprocessing
import random
import signal
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import ExitStack
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING

from smi_conformance.reference.settings import DeviceSettings, Fault, all_faults
from smi_conformance.reporting.fault_matrix import Row, write_matrix
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.spec.catalogue import EDITIONS, SUITES, sources
from smi_conformance.text import InputError

if TYPE_CHECKING:
    from smi_conformance.driving.lab import Lab
    from smi_conformance.plugin.cases import Case

# Suite, edition and fault.
Mutant = tuple[str, str, Fault]
# Wall seconds. The reference device reacts before it answers, so a longer wait only slows the check down.
REACTION = 1.0


def choose(
    suites: Sequence[str], edition: str | None, patterns: Sequence[str], sample: int | None, seed: int
) -> list[Mutant]:
    mutants = [
        (suite, each, fault)
        for suite in suites or SUITES
        for each in ([edition] if edition else EDITIONS if suite == "smi" else EDITIONS[-1:])
        for fault in all_faults([suite], each).values()
        if not fault.needs_history and (not patterns or any(fnmatchcase(fault.name, name) for name in patterns))
    ]
    if not mutants:
        raise InputError("--fault: nothing matches. `device --list-faults` lists the faults.")
    if sample is not None:
        visible = [mutant for mutant in mutants if not mutant[2].equivalent]
        drawn = random.Random(seed).sample(visible, min(sample, len(visible)))
        mutants = [mutant for mutant in mutants if mutant in drawn]
    return mutants


def selfcheck(mutants: Sequence[Mutant], folder: Path, jobs: int) -> int:
    terminal, rows = Terminal(), {}
    folder.mkdir(parents=True, exist_ok=True)
    pool = ProcessPoolExecutor(min(jobs, len(mutants)), multiprocessing.get_context("spawn"), _leave_ctrl_c_to_parent)
    try:
        futures = {pool.submit(_try, mutant): index for index, mutant in enumerate(mutants)}
        for future in as_completed(futures):
            row = rows[futures[future]] = future.result()
            count = f"[{len(rows)}/{len(mutants)}]"
            line = f"{count} {row.outcome:<10} {row.edition} {row.fault}  {row.scenario or row.reason}"
            terminal.say(line, {"caught": "pass", "survived": "fail"}.get(row.outcome, ""))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in multiprocessing.active_children() if len(rows) < len(mutants) else ():
            worker.kill()
        matrix = write_matrix(folder, [rows[index] for index in sorted(rows)], complete=len(rows) == len(mutants))
    terminal.say(", ".join(f"{count} {outcome}" for outcome, count in matrix.counts.items()))
    terminal.say(f"Matrix: {folder / 'selfcheck.html'}")
    return 1 if matrix.counts.get("survived") else 0


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


class _Bench:
    """A worker's device. It ends with the worker, since its standard input closes."""

    key: tuple[str, str] | None = None
    stack = ExitStack()
    lab: "Lab"
    cases: "list[Case]"

    @classmethod
    def use(cls, suite: str, edition: str) -> None:
        from multiprocessing.util import Finalize

        from smi_conformance.driving.lab import Lab
        from smi_conformance.driving.preflight import identify
        from smi_conformance.plugin.cases import standard_cases
        from smi_conformance.profile.reader import read_profile
        from smi_conformance.reference.process import reference_device

        if cls.key is None:
            Finalize(None, cls.stack.close, exitpriority=0)
        if cls.key != (suite, edition):
            cls.stack.close()
            profile = read_profile(cls.stack.enter_context(reference_device(DeviceSettings(edition, (suite,))))())
            deadlines = profile.deadlines.model_copy(update={"reaction": REACTION, "boot": 2 * REACTION})
            profile = profile.model_copy(update={"deadlines": deadlines}) if suite == "smi" else profile
            cls.key, cls.lab, cls.cases = (
                (suite, edition),
                cls.stack.enter_context(Lab(profile)),
                standard_cases(profile),
            )
            identify(cls.lab)


def _try(mutant: Mutant) -> Row:
    """Caught means that a Gherkin step, with the monitor off, failed the requirement that the fault breaks."""
    from smi_conformance.judging.results import ScenarioResult
    from smi_conformance.plugin.cases import select
    from smi_conformance.plugin.launch import launch
    from smi_conformance.plugin.runner import Record, Runner

    suite, edition, fault = mutant
    row = Row(
        suite=suite, edition=edition, requirement=fault.requirement, fault=fault.name, description=fault.description
    )
    if fault.equivalent:
        return row.model_copy(update={"outcome": "equivalent", "reason": fault.equivalent})
    _Bench.use(suite, edition)
    lab, results, broken = _Bench.lab, list[ScenarioResult](), sources(fault.requirement)
    assert lab.adapter is not None
    lab.adapter.run("use-fault", fault.name)
    lab.memory.clear()
    lab.unreached = 0

    def catches(result: ScenarioResult) -> bool:
        return any(outcome.verdict == "fail" and key in broken for key, outcome in result.charged.items())

    def record(finished: Record) -> bool:
        results.append(finished.result)
        return not catches(finished.result)

    cases = select(_Bench.cases, [fault.requirement], skip_long=False)
    launch(cases, Runner(cases, lab, record, (), use_monitor=False), None)
    if results and catches(results[-1]):
        return row.model_copy(update={"outcome": "caught", "scenario": results[-1].id, "reason": results[-1].reason})
    others = (f"{result.id} was {result.verdict}: {result.reason}" for result in results if result.verdict != "pass")
    return row.model_copy(update={"reason": next(others, "Every scenario of the requirement passed.")})
