"""Telling which branch of a reading a device takes. The feature sets the scene; none of these fails it."""

from collections.abc import Callable

from smi_conformance.driving.smi import boot, expect, expiry, reach
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.spec.names import ITEM_STATES


def _readiness(mdm: Mdm) -> str:
    shown = expect.is_now(mdm, mdm.own("ActivationState"), ["ReadyForActivation", "NotYetActivatable"])
    return f"an activated item is {shown} in the next update"


def _after_close(mdm: Mdm) -> str:
    reach.connect(mdm)
    return "the update goes on" if mdm.link.value("UpdateInitState") == "true" else "the update ends at once"


def _restart(mdm: Mdm) -> str:
    running = mdm.stopwatch.running
    if running is not None:
        # The command came at half time, so this is between the two possible expiries.
        mdm.stage.wait_until(running.latest + running.seconds * 1.25)
    mdm.stage.pause(2 * mdm.slowest)
    restarted = mdm.look().values["UpdateInitState"] == "true"
    expiry.update_times_out(mdm)
    return "an ignored command restarts it" if restarted else "an ignored command does not restart it"


def _before_initialisation(mdm: Mdm) -> str:
    values = mdm.look().values
    return "before initialisation: " + ", ".join(values[mdm.own(name)] for name in ITEM_STATES)


def _maintenance(mdm: Mdm, remark: str) -> str:
    expect.watch_quietly(mdm)
    if mdm.look().values["OperationState"] != "Maintenance":
        return "does not report Maintenance"
    mdm.trace.remark(remark)
    return "reports Maintenance"


def _reset(mdm: Mdm) -> str:
    down = boot.went_down(mdm, expect.spare_time(mdm, 0.6, max(mdm.stage.deadlines.quiet, 0.05)))
    if down:
        boot.expect_boot(mdm)
    return "reboots" if down else "ignores the reset"


OBSERVE: dict[str, Callable[[Mdm], str]] = {
    "R2": _readiness,
    "R4": _after_close,
    "R6": _restart,
    "R9": _before_initialisation,
    "R11": lambda mdm: _maintenance(mdm, "The device enters Maintenance in FALLBACK_MODE (reading 11)."),
    "R12": lambda mdm: _maintenance(
        mdm, "The device reports Maintenance when released in an asynchronous preload (reading 12)."
    ),
    "R13": _reset,
}
