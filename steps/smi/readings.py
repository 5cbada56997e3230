"""Driving the sentences that record which branch of a reading the device takes."""

from contextlib import suppress

from smi_conformance.driving.smi import boot, expiry, reach
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import watch
from smi_conformance.judging.smi import branches as says
from smi_conformance.plugin.steps import drives
from smi_conformance.ua.errors import Lost


@drives(says.readiness, says.before_initialisation)
def looks(mdm: Mdm) -> None:
    mdm.until()


@drives(says.after_close)
def after_close(mdm: Mdm) -> None:
    reach.connect(mdm, reverse=False)


@drives(says.restart)
def restart(mdm: Mdm) -> None:
    if (running := mdm.known.running) is not None:
        mdm.keep_silent(running.latest + running.seconds * says.BETWEEN)
    mdm.stage.pause(max(2 * mdm.known.needed, mdm.stage.deadlines.settle or 0))
    expiry.update_times_out(mdm)


@drives(says.fault_while_connecting, says.release_in_preload)
def maintenance(mdm: Mdm) -> None:
    mdm.look()
    if not mdm.stage.ask().decided:
        watch(mdm)


@drives(says.reset_in_preload)
def reset_in_preload(mdm: Mdm) -> None:
    with suppress(Lost):
        watch(mdm)
    boot.follow(mdm)
