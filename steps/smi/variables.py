"""What the device's variables show."""

from pytest_bdd import given, step, then

from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.watching import await_value, watch, watch_everything
from smi_conformance.judging.smi import values as checks
from smi_conformance.scenarios import smi_needs as needs

from ..definition import judged_by, parse


@step(parse("the MDM subscribes to {variable}"))
@judged_by(checks.subscribes)
def subscribes(mdm: Mdm, variable: str) -> None:
    """The device accepts a monitored item for the variable."""
    mdm.link.subscribe([mdm.own(variable)])


@step(parse("the MDM reads {variable}"))
@judged_by(checks.reads)
def reads(mdm: Mdm, variable: str) -> None:
    """A Read of the variable is answered with a value."""
    mdm.until(also=[mdm.own(variable)])


@step(parse("{variable} becomes {values}"))
@judged_by(checks.becomes)
def becomes(mdm: Mdm, variable: str) -> None:
    """A read finds the value within deadlines.reaction, before a timer could bring it about, and it is notified."""
    await_value(mdm, mdm.own(variable))


@then(parse("{variable} is {values}, and that is notified"))
@judged_by(checks.is_and_notified)
def is_and_notified(mdm: Mdm, variable: str) -> None:
    """A read finds the value, and it is notified."""
    await_value(mdm, mdm.own(variable))


@step(parse("{variable} is {values}"))
@judged_by(checks.is_now)
def is_now(mdm: Mdm, variable: str) -> None:
    """A read finds the value, which is due by now."""
    mdm.until(also=[mdm.own(variable)])


@then(parse("{variable} stays {values}"))
@judged_by(checks.stays, needs.watches)
def stays(mdm: Mdm, variable: str) -> None:
    """It has the value, and for as long as a reaction may take, no read and no notification shows another value."""
    watch(mdm, also=[mdm.own(variable)])


@then(parse("{variable} is initialised to {values}"))
@judged_by(checks.initialised, needs.clean)
def is_initialised(mdm: Mdm, variable: str) -> None:
    """It has the value by the time UpdateInitState is true. A preloaded item may be ReadyForPreload or
    NotYetPreloadable (reading R1).
    """
    await_value(mdm, mdm.own(variable))


@then(parse('UpdateInitState becomes "true" once every item is initialised'))
@judged_by(checks.initialisation_done)
def initialisation_ends(mdm: Mdm) -> None:
    """UpdateInitState becomes true and is notified, and by then every item's PreloadState is initialised."""
    await_value(mdm, "UpdateInitState", mdm.all_states())


@then(parse("initialisation takes place"))
@judged_by(checks.initialisation_runs)
def initialisation_takes_place(mdm: Mdm) -> None:
    """The item's PreloadState is set as initialisation sets it."""
    await_value(mdm, "UpdateInitState", mdm.all_states())


@given(parse("the MDM has noted what the device shows"))
@judged_by(checks.notes)
def notes(mdm: Mdm) -> None:
    """The MDM reads every state variable and version, and outside an update the device's state."""
    mdm.look(mdm.everything())
    if mdm.profile.shows_state and mdm.known.running is None:
        mdm.state()


@then(parse("{variable} is as noted"))
@judged_by(checks.as_noted)
def as_noted(mdm: Mdm) -> None:
    """It has the noted value, and for as long as a reaction may take, no read and no notification shows
    another value.
    """
    watch_everything(mdm)


@then(parse("nothing changes"))
@judged_by(checks.nothing_changes, needs.watches)
def nothing_changes(mdm: Mdm) -> None:
    """OperationState, UpdateInitState, and every item's PreloadState, ActivationState and versions are as noted: for as
    long as a reaction may take, no read and no notification shows another value. The device does not reboot.
    """
    watch_everything(mdm)


@then(parse("no variable changes, and the device does not reboot"))
@then(parse("the command is ignored"))
@judged_by(checks.ignored, needs.watches)
def ignored(mdm: Mdm) -> None:
    """OperationState, UpdateInitState, and every item's PreloadState, ActivationState and versions are as noted: for as
    long as a reaction may take, no read and no notification shows another value. The device does not reboot. The call
    may have any status.
    """
    watch_everything(mdm)


@then(parse("no variable changes, unless the device reports Maintenance"))
@then(parse("the command is ignored, unless the device reports Maintenance"))
@judged_by(checks.ignored_outside_maintenance, needs.watches)
def ignored_outside_maintenance(mdm: Mdm) -> None:
    """Unless OperationState was Maintenance before the command: OperationState, UpdateInitState, and every item's
    PreloadState, ActivationState and versions are as noted: for as long as a reaction may take, no read and no
    notification shows another value. The device does not reboot.
    """
    watch_everything(mdm)


@then(parse("the other items are unchanged"))
@judged_by(checks.others_unchanged, needs.watches)
def others_unchanged(mdm: Mdm) -> None:
    """Every other item's states and versions are as noted: for as long as a reaction may take, no read and no
    notification shows another value.
    """
    watch_everything(mdm)
