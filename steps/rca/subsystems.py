"""Sentences about what the subsystems answer and show: how the DCM looks for it."""

from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.link import Link
from smi_conformance.judging.rca import expectations as then
from smi_conformance.judging.rca.knowledge import Who
from smi_conformance.plugin.steps import drives


@drives(then.identified, then.sound_request, then.each_update)
def nothing(dcm: Dcm) -> None:
    """The recording has all that the check needs."""


@drives(then.answered, then.sound, then.dated, then.acknowledged)
def listen(dcm: Dcm, who: Who) -> None:
    dcm.until(dcm.who(who), Link.listen)


@drives(then.requested, then.version_is, then.version_becomes, then.runs_on)
@drives(then.restricted, then.new_restricted, then.released)
def look(dcm: Dcm, who: Who = Who.APS) -> None:
    dcm.until(dcm.who(who), Link.look)


@drives(then.deactivated, then.version_stayed, then.version_unchanged, then.never, then.keeps_running)
@drives(then.committed_alike)
def watch(dcm: Dcm, who: Who = Who.EVERY) -> None:
    dcm.watch(dcm.who(who))


@drives(then.still_restricted, then.guarded, then.note_restriction)
def watch_the_aps(dcm: Dcm) -> None:
    dcm.watch([dcm.aps])


@drives(then.discarded, then.answered_once)
def watch_and_listen(dcm: Dcm) -> None:
    dcm.each(dcm.links, Link.fetch)
    dcm.watch(dcm.links, fetch=True)


@drives(then.unable, then.took_reply)
def listen_then_watch(dcm: Dcm, who: Who = Who.EVERY) -> None:
    dcm.await_answers(dcm.who(who))
    dcm.watch(dcm.who(who), fetch=True)


@drives(then.rolled_back)
def look_then_watch(dcm: Dcm, who: Who) -> None:
    dcm.await_rollback(dcm.who(who))
    dcm.watch(dcm.who(who))


@drives(then.silent)
def silent(dcm: Dcm, who: Who) -> None:
    [link] = dcm.who(who)
    dcm.sit_out()
    asked = round(dcm.stage.trace.wall(), 6)
    # Whether Fetch finds nothing or gets no answer itself, no message has come.
    dcm.each([link], Link.fetch)
    link.record("silence", "no message", asked=asked)
