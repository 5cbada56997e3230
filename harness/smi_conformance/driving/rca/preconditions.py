"""Bringing the subsystems to where a scenario starts, and through updates, restarts and outages."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf
from uuid import UUID

from smi_conformance.driving.rca.dcm import Dcm, need, settled
from smi_conformance.driving.rca.link import Link, Values
from smi_conformance.driving.trouble import Stuck
from smi_conformance.judging.rca import updates
from smi_conformance.judging.rca.device_history import Exchange
from smi_conformance.judging.rca.failures import Failure
from smi_conformance.profile.rca import MapData, common_maps
from smi_conformance.recording.facts import Choice
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, NEGATIVE, POSITIVE, Kind, Message
from smi_conformance.ua.errors import Lost, Rejected, UaProblem

# Wall seconds between two attempts to reach a subsystem that boots.
REDIAL = 0.2
REQUESTS = "a map_data_request of every subsystem"


async def _call_on(link: Link) -> float:
    """A session that has died may not show it until it is used."""
    if link.connected:
        with suppress(Lost):
            return await link.fetch()
    await link.open()
    return await link.fetch()


def _await(dcm: Dcm, links: Sequence[Link], requests: float = 0) -> None:
    """Until each has a session and, for up to `requests` wall seconds, has requested Map Data."""
    due, problems, enough = list(links), {}, dcm.stage.trace.wall() + requests
    awaited = "the end of the boot" if requests else "a session"
    with dcm.stage.waiting():
        for _ in dcm.stage.poll(dcm.deadlines.boot, longest_gap=REDIAL, awaited=awaited):
            problems = {link: got for link, got in dcm.attempt(due, _call_on).items() if isinstance(got, UaProblem)}
            peers, patient = dcm.known.peers, dcm.stage.trace.wall() < enough
            due = [link for link in due if link in problems or (patient and not peers[link.name].request)]
            if not due or any(isinstance(problem, Rejected) for problem in problems.values()):
                break
    for link, problem in problems.items():
        raise Stuck(f"No session with {link.name} within {dcm.deadlines.boot:g} s: {problem}.")


def _reboot(dcm: Dcm, links: Sequence[Link], act: Callable[[], object], wall: float = inf) -> None:
    """The bench may return before a subsystem goes down, so only a request from after it shows the boot."""
    dcm.attempt(links, _call_on)
    act()
    _await(dcm, links, wall)
    # One that came back just before the deadline still gets time to react.
    late = [link for link in links if not dcm.known.peers[link.name].request]
    dcm.await_all(late, Link.listen, lambda peer: peer.request)


def restart(dcm: Dcm, links: Sequence[Link], action: str) -> None:
    _reboot(dcm, links, lambda: [dcm.stage.act(action, link.name, peer=link.name) for link in links])


def _start(dcm: Dcm) -> dict[Link, Values]:
    stage = dcm.stage
    stage.lab.unreached += 1
    if stage.profile.can("restore"):
        wall = stage.patience.allows(REQUESTS, dcm.deadlines.boot, stage.trace)
        _reboot(dcm, dcm.links, lambda: stage.act("restore"), wall)
        stage.patience.ended(REQUESTS, all(peer.request for peer in dcm.known.peers.values()))
    else:
        _await(dcm, dcm.links)
        _abort_leftover(dcm)
    stage.lab.unreached = 0
    return dcm.each(dcm.links, Link.look)


def _abort_leftover(dcm: Dcm) -> None:
    """An earlier run may have been killed in the middle of an activation."""
    found = dcm.each(dcm.links, Link.look)
    if not all(map(settled, found.values())) or found[dcm.aps][rca.RESTRICTION] != rca.OPERABLE:
        for declared in common_maps(dcm.stage.profile.subsystems):
            holders = [link for link, values in found.items() if values[rca.PRELOADED] == declared.version]
            abort = Message(Kind.activation_status, UUID(declared.id), declared.version, NEGATIVE)
            dcm.send(dict.fromkeys(holders, abort))
        dcm.await_rollback(dcm.links)


def _watch_afresh(dcm: Dcm, **maps: MapData) -> None:
    """In new sessions, so that no late notification of the set-up is taken for the scenario's."""
    dcm.each(dcm.links, Link.close)
    dcm.stage.trace.record(Choice, "Map Data", "device", **{which: data.version for which, data in maps.items()})
    dcm.active, dcm.authorised = maps.get("current", maps["new"]), False
    _await(dcm, dcm.links)


def follow(dcm: Dcm, sent: Sequence[Exchange]) -> None:
    """Until the DCM may send the next message."""
    names = {exchange.peer.name for exchange in sent}
    links = [link for link in dcm.links if link.name in names]
    work = Link.listen if any(exchange.kind in ANSWER for exchange in sent) else Link.look
    need(dcm.until(links, work, lambda: updates.went_well(dcm.known, sent)))
    if dcm.closely:
        # One message that went wrong decides, so the rest need not be waited for.
        dcm.closely = dcm.until(links, Link.look, lambda: updates.strictly(dcm.known, sent)).passed


def prepare(dcm: Dcm) -> None:
    dcm.authorised = True
    follow(dcm, dcm.prepare())


def whole_activation(dcm: Dcm) -> list[Exchange]:
    prepare(dcm)
    follow(dcm, dcm.activate())
    return dcm.conclude(POSITIVE)


def _update(dcm: Dcm, data: MapData) -> None:
    follow(dcm, dcm.distribute(data, dcm.links))
    follow(dcm, whole_activation(dcm))


def connected(dcm: Dcm) -> None:
    """This needs no activation to work, so that a fault in one can still fail a Then."""
    found, declared = _start(dcm), common_maps(dcm.stage.profile.subsystems)
    in_use = {values[name] for values in found.values() for name in (rca.ACTIVE, rca.COMMITTED)}
    new = next((each for each in declared if each.version not in in_use), None)
    if new is None:
        raise Stuck("Each declared version of the Map Data is in use on some subsystem. Declare another.")
    # What an earlier scenario preloaded would look like the work of this one.
    if leftover := [link for link, values in found.items() if values[rca.PRELOADED] == new.version]:
        follow(dcm, dcm.distribute(next(each for each in declared if each is not new), leftover))
    _watch_afresh(dcm, new=new)


def _still_running(dcm: Dcm) -> bool:
    """After an earlier turn of a loop."""
    chosen = dcm.known.chosen
    if chosen is None or chosen.current is None or dcm.under_way:
        return False
    return all(
        values[rca.ACTIVE] == values[rca.COMMITTED] == chosen.current
        and values[rca.PRELOADED] != chosen.new
        and values.get(rca.RESTRICTION, rca.OPERABLE) == rca.OPERABLE
        for values in dcm.each(dcm.links, Link.look).values()
    )


def running(dcm: Dcm) -> None:
    if _still_running(dcm):
        current, new = dcm.map("current"), dcm.map("new")
    else:
        committed = {values[rca.COMMITTED] for values in _start(dcm).values()}
        current, new, *_ = sorted(common_maps(dcm.stage.profile.subsystems), key=lambda each: each.version in committed)
        _update(dcm, current)
    _watch_afresh(dcm, current=current, new=new)


def updated(dcm: Dcm, count: int) -> None:
    current, new = dcm.map("current"), dcm.map("new")
    dcm.closely = dcm.known.step.type != "given"
    for _ in range(count):
        _update(dcm, new)
        current, new = new, current
    dcm.closely = False
    _watch_afresh(dcm, current=current, new=new)


def aborted(dcm: Dcm, failure: Failure) -> None:
    current, new = dcm.map("current"), dcm.map("new")
    for link in [dcm.aps] if failure.last == Kind.prepare_map_data_command else dcm.links:
        if failure.block:
            dcm.stage.act(failure.block, link.name, peer=link.name)
    follow(dcm, dcm.distribute(new, dcm.links, (failure.damage, dcm.links) if failure.damage else None))
    if failure.last != Kind.map_data:
        prepare(dcm)
    if failure.last == Kind.activation_command:
        follow(dcm, dcm.activate())
    dcm.conclude(NEGATIVE)
    dcm.await_rollback(dcm.links)
    # An abort may yet change ActiveVersion or Restriction, which the next update would be blamed for.
    dcm.sit_out()
    _watch_afresh(dcm, current=current, new=new)


def resume(dcm: Dcm, link: Link) -> None:
    dcm.stage.act(rca.SILENCE, link.name, "off", peer=link.name)
    # A write that went unanswered may still hold the Inbox in the old session.
    dcm.attempt([link], Link.close)
    _await(dcm, [link])


def interrupt(dcm: Dcm, links: Sequence[Link]) -> None:
    # Closed, not cut: a server may not notice a cut socket until the session times out.
    dcm.each(links, Link.close)
    dcm.sit_out()
    _await(dcm, links)
