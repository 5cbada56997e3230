"""Several commands in a row that the device must ignore."""

from pytest_bdd import step, then

from smi_conformance.driving.smi import tries
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.smi import tries as checks

from ..definition import judged_by, parse


@step(parse("the MDM tries in turn: {commands}"))
@judged_by(checks.tried)
def tries_in_turn(mdm: Mdm, commands: tuple[str, ...]) -> None:
    """The MDM notes what the device shows, and reads it again after each command. Any answer will do. It leaves out
    what the device does not have, and all but the last command if the running timer leaves no time. A second session
    is opened and closed without registering.
    """
    tries.in_turn(mdm, commands)


@then(parse("no variable has changed so far"))
@judged_by(checks.so_far)
def unchanged_so_far(mdm: Mdm) -> None:
    """No read and no notification has shown another value than was noted. The step does not wait for a late change,
    which the following steps and the monitor would see.
    """
    mdm.until(also=mdm.everything())
