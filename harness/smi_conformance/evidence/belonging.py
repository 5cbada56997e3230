"""Whether runs are of one product, and the profile that stands for them all."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from smi_conformance.evidence.rejudge import Judged
from smi_conformance.judging.results import Identity
from smi_conformance.profile.model import Profile
from smi_conformance.text import InputError

# The profile's table that lists what each suite tests.
_TABLES = {"smi": "items", "sdi-io": "sdi_io", "rca": "subsystems"}
_SUITE_OF_PACKAGE = {"preloading": "smi", "flashing": "sdi-io"}
# Characters of a list of names in an error.
MAX_SHOWN = 300


def _members(profile: Profile, suite: str) -> dict[str, set[str]]:
    packages = {str(each) for each in profile.device.packages if _SUITE_OF_PACKAGE.get(each) == suite}
    if suite == "smi":
        return {"items": {item.name for item in profile.items}, "packages": packages}
    if suite == "rca":
        return {"subsystems": {f"{each.name} ({each.role})" for each in profile.subsystems}}
    # A check of NodeSet files declares every package and no channel.
    channels = {f"{each.name} ({each.kind})" for each in profile.sdi_io.channels}
    return {} if profile.sdi_io.nodeset else {"channels": channels, "packages": packages}


def _reported(one: Identity, other: Identity, versions: bool = True) -> dict[str, tuple[str, str]]:
    """Where two servers differ in what they say of themselves."""
    pairs = {"product that the device reports": (one.product, other.product)}
    pairs |= {"software version that the device reports": (one.build, other.build)} if versions else {}
    return {what: pair for what, pair in pairs.items() if all(pair) and pair[0] != pair[1]}


def _same_server(one: Identity, other: Identity) -> bool:
    """The first application URI is that of the server which gave the product and the version."""
    uris = [each.application_uri.partition(", ")[0] for each in (one, other)]
    return any(here and here == there for here, there in (uris, (one.product, other.product)))


def _told(pairs: dict[str, tuple[str, str]]) -> Iterator[str]:
    for what, (here, there) in pairs.items():
        if here != there:
            yield f'The {what} is "{here[:MAX_SHOWN]}" in the first and "{there[:MAX_SHOWN]}" in the second.'


def check_identical(names: Sequence[object], devices: Sequence[Identity]) -> None:
    """For the devices that share one run."""
    for (name, one), (other_name, other) in combinations(zip(names, devices, strict=True), 2):
        if found := " ".join(_told(_reported(one, other))):
            raise InputError(
                f"{name} and {other_name}: the devices of one run must be identical. {found} "
                "Install the same software on both, or test each in a run of its own."
            )


def _differences(one: Judged, other: Judged) -> Iterator[str]:
    first, second = one.profile.device, other.profile.device
    pairs = {
        "product": (first.name, second.name),
        "supplier of the product": (first.supplier, second.supplier),
        "software version": (first.software_version, second.software_version),
        "edition": (first.edition, second.edition),
    }
    shared = [suite for suite in first.suites if suite in second.suites]
    for said, also in product(one.before.devices, other.before.devices):
        # Each suite may talk to another server, and a run notes what that of its first suite says.
        if first.suites[0] == second.suites[0] or _same_server(said, also):
            # A build with an accelerated clock may have a number of its own.
            pairs |= _reported(said, also, versions=one.profile.clock.kind == other.profile.clock.kind)
    yield from _told(pairs)
    for suite in shared:
        ours, theirs = _members(one.profile, suite), _members(other.profile, suite)
        for what in (what for what in ours if what in theirs):
            for which, more in (("first", ours[what] - theirs[what]), ("second", theirs[what] - ours[what])):
                if more:
                    yield f"Of the {what}, only the {which} has {', '.join(sorted(more))[:MAX_SHOWN]}."


def check_belonging(runs: Sequence[Judged]) -> None:
    for run in runs:
        if run.before.coverage is not None:
            raise InputError(
                f"{run.stored.path}: an exploration passes no requirement, so it is not merged. "
                "Run the feature that it found with `run --feature`, and merge that."
            )
        devices = run.before.devices
        check_identical([f"{run.stored.path} (device {number + 1})" for number in range(len(devices))], devices)
    for one, other in combinations(runs, 2):
        if found := list(_differences(one, other)):
            raise InputError(
                f"{one.stored.path} and {other.stored.path} do not belong together. {' '.join(found)} "
                "Merge only runs on one product; `diff` compares others."
            )


def common_profile(profiles: Sequence[Profile]) -> Profile:
    """The first one, with the suites, packages and waivers of all."""
    first = profiles[0]
    suites = list(dict.fromkeys(suite for profile in profiles for suite in profile.device.suites))
    packages = list(dict.fromkeys(package for profile in profiles for package in profile.device.packages))
    tables = {
        _TABLES[suite]: getattr(next(each for each in profiles if suite in each.device.suites), _TABLES[suite])
        for suite in suites
    }
    waivers = list(dict.fromkeys(waiver for profile in profiles for waiver in profile.waivers))
    device = first.device.model_copy(update={"suites": suites, "packages": packages})
    return first.model_copy(update={**tables, "device": device, "waivers": waivers})
