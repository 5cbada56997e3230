"""The reference device behind the relay, for scenarios of the SMI suite under habits and faults."""

import random
from contextlib import contextmanager

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify
from smi_conformance.evidence.features import standard_cases
from smi_conformance.profile.reader import read_profile
from smi_conformance.selfcheck.seeding import play
from support import device_habits, habits
from support.product import edited, in_process, served, tables
from support.relay import Habits

HARMLESS = (*habits.HARMLESS, *device_habits.HARMLESS)
HINDERING = (*habits.HINDERING, *device_habits.HINDERING)


def combination(seed, hindering=False):
    chance = random.Random(seed)
    # Nearest to the device, so that they see its own node IDs.
    own = sorted(chance.sample(device_habits.HARMLESS, 4), key=device_habits.HARMLESS.index)
    return [*habits.combination(seed, 5), *own, *chance.sample(HINDERING, hindering)]


def names(chosen):
    return "+".join(each.__name__ for each in chosen)


class Relayed:
    def __init__(self, lab, played):
        self.lab, self.played, self.profile = lab, played, lab.profile
        identify(lab)
        self.cases = {
            case.planned.id: case for case in standard_cases(lab.profile) if case.verdict_without_running is None
        }

    def run(self, chosen, ids, fault=None, monitor=True, **deadlines):
        """Yields each scenario's result."""
        lab = self.lab
        self.played.now, lab.unreached = chosen, 0
        lab.profile = self.profile.model_copy(update={"deadlines": self.profile.deadlines.model_copy(update=deadlines)})
        lab.adapter.run("use-fault", *filter(None, [fault]))
        lab.memory.clear()
        for each in ids:
            yield play(lab, self.cases[each], monitor).result
            self.played.requests.clear()
            self.played.wires.clear()


@contextmanager
def relayed(folder, dials_only=False):
    played = Habits()
    with served(folder, "--items", 2) as device, played.before(tables(device)["connection"]) as connection:
        connection |= {"endpoint": None} if dials_only else {}
        with Lab(read_profile(edited(in_process(device), "relayed", connection=connection))) as lab:
            yield Relayed(lab, played)
