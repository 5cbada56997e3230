"""The order of a run, and what it will cost: boots, waits, and prompts for an operator."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from smi_conformance.judging.cases import Case
from smi_conformance.judging.course import Course, Ending, Opening
from smi_conformance.judging.smi.life_cycle import RESTARTS
from smi_conformance.judging.smi.needs import reset_action
from smi_conformance.profile.model import Profile
from smi_conformance.spec.timers import RESPONSE_MDM, SMI_CONNECTION, TIMERS, Settings, Timer

# Wall seconds that a boot is taken to need, until one has been seen.
BOOT_SECONDS = 60.0
# Shorter time values must save more than the boots that bring them in and take them out.
BOOTS_TO_BORROW = 2

Assignments = tuple[str, ...]


@dataclass(frozen=True)
class Slot:
    case: Case
    # For `set-timers`, beside the profile's values.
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


def _timer_of(assignment: str) -> Timer:
    return TIMERS[assignment.rpartition("=")[0].rpartition(".")[2]]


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
        named = {each.rpartition("=")[0] for each in own}
        arguments += [f"{name}=default" for name in now.of(timer) if name not in {*named, *wanted.values}]
        arguments += [f"{name}={value:g}" for name, value in wanted.of(timer).items() if name not in named] + own
    return arguments


def _waiting(course: Course, settings: Settings) -> float:
    return sum(settings.seconds(key, item) * share for key, item, share in course.waits)


def _shortest(profile: Profile) -> Assignments:
    """Only the items' timers: a device that waits one second for its MDM cannot be tested."""
    timers = (timer for timer in TIMERS.values() if timer.per_item)
    declared = profile.timer_settings()
    return tuple(f"{name}={t.minimum}" for t in timers for name in dict.fromkeys((t.key, *declared.of(t))))


def _leaves_time(profile: Profile, assignments: Sequence[str]) -> bool:
    """Whether the MDM has the time that it has by default, or else by the profile."""
    settings, declared = settings_with(profile, assignments), profile.timer_settings()
    timers = (RESPONSE_MDM, SMI_CONNECTION)
    return all(settings.seconds(each.key) >= min(each.default, declared.seconds(each.key)) for each in timers)


def _settings_for(cases: Sequence[Case], profile: Profile) -> dict[str, Assignments]:
    """One setting serves a scenario of each timer, and the shortest values serve those that only wait."""
    shortest, chosen = _shortest(profile), dict[str, Assignments]()
    short, declared = settings_with(profile, shortest), profile.timer_settings()
    waiting = [case for case in cases if not case.plan.course.wishes and case.plan.course.waits]
    saved = {case.planned.id: _waiting(c := case.plan.course, declared) - _waiting(c, short) for case in waiting}
    if borrows := sum(saved.values()) / profile.clock.rate > BOOTS_TO_BORROW * BOOT_SECONDS:
        chosen = {key: shortest for key, seconds in saved.items() if seconds > 0}
    columns: dict[tuple[bool, Timer], list[Case]] = defaultdict(list)
    for case in (case for case in cases if case.plan.course.wishes):
        wishes = case.plan.course.wishes
        if borrows and set(wishes) <= set(shortest):
            chosen[case.planned.id] = shortest
        else:
            columns[_leaves_time(profile, wishes), _timer_of(wishes[0])].append(case)
    for leaves_time in (True, False):
        for row in zip_longest(*(column for (kind, _), column in columns.items() if kind == leaves_time)):
            together = [case for case in row if case is not None]
            wishes = [wish for case in together for wish in case.plan.course.wishes]
            chosen |= {case.planned.id: tuple(wishes) for case in together}
    return chosen


class _Planner:
    def __init__(self, profile: Profile, isolate: bool) -> None:
        self._profile, self._isolate = profile, isolate or not hands_over(profile)
        self._single = {item.name for item in profile.items if len(item.good) == 1}
        self._reboots = {item.name for item in profile.items if item.reboots}
        self._restarts = next(filter(profile.can, RESTARTS), None)

    def assignments(self, place: Place, course: Course, own: Assignments) -> Assignments:
        """The boot that leaves FALLBACK_MODE can bring in the next setting, so what ends there runs under any."""
        indifferent = course.ending is Ending.FALLBACK and not (own or course.waits)
        return place.assignments if indifferent and _leaves_time(self._profile, place.assignments) else own

    def open(self, place: Place, course: Course, assignments: Assignments) -> tuple[list[str], Place]:
        """The bench actions and activations that boot the device before a scenario's own work, and where it is then."""
        boots, opening = list[str](), course.opening
        back = bool(place.assignments) and not assignments
        unfit = opening is Opening.BOOTED and place.ending is not Ending.BOOTED and not assignments
        if self._isolate or place.ending is Ending.UNKNOWN or course.goods & place.spent or back or unfit:
            boots, place = ["restore"] * bool(self._restarts), Place(Ending.BOOTED)
        if place.assignments != assignments or place.ending is Ending.FALLBACK or (course.wishes and not assignments):
            boots += ["reset"] * (opening is not Opening.RESTARTS)
            place = Place(Ending.BOOTED, False, assignments, place.spent)
        fresh = place.by_activation and place.ending is Ending.BOOTED
        if (opening is Opening.LATER and not place.by_activation) or (opening is Opening.UPDATED and not fresh):
            boots.append("")
            spent = place.spent | (self._single & self._reboots)
            place = Place(Ending.BOOTED if opening is Opening.UPDATED else Ending.AT_REST, True, assignments, spent)
        return boots, place

    def take(self, place: Place, case: Case, own: Assignments) -> tuple[Slot, Place]:
        course, profile = case.plan.course, self._profile
        if case.foregone is not None:
            return Slot(case), place
        if case.planned.suite != "smi":
            restores = ("restore",) * profile.can("restore")
            return Slot(case, (), len(restores), case.plan.seconds, (*restores, *course.actions)), Place()
        assignments = self.assignments(place, course, own)
        boots, begun = self.open(place if case.planned.standard else Place(), course, assignments)
        settings = settings_with(profile, assignments or course.wishes)
        seconds = _waiting(course, settings) + course.seconds
        seconds += course.watches * profile.deadlines.reaction * profile.clock.rate
        if course.lets_dial_expire and begun.ending is Ending.BOOTED:
            seconds += settings.seconds(SMI_CONNECTION.key)
        actions = [*filter(None, boots), *(action for action in course.actions if action != "set-timers")]
        actions += ["set-timers"] * (
            (bool(assignments) and assignments != place.assignments) or (course.wishes != [] and not assignments)
        )
        actions += ["close-pdi"] * (not self._isolate and course.leaves_pdi)
        ending = Ending.UNKNOWN if course.busy or not case.planned.standard else course.ending
        if course.opening is None:
            ending = begun.ending
        by_activation = begun.by_activation if course.by_activation is None else course.by_activation
        spent = begun.spent | (self._single & set(course.installs))
        after = Place(ending, by_activation, assignments or tuple(course.wishes), spent)
        return Slot(case, assignments, len(boots) + course.boots, seconds, tuple(actions)), after

    def rank(self, place: Place, course: Course, own: Assignments) -> tuple[int, ...]:
        """First what the device's present state serves and would lose soonest, and last what spoils that state."""
        assignments = self.assignments(place, course, own)
        boots, _ = self.open(place, course, assignments)
        switches = assignments != place.assignments
        if place.ending in (Ending.FALLBACK, Ending.UNKNOWN):
            # A boot is due anyway.
            wants_it = course.opening in (Opening.BOOTED, Opening.RESTARTS) or (
                switches and place.ending is Ending.FALLBACK
            )
            return (
                not switches and place.ending is Ending.FALLBACK,
                len(boots),
                not wants_it,
                not course.clean,
                not course.wishes,
            )
        spoils = bool(
            course.boots or course.ending is not Ending.AT_REST or course.busy or self._single & set(course.installs)
        )
        fragile = course.opening in (Opening.BOOTED, Opening.UPDATED)
        later = course.opening is Opening.LATER
        if switches:
            return (2, len(boots), not assignments, course.opening is not Opening.RESTARTS, not course.wishes)
        if boots:
            return (1, len(boots), spoils)
        return (
            0,
            not fragile,
            spoils,
            not course.wishes,
            spoils and not later,
            course.ending is Ending.FALLBACK and not later,
            not course.by_activation,
        )


def hands_over(profile: Profile) -> bool:
    """It takes a restart to make up for what a scenario may leave, and an endpoint to reach a device at rest."""
    restarts = any(map(profile.can, RESTARTS))
    return restarts and profile.connection is not None and bool(profile.connection.endpoint)


def schedule(cases: Sequence[Case], profile: Profile, isolate: bool = False, keep_order: bool = False) -> list[Slot]:
    """The SMI scenarios come first, each time the one that costs least from where the last has left the device."""
    planner = _Planner(profile, isolate)
    movable = [case for case in cases if case.planned.suite == "smi" and case.planned.standard and not case.foregone]
    shares = not isolate and hands_over(profile)
    sets = shares and profile.can("set-timers") and profile.can("restore") and reset_action(profile)
    settings = _settings_for(movable, profile) if sets else {}
    alike: dict[object, deque[Case]] = defaultdict(deque)
    for case in movable if shares and not keep_order else ():
        course = case.plan.course
        bare = replace(course, waits=course.waits[:1] and [("", None, 0)], actions=[], watches=0, seconds=0)
        alike[repr(bare), settings.get(case.planned.id)].append(case)
    moved, position = (
        {case.planned.id for queue in alike.values() for case in queue},
        {id(c): n for n, c in enumerate(cases)},
    )
    slots, place = list[Slot](), Place()
    queues = list(alike.values())
    while queues := [queue for queue in queues if queue]:
        queue = min(
            queues,
            key=lambda queue: (
                planner.rank(place, queue[0].plan.course, settings.get(queue[0].planned.id, ())),
                position[id(queue[0])],
            ),
        )
        case = queue.popleft()
        slot, place = planner.take(place, case, settings.get(case.planned.id, ()))
        slots.append(slot)
    for case in (case for case in cases if case.planned.id not in moved):
        slot, place = planner.take(place, case, settings.get(case.planned.id, ()))
        slots.append(slot)
    return slots
