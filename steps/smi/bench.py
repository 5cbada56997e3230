"""What the bench does to the device, and the reboots that follow."""

from pytest_bdd import step

from smi_conformance.driving.smi import boot, preconditions
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.sentence import carried_out
from smi_conformance.judging.smi import connection as checks
from smi_conformance.judging.smi.reboots import up_again
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.cost import Ending
from smi_conformance.scenarios.plan import Plan

from ..definition import judged_by, parse


@step(parse("the interlocking connects"))
@judged_by(carried_out, lambda plan: plan.needs("connect-pdi"))
def interlocking_connects(mdm: Mdm) -> None:
    """The bench establishes the PDI connection."""
    mdm.stage.act("connect-pdi")


@step(parse("the interlocking begins to connect"))
@judged_by(carried_out, lambda plan: plan.needs("start-pdi"))
def interlocking_begins_to_connect(mdm: Mdm) -> None:
    """The bench begins the PDI connection, and leaves it unfinished."""
    mdm.stage.act("start-pdi")


@step(parse("the interlocking disconnects"))
@judged_by(carried_out, lambda plan: plan.needs("close-pdi"))
def interlocking_disconnects(mdm: Mdm) -> None:
    """The bench closes the PDI connection."""
    mdm.stage.act("close-pdi")


@step(parse("the interlocking releases the device for maintenance"))
@judged_by(carried_out, lambda plan: plan.needs("release-pdi"))
def interlocking_releases(mdm: Mdm) -> None:
    """The bench releases the PDI connection for maintenance."""
    preconditions.release(mdm)


@step(parse("the device has a safety fault"))
@judged_by(carried_out, needs.fallback)
def safety_fault(mdm: Mdm) -> None:
    """The bench causes a fault that leads to FALLBACK_MODE."""
    mdm.stage.act("safety-fault")


@step(parse("the next installation is made to stall"))
@judged_by(carried_out, lambda plan: plan.needs("stall-installation"))
def installation_will_stall(mdm: Mdm) -> None:
    """The bench keeps the next installation from ever finishing."""
    mdm.stage.act("stall-installation")


@step(parse("the device is reset"))
@judged_by(up_again, needs.reset)
def reset(mdm: Mdm) -> None:
    """The bench resets the device, or cuts its power if it cannot. A dial, its state or a session shows it up again."""
    boot.restart(mdm, mdm.profile.reset_action or "reset")


def _watched_reset(plan: Plan) -> None:
    needs.reset(plan)
    needs.state(plan)


@step(parse("the device is reset while its state is watched"))
@judged_by(up_again, _watched_reset)
def watched_reset(mdm: Mdm) -> None:
    """The bench resets the device, and the suite asks for its state without a pause, to date the end of the boot."""
    boot.restart(mdm, mdm.profile.reset_action or "reset", watch=True)


def _power_cut(plan: Plan) -> None:
    plan.would_like("power-cycle", "across a power cut")
    plan.cost.reboots()


@step(parse("the power is cut and restored"))
@judged_by(up_again, _power_cut)
def power_cut(mdm: Mdm) -> None:
    """The bench cuts the power. A dial, the device's state or a session shows it up again."""
    boot.restart(mdm, "power-cycle")


def _reboots(plan: Plan) -> None:
    if plan.cost.ending is not Ending.BOOTED:
        plan.cost.reboots()


@step(parse("the device reboots"))
@step(parse("the device is BOOTING"))
@judged_by(checks.rebooted, _reboots)
def reboots(mdm: Mdm) -> None:
    """The device's state, a new StartTime of its server, or an update that RegistrationsReady alone begins shows a
    boot. A lost session or a dial does not.
    """
    boot.follow(mdm)
