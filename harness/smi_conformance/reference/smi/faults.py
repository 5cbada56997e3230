"""Every fault of the SMI reference device, and why a few cannot be seen."""

from functools import cache

from smi_conformance.reference.settings import Fault
from smi_conformance.reference.smi.history_mutants import history_mutants
from smi_conformance.reference.smi.mutation import Mutant, Mutation
from smi_conformance.reference.smi.table_mutants import table_mutants
from smi_conformance.reference.smi.written_mutants import written_mutants
from smi_conformance.spec.smi import smi_id

_ARGUMENTS = {
    (
        "120-also-in-connected",
    ): "It leads from SMI_CONNECTION_ESTABLISHED to itself, with no effect and no entry action.",
    ("79-also-in-connected",): (
        "It repeats the effects of 67. The variables have those values already, and F_EST_EfeS takes "
        "Data_Update_Finished only in WAITING_FOR_DATA_UPDATE, where a connected device is never at rest."
    ),
    ("160-also-in-dialling", "160-also-in-idle", "160-also-in-preloading", "160-also-in-activating"): (
        "F_EST_EfeS takes MDM_Triggered_Reset only in FALLBACK_MODE. A device is in FALLBACK_MODE and in this state "
        "only where readings R11 and R13 allow either behaviour."
    ),
    (
        *(f"87-{how}-{name}" for how in ("no", "wrong") for name in ("OperationState", "UpdateInitState")),
        "87-wrong-target",
        "87-stays",
    ): (
        "The same transition reboots the device. A correct one may drop its session before the change is read or "
        "notified, and shows the values of ACTIVATING until then; the boot replaces state and values alike."
    ),
    ("68-no-Data_Update_Finished",): (
        "F_EST_EfeS sends Data_Update_Stop only when it leaves for FALLBACK_MODE, BOOTING or NO_OPERATING_VOLTAGE, "
        "and takes Data_Update_Finished in none of them."
    ),
}
_EQUIVALENT = {name: argument for names, argument in _ARGUMENTS.items() for name in names}


@cache
def _mutants(edition: str) -> dict[str, Mutant]:
    return {mutant[0]: mutant for mutant in (*table_mutants(edition), *written_mutants(edition), *history_mutants())}


def faults(edition: str) -> list[Fault]:
    return [
        Fault(name, smi_id(number), description, _EQUIVALENT.get(name, ""))
        for name, number, description, _ in _mutants(edition).values()
    ]


def mutation(edition: str, name: str | None) -> Mutation:
    return _mutants(edition)[name][3] if name in _mutants(edition) else Mutation()
