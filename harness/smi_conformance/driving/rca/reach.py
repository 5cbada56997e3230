"""Bringing the subsystems to where a scenario starts, and through restarts and outages."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from uuid import UUID

from smi_conformance.driving.rca import answers, expect
from smi_conformance.driving.rca.dcm import Dcm
from smi_conformance.driving.rca.link import Link
from smi_conformance.judging.verdicts import Inconclusive
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import NEGATIVE, Kind, Message
from smi_conformance.ua.errors import Lost, Rejected, UaProblem


async def _call_on(link: Link) -> None:
    """A session that has died may not show it until it is used."""
    if link.connected:
        with suppress(Lost):
            return await link.fetch()
    await link.open()
    return await link.fetch()


def _await(dcm: Dcm, links: Sequence[Link], until: Callable[[Link], object] = lambda link: True) -> None:
    """Until each has a session and `until` holds. Only a missing session is an error."""
    due, problems = list(links), {}
    with dcm.stage.waiting():
        for _ in dcm.stage.poll(dcm.deadlines.boot, longest_gap=0.2):
            problems = {link: got for link, got in dcm.attempt(due, _call_on).items() if isinstance(got, UaProblem)}
            due = [link for link in due if link in problems or not until(link)]
            if not due or any(isinstance(problem, Rejected) for problem in problems.values()):
                break
    for link, problem in problems.items():
        raise Inconclusive(f"No session with {link.name} within {dcm.deadlines.boot:g} s: {problem}.")


def _has_booted(link: Link) -> bool:
    return link.request is not None or any(each.message is None for each in link.answers)


def _reboot(dcm: Dcm, links: Sequence[Link], act: Callable[[], object]) -> None:
    """The bench may return before a subsystem goes down, so only a request from after it shows the boot."""
    dcm.attempt(links, _call_on)
    for link in links:
        link.request, link.answers, link.went_down = None, [], False
        link.agreed.clear()
    act()
    _await(dcm, links, _has_booted)
    # One that came back just before the deadline still gets time to react.
    dcm.listen(links, dcm.deadlines.reaction, _has_booted)


def restart(dcm: Dcm, links: Sequence[Link], action: str) -> None:
    _reboot(dcm, links, lambda: [dcm.stage.act(action, link.name, peer=link.name) for link in links])


def _start(dcm: Dcm) -> None:
    stage = dcm.stage
    stage.lab.unreached += 1
    if stage.profile.can("restore"):
        _reboot(dcm, dcm.links, lambda: stage.act("restore"))
    else:
        _await(dcm, dcm.links)
        _abort_leftover(dcm)
    stage.lab.unreached = 0


def _abort_leftover(dcm: Dcm) -> None:
    """An earlier run may have been killed in the middle of an activation."""
    found = dcm.look(dcm.links)
    unsettled = any(values[rca.ACTIVE] not in (0, values[rca.COMMITTED]) for values in found.values())
    if unsettled or found[dcm.aps][rca.RESTRICTION] != rca.OPERABLE:
        for declared in dcm.declared:
            holders = [link for link, values in found.items() if values[rca.PRELOADED] == declared.version]
            abort = Message(Kind.activation_status, UUID(declared.id), declared.version, NEGATIVE)
            dcm.send(dict.fromkeys(holders, abort))
        dcm.look(dcm.links, lambda values: values[rca.ACTIVE] in (0, values[rca.COMMITTED]), dcm.deadlines.reaction)


def _watch_afresh(dcm: Dcm) -> None:
    dcm.each(dcm.links, Link.close)
    for link in dcm.links:
        link.forget()
    dcm.authorised = False
    _await(dcm, dcm.links)


def preload(dcm: Dcm, which: str, links: Sequence[Link]) -> None:
    dcm.distribute(which, links)
    answers.positive(dcm, links, names=False)


def prepare(dcm: Dcm) -> None:
    dcm.authorised = True
    dcm.prepare()
    answers.positive(dcm, [dcm.aps], names=False)


def activate(dcm: Dcm) -> None:
    dcm.activate()
    answers.positive(dcm, dcm.links, names=False)


def whole_activation(dcm: Dcm) -> None:
    prepare(dcm)
    activate(dcm)
    dcm.conclude(completed=True)


def connected(dcm: Dcm) -> None:
    """This needs no activation to work, so that a fault in one can still fail a Then."""
    _start(dcm)
    found = dcm.look(dcm.links)
    in_use = {values[name] for values in found.values() for name in (rca.ACTIVE, rca.COMMITTED)}
    new = next((each for each in dcm.declared if each.version not in in_use), None)
    if new is None:
        raise Inconclusive("Each declared version of the Map Data is in use on some subsystem. Declare another.")
    # What an earlier scenario preloaded would look like the work of this one.
    if leftover := [link for link, values in found.items() if values[rca.PRELOADED] == new.version]:
        dcm.maps = {"other": next(each for each in dcm.declared if each is not new)}
        preload(dcm, "other", leftover)
    dcm.maps = {"new": new, "active": new}
    _watch_afresh(dcm)


def _still_running(dcm: Dcm) -> bool:
    """After an earlier turn of a loop."""
    if "current" not in dcm.maps or dcm.under_way:
        return False
    current, new = dcm.map("current").version, dcm.map("new").version
    return all(
        values[rca.ACTIVE] == values[rca.COMMITTED] == current
        and values[rca.PRELOADED] != new
        and values.get(rca.RESTRICTION, rca.OPERABLE) == rca.OPERABLE
        for values in dcm.look(dcm.links).values()
    )


def running(dcm: Dcm) -> None:
    if not _still_running(dcm):
        _start(dcm)
        committed = {values[rca.COMMITTED] for values in dcm.look(dcm.links).values()}
        current, new, *_ = sorted(dcm.declared, key=lambda each: each.version in committed)
        dcm.maps = {"current": current, "new": new}
        preload(dcm, "current", dcm.links)
        whole_activation(dcm)
        expect.runs_on(dcm, dcm.links, current.version)
        expect.becomes(dcm, [dcm.aps], rca.RESTRICTION, rca.OPERABLE)
    dcm.maps["active"] = dcm.map("current")
    _watch_afresh(dcm)


def silence(dcm: Dcm, link: Link, on: bool) -> None:
    # Set first: an action that fails half-way must still be undone.
    link.silenced = True
    dcm.stage.act("silence-subsystem", link.name, "on" if on else "off", peer=link.name)
    link.silenced = on
    if not on:
        # A write that went unanswered may still hold the Inbox in the old session.
        dcm.attempt([link], Link.close)
        _await(dcm, [link])


def interrupt(dcm: Dcm, links: Sequence[Link]) -> None:
    # Closed, not cut: a server may not notice a cut socket until the session times out.
    dcm.each(links, Link.close)
    dcm.stage.pause(dcm.deadlines.quiet)
    _await(dcm, links)
