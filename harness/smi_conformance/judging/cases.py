"""From features to the scenarios of a run on one device, with everything that is missing known beforehand."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, takewhile

from smi_conformance.judging.feature_file import Written, WrittenStep, scenarios_in
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.results import Discrepancy, Outcome, Planned
from smi_conformance.judging.vocabulary import END_OF_LOOP, Loop, Step, call, vocabulary_of
from smi_conformance.profile.model import Profile
from smi_conformance.spec import catalogue
from smi_conformance.spec.timers import Settings
from smi_conformance.text import InputError, nearest

# A step that ends in "[ID]" or "[ID, ID]" is charged to those requirements alone.
_CHARGE = re.compile(r"(.*) \[([^\]]+)\]")


@dataclass(frozen=True)
class FeatureText:
    # Its path in a bundle, and the one that an error message names.
    name: str
    source: str
    text: str
    suite: str
    standard: bool = True


@dataclass(frozen=True)
class Case:
    planned: Planned
    tags: frozenset[str]
    steps: list[Step]
    plan: Plan
    # The verdict, if it is known without running.
    foregone: Outcome | None

    @property
    def missing(self) -> list[str]:
        """What to add to the bench or the profile. If it runs all the same, that is for a part left out."""
        applies = self.foregone is None or self.foregone.verdict != "not-applicable"
        return list(dict.fromkeys([*self.plan.missing, *self.plan.omitted])) if applies else []


def cases_of(
    features: Sequence[FeatureText], profile: Profile, discrepancies: Sequence[Discrepancy] = ()
) -> list[Case]:
    return [
        case
        for feature in features
        for written in scenarios_in(feature.name, feature.text, profile.device.edition, feature.source)
        for case in _Expansion(feature, written, profile, discrepancies).cases()
    ]


def written_out(feature: FeatureText, profile: Profile) -> list[Case]:
    """With every turn of every loop, whatever the bench and the profile lack."""
    written = scenarios_in(feature.name, feature.text, profile.device.edition, feature.source)
    return [case for each in written for case in _Expansion(feature, each, profile, (), every_turn=True).cases()]


class _Expansion:
    """Of one written scenario: into a case for each member of its tag, and each loop into its turns."""

    def __init__(
        self,
        feature: FeatureText,
        written: Written,
        profile: Profile,
        discrepancies: Sequence[Discrepancy],
        every_turn: bool = False,
    ) -> None:
        self._feature, self._written, self._every_turn = feature, written, every_turn
        self._profile, self._discrepancies = profile, discrepancies
        self._vocabulary = vocabulary_of(feature.suite)
        self._loops = [loop for tag, loop in self._vocabulary.tags.items() if tag in written.tags]
        self._variants = [variant for tag, variant in self._vocabulary.variants.items() if tag in written.tags]
        self._known = catalogue.requirements(feature.suite)
        self._tagged = tuple(key for key in self._known if key in written.tags)
        place = f"{feature.source}: line {written.line}"
        for tag in written.tags:
            if tag not in self._known and tag.lower().startswith(("eu.", "rca.")):
                raise InputError(f"{place}: @{tag} is no requirement of the {feature.suite} suite. Correct the tag.")
        if not any(step.type == "then" for step in written.steps):
            raise InputError(f'{place}: the scenario expects nothing. Add a "Then" step.')

    def _new_plan(self) -> Plan:
        plan = Plan(self._profile, self._discrepancies, self._profile.timer_settings())
        for package in catalogue.PACKAGES:
            if package in self._written.tags:
                plan.needs_package(package)
        return plan

    def cases(self) -> Iterator[Case]:
        written = self._written
        loop = next((loop for loop in self._loops if loop.separately), None)
        members = loop.members(self._profile) if loop else ()
        first = [given(self._profile) for tag, given in self._vocabulary.openings.items() if tag in written.tags]
        if not members and (loop or not any(variant.alone for variant in self._variants)):
            plan = self._new_plan()
            yield self._case(plan, self._turns(plan, loop, written.steps) if loop else self._body(plan, first, {}))
        for member in members:
            assert loop is not None
            plan = self._new_plan()
            yield (case := self._case(plan, self._body(plan, [loop.focus.format(member)], {}), f"/{member}"))
        for each in plan.found(loop.kind) if loop and members and not plan.not_applicable else ():
            yield self._case(replace(self._new_plan(), missing=[each.remedy]), case.steps, f"/{each.name}")
        for variant in self._variants if members or loop is None else ():
            plan, member = self._new_plan(), members[0] if members else variant.member(self._profile)
            steps = self._body(plan, [variant.given, variant.focus.format(member)], variant.rewording)
            suffix = "" if variant.alone and loop is None else f"+{variant.name}"
            yield self._case(plan, steps, suffix, f", {variant.words}")

    def _body(self, plan: Plan, givens: Sequence[str], rewording: Mapping[str, str]) -> list[Step]:
        """The scenario's steps after these Givens, in the turns of a tag that gives no results of their own."""
        first = [WrittenStep("Given", "given", text, self._written.line) for text in givens]
        body = [replace(step, text=rewording.get(step.text, step.text)) for step in self._written.steps]
        loop = next((loop for loop in self._loops if not loop.separately), None)
        if loop is None:
            return self._unroll(plan, first + body)
        once = list(takewhile(lambda step: loop.from_when and step.type != "when", body))
        return self._unroll(plan, first + once) + self._turns(plan, loop, body[len(once) :])

    def _case(self, plan: Plan, steps: list[Step], suffix: str = "", words: str = "") -> Case:
        written, feature = self._written, self._feature
        requirements = list(dict.fromkeys([*self._tagged, *(key for step in steps for key in step.charged)]))
        prefix, group = "" if feature.standard else "own/", written.group or (written.id if suffix else "")
        planned = Planned(
            id=prefix + written.id + suffix,
            group=group and prefix + group,
            title=written.title + words,
            suite=feature.suite,
            feature=feature.name,
            requirements=requirements,
            standard=feature.standard,
        )
        excluded = [exclusion(self._known[key], self._profile, self._discrepancies) for key in requirements]
        foregone = excluded[0] if excluded and all(excluded) else None
        if plan.not_applicable:
            foregone = Outcome(verdict="not-applicable", reason=plan.not_applicable)
        elif plan.missing and not foregone:
            foregone = Outcome(verdict="not-tested", reason=" ".join(dict.fromkeys(plan.missing)))
        return Case(planned, written.tags, steps, plan, foregone)

    def _focus(self, loop: Loop, member: str) -> WrittenStep:
        return WrittenStep("Given", "given", loop.focus.format(member), self._written.line)

    def _step(self, plan: Plan, step: WrittenStep) -> Step:
        charge = _CHARGE.fullmatch(step.text)
        named = tuple(charge[2].split(", ")) if charge else ()
        text, charged = (charge[1], named) if charge and set(named) <= set(self._known) else (step.text, self._tagged)
        found = self._vocabulary.find(step.type, text)
        if found is None:
            patterns = (each.pattern.pattern for each in self._vocabulary.sentences)
            close = nearest(text, (re.sub(r"\(\?P<(\w+)>[^)]*\)", r"<\1>", each) for each in patterns), 0.5)
            raise InputError(
                f'{self._feature.source}: line {step.line}: no {step.type.title()} step reads "{text[:200]}". '
                f"Use a sentence of docs/features.md.{f' The nearest is: {close}' if close else ''}"
            )
        sentence, values = found
        if sentence.needs:
            call(sentence.needs, plan, values)
        return Step(step.keyword, step.type, text, sentence, values, charged, plan.focus, step.line)

    def _unroll(self, plan: Plan, written: Sequence[WrittenStep]) -> list[Step]:
        steps, remaining, phrases = list[Step](), iter(written), self._vocabulary.phrases
        plain: list[WrittenStep] = []

        def take_plain() -> None:
            for phrase, run in groupby(plain, lambda step: next((each for each in phrases if each in step.text), None)):
                if phrase is None:
                    steps.extend(self._step(plan, step) for step in run)
                else:
                    singular, loop = phrases[phrase]
                    body = [replace(step, text=step.text.replace(phrase, singular)) for step in run]
                    steps.extend(self._turns(plan, loop, body, returns=True))
            plain.clear()

        for step in remaining:
            if (loop := self._vocabulary.loops.get(step.text)) is None:
                plain.append(step)
                continue
            take_plain()
            rest = list(remaining)
            body = list(takewhile(lambda inner: inner.text != END_OF_LOOP, rest))
            if len(body) == len(rest):
                raise InputError(
                    f'{self._feature.source}: line {step.line}: the loop never ends. Add "And {END_OF_LOOP}".'
                )
            return steps + self._turns(plan, loop, body) + self._unroll(plan, rest[len(body) + 1 :])
        take_plain()
        return steps

    def _turns(self, plan: Plan, loop: Loop, body: Sequence[WrittenStep], returns: bool = False) -> list[Step]:
        """A turn that lacks something is left out. With `returns`, the focus is afterwards where it was."""
        members, before, focus = loop.members(self._profile), plan.missing, plan.focus
        steps, omitted = list[Step](), [each.remedy for each in plan.found(loop.kind)]
        for member in members:
            plan.missing = []
            turn = self._unroll(plan, [self._focus(loop, member), *body])
            omitted += plan.missing
            steps += [] if plan.missing and not self._every_turn else turn
        plan.missing, plan.omitted = before + ([] if steps else omitted), plan.omitted + omitted
        plan.not_applicable = plan.not_applicable or ("" if members or omitted else loop.if_empty)
        plan.focus = focus if returns else plan.focus
        return steps


def exclusion(
    requirement: catalogue.Requirement, profile: Profile, discrepancies: Sequence[Discrepancy]
) -> Outcome | None:
    """Why no scenario of the requirement runs on this device, if none does."""
    plan = Plan(profile, discrepancies, Settings({}), not_applicable=requirement.not_applicable)
    plan.needs_package(requirement.package)
    if profile.device.edition not in requirement.editions:
        plan.not_applicable = f"Edition {profile.device.edition} does not have it."
    if plan.not_applicable:
        return Outcome(verdict="not-applicable", reason=plan.not_applicable)
    return Outcome(verdict="not-tested", reason=plan.missing[0]) if plan.missing else None
