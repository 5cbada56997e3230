"""What the DCM and the IM do."""

from pytest_bdd import step, when

from smi_conformance.driving.rca import preconditions
from smi_conformance.driving.rca.dcm import Damage, Dcm
from smi_conformance.judging.rca import actions, updates
from smi_conformance.judging.rca.device_history import Who
from smi_conformance.judging.sentence import carried_out
from smi_conformance.scenarios.plan import Plan
from smi_conformance.spec.rca_messages import Kind

from ..definition import judged_by, parse


def _damage(dcm: Dcm, wrong: str | None, victims: Who | None) -> Damage | None:
    return (wrong, dcm.who(victims)) if wrong and victims else None


@when(parse("the DCM closes its session with {who}, and opens another"))
@judged_by(carried_out)
def reconnects(dcm: Dcm, who: Who) -> None:
    """The DCM sends CloseSession, stays away for as long as a reaction may take, and reconnects."""
    preconditions.interrupt(dcm, dcm.who(who))


@step(parse("the IM authorises the activation"))
@judged_by(carried_out)
def authorises(dcm: Dcm) -> None:
    """The suite stands in for the IM. Nothing is sent."""
    dcm.authorised = True


@step(parse("the DCM's active version is that of the {which} Map Data"))
@judged_by(actions.active_version)
def active_version(dcm: Dcm, which: str) -> None:
    """From now on the DCM distributes and activates this one."""
    dcm.active = dcm.map(which)


@step(parse("PE opens the time window for the activation"))
@judged_by(actions.window)
def window_opens(dcm: Dcm) -> None:
    """The DCM reads WindowOpen of every PE until it is true. When that is, is up to PE, so it cannot fail here."""
    dcm.await_window()


@when(parse("the DCM sends the new map_data to every subsystem"))
@when(parse("the DCM sends the new map_data to every subsystem, with a wrong {wrong} for {victims}"))
@judged_by(lambda known: updates.sent(known, Kind.map_data))
def distributes(dcm: Dcm, wrong: str | None = None, victims: Who | None = None) -> None:
    """The DCM writes it to the Inbox, and Close must be Good if it is intact. A wrong length or checksum is off by one,
    and the rest of the message is right.
    """
    dcm.distribute(dcm.map("new"), dcm.links, _damage(dcm, wrong, victims))


def _has_parameters(plan: Plan) -> None:
    if lacking := [f'"{each.name}"' for each in plan.profile.subsystems if not each.parameters]:
        plan.missing.append(f"Add [subsystems.parameters] to {', '.join(lacking)}.")


@when(parse("the DCM sends each subsystem its railway_specific_parameter_data"))
@when(parse("the DCM sends each subsystem its railway_specific_parameter_data, with a wrong {wrong} for {victims}"))
@judged_by(lambda known: updates.sent(known, Kind.railway_specific_parameter_data), _has_parameters)
def sends_parameters(dcm: Dcm, wrong: str | None = None, victims: Who | None = None) -> None:
    """The DCM writes it to the Inbox, and Close must be Good if it is intact. A wrong length or checksum is off by one,
    and the rest of the message is right.
    """
    dcm.send_parameters(_damage(dcm, wrong, victims))


@when(parse("the DCM sends prepare_map_data_command to the APS"))
@when(parse("the DCM sends prepare_map_data_command to the APS, with a wrong {wrong} for {victims}"))
@judged_by(lambda known: updates.sent(known, Kind.prepare_map_data_command))
def prepares(dcm: Dcm, wrong: str | None = None, victims: Who | None = None) -> None:
    """The DCM writes it to the Inbox, and Close must be Good if it is intact. A wrong length or checksum is off by one,
    and the rest of the message is right.
    """
    dcm.prepare(_damage(dcm, wrong, victims))


@when(parse("the DCM sends activation_command to every subsystem"))
@when(parse("the DCM sends activation_command to every subsystem, with a wrong {wrong} for {victims}"))
@judged_by(lambda known: updates.sent(known, Kind.activation_command))
def activates(dcm: Dcm, wrong: str | None = None, victims: Who | None = None) -> None:
    """The DCM writes it to the Inbox, and Close must be Good if it is intact. It waits for PE's time window first. A
    wrong length or checksum is off by one, and the rest of the message is right.
    """
    dcm.activate(_damage(dcm, wrong, victims))


@when(parse('the DCM sends activation_status "{status}" to every subsystem'))
@when(parse('the DCM sends activation_status "{status}" to every subsystem, with a wrong {wrong} for {victims}'))
@judged_by(lambda known: updates.sent(known, Kind.activation_status))
def concludes(dcm: Dcm, status: int, wrong: str | None = None, victims: Who | None = None) -> None:
    """The DCM writes it to the Inbox, and Close must be Good if it is intact. A wrong length or checksum is off by one,
    and the rest of the message is right.
    """
    dcm.conclude(status, _damage(dcm, wrong, victims))


@when(
    parse("the DCM answers each request with map_data_version_check if it names the active version, else with map_data")
)
@judged_by(updates.sent)
def answers_requests(dcm: Dcm) -> None:
    """The DCM compares the ID and version in each request with its own, and writes that message to the Inbox."""
    dcm.answer_requests()


@when(parse("the activation process follows"))
@judged_by(lambda known: updates.led_to(known, Kind.activation_status, to_the_end=False))
def whole_activation(dcm: Dcm) -> None:
    """The DCM sends prepare_map_data_command to the APS, waits for PE's time window, and sends activation_command and
    then activation_status "Completed" to every subsystem. Each command must be acknowledged positively.
    """
    preconditions.whole_activation(dcm)
