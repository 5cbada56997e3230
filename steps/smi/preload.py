"""Preloading an item, and the verification of its data."""

from pytest_bdd import given, step, then

from smi_conformance.driving.smi import transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.sentence import carried_out
from smi_conformance.judging.smi import preload as checks
from smi_conformance.judging.smi.items import another_item
from smi_conformance.scenarios import smi_needs as needs
from smi_conformance.scenarios.plan import Plan

from ..definition import judged_by, parse


@given(parse("the item has no preloaded data"))
@judged_by(carried_out, needs.clean)
def not_preloaded(mdm: Mdm) -> None:
    """No good data was preloaded since the restore, or an aborted transfer has discarded it."""
    shown = mdm.look([mdm.own("CurrentVersion"), mdm.own("PreloadedVersion")])
    waits = shown[mdm.own("PreloadedVersion")] not in ("", shown[mdm.own("CurrentVersion")])
    # Only where data may have come from elsewhere, since a device that wrongly shows some must be seen to.
    if waits or not mdm.profile.can("restore") or mdm.known.data[mdm.item.name].ready:
        transfer.discard(mdm, [mdm.item])


@given(parse("the MDM has started to preload the item"))
@judged_by(checks.shows("PreloadState", "Preloading"))
def has_started(mdm: Mdm) -> None:
    """The preload has started, and PreloadState is Preloading."""
    transfer.begin(mdm, mdm.item)


@given(parse("the item is preloaded"))
@judged_by(checks.shows("ActivationState", "ReadyForActivation"), needs.good)
def preloaded(mdm: Mdm) -> None:
    """A good payload has passed verification: ActivationState is ReadyForActivation."""
    transfer.preload(mdm, mdm.item)


@given(parse("the item is still preloaded, or is preloaded again after a reboot"))
@judged_by(checks.shows("ActivationState", "ReadyForActivation"), needs.good)
def still_preloaded(mdm: Mdm) -> None:
    """A good payload has passed verification: ActivationState is ReadyForActivation."""
    if mdm.look()[mdm.own("ActivationState")] != "ReadyForActivation":
        transfer.preload(mdm, mdm.item)


def _another(plan: Plan) -> None:
    if len(plan.profile.items) == 1:
        plan.not_applicable = "The device has only one item."
    elif (other := another_item(plan.profile, needs.focus(plan))) is None:
        plan.missing.append("Add a good payload to a second item.")
    else:
        needs.payload(plan, "good", other)


@given(parse("another item is preloaded"))
@judged_by(carried_out, _another)
def another_preloaded(mdm: Mdm) -> None:
    """A good payload has passed verification: ActivationState is ReadyForActivation."""
    transfer.preload(mdm, another_item(mdm.profile, mdm.item) or mdm.item)


@given(parse("a preload of the item was aborted"))
@judged_by(checks.shows("PreloadState", "PreloadingAborted"))
def was_aborted(mdm: Mdm) -> None:
    """AbortUpdateProcess has made its PreloadState PreloadingAborted."""
    transfer.abort(mdm, mdm.item)


@step(parse("the MDM starts to preload the item"))
@judged_by(carried_out)
def starts(mdm: Mdm) -> None:
    """The MDM calls PreloadFile.Open, or in bl4r3 the method for this event if the device has one (reading R14)."""
    transfer.start(mdm, mdm.item)


@step(parse("the MDM writes {share} {kind} payload"))
@step(parse("the MDM writes {share} {kind} payload in chunks of {chunk} bytes"))
@step(parse("the MDM writes {share} {kind} payload to the item"))
@step(parse("the MDM writes {share} {kind} payload to the item in chunks of {chunk} bytes"))
@judged_by(checks.written, needs.new_payload)
def writes(mdm: Mdm, kind: str, share: float, chunk: int | None = None) -> None:
    """The MDM writes it to the item's PreloadFile. Each Write of a good payload must be answered with Good."""
    transfer.write(mdm, mdm.item, kind, share, chunk)


@step(parse("the MDM writes a good payload in several pieces"))
@judged_by(checks.written, lambda plan: needs.new_payload(plan, "good"))
def writes_in_pieces(mdm: Mdm) -> None:
    """The MDM writes it with at least three Writes, however small it is. Each must be answered with Good."""
    transfer.write(mdm, mdm.item, "good", pieces=3)


@step(parse("the MDM finishes the preload"))
@step(parse("the MDM finishes the preload of the item"))
@judged_by(carried_out)
def finishes(mdm: Mdm) -> None:
    """The MDM calls PreloadFile.Close, and in bl4r3 the method for this event if the device has one (reading R14)."""
    transfer.finish(mdm, mdm.item)


@step(parse("the MDM preloads the item with {a} {kind} payload"))
@judged_by(checks.written, needs.new_payload)
def preloads_with(mdm: Mdm, kind: str) -> None:
    """The MDM starts the preload, sees Preloading, writes the payload and finishes the preload."""
    transfer.begin(mdm, mdm.item)
    transfer.write(mdm, mdm.item, kind)
    transfer.finish(mdm, mdm.item)


@step(parse("the MDM only opens the item's PreloadFile"))
@judged_by(checks.file_call)
def only_opens(mdm: Mdm) -> None:
    """The MDM calls Open alone, without the method that starts a preload in bl4r3."""
    if mdm.stage.ask().passed:
        transfer.open_file(mdm, mdm.item)


@step(parse("the MDM only closes the item's PreloadFile"))
@judged_by(checks.file_call)
def only_closes(mdm: Mdm) -> None:
    """The MDM calls Close alone, without the method that finishes a preload in bl4r3."""
    if mdm.stage.ask().passed:
        transfer.close_file(mdm, mdm.item)


@step(parse("verification is over"))
@step(parse("verification of the item is over"))
@judged_by(checks.verified)
def verification_is_over(mdm: Mdm) -> None:
    """PreloadState leaves Preloading, within deadlines.verification (reading R17)."""
    mdm.until()


@then(parse("the device does not accept the data"))
@then(parse("the device does not accept the data of the item"))
@judged_by(lambda known: checks.verification_does_not(known, "accept"))
def does_not_accept(mdm: Mdm) -> None:
    """PreloadState becomes PreloadingAborted, and ActivationState does not become ReadyForActivation."""
    mdm.until()


@then(parse("the device does not reject the data"))
@then(parse("the device does not reject the data of the item"))
@judged_by(lambda known: checks.verification_does_not(known, "reject"))
def does_not_reject(mdm: Mdm) -> None:
    """PreloadState becomes NotYetPreloadable, and not PreloadingAborted."""
    mdm.until()


@then(parse("the item's {version} is that of the payload"))
@judged_by(checks.version_sent)
def version_is_that_sent(mdm: Mdm) -> None:
    """A read finds the version that the profile gives the good payload."""
    mdm.until(also=[mdm.own("CurrentVersion"), mdm.own("PreloadedVersion")])


@then(parse("the item's CurrentVersion is as it was before the preload"))
@judged_by(checks.version_kept)
def version_is_kept(mdm: Mdm) -> None:
    """A read finds the CurrentVersion that the item had when the transfer began."""
    mdm.until(also=[mdm.own("CurrentVersion"), mdm.own("PreloadedVersion")])
