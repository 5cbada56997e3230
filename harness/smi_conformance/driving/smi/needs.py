"""What the SMI sentences need from the bench and the profile, and how long they wait."""

from smi_conformance.driving.smi import payloads
from smi_conformance.judging.plan import Plan
from smi_conformance.profile.smi import Item
from smi_conformance.spec.timers import BY_NAME, DATA_TRANSMISSION, RESPONSE_MDM, SMI_CONNECTION


def _item(plan: Plan) -> Item:
    return payloads.item_in_focus(plan.profile, plan.focus)


def item(plan: Plan, name: str) -> None:
    if any(each.name == name for each in plan.profile.items):
        plan.focus = name
    else:
        plan.missing.append(f'Add the item "{name}".')


def item_without_reboot(plan: Plan) -> None:
    plan.focus = payloads.in_order(plan.profile)[0].name
    if _item(plan).reboots:
        plan.not_applicable = "Every item needs a reboot."


def another_preloaded(plan: Plan) -> None:
    if len(plan.profile.items) == 1:
        plan.not_applicable = "The device has only one item."
    elif payloads.another_item(plan.profile, _item(plan)) is None:
        plan.missing.append("Add a good payload to a second item.")


def payload(plan: Plan, kind: str, **_: object) -> None:
    plan.missing += payloads.lacking(_item(plan), kind)


def good(plan: Plan) -> None:
    payload(plan, "good")


def stall(plan: Plan) -> None:
    good(plan)
    plan.needs("stall-installation")


def method(plan: Plan, method: str) -> None:
    if method == "StartAsyncPreload" and not plan.profile.has_package("preloading"):
        plan.not_applicable = 'The device does not declare the package "preloading".'


def restart(plan: Plan) -> None:
    if not plan.profile.can("restore"):
        plan.needs("reset")


def listener(plan: Plan) -> None:
    if plan.profile.connection is None or not plan.profile.connection.listen:
        plan.missing.append("Add connection.listen, where the device's reverse connect arrives.")


def state(plan: Plan) -> None:
    if not plan.profile.shows_state:
        plan.missing.append('Add the bench action "state", not by an operator, or binding.operation_status.')


def unconnected(plan: Plan) -> None:
    plan.seconds += plan.timers.seconds(SMI_CONNECTION.key)


def smi_state(plan: Plan, state: str) -> None:
    other = {"NO_SMI_CONNECTION": unconnected, "ESTABLISH_SMI_CONNECTION": restart, "ACTIVATING": stall}
    other.get(state, good)(plan)


def timer(plan: Plan, timer: str, **_: object) -> None:
    plan.seconds += plan.timers.seconds(BY_NAME[timer].key, _item(plan).name)
    if BY_NAME[timer] is SMI_CONNECTION:
        state(plan)


def half_of(plan: Plan, timer: str) -> None:
    plan.seconds += plan.timers.seconds(BY_NAME[timer].key, _item(plan).name) / 2


def all_timers(plan: Plan) -> None:
    plan.seconds += sum(plan.timers.seconds(each.key, _item(plan).name) for each in (DATA_TRANSMISSION, RESPONSE_MDM))


def seconds(plan: Plan, seconds: str) -> None:
    plan.seconds += float(seconds)


def set_timer(plan: Plan, timer: str, seconds: str, **_: object) -> None:
    plan.needs("set-timers")
    for name in (BY_NAME[timer].key, f"{_item(plan).name}.{BY_NAME[timer].key}"):
        plan.timers.apply(f"{name}={seconds}")


def beyond_response(plan: Plan) -> None:
    plan.seconds += 1.5 * plan.timers.seconds(RESPONSE_MDM.key)
