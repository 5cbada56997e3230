"""Sentences about what the subsystems answer and show."""

from collections.abc import Callable

from smi_conformance.driving.rca import answers, expect
from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.plugin.vocabulary import step, then
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, STATUS

WHO = "(?P<who>every subsystem|every other subsystem|the subsystem|the APS)"
ONE = "(?P<who>the subsystem|the APS)"
MAP = "the (?P<which>current|new) Map Data"
VERSION = f"(?P<variable>{rca.PRELOADED}|{rca.ACTIVE}|{rca.COMMITTED})"
POSITIVE = {f'{kind.name} "{STATUS[kind][1][0]}"': kind for kind in ANSWER.values()}
VERBS: dict[str, Callable[..., None]] = {"is": expect.shows, "becomes": expect.becomes, "has stayed": expect.has_stayed}
DONE = {"activated": rca.ACTIVE, "committed": rca.COMMITTED}


@then(f"{WHO} answers")
def answered(dcm: Dcm, who: str) -> None:
    answers.arrived(dcm, dcm.who(who))


@then(f"{WHO} answers with a well-formed message, whose length and checksum are right")
def sound(dcm: Dcm, who: str) -> None:
    answers.sound(dcm, dcm.who(who))


@then(f"{WHO} answers with (?P<answer>{'|'.join(POSITIVE)}) for the same ID and version")
def acknowledged(dcm: Dcm, who: str, answer: str) -> None:
    answers.positive(dcm, dcm.who(who), kind=POSITIVE[answer])


@then(f"{ONE} does not claim success")
def unable(dcm: Dcm, who: str) -> None:
    answers.unable(dcm, *dcm.who(who))


@then(f"{ONE} does not answer")
def silent(dcm: Dcm, who: str) -> None:
    answers.silent(dcm, *dcm.who(who))


@then("no subsystem acts on the damaged message")
def ignored_damage(dcm: Dcm) -> None:
    answers.ignored_damage(dcm)


@then(f"{WHO} sends map_data_request, naming (?:the )?(?P<which>current|no) Map Data")
def requested(dcm: Dcm, who: str, which: str) -> None:
    answers.requested(dcm, dcm.who(who), which)


@then("every request carries the sender's own Subsystem_ID")
def identified(dcm: Dcm) -> None:
    answers.identified(dcm)


@then("every subsystem takes the version check, or acknowledges the map_data")
def took_reply(dcm: Dcm) -> None:
    answers.took_reply(dcm)


@then(f"{WHO} has no active Map Data")
def deactivated(dcm: Dcm, who: str) -> None:
    expect.deactivated(dcm, dcm.who(who))


@then(f"the {VERSION} of {WHO} (?P<verb>is|becomes|has stayed) that of {MAP}")
def version(dcm: Dcm, variable: str, who: str, verb: str, which: str) -> None:
    VERBS[verb](dcm, dcm.who(who), variable, dcm.map(which).version)


@then(f"{WHO} commits and runs on {MAP}")
def runs_on(dcm: Dcm, who: str, which: str) -> None:
    expect.runs_on(dcm, dcm.who(who), dcm.map(which).version)


@step("(?P<who>no subsystem|no other subsystem) has (?P<done>activated|committed) the new Map Data")
def never(dcm: Dcm, who: str, done: str) -> None:
    expect.never_showed(dcm, dcm.who(who), DONE[done], dcm.map("new").version)


@then("no subsystem has committed a version that another has not")
def committed_alike(dcm: Dcm) -> None:
    expect.committed_alike(dcm)


@then(f"{WHO} rolls back")
def rolled_back(dcm: Dcm, who: str) -> None:
    expect.rolled_back(dcm, dcm.who(who))


@then("the APS has restricted the affected elements")
def restricted(dcm: Dcm) -> None:
    expect.shows(dcm, [dcm.aps], rca.RESTRICTION, rca.AFFECTED, rca.AFFECTED_AND_NEW)


@then("the APS has restricted the new elements as well")
def new_restricted(dcm: Dcm) -> None:
    expect.shows(dcm, [dcm.aps], rca.RESTRICTION, rca.AFFECTED_AND_NEW)


@then("the APS has kept the area restricted")
def still_restricted(dcm: Dcm) -> None:
    expect.still_restricted(dcm)


@then("the APS commits, and then releases the area")
def released(dcm: Dcm) -> None:
    expect.released(dcm)


@then("a remark says whether the APS has released the area")
def note_restriction(dcm: Dcm) -> None:
    expect.note_restriction(dcm)
