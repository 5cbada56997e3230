"""What a run covers, and each way in which it departs from one full run of the standard suite."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from smi_conformance.judging.results import Results
from smi_conformance.judging.waiving import describe

DOCUMENTS = {
    "smi": "Eu.Doc.120, Generic interface and subsystem requirements for SMI",
    "sdi-io": "Interface specification SDI-IO",
    "rca": "RCA.Doc.74, the concept for the RCA SMI, through this project's provisional binding",
}


@dataclass(frozen=True)
class Deviation:
    what: str
    detail: str
    scenarios: list[str] = field(default_factory=list)


def grouped(rows: Iterable[tuple[str, str]]) -> list[tuple[str, list[str]]]:
    """The keys of each text, the most frequent text first."""
    groups: dict[str, list[str]] = defaultdict(list)
    for text, key in rows:
        groups[text].append(key)
    return sorted(groups.items(), key=lambda group: -len(group[1]))


def selection(results: Results) -> str:
    """Empty if every scenario of the standard suite was selected."""
    chosen, left = (sum(each.standard for each in group) for group in (results.scenarios, results.unselected))
    if results.coverage is not None:
        return "This is an exploration, which passes no requirement."
    return f"This is a selection: {chosen} of the standard suite's {chosen + left} scenarios." if left else ""


def damage(results: Results) -> str:
    return f"The evidence is damaged, so no pass in it can be relied on. {results.damage[0]}" if results.damage else ""


def discrepancies(results: Results) -> list[str]:
    return [f'The profile is contradicted ({each.kind} "{each.name}"). {each.remedy}' for each in results.discrepancies]


def cautions(results: Results) -> list[str]:
    """What must stand beside the run's verdict wherever that is given."""
    return [*filter(None, [damage(results), selection(results)]), *discrepancies(results)]


def qualified_passes(results: Results) -> list[tuple[str, list[str]]]:
    """Each caveat, with the requirements that pass under it."""
    rows = results.requirements.items()
    return grouped((row.reason, key) for key, row in rows if row.verdict == "pass" and row.reason)


def readings_of(results: Results, scenarios: Iterable[str]) -> list[tuple[str, str]]:
    """Each reading, with a branch that the device took in these scenarios."""
    wanted = set(scenarios)
    found = (each.readings for each in results.scenarios if each.id in wanted)
    taken = {(key, branch) for readings in found for key, branches in readings.items() for branch in branches}
    return sorted(taken, key=lambda pair: (len(pair[0]), pair))


def deviations(results: Results) -> Iterator[Deviation]:
    scenarios = results.scenarios
    if damaged := damage(results):
        yield Deviation("Damaged evidence", damaged)
    if len(results.builds) > 1:
        yield Deviation("Software", f"The devices report different versions: {', '.join(results.builds)}.")
    if not results.complete:
        yield Deviation("Incomplete", "The run did not reach its end.")
    if chosen := selection(results):
        left = [each.id for each in results.unselected]
        yield Deviation("Selection", f"{chosen} Not selected:" if left else chosen, left)
    if own := [each.id for each in scenarios if not each.standard]:
        yield Deviation("Other scenarios", "These are outside the standard suite:", own)
    for discrepancy in discrepancies(results):
        yield Deviation("Declaration", discrepancy)
    for verdict, what in (("not-tested", "Not tested"), ("inconclusive", "Inconclusive")):
        for reason, ids in grouped((each.reason, each.id) for each in scenarios if each.verdict == verdict):
            yield Deviation(what, reason, ids)
    if results.clock == "mixed":
        yield Deviation("Clock", 'The runs had different clocks. "Real timing" says what was shown for each timer.')
    elif results.clock != "real":
        yield Deviation("Clock", f"It was {results.clock}, so the run is no evidence of real timing.")
    if not results.monitor:
        yield Deviation("Monitor", "It was switched off.")
    if results.reference:
        fault = f", with the seeded fault {results.reference.fault}" if results.reference.fault else ""
        yield Deviation("Device", f"The suite's own reference device was tested{fault}.")
    if results.derived and len(results.derived.runs) > 1:
        yield Deviation("Merged", f"The verdicts come from {len(results.derived.runs)} runs.")
    elif len(results.devices) > 1:
        yield Deviation("Devices", f"The scenarios were shared among {len(results.devices)} devices.")
    if results.resumed:
        yield Deviation("Resumed", ", ".join(f"{moment:%Y-%m-%d %H:%M} UTC" for moment in results.resumed))
    if repeated := [each.id for each in scenarios if each.earlier_attempts or each.reruns]:
        yield Deviation("Repeated", "These took more than one attempt:", repeated)
    for waiver in results.waivers:
        yield Deviation("Waiver", describe(waiver))
