"""Activating an item, with or without a reboot."""

from contextlib import suppress

from smi_conformance.driving.smi import boot, preconditions, transfer
from smi_conformance.driving.smi.mdm import Check, Mdm
from smi_conformance.driving.smi.watching import watch
from smi_conformance.judging.judgement import Judgement, passed
from smi_conformance.judging.smi.activation import Activation, attempted, stalls
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.reactions import watched
from smi_conformance.profile.smi import Good, Item
from smi_conformance.spec.timers import DATA_INSTALLATION
from smi_conformance.ua.errors import Lost


def activate(mdm: Mdm, item: Item) -> None:
    send = mdm.command_that_may_reboot if item.reboots else mdm.command
    send("Activate", item, mdm.patience(DATA_INSTALLATION, item))


def follow(mdm: Mdm, check: Check | None = None, may_reboot: bool = False) -> Judgement:
    """Look at the activation until the check has its answer, and across the reboot if there may be one."""
    stage, activation, ask = mdm.stage, Activation(mdm.known), mdm.asking(check)
    began = mdm.trace.wall()

    def hurried(known: DeviceHistory) -> Judgement:
        busy = known.connected and known.session.value(activation.name) == "Activating"
        if not (judgement := ask()).decided and busy:
            mdm.hurry(began)
        return judgement

    if may_reboot or activation.item.reboots:
        return boot.follow(mdm, hurried)
    with stage.waiting():
        return mdm.until(hurried)


def rejoin(mdm: Mdm) -> None:
    if Activation(mdm.known).went_down and not mdm.known.updating:
        preconditions.maintenance(mdm)


def completes(mdm: Mdm) -> Judgement:
    """Afterwards the device is in an update again, as it was before."""
    if (judgement := follow(mdm, lambda known: Activation(known).completes())).passed:
        rejoin(mdm)
    return judgement


def install(mdm: Mdm, item: Item, good: Good | None = None, rejoins: bool = True) -> None:
    """In maintenance, as a precondition."""
    transfer.preload(mdm, item, good)
    activate(mdm, item)
    mdm.insist(completes(mdm) if rejoins else follow(mdm, lambda known: Activation(known).completes()))


def preload_to_stall(mdm: Mdm, item: Item) -> None:
    transfer.begin(mdm, item)
    # Now, while the long timer runs: a bench may be too slow for Con_tmax_Response_MDM.
    mdm.stage.act("stall-installation")
    transfer.deliver(mdm, item)


def stalled(mdm: Mdm, item: Item) -> Judgement:
    """ACTIVATING, with an installation that never finishes."""
    preload_to_stall(mdm, item)
    activate(mdm, item)
    if item.reboots:
        with suppress(Lost):
            mdm.look()
            watch(mdm, stalls)
    return follow(mdm, stalls)


def attempt(mdm: Mdm, item: Item) -> None:
    """Activate data that is not ready."""

    def took() -> bool:
        return not item.reboots and Activation(mdm.known).showed("Activating") is not None

    mdm.command_that_may_reboot("Activate", item, mdm.patience(DATA_INSTALLATION, item))
    with suppress(Lost):
        mdm.look()
        watch(mdm, lambda known: passed() if took() else watched(known), unless=took)
    if follow(mdm, attempted, may_reboot=True).passed:
        rejoin(mdm)
