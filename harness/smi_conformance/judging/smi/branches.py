"""Checks that record which branch of a reading the device takes. The feature sets the scene."""

from smi_conformance.judging.judgement import Judgement, passed, reading, remark, undecided
from smi_conformance.judging.smi import reboots
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.reactions import is_now, latest, watched
from smi_conformance.judging.smi.timers import times_out
from smi_conformance.spec.names import ITEM_STATES


def readiness(known: DeviceHistory) -> Judgement:
    name = known.own("ActivationState")
    judgement = is_now(known, name, ["ReadyForActivation", "NotYetActivatable"])
    return judgement.noting(reading("R2", f"an activated item is {known.session.value(name)} in the next update"))


def after_close(known: DeviceHistory) -> Judgement:
    if (look := latest(known, "UpdateInitState", known.began)) is None:
        return undecided("a read in a new session")
    branch = "the update goes on" if look.values["UpdateInitState"] == "true" else "the update ends at once"
    return passed(look.event).noting(reading("R4", branch))


def restart(known: DeviceHistory) -> Judgement:
    looks = [look for look in known.looks_since(known.began) if "UpdateInitState" in look.values]
    if not looks:
        return undecided("a read of UpdateInitState")
    restarts = "restarts" if looks[0].values["UpdateInitState"] == "true" else "does not restart"
    judgement = times_out(known)
    return judgement.noting(reading("R6", f"an ignored command {restarts} it"))


def before_initialisation(known: DeviceHistory) -> Judgement:
    if (look := latest(known, known.own(ITEM_STATES[0]), known.began)) is None:
        return undecided("a read of the item's states")
    shown = ", ".join(look.values[known.own(name)] for name in ITEM_STATES)
    return passed(look.event).noting(reading("R9", f"before initialisation: {shown}"))


def _maintenance(known: DeviceHistory, key: str, text: str) -> Judgement:
    if known.session.value("OperationState") == "Maintenance" and (
        look := latest(known, "OperationState", known.began)
    ):
        return passed(look.event).noting(reading(key, "reports Maintenance"), remark(text))
    return watched(known).noting(reading(key, "does not report Maintenance"))


def fault_while_connecting(known: DeviceHistory) -> Judgement:
    return _maintenance(known, "R11", "The device enters Maintenance in FALLBACK_MODE (reading 11).")


def release_in_preload(known: DeviceHistory) -> Judgement:
    text = "The device reports Maintenance when released in an asynchronous preload (reading 12)."
    return _maintenance(known, "R12", text)


def reset_in_preload(known: DeviceHistory) -> Judgement:
    if reboots.went_down(known, known.cause):
        return reboots.rebooted(known, known.cause).noting(reading("R13", "reboots"))
    return watched(known).noting(reading("R13", "ignores the reset"))
