"""From feature files to the scenarios of a run, with everything that is missing known beforehand."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pytest_bdd.exceptions import GherkinParseError
from pytest_bdd.feature import get_feature
from pytest_bdd.parser import Feature, Scenario, Step

from smi_conformance.driving.plan import Plan
from smi_conformance.judging.results import Outcome, Planned
from smi_conformance.judging.scoring import exclusion
from smi_conformance.plugin import vocabulary
from smi_conformance.plugin.vocabulary import END_OF_LOOP, LOOPS
from smi_conformance.profile.model import Profile
from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, file_name, nearest, read_text

MAX_FEATURE_BYTES = 256 * 1024
MAX_SCENARIOS = 1000
# A step that ends in "[ID]" is charged to that requirement alone.
_CHARGE = re.compile(r"(.*) \[([^\s\]]+)\]")
_ID = re.compile(r"(\S+): (.*)")


@dataclass(frozen=True)
class Case:
    planned: Planned
    path: Path
    # The scenario's name before its example is filled in, and that example.
    template: str
    example: dict[str, str]
    steps: list[tuple[Step, list[str]]]
    long: bool
    # Device seconds that it waits for timers.
    seconds: float
    # The verdict, if it is known without running.
    foregone: Outcome | None
    # What to add to the bench or the profile. If it runs all the same, that is for turns of a loop left out.
    missing: list[str]


def standard_cases(profile: Profile) -> list[Case]:
    home, cases = vocabulary.home(), []
    for suite in profile.device.suites:
        for path in sorted((home / "features" / catalogue.module_name(suite)).rglob("*.feature"), key=_in_order):
            cases += _cases(profile, suite, path, path.relative_to(home).as_posix(), str(path), standard=True)
    return cases


def _in_order(path: Path) -> tuple[bool, list[str]]:
    """What a user expects to see first, and then by number."""
    return path.parent.name != "interactions", [part.zfill(5) for part in re.split(r"(\d+)", path.as_posix())]


def own_cases(profile: Profile, paths: Sequence[Path], scratch: Path) -> list[Case]:
    """A user's features. pytest-bdd reads the copies that are left in `scratch` as clean UTF-8."""
    cases = []
    for number, path in enumerate(paths, 1):
        copy = scratch / f"{number}-{file_name(path.stem)}.feature"
        text = read_text(path, MAX_FEATURE_BYTES).replace("\u00a0", " ").rstrip("\x1a")
        copy.write_text(text, encoding="utf-8")
        tagged = [
            suite for suite in profile.device.suites if any(f"@{key}" in text for key in catalogue.requirements(suite))
        ]
        suite = (tagged or profile.device.suites)[0]
        found = _cases(profile, suite, copy, f"features/own/{copy.name}", str(path), standard=False)
        if not found:
            raise InputError(f'{path}: it has no scenario for this device. Add a "Scenario:" with steps.')
        cases += found
    if twice := [key for key, count in Counter(case.planned.id for case in cases).items() if count > 1]:
        raise InputError(f'{", ".join(map(str, paths))}: the scenario ID "{twice[0]}" appears twice. Rename one.')
    return cases


def select(cases: Sequence[Case], requirements: Sequence[str], skip_long: bool) -> list[Case]:
    wanted = {source for requirement in requirements for source in catalogue.sources(requirement)}
    return [
        case
        for case in cases
        if (not wanted or wanted & set(case.planned.requirements)) and not (skip_long and case.long)
    ]


def _parse(path: Path, source: str) -> Feature:
    try:
        return get_feature(str(path.parent), path.name)
    except GherkinParseError as error:
        raise InputError(f"{source}: line {error.line}: {error.message}") from None
    except Exception:
        raise InputError(f'{source}: not a Gherkin feature. It must begin with "Feature:".') from None


def _cases(profile: Profile, suite: str, path: Path, name: str, source: str, standard: bool) -> list[Case]:
    vocabulary.step_modules(suite)
    feature, cases = _parse(path, source), []
    for number, (template, example, scenario, tags) in enumerate(_scenarios(feature), 1):
        place = f"{source}: line {scenario.line_number}"
        if number > MAX_SCENARIOS:
            raise InputError(f"{source}: more than {MAX_SCENARIOS} scenarios. Split the file.")
        if tags & set(catalogue.EDITIONS) and profile.device.edition not in tags:
            continue
        known = catalogue.requirements(suite)
        for tag in tags:
            if tag not in known and (tag.lower().startswith(("eu.", "rca."))):
                raise InputError(f"{place}: @{tag} is no requirement of the {suite} suite. Correct the tag.")
        tagged = [key for key in known if key in tags]
        if not any(step.type == "then" for step in scenario.steps):
            raise InputError(f'{place}: the scenario expects nothing. Add a "Then" step.')
        plan = Plan(profile, profile.timer_settings())
        steps, omitted = _unroll(plan, suite, scenario.steps, tagged, source)
        named = _ID.fullmatch(scenario.name)
        own = named[1] if named else f"{path.stem.partition('-')[2]}-{number}"
        requirements = list(dict.fromkeys([*tagged, *(key for _, charged in steps for key in charged)]))
        planned = Planned(
            id=own if standard else f"own/{own}",
            title=named[2] if named else scenario.name,
            suite=suite,
            feature=name,
            requirements=requirements,
            standard=standard,
        )
        foregone = _foregone(plan, tags, [known[key] for key in requirements])
        missing = (
            [] if foregone and foregone.verdict == "not-applicable" else list(dict.fromkeys(plan.missing + omitted))
        )
        cases.append(Case(planned, path, template, example, steps, "long" in tags, plan.seconds, foregone, missing))
    return cases


def _scenarios(feature: Feature) -> Iterator[tuple[str, dict[str, str], Scenario, set[str]]]:
    for name, template in feature.scenarios.items():
        tags = feature.tags | template.tags | (template.rule.tags if template.rule else set())
        rows = [(row, examples.tags) for examples in template.examples for row in examples.as_contexts()]
        for row, more in rows or [({}, set())]:
            yield name, row, template.render(row), tags | more


def _foregone(plan: Plan, tags: set[str], requirements: list[catalogue.Requirement]) -> Outcome | None:
    excluded = [exclusion(requirement, plan.profile) for requirement in requirements]
    reasons = [
        *(
            f'The device does not declare the package "{tag}".'
            for tag in catalogue.PACKAGES
            if tag in tags and not plan.profile.has_package(tag)
        ),
        *(excluded if all(excluded) else ()),
        *filter(None, [plan.not_applicable]),
    ]
    if reasons:
        return Outcome(verdict="not-applicable", reason=reasons[0])
    return Outcome(verdict="not-tested", reason=" ".join(dict.fromkeys(plan.missing))) if plan.missing else None


def _unroll(
    plan: Plan, suite: str, written: list[Step], tagged: list[str], source: str
) -> tuple[list[tuple[Step, list[str]]], list[str]]:
    def planned(step: Step, text: str) -> tuple[Step, list[str]]:
        charge = _CHARGE.fullmatch(text)
        if charge and charge[2] not in catalogue.requirements(suite):
            charge = None
        text = charge[1] if charge else text
        found = vocabulary.find(suite, step.type, text)
        if found is None:
            patterns = [
                re.sub(r"\(\?P<(\w+)>[^)]*\)", r"<\1>", known.pattern.pattern) for known in vocabulary.SENTENCES
            ]
            hint = f" The nearest is: {close}" if (close := nearest(text, patterns, 0.5)) else ""
            raise InputError(
                f'{source}: line {step.line_number}: no {step.type.title()} step reads "{text[:200]}". '
                f"Use a sentence of docs/features.md.{hint}"
            )
        if found[0].plan:
            found[0].plan(plan, **found[1])
        copy = Step(text, step.type, step.indent, step.line_number, step.keyword, step.datatable, step.docstring)
        return copy, [charge[2]] if charge else tagged

    steps, omitted, remaining = [], [], iter(written)
    for step in remaining:
        loop = LOOPS.get(step.name)
        if loop is None:
            steps.append(planned(step, step.name))
            continue
        body = []
        while (inner := next(remaining, None)) is not None and inner.name != END_OF_LOOP:
            body.append(inner)
        if inner is None:
            raise InputError(f'{source}: line {step.line_number}: the loop never ends. Add "And {END_OF_LOOP}".')
        members, before, length = loop.members(plan.profile), plan.missing, len(steps)
        for member in members:
            plan.missing = []
            focus = Step("", "given", step.indent, step.line_number, "Given")
            turn = [planned(focus, loop.focus.format(member)), *(planned(each, each.name) for each in body)]
            omitted += plan.missing
            steps += [] if plan.missing else turn
        plan.missing = before + (omitted if len(steps) == length else [])
        plan.not_applicable = plan.not_applicable or ("" if members else loop.if_empty)
    return steps, list(dict.fromkeys(omitted))
