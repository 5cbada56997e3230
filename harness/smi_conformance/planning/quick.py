"""`--quick`: the scenarios that find the most faults in a quarter of an hour on this device and bench."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from smi_conformance.judging.smi import items
from smi_conformance.planning.forecast import Forecast
from smi_conformance.planning.order import hands_over
from smi_conformance.planning.time_values import settings_with, shortest_setting, waiting
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.cost import BOOT_SECONDS, Ending, Opening
from smi_conformance.spec import catalogue

BUDGET_SECONDS = 15 * 60
# What an operator is taken to need for one prompt.
PROMPT_SECONDS = 5

# Taken whatever they cost: a complete update, and each safety guard with what it allows and what it forbids.
# {plain} stands for the last item that needs no reboot, and {rebooting} for the last that needs one.
ALWAYS = (
    "SMI-88-installed/{plain}",
    "SMI-87-reboot/{rebooting}",
    "SMI-81-maintenance/{plain}",
    "SMI-81-asynchronous/{plain}",
    "SMI-81-operational/{rebooting}",
    "SMI-81-not-in-connected/{plain}",
    "SMI-126-released",
    "SMI-126-operational",
    "SMI-160-fallback",
    "SMI-160-operational",
    "SMI-182-damaged/{plain}",
    "SMI-182-forged/{rebooting}",
    "SMI-183-damaged/{plain}",
    "SMI-183-forged/{rebooting}",
)
# Those that are worth a boot or a timer, the best first. The benchmark `quick` counts what each other one would add.
WORTH_THE_TIME = (
    "SMI-75-timeout+later",
    "SMI-109-restart+later",
    "SMI-75-restart+asynchronous",
    "SMI-75-released",
    "SMI-85-restart",
    "SMI-95-restart+later",
    "SMI-68-from-preloading",
    "SMI-95-timeout/{plain}",
    "SMI-85-timeout/{rebooting}",
    "SMI-126-fallback",
    "SMI-81-fallback",
)


def _named(cases: Sequence[Case], profile: Profile, patterns: Sequence[str]) -> list[Case]:
    kinds = items.of_each_kind(profile)
    by_id = {case.planned.id: case for case in cases}
    keys = dict.fromkeys(pattern.format(plain=kinds[0], rebooting=kinds[-1]) for pattern in patterns)
    return [by_id[key] for key in keys if key in by_id]


def _representatives(cases: Sequence[Case], profile: Profile) -> Iterator[list[Case]]:
    """Of each written scenario's results, the fewest that have both kinds of item and each history.

    The order of the run puts a scenario after a reboot if its `+later` result is absent.
    """
    kinds, results = items.of_each_kind(profile), defaultdict[str, list[Case]](list)
    for case in cases:
        results[case.written_id].append(case)
    for own in results.values():
        by_kind = [case for case in own if case.member in kinds]
        first = by_kind or [case for case in own if case.variant == "later"] or own[:1]
        yield first + [case for case in own[1:] if case.variant not in ("", "later")]


def one_for_each_requirement(cases: Sequence[Case]) -> dict[str, Case]:
    """The scenario that its feature tags @quick, or else the cheapest."""

    def rank(case: Case) -> tuple[object, ...]:
        unrun = case.verdict_without_running
        cost = case.plan.cost.boots * BOOT_SECONDS + case.plan.seconds
        return unrun is not None and (unrun.verdict == "not-applicable") + 1, "quick" not in case.tags, cost

    chosen: dict[str, Case] = {}
    for case in sorted(cases, key=rank):
        known = catalogue.requirements(case.planned.suite)
        # A step that is charged to another ID checks only one side of it. The interaction scenarios are Info.
        for row in (known[key] for key in case.planned.requirements if key in case.tags):
            if row.kind != "scenario" and not row.shown_by:
                chosen.setdefault(row.id, case)
    return chosen


class _Budget:
    """The scenarios taken so far. What another adds depends on them, so only a forecast of them all can tell."""

    def __init__(self, cases: Sequence[Case], profile: Profile, first: Sequence[Case]) -> None:
        self._cases, self._profile = cases, profile
        self._shortest = settings_with(profile, shortest_setting(profile))
        self.taken = {case.planned.id for case in first}
        self._seconds, self._boots = self._cost(self.taken)
        self._limit = max(BUDGET_SECONDS, self._seconds)

    def _cost(self, ids: set[str]) -> tuple[float, int]:
        forecast = Forecast.of([case for case in self._cases if case.planned.id in ids], self._profile)
        prompts = sum(len(forecast.prompts(slot)) for slot in forecast.slots)
        return forecast.total() + prompts * PROMPT_SECONDS, forecast.boots

    def _take(self, offered: Sequence[Case], may_boot: bool) -> bool:
        ids = self.taken | {case.planned.id for case in offered}
        seconds, boots = self._cost(ids)
        if fits := seconds <= self._limit and (may_boot or boots <= self._boots):
            self.taken, self._seconds, self._boots = ids, seconds, boots
        return fits

    def offer(self, offered: Sequence[Case], may_boot: bool) -> None:
        """Takes each that still fits, in this order. Halving the list saves most of the forecasts."""
        left = self._limit - self._seconds
        offered = [case for case in offered if case.planned.id not in self.taken and self.least(case) <= left]
        if offered and not self._take(offered, may_boot) and (half := len(offered) // 2):
            self.offer(offered[:half], may_boot)
            self.offer(offered[half:], may_boot)

    def least(self, case: Case) -> float:
        """Seconds that it adds wherever it stands in the run."""
        cost, profile = case.plan.cost, self._profile
        if case.verdict_without_running is not None:
            return 0
        boots = cost.boots + (profile.can("restore") and not hands_over(profile))
        timers = 0 if cost.wishes else waiting(cost, self._shortest) / profile.clock.rate
        return boots * BOOT_SECONDS + timers + cost.watches * profile.deadlines.reaction


def _needs_spare_boot(case: Case) -> bool:
    """Only a few of these fit. They are offered apart, so that the many others can be taken at one go."""
    cost = case.plan.cost
    return cost.opening in (Opening.BOOTED, Opening.UPDATED) or cost.ending is not Ending.AT_REST


def _within_budget(cases: Sequence[Case], profile: Profile) -> set[str]:
    budget = _Budget(cases, profile, _named(cases, profile, ALWAYS))
    budget.offer(_named(cases, profile, WORTH_THE_TIME), may_boot=True)
    running = [case for case in cases if case.verdict_without_running is None]
    # The second result of a scenario finds fewer new faults than the first.
    price = {
        case.planned.id: budget.least(case) * number
        for own in _representatives(running, profile)
        for number, case in enumerate(own, 1)
        if not (case.plan.cost.boots or case.plan.cost.wishes)
    }
    cheap = sorted((case for case in running if case.planned.id in price), key=lambda case: price[case.planned.id])
    budget.offer([case for case in cheap if _needs_spare_boot(case)], may_boot=False)
    budget.offer([case for case in cheap if not _needs_spare_boot(case)], may_boot=False)
    # These tell the user what the bench lacks, and use up any time that is left.
    tagged = {key for case in cases if case.planned.id in budget.taken for key in case.tags}
    budget.offer([case for key, case in one_for_each_requirement(cases).items() if key not in tagged], may_boot=True)
    return budget.taken


def quick(cases: Sequence[Case], profile: Profile) -> list[Case]:
    """The other suites, and a user's own features, get one check for each requirement."""
    smi = [case for case in cases if case.planned.suite == "smi" and case.planned.standard]
    others = [case for case in cases if case.planned.suite != "smi" or not case.planned.standard]
    wanted = {case.planned.id for case in one_for_each_requirement(others).values()}
    wanted |= _within_budget(smi, profile) if smi else set()
    return [case for case in cases if case.planned.id in wanted] or list(cases)
