"""Leading the device into a state of F_SMI_EfeS, and sending the commands that tell which state it is in."""

from collections.abc import Callable

from smi_conformance.driving.smi import activation, boot, opening, preconditions, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.smi import states
from smi_conformance.judging.smi.items import busy_item
from smi_conformance.judging.smi.reactions import spare_time
from smi_conformance.recording.facts import Trial
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.states import ACTIVATING, CONNECTED, DIALLING, IDLE, NONE, PRELOADING
from smi_conformance.spec.timers import SMI_CONNECTION

# Shares of the running timer that may go on waiting: for a preload to start, and for an update with no registration.
PRELOAD_SHARE, UPDATE_SHARE = 0.35, 0.7


def lead_to(mdm: Mdm, state: str) -> None:
    """Where an update allows it, the item in focus ends up preloaded, and another one is the busy one."""
    if state == NONE:
        preconditions.unconnected(mdm)
        preconditions.connect(mdm, reverse=False)
        return
    if state == DIALLING:
        preconditions.dialling(mdm)
        return
    preconditions.next_update(mdm)
    busy = busy_item(mdm.profile, mdm.item)
    if busy is not mdm.item or state != ACTIVATING:
        transfer.preload(mdm, mdm.item)
    if state == CONNECTED:
        preconditions.end_update(mdm)
    elif state == PRELOADING:
        transfer.begin(mdm, busy)
    elif state == ACTIVATING:
        mdm.insist(activation.stalled(mdm, busy))


def _dialling(mdm: Mdm) -> None:
    preconditions.connect(mdm)
    mdm.command("RegistrationsReady")
    mdm.until(states.starts_update)


def _connected(mdm: Mdm) -> None:
    if mdm.look()["UpdateInitState"] != "true":
        for method in states.openers(mdm.known):
            mdm.command(method)
            if mdm.until(states.starts_update).verdict != "fail":
                return


def _idle(mdm: Mdm) -> None:
    if mdm.look()["UpdateInitState"] != "true":
        return
    # Closing a file that an abort has left open would itself move a device that is still in PRELOADING.
    if item := next((each for each in (mdm.item, *mdm.profile.items) if not transfer.left_open(mdm, each)), None):
        transfer.start(mdm, item)
        for _ in mdm.stage.poll(spare_time(mdm.known, mdm.stage.now(), PRELOAD_SHARE, mdm.stage.deadlines.reaction)):
            mdm.look()
            if states.takes_preload(mdm.known):
                return
    mdm.command("MaintainingFinished")
    mdm.until(states.in_idle)


def _busy(mdm: Mdm) -> None:
    mdm.look()
    if (running := mdm.known.running) is not None and running.item is not None:
        mdm.command("AbortUpdateProcess", mdm.profile.item(running.item))
        mdm.until(states.busy)


TESTS: dict[str, Callable[[Mdm], object]] = {
    NONE: preconditions.test_none,
    DIALLING: _dialling,
    CONNECTED: _connected,
    IDLE: _idle,
    PRELOADING: _busy,
    ACTIVATING: _busy,
}


def with_control(mdm: Mdm, test: Callable[[Mdm], object], lead: Callable[[], object]) -> None:
    """If the test fails, take it again from a restore, without the step before it."""
    test(mdm)
    if mdm.stage.ask().verdict == "fail" and not mdm.known.excuse():
        mdm.trace.record(Trial, "the test has failed")
        opening.restore(mdm)
        if mdm.stage.case.plan.cost.later:
            opening.later(mdm)
        lead()
        mdm.trace.record(Trial, "the test without the step before it")
        test(mdm)


def resets(mdm: Mdm) -> None:
    mdm.command_that_may_reboot("MDMRequestReset")
    boot.follow(mdm, states.resets)


def lead_to_fallback(mdm: Mdm) -> None:
    preconditions.established(mdm)
    preconditions.by_bench(mdm, "safety-fault", est.FALLBACK_MODE)


def register_if_it_waits(mdm: Mdm) -> None:
    """A device that starts its update only on a second RegistrationsReady has left its connection."""
    stage = mdm.stage
    for _ in stage.poll(
        min(stage.deadlines.reaction, mdm.known.seconds(SMI_CONNECTION) / stage.clock.rate * UPDATE_SHARE)
    ):
        mdm.look()
        if states.starts_update(mdm.known).passed:
            return
    mdm.command("RegistrationsReady")
    mdm.until()
