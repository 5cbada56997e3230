"""Dials, sessions and the MDM's commands."""

from pytest_bdd import step, then

from smi_conformance.driving.smi import preconditions
from smi_conformance.driving.smi.begin import close_when_notified
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import watch
from smi_conformance.judging.sentence import carried_out
from smi_conformance.judging.smi import connection as checks
from smi_conformance.judging.smi.reactions import watched
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.plan import Plan

from ..definition import judged_by, parse


@step(parse("the device dials the MDM"))
@judged_by(checks.dials, needs.listener)
def dials(mdm: Mdm) -> None:
    """A ReverseHello with the device's ServerUri arrives within Con_tmax_SMI_Connection."""
    preconditions.expect_dial(mdm)


@step(parse("the MDM opens a session over the device's dial"))
@judged_by(checks.opened, needs.listener)
def opens_over_dial(mdm: Mdm) -> None:
    """The device serves an OPC UA session over the socket that it opened."""
    preconditions.open_over_dial(mdm)


@step(parse("the MDM opens a session"))
@judged_by(checks.opened, needs.moves)
def opens(mdm: Mdm) -> None:
    """The device accepts an OPC UA session."""
    preconditions.open_session(mdm)


@step(parse("the MDM connects and subscribes"))
@judged_by(carried_out, needs.moves)
def connects(mdm: Mdm) -> None:
    """The MDM has a session and subscribes to every state variable. It does not register."""
    preconditions.connect(mdm)


@step(parse("the MDM closes its session"))
@judged_by(checks.closes, needs.endpoint)
def closes(mdm: Mdm) -> None:
    """Every change that a step has read was also notified. Then the MDM sends CloseSession."""
    close_when_notified(mdm)


@step(parse("the MDM drops its socket"))
@judged_by(checks.closes, needs.endpoint)
def drops(mdm: Mdm) -> None:
    """Every change that a step has read was also notified. Then the MDM closes its socket without CloseSession."""
    close_when_notified(mdm, drop=True)


def _sends(plan: Plan, method: str) -> None:
    if method == "StartAsyncPreload":
        plan.needs_package("preloading")


@step(parse("the MDM sends {method}"))
@judged_by(carried_out, _sends)
def sends(mdm: Mdm, method: str) -> None:
    """The MDM calls the method. Any answer will do."""
    (mdm.command_that_may_reboot if method == "MDMRequestReset" else mdm.command)(method)


@then(parse("the session is open"))
@judged_by(checks.session_open)
def session_is_open(mdm: Mdm) -> None:
    """The device answers a Read in that session."""
    mdm.link.read(["UpdateInitState"])


@then(parse("the session stays open"))
@judged_by(watched, needs.watches)
def session_stays_open(mdm: Mdm) -> None:
    """For as long as a reaction may take, the device keeps the session and does not reboot."""
    watch(mdm)


@then(parse("the device offers every variable, method and file of SMI"))
@judged_by(checks.offers_everything)
def offers_everything(mdm: Mdm) -> None:
    """Browsing finds OperationState, UpdateInitState and the MDM's methods, and for each item its two states, two
    versions, Activate and PreloadFile. Each enumeration has its literals, and each variable can be read.
    """
    mdm.link.read([name for name in mdm.everything() if name not in mdm.link.nodes.problems])
