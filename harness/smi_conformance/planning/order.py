"""The order of a run, and the boots, waits and bench actions that each scenario is expected to take in it.

Nothing here binds the driver, which goes by what it sees. A wrong expectation costs time, and changes no verdict.
"""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from functools import cache
from statistics import fmean
from typing import NamedTuple

from smi_conformance.judging.smi.life_cycle import RESTARTS
from smi_conformance.planning.operator import Asks, Given
from smi_conformance.planning.repeat import Pin
from smi_conformance.planning.time_values import Assignments, assignments_for, leaves_time, settings_with, waiting
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.cost import Ending, Opening, ScenarioCost
from smi_conformance.spec.timers import SMI_CONNECTION

# Stands among the bench actions for a boot that an activation causes.
_ACTIVATION = ""


@dataclass(frozen=True)
class Slot:
    case: Case
    assignments: Assignments = ()
    boots: int = 0
    # Device seconds.
    seconds: float = 0
    actions: tuple[str, ...] = ()


class Place(NamedTuple):
    """Where a scenario is expected to leave the device."""

    ending: Ending = Ending.UNKNOWN
    by_activation: bool = False
    assignments: Assignments = ()
    # The items that have installed their only good payload.
    spent: frozenset[str] = frozenset()
    given: Given = Given()


class Duration(IntEnum):
    """A short scenario finds about as many faults as a long one, so the short ones go first."""

    COMMANDS = auto()
    WATCHES = auto()
    TIMERS = auto()


class Need(NamedTuple):
    """What decides a scenario's place. Scenarios with the same need keep the order of the features."""

    opening: Opening | None
    ending: Ending
    assignments: Assignments
    sets_timers: bool
    # It waits for no timer, so any setting that leaves the MDM its time will do.
    indifferent: bool
    clean: bool
    # Items of which it sends, and installs, the only good payload.
    uses: frozenset[str]
    spends: frozenset[str]
    boots: bool
    by_activation: bool | None
    asks: Asks
    # It waits for the reboot that other scenarios need, and so is tried in the longer history.
    defers: bool
    duration: Duration


class Turn(IntEnum):
    """First what the device's state serves only now, and last what spoils that state."""

    JUST_UPDATED = auto()
    FIRST_UPDATE = auto()
    JUST_BOOTED = auto()
    # It confirms the time values that others will rely on.
    MEASURES = auto()
    HARMLESS = auto()
    SPENDS_PAYLOAD = auto()
    SPOILS_UPDATED = auto()
    UPDATES = auto()
    SPOILS = auto()
    FALLS_BACK = auto()


def _turn(need: Need) -> Turn:
    spoils = need.boots or need.ending is not Ending.AT_REST
    turns = {
        Turn.JUST_UPDATED: need.opening is Opening.UPDATED,
        Turn.FIRST_UPDATE: need.opening is Opening.BOOTED and need.clean,
        Turn.JUST_BOOTED: need.opening is Opening.BOOTED,
        Turn.MEASURES: need.sets_timers and not spoils,
        Turn.HARMLESS: not spoils and not need.spends,
        Turn.SPENDS_PAYLOAD: not spoils,
        Turn.SPOILS_UPDATED: need.opening is Opening.LATER,
        Turn.UPDATES: need.by_activation,
        Turn.SPOILS: need.ending is not Ending.FALLBACK,
    }
    return next((turn for turn, applies in turns.items() if applies), Turn.FALLS_BACK)


def _leaves_updated(need: Need) -> bool:
    return need.opening is Opening.LATER and not need.boots and need.ending is Ending.AT_REST


def hands_over(profile: Profile) -> bool:
    """It takes a restart to make up for what a scenario may leave, and an endpoint to reach a device at rest."""
    restarts = any(map(profile.can, RESTARTS))
    return restarts and profile.connection is not None and bool(profile.connection.endpoint)


class _Planner:
    def __init__(
        self, profile: Profile, isolate: bool, assignments: dict[str, Assignments], cases: Sequence[Case]
    ) -> None:
        self._profile, self._isolate, self._assignments = profile, isolate, assignments
        self._single = frozenset(item.name for item in profile.items if len(item.good) == 1)
        self._reboots = frozenset(item.name for item in profile.items if item.reboots)
        self._restore = [action for action in RESTARTS if profile.can(action)][:1]
        self._needs: dict[str, Need] = {}
        self._also_later = {case.written_id for case in cases if case.plan.cost.later}
        self._settings = {each: settings_with(profile, each) for each in {(), *assignments.values()}}
        self._roomy = {each for each in self._settings if leaves_time(profile, each)}
        waits: dict[Assignments, list[float]] = defaultdict(list)
        for case in cases:
            setting = assignments.get(case.planned.id, ())
            waits[setting].append(waiting(case.plan.cost, self._settings[setting]))
        self._mean_wait = {setting: fmean(seconds) for setting, seconds in waits.items()}

    def _defers(self, case: Case) -> bool:
        """The interactions are what a user expects first, and the generator chooses the history of its own."""
        cost, planned = case.plan.cost, case.planned
        harmless = cost.opening is Opening.ANY and not cost.boots and cost.ending is Ending.AT_REST
        has_place = planned.generated or "/interactions/" in planned.feature or case.written_id in self._also_later
        has_place &= not cost.relies_on_reboot
        # It would part scenarios that share an operator's work.
        return harmless and not (has_place or self._single & cost.goods or self._profile.bench.has_operator)

    def need(self, case: Case) -> Need:
        if case.planned.id not in self._needs:
            self._needs[case.planned.id] = self._need_of(case)
        return self._needs[case.planned.id]

    def _need_of(self, case: Case) -> Need:
        cost = case.plan.cost
        return Need(
            cost.opening,
            cost.ending if case.planned.standard else Ending.UNKNOWN,
            self._assignments.get(case.planned.id, ()),
            bool(cost.wishes),
            not cost.waits,
            bool(cost.clean),
            self._single & cost.goods,
            self._single & set(cost.installs),
            bool(cost.boots),
            cost.by_activation,
            Asks.of(case, self._profile),
            self._defers(case),
            Duration.TIMERS if cost.waits else Duration.WATCHES if cost.watches else Duration.COMMANDS,
        )

    def _open(self, place: Place, need: Need) -> tuple[list[str], Place]:
        """What boots the device before a scenario's own work, and where it is then."""
        # The boot that leaves FALLBACK_MODE can bring in the next setting, so what ends there runs under any.
        keeps = need.ending is Ending.FALLBACK and need.indifferent and place.assignments in self._roomy
        boots, assignments = list[str](), place.assignments if keeps else need.assignments
        unfit = need.opening is Opening.BOOTED and place.ending is not Ending.BOOTED
        if (
            place.ending is Ending.UNKNOWN
            or need.uses & place.spent
            or (not assignments and (place.assignments or unfit))
        ):
            boots, place = list(self._restore), Place(Ending.BOOTED)
        unfit &= place.ending is not Ending.BOOTED
        if (
            place.assignments != assignments
            or place.ending is Ending.FALLBACK
            or unfit
            or (need.sets_timers and not assignments)
        ):
            boots += [self._profile.reset_action or "restore"] * (need.opening is not Opening.RESTARTS)
            place = Place(Ending.BOOTED, False, assignments, place.spent, Given(told=place.given.told))
        served = place.by_activation and (need.opening is Opening.LATER or place.ending is Ending.BOOTED)
        if need.opening in (Opening.LATER, Opening.UPDATED) and not served:
            ending = Ending.BOOTED if need.opening is Opening.UPDATED else Ending.AT_REST
            spent, given = place.spent | (self._single & self._reboots), Given(told=place.given.told - self._reboots)
            return [*boots, _ACTIVATION], Place(ending, True, assignments, spent, given)
        return boots, place

    def rank(self, place: Place, need: Need) -> tuple[float, ...]:
        boots, begun = self._open(place, need)
        switches = begun.assignments != place.assignments
        # What ends in FALLBACK_MODE is kept for a change of setting, whose boot is due anyway.
        kept = need.ending is Ending.FALLBACK and need.indifferent and need.opening is not Opening.BOOTED
        group = 2 if switches else (3 if place.ending is Ending.FALLBACK else 1) * kept
        # Of the other settings, the one whose scenarios are shortest comes next.
        setting = (not need.assignments, self._mean_wait[need.assignments]) if switches else (False, 0)
        return group, *setting, len(boots), _turn(need), *need.asks.rank(begun.given), need.duration

    def take(self, place: Place, case: Case) -> tuple[Slot, Place]:
        cost, profile, need = case.plan.cost, self._profile, self.need(case)
        if case.verdict_without_running is not None:
            return Slot(case), place
        if case.planned.suite != "smi":
            restores = ("restore",) * profile.can("restore")
            return Slot(case, (), len(restores), case.plan.seconds, (*restores, *cost.actions)), Place()
        place = Place() if self._isolate or not case.planned.standard else place
        boots, begun = self._open(place, need)
        in_force = begun.assignments or tuple(cost.wishes)
        own = need.asks.actions(begun.given, [action for action in cost.actions if action != "set-timers"])
        actions = [*filter(None, boots), *own]
        actions += ["set-timers"] * (in_force not in ((), place.assignments))
        actions += ["close-pdi"] * bool(cost.leaves_pdi and not (self._isolate or need.asks.leaves_pdi))
        seconds = self._seconds(cost, in_force, begun.ending is Ending.BOOTED)
        ending = begun.ending if need.opening is None else need.ending
        by_activation = begun.by_activation if need.by_activation is None else need.by_activation
        slot = Slot(case, begun.assignments, len(boots) + cost.boots, seconds, tuple(actions))
        return slot, Place(ending, by_activation, in_force, begun.spent | need.spends, need.asks.after(begun.given))

    def _seconds(self, cost: ScenarioCost, assignments: Assignments, booted: bool) -> float:
        profile = self._profile
        settings = self._settings.get(assignments) or settings_with(profile, assignments)
        watches = cost.watches * profile.deadlines.reaction * profile.clock.rate
        dial = settings.seconds(SMI_CONNECTION.key) * (cost.lets_dial_expire and booted)
        return waiting(cost, settings) + cost.seconds + watches + dial


class _Queues:
    """The scenarios that have no place yet, with one queue for each need."""

    def __init__(self, planner: _Planner, cases: Sequence[Case]) -> None:
        self._planner, self._cases = planner, cases
        self._positions: dict[Need, deque[int]] = defaultdict(deque)
        for position, case in enumerate(cases):
            self._positions[planner.need(case)].append(position)
        # The queues of the best rank at a place. They stay the same until a queue runs empty.
        self._best: dict[Place, list[Need]] = {}
        self._rank = cache(planner.rank)

    def _best_at(self, place: Place) -> list[Need]:
        due = self._positions
        rebooting = set() if place.by_activation else {need.assignments for need in due if _leaves_updated(need)}
        ranks = {need: self._rank(place, need) for need in due if not (need.defers and need.assignments in rebooting)}
        lowest = min(ranks.values())
        return [need for need, rank in ranks.items() if rank == lowest]

    def next_from(self, place: Place) -> Case | None:
        if not self._positions:
            return None
        if place not in self._best:
            self._best[place] = self._best_at(place)
        need = min(self._best[place], key=lambda need: self._positions[need][0])
        position = self._positions[need].popleft()
        if not self._positions[need]:
            del self._positions[need]
            self._best.clear()
        return self._cases[position]


def schedule(
    cases: Sequence[Case],
    profile: Profile,
    isolate: bool = False,
    keep_order: bool = False,
    pins: Mapping[str, Pin] | None = None,
) -> list[Slot]:
    """The SMI scenarios come first, each time the one that costs least from where the last has left the device.

    Before them come those with `pins`, in that order.
    """
    pins, by_id = pins or {}, {case.planned.id: case for case in cases}
    shares = not isolate and hands_over(profile)
    movable = [
        case
        for case in cases
        if case.planned.id not in pins
        and case.planned.suite == "smi"
        and case.planned.standard
        and not case.verdict_without_running
    ]
    sets = shares and profile.can("set-timers") and profile.can("restore") and profile.reset_action
    pinned = {key: tuple(pin.setting) for key, pin in pins.items()}
    planner = _Planner(profile, not shares, (assignments_for(movable, profile) if sets else {}) | pinned, movable)
    slots, place = list[Slot](), Place()
    for key in (key for key in pins if key in by_id):
        slot, place = planner.take(place if pins[key].after else Place(), by_id[key])
        slots.append(replace(slot, assignments=pinned[key]))
    queues = _Queues(planner, movable if shares and not keep_order else ())
    while following := queues.next_from(place):
        slot, place = planner.take(place, following)
        slots.append(slot)
    taken = {slot.case.planned.id for slot in slots}
    for case in (case for case in cases if case.planned.id not in taken):
        slot, place = planner.take(place, case)
        slots.append(slot)
    return slots
