"""Sentences about what the device's variables show."""

import re

from smi_conformance.driving.smi import expect, initialisation, signs
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.plugin.vocabulary import given, step, then
from smi_conformance.spec.names import unqualified

VARIABLE = (
    "(?:the item's )?(?P<name>OperationState|UpdateInitState|PreloadState|ActivationState"
    "|CurrentVersion|PreloadedVersion)"
)
VALUES = '(?P<values>".*")'


def _each(values: str) -> list[str]:
    return re.split('" or "', values[1:-1])


@step(f"the MDM subscribes to {VARIABLE}")
def subscribe(mdm: Mdm, name: str) -> None:
    mdm.link.subscribe([mdm.own(name)])


@step(f"the MDM reads {VARIABLE}")
def read(mdm: Mdm, name: str) -> None:
    expect.readable(mdm, mdm.own(name))


@step(f"{VARIABLE} becomes {VALUES}")
def becomes(mdm: Mdm, name: str, values: str) -> None:
    expect.becomes(mdm, mdm.own(name), _each(values))


@step(f"{VARIABLE} is {VALUES}")
def is_now(mdm: Mdm, name: str, values: str) -> None:
    expect.is_now(mdm, mdm.own(name), _each(values))


@then(f"{VARIABLE} stays {VALUES}")
def stays(mdm: Mdm, name: str, values: str) -> None:
    expect.watch_quietly(mdm)
    expect.is_now(mdm, mdm.own(name), _each(values))


@then(f"{VARIABLE} is initialised to {VALUES}")
def initialised(mdm: Mdm, name: str, values: str) -> None:
    initialisation.expect_value(mdm, name, _each(values))


@then('UpdateInitState becomes "true" once every item is initialised')
def initialisation_done(mdm: Mdm) -> None:
    initialisation.expect_done(mdm)


@then("initialisation takes place")
def initialisation_runs(mdm: Mdm) -> None:
    initialisation.expect_any(mdm)


@then(f"{VARIABLE} is {VALUES}, and that is notified")
def is_and_notified(mdm: Mdm, name: str, values: str) -> None:
    mdm.until(lambda: mdm.link.value(mdm.own(name)) in _each(values))
    expect.is_now(mdm, mdm.own(name), _each(values))
    expect.await_notification(mdm, mdm.own(name))


@then(f"{VARIABLE} is as noted")
def as_noted(mdm: Mdm, name: str) -> None:
    expect.unchanged(mdm, [mdm.own(name)])


@then("the command is ignored, unless the device reports Maintenance")
def ignored_outside_maintenance(mdm: Mdm) -> None:
    if mdm.noted["OperationState"] == "Maintenance":
        expect.is_now(mdm, "OperationState", ["Maintenance", "NotMaintenance"])
    else:
        ignored(mdm)


@given("the MDM has noted what the device shows")
def note(mdm: Mdm) -> None:
    expect.note(mdm)


@then("nothing changes")
def nothing_changes(mdm: Mdm) -> None:
    expect.unchanged(mdm, list(mdm.noted))


@then("the command is ignored")
def ignored(mdm: Mdm) -> None:
    expect.unchanged(mdm, list(mdm.noted))
    mdm.trace.reading("R5", mdm.answer)


@then("the other items are unchanged")
def others_unchanged(mdm: Mdm) -> None:
    expect.unchanged(mdm, [name for name in mdm.noted if unqualified(name)[1] not in (None, mdm.item.name)])


@then("the update ends")
def update_ends(mdm: Mdm) -> None:
    signs.update_ends(mdm)
