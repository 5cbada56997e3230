"""The share of the seeded SMI faults that `--quick` fails, in a random sample of each edition.

For each fault that it misses, it names the scenarios of that requirement which would catch it. The table at the end
says how many such faults each would add in a bench minute: `planning/quick.py` is chosen from that table.
SEED and SAMPLE in the environment repeat a sample, or change its size.
"""

import os
import random
from collections import Counter
from collections.abc import Sequence

from measuring import Row, at_least, at_most

from smi_conformance.driving.stage import Stage, Start
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.planning.forecast import Forecast
from smi_conformance.planning.quick import quick
from smi_conformance.plugin.attempts import Attempts
from smi_conformance.reference.settings import Fault
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.selection import select
from smi_conformance.selfcheck.matrix import choose
from smi_conformance.selfcheck.seeding import Bench
from smi_conformance.spec.catalogue import EDITIONS

SAMPLE = int(os.environ.get("SAMPLE", 200))


def _attempt(attempts: Attempts, case: Case, start: Start) -> tuple[str, bool]:
    """Its verdict, and whether a run would try again."""
    events = Stage(Bench.lab, case, start).play()
    attempts.ended(case, result := judge_scenario(case.planned, events), events)
    return result.verdict, attempts.wants_another(case, start, result, events)


class QuickRun:
    """`run --quick -x` on the device of `Bench`, without pytest."""

    def __init__(self, edition: str) -> None:
        Bench.use("smi", edition)
        self.standard = [case for case in Bench.cases if not case.optional]
        self.cases = quick(self.standard, Bench.written)
        self.forecast = Forecast.of(self.cases, Bench.written)

    def _failure(self, fault: str, ids: set[str]) -> str:
        """The first of these scenarios to fail, in the order and with the time values of the whole run."""
        lab, attempts = Bench.lab, Attempts(Bench.written, False, {})
        assert lab.adapter is not None
        lab.adapter.run("use-fault", fault)
        lab.memory.clear()
        lab.profile, lab.unreached = Bench.written, 0
        for case in attempts.plan(self.cases, keep_order=False):
            if case.planned.id in ids and not attempts.hopeless(case):
                verdict, again = _attempt(attempts, case, attempts.first(case))
                if verdict == "fail" or (again and _attempt(attempts, case, attempts.second(case))[0] == "fail"):
                    return case.planned.id
        return ""

    def shortcut(self, fault: Fault) -> str:
        """Only its requirement's written scenarios, and those that boot the device. Most faults show there."""
        own = select([case for case in self.cases if not case.planned.generated], [fault.requirement])
        booting = [slot.case for slot in self.forecast.slots[1:] if slot.boots]
        return self._failure(fault.name, {case.planned.id for case in (*own, *booting)})

    def whole(self, fault: str) -> str:
        return self._failure(fault, {case.planned.id for case in self.cases})

    def left_out_that_catch(self, fault: Fault) -> list[Case]:
        taken = {case.planned.id for case in self.cases}
        left = [case for case in self.standard if not case.planned.generated and case.planned.id not in taken]
        records = Bench.run(fault, select(left, [fault.requirement]), lambda record: False, monitor=True)
        return [record.case for record in records if record.result.verdict == "fail"]

    def added_minutes(self, case: Case) -> float:
        return (Forecast.of([*self.cases, case], Bench.written).total() - self.forecast.total()) / 60


def _say_what_would_help(run: QuickRun, missed: Sequence[Fault]) -> None:
    catching = [case for fault in missed for case in run.left_out_that_catch(fault)]
    counts = Counter(case.planned.id for case in catching)
    minutes = {case.planned.id: run.added_minutes(case) for case in catching}
    for key in sorted(counts, key=lambda key: minutes[key] / counts[key]):
        print(f"  {key} would catch {counts[key]} more in {minutes[key]:.2f} minutes")


def measure() -> list[Row]:
    seed, rows = int(os.environ.get("SEED") or random.SystemRandom().randrange(10**6)), []
    for number, edition in enumerate(EDITIONS):
        run = QuickRun(edition)
        if alarm := run.whole(""):
            raise RuntimeError(f"{alarm} fails on a device without a fault")
        faults = [mutant.fault for mutant in choose(["smi"], edition, (), SAMPLE, seed + number)]
        missed = [fault for fault in faults if not (run.shortcut(fault) or run.whole(fault.name))]
        print(f"{edition}, seed {seed}, not caught:", *(fault.name for fault in missed), flush=True)
        _say_what_would_help(run, missed)
        caught = len(faults) - len(missed)
        rows += [
            at_least(f"--quick, {edition}: share of faults ({caught} of {len(faults)})", caught / len(faults), 0.9),
            at_most(f"--quick, {edition}: planned minutes", run.forecast.total() / 60, 15),
        ]
    return rows
