"""Which requirement a failure counts against, once the whole run is known."""

from collections.abc import Iterator, Mapping, Sequence

from smi_conformance.judging.results import Outcome, ScenarioResult
from smi_conformance.spec.smi import smi_id


def failed_in(charges: Mapping[str, Outcome]) -> list[str]:
    return [key for key, outcome in charges.items() if outcome.verdict == "fail"]


def charges_of(scenarios: Sequence[ScenarioResult]) -> Iterator[tuple[ScenarioResult, dict[str, Outcome]]]:
    """A generated scenario takes many transitions, and a wrong one may show only at the next.

    So if it fails a Def that no written scenario fails, and takes one that a written scenario does fail, that one is
    charged instead.
    """
    broken = {key for each in scenarios if not each.generated for key in failed_in(each.charged)} - {smi_id(111)}
    for scenario in scenarios:
        charges = dict(scenario.charged)
        if scenario.generated and (earlier := next((key for key in scenario.requirements if key in broken), None)):
            for key in (key for key in failed_in(charges) if key not in (*broken, smi_id(111))):
                charges[earlier] = charges.pop(key)
        yield scenario, charges
