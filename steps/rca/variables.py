"""What the subsystems show. Where a sentence has two wordings, the first is the clearer."""

from pytest_bdd import step, then

from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.link import Link
from smi_conformance.judging.rca import expectations as checks
from smi_conformance.judging.rca import variables
from smi_conformance.judging.rca.device_history import Who
from smi_conformance.judging.rca.expectations import of_subsystems

from ..definition import judged_by, parse


@then(parse("{who} keeps its ActiveVersion at 0"))
@then(parse("{who} has no active Map Data"))
@judged_by(of_subsystems(variables.deactivated))
def deactivated(dcm: Dcm, who: Who) -> None:
    """ActiveVersion must be 0 ever since the request that followed the restart. The suite watches for as long as a
    reaction may take, by reads and notifications.
    """
    dcm.watch(dcm.who(who))


@then(parse("the {map_version} of {who} is that of the {which} Map Data"))
@judged_by(checks.version_is)
def version_is(dcm: Dcm, who: Who) -> None:
    """The first read after the acknowledgement must show that version. One that shows it only later
    breaks the binding.
    """
    dcm.until(dcm.who(who), Link.look)


@then(parse("the {map_version} of {who} becomes that of the {which} Map Data"))
@judged_by(checks.version_becomes)
def version_becomes(dcm: Dcm, who: Who) -> None:
    """A read must show that version within deadlines.reaction."""
    dcm.until(dcm.who(who), Link.look)


@then(parse("the {map_version} of {who} has stayed that of the {which} Map Data"))
@judged_by(checks.version_stayed)
def version_has_stayed(dcm: Dcm, who: Who) -> None:
    """It has shown no other since the set-up. The suite watches for as long as a reaction may take, by reads and
    notifications.
    """
    dcm.watch(dcm.who(who))


@then(parse("the {map_version} of {who} has not changed"))
@judged_by(checks.version_unchanged)
def version_has_not_changed(dcm: Dcm, who: Who) -> None:
    """It has shown no other than just before the last map_data. The suite watches for as long as a reaction may take,
    by reads and notifications.
    """
    dcm.watch(dcm.who(who))


@step(parse("{none} has {done} the new Map Data"))
@judged_by(checks.never)
def never(dcm: Dcm, who: Who) -> None:
    """ActiveVersion, or for a commit CommittedVersion, has never been the new version since the set-up. The suite
    watches for as long as a reaction may take, by reads and notifications.
    """
    dcm.watch(dcm.who(who))


@then(parse("{who} gets the CommittedVersion and ActiveVersion of the {which} Map Data"))
@then(parse("{who} commits and runs on the {which} Map Data"))
@judged_by(checks.runs_on)
def runs_on(dcm: Dcm, who: Who) -> None:
    """A read must show that version as both CommittedVersion and ActiveVersion within deadlines.reaction."""
    dcm.until(dcm.who(who), Link.look)


@then(parse("{who} keeps the CommittedVersion and ActiveVersion of the {which} Map Data, and the area stays Operable"))
@judged_by(checks.keeps_running)
def keeps_running(dcm: Dcm, who: Who) -> None:
    """Every read from now on must show that version in both, and the APS's Restriction as Operable. The suite watches
    for as long as a reaction may take, by reads and notifications.
    """
    dcm.watch(dcm.who(who))


@then(parse("no subsystem has changed a version or its Restriction without a message that calls for it"))
@judged_by(checks.nothing_else_changed)
def nothing_else_changed(dcm: Dcm) -> None:
    """Since the set-up, ActiveVersion, CommittedVersion and Restriction have changed only as the binding says for the
    messages sent so far. The suite watches for as long as a reaction may take, by reads and notifications.
    """
    dcm.watch(dcm.links)


@then(parse("no subsystem has committed a version that another has not"))
@judged_by(of_subsystems(variables.committed_alike))
def committed_alike(dcm: Dcm) -> None:
    """After the time that a reaction may take, all must show the same CommittedVersion."""
    dcm.watch(dcm.links)


@then(parse("{who} returns its ActiveVersion to that of the current Map Data, or to 0"))
@then(parse("{who} rolls back"))
@judged_by(of_subsystems(variables.rolled_back))
def rolls_back(dcm: Dcm, who: Who) -> None:
    """A read must show one of the two within deadlines.reaction, and the new version must not come back. It counts only
    if some subsystem had activated the new Map Data. The suite watches for as long as a reaction may take, by reads and
    notifications.
    """
    dcm.await_rollback(dcm.who(who))
    dcm.watch(dcm.who(who))


@then(parse("in each of them, every acknowledgement, version and Restriction was as 7.1.4 has it"))
@judged_by(checks.each_update)
def each_update_was_right(dcm: Dcm) -> None:
    """Each acknowledgement must name the update, and a read follows each message. PreloadedVersion must have changed on
    map_data, ActiveVersion only on activation_command, and CommittedVersion only on activation_status. The area must be
    restricted from the preparation to the commit, and not before.
    """


@then(parse("the APS shows the Restriction Affected or AffectedAndNew"))
@then(parse("the APS has restricted the affected elements"))
@judged_by(checks.restricted)
def restricted(dcm: Dcm) -> None:
    """The first read after its acknowledgement must show it. One that shows it only later breaks the binding."""
    dcm.until([dcm.aps], Link.look)


@then(parse("the APS shows the Restriction AffectedAndNew"))
@then(parse("the APS has restricted the new elements as well"))
@judged_by(checks.new_restricted)
def new_restricted(dcm: Dcm) -> None:
    """The first read after its acknowledgement must show it. One that shows it only later breaks the binding."""
    dcm.until([dcm.aps], Link.look)


@then(parse("the APS has not shown the Restriction Operable since the preparation"))
@then(parse("the APS has kept the area restricted"))
@judged_by(variables.still_restricted)
def still_restricted(dcm: Dcm) -> None:
    """Restriction must not have been Operable, even for a moment, since the APS answered Prepared. The suite watches
    for as long as a reaction may take, by reads and notifications.
    """
    dcm.watch([dcm.aps])


@then(parse("the APS does not show the Restriction Operable while the new Map Data is active but not committed"))
@judged_by(variables.guarded)
def guarded(dcm: Dcm) -> None:
    """It may roll back by itself and then release the area, but not release it on the new Map Data. The suite watches
    for as long as a reaction may take, by reads and notifications.
    """
    dcm.watch([dcm.aps])


@then(parse("the APS shows the new CommittedVersion, and then the Restriction Operable"))
@then(parse("the APS commits, and then releases the area"))
@judged_by(variables.released)
def released(dcm: Dcm) -> None:
    """Both must come within deadlines.reaction. No two reads in a row may show Operable without the commit."""
    dcm.until([dcm.aps], Link.look)


@then(parse("a remark says whether the APS has released the area"))
@judged_by(checks.note_restriction)
def notes_restriction(dcm: Dcm) -> None:
    """After the time that a reaction may take, Restriction is read. Any value passes."""
    dcm.watch([dcm.aps])
