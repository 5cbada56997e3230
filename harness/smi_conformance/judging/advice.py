"""When the profile, a payload or the lab is likelier than the device to have caused a failure."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf
from typing import NamedTuple

from smi_conformance.judging.results import Results, ScenarioResult
from smi_conformance.profile.model import Profile
from smi_conformance.recording.events import Cause
from smi_conformance.spec.timers import TIMERS, Timer

# These causes of trouble say nothing of the device.
LAB: dict[str, str] = {
    Cause.BENCH: "The bench failed, not the device. `smi-conformance check` tries each of its actions.",
    Cause.OPC_UA: "OPC UA failed below SMI. Check the network, and the limits of the device's stack.",
    Cause.SUITE: "The suite itself erred. Please report it, with this bundle.",
    Cause.SUPPLIER: "A step of your own raised an exception.",
    Cause.INTERRUPTED: "`run --resume` finishes the run.",
}


class Advice(NamedTuple):
    seen: str
    remedy: str


def _on_items(scenarios: Sequence[ScenarioResult], results: Results, profile: Profile) -> Iterator[Advice]:
    departures = [scenario.departure for scenario in scenarios if scenario.departure]
    for item in profile.items:
        signs = {(each.sign, each.version) for each in departures if each.item == item.name}
        kinds = {sign for sign, _ in signs}
        # A scenario that has got an item's good data accepted speaks for the file.
        proven = any(each.id.endswith(f"accepted/{item.name}") and each.verdict == "pass" for each in results.scenarios)
        for good in (good for good in item.good if ("payload-rejected", good.version) in signs and not proven):
            yield Advice(
                f'The device rejected your good file {good.file} for "{item.name}".',
                f"Check that {good.file} is not stale, and is signed for this device.",
            )
        if "unexpected-reboot" in kinds and not item.reboots:
            yield Advice(
                f'The item "{item.name}" seems to reboot the device.',
                f'If it should, set reboots = true for "{item.name}" in the profile.',
            )
        if "no-reboot" in kinds and item.reboots:
            yield Advice(
                f'The item "{item.name}" was installed without a reboot.',
                f'If it needs none, set reboots = false for "{item.name}" in the profile.',
            )


def _kept_time(timer: Timer, scenarios: Iterable[ScenarioResult]) -> set[bool]:
    """For each measurement under the profile's own value, whether the timer kept to that."""
    own = (each for each in scenarios if not each.setting and timer.requirement not in each.requirements)
    measured = (each for scenario in own for each in scenario.timers if each.timer == timer.name)
    return {
        each.at_least - each.tolerance <= each.expected <= (each.at_most or inf) + each.tolerance for each in measured
    }


def _on_timers(scenarios: Sequence[ScenarioResult], results: Results) -> Iterator[Advice]:
    for timer in TIMERS.values():
        if _kept_time(timer, scenarios) == _kept_time(timer, results.scenarios) == {False}:
            yield Advice(
                "",
                f"If {timer.name} is configured otherwise on the device, correct timers.{timer.key} in the profile. "
                "`smi-conformance check` measures it.",
            )


def advice_on(scenarios: Sequence[ScenarioResult], results: Results, profile: Profile) -> list[Advice]:
    """`scenarios` have one cause."""
    trouble = scenarios[0].departure.trouble if scenarios[0].departure else ""
    if trouble in LAB:
        return [Advice("", LAB[trouble])]
    return [*_on_items(scenarios, results, profile), *_on_timers(scenarios, results)]
