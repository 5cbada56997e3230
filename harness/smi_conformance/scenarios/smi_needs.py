"""What the SMI sentences need from the bench and the profile, and what they cost."""

from smi_conformance.judging.smi import items
from smi_conformance.profile.model import Profile
from smi_conformance.profile.smi import Item
from smi_conformance.scenarios.cost import Ending, Opening
from smi_conformance.scenarios.plan import Plan
from smi_conformance.spec.states import DIALLING
from smi_conformance.spec.timers import Timer


def focus(plan: Plan) -> Item:
    return items.item_in_focus(plan.profile, None) if plan.focus is None else plan.items[plan.focus]


def can_release(profile: Profile, sparing: bool = True) -> bool:
    """Whether the interlocking can make the device connect. That saves a boot, but gives an operator more to do."""
    spared = sparing and profile.bench.by_operator("release-pdi")
    return profile.can("connect-pdi") and profile.can("release-pdi") and not spared


def moves(plan: Plan) -> None:
    plan.cost.moves()


def watches(plan: Plan) -> None:
    plan.cost.watches += 1


def waits(plan: Plan, timer: Timer, share: float = 1) -> None:
    plan.seconds += plan.timers.seconds(timer.key, focus(plan).name) * share
    plan.cost.waits.append((timer.key, focus(plan).name, share))


def payload(plan: Plan, kind: str, item: Item | None = None) -> None:
    item = item or focus(plan)
    plan.missing += items.lacking(item, kind) + [each.remedy for each in plan.found("payload", f"{item.name}.{kind}")]
    if kind in ("good", "truncated"):
        plan.cost.goods.add(item.name)
        if plan.cost.later and len(item.good) == 1 and item is items.rebooting_item(plan.profile):
            plan.not_applicable = f'The reboot has used the only good payload of "{item.name}".'
            plan.caveats.append(
                f'Not tried after a reboot by an activation: add a second good payload to "{item.name}".'
            )


def good(plan: Plan) -> None:
    payload(plan, "good")


def clean(plan: Plan) -> None:
    """Data that an earlier scenario left ready would hide what this one looks for."""
    if focus(plan).name not in plan.cost.goods:
        plan.cost.clean.add(focus(plan).name)


def new_payload(plan: Plan, kind: str) -> None:
    clean(plan)
    payload(plan, kind)


def activates(plan: Plan, item: Item | None = None) -> None:
    plan.cost.told[(item or focus(plan)).name] = False


def stall(plan: Plan, item: Item | None = None) -> None:
    payload(plan, "good", item)
    activates(plan, item)
    plan.needs("stall-installation")


def installs(plan: Plan, item: Item | None = None) -> None:
    item = item or focus(plan)
    activates(plan, item)
    plan.cost.installs.append(item.name)
    if item.reboots:
        plan.cost.reboots(by_activation=True)


def preloading(plan: Plan) -> None:
    plan.needs_package("preloading")
    moves(plan)


def booted(plan: Plan) -> None:
    plan.cost.moves(Opening.BOOTED)
    if not (plan.profile.can("restore") or plan.profile.reset_action):
        plan.needs("reset")


def reset(plan: Plan) -> None:
    plan.needs(plan.profile.reset_action or "reset")
    plan.cost.moves(Opening.RESTARTS)
    plan.cost.reboots()


def fallback(plan: Plan) -> None:
    plan.needs("safety-fault")
    plan.cost.ending = Ending.FALLBACK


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
    plan.cost.lets_dial_expire |= plan.cost.opening is None
    moves(plan)


def state(plan: Plan) -> None:
    if not plan.profile.shows_state:
        plan.missing.append('Add the bench action "state", not by an operator, or binding.operation_status.')
    elif not plan.profile.can("state"):
        endpoint(plan)


def notes_fingerprint(plan: Plan) -> None:
    told = plan.cost.told.get(focus(plan).name)
    if told is None and plan.profile.can("fingerprint"):
        plan.cost.notes.add(focus(plan).name)
    if not (told and plan.profile.bench.by_operator("fingerprint")):
        fingerprint(plan)


def fingerprint(plan: Plan) -> None:
    if plan.profile.can("fingerprint"):
        plan.cost.actions.append("fingerprint")
        plan.cost.told[focus(plan).name] = True


def dial(plan: Plan) -> None:
    """A boot would undo what earlier steps have set up, so after them even an operator is asked for a release."""
    cost = plan.cost
    set_up = cost.opening not in (None, Opening.BOOTED, Opening.UPDATED)
    if can_release(plan.profile, sparing=not set_up) and not plan.found("endpoint"):
        cost.moves()
        cost.actions += ["connect-pdi", "release-pdi"]
        cost.releases = True
    elif cost.keeps_boot:
        plan.not_applicable = "Only a boot can make this device dial, and after it no update would be a later one."
        plan.caveats.append(
            f'Not tried in {DIALLING} in a later update: that takes "connect-pdi", "release-pdi" and an endpoint.'
        )
    else:
        if set_up:
            cost.reboots()
            cost.actions.append(plan.profile.reset_action or "restore")
        booted(plan)
