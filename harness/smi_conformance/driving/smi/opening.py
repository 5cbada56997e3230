"""Getting from where the last scenario left the device to where this one begins, with as few boots as will do."""

import time
from contextlib import suppress

from smi_conformance.bench import Refused
from smi_conformance.driving.smi import activation, boot, payloads, preconditions, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import watch
from smi_conformance.driving.trouble import BenchFailed, Stuck
from smi_conformance.judging.smi import reboots, states
from smi_conformance.judging.smi.items import rebooting_item
from smi_conformance.judging.smi.reactions import watched
from smi_conformance.judging.smi.state_at_start import StateAtStart
from smi_conformance.planning.operator import leads_on, opening_pdi
from smi_conformance.planning.time_values import changes, settings_with
from smi_conformance.profile.smi import Item
from smi_conformance.recording.facts import Anchor, Began
from smi_conformance.scenarios.cost import Opening
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.timers import SMI_CONNECTION, Settings
from smi_conformance.ua.errors import Lost

# A boot serves the next scenario only within this share of Con_tmax_SMI_Connection.
FRESH_SHARE = 1 / 4
WITHOUT_MDM = (
    "The device did not wait for a data update after booting, and ignored MDMSafeMaintenance. It seems to be "
    "configured without an MDM: set Con_MDM_Used, and run again."
)


def _aged(mdm: Mdm, at_start: StateAtStart, seconds: float) -> StateAtStart:
    """The device's clock has run on between the scenarios."""
    if at_start.dialling is None:
        return at_start
    clock, memory = mdm.stage.clock, mdm.memory
    passed = 0 if clock.stepped else (time.monotonic() - memory.left_at) * clock.rate
    most, least = (ago + passed for ago in at_start.dialling)
    fresh = at_start.fresh and least < seconds * FRESH_SHARE and (mdm.dial_waits or not boot.expects_dial(mdm))
    return at_start.model_copy(update={"dialling": (most, least), "fresh": fresh})


def _spent(item: Item, version: str | None) -> bool:
    return all(good.version == version for good in item.good)


def _usable(mdm: Mdm, at_start: StateAtStart, wanted: Settings, in_force: Settings) -> bool:
    profile, cost = mdm.profile, mdm.stage.case.plan.cost
    if any(_spent(profile.item(name), at_start.versions.get(name)) for name in cost.goods):
        return False
    # Where a boot is due anyway, a restore is the surest.
    if cost.opening is Opening.BOOTED and (cost.clean & set(at_start.ready) or not at_start.fresh):
        return wanted.values != profile.timer_settings().values and not cost.clean & set(at_start.ready)
    if wanted.values != in_force.values and wanted.values == profile.timer_settings().values:
        return False
    return profile.reset_action is not None or not at_start.fallback


def open_scenario(mdm: Mdm) -> None:
    stage, memory, profile = mdm.stage, mdm.memory, mdm.profile
    start, cost = stage.start, stage.case.plan.cost
    at_start, memory.at_start = memory.at_start if start.after else None, None
    in_force = profile.timer_settings() if memory.timing.timers is None else Settings(memory.timing.timers)
    assignments = () if memory.refuses_timers else start.assignments
    wanted = settings_with(profile, assignments)
    if at_start is not None:
        at_start = _aged(mdm, at_start, in_force.seconds(SMI_CONNECTION.key))
        at_start = at_start if _usable(mdm, at_start, wanted, in_force) else None
    began = {"after": start.after, "situation": at_start.model_dump(mode="json")} if at_start else {"situation": None}
    timing = memory.timing.model_dump(mode="json")
    mdm.trace.record(Began, "Situation", habits=timing, setting=list(assignments), **began)
    if memory.hopeless:
        raise Stuck(memory.hopeless)
    if at_start is None:
        restore(mdm)
    elif at_start.fresh and stage.lab.listener is not None:
        for dial in [peer for peer in stage.lab.listener.peers if peer.accepted][-1:]:
            mdm.dialled(dial, None)
    if arguments := changes(mdm.known.stopwatch.settings, profile, assignments):
        try:
            stage.act("set-timers", *arguments)
        except (Refused, BenchFailed):
            # The scenario's own step finds out whether its value is the one.
            memory.refuses_timers = True
            restore(mdm)
    known = mdm.known
    if (known.timers_pending or known.life.fallback) and cost.opening not in (Opening.RESTARTS, Opening.CONFIGURED):
        boot.reset(mdm)
    if not leads_on(known.life.pdi, opening_pdi(stage.case)):
        preconditions.close_left_pdi(mdm)
    if dirty := [profile.item(name) for name in sorted(cost.clean) if known.data[name].ready]:
        preconditions.maintenance(mdm)
        transfer.discard(mdm, dirty)
        preconditions.end_update(mdm)


def restore(mdm: Mdm) -> None:
    """To the baseline, or as near to it as the bench allows."""
    lab, action = mdm.stage.lab, "restore" if mdm.profile.can("restore") else mdm.profile.reset_action
    lab.unreached += 1
    if action is None:
        _by_commands(mdm)
    else:
        mdm.insist(boot.restart(mdm, action), "The device could not be restored.")
    lab.unreached = 0
    if action is not None and not mdm.known.life.uses_mdm:
        _check_mdm_used(mdm, action)


def _check_mdm_used(mdm: Mdm, action: str) -> None:
    """A device that is set up without an MDM breaks nothing by never asking for one."""
    stage = mdm.stage
    if boot.expects_dial(mdm) and any(
        mdm.known.life.dials for _ in stage.poll(stage.deadlines.quiet, move_clock=False)
    ):
        return
    if mdm.state_if_up() in (est.WAITING_FOR_DATA_UPDATE, est.FALLBACK_MODE) or not stage.lab.server.forwards:
        return
    preconditions.register(mdm)
    mdm.command("MDMSafeMaintenance")
    if not mdm.until(states.commanded, state=True).passed:
        mdm.memory.hopeless = WITHOUT_MDM
        raise Stuck(WITHOUT_MDM)
    mdm.insist(boot.restart(mdm, action), "The device could not be restored.")


def _by_commands(mdm: Mdm) -> None:
    """MDM commands lead from every state to SMI_CONNECTION_ESTABLISHED."""
    mdm.hang_up()
    preconditions.connect(mdm, reverse=False)
    for method in ("RegistrationsReady", "AbortUpdateProcess", "MaintainingFinished"):
        mdm.command(method)
    mdm.stage.pause(mdm.stage.deadlines.quiet)
    mdm.insist(mdm.until(lambda known: states.ends(known, by_timer=False)), "The device could not be restored.")
    mdm.trace.record(Anchor, "SMI_CONNECTION_ESTABLISHED")
    if mdm.profile.can("safety-fault") and (state := mdm.state_if_up()) in (None, est.FALLBACK_MODE):
        mdm.command_that_may_reboot("MDMRequestReset")
        with suppress(Lost):
            watch(mdm, states.resets if state else watched)
        if reboots.went_down(mdm.known, mdm.known.stimulus):
            mdm.insist(boot.follow(mdm, states.resets))
    if mdm.profile.can("close-pdi") and mdm.state_if_up() in (None, est.OPERATIONAL, est.WAITING_FOR_PDI):
        with suppress(BenchFailed):
            mdm.stage.act("close-pdi")


def updated(mdm: Mdm) -> None:
    """Just after a reboot that an activation has caused."""
    item, life = rebooting_item(mdm.profile), mdm.known.life
    if item is None or (life.by_activation and life.fresh):
        return
    if _spent(item, mdm.known.data[item.name].last_version):
        restore(mdm)
    preconditions.maintenance(mdm)
    # The first, so that the scenario's own payload is no step back.
    good = payloads.choose_good(item, mdm.known.data[item.name].version, None, first=True)
    activation.install(mdm, item, good, rejoins=False)


def later(mdm: Mdm) -> None:
    """Some time after such a reboot, with an update behind it."""
    if not mdm.known.life.by_activation:
        updated(mdm)
    if mdm.known.updating or not mdm.known.life.updates:
        if not mdm.known.updating:
            preconditions.maintenance(mdm)
        # The data that was just installed may still count as ready (reading 2).
        clean = sorted(mdm.stage.case.plan.cost.clean)
        transfer.discard(mdm, [mdm.profile.item(name) for name in clean if mdm.known.data[name].ready])
        preconditions.end_update(mdm)
