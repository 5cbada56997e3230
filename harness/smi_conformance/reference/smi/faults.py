"""Every fault of the SMI reference device, and why a few cannot be seen."""

from functools import cache

from smi_conformance.reference.settings import Fault
from smi_conformance.reference.smi.data_mutants import data_mutants
from smi_conformance.reference.smi.endurance_mutants import endurance_mutants
from smi_conformance.reference.smi.history_mutants import history_mutants
from smi_conformance.reference.smi.model_mutants import model_mutant, seed_in
from smi_conformance.reference.smi.mutation import Mutant, Mutation
from smi_conformance.reference.smi.scopes import SCOPES, confined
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
    ("81-drop@async", "81-wrong-target@async"): "The guard of 81 is false throughout an asynchronous preload.",
    ("88-guard-ignored@last",): "The guard is always true for an item that needs no reboot.",
    ("67-no-Data_Update_Finished@async",): (
        "F_EST_EfeS takes Data_Update_Finished only in WAITING_FOR_DATA_UPDATE, and the device is in another state."
    ),
    ("67-no-OperationState@async", "68-no-OperationState@async"): "OperationState is NotMaintenance already.",
    ("116-no-UpdateInitState@later",): "Every end of an update has made UpdateInitState false already.",
}
_IN_BL4R4 = dict.fromkeys(
    ("116-drop@later", "116-no-OperationState@later"), "Every end of an update has set both values already."
)
_EQUIVALENT = {name: argument for names, argument in _ARGUMENTS.items() for name in names}

# By patterns of a step's text: the faults to try first, where the words of their own failures give no clue.
LIKELY = {
    "*CurrentVersion is as it was*": ("208-installs-at-once",),
    "*CurrentVersion is that of*": ("88-keeps-version",),
    "*PreloadState is initialised*": ("157-no-PreloadState", "157-shows-aborted", "157-drop@later"),
    "*ActivationState is initialised*": (
        "157-nothing-ready",
        "157-keeps-aborted",
        "157-always-ReadyForActivation",
    ),
    'UpdateInitState * "false"*': (
        "67-no-UpdateInitState",
        "67-no-UpdateInitState@rebooted",
        "73-not-notified@async",
        "79-drop@async",
        "116-wrong-UpdateInitState",
    ),
    'UpdateInitState * "true"*': ("73-no-UpdateInitState", "73-no-UpdateInitState@later", "95-wrong-target"),
    "the device is in WAITING_FOR_DATA_UPDATE": ("110-drop", "126-drop"),
    "verification is over": ("98-drop", "208-drop"),
    "the device is in ESTABLISH_SMI_CONNECTION": ("110-drop", "115-drop"),
    "no variable changes, and *": ("160-also-in-none",),
    "the update ends": ("79-drop@later",),
    '*PreloadState becomes "Preloading"': ("96-drop", "80-after-many-aborts", "80-not-after-abort"),
}

UNFAILABLE = {
    ("*", "the session is open"): (
        "It reads a variable, to record that the session works. A refused session fails the step before, and a read "
        "that goes unanswered is trouble of the transport, which is inconclusive."
    ),
    ("SMI-111-*", "the device may take either branch of reading *"): (
        "Both branches conform. The step records which the device took, and the monitor holds it to that."
    ),
}


@cache
def _mutants(edition: str) -> dict[str, Mutant]:
    whole = (
        *table_mutants(edition),
        *data_mutants(),
        *written_mutants(edition),
        *endurance_mutants(),
        *history_mutants(),
    )
    scoped = (each for mutant in whole if mutant.name not in _EQUIVALENT for each in confined(mutant))
    return {mutant.name: mutant for mutant in (*whole, *scoped)}


def faults(edition: str) -> list[Fault]:
    found = []
    for mutant in _mutants(edition).values():
        scope = mutant.name.partition("@")[2]
        hint = SCOPES[scope].hint if scope else ""
        argument = (_EQUIVALENT | _IN_BL4R4 if edition == "bl4r4" else _EQUIVALENT).get(mutant.name, "")
        found.append(Fault(mutant.name, smi_id(mutant.number), mutant.description, argument, scope, hint))
    return found


def mutation(edition: str, name: str | None) -> Mutation:
    if (seed := seed_in(name)) is not None:
        return model_mutant(edition, seed).mutation()
    return _mutants(edition)[name].mutation if name in _mutants(edition) else Mutation()
