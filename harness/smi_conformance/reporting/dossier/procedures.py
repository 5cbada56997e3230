"""Each scenario as it is written, once, with every result that it gives and all that it needs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from gherkin.parser import Parser

from smi_conformance.evidence.features import standard_cases, standard_features
from smi_conformance.judging.results import GENERATED
from smi_conformance.judging.sentence import Sentence
from smi_conformance.profile.model import ACTIONS, Bench, Profile
from smi_conformance.reporting.scope import grouped
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.feature_file import Written, scenarios_in
from smi_conformance.scenarios.plan import Plan
from smi_conformance.scenarios.repetition import REPETITIONS
from smi_conformance.scenarios.vocabulary import vocabulary_of

# Names of a loop's members that are spelt out.
MAX_MEMBERS = 6


@dataclass(frozen=True)
class Line:
    keyword: str
    type: str
    text: str
    sentence: Sentence | None
    meaning: str


@dataclass
class Row:
    """A scenario, or one row of an outline."""

    title: str
    # Those that are not the first row's.
    other: list[Line]
    editions: list[str] = field(default_factory=list)
    # By ID: a result for each item and history.
    cases: dict[str, Case] = field(default_factory=dict)

    @property
    def gaps(self) -> list[tuple[str, list[str]]]:
        """Why results will be no pass or fail on this device, with their IDs."""
        return grouped(
            (
                f"{case.verdict_without_running.verdict}: {case.verdict_without_running.reason}"
                if case.verdict_without_running
                else f"partly not-tested: {lack}",
                key,
            )
            for key, case in self.cases.items()
            if (lack := " ".join(case.missing)) or case.verdict_without_running
        )


@dataclass
class Procedure:
    # That of its first row.
    id: str
    suite: str
    feature: str
    # What its feature says of itself.
    purpose: str
    lines: list[Line]
    repeated: list[str]
    rows: dict[str, Row] = field(default_factory=dict)
    actions: set[str] = field(default_factory=set)
    # What else a bench and a profile without it are told to add.
    remedies: set[str] = field(default_factory=set)

    @property
    def cases(self) -> list[Case]:
        return [case for row in self.rows.values() for case in row.cases.values()]

    @property
    def generated(self) -> bool:
        return self.id.startswith(GENERATED)

    @property
    def requirements(self) -> list[str]:
        return list(dict.fromkeys(key for case in self.cases for key in case.planned.requirements))

    @property
    def by_requirements(self) -> dict[tuple[str, ...], list[str]]:
        found: dict[tuple[str, ...], list[str]] = {}
        for case in self.cases:
            found.setdefault(tuple(case.planned.requirements), []).append(case.planned.id)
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


def _lines(suite: str, written: Written) -> list[Line]:
    lines = []
    for step in written.steps:
        found = vocabulary_of(suite).find(step.type, REPETITIONS[suite].singular(step.text))
        text = step.text + f" [{', '.join(step.requirement_ids)}]" * bool(step.requirement_ids)
        lines.append(
            Line(
                step.keyword,
                step.type,
                text,
                found[0] if found else None,
                found[0].meaning_with(found[1]) if found else "",
            )
        )
    return lines


def _repeated(suite: str, written: Written, profile: Profile) -> Iterator[str]:
    repetitions = REPETITIONS[suite]
    loops = [(f"@{tag}", loop) for tag, loop in repetitions.tags.items() if tag in written.tags]
    for phrase, (_, loop) in repetitions.phrases.items():
        loops += [(f'"{phrase}"', loop)] if any(phrase in step.text for step in written.steps) else []
    for name, loop in loops:
        members = loop.members(profile)
        shown = ", ".join(members[:MAX_MEMBERS]) + (", …" if len(members) > MAX_MEMBERS else "")
        turns = f"{len(members)} turn{'s' * (len(members) != 1)}{' from the first When' * loop.from_when}"
        yield f"{name}: {turns}" + (f" ({shown})" if shown and not loop.from_when else "")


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
            scenarios = scenarios_in(feature, edition)
            own = _by_written([case for case in cases if case.planned.feature == feature.name], scenarios)
            purpose = " ".join(Parser().parse(feature.text)["feature"]["description"].split())
            for written in scenarios:
                lines = _lines(feature.suite, written)
                repeated = list(_repeated(feature.suite, written, profile))
                new = Procedure(written.id, feature.suite, feature.name, purpose, lines, repeated)
                procedure = found.setdefault((feature.name, written.line), new)
                other = [line for line in lines if line not in procedure.lines]
                row = procedure.rows.setdefault(written.id, Row(written.title, other))
                row.editions.append(edition)
                row.cases = {case.planned.id: case for case in own[written.id]} | row.cases
                # The other items' remedies would only repeat the first one's.
                remedies = lacking.get(own[written.id][0].planned.id, ())
                procedure.remedies |= {each for each in remedies if each not in action_of}
                procedure.actions |= {action_of[each] for each in remedies if each in action_of}
                procedure.actions |= {action for case in own[written.id] for action in case.plan.cost.actions}
    order = {name: place for place, name in enumerate(dict.fromkeys(name for name, _ in found))}
    return [found[key] for key in sorted(found, key=lambda key: (order[key[0]], key[1]))]
