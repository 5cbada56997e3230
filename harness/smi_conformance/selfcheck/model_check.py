"""Random mutants of the model, run in the reference device. They test the claim of the generated scenarios."""

from itertools import islice
from typing import Literal, NamedTuple

from smi_conformance.evidence.features import standard_cases
from smi_conformance.reference.settings import Fault
from smi_conformance.reference.smi.model_mutants import PREFIX, model_mutant
from smi_conformance.scenarios.cases import Case
from smi_conformance.scenarios.generated.features import standard_ids
from smi_conformance.scenarios.generated.paths import model_of
from smi_conformance.scenarios.generated.walks import all_walks
from smi_conformance.scenarios.selection import matching, select
from smi_conformance.selfcheck.prediction import Comparison
from smi_conformance.selfcheck.seeding import Bench
from smi_conformance.spec.smi import smi_id

# Of the scenarios in which the table shows the mutant, so many are run.
PREDICTED = 4


class Trial(NamedTuple):
    seed: int
    edition: str
    kind: str
    description: str
    # The run that has a scenario which failed.
    outcome: Literal["standard", "thorough", "survived", "unobservable"]
    scenario: str = ""


def try_mutant(seed: int, edition: str) -> Trial:
    """Only a failure on the real device counts. The table says which scenarios to try, as all would take minutes."""
    Bench.use("smi", edition)
    mutant, standard = model_mutant(edition, seed), standard_ids(edition)
    comparison, fault = Comparison(model_of(edition), mutant), Fault(f"{PREFIX}{seed}", smi_id(111), "")

    def failing(cases: list[Case]) -> str:
        records = Bench.run(fault, cases, lambda record: record.result.verdict == "fail", monitor=True)
        return next((record.result.id for record in records if record.result.verdict == "fail"), "")

    def predicted(in_standard: bool) -> list[str]:
        walks = (walk for walk in all_walks(edition) if (walk.id in standard) == in_standard)
        shortest = sorted(walks, key=lambda walk: len(walk.moves))
        return [walk.id for walk in islice(filter(comparison.shows_in, shortest), PREDICTED)]

    def named(cases: list[Case], ids: list[str]) -> list[Case]:
        return [case for each in ids for case in matching(cases, each)]

    trial, likely = Trial(seed, edition, mutant.kind, mutant.description, "standard"), predicted(True)
    own = [case for case in select(Bench.cases, [smi_id(mutant.number)]) if not case.optional]
    if found := failing(named(Bench.cases, likely)) or failing(own):
        return trial._replace(scenario=found)
    if not comparison.is_observable():
        return trial._replace(outcome="unobservable")
    if likely and (found := failing([case for case in Bench.cases if not case.optional])):
        return trial._replace(scenario=found)
    further = predicted(False)
    if found := failing(named(standard_cases(Bench.written, (), further), further)):
        return trial._replace(outcome="thorough", scenario=found)
    return trial._replace(outcome="survived")
