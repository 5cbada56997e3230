"""Where an RCA scenario begins, and what the bench does to the subsystems."""

from pytest_bdd import given, step

from smi_conformance.driving.rca import preconditions
from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.link import Link
from smi_conformance.judging.rca import actions, messages, updates
from smi_conformance.judging.rca.device_history import Who
from smi_conformance.judging.rca.failures import Failure
from smi_conformance.judging.sentence import carried_out
from smi_conformance.scenarios.plan import Plan
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import Kind
from smi_conformance.text import suggestion

from ..definition import judged_by, parse


def _in_focus(plan: Plan, name: str) -> None:
    plan.focus = name
    if name not in (names := [each.name for each in plan.profile.subsystems]):
        plan.missing.append(f'Add the subsystem "{name}" to the profile. {suggestion(name, names)}')


@given(parse('the subsystem is "{name}"'))
@judged_by(carried_out, _in_focus)
def subsystem_named(dcm: Dcm) -> None:
    """Names the subsystem that later steps call "the subsystem". Nothing is sent."""


def _all_declared(plan: Plan) -> None:
    """Every subsystem takes part in every update, so no scenario shows all that it should."""
    plan.omitted += [each.remedy for each in plan.found("subsystem")]


@given(parse("the DCM is connected to every subsystem"))
@judged_by(updates.set_up, _all_declared)
def connected(dcm: Dcm) -> None:
    """The bench restores the subsystems, if it can, and the DCM opens a session with each. The new Map Data is a
    declared version that none of them has in use.
    """
    preconditions.connected(dcm)


def _two_maps(plan: Plan) -> None:
    _all_declared(plan)
    plan.omitted += [each.remedy for each in plan.found("map")]


@given(parse("every subsystem runs on the current Map Data"))
@judged_by(lambda known: updates.set_up(known, running=True), _two_maps)
def running(dcm: Dcm) -> None:
    """The bench restores the subsystems, if it can, and the DCM distributes and activates one declared version. Each
    must show it as ActiveVersion and CommittedVersion, and the APS must show Operable. Another is the new one.
    """
    preconditions.running(dcm)


@step(parse("the DCM completes {count} further {updates}"))
@step(parse("the DCM has completed {count} further {updates}"))
@judged_by(lambda known: updates.set_up(known, running=True))
def updated(dcm: Dcm, count: int) -> None:
    """So many times and without a restart, the DCM sends the new map_data to every subsystem, sends
    prepare_map_data_command to the APS, waits for PE's time window, and sends activation_command and then
    activation_status "Completed" to every subsystem. Each command must be acknowledged positively, and all must commit.
    The current and the new Map Data change places each time.
    """
    preconditions.updated(dcm, count)


@given(parse("an update has been aborted after {failure}"))
@judged_by(updates.set_up, lambda plan, failure: plan.needs(*filter(None, [failure.block])))
def aborted(dcm: Dcm, failure: Failure) -> None:
    """The DCM takes an update to the new Map Data so far, and sends activation_status "Aborted". For a failure, the
    bench makes every subsystem concerned unable. None may be left with the new Map Data active or committed.
    """
    preconditions.aborted(dcm, failure)


@given(parse("every subsystem has preloaded the new Map Data"))
@judged_by(lambda known: updates.led_to(known, Kind.map_data))
def preloaded(dcm: Dcm) -> None:
    """The DCM sends the new map_data to every subsystem. Each must answer Preloaded."""
    preconditions.follow(dcm, dcm.distribute(dcm.map("new"), dcm.links))


@given(parse("the activation is authorised and prepared"))
@judged_by(lambda known: updates.led_to(known, Kind.prepare_map_data_command))
def prepared(dcm: Dcm) -> None:
    """The suite authorises it as the IM, and the DCM sends prepare_map_data_command. The APS must answer Prepared."""
    preconditions.prepare(dcm)


@given(parse("every subsystem has activated the new Map Data"))
@judged_by(actions.activated)
def activated(dcm: Dcm) -> None:
    """In PE's time window the DCM sends activation_command. Each must answer Activated, and show it as
    ActiveVersion.
    """
    preconditions.follow(dcm, dcm.activate())
    dcm.until(dcm.links, Link.look)


@given(parse("every subsystem has requested Map Data"))
@judged_by(actions.have_requested)
def have_requested(dcm: Dcm) -> None:
    """Each has sent map_data_request since its restart."""


@given(parse("at least one request names the current Map Data"))
@judged_by(messages.some_up_to_date)
def some_up_to_date(dcm: Dcm) -> None:
    """Otherwise the DCM would have no version check to send. It does not apply if no subsystem keeps its Map Data."""


@given(parse("the bench makes {one} unable to {block}"))
@judged_by(carried_out, lambda plan, block: plan.needs(block))
def made_unable(dcm: Dcm, who: Who, block: str) -> None:
    """The bench makes that subsystem's next attempt at it fail."""
    [link] = dcm.who(who)
    dcm.stage.act(block, link.name, peer=link.name)


@step(parse("{one} falls silent"))
@judged_by(carried_out, lambda plan: plan.needs(rca.SILENCE))
def falls_silent(dcm: Dcm, who: Who) -> None:
    """The bench cuts it off: it gets and answers no message."""
    [link] = dcm.who(who)
    dcm.stage.act(rca.SILENCE, link.name, "on", peer=link.name)


@step(parse("{one} can be reached again"))
@judged_by(carried_out, lambda plan: plan.needs(rca.SILENCE))
def reached_again(dcm: Dcm, who: Who) -> None:
    """The bench ends the silence, and the DCM reconnects."""
    preconditions.resume(dcm, *dcm.who(who))


@step(parse("{who} restarts"))
@judged_by(carried_out, lambda plan: plan.needs(rca.RESTART))
def restarts(dcm: Dcm, who: Who) -> None:
    """The bench restarts it, with its stored data. The DCM reconnects, and fetches messages until a request comes or
    deadlines.boot is over.
    """
    preconditions.restart(dcm, dcm.who(who), rca.RESTART)


@step(parse("{who} starts without Map Data"))
@judged_by(carried_out, lambda plan: plan.needs(rca.ERASE))
def starts_empty(dcm: Dcm, who: Who) -> None:
    """The bench removes its Map Data and restarts it. The DCM reconnects, and fetches messages until a request comes or
    deadlines.boot is over.
    """
    preconditions.restart(dcm, dcm.who(who), rca.ERASE)
