"""selfcheck's matrix turned round: which fault fails each Then step."""

import pytest

from smi_conformance.reference.settings import all_faults, likely
from smi_conformance.selfcheck import seeding
from smi_conformance.spec.catalogue import SUITES


def test_selfcheck_names_a_step_that_no_fault_fails():
    try:
        caught = seeding.catch(seeding.Mutant("smi", "bl4r4", all_faults(["smi"], "bl4r4")["86-drop"]))
        steps = seeding.then_steps("smi", "bl4r4")
        own = next(step for step in steps if step.place == (caught.feature, caught.line))
        unrelated = next(step for step in steps if step.feature.endswith("SD-1.4.1.feature"))
        found = [seeding.fail_step("bl4r4", step, [caught]) for step in (own, unrelated)]
    finally:
        seeding.Bench.stack.close()
        seeding.Bench.key = None
    assert [(step.outcome, step.fault) for step in found] == [("failed", "86-drop"), ("never failed", None)]


@pytest.mark.parametrize("suite", SUITES)
def test_the_faults_that_are_named_for_a_step_exist(suite):
    named = {name for names in likely(suite).values() for name in names}
    assert named and named <= {name for edition in ("bl4r3", "bl4r4") for name in all_faults([suite], edition)}
