"""Which step catches each fault, and which fault fails each step."""

import multiprocessing
import random
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import ExitStack, contextmanager
from fnmatch import fnmatchcase
from pathlib import Path

from smi_conformance.evidence.provenance import build_sha256
from smi_conformance.reference.settings import all_faults
from smi_conformance.reporting.fault_matrix import Matrix, Row, StepRow, write_matrix
from smi_conformance.reporting.terminal import Terminal
from smi_conformance.selfcheck import seeding
from smi_conformance.selfcheck.seeding import Mutant
from smi_conformance.spec.catalogue import EDITIONS, SUITES
from smi_conformance.text import InputError


def choose(
    suites: Sequence[str], edition: str | None, patterns: Sequence[str], sample: int | None, seed: int
) -> list[Mutant]:
    mutants = [
        Mutant(suite, each, fault)
        for suite in suites or SUITES
        for each in ([edition] if edition else EDITIONS if suite == "smi" else EDITIONS[-1:])
        for fault in all_faults([suite], each).values()
        if not patterns or any(fnmatchcase(fault.name, name) for name in patterns)
    ]
    if not mutants:
        raise InputError("--fault: nothing matches. `device --list-faults` lists the faults.")
    if sample is not None:
        visible = [mutant for mutant in mutants if not mutant.fault.equivalent]
        drawn = set(random.Random(seed).sample(visible, min(sample, len(visible))))
        mutants = [mutant for mutant in mutants if mutant in drawn]
    return mutants


@contextmanager
def workers(count: int) -> Iterator[ProcessPoolExecutor]:
    """Those that are still busy when the block is left by an exception are killed."""
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _leave_ctrl_c_to_parent)
    try:
        yield pool
    except BaseException:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in multiprocessing.active_children():
            worker.kill()
        raise
    pool.shutdown()


def run_selfcheck(mutants: Sequence[Mutant], folder: Path, jobs: int, with_steps: bool = True) -> int:
    """Steps are searched only `with_steps`, since a few faults say nothing of what the others would fail."""
    terminal, rows, steps, complete = Terminal(), dict[int, Row](), list[StepRow](), False
    folder.mkdir(parents=True, exist_ok=True)

    def save() -> Matrix:
        steps.sort(key=lambda step: (step.feature, step.line))
        write_matrix(folder, matrix := Matrix.of([rows[i] for i in sorted(rows)], steps, complete, build_sha256()))
        return matrix

    with ExitStack() as stack, workers(min(jobs, len(mutants))) as pool:
        stack.callback(save)
        futures = {pool.submit(seeding.catch_family, [mutants[n] for n in each]): each for each in _families(mutants)}
        for index, row in (
            pair for done in as_completed(futures) for pair in zip(futures[done], done.result(), strict=True)
        ):
            rows[index] = row
            line = f"[{len(rows)}/{len(mutants)}] {row.outcome:<10} {row.edition} {row.fault}"
            terminal.say(f"{line}  {row.scenario or row.reason}", _STYLES.get(row.outcome, ""))
        for step in _steps(pool, mutants, [rows[index] for index in sorted(rows)]) if with_steps else ():
            steps.append(step)
            if step.outcome == "never failed":
                terminal.say(f"{step.outcome}: {step.feature}:{step.line} {step.text}", "fail")
        complete = True
    matrix = save()
    terminal.say(", ".join(f"{count} {outcome}" for outcome, count in matrix.counts.items()))
    if steps:
        terminal.say("Then steps: " + ", ".join(f"{count} {outcome}" for outcome, count in matrix.step_counts.items()))
    terminal.say(f"Matrix: {folder / 'selfcheck.html'}")
    return 1 if matrix.counts.get("survived") or matrix.step_counts.get("never failed") else 0


_STYLES = {"caught": "pass", "survived": "fail"}


def _families(mutants: Sequence[Mutant]) -> list[list[int]]:
    """The positions of each fault and its scoped forms, which are named FAULT@SCOPE."""
    found: dict[tuple[str, str, str], list[int]] = {}
    for index, (suite, edition, fault) in enumerate(mutants):
        found.setdefault((suite, edition, fault.name.partition("@")[0]), []).append(index)
    return list(found.values())


def _steps(pool: ProcessPoolExecutor, mutants: Sequence[Mutant], rows: Sequence[Row]) -> Iterator[StepRow]:
    """Each written Then step once, whichever edition, row or item it is failed in."""
    done: set[tuple[str, int]] = set()
    for suite, edition in sorted({mutant[:2] for mutant in mutants}, reverse=True):
        own = [row for row in rows if row.suite == suite and row.outcome == "caught"]
        due = [step for step in pool.submit(seeding.then_steps, suite, edition).result() if step.place not in done]
        done |= {step.place for step in due}
        by_place = {(row.feature, row.line): row for row in reversed(own)}
        searches = []
        for step in due:
            if row := by_place.get(step.place):
                yield step.model_copy(update={"outcome": "failed", "fault": row.fault, "scenario": row.scenario})
            elif step.reason:
                yield step
            else:
                caught = [row for row in own if row.edition == edition]
                searches.append(pool.submit(seeding.fail_step, edition, step, caught))
        yield from (future.result() for future in as_completed(searches))


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
