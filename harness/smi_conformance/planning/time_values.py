"""Which time values each scenario runs under, so that few boots bring them in and no wait is longer than it must be."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from smi_conformance.judging.smi import items
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.cost import BOOT_SECONDS, Opening, ScenarioCost
from smi_conformance.spec.timers import RESPONSE_MDM, SMI_CONNECTION, TIMERS, Settings, Timer

# Shorter time values must save more than the boots that bring them in and take them out.
BOOTS_TO_BORROW = 2

# Arguments of `set-timers`, on top of the profile's values.
Assignments = tuple[str, ...]


def _name(assignment: str) -> str:
    return assignment.rpartition("=")[0]


def _timer_of(assignment: str) -> Timer:
    return TIMERS[_name(assignment).rpartition(".")[2]]


def settings_with(profile: Profile, assignments: Sequence[str]) -> Settings:
    settings = profile.timer_settings()
    for assignment in assignments:
        settings.apply(assignment)
    return settings


def changes(now: Settings, profile: Profile, assignments: Sequence[str]) -> list[str]:
    """The arguments of `set-timers` that lead from the settings in force to the profile's with these assignments."""
    wanted, arguments = settings_with(profile, assignments), []
    for timer in (timer for timer in TIMERS.values() if now.of(timer) != wanted.of(timer)):
        own = [each for each in assignments if _timer_of(each) is timer]
        named = set(map(_name, own))
        arguments += [f"{name}=default" for name in now.of(timer) if name not in {*named, *wanted.values}]
        arguments += [f"{name}={value:g}" for name, value in wanted.of(timer).items() if name not in named] + own
    return arguments


def waiting(cost: ScenarioCost, settings: Settings) -> float:
    return sum(settings.seconds(key, item) * share for key, item, share in cost.waits)


def leaves_time(profile: Profile, assignments: Sequence[str]) -> bool:
    """Whether the MDM has the time to act that it has by default, or else by the profile."""
    settings, declared = settings_with(profile, assignments), profile.timer_settings()
    timers = (RESPONSE_MDM, SMI_CONNECTION)
    return all(settings.seconds(each.key) >= min(each.default, declared.seconds(each.key)) for each in timers)


def shortest_setting(profile: Profile) -> Assignments:
    """Only of the items' timers: on a device that waits one second for its MDM, nothing else can be tested."""
    declared, timers = profile.timer_settings(), [timer for timer in TIMERS.values() if timer.per_item]
    return tuple(f"{name}={each.minimum}" for each in timers for name in dict.fromkeys((each.key, *declared.of(each))))


def assignments_for(cases: Sequence[Case], profile: Profile) -> dict[str, Assignments]:
    """By scenario ID. One setting serves a scenario of each timer, and the shortest values those that only wait."""
    shortest, costs = shortest_setting(profile), {case.planned.id: case.plan.cost for case in cases}
    short, declared = settings_with(profile, shortest), profile.timer_settings()
    saved = {key: waiting(each, declared) - waiting(each, short) for key, each in costs.items() if not each.wishes}
    borrows = sum(saved.values()) / profile.clock.rate > BOOTS_TO_BORROW * BOOT_SECONDS
    chosen = {key: shortest for key, seconds in saved.items() if borrows and seconds > 0}
    columns: dict[bool, dict[Timer, list[str]]] = defaultdict(lambda: defaultdict(list))
    for key, wishes in ((key, cost.wishes) for key, cost in costs.items() if cost.wishes):
        if borrows and set(wishes) <= set(shortest):
            chosen[key] = shortest
        else:
            columns[leaves_time(profile, wishes)][_timer_of(wishes[0])].append(key)
    for row in (row for by_timer in columns.values() for row in zip_longest(*by_timer.values())):
        together = list(filter(None, row))
        chosen |= dict.fromkeys(together, tuple(wish for key in together for wish in costs[key].wishes))
    return chosen | _riders(costs, chosen)


def _riders(costs: Mapping[str, ScenarioCost], chosen: Mapping[str, Assignments]) -> dict[str, Assignments]:
    """Scenarios that need a boot, and can have one that a setting needs anyway.

    Their steps send no data and the setting changes only the items' timers, so it means nothing to them.
    """
    free = [key for key, cost in costs.items() if key not in chosen and not (cost.goods or cost.clean)]
    # The last ones, since the interactions at the front should stay there.
    free.reverse()
    riders: dict[str, Assignments] = {}
    for setting in (each for each in dict.fromkeys(chosen.values()) if all(_timer_of(one).per_item for one in each)):
        later = any(costs[key].later for key, own in chosen.items() if own == setting)
        for openings in [(Opening.RESTARTS, Opening.BOOTED)] + [(Opening.UPDATED,)] * later:
            fit = (key for opening in openings for key in free if costs[key].opening is opening and key not in riders)
            if rider := next(fit, None):
                riders[rider] = setting
    return riders


def _for_all(profile: Profile, timer: Timer, value: str) -> list[str]:
    """Arguments for `set-timers`. An item's own setting would hide the device's."""
    return [f"{name}={value}" for name in dict.fromkeys((timer.key, *profile.timer_settings().of(timer)))]


def assignments(
    profile: Profile, focus: str | None, timer: Timer, seconds: float | None, others: float | None
) -> list[str]:
    """With no `seconds`, the timer is left unset."""
    if seconds is None or others is None:
        return _for_all(profile, timer, "default" if seconds is None else f"{seconds:g}")
    item = items.item_in_focus(profile, focus)
    rest = [f"{each.name}.{timer.key}={others:g}" for each in profile.items if each is not item]
    # The item's comes first, so that a device with one value for all ends up with the wrong one.
    return [f"{item.name}.{timer.key}={seconds:g}", *(rest or [f"{timer.key}={others:g}"])]
