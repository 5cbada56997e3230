"""What the SMI sentences need from the bench and the profile, and what they cost."""

from smi_conformance.judging.course import Ending, Opening
from smi_conformance.judging.plan import Plan
from smi_conformance.judging.smi import items
from smi_conformance.profile.model import Profile
from smi_conformance.profile.smi import Item
from smi_conformance.spec.timers import Timer


def focus(plan: Plan) -> Item:
    return items.item_in_focus(plan.profile, plan.focus)


def reset_action(profile: Profile) -> str | None:
    return next((action for action in ("reset", "power-cycle") if profile.can(action)), None)


def can_release(profile: Profile, sparing: bool = True) -> bool:
    """Whether the interlocking can make the device connect. That saves a boot, but gives an operator more to do."""
    spared = sparing and profile.bench.kind == "manual"
    return profile.can("connect-pdi") and profile.can("release-pdi") and not spared


def moves(plan: Plan) -> None:
    plan.course.moves()


def watches(plan: Plan) -> None:
    plan.course.watches += 1


def waits(plan: Plan, timer: Timer, share: float = 1) -> None:
    plan.seconds += plan.timers.seconds(timer.key, focus(plan).name) * share
    plan.course.waits.append((timer.key, focus(plan).name, share))


def payload(plan: Plan, kind: str, item: Item | None = None) -> None:
    item = item or focus(plan)
    plan.missing += items.lacking(item, kind) + [each.remedy for each in plan.found("payload", f"{item.name}.{kind}")]
    if kind in ("good", "truncated"):
        plan.course.goods.add(item.name)
        if plan.course.later and len(item.good) == 1 and item is items.rebooting_item(plan.profile):
            plan.not_applicable = f'The reboot has used the only good payload of "{item.name}".'
            plan.caveats.append(
                f'Not tried after a reboot by an activation: add a second good payload to "{item.name}".'
            )


def good(plan: Plan) -> None:
    payload(plan, "good")


def clean(plan: Plan) -> None:
    """Data that an earlier scenario left ready would hide what this one looks for."""
    if focus(plan).name not in plan.course.goods:
        plan.course.clean.add(focus(plan).name)


def new_payload(plan: Plan, kind: str) -> None:
    clean(plan)
    payload(plan, kind)


def activates(plan: Plan, item: Item | None = None) -> None:
    plan.course.told[(item or focus(plan)).name] = False


def stall(plan: Plan, item: Item | None = None) -> None:
    payload(plan, "good", item)
    activates(plan, item)
    plan.needs("stall-installation")


def installs(plan: Plan) -> None:
    item = focus(plan)
    activates(plan)
    plan.course.installs.append(item.name)
    if item.reboots:
        plan.course.reboots(by_activation=True)


def preloading(plan: Plan) -> None:
    plan.needs_package("preloading")
    moves(plan)


def booted(plan: Plan) -> None:
    plan.course.moves(Opening.BOOTED)
    if not (plan.profile.can("restore") or reset_action(plan.profile)):
        plan.needs("reset")


def reset(plan: Plan) -> None:
    plan.needs(reset_action(plan.profile) or "reset")
    plan.course.moves(Opening.RESTARTS)
    plan.course.reboots()


def fallback(plan: Plan) -> None:
    plan.needs("safety-fault")
    plan.course.ending = Ending.FALLBACK


def listener(plan: Plan) -> None:
    if plan.profile.connection is None or not plan.profile.connection.listen:
        plan.missing.append("Add connection.listen, where the device's reverse connect arrives.")


def endpoint(plan: Plan) -> None:
    if dead := plan.found("endpoint"):
        plan.missing.append(dead[0].remedy)
    elif plan.profile.connection is not None and not plan.profile.connection.endpoint:
        plan.missing.append("Add connection.endpoint: here the MDM must open the connection.")


def unconnected(plan: Plan) -> None:
    endpoint(plan)
    plan.course.lets_dial_expire |= plan.course.opening is None
    moves(plan)


def state(plan: Plan) -> None:
    if not plan.profile.shows_state:
        plan.missing.append('Add the bench action "state", not by an operator, or binding.operation_status.')
    elif not plan.profile.can("state"):
        endpoint(plan)


def notes_fingerprint(plan: Plan) -> None:
    told = plan.course.told.get(focus(plan).name)
    if told is None and plan.profile.can("fingerprint"):
        plan.course.notes.add(focus(plan).name)
    if not (told and plan.profile.bench.kind == "manual"):
        fingerprint(plan)


def fingerprint(plan: Plan) -> None:
    if plan.profile.can("fingerprint"):
        plan.course.actions.append("fingerprint")
        plan.course.told[focus(plan).name] = True
