"""Whether a transition has happened at all, by any of its signs.

Which signs there must be is for the checks of the Defs that give them. So one missing effect fails one
requirement, and not every requirement that leads to it.
"""

from smi_conformance.driving.smi import boot, expect
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.spec import lifecycle as est

# Wall seconds before the bench, which may be slow, is asked as well.
BENCH_AFTER = 0.2


def _state_is(mdm: Mdm, state: str, began: float) -> bool:
    return mdm.trace.wall() - began > BENCH_AFTER and boot.state_if_up(mdm) == state


def update_begins(mdm: Mdm) -> None:
    name = mdm.own("PreloadState")
    before = [each.value for each in mdm.link.episodes[name] if each.first_read.seq < mdm.mark][-1:]

    def happened(repeat: bool) -> bool:
        values = mdm.look(repeat=repeat).values
        initialised = [values[name]] != before and values[name] == "ReadyForPreload"
        return (
            initialised
            or values["UpdateInitState"] == "true"
            or bool(expect.notified_anew(mdm, "UpdateInitState", ["true"]))
        )

    expect.reaction(mdm, "An update should begin", lambda: "UpdateInitState stayed false", happened, by_timer=False)


def update_ends(mdm: Mdm, by_timer: bool = True) -> None:
    was_maintenance, began = mdm.link.value("OperationState") == "Maintenance", mdm.trace.wall()

    def happened(repeat: bool) -> bool:
        values = mdm.look(repeat=repeat).values
        left = values["OperationState"] == "NotMaintenance"
        return values["UpdateInitState"] == "false" or (
            was_maintenance and (left or _state_is(mdm, est.WAITING_FOR_PDI_OR_MAINTENANCE, began))
        )

    expect.reaction(mdm, "The update should end", lambda: "UpdateInitState was still true", happened, by_timer)


def update_is_over(mdm: Mdm) -> None:
    """As a precondition, for which it makes no difference whether the command or the timer ends it."""
    update_ends(mdm, by_timer=False)


def maintenance_is_commanded(mdm: Mdm) -> None:
    before, began = mdm.link.value("OperationState"), mdm.trace.wall()

    def happened(repeat: bool) -> bool:
        values = mdm.look(repeat=repeat).values
        entered = before != values["OperationState"] == "Maintenance"
        return entered or values["UpdateInitState"] == "true" or _state_is(mdm, est.WAITING_FOR_DATA_UPDATE, began)

    expected = f"The device should enter {est.WAITING_FOR_DATA_UPDATE}"
    expect.reaction(mdm, expected, lambda: "It showed no sign of that", happened, by_timer=False)
