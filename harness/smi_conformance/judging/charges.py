"""Which requirement a failure counts against, once the whole run is known."""

from collections.abc import Iterator, Mapping, Sequence

from smi_conformance.judging.results import Outcome, ScenarioResult
from smi_conformance.spec.smi import smi_id


def failed_in(charges: Mapping[str, Outcome]) -> list[str]:
    return [key for key, outcome in charges.items() if outcome.verdict == "fail"]


def _is_firm(scenario: ScenarioResult) -> bool:
    """A generated scenario takes many transitions, and a wrong one may show only at the next. The monitor names the
    last command, which need not be the cause either.
    """
    return not scenario.generated and not (scenario.departure and scenario.departure.by_monitor)


def charges_of(scenarios: Sequence[ScenarioResult]) -> Iterator[tuple[ScenarioResult, dict[str, Outcome]]]:
    """A Def that only a generated scenario or the monitor fails gives way to one that a written step has failed,
    if the scenario took that one too. It is then inconclusive, since it may be a second fault.
    """
    broken = {key for each in filter(_is_firm, scenarios) for key in failed_in(each.charged)} - {smi_id(111)}
    for scenario in scenarios:
        charges = dict(scenario.charged)
        if scenario.verdict == "fail" and not _is_firm(scenario):
            taken = [*scenario.requirements, *(scenario.departure.defs if scenario.departure else ())]
            earlier = next((key for key in taken if key in broken), None)
            for key in (key for key in failed_in(charges) if earlier and key not in (*broken, smi_id(111))):
                charges[str(earlier)] = charges.pop(key)
                charges[key] = Outcome(verdict="inconclusive", reason=f"The scenario met a failure of {earlier}.")
        yield scenario, charges
