"""Each scenario as it is written, once, with every result that it gives and all that it needs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from gherkin.parser import Parser

from smi_conformance.evidence.features import standard_cases, standard_features
from smi_conformance.judging.cases import Case
from smi_conformance.judging.feature_file import Written, scenarios_in
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.vocabulary import Sentence, Step, vocabulary_of
from smi_conformance.profile.model import ACTIONS, Bench, Profile

# Names of a loop's members that are spelt out.
MAX_MEMBERS = 6


@dataclass(frozen=True)
class Line:
    keyword: str
    type: str
    text: str
    sentence: Sentence | None


@dataclass
class Result:
    """One ID in a run's results."""

    case: Case
    editions: list[str]
    # Where its steps are not those that the procedure shows: in another row of an outline, or another history.
    other: list[Line]


@dataclass
class Procedure:
    # The ID of its first row, without the suffix of an item or a history.
    name: str
    title: str
    suite: str
    feature: str
    # What its feature says of itself.
    purpose: str
    lines: list[Line]
    repeated: list[str]
    results: dict[str, Result] = field(default_factory=dict)
    actions: set[str] = field(default_factory=set)
    # What else a bench and a profile without it are told to add.
    remedies: set[str] = field(default_factory=set)

    @property
    def id(self) -> str:
        return next(iter(self.results))

    @property
    def requirements(self) -> list[str]:
        return list(dict.fromkeys(key for each in self.results.values() for key in each.case.planned.requirements))

    @property
    def by_requirements(self) -> dict[tuple[str, ...], list[str]]:
        found: dict[tuple[str, ...], list[str]] = {}
        for key, result in self.results.items():
            found.setdefault(tuple(result.case.planned.requirements), []).append(key)
        return found


def _bare(profile: Profile) -> Profile:
    """The same device with nothing optional, so that each scenario says what it lacks."""
    connection = profile.connection and profile.connection.model_copy(update={"listen": None})
    return profile.model_copy(
        update={
            "bench": Bench(),
            "connection": connection,
            "binding": profile.binding.model_copy(update={"operation_status": None}),
            "items": [item.model_copy(update={"damaged": None, "forged": None}) for item in profile.items],
            "sdi_io": profile.sdi_io.model_copy(
                update=dict.fromkeys(("valence_time", "flash_period", "disturbed_status"))
            ),
        }
    )


def _actions_by_remedy(bare: Profile) -> dict[str, str]:
    plan = Plan(bare, (), bare.timer_settings())
    plan.needs(*ACTIONS)
    return dict(zip(plan.missing, ACTIONS, strict=True))


def _lines(suite: str, written: Written, cases: Sequence[Case]) -> list[Line]:
    """A step that this device leaves out is looked up by its text."""
    taken = {step.line: step.sentence for case in reversed(cases) for step in reversed(case.steps)}
    lines = []
    for step in written.steps:
        found = vocabulary_of(suite).find(step.type, step.text)
        lines.append(Line(step.keyword, step.type, step.text, found[0] if found else taken.get(step.line)))
    return lines


def _as_line(step: Step) -> Line:
    return Line(step.keyword, step.type, step.text, step.sentence)


def _repeated(suite: str, written: Written, profile: Profile) -> Iterator[str]:
    vocabulary = vocabulary_of(suite)
    loops = [(f"@{tag}", loop) for tag, loop in vocabulary.tags.items() if tag in written.tags]
    for phrase, (_, loop) in vocabulary.phrases.items():
        loops += [(f'"{phrase}"', loop)] if any(phrase in step.text for step in written.steps) else []
    for name, loop in loops:
        members = loop.members(profile)
        shown = ", ".join(members[:MAX_MEMBERS]) + (", …" if len(members) > MAX_MEMBERS else "")
        yield f"{name}: {len(members)} turn{'s' * (len(members) != 1)}" + (f" ({shown})" if shown else "")


def _by_written(cases: Sequence[Case], written: Sequence[Written]) -> dict[str, list[Case]]:
    """A result's ID is that of its scenario, and perhaps a suffix for its item or its history."""
    found: dict[str, list[Case]] = {each.id: [] for each in written}
    for case in cases:
        key = case.planned.id
        starts = (key[: cut.start()] for cut in reversed(list(re.finditer(r"[/+]|$", key))))
        found[next(start for start in starts if start in found)].append(case)
    return found


def procedures(profiles: Sequence[Profile]) -> list[Procedure]:
    """`profiles` are of one device, in each edition."""
    found: dict[tuple[str, int], Procedure] = {}
    for profile in profiles:
        edition, bare = profile.device.edition, _bare(profile)
        cases, action_of = standard_cases(profile), _actions_by_remedy(bare)
        lacking = {case.planned.id: case.missing for case in standard_cases(bare)}
        for feature in standard_features(profile.device.suites):
            scenarios = scenarios_in(feature.name, feature.text, edition, feature.source)
            own = _by_written([case for case in cases if case.planned.feature == feature.name], scenarios)
            purpose = " ".join(Parser().parse(feature.text)["feature"]["description"].split())
            for written in scenarios:
                lines = _lines(feature.suite, written, own[written.id])
                repeated = list(_repeated(feature.suite, written, profile))
                new = Procedure(
                    written.group or written.id, written.title, feature.suite, feature.name, purpose, lines, repeated
                )
                procedure = found.setdefault((feature.name, written.line), new)
                plain = {step.text for step in own[written.id][0].steps}
                for case in own[written.id]:
                    other = [line for line in lines if line not in procedure.lines]
                    if case.planned.title != written.title:
                        other += dict.fromkeys(_as_line(step) for step in case.steps if step.text not in plain)
                    procedure.results.setdefault(case.planned.id, Result(case, [], other)).editions.append(edition)
                    remedies = lacking.get(case.planned.id, ())
                    procedure.actions |= {action_of[each] for each in remedies if each in action_of}
                    procedure.remedies |= {each for each in remedies if each not in action_of}
    order = {name: place for place, name in enumerate(dict.fromkeys(name for name, _ in found))}
    return [found[key] for key in sorted(found, key=lambda key: (order[key[0]], key[1]))]
