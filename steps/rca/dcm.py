"""Sentences in which the DCM, the IM or the bench does something."""

from smi_conformance.driving.rca import reach
from smi_conformance.driving.rca.dcm import Damage, Dcm
from smi_conformance.driving.rca.link import Link
from smi_conformance.judging.rca import actions
from smi_conformance.judging.rca.grammar import Failure
from smi_conformance.judging.rca.knowledge import Who
from smi_conformance.plugin.steps import drives
from smi_conformance.spec import rca


def _damage(dcm: Dcm, wrong: str | None, victims: Who | None) -> Damage | None:
    return (wrong, dcm.who(victims)) if wrong and victims else None


@drives(actions.focus, actions.requested, actions.some_up_to_date)
def nothing(dcm: Dcm) -> None:
    """The recording has all that the check needs."""


@drives(actions.connected)
def connected(dcm: Dcm) -> None:
    reach.connected(dcm)


@drives(actions.running)
def running(dcm: Dcm) -> None:
    reach.running(dcm)


@drives(actions.updated)
def updated(dcm: Dcm, count: int) -> None:
    reach.updated(dcm, count)


@drives(actions.aborted)
def aborted(dcm: Dcm, failure: Failure) -> None:
    reach.aborted(dcm, failure)


@drives(actions.preloaded)
def preloaded(dcm: Dcm) -> None:
    reach.follow(dcm, dcm.distribute(dcm.map("new"), dcm.links))


@drives(actions.prepared)
def prepared(dcm: Dcm) -> None:
    reach.prepare(dcm)


@drives(actions.activated)
def activated(dcm: Dcm) -> None:
    reach.follow(dcm, dcm.activate())
    dcm.until(dcm.links, Link.look)


@drives(actions.block)
def make_unable(dcm: Dcm, who: Who, block: str) -> None:
    [link] = dcm.who(who)
    dcm.stage.act(block, link.name, peer=link.name)


@drives(actions.silence)
def silence(dcm: Dcm, who: Who) -> None:
    [link] = dcm.who(who)
    dcm.stage.act(rca.SILENCE, link.name, "on", peer=link.name)


@drives(actions.resume)
def resume(dcm: Dcm, who: Who) -> None:
    reach.resume(dcm, *dcm.who(who))


@drives(actions.restart)
def restart(dcm: Dcm, who: Who) -> None:
    reach.restart(dcm, dcm.who(who), rca.RESTART)


@drives(actions.erase)
def erase(dcm: Dcm, who: Who) -> None:
    reach.restart(dcm, dcm.who(who), rca.ERASE)


@drives(actions.interrupt)
def interrupt(dcm: Dcm, who: Who) -> None:
    reach.interrupt(dcm, dcm.who(who))


@drives(actions.active_version)
def active_version(dcm: Dcm, which: str) -> None:
    dcm.active = dcm.map(which)


@drives(actions.answer_requests)
def answer_requests(dcm: Dcm) -> None:
    dcm.answer_requests()


@drives(actions.distribute)
def distribute(dcm: Dcm, wrong: str | None, victims: Who | None) -> None:
    dcm.distribute(dcm.map("new"), dcm.links, _damage(dcm, wrong, victims))


@drives(actions.send_parameters)
def send_parameters(dcm: Dcm, wrong: str | None, victims: Who | None) -> None:
    dcm.send_parameters(_damage(dcm, wrong, victims))


@drives(actions.authorise)
def authorise(dcm: Dcm) -> None:
    dcm.authorised = True


@drives(actions.window)
def window(dcm: Dcm) -> None:
    dcm.await_window()


@drives(actions.prepare)
def prepare(dcm: Dcm, wrong: str | None, victims: Who | None) -> None:
    dcm.prepare(_damage(dcm, wrong, victims))


@drives(actions.activate)
def activate(dcm: Dcm, wrong: str | None, victims: Who | None) -> None:
    dcm.activate(_damage(dcm, wrong, victims))


@drives(actions.conclude)
def conclude(dcm: Dcm, status: int, wrong: str | None, victims: Who | None) -> None:
    dcm.conclude(status, _damage(dcm, wrong, victims))


@drives(actions.whole_activation)
def whole_activation(dcm: Dcm) -> None:
    reach.whole_activation(dcm)
