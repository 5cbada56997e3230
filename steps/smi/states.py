"""Driving the sentences about the states of F_SMI_EfeS and F_EST_EfeS."""

from smi_conformance.driving.smi import reach, states
from smi_conformance.driving.smi.mdm import BENCH_GAP, Mdm
from smi_conformance.judging.smi import states as says
from smi_conformance.judging.smi.session_view import TOGETHER
from smi_conformance.plugin.steps import drives

drives(*says.LEADS)(states.lead_to)
drives(says.NO_NEW_REGISTRATION)(states.register_if_it_waits)


@drives(*says.IS_IN)
def is_in(mdm: Mdm, state: str) -> None:
    states.TESTS[state](mdm)


@drives(*says.STILL_IN)
def still_in(mdm: Mdm, state: str) -> None:
    states.with_control(mdm, states.TESTS[state], lambda: states.lead_to(mdm, state))


@drives(says.CONNECTED_IN_FALLBACK)
def connected_in_fallback(mdm: Mdm) -> None:
    states.with_control(mdm, states.resets, lambda: states.lead_to_fallback(mdm))


@drives(says.in_maintenance)
def in_maintenance(mdm: Mdm) -> None:
    mdm.until()
    mdm.state_if_up()


@drives(says.released)
def released(mdm: Mdm) -> None:
    if mdm.profile.can("state") or mdm.profile.shows_state:
        mdm.stage.until_decided(mdm.state, longest_gap=BENCH_GAP)
        return
    mdm.stage.pause(max(2 * mdm.known.needed, TOGETHER))
    reach.register(mdm)
    mdm.command("MDMSafeMaintenance")
    mdm.until()


@drives(says.update_begins, says.UPDATE_ENDS, says.taken)
def any_sign(mdm: Mdm) -> None:
    mdm.until(state=True)


@drives(says.takes_maintenance)
def takes_maintenance(mdm: Mdm) -> None:
    if mdm.until(says.commanded, state=True).passed:
        states.register_if_it_waits(mdm)
