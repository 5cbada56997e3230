"""One lasting scenario that takes its sentences one by one, and goes on whatever becomes of each."""

from dataclasses import replace

from smi_conformance.driving.lab import Lab
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.judgement import Judgement, not_applicable, not_tested, passed
from smi_conformance.judging.results import Planned
from smi_conformance.judging.sentence import Step, carried_out
from smi_conformance.scenarios.cases import Case, steps_of
from smi_conformance.scenarios.feature_file import FeatureText, scenarios_in
from smi_conformance.scenarios.keywords import split_keyword
from smi_conformance.scenarios.mistakes import check_own_feature
from smi_conformance.scenarios.plan import Plan
from smi_conformance.scenarios.repetition import REPETITIONS, SKIP
from smi_conformance.scenarios.vocabulary import vocabulary_of
from smi_conformance.text import InputError

_KEYWORDS = ("Given", "When", "Then")
_SOURCE = "typed"


class Dialogue:
    def __init__(self, lab: Lab, suite: str) -> None:
        """The first sentence restores the device."""
        self._suite, self._steps, profile = suite, list[Step](), lab.profile
        self._plan = Plan(profile, (), profile.timer_settings())
        planned = Planned(id=_SOURCE, title="", suite=suite, feature="", requirements=[], standard=False)
        self.stage = Stage(lab, Case(planned, self._steps, plan=self._plan))
        self._keyword = "Given"

    def with_keyword(self, line: str) -> str:
        """A sentence that has none gets the one that it is defined for, or that suits it."""
        keyword, text = split_keyword(line) or ("", line)
        if not line.casefold().startswith(f"{keyword.casefold()} ") or keyword not in (*_KEYWORDS, "And", "But", "*"):
            keyword, text = "", line
        if keyword:
            return f"{keyword if keyword in _KEYWORDS else self._keyword} {text}"
        singular = REPETITIONS[self._suite].singular(text)
        found = {each: vocabulary_of(self._suite).find(each.lower(), singular) for each in _KEYWORDS}
        fitting = [each for each in _KEYWORDS if found[each]]
        if len(fitting) > 1 and (sentence := found[fitting[-1]]):
            acts = sentence[0].check is carried_out or text.startswith(("the MDM ", "the DCM ", "the client "))
            return f"{'When' if acts and 'When' in fitting else fitting[-1]} {text}"
        return f"{(fitting or ['When'])[0]} {text}"

    def _read(self, line: str, plan: Plan) -> list[Step]:
        feature = FeatureText("0-typed", _SOURCE, f"Feature: -\nScenario: -\n{line}", self._suite, standard=False)
        try:
            [written] = scenarios_in(feature, plan.profile.device.edition)
            check_own_feature(feature, [written], lambda *_: False, ())
            if written.steps[0].text in (*REPETITIONS[self._suite].loops, "end of loop"):
                raise InputError("a loop works only in a feature.")
            return steps_of(feature, replace(written, tags=frozenset({SKIP})), plan)
        except InputError as error:
            raise InputError(str(error).removeprefix(f"{_SOURCE}: line 3: ")) from None

    def take(self, line: str) -> Judgement:
        """Raises InputError, and does nothing, if it is no sentence."""
        line, plan = self.with_keyword(line), replace(self._plan, missing=[], not_applicable="")
        steps = self._read(line, plan)
        if plan.missing or plan.not_applicable:
            return not_tested(" ".join(plan.missing)) if plan.missing else not_applicable(plan.not_applicable)
        self._plan, self._keyword = plan, line.partition(" ")[0]
        for step in steps:
            self._steps.append(step)
            if (stop := self.stage.take(step)) is not None:
                self.stage.judge.go_on()
                return stop
        return passed()
