"""Where an SMI scenario begins: the device's history, its connection and its life cycle."""

from pytest_bdd import given

from smi_conformance.driving.smi import opening, preconditions
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.sentence import carried_out
from smi_conformance.judging.smi import connection as checks
from smi_conformance.judging.smi.items import rebooting_item
from smi_conformance.judging.smi.reactions import is_now
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.cost import Opening
from smi_conformance.scenarios.plan import Plan
from smi_conformance.spec import lifecycle as est

from ..definition import judged_by, parse


@given(parse("the device is restored"))
@judged_by(carried_out)
def restored(mdm: Mdm) -> None:
    """The device has its baseline data and has booted."""
    if mdm.known.continued:
        opening.restore(mdm)


@given(parse("round {number} begins"))
@judged_by(carried_out)
def round_begins(mdm: Mdm) -> None:
    """The steps that follow are taken once more."""


@given(parse("the device has booted into WAITING_FOR_DATA_UPDATE"))
@judged_by(carried_out, needs.booted)
def booted(mdm: Mdm) -> None:
    """The device has just booted, and nothing has been asked of it since."""
    preconditions.booted(mdm)


@given(parse("the device has just booted, if the bench can do that"))
@judged_by(carried_out, lambda plan: plan.cost.moves(Opening.BOOTED))
def booted_if_it_can(mdm: Mdm) -> None:
    """The next update is the first after a boot. A bench that cannot restart the device takes it as it is."""
    if mdm.profile.can("restore") or mdm.profile.reset_action:
        preconditions.booted(mdm)


def _later(plan: Plan) -> None:
    plan.cost.keeps_boot = True
    plan.cost.moves(Opening.LATER if rebooting_item(plan.profile) else Opening.ANY)


@given(parse("an activation has rebooted the device, and an update has ended since"))
@judged_by(checks.later, _later)
def later(mdm: Mdm) -> None:
    """The last boot came from an activation, if an item needs a reboot. The next update is not the first
    of that boot.
    """
    opening.later(mdm)


def _just_updated(plan: Plan) -> None:
    plan.cost.moves(Opening.UPDATED)
    if rebooting_item(plan.profile) is None:
        plan.not_applicable = "No item with a good payload needs a reboot."


@given(parse("an activation has just rebooted the device"))
@judged_by(checks.just_updated, _just_updated)
def just_updated(mdm: Mdm) -> None:
    """An item that needs a reboot was activated, the device has booted, and nothing has been asked of it since."""
    opening.updated(mdm)


@given(parse("the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established"))
@judged_by(carried_out, needs.moves)
def joined(mdm: Mdm) -> None:
    """The MDM has subscribed and sent RegistrationsReady, and MDMSafeMaintenance unless the device was connecting."""
    preconditions.join(mdm)


@given(parse("the device is in maintenance and the MDM is connected"))
@judged_by(checks.updating, needs.moves)
def in_maintenance(mdm: Mdm) -> None:
    """A new update has begun: OperationState is Maintenance and UpdateInitState is true."""
    preconditions.maintenance(mdm)


@given(parse("the MDM has asked for an asynchronous preload"))
@judged_by(carried_out, needs.preloading)
def asked_for_preload(mdm: Mdm) -> None:
    """Outside maintenance, the MDM has subscribed, registered and sent StartAsyncPreload."""
    preconditions.ask_for_preload(mdm)


@given(parse("the device is in an asynchronous preload and the MDM is connected"))
@judged_by(checks.updating, needs.preloading)
def in_asynchronous_preload(mdm: Mdm) -> None:
    """Outside maintenance, StartAsyncPreload has begun a new update: UpdateInitState is true."""
    preconditions.ask_for_preload(mdm)
    preconditions.await_update(mdm)


@given(parse("an asynchronous preload has begun"))
@judged_by(checks.updating, needs.preloading)
def asynchronous_preload_has_begun(mdm: Mdm) -> None:
    """The MDM has sent StartAsyncPreload, and UpdateInitState has become true."""
    mdm.command("StartAsyncPreload")
    preconditions.await_update(mdm)


@given(parse("every update is an asynchronous preload"))
@judged_by(checks.only_asynchronous, lambda plan: plan.needs_package("preloading"))
def only_asynchronous(mdm: Mdm) -> None:
    """In this scenario, StartAsyncPreload begins each update."""


@given(parse("the next update has begun"))
@given(parse("a new update has begun for the item"))
@judged_by(checks.updating, needs.moves)
def next_update(mdm: Mdm) -> None:
    """The MDM has ended the update and begun another, and UpdateInitState is true again."""
    preconditions.next_update(mdm)


@given(parse("the update has ended"))
@judged_by(carried_out)
def update_has_ended(mdm: Mdm) -> None:
    """The MDM has sent MaintainingFinished, UpdateInitState is false, and the device has left
    WAITING_FOR_DATA_UPDATE.
    """
    preconditions.end_update(mdm)


@given(parse("the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE"))
@judged_by(carried_out, needs.moves)
def established(mdm: Mdm) -> None:
    """An update in maintenance has ended, and the MDM's session is still open."""
    preconditions.established(mdm)


@given(parse("the device has no SMI connection and is in WAITING_FOR_PDI_OR_MAINTENANCE"))
@judged_by(carried_out, needs.unconnected)
def unconnected(mdm: Mdm) -> None:
    """The device has given up connecting, or the MDM has closed its session after an update."""
    preconditions.unconnected(mdm)


@given(parse("the MDM has connected outside maintenance"))
@judged_by(carried_out, needs.unconnected)
def connected_outside(mdm: Mdm) -> None:
    """With no SMI connection, the MDM has subscribed and registered. OperationState is NotMaintenance."""
    preconditions.unconnected(mdm)
    preconditions.register(mdm)
    mdm.insist(mdm.until(lambda known: is_now(known, "OperationState", ["NotMaintenance"], known.stimulus.ended)))


@given(parse("the device is OPERATIONAL"))
@judged_by(carried_out, lambda plan: plan.needs("connect-pdi"))
def operational(mdm: Mdm) -> None:
    """The bench has established the PDI connection."""
    preconditions.by_bench(mdm, "connect-pdi", est.OPERATIONAL)


@given(parse("the device is in WAITING_FOR_PDI"))
@judged_by(carried_out, lambda plan: plan.would_like("start-pdi", "in WAITING_FOR_PDI"))
def waiting_for_pdi(mdm: Mdm) -> None:
    """The bench has begun the PDI connection and left it unfinished."""
    preconditions.by_bench(mdm, "start-pdi", est.WAITING_FOR_PDI)


@given(parse("the interlocking has disconnected"))
@judged_by(carried_out, lambda plan: plan.needs("close-pdi"))
def disconnected(mdm: Mdm) -> None:
    """The bench has closed the PDI connection."""
    preconditions.by_bench(mdm, "close-pdi", est.WAITING_FOR_PDI_OR_MAINTENANCE)


@given(parse("the device is in FALLBACK_MODE"))
@judged_by(carried_out, needs.fallback)
def in_fallback(mdm: Mdm) -> None:
    """The bench has caused a safety fault."""
    preconditions.by_bench(mdm, "safety-fault", est.FALLBACK_MODE)
