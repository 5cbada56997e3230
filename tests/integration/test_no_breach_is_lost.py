"""Whatever follows a breach, no command ends in exit status 0, unless a waiver covers the failure.

The attempts are real recordings, played into the bundle as a run does it. That keeps a long sequence quick.
"""

import shutil
from dataclasses import dataclass, replace
from datetime import date
from itertools import count, cycle
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule, run_state_machine_as_test

from smi_conformance.evidence.bundle import next_trace, trace_bytes, write_whole
from smi_conformance.evidence.features import standard_cases
from smi_conformance.evidence.resume import Earlier, is_due
from smi_conformance.evidence.stored import parse_trace
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.judging.waiving import exit_status
from smi_conformance.plugin.recording import new_bundle
from smi_conformance.profile.waivers import Waiver
from smi_conformance.reporting.publish import publish
from smi_conformance.text import InputError
from support.bundles import ABORT, TIMER, built, command, load, once
from support.product import faulty, in_process, only, run, served

WAIVER = Waiver(requirement="Eu.Gen-SMI.95", reason="Known", reference="NCR-1", expires=date(2999, 1, 1))
# What the device does in an attempt at TIMER: it passes, fails, or goes wrong under a value that the suite has set.
CONDUCT = st.sampled_from(["fail", "breach", "pass"])
# The run closes, is stopped by Ctrl-C, is killed, or is killed between a trace and results.json.
ENDING = st.sampled_from(["closed", "stopped", "killed", "unnoted"])
PICK = st.integers(0, 3)


@dataclass(frozen=True)
class Known:
    """What has happened to a bundle and to those that it was made of."""

    folder: Path
    conduct: frozenset
    versions: frozenset
    waived: bool
    damaged: bool = False
    derived: bool = False

    @property
    def may_pass(self):
        excused = self.waived and "fail" in self.conduct
        return not self.damaged and len(self.versions) == 1 and (self.conduct <= {"pass"} or excused)


def _borrowing(folder):
    with served(folder) as profile, faulty(profile, "221-minimum-raised"):
        run(in_process(profile), folder / "out", *only(TIMER))
    return folder / "out"


@pytest.fixture
def recordings(tmp_path_factory):
    made = built(tmp_path_factory)
    folders = {"pass": made.passing, "fail": made.failing, "breach": once(tmp_path_factory, "borrowing", _borrowing)}
    found = {name: folder / f"traces/{TIMER}.jsonl" for name, folder in folders.items()}
    found[ABORT] = made.passing / f"traces/{ABORT}.jsonl"
    return {name: parse_trace(path.read_bytes()) for name, path in found.items()}


def test_no_sequence_of_commands_loses_a_breach(recordings, tmp_path_factory, tmp_path):
    sample = load(built(tmp_path_factory).passing)
    cases, numbers, statuses = standard_cases(sample.profile), count(), set()
    chosen = {case.planned.id: case for case in cases if case.planned.id in (TIMER, ABORT)}

    # Chance alone would seldom begin with each of these: what the device did, how the run ended, and any damage.
    starts = cycle([("fail", None, False), ("breach", "closed", False), ("pass", "killed", True), ("fail", None, True)])

    def play(bundle, attempts, ending):
        """The exit status, if the run gets as far as that."""
        for number, name in enumerate(attempts, 1):
            events = recordings[name]
            result = judge_scenario(chosen[events[0].name].planned, events)
            if ending == "unnoted" and number == len(attempts):
                [before] = (each for each in bundle.results.scenarios if each.id == result.id)
                write_whole(bundle.folder / next_trace(before), trace_bytes(events))
            else:
                bundle.add(result, events)
        if ending not in ("closed", "stopped"):
            return None
        publish(bundle, allure_report=False, interrupted=ending == "stopped")
        return exit_status(bundle.results)

    class Commands(RuleBasedStateMachine):
        def note(self, known, status):
            assert status != 0 or known.may_pass, known
            statuses.add(status)
            if status != 2:
                self.bundles = [known, *(each for each in self.bundles if each.folder != known.folder)]

        def pick(self, index, among=None):
            among = among or self.bundles
            return among[index % len(among)]

        def runs(self):
            return [each for each in self.bundles if not each.derived]

        @initialize(ending=ENDING, waived=st.booleans())
        def begin(self, ending, waived):
            self.bundles = []
            self.run("pass", False, "closed", False, "1.0")
            self.clean = self.bundles[0]
            first, endings, damaged = next(starts)
            self.run(first, True, endings or ending, waived, "1.0")
            if damaged:
                self.copy_badly(0, 5)
            self.suspect = self.bundles[0]

        def teardown(self):
            """Whatever came between, every way out is tried in the end."""
            self.bundles = [self.suspect, self.clean]
            self.resume(0)
            self.judge(0)
            self.merge((0, -1))

        @rule(
            first=CONDUCT,
            retried=st.booleans(),
            ending=ENDING,
            waived=st.booleans(),
            version=st.sampled_from(["1.0", "2.0"]),
        )
        def run(self, first, retried, ending, waived, version):
            folder = tmp_path / str(next(numbers))
            profile = sample.profile.model_copy(update={"waivers": [WAIVER] * waived})
            device = sample.results.devices[0].model_copy(update={"build": version})
            bundle = new_bundle(folder, profile, [device], cases, list(chosen.values()))
            attempts = [first, *["pass"] * retried, *[ABORT] * (ending == "closed")]
            status = play(bundle, attempts, ending)
            assert status == 0 or (first, ending) != ("pass", "closed")
            self.note(Known(folder, frozenset([first]), frozenset([version]), waived), status)

        @rule(index=PICK)
        def resume(self, index):
            known = self.pick(index, self.runs())
            try:
                earlier = Earlier(known.folder)
            except InputError:
                assert known.damaged or load(known.folder).results.complete
                return
            assert not known.damaged
            due = [ABORT if each.id == ABORT else "pass" for each in earlier.results.scenarios if is_due(each)]
            status = play(earlier.reopen(load(known.folder).profile), due, "closed")
            assert status == 0 or known.conduct != {"pass"}
            self.note(known, status)

        @precondition(lambda self: not any(each.damaged for each in self.bundles))
        @rule(index=PICK, lines=st.sampled_from([0, 5, None]))
        def copy_badly(self, index, lines):
            known = self.pick(index, self.runs())
            trace = Path(
                shutil.copytree(known.folder, folder := tmp_path / str(next(numbers))), f"traces/{TIMER}.jsonl"
            )
            trace.write_bytes(b"".join(trace.read_bytes().splitlines(keepends=True)[:lines]))
            if lines is None:
                trace.unlink()
                trace.with_name("stray").touch()
            self.note(replace(known, folder=folder, damaged=True), None)

        @rule(index=PICK)
        def judge(self, index):
            known, out = self.pick(index), tmp_path / str(next(numbers))
            self.note(replace(known, folder=out, derived=True), command("judge", known.folder, "--out", out)[0])

        @rule(indexes=st.tuples(PICK, PICK))
        def merge(self, indexes):
            (one, other), out = map(self.pick, indexes), tmp_path / str(next(numbers))
            status, said = command("merge", one.folder, other.folder, "--out", out)
            damaged, versions = one.damaged or other.damaged, one.versions | other.versions
            assert status == 2 or not (damaged or len(versions) > 1), said
            joined = Known(out, one.conduct | other.conduct, versions, one.waived or other.waived, damaged, True)
            self.note(joined, status)

    quick = {"max_examples": 8, "stateful_step_count": 4, "phases": [Phase.generate]}
    run_state_machine_as_test(Commands, settings=settings(derandomize=True, deadline=None, database=None, **quick))
    assert statuses >= {0, 1, 2, 3}
