"""What the tests of the RCA suite share."""

import gc
from contextlib import contextmanager
from dataclasses import replace

from smi_conformance.driving.lab import Lab
from smi_conformance.evidence.features import own_cases, own_features, standard_cases
from smi_conformance.judging.judge import judge_recording
from smi_conformance.judging.scoring import judge_scenario
from smi_conformance.plugin.launch import launch
from smi_conformance.plugin.runner import Runner
from smi_conformance.profile.reader import read_profile
from smi_conformance.reference.rca.faults import faults
from support.product import edited, served, tables

R = "RCA.Doc.74/"
FAULTS = {fault.name: fault for fault in faults("bl4r4")}
NAMES = ["APS", "PE", "OC-1"]
# The subsystems act before they answer, and a wait always ends with one more look. So these hold under any load.
SHORT = {"reaction": 0.1, "boot": 0.1, "quiet": 0.005}


@contextmanager
def subsystems(folder, *options):
    with served(folder, "--suite", "rca", *options) as profile:
        port = int(tables(profile)["bench"]["command"][-1])
        bench = {"kind": "python", "adapter": "reference", "options": {"port": port}}
        yield edited(profile, "quick", deadlines=SHORT, bench=bench)


def play(path, *ids, feature=None, bench=None, discrepancies=()):
    """Scenarios in this process, which spares its start. `bench` wraps the adapter's `run`.

    Each is judged again from its recording, with every stored check turned into a pass, and must come out the same.
    """
    profile, records = read_profile(path), []
    cases = standard_cases(profile, discrepancies)
    if feature:
        source = path.with_name(f"own-{abs(hash(feature))}.feature")
        source.write_text(f"@{R}3.2.1\nFeature: Own\nScenario: one: Own\n{feature}", encoding="utf-8")
        cases = own_cases(profile, own_features([source], ["rca"]))
    cases = [case for case in cases if feature or case.planned.id.removeprefix(R) in ids]
    with Lab(profile) as lab:
        if bench:
            real = lab.adapter.run
            lab.adapter.run = lambda *words: bench(real, *words)
        launch(Runner(cases, lab, lambda record: not records.append(record), ()), None)
    assert len({record.result.id for record in records}) == len(ids or cases)
    by_id = {case.planned.id: case for case in cases}
    for record in records:
        flipped = [
            replace(each, data=each.data | {"verdict": "pass"}) if "verdict" in each.data else each
            for each in record.events
        ]
        case = by_id[record.result.id]
        assert judge_scenario(case.planned, judge_recording(profile, case, flipped)).charged == record.result.charged
    return list({record.result.id: record.result for record in records}.values())


def changed(profile, number, **keys):
    rows = tables(profile)["subsystems"]
    rows[number] = {key: value for key, value in {**rows[number], **keys}.items() if value is not None}
    return edited(profile, "changed", subsystems=rows)


def for_many_launches(folder):
    """A fixture's body. Each launch of pytest ends in full collections, which would take longer than its scenario."""
    with subsystems(folder) as path:
        gc.freeze()
        yield path
        gc.unfreeze()
