"""Driving the sentences about preloading and activating configuration items."""

from smi_conformance.driving.smi import activation, running_data, transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import await_notification
from smi_conformance.judging.smi import activation as activating
from smi_conformance.judging.smi import preload as preloading
from smi_conformance.judging.smi import running_data as running
from smi_conformance.judging.smi.items import another_item
from smi_conformance.plugin.steps import drives

drives(running.NOTES)(running_data.note)
drives(running.sound_version)(running_data.by_version_first)
drives(running.ANOTHER_VERSION)(running_data.give_another_version)
drives(running.same_data, running.new_data)(running_data.until_decided)
drives(running.sound_data)(running_data.tell_from_good_data)


@drives(preloading.FOCUS, preloading.WITHOUT_REBOOT, preloading.FIRST_OR_LAST)
def focus(mdm: Mdm) -> None:
    """The plan has given the steps that follow their item."""


@drives(preloading.NOT_PRELOADED)
def not_preloaded(mdm: Mdm) -> None:
    """Only where data may have come from elsewhere, since a device that wrongly shows some must be seen to."""
    shown = mdm.look([mdm.own("CurrentVersion"), mdm.own("PreloadedVersion")])
    waits = shown[mdm.own("PreloadedVersion")] not in ("", shown[mdm.own("CurrentVersion")])
    if waits or not mdm.profile.can("restore") or mdm.known.data[mdm.item.name].ready:
        transfer.discard(mdm, [mdm.item])


@drives(preloading.BEGUN)
def begun(mdm: Mdm) -> None:
    transfer.begin(mdm, mdm.item)


@drives(preloading.PRELOADED)
def preloaded(mdm: Mdm) -> None:
    transfer.preload(mdm, mdm.item)


@drives(preloading.STILL_PRELOADED)
def still_preloaded(mdm: Mdm) -> None:
    if mdm.look()[mdm.own("ActivationState")] != "ReadyForActivation":
        transfer.preload(mdm, mdm.item)


@drives(preloading.ANOTHER_PRELOADED)
def another_preloaded(mdm: Mdm) -> None:
    transfer.preload(mdm, another_item(mdm.profile, mdm.item) or mdm.item)


@drives(preloading.ABORTED)
def aborted(mdm: Mdm) -> None:
    transfer.abort(mdm, mdm.item)


@drives(preloading.STARTS)
def starts(mdm: Mdm) -> None:
    transfer.start(mdm, mdm.item)


@drives(preloading.WRITES)
def writes(mdm: Mdm, kind: str, half: str | None, chunk: int | None) -> None:
    transfer.write(mdm, mdm.item, kind, 0.5 if half else 1, chunk)


@drives(preloading.FINISHES)
def finishes(mdm: Mdm) -> None:
    transfer.finish(mdm, mdm.item)


@drives(preloading.file_call)
def file_call(mdm: Mdm, verb: str) -> None:
    if mdm.stage.ask().passed:
        (transfer.open_file if verb == "opens" else transfer.close_file)(mdm, mdm.item)


@drives(preloading.PRELOADS_WITH)
def preloads_with(mdm: Mdm, kind: str) -> None:
    transfer.begin(mdm, mdm.item)
    transfer.write(mdm, mdm.item, kind)
    transfer.finish(mdm, mdm.item)


@drives(preloading.VERIFIED, *preloading.DOES_NOT)
def verification(mdm: Mdm) -> None:
    mdm.until()


@drives(preloading.version_sent, preloading.version_kept)
def version(mdm: Mdm) -> None:
    mdm.until(also=[mdm.own("CurrentVersion"), mdm.own("PreloadedVersion")])


@drives(activating.PRELOADED_TO_STALL)
def preloaded_to_stall(mdm: Mdm) -> None:
    (activation.preload_to_stall if mdm.profile.can("stall-installation") else transfer.preload)(mdm, mdm.item)


@drives(activating.STALLED)
def stalled(mdm: Mdm) -> None:
    activation.stalled(mdm, mdm.item)


@drives(activating.ACTIVATES)
def activates(mdm: Mdm) -> None:
    activation.activate(mdm, mdm.item)


@drives(activating.ATTEMPTS)
def attempts(mdm: Mdm) -> None:
    activation.attempt(mdm, mdm.item)


@drives(activating.STARTS)
def starts_to_activate(mdm: Mdm) -> None:
    activation.follow(mdm)


@drives(activating.shows_activating)
def shows_activating(mdm: Mdm) -> None:
    started = activation.follow(mdm, lambda known: activating.Activation(known).starts())
    if started.passed and not mdm.item.reboots:
        await_notification(mdm, mdm.own("ActivationState"))
    activation.follow(mdm)


@drives(*activating.COMPLETES, activating.never_without_reboot)
def completes(mdm: Mdm) -> None:
    if activation.completes(mdm).passed and not mdm.item.reboots:
        await_notification(mdm, mdm.own("ActivationState"))
