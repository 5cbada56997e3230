"""Activating an item, with or without a reboot."""

from pytest_bdd import given, step, then

from smi_conformance.driving.smi import activation, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import await_notification
from smi_conformance.judging.sentence import carried_out
from smi_conformance.judging.smi import activation as checks
from smi_conformance.judging.smi.items import rebooting_item
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.plan import Plan

from ..definition import judged_by, parse


def _stalls_if_it_can(plan: Plan) -> None:
    needs.good(plan)
    plan.cost.actions += ["stall-installation"] * plan.profile.can("stall-installation")


@given(parse("the item is preloaded, and its installation will stall if the bench can do that"))
@judged_by(carried_out, _stalls_if_it_can)
def preloaded_to_stall(mdm: Mdm) -> None:
    """A good payload has passed verification, and the bench has used stall-installation if it has that."""
    (activation.preload_to_stall if mdm.profile.can("stall-installation") else transfer.preload)(mdm, mdm.item)


def _stalls(plan: Plan) -> None:
    needs.stall(plan)
    plan.cost.watches += needs.focus(plan).reboots


@given(parse("the item is being activated and its installation stalls"))
@judged_by(checks.stalls, _stalls)
def stalled(mdm: Mdm) -> None:
    """The item was preloaded, the bench has used stall-installation, and Activate has made it Activating."""
    activation.stalled(mdm, mdm.item)


@step(parse("the MDM activates the item"))
@judged_by(carried_out, needs.activates)
def activates(mdm: Mdm) -> None:
    """The MDM calls the item's Activate. Any answer will do."""
    activation.activate(mdm, mdm.item)


def _attempts(plan: Plan) -> None:
    needs.activates(plan)
    plan.cost.watches += 1
    plan.cost.relies_on_reboot |= needs.focus(plan).reboots


@step(parse("the MDM tries to activate the item, and waits for the outcome"))
@judged_by(checks.attempt_is_over, _attempts)
def attempts(mdm: Mdm) -> None:
    """The MDM calls Activate, and waits until the device has ignored it, ended the activation or rebooted."""
    activation.attempt(mdm, mdm.item)


def _installs(plan: Plan) -> None:
    """Once for each activation, however many steps look at it."""
    if plan.cost.installs[-1:] != [needs.focus(plan).name] or not needs.focus(plan).reboots:
        needs.installs(plan)


def _starts(plan: Plan) -> None:
    if needs.focus(plan).reboots and "stall-installation" not in plan.cost.actions:
        _installs(plan)


@step(parse("the device starts to activate the item"))
@judged_by(checks.starts, _starts)
def starts_to_activate(mdm: Mdm) -> None:
    """ActivationState becomes Activating or NotYetActivatable, or the device reboots if the item needs that."""
    activation.follow(mdm)


@then(parse('the item\'s ActivationState passes through "Activating"'))
@judged_by(checks.shows_activating)
def shows_activating(mdm: Mdm) -> None:
    """A read or a notification shows Activating. An item that needs a reboot may reboot the device first."""
    if activation.follow(mdm, checks.starts).passed and not mdm.item.reboots:
        await_notification(mdm, mdm.own("ActivationState"))
    activation.follow(mdm)


def _completes(plan: Plan) -> None:
    _installs(plan)
    needs.moves(plan)


@step(parse('the item\'s ActivationState ends as "NotYetActivatable", or the device reboots if the item needs that'))
@step(parse('the item\'s ActivationState ends as "NotYetActivatable"'))
@step(parse("the device reboots and begins a new update"))
@step(parse("the activation has completed"))
@judged_by(checks.completes, _completes)
def completes(mdm: Mdm) -> None:
    """Within Con_tmax_DataInstallation, ActivationState becomes NotYetActivatable. For an item that needs a reboot, the
    device is seen to boot instead, and the MDM begins a new update.
    """
    if activation.completes(mdm).passed and not mdm.item.reboots:
        await_notification(mdm, mdm.own("ActivationState"))


@then(parse("the activation does not complete without a reboot"))
@judged_by(checks.never_without_reboot, _completes)
def never_without_reboot(mdm: Mdm) -> None:
    """The device boots, and does not go on running with ActivationState NotYetActivatable."""
    if activation.completes(mdm).passed and not mdm.item.reboots:
        await_notification(mdm, mdm.own("ActivationState"))


def _installs_another(plan: Plan) -> None:
    item = rebooting_item(plan.profile)
    if item is None or item is needs.focus(plan):
        plan.not_applicable = "No other item with a good payload needs a reboot."
        return
    needs.payload(plan, "good", item)
    needs.installs(plan, item)
    needs.moves(plan)


@given(parse("another item, which needs a reboot, has been installed"))
@judged_by(checks.completes, _installs_another)
def another_installed(mdm: Mdm) -> None:
    """That item was preloaded and activated, the device has booted, and a new update has begun."""
    activation.install(mdm, rebooting_item(mdm.profile) or mdm.item)
