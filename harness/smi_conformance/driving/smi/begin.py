"""The MDM of a new scenario, and what it does when the steps are over."""

import time
from functools import partial

from smi_conformance.driving.smi import activation, boot, opening, preconditions, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.smi.activation import Activation
from smi_conformance.judging.smi.hand_over import state_at_start_of, timing_of
from smi_conformance.judging.smi.reactions import becomes
from smi_conformance.judging.smi.stopwatch import WITNESS
from smi_conformance.planning.operator import may_leave_pdi
from smi_conformance.recording.events import first_of
from smi_conformance.recording.facts import ScenarioEnds
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import DATA_INSTALLATION


def begin(stage: Stage) -> Mdm:
    mdm = Mdm(stage)
    stage.investigate = partial(boot.investigate, mdm)
    stage.conclude = partial(await_notifications, mdm)
    stage.closing += [partial(_hand_over, mdm), partial(_leave, mdm)]
    opening.open_scenario(mdm)
    return mdm


def await_notifications(mdm: Mdm) -> None:
    if not mdm.known.conclude().decided:
        owed = [each.name for each in mdm.known.owed]
        mdm.stage.until_decided(partial(mdm.look, owed), lambda: mdm.known.conclude(), move_clock=False)


def close_when_notified(mdm: Mdm, drop: bool = False) -> None:
    await_notifications(mdm)
    if mdm.known.conclude().passed:
        mdm.close(drop)
        mdm.hang_up()


def _leave(mdm: Mdm) -> None:
    mdm.close()
    mdm.memory.timing = timing_of(mdm.known)


def _hand_over(mdm: Mdm) -> None:
    ended = first_of(ScenarioEnds, reversed(mdm.trace.events))
    if mdm.stage.start.hands_over and ended and mdm.stage.judge.stop is None and _bring_to_rest(mdm):
        mdm.close()
        mdm.memory.at_start, mdm.memory.left_at = state_at_start_of(mdm.known), time.monotonic()


def _finish_item(mdm: Mdm) -> None:
    """An installation that is under way is left to end. Anything else is aborted."""
    known, running = mdm.known, mdm.known.running
    item = Activation(known).item
    reboots = item.reboots and known.data[item.name].kind == "good" and Activation(known).showed("Activating")
    installs = reboots or (running is not None and running.timer is DATA_INSTALLATION)
    if known.stimulus.name == "Activate" and installs and not known.stalling and not Activation(known).went_down:
        mdm.insist(activation.follow(mdm, lambda known: Activation(known).completes()))
    elif running is not None and running.item is not None:
        mdm.command("AbortUpdateProcess", mdm.profile.item(running.item))
        mdm.insist(mdm.until(lambda known: becomes(known, running.variable, [WITNESS[running.timer].after])))


def _bring_to_rest(mdm: Mdm) -> bool:
    """False if where the device is, or what it will do next, is not known."""
    known, life = mdm.known, mdm.known.life
    if known.stall_pending and mdm.connected:
        # A notification alone does not tell that the stall is used up.
        mdm.look(mdm.everything())
    pending = mdm.known.stall_pending or known.timers_pending
    if not mdm.stage.lab.server.forwards or pending or life.booting or life.loss:
        return False
    if life.fallback or (life.fresh and known.dialling):
        return True
    if mdm.connected and known.session.registered:
        mdm.look(mdm.everything())
        _finish_item(mdm)
    if life.fresh and known.dialling:
        return True
    if known.dialling:
        preconditions.maintenance(mdm)
    if known.updating and not (mdm.connected and known.session.registered):
        return False
    for item in mdm.profile.items if mdm.connected else ():
        transfer.close_file(mdm, item)
    if known.updating:
        preconditions.end_update(mdm)
    if life.pdi and not may_leave_pdi(mdm.profile):
        if not mdm.profile.can("close-pdi"):
            return False
        preconditions.by_bench(mdm, "close-pdi", est.WAITING_FOR_PDI_OR_MAINTENANCE)
    return True
