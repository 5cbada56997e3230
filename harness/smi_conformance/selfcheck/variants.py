"""Seeded devices that conform, though they differ from the usual one. No scenario may fail on any of them."""

import random
from typing import NamedTuple

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.preflight import identify
from smi_conformance.evidence.features import standard_cases
from smi_conformance.profile.reader import read_profile
from smi_conformance.reference.process import reference_device
from smi_conformance.reference.settings import DeviceSettings
from smi_conformance.reference.smi.shapes import SHAPES
from smi_conformance.selfcheck.seeding import play
from smi_conformance.spec.readings import READINGS

# Wall seconds: above the longest delay of reading 16.
REACTION = 0.4
WRITTEN, GENERATED = 8, 2
# How likely the other branch of a reading is. That of R17 makes each preload take seconds.
_LIKELIHOOD = {"R16": 0.7, "R17": 0.1}
# Without one of these bench actions, the checks go by other signs.
_DISPENSABLE = ("fingerprint", "state")


class Variant(NamedTuple):
    seed: int
    # The options of `device` that serve it, and the actions that its bench is without.
    options: str
    lacking: list[str]
    scenarios: int
    # By scenario ID, the reason.
    failed: dict[str, str]
    inconclusive: dict[str, str]


def settings_for(seed: int, edition: str) -> DeviceSettings:
    draw = random.Random(seed)
    readings = [key for key in READINGS if draw.random() < _LIKELIHOOD.get(key, 0.5)]
    return DeviceSettings(
        edition, shape=draw.choice(list(SHAPES)), readings=readings, seed=seed, items=draw.choice((1, 2, 3, 6))
    )


def try_variant(seed: int, edition: str) -> Variant:
    """With a sample of the standard run's scenarios, each from a restore."""
    settings, draw = settings_for(seed, edition), random.Random(f"scenarios {seed}")
    with reference_device(settings) as starting:
        written = read_profile(starting())
        deadlines = written.deadlines.model_copy(update={"reaction": REACTION})
        lacking = [action for action in _DISPENSABLE if draw.random() < 0.25]
        bench = written.bench.model_copy(update={"actions": [e for e in written.bench.actions if e not in lacking]})
        profile = written.model_copy(update={"deadlines": deadlines, "bench": bench})
        cases = [case for case in standard_cases(profile) if case.verdict_without_running is None]
        short = [case for case in cases if not case.planned.generated and "repeated" not in case.tags]
        sample = draw.sample(short, WRITTEN) + draw.sample(
            [case for case in cases if case.planned.generated], GENERATED
        )
        with Lab(profile) as lab:
            identify(lab)
            results = [play(lab, case, monitor=True).result for case in draw.sample(sample, len(sample))]
    failed, open_ = ({e.id: e.reason for e in results if e.verdict == verdict} for verdict in ("fail", "inconclusive"))
    shown = (
        word
        for word in settings.arguments()
        if word.startswith(("--edition", "--shape", "--reading", "--seed", "--items"))
    )
    return Variant(seed, " ".join(shown), lacking, len(results), failed, open_)
