"""Every fault of the SMI reference device, and why a few cannot be seen."""

from functools import cache

from smi_conformance.reference.settings import Fault
from smi_conformance.reference.smi.history_mutants import history_mutants
from smi_conformance.reference.smi.mutation import Mutation
from smi_conformance.reference.smi.table_mutants import Mutant, table_mutants
from smi_conformance.reference.smi.written_mutants import written_mutants
from smi_conformance.spec.smi import smi_id

_ARGUMENTS: dict[tuple[str, ...], str] = {}
_EQUIVALENT = {name: argument for names, argument in _ARGUMENTS.items() for name in names}


@cache
def _mutants(edition: str) -> dict[str, Mutant]:
    return {mutant[0]: mutant for mutant in (*table_mutants(edition), *written_mutants(edition), *history_mutants())}


def faults(edition: str) -> list[Fault]:
    return [
        Fault(name, smi_id(number), description, _EQUIVALENT.get(name, ""), name.startswith("history-"))
        for name, number, description, _ in _mutants(edition).values()
    ]


def mutation(edition: str, name: str | None) -> Mutation:
    return _mutants(edition)[name][3] if name in _mutants(edition) else Mutation()
