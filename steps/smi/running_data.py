"""The data that an item really runs. The bench's fingerprint shows it, or else CurrentVersion."""

from pytest_bdd import given, then

from smi_conformance.driving.smi import running_data
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.smi import running_data as checks
from smi_conformance.scenarios import smi_needs as needs

from ..definition import judged_by, parse


@given(parse("the data that the item runs is noted"))
@judged_by(checks.notes, needs.notes_fingerprint)
def notes_running_data(mdm: Mdm) -> None:
    """The MDM notes the item's CurrentVersion, and its fingerprint if the bench has that action."""
    running_data.note(mdm)


@given(parse("the item is given another version, if its own could have hidden rejected data"))
@judged_by(checks.notes, needs.good)
def another_version(mdm: Mdm) -> None:
    """Rejected data with the version that the item already shows would go unnoticed. So the MDM installs good data of
    another version, and the steps are taken again.
    """
    running_data.give_another_version(mdm)


@then(parse("the item still runs the noted data"))
@then(parse("the item does not run the data whose activation was aborted"))
@judged_by(checks.same_data, needs.fingerprint)
def runs_noted_data(mdm: Mdm) -> None:
    """The item's fingerprint is as noted. Without one that has been seen to tell data apart, its CurrentVersion is.
    After an aborted activation, data that is neither the old nor the new only gets a remark (reading R18).
    """
    running_data.tell_from_good_data(mdm)


@then(parse("the item runs the new data"))
@judged_by(checks.new_data, needs.fingerprint)
def runs_new_data(mdm: Mdm) -> None:
    """The item's fingerprint has changed, or without that bench action its CurrentVersion has. CurrentVersion is not
    that of another payload (reading R15).
    """
    running_data.until_decided(mdm)


@then(parse("the item does not run the rejected data"))
@judged_by(checks.sound_data, needs.fingerprint)
def runs_no_rejected_data(mdm: Mdm) -> None:
    """The item's CurrentVersion and fingerprint are as noted, or those of good data. Without that bench action, two
    rounds with different versions show that CurrentVersion could not have hidden the rejected data.
    """
    running_data.tell_from_good_data(mdm)


@then(parse("the rejected data is not the item's CurrentVersion"))
@judged_by(checks.sound_version)
def shows_no_rejected_version(mdm: Mdm) -> None:
    """CurrentVersion is as noted, or that of good data. Only if it shows nothing does a fingerprint decide."""
    running_data.by_version_first(mdm)
