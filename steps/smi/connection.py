"""Driving the sentences about the SMI connection and the device's life cycle."""

from smi_conformance.driving.smi import boot, opening, reach
from smi_conformance.driving.smi.begin import await_notifications
from smi_conformance.driving.smi.mdm import BENCH_GAP, Mdm
from smi_conformance.driving.smi.watching import watch
from smi_conformance.judging.smi import connection as says
from smi_conformance.judging.smi.needs import reset_action
from smi_conformance.judging.smi.reactions import is_now
from smi_conformance.plugin.steps import drives
from smi_conformance.spec import lifecycle as est

drives(says.BOOTED)(reach.booted)
drives(says.JOINED)(reach.join)
drives(says.MAINTENANCE)(reach.maintenance)
drives(says.NEXT_UPDATE)(reach.next_update)
drives(says.ESTABLISHED)(reach.established)
drives(says.UNCONNECTED)(reach.unconnected)
drives(says.UPDATE_ENDED)(reach.end_update)
drives(says.OPENS_OVER_DIAL)(reach.open_over_dial)
drives(says.later)(opening.later)
drives(says.just_updated)(opening.updated)


@drives(says.ROUND, says.only_asynchronous)
def nothing(mdm: Mdm) -> None:
    """The judge takes note of it."""


@drives(says.RESTORED)
def restored(mdm: Mdm) -> None:
    if mdm.known.continued:
        opening.restore(mdm)


@drives(says.BOOTED_IF_IT_CAN)
def booted_if_it_can(mdm: Mdm) -> None:
    if mdm.profile.can("restore") or reset_action(mdm.profile):
        reach.booted(mdm)


@drives(says.ASKED_FOR_PRELOAD)
def asked_for_preload(mdm: Mdm) -> None:
    reach.ask_for_preload(mdm)


@drives(says.IN_ASYNCHRONOUS)
def in_asynchronous(mdm: Mdm) -> None:
    reach.ask_for_preload(mdm)
    reach.await_update(mdm)


@drives(says.ASYNCHRONOUS)
def asynchronous(mdm: Mdm) -> None:
    mdm.command("StartAsyncPreload")
    reach.await_update(mdm)


@drives(says.CONNECTED_OUTSIDE)
def connected_outside(mdm: Mdm) -> None:
    reach.unconnected(mdm)
    reach.register(mdm)
    mdm.insist(mdm.until(lambda known: is_now(known, "OperationState", ["NotMaintenance"], known.stimulus.ended)))


@drives(says.OPERATIONAL)
def operational(mdm: Mdm) -> None:
    reach.by_bench(mdm, "connect-pdi", est.OPERATIONAL)


@drives(says.WAITING_FOR_PDI)
def waiting_for_pdi(mdm: Mdm) -> None:
    reach.by_bench(mdm, "start-pdi", est.WAITING_FOR_PDI)


@drives(says.FALLBACK)
def fallback(mdm: Mdm) -> None:
    reach.by_bench(mdm, "safety-fault", est.FALLBACK_MODE)


@drives(says.BENCH)
def bench(mdm: Mdm, event: str) -> None:
    action = says.BENCH_ACTIONS[event]
    reach.release(mdm) if action == "release-pdi" else mdm.stage.act(action)


@drives(says.RESET)
def reset(mdm: Mdm, watched: str | None) -> None:
    boot.restart(mdm, reset_action(mdm.profile) or "reset", bool(watched))


@drives(says.POWER_CUT)
def power_cut(mdm: Mdm) -> None:
    boot.restart(mdm, "power-cycle")


@drives(says.OPENS)
def opens(mdm: Mdm) -> None:
    reach.open_session(mdm)


@drives(says.CONNECTS)
def connects(mdm: Mdm) -> None:
    reach.connect(mdm)


@drives(says.closes)
def closes(mdm: Mdm, how: str) -> None:
    await_notifications(mdm)
    if mdm.known.conclude().passed:
        mdm.close(drop=how == "drops its socket")
        mdm.hang_up()


@drives(says.SENDS)
def sends(mdm: Mdm, method: str) -> None:
    (mdm.command_that_may_reboot if method == "MDMRequestReset" else mdm.command)(method)


@drives(says.dials)
def dials(mdm: Mdm) -> None:
    reach.expect_dial(mdm)


@drives(says.session_open)
def session_open(mdm: Mdm) -> None:
    mdm.link.read(["UpdateInitState"])


@drives(says.session_stays)
def session_stays(mdm: Mdm) -> None:
    watch(mdm)


@drives(says.REBOOTS, says.IS_BOOTING)
def reboots(mdm: Mdm) -> None:
    boot.follow(mdm)


@drives(says.STATE_IS)
def state_is(mdm: Mdm) -> None:
    mdm.stage.until_decided(mdm.state, longest_gap=BENCH_GAP)


@drives(says.offers_everything)
def offers_everything(mdm: Mdm) -> None:
    mdm.link.read([name for name in mdm.everything() if name not in mdm.link.nodes.problems])
