"""Reading features: this release's, and a user's own."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

from smi_conformance.judging.results import GENERATED, Discrepancy, Results
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.cases import Case, cases_of
from smi_conformance.scenarios.feature_file import FeatureText
from smi_conformance.scenarios.generated.features import further_features
from smi_conformance.scenarios.vocabulary import home
from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, file_name, read_text

MAX_FEATURE_BYTES = 256 * 1024
# The IDs of the scenarios to take beside those of the standard run. None stands for all, as in `run --thorough`.
Further = Collection[str] | None


def _in_order(path: Path) -> tuple[int, list[str]]:
    """What a user expects to see first, then what finds most faults in the least time, and then by number."""
    return {"interactions": 0, "generated": 1}.get(path.parent.name, 2), [
        part.zfill(5) for part in re.split(r"(\d+)", path.as_posix())
    ]


def standard_features(suites: Sequence[str]) -> list[FeatureText]:
    """Their texts are the same on every system, whatever a checkout did to the line ends."""
    return [
        FeatureText(path.relative_to(home()).as_posix(), str(path), path.read_text(encoding="utf-8"), suite)
        for suite in suites
        for path in sorted((home() / "features" / catalogue.module_name(suite)).rglob("*.feature"), key=_in_order)
    ]


def own_feature(name: str, source: str, text: str, suites: Sequence[str]) -> FeatureText:
    tagged = [suite for suite in suites if any(f"@{key}" in text for key in catalogue.requirements(suite))]
    return FeatureText(name, source, text, (tagged or suites)[0], standard=False)


def feature_text(path: Path) -> str:
    return read_text(path, MAX_FEATURE_BYTES).replace("\u00a0", " ").rstrip("\x1a")


def read_own_feature(path: Path, number: int, suites: Sequence[str]) -> FeatureText:
    return own_feature(f"features/own/{number}-{file_name(path.stem)}.feature", str(path), feature_text(path), suites)


def own_features(paths: Sequence[Path], suites: Sequence[str]) -> list[FeatureText]:
    return [read_own_feature(path, number, suites) for number, path in enumerate(paths, 1)]


def suite_features(suites: Sequence[str], edition: str, further: Further = ()) -> list[FeatureText]:
    """With the generated ones that hold the `further` scenarios."""
    features = standard_features(suites)
    if "smi" in suites and (further is None or any(key.startswith(GENERATED) for key in further)):
        features += further_features(edition, lambda key: further is None or key in further)
    return features


def standard_cases(profile: Profile, discrepancies: Sequence[Discrepancy] = (), further: Further = ()) -> list[Case]:
    cases = cases_of(suite_features(profile.device.suites, profile.device.edition, further), profile, discrepancies)
    return [case for case in cases if not case.optional or further is None or case.planned.id in further]


def further_in(results: Results) -> Further:
    return None if results.thorough else {scenario.id for scenario in results.scenarios}


def own_cases(
    profile: Profile,
    features: Sequence[FeatureText],
    discrepancies: Sequence[Discrepancy] = (),
    beside: Sequence[Case] = (),
) -> list[Case]:
    """No two of them, and of those `beside` them, may have one ID."""
    cases = []
    for feature in features:
        if not (found := cases_of([feature], profile, discrepancies)):
            raise InputError(f'{feature.source}: it has no scenario for this device. Add a "Scenario:" with steps.')
        cases += found
    if twice := [key for key, count in Counter(case.planned.id for case in (*beside, *cases)).items() if count > 1]:
        sources = ", ".join(feature.source for feature in features)
        raise InputError(f'{sources}: the scenario ID "{twice[0]}" appears twice. Rename one.')
    return cases
