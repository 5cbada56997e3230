"""Sentences in which the DCM, the IM or the bench does something."""

import pytest

from smi_conformance.driving.rca import answers, expect, reach
from smi_conformance.driving.rca.dcm import Damage, Dcm
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.plan import Plan
from smi_conformance.plugin.vocabulary import LOOPS, Loop, given, step, when
from smi_conformance.spec.rca import ACTIVE
from smi_conformance.text import suggestion

WHO = "(?P<who>every subsystem|every other subsystem|the subsystem|the APS)"
ONE = "(?P<who>the subsystem|the APS)"
DAMAGED = "(?:, with a wrong (?P<wrong>length|checksum) for (?P<victims>every subsystem|the subsystem))?"
BLOCKS = {"preload": "block-preload", "prepare": "block-prepare", "activate": "block-activation"}

LOOPS["for each subsystem"] = Loop(
    lambda profile: [each.name for each in profile.subsystems], 'the subsystem is "{}"', "There is no subsystem."
)


@pytest.fixture
def dcm(stage: Stage) -> Dcm:
    return Dcm(stage)


def _damage(dcm: Dcm, wrong: str | None, victims: str | None) -> Damage | None:
    return (wrong, dcm.who(victims)) if wrong and victims else None


def _known(plan: Plan, name: str) -> None:
    if name not in (names := [each.name for each in plan.profile.subsystems]):
        plan.missing.append(f'Add the subsystem "{name}" to the profile. {suggestion(name, names)}')


def _has_parameters(plan: Plan) -> None:
    if lacking := [f'"{each.name}"' for each in plan.profile.subsystems if not each.parameters]:
        plan.missing.append(f"Add [subsystems.parameters] to {', '.join(lacking)}.")


@given('the subsystem is "(?P<name>.+)"', _known)
def focus(stage: Stage, name: str) -> None:
    stage.focus = name


@given("the DCM is connected to every subsystem")
def connected(dcm: Dcm) -> None:
    reach.connected(dcm)


@given("every subsystem runs on the current Map Data")
def running(dcm: Dcm) -> None:
    reach.running(dcm)


@given("every subsystem has preloaded the new Map Data")
def preloaded(dcm: Dcm) -> None:
    reach.preload(dcm, "new", dcm.links)


@given("the activation is authorised and prepared")
def prepared(dcm: Dcm) -> None:
    reach.prepare(dcm)


@given("every subsystem has activated the new Map Data")
def activated(dcm: Dcm) -> None:
    reach.activate(dcm)
    expect.becomes(dcm, dcm.links, ACTIVE, dcm.map("new").version)


@given("every subsystem has requested Map Data")
def requested(dcm: Dcm) -> None:
    answers.requested(dcm, dcm.links, None)


@given("at least one request names the current Map Data")
def some_up_to_date(dcm: Dcm) -> None:
    answers.some_up_to_date(dcm)


@given(
    f"the bench makes {ONE} unable to (?P<what>{'|'.join(BLOCKS)})", lambda plan, who, what: plan.needs(BLOCKS[what])
)
def block(dcm: Dcm, who: str, what: str) -> None:
    [link] = dcm.who(who)
    dcm.stage.act(BLOCKS[what], link.name, peer=link.name)


@step(f"{ONE} (?P<change>falls silent|can be reached again)", lambda plan, **_: plan.needs("silence-subsystem"))
def silence(dcm: Dcm, who: str, change: str) -> None:
    reach.silence(dcm, dcm.who(who)[0], on=change == "falls silent")


@step(f"{WHO} restarts", lambda plan, who: plan.needs("restart-subsystem"))
def restart(dcm: Dcm, who: str) -> None:
    reach.restart(dcm, dcm.who(who), "restart-subsystem")


@step(f"{WHO} starts without Map Data", lambda plan, who: plan.needs("erase-map-data"))
def erase(dcm: Dcm, who: str) -> None:
    reach.restart(dcm, dcm.who(who), "erase-map-data")


@when(f"the DCM closes its session with {WHO}, and opens another")
def interrupt(dcm: Dcm, who: str) -> None:
    reach.interrupt(dcm, dcm.who(who))


@step("the DCM's active version is that of the (?P<which>current|new) Map Data")
def active_version(dcm: Dcm, which: str) -> None:
    dcm.maps["active"] = dcm.map(which)


@when("the DCM answers each request with map_data_version_check if it names the active version, else with map_data")
def answer_requests(dcm: Dcm) -> None:
    dcm.answer_requests()


@when(f"the DCM sends the new map_data to every subsystem{DAMAGED}")
def distribute(dcm: Dcm, wrong: str | None, victims: str | None) -> None:
    dcm.distribute("new", dcm.links, _damage(dcm, wrong, victims))


@when("the DCM sends each subsystem its railway_specific_parameter_data", _has_parameters)
def send_parameters(dcm: Dcm) -> None:
    dcm.send_parameters(dcm.links)


@step("the IM authorises the activation")
def authorise(dcm: Dcm) -> None:
    dcm.authorised = True


@step("PE opens the time window for the activation")
def window(dcm: Dcm) -> None:
    dcm.await_window()


@when("the DCM sends prepare_map_data_command to the APS")
def prepare(dcm: Dcm) -> None:
    dcm.prepare()


@when(f"the DCM sends activation_command to every subsystem{DAMAGED}")
def activate(dcm: Dcm, wrong: str | None, victims: str | None) -> None:
    dcm.activate(_damage(dcm, wrong, victims))


@when(f'the DCM sends activation_status "Completed" to every subsystem{DAMAGED}')
def complete(dcm: Dcm, wrong: str | None, victims: str | None) -> None:
    dcm.conclude(True, _damage(dcm, wrong, victims))


@when('the DCM sends activation_status "Aborted" to every subsystem')
def abort(dcm: Dcm) -> None:
    dcm.conclude(False)


@when("the activation process follows")
def whole_activation(dcm: Dcm) -> None:
    reach.whole_activation(dcm)
