"""Which configuration item the next steps are about. The plan gives each step its item, so nothing is driven."""

from pytest_bdd import given, step

from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.sentence import carried_out
from smi_conformance.judging.smi import items
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.plan import Plan
from smi_conformance.text import suggestion

from ..definition import judged_by, parse


def _named(plan: Plan, name: str) -> None:
    if name in plan.items:
        plan.focus = name
    else:
        plan.missing.append(f'Add the item "{name}". {suggestion(name, plan.items)}')


@step(parse('the item is "{name}"'))
@judged_by(carried_out, _named)
def item_named(mdm: Mdm) -> None:
    """The steps that follow are about this item."""


def _without_reboot(plan: Plan) -> None:
    if plan.focus is None or needs.focus(plan).reboots:
        plan.focus = items.in_order(plan.profile)[0].name
    if needs.focus(plan).reboots:
        plan.not_applicable = "Every item needs a reboot."


@given(parse("the item is one that needs no reboot"))
@judged_by(carried_out, _without_reboot)
def item_without_reboot(mdm: Mdm) -> None:
    """The steps that follow are about such an item."""


def _first_or_last(plan: Plan, which: str) -> None:
    profile = plan.profile
    plan.focus = items.of_each_kind(profile)[-1] if which == "last" else items.item_in_focus(profile, None).name


@given(parse("the item is the {first_or_last} one"))
@judged_by(carried_out, _first_or_last)
def first_or_last_item(mdm: Mdm) -> None:
    """The steps that follow are about that item. Items that need a reboot come last."""


def _last_of_its_kind(plan: Plan, reboots: bool) -> None:
    found = [name for name in items.of_each_kind(plan.profile) if plan.profile.item(name).reboots == reboots]
    plan.focus = found[0] if found else plan.focus
    if not found:
        plan.not_applicable = "No item needs a reboot." if reboots else "Every item needs a reboot."


@given(parse("the item is the last one that needs no reboot"))
@judged_by(carried_out, lambda plan: _last_of_its_kind(plan, reboots=False))
def last_item_without_reboot(mdm: Mdm) -> None:
    """The steps that follow are about that item."""


@given(parse("the item is one that needs a reboot"))
@judged_by(carried_out, lambda plan: _last_of_its_kind(plan, reboots=True))
def item_with_reboot(mdm: Mdm) -> None:
    """The steps that follow are about the last such item."""
