"""Sentences that record which branch of a reading the device takes. The feature sets the scene."""

from collections.abc import Callable

from smi_conformance.judging.course import Ending
from smi_conformance.judging.judgement import Judgement, passed, reading, remark, undecided
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.smi import needs, reboots
from smi_conformance.judging.smi.knowledge import Knowledge
from smi_conformance.judging.smi.reactions import is_now, latest, watched
from smi_conformance.judging.smi.timers import times_out
from smi_conformance.judging.smi.vocabulary import SMI
from smi_conformance.judging.vocabulary import Check, Sentence
from smi_conformance.spec.names import ITEM_STATES
from smi_conformance.spec.timers import RESPONSE_MDM

# The command of reading 6 comes at half time, so this share of the timer lies between the two possible expiries.
BETWEEN = 1.25


def _branch(key: str, meaning: str, plan: Callable[[Plan], object] | None = None) -> Callable[[Check], Sentence]:
    return SMI.sentence("then", f"the device may take either branch of reading {key}", meaning, plan)


@_branch("R2", "ActivationState is ReadyForActivation or NotYetActivatable. The evidence says which.")
def readiness(known: Knowledge) -> Judgement:
    name = known.own("ActivationState")
    judgement = is_now(known, name, ["ReadyForActivation", "NotYetActivatable"])
    return judgement.noting(reading("R2", f"an activated item is {known.session.value(name)} in the next update"))


def _busy(plan: Plan) -> None:
    plan.course.busy = True


@_branch("R4", "In a new session, UpdateInitState shows whether the update went on. Either passes.", _busy)
def after_close(known: Knowledge) -> Judgement:
    if (look := latest(known, "UpdateInitState", known.began)) is None:
        return undecided("a read in a new session")
    branch = "the update goes on" if look.values["UpdateInitState"] == "true" else "the update ends at once"
    return passed(look.event).noting(reading("R4", branch))


@_branch(
    "R6",
    "UpdateInitState shows whether the command has restarted Con_tmax_Response_MDM. Either way, the update then ends.",
    lambda plan: needs.waits(plan, RESPONSE_MDM, BETWEEN - 0.5),
)
def restart(known: Knowledge) -> Judgement:
    looks = [look for look in known.looks_since(known.began) if "UpdateInitState" in look.values]
    if not looks:
        return undecided("a read of UpdateInitState")
    restarts = "restarts" if looks[0].values["UpdateInitState"] == "true" else "does not restart"
    judgement: Judgement = times_out.check(known)
    return judgement.noting(reading("R6", f"an ignored command {restarts} it"))


@_branch("R9", "The item's PreloadState and ActivationState are read and recorded. Any values pass.")
def before_initialisation(known: Knowledge) -> Judgement:
    if (look := latest(known, known.own(ITEM_STATES[0]), known.began)) is None:
        return undecided("a read of the item's states")
    shown = ", ".join(look.values[known.own(name)] for name in ITEM_STATES)
    return passed(look.event).noting(reading("R9", f"before initialisation: {shown}"))


def _maintenance(known: Knowledge, key: str, text: str) -> Judgement:
    if known.session.value("OperationState") == "Maintenance" and (
        look := latest(known, "OperationState", known.began)
    ):
        return passed(look.event).noting(reading(key, "reports Maintenance"), remark(text))
    return watched(known).noting(reading(key, "does not report Maintenance"))


_REPORTS = "OperationState is read and recorded. Maintenance gets a remark, and either value passes."


@_branch("R11", _REPORTS)
def fault_while_connecting(known: Knowledge) -> Judgement:
    return _maintenance(known, "R11", "The device enters Maintenance in FALLBACK_MODE (reading 11).")


@_branch("R12", _REPORTS, needs.watches)
def release_in_preload(known: Knowledge) -> Judgement:
    text = "The device reports Maintenance when released in an asynchronous preload (reading 12)."
    return _maintenance(known, "R12", text)


def _may_reboot(plan: Plan) -> None:
    needs.watches(plan)
    plan.course.ending = Ending.FALLBACK


@_branch("R13", "The device reboots or goes on. The evidence says which, and either passes.", _may_reboot)
def reset_in_preload(known: Knowledge) -> Judgement:
    if reboots.went_down(known, known.cause):
        return reboots.rebooted(known, known.cause).noting(reading("R13", "reboots"))
    return watched(known).noting(reading("R13", "ignores the reset"))
