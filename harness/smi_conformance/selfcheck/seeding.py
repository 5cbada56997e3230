"""A worker of `selfcheck`: it keeps one reference device, and seeds one fault after another into it."""

import gc
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from fnmatch import fnmatchcase
from multiprocessing.util import Finalize
from typing import NamedTuple

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify
from smi_conformance.driving.stage import Stage
from smi_conformance.evidence.features import standard_features
from smi_conformance.judging.results import ScenarioResult
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.judging.sentence import Step
from smi_conformance.profile.model import Profile
from smi_conformance.profile.reader import read_profile
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.notes import StepChecked
from smi_conformance.reference.process import reference_device
from smi_conformance.reference.settings import DeviceSettings, Fault, all_faults, derived, likely, unfailable
from smi_conformance.reporting.fault_matrix import Row, StepRow
from smi_conformance.scenarios.cases import Case, cases_of
from smi_conformance.scenarios.selection import select
from smi_conformance.spec.catalogue import sources

# Wall seconds. The reference device reacts before it answers, so longer waits only slow the check down.
DEADLINES = {"reaction": 0.1, "verification": 0.1, "boot": 1}
# Faults tried on one step. A step that none of the likeliest fails needs a fault of its own.
MAX_TRIES = 60


class Mutant(NamedTuple):
    suite: str
    edition: str
    fault: Fault


class Record(NamedTuple):
    case: Case
    result: ScenarioResult
    events: list[Event]


class Bench:
    """A worker's device. It ends with the worker, since its standard input closes."""

    key: tuple[str, str] | None = None
    stack = ExitStack()
    lab: Lab
    cases: list[Case]
    written: Profile

    @classmethod
    def use(cls, suite: str, edition: str) -> None:
        if cls.key is None:
            Finalize(None, cls.stack.close, exitpriority=0)
        if cls.key != (suite, edition):
            cls.stack.close()
            cls.written = read_profile(cls.stack.enter_context(reference_device(DeviceSettings(edition, (suite,))))())
            cls.key, cls.cases = (suite, edition), cases_of(standard_features([suite]), cls.written)
            cls.lab = cls.stack.enter_context(Lab(cls.written))
            identify(cls.lab)
            gc.freeze()

    @classmethod
    def run(
        cls, fault: Fault, cases: Sequence[Case], enough: Callable[[Record], bool], monitor: bool = False
    ) -> list[Record]:
        """Until a scenario is `enough`. Each begins from a restore, so that no catch depends on the order."""
        lab, records = cls.lab, list[Record]()
        assert lab.adapter is not None and cls.key is not None
        lab.adapter.run("use-fault", fault.name)
        lab.memory.clear()
        lab.unreached = 0
        # A late fault is late by a share of the written deadline.
        hurried = cls.written.deadlines.model_copy(
            update=DEADLINES if cls.key[0] == "smi" and fault.scope != "late" else {}
        )
        lab.profile = cls.written.model_copy(update={"deadlines": hurried})
        for case in (case for case in cases if case.verdict_without_running is None):
            records.append(play(lab, case, monitor))
            if enough(records[-1]):
                break
        return records


def play(lab: Lab, case: Case, monitor: bool = False) -> Record:
    """As `run --isolate` does."""
    events = Stage(lab, case).play(monitor)
    return Record(case, judge_scenario(case.planned, events), events)


def _failed_step(record: Record) -> Step | None:
    checks = (check.verdict for check in of_kind(StepChecked, record.events))
    return next((step for step, verdict in zip(record.case.steps, checks, strict=False) if verdict == "fail"), None)


def _words(name: str) -> set[str]:
    return set(re.split(r"[-@/+_]", name.casefold()))


def catch_family(mutants: Sequence[Mutant]) -> list[Row]:
    """A fault and its scoped forms. The scenario that caught the first says where to look for the others."""
    rows: list[Row] = []
    for mutant in mutants:
        rows.append(catch(mutant, (rows[0].scenario or "") if rows else ""))
    return rows


def catch(mutant: Mutant, near: str = "") -> Row:
    """Caught means that a Gherkin step, with the monitor off, failed the requirement that the fault breaks."""
    suite, edition, fault = mutant
    row = Row(
        suite=suite, edition=edition, requirement=fault.requirement, fault=fault.name, description=fault.description
    )
    if fault.equivalent:
        return row.model_copy(update={"outcome": "equivalent", "reason": fault.equivalent})
    Bench.use(suite, edition)
    broken = set(sources(fault.requirement))

    own = select([case for case in Bench.cases if not case.planned.generated], [fault.requirement])
    firsts = {case.planned.group or case.planned.id: case.planned.id for case in reversed(own)}.values()

    def unlikeliness(case: Case) -> tuple[bool, int, bool, int]:
        """Every written scenario is tried once before any is tried on another item or in another history."""
        words = _words(case.planned.id)
        shared = len(words & _words(f"{fault.name}-{fault.hint}"))
        # Its number, and a word of its name or of its scope.
        outside = bool(fault.scope and fault.hint) and not words & _words(fault.hint) and shared < 2
        return outside, -len(words & _words(near)), not fault.scope and case.planned.id not in firsts, -shared

    def catches(record: Record) -> bool:
        return any(outcome.verdict == "fail" and key in broken for key, outcome in record.result.charged.items())

    generated = (case for case in Bench.cases if case.planned.generated)
    cases = sorted(own, key=unlikeliness) + [case for case in generated if broken & set(case.planned.requirements)]
    records = Bench.run(fault, cases, catches)
    if records and catches(records[-1]):
        result, step = records[-1].result, _failed_step(records[-1])
        where = {"feature": result.feature, "line": step.line, "step": step.text} if step else {}
        return row.model_copy(update={"outcome": "caught", "scenario": result.id, "reason": result.reason, **where})
    results = (record.result for record in records if record.result.verdict != "pass")
    others = (f"{result.id} was {result.verdict}: {result.reason}" for result in results)
    return row.model_copy(update={"reason": next(others, "Every scenario of the requirement passed.")})


def _with_step(place: tuple[str, int]) -> Iterator[Case]:
    for case in Bench.cases:
        if case.planned.feature == place[0] and any(step.line == place[1] for step in case.steps):
            yield case


def then_steps(suite: str, edition: str) -> list[StepRow]:
    """With its reason, if no fault can fail it."""
    Bench.use(suite, edition)
    found: dict[tuple[str, int], StepRow] = {}
    # The generated ones are checked by mutants of the model.
    written = (case for case in Bench.cases if not case.planned.generated)
    written = (case for case in written if not any(fnmatchcase(case.planned.feature, each) for each in derived(suite)))
    for case in sorted(written, key=lambda case: case.verdict_without_running is not None):
        planned = case.planned
        for step in (step for step in case.steps if step.type == "then"):
            listed = (
                reason
                for (scenario, text), reason in unfailable(suite).items()
                if fnmatchcase(planned.id, scenario) and fnmatchcase(step.text, text)
            )
            reason = next(
                listed,
                f"The reference device does not run it. {case.verdict_without_running.reason}"
                if case.verdict_without_running
                else "",
            )
            row = StepRow(suite=suite, feature=planned.feature, line=step.line, text=step.text, reason=reason)
            found.setdefault(row.place, row.model_copy(update={"outcome": "cannot fail"}) if reason else row)
    return list(found.values())


def fail_step(edition: str, step: StepRow, caught: Sequence[Row]) -> StepRow:
    """Try the likeliest faults first: those that failed the same words elsewhere, or break the same requirement."""
    Bench.use(step.suite, edition)
    cases, faults = list(_with_step(step.place)), all_faults([step.suite], edition)
    # The first and the last row or item are the least alike.
    cases = [cases[0], cases[-1]] if len(cases) > 1 else cases
    charged = set(cases[0].planned.requirements)

    def fails(record: Record) -> bool:
        failed = _failed_step(record)
        return failed is not None and failed.line == step.line

    def unlikeliness(row: Row) -> tuple[int, bool, bool]:
        shared = len(set(row.step.split()) & set(step.text.split())) + 100 * (row.step == step.text)
        return -shared - 3 * (row.requirement in charged), bool(faults[row.fault].scope), row.feature != step.feature

    # Of the faults that failed one step, the scoped forms add little to the first.
    unlike = {
        (row.fault.partition("@")[0], row.step, faults[row.fault].scope == "rebooted"): row for row in reversed(caught)
    }
    named = (name for text, names in likely(step.suite).items() if fnmatchcase(step.text, text) for name in names)
    ranked = (row.fault for row in sorted(unlike.values(), key=unlikeliness))
    for name in [*dict.fromkeys((*named, *ranked))][:MAX_TRIES]:
        if fails(last := Bench.run(faults[name], cases, fails)[-1]):
            return step.model_copy(update={"outcome": "failed", "fault": name, "scenario": last.result.id})
    return step
