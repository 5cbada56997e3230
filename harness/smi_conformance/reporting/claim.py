"""How much of the SMI model a set of generated scenarios covers, and which wrong devices their pass rules out."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from smi_conformance.judging.results import Results
from smi_conformance.planning.quick import quick
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.generated import choice
from smi_conformance.scenarios.generated.paths import ENDINGS
from smi_conformance.scenarios.generated.walks import IGNORED, Walk, all_walks


@dataclass(frozen=True)
class Measure:
    name: str
    meaning: str
    # The wrong device that cannot pass a scenario which covers one of these.
    rules_out: str
    of: Callable[[Walk], Iterable[object]]


def _inputs(walk: Walk) -> Iterator[object]:
    yield from ((move.before.key, move.input.name) for move in walk.moves)
    visited = [*(move.before for move in walk.moves), walk.moves[-1].after]
    yield from ((config.key, IGNORED) for position, config in enumerate(visited) if walk.tried(position))


def _ways(walk: Walk) -> Iterator[object]:
    return (move.way for position, move in enumerate(walk.moves, 1) if walk.tried(position) and not move.input.ends)


def _endings(walk: Walk) -> Iterator[object]:
    if walk.input is None and walk.ending in ENDINGS:
        yield walk.way[-1].way, walk.ending.name


def _pairs(walk: Walk) -> Iterator[object]:
    """A tour's name is no value of the factor "ending"."""
    return (pair for pair in choice.pairs(walk) if walk.ending in ENDINGS or ("ending", walk.ending.name) not in pair)


MEASURES = (
    Measure(
        "States",
        "A state of F_SMI_EfeS, with the state of the life cycle, how the update began, and whether data is ready.",
        "A device that never shows the values of such a state.",
        lambda walk: (move.after.key for move in walk.moves if not move.input.ends),
    ),
    Measure(
        "Ways in",
        "A state, with the state before it and the input that led to it. The commands to be ignored are tried there.",
        "A device that visibly reacts to a forbidden command whenever it has entered the state in that way.",
        _ways,
    ),
    Measure(
        "Inputs",
        "A command, timer or bench action in a state. All commands that the state must ignore count as one input.",
        "A device that always lacks an effect of that input in that state, or always shows a wrong one.",
        _inputs,
    ),
    Measure(
        "Endings",
        "A way in, then the commands to be ignored, and then one ending, such as an installation or a power cut.",
        "A device that always keeps something from that way in or from those commands, if that ending shows it.",
        _endings,
    ),
    Measure(
        "Pairs",
        "Two values that occur together, of state, life cycle, kind of update, readiness, item, input and ending.",
        "A device that visibly goes wrong whenever those two come together.",
        _pairs,
    ),
    Measure("Scenarios", "Those that the generator derives from the model.", "", lambda walk: [walk.id]),
)


def _covered(walks: Collection[Walk]) -> list[int]:
    return [len({each for walk in walks for each in measure.of(walk)}) for measure in MEASURES]


@cache
def _in_model(edition: str) -> list[int]:
    return _covered(all_walks(edition))


@dataclass(frozen=True)
class Column:
    heading: str
    # One for each of the measures.
    counts: list[int]

    @classmethod
    def of(cls, heading: str, edition: str, ids: Collection[str]) -> "Column":
        return cls(heading, _covered([walk for walk in all_walks(edition) if walk.id in ids]))


@dataclass(frozen=True)
class Claim:
    # Empty if no generated scenario counts. The last is the model's.
    columns: list[Column]
    # Why no wrong device is ruled out, and what limits the claim.
    void: str = ""
    limits: tuple[str, ...] = ()
    measures: tuple[Measure, ...] = MEASURES


def _void(results: Results) -> str:
    if results.damage:
        return "The evidence is damaged, so this run rules out no wrong device."
    if any(each.verdict == "fail" and each.suite == "smi" for each in results.scenarios):
        return "A scenario has failed, so the device is not shown to follow the model. The counts say only what passed."
    return ""


def _limits(results: Results, profile: Profile) -> Iterator[str]:
    generated = [each for each in results.scenarios if each.generated]
    if undecided := sum(each.verdict not in ("pass", "fail") for each in generated):
        yield f"Generated scenarios that did not run or were not decided: {undecided}. They count for nothing."
    if qualified := sum(each.verdict == "pass" and bool(each.caveats) for each in generated):
        yield f"Generated scenarios that passed with a caveat: {qualified}. They count, within that caveat."
    if not results.monitor:
        yield "The monitor was switched off, so only the variables that a step names were checked."
    yield from _limits_of(profile)


def _limits_of(profile: Profile) -> Iterator[str]:
    if not profile.can("fingerprint"):
        yield "The bench has no fingerprint, so only the device's own CurrentVersion says which data it runs."
    if not profile.shows_state:
        yield "Nothing shows the state of the life cycle, so a wrong one is found only by its effects on the SMI."
    if len(profile.items) < 2:
        yield "The profile has one item, so no command for another item is tried."


def of_run(results: Results, profile: Profile) -> Claim:
    """Only a generated scenario that has passed counts."""
    passed = {each.id for each in results.scenarios if each.generated and each.verdict == "pass"}
    if not passed:
        return Claim([], "No generated scenario has passed in this run, so it makes no claim about the model.")
    columns = [Column.of("Passed", results.edition, passed), Column("In the model", _in_model(results.edition))]
    return Claim(columns, _void(results), tuple(_limits(results, profile)))


def of_plan(cases: Collection[Case], profile: Profile) -> Claim:
    """For the dossier: what would count if every scenario passed that this device and bench can run."""
    edition, runs = profile.device.edition, {"--quick": quick(list(cases), profile), "Standard run": cases}
    columns = [
        Column.of(heading, edition, {case.planned.id for case in own if case.verdict_without_running is None})
        for heading, own in runs.items()
    ]
    return Claim([*columns, Column(f"In the model of {edition}", _in_model(edition))], "", tuple(_limits_of(profile)))
