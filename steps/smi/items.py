"""Sentences about preloading and activating configuration items."""

from smi_conformance.driving.smi import activation, expect, needs, payloads, transfer, whereabouts
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.stage import Stage
from smi_conformance.plugin.vocabulary import LOOPS, Loop, given, step, then

KIND = f"(?P<kind>{'|'.join(payloads.KINDS)})"
FOCUS = 'the item is "{}"'

LOOPS["for each item"] = Loop(lambda profile: [item.name for item in payloads.in_order(profile)], FOCUS, "")
LOOPS["for each item that needs a reboot"] = Loop(
    lambda profile: [item.name for item in profile.items if item.reboots], FOCUS, "No item needs a reboot."
)
LOOPS["for each item that needs no reboot"] = Loop(
    lambda profile: [item.name for item in profile.items if not item.reboots],
    FOCUS,
    "Every item needs a reboot.",
)
LOOPS["for each item with time values of its own"] = Loop(
    lambda profile: payloads.with_distinct(profile, "data_transmission"), FOCUS, ""
)
LOOPS["for each item that can stall, with time values of its own"] = Loop(
    lambda profile: payloads.with_distinct(profile, "data_installation"), FOCUS, ""
)


@step('the item is "(?P<name>.+)"', needs.item)
def focus(stage: Stage, name: str) -> None:
    stage.focus = name


@given("the item is one that needs no reboot", needs.item_without_reboot)
def focus_without_reboot(stage: Stage) -> None:
    stage.focus = payloads.in_order(stage.profile)[0].name


@given("the item has no preloaded data")
def not_preloaded(mdm: Mdm) -> None:
    transfer.discard(mdm)


@given("the MDM has started to preload the item")
def preload_begun(mdm: Mdm) -> None:
    transfer.begin(mdm)


@given("the item is preloaded", needs.good)
def preloaded(mdm: Mdm) -> None:
    transfer.preload(mdm)


@given("the item is still preloaded, or is preloaded again after a reboot", needs.good)
def still_preloaded(mdm: Mdm) -> None:
    if mdm.look().values[mdm.own("ActivationState")] != "ReadyForActivation":
        transfer.preload(mdm)


@given("another item is preloaded", needs.another_preloaded)
def another_preloaded(mdm: Mdm) -> None:
    with whereabouts.focus_on(mdm, (payloads.another_item(mdm.profile, mdm.item) or mdm.item).name):
        transfer.preload(mdm)


@given("a preload of the item was aborted")
def aborted(mdm: Mdm) -> None:
    transfer.begin(mdm)
    mdm.command("AbortUpdateProcess")
    expect.becomes(mdm, mdm.own("PreloadState"), ["PreloadingAborted"], notified=False)


@given("the item is preloaded, and its installation will stall if the bench can do that", needs.good)
def preloaded_to_stall(mdm: Mdm) -> None:
    stalls = mdm.profile.can("stall-installation") and not mdm.item.reboots
    (activation.preload_and_stall if stalls else transfer.preload)(mdm)


@given("the item is being activated and its installation stalls", needs.stall)
def stalled(mdm: Mdm) -> None:
    activation.stalled(mdm)


@step("the MDM starts to preload the item")
def start(mdm: Mdm) -> None:
    transfer.start(mdm)


@step(
    f"the MDM writes (?:an?|(?P<half>half of a)) {KIND} payload(?: in chunks of (?P<chunk>[1-9][0-9]*) bytes)?",
    needs.payload,
)
def write(mdm: Mdm, kind: str, half: str | None, chunk: str | None) -> None:
    transfer.write(mdm, kind, 0.5 if half else 1, int(chunk) if chunk else None)


@step("the MDM finishes the preload")
def finish(mdm: Mdm) -> None:
    transfer.finish(mdm)


@step("the MDM only (?P<verb>opens|closes) the item's PreloadFile")
def file_call(mdm: Mdm, verb: str) -> None:
    (transfer.open_file if verb == "opens" else transfer.close_file)(mdm)


@step(f"the MDM preloads the item with an? {KIND} payload", needs.payload)
def preload_with(mdm: Mdm, kind: str) -> None:
    transfer.send(mdm, kind)


@step("verification is over")
def verified(mdm: Mdm) -> None:
    transfer.await_result(mdm)


@then("the device does not (?P<verb>accept|reject) the data")
def does_not(mdm: Mdm, verb: str) -> None:
    transfer.expect_not(mdm, "NotYetPreloadable" if verb == "accept" else "PreloadingAborted")


@step("the MDM activates the item")
def activate(mdm: Mdm) -> None:
    activation.activate(mdm)


@step("the MDM tries to activate the item, and waits for the outcome")
def attempt(mdm: Mdm) -> None:
    activation.attempt(mdm)


@step("the device starts to activate the item")
def starts(mdm: Mdm) -> None:
    activation.starts(mdm)


@then('the item\'s ActivationState passes through "Activating"')
def shows_activating(mdm: Mdm) -> None:
    activation.shows_activating(mdm)


@step('the item\'s ActivationState ends as "NotYetActivatable"(?:, or the device reboots if the item needs that)?')
@step("the device reboots and begins a new update")
@given("the activation has completed")
def completes(mdm: Mdm) -> None:
    activation.completes(mdm)


@then("the activation does not complete without a reboot")
def never_without_reboot(mdm: Mdm) -> None:
    activation.never_without_reboot(mdm)


@then("the item's (?P<name>CurrentVersion|PreloadedVersion) is that of the payload")
def version_sent(mdm: Mdm, name: str) -> None:
    expect.becomes(mdm, mdm.own(name), [mdm.version_sent[mdm.item.name]], notified=False)


@then("the item's CurrentVersion is as it was before the preload")
def version_kept(mdm: Mdm) -> None:
    expect.is_now(mdm, mdm.own("CurrentVersion"), [mdm.version_before[mdm.item.name]])


@then("the rejected data is not the item's CurrentVersion")
def sound_version(mdm: Mdm) -> None:
    activation.holds_sound_version(mdm)
