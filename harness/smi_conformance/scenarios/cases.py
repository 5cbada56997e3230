"""From features to the scenarios of a run on one device, with everything that is missing known beforehand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, takewhile

from smi_conformance.judging.results import Discrepancy, Outcome, Planned
from smi_conformance.judging.script import Script, exclusion
from smi_conformance.judging.sentence import Step, call
from smi_conformance.judging.supplier_step import SUPPLIERS
from smi_conformance.profile.model import Profile
from smi_conformance.scenarios.feature_file import FeatureText, Written, WrittenStep, scenarios_in
from smi_conformance.scenarios.nearest_sentence import unknown_step
from smi_conformance.scenarios.plan import Plan
from smi_conformance.scenarios.repetition import END_OF_LOOP, REPETITIONS, SKIP, THOROUGH, Loop, Variant
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.spec import catalogue
from smi_conformance.text import InputError, suggestion


@dataclass(frozen=True, kw_only=True)
class Case(Script):
    """With what only the order of a run and pytest need."""

    plan: Plan
    tags: frozenset[str] = frozenset()
    # As it stands in its feature.
    name: str = ""
    line: int = 1
    # Whether the standard run leaves it out.
    optional: bool = False
    # The ID of the written scenario, and the item or the history that this result of it is for.
    written_id: str = ""
    member: str = ""
    variant: str = ""

    @property
    def skipped(self) -> bool:
        return SKIP in self.tags


def cases_of(
    features: Sequence[FeatureText], profile: Profile, discrepancies: Sequence[Discrepancy] = ()
) -> list[Case]:
    empty = Plan(profile, discrepancies, profile.timer_settings())
    return [
        case
        for feature in features
        for written in scenarios_in(feature, profile.device.edition)
        for case in _Expansion(feature, written, empty).cases()
    ]


def written_out(feature: FeatureText, profile: Profile) -> list[Case]:
    """With every turn of every loop, whatever the bench and the profile lack."""
    written, empty = scenarios_in(feature, profile.device.edition), Plan(profile, (), profile.timer_settings())
    return [case for each in written for case in _Expansion(feature, each, empty, every_turn=True).cases()]


def steps_of(feature: FeatureText, written: Written, plan: Plan) -> list[Step]:
    """With the focus that `plan` has. It then also has what they need."""
    return _Expansion(feature, written, plan).unroll(plan, written.steps)


class _Expansion:
    """Of one written scenario: into a case for each member of its tag, and each loop into its turns."""

    def __init__(self, feature: FeatureText, written: Written, empty: Plan, every_turn: bool = False) -> None:
        self._feature, self._written, self._every_turn = feature, written, every_turn
        self._empty, self._profile, self._discrepancies = empty, empty.profile, empty.discrepancies
        self._vocabulary, self._repetitions = vocabulary_of(feature.suite), REPETITIONS[feature.suite]
        self._loops = [loop for tag, loop in self._repetitions.tags.items() if tag in written.tags]
        self._variants = [variant for tag, variant in self._repetitions.variants.items() if tag in written.tags]
        self._known = catalogue.requirements(feature.suite)
        self._tagged = tuple(key for key in self._known if key in written.tags)
        place = f"{feature.source}: line {written.line}"
        for tag in written.tags:
            if tag not in self._known and tag.lower().startswith(("eu.", "rca.")):
                raise InputError(f"{place}: @{tag} is not a requirement of the {feature.suite} suite. Correct the tag.")
        if not any(step.type == "then" for step in written.steps) and SKIP not in written.tags:
            raise InputError(f'{place}: the scenario expects nothing. Add a "Then" step.')

    def _new_plan(self) -> Plan:
        plan = self._empty.another()
        for package in catalogue.PACKAGES:
            if package in self._written.tags:
                plan.needs_package(package)
        return plan

    def cases(self) -> Iterator[Case]:
        written = self._written
        loop = next((loop for loop in self._loops if loop.separately), None)
        members = loop.members(self._profile) if loop else ()
        first = [given(self._profile) for tag, given in self._repetitions.openings.items() if tag in written.tags]
        if not members and (loop or not any(variant.alone for variant in self._variants)):
            plan = self._new_plan()
            yield self._case(plan, self._turns(plan, loop, written.steps) if loop else self._body(plan, first, {}))
        for member in members:
            assert loop is not None
            plan = self._new_plan()
            yield (case := self._case(plan, self._body(plan, [loop.focus.format(member)], {}), member))
        for each in plan.found(loop.kind) if loop and members and not plan.not_applicable else ():
            yield self._case(replace(self._new_plan(), missing=[each.remedy]), case.steps, each.name)
        for variant in self._variants if members or loop is None else ():
            plan, member = self._new_plan(), members[0] if members else variant.member(self._profile)
            steps = self._body(plan, [variant.given, variant.focus.format(member)], variant.rewording)
            yield self._case(plan, steps, variant=variant, is_only=variant.alone and loop is None)

    def _body(self, plan: Plan, givens: Sequence[str], rewording: Mapping[str, str]) -> list[Step]:
        """The scenario's steps after these Givens, in the turns of a tag that gives no results of their own."""
        first = [WrittenStep("Given", "given", text, self._written.line) for text in givens]
        body = [replace(step, text=rewording.get(step.text, step.text)) for step in self._written.steps]
        loop = next((loop for loop in self._loops if not loop.separately), None)
        if loop is None:
            return self.unroll(plan, first + body)
        once = list(takewhile(lambda step: loop.from_when and step.type != "when", body))
        return self.unroll(plan, first + once) + self._turns(plan, loop, body[len(once) :])

    def _case(
        self, plan: Plan, steps: Sequence[Step], member: str = "", variant: Variant | None = None, is_only: bool = False
    ) -> Case:
        written, feature = self._written, self._feature
        suffix = f"+{variant.name}" if variant and not is_only else member and f"/{member}"
        requirements = list(dict.fromkeys([*self._tagged, *(key for step in steps for key in step.requirement_ids)]))
        prefix, group = "" if feature.standard else "own/", written.group or (written.id if suffix else "")
        planned = Planned(
            id=prefix + written.id + suffix,
            group=group and prefix + group,
            title=f"{written.title}, {variant.words}" if variant else written.title,
            suite=feature.suite,
            feature=feature.name,
            requirements=requirements,
            standard=feature.standard,
        )
        excluded = [exclusion(self._known[key], self._profile, self._discrepancies) for key in requirements]
        unrun = excluded[0] if excluded and all(excluded) else None
        if plan.not_applicable:
            unrun = Outcome(verdict="not-applicable", reason=plan.not_applicable)
        elif plan.missing and not unrun:
            unrun = Outcome(verdict="not-tested", reason=" ".join(dict.fromkeys(plan.missing)))
        applies = unrun is None or unrun.verdict != "not-applicable"
        missing = list(dict.fromkeys([*plan.missing, *plan.omitted])) if applies else []
        return Case(
            planned,
            steps,
            unrun,
            missing,
            plan.caveats,
            plan=plan,
            tags=written.tags,
            name=written.name,
            line=written.line,
            optional=feature.standard and (bool(variant and variant.optional) or THOROUGH in written.tags),
            written_id=prefix + written.id,
            member=member,
            variant=variant.name if variant else "",
        )

    def _focus(self, loop: Loop, member: str) -> WrittenStep:
        return WrittenStep("Given", "given", loop.focus.format(member), self._written.line)

    def _step(self, plan: Plan, step: WrittenStep) -> Step:
        """In a user's feature, what is no standard sentence is the supplier's own. A run checks that it is defined."""
        for key in (key for key in step.requirement_ids if key not in self._known):
            raise InputError(
                f"{self._feature.source}: line {step.line}: [{key[:80]}] is not a requirement of the "
                f"{self._feature.suite} suite. {suggestion(key, self._known)}"
            )
        if (found := self._vocabulary.find(step.type, step.text)) is None and self._feature.standard:
            raise unknown_step(self._feature, step)
        sentence, values = found or (SUPPLIERS, {})
        if sentence.needs:
            call(sentence.needs, plan, values)
        charged, attached = step.requirement_ids or self._tagged, (step.table, step.doc_string)
        return Step(step.keyword, step.type, step.text, sentence, values, charged, plan.focus, step.line, *attached)

    def _phrase_in(self, step: WrittenStep) -> str | None:
        if self._vocabulary.find(step.type, self._repetitions.singular(step.text)) is None:
            return None
        return next((phrase for phrase in self._repetitions.phrases if phrase in step.text), None)

    def unroll(self, plan: Plan, written: Sequence[WrittenStep]) -> list[Step]:
        steps, remaining, phrases = list[Step](), iter(written), self._repetitions.phrases
        plain: list[WrittenStep] = []

        def take_plain() -> None:
            for phrase, run in groupby(plain, self._phrase_in):
                if phrase is None:
                    steps.extend(self._step(plan, step) for step in run)
                else:
                    singular, loop = phrases[phrase]
                    body = [replace(step, text=step.text.replace(phrase, singular)) for step in run]
                    steps.extend(self._turns(plan, loop, body, returns=True))
            plain.clear()

        for step in remaining:
            if (loop := self._repetitions.loops.get(step.text)) is None:
                plain.append(step)
                continue
            take_plain()
            rest = list(remaining)
            body = list(takewhile(lambda inner: inner.text != END_OF_LOOP, rest))
            if len(body) == len(rest):
                raise InputError(
                    f'{self._feature.source}: line {step.line}: the loop never ends. Add "And {END_OF_LOOP}".'
                )
            return steps + self._turns(plan, loop, body) + self.unroll(plan, rest[len(body) + 1 :])
        take_plain()
        return steps

    def _turns(self, plan: Plan, loop: Loop, body: Sequence[WrittenStep], returns: bool = False) -> list[Step]:
        """A turn that lacks something is left out. With `returns`, the focus is afterwards where it was."""
        members, before, focus = loop.members(self._profile), plan.missing, plan.focus
        steps, omitted = list[Step](), [each.remedy for each in plan.found(loop.kind)]
        for member in members:
            plan.missing = []
            turn = self.unroll(plan, [self._focus(loop, member), *body])
            omitted += plan.missing
            steps += [] if plan.missing and not self._every_turn else turn
        plan.missing, plan.omitted = before + ([] if steps else omitted), plan.omitted + omitted
        plan.not_applicable = plan.not_applicable or ("" if members or omitted else loop.if_empty)
        plan.focus = focus if returns else plan.focus
        return steps
