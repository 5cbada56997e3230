"""`run --failed`: which scenarios to run again, after which others, and whether a cause is gone."""

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from smi_conformance.judging.results import Cause, Results, ScenarioResult


class Pin(NamedTuple):
    """The history that a scenario must have."""

    # The scenario before it, or None for a restore.
    after: str | None
    # Arguments of `set-timers`.
    setting: Sequence[str]


def _history(scenario: ScenarioResult, by_id: Mapping[str, ScenarioResult]) -> dict[str, Pin]:
    """From a restore, and ending with the scenario. One that went wrong from a restore too needs no other."""
    if scenario.needs_history is False:
        return {scenario.id: Pin(None, ())}
    chain = {scenario.id: Pin(scenario.after, scenario.setting)}
    while scenario.after and scenario.after in by_id and scenario.after not in chain:
        scenario = by_id[scenario.after]
        chain[scenario.id] = Pin(scenario.after, scenario.setting)
    return dict(reversed(chain.items()))


class Repeat:
    def __init__(self, before: Results, patterns: Sequence[str] = ()) -> None:
        """With `patterns`, only the scenarios that match one."""
        by_id = {scenario.id: scenario for scenario in before.scenarios}

        def wanted(key: str) -> bool:
            named = (key, by_id[key].group)
            return not patterns or any(each in named or fnmatchcase(key, each) for each in patterns)

        # Each cause with those of its scenarios that are run again.
        self.causes = [(cause, own) for cause in before.causes if (own := list(filter(wanted, cause.scenarios)))]
        self.pins: dict[str, Pin] = {}
        for _, own in self.causes:
            # The first failure after each input gets just the history that it had. Others like it may share boots.
            shown: set[str] = set()
            for scenario in (by_id[key] for key in own):
                stimulus = scenario.departure.stimulus if scenario.departure and scenario.verdict == "fail" else ""
                special = (scenario.after or scenario.setting) and scenario.needs_history is not False
                if special or not shown or (stimulus and stimulus not in shown):
                    self.pins |= _history(scenario, by_id)
                shown.add(stimulus)
        self.ids = list(dict.fromkeys([*self.pins, *(key for _, own in self.causes for key in own)]))

    def outcomes(self, now: Results) -> Iterator[tuple[Cause, str, str]]:
        """Each cause, a verdict, and what to say of it."""
        by_id = {scenario.id: scenario for scenario in now.scenarios}

        def had_its_history(key: str | None) -> bool:
            while key in self.pins:
                pin, scenario = self.pins[key], by_id.get(key)
                if scenario is None or (scenario.after, scenario.setting) != (pin.after, list(pin.setting)):
                    return False
                key = pin.after
            return True

        for cause, own in self.causes:
            verdicts = {key: by_id[key].verdict if key in by_id else "not-tested" for key in own}
            if failed := [key for key, verdict in verdicts.items() if verdict == "fail"]:
                count = f" In all, {len(failed)} of {len(own)} scenarios fail." * (len(own) > 1)
                yield cause, "fail", f"Not fixed: {failed[0]} still fails.{count}"
            elif undecided := [key for key, verdict in verdicts.items() if verdict != "pass"]:
                yield cause, "inconclusive", f"Not confirmed: {undecided[0]} is {verdicts[undecided[0]]}."
            elif other := [key for key in own if not had_its_history(key)]:
                yield cause, "inconclusive", f"Not confirmed: {other[0]} passed, but after another history than before."
            else:
                left = len(cause.scenarios) - len(own)
                rest = f" Its other {left} scenarios were not run." * bool(left)
                yield cause, "pass", f"Fixed: {own[0]} passes with the history that showed the fault.{rest}"
