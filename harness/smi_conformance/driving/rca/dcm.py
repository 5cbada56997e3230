"""The DCM of one scenario. Whatever it does to several subsystems, it does to all of them at the same time."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import TypeVar
from uuid import UUID

from smi_conformance.driving.rca import payloads
from smi_conformance.driving.rca.link import Link
from smi_conformance.driving.stage import Stage
from smi_conformance.driving.trouble import Stuck
from smi_conformance.judging.judgement import Judgement, passed, shortfall, undecided
from smi_conformance.judging.rca import actions, messages
from smi_conformance.judging.rca.device_history import Exchange, Halt, Peer, Subsystems, Value, Who
from smi_conformance.judging.rca.rules import awaited_by, each, halting
from smi_conformance.judging.watching import steps_to_watch
from smi_conformance.profile.rca import MapData
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import ANSWER, NEGATIVE, POSITIVE, Kind, Message, encode
from smi_conformance.ua.errors import UaProblem
from smi_conformance.ua.tap import count_packets_apart

Result = TypeVar("Result")
Work = Callable[[Link], Awaitable[Result]]
# The field to spoil, and for whom.
Damage = tuple[str, Sequence[Link]]
# Watches in a row, after which a subsystem is taken never to stop sending.
MAX_WATCHES = 4


@contextmanager
def _stuck() -> Iterator[None]:
    try:
        yield
    except Halt as halt:
        raise Stuck(shortfall(halt.judgement)) from None


def need(judgement: Judgement) -> Judgement:
    """Go no further unless it is a pass. The step's check then finds the same in the recording."""
    if not judgement.passed:
        raise Stuck(shortfall(judgement))
    return judgement


def settled(values: Mapping[str, Value]) -> bool:
    return values[rca.ACTIVE] in (0, values[rca.COMMITTED])


class Dcm:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.deadlines = stage.deadlines
        self.links = [Link(stage, declared) for declared in stage.profile.subsystems]
        self.aps = next(link for link in self.links if link.declared.role == "APS")
        # The Map Data that the DCM distributes and activates.
        self.active: MapData | None = None
        self.authorised = False
        # Whether a command is out that no activation_status has followed.
        self.under_way = False
        # Whether it reads what each message of an update did, before it sends the next.
        self.closely = False
        stage.closing.append(self._finish)

    @property
    def known(self) -> Subsystems:
        known = self.stage.judge.known
        assert isinstance(known, Subsystems)
        return known

    def who(self, who: Who) -> list[Link]:
        with _stuck():
            names = {peer.name for peer in self.known.who(who)}
        return [link for link in self.links if link.name in names]

    def map(self, which: str) -> MapData:
        with _stuck():
            return self.known.map(which)

    def reachable(self, links: Sequence[Link]) -> list[Link]:
        peers = self.known.peers
        return [link for link in links if not peers[link.name].silenced]

    # Looking and waiting

    def attempt(self, links: Sequence[Link], work: Work[Result]) -> dict[Link, Result | UaProblem]:
        async def one(link: Link) -> Result | UaProblem:
            count_packets_apart()
            try:
                return await work(link)
            except UaProblem as problem:
                return problem

        async def together() -> list[Result | UaProblem]:
            return await asyncio.gather(*map(one, links))

        return dict(zip(links, self.stage.lab.loop.run(together), strict=True)) if links else {}

    def each(self, links: Sequence[Link], work: Work[Result]) -> dict[Link, Result]:
        """Like `attempt`, but a problem ends the step, unless the bench has silenced that subsystem."""
        results = {}
        for link, result in self.attempt(links, work).items():
            if not isinstance(result, UaProblem):
                results[link] = result
            elif self.reachable([link]):
                raise UaProblem(f"{link.name}: {result}")
        return results

    def until(
        self, links: Sequence[Link], work: Work[object], check: Callable[[], Judgement] | None = None
    ) -> Judgement:
        """Do `work` again and again, until `check` or the step's own is decided, or a reaction is overdue."""
        due, ask = links, halting(check or self.stage.ask)
        for turn, _ in enumerate(self.stage.poll(self.deadlines.reaction, move_clock=False)):
            self.each(self.reachable(due), work)
            if (judgement := ask()).decided:
                break
            due = [link for link in links if link.name in (awaited_by(judgement) or [link.name])]
            # Not after the first look: some checks need two that show the same.
            if turn == 1:
                self.step_clock()
        return judgement

    def await_all(self, links: Sequence[Link], work: Work[object], holds: Callable[[Peer], object]) -> None:
        def check() -> Judgement:
            peers = self.known.peers
            return each((peers[link.name] for link in links), lambda peer: passed() if holds(peer) else undecided(""))

        self.until(links, work, check)

    def await_answers(self, links: Sequence[Link]) -> None:
        self.await_all(links, Link.listen, lambda peer: peer.last.answer or peer.last.kind not in ANSWER)

    def await_rollback(self, links: Sequence[Link]) -> None:
        self.await_all(self.reachable(links), Link.look, lambda peer: peer.read and settled(peer.read.values))

    def step_clock(self) -> None:
        """Let a stepped clock pass the time that a reaction may take, once after each stimulus."""
        if self.known.stepped is None:
            self.stage.advance(steps_to_watch(self.stage.profile))

    def sit_out(self, unless: Callable[[], object] = lambda: False) -> None:
        """Until any reaction to the last stimulus is overdue."""
        self.step_clock()
        with self.stage.waiting():
            self.stage.pause((self.known.watch_ends or 0) - self.stage.trace.wall(), unless, "the end of a watch")

    def watch(self, links: Sequence[Link], fetch: bool = False) -> None:
        """Let the notifications catch up and the watch run out, unless the step is decided sooner."""
        links = self.reachable(links)
        found = self.each(links, Link.look)
        patience = max((link.session.timeout for link in found), default=0)
        self.stage.pause(patience, lambda: all(link.notified in ({}, values) for link, values in found.items()))
        # A message that comes meanwhile begins the watch anew.
        for _ in range(MAX_WATCHES):
            self.sit_out(lambda: self.stage.ask().verdict not in (None, "pass"))
            self.each(links if fetch else [], Link.listen)
            self.each(links, Link.look)
            if self.stage.ask().decided:
                return
        # With deadlines.settle, the watch is shorter than the time that an awaited value may take.
        self.until(links, Link.look)

    # Sending

    def send(self, to: dict[Link, Message], damage: Damage | None = None) -> list[Exchange]:
        now, encoded = time.time_ns() // 1_000_000, cache(encode)
        # Commands reach all at the same moment. Data need not wait for the slowest upload.
        in_step = all(message.kind in (Kind.activation_command, Kind.activation_status) for message in to.values())

        reachable = self.reachable(list(to))

        async def write(link: Link) -> None:
            message = replace(to[link], time=now)
            wrong = damage[0] if damage and link in damage[1] else None
            # So that what the previous message did is not taken for the work of this one.
            if wrong or link in reachable:
                await link.look()
            await link.write(message, encoded(message, wrong), wrong)
            if not in_step:
                await link.hand_over()

        first = len(self.known.exchanges)
        written = self.each(list(to), write)
        self.each(list(written) if in_step else [], Link.hand_over)
        sent = self.known.exchanges[first:]
        need(each(sent, partial(messages.delivered, self.known)))
        return sent

    def about_active(self, kind: Kind, link: Link, status: int = 0) -> Message:
        active = self.active or self.map("new")
        if kind == Kind.map_data:
            return payloads.map_data(self.stage.lab, link.declared, active.version)
        return Message(kind, UUID(active.id), active.version, status)

    def _command(self, kind: Kind, links: Sequence[Link], damage: Damage | None, status: int = 0) -> list[Exchange]:
        return self.send({link: self.about_active(kind, link, status) for link in links}, damage)

    def _require(self, kind: Kind, links: Sequence[Link], before: str) -> None:
        peers = self.known.peers
        if missing := [link.name for link in links if kind not in peers[link.name].agreed]:
            raise Stuck(f"A DCM sends no {before} before {missing[0]} has answered {kind.name} positively.")

    def distribute(self, data: MapData, links: Sequence[Link], damage: Damage | None = None) -> list[Exchange]:
        self.active = data
        return self._command(Kind.map_data, links, damage)

    def answer_requests(self) -> None:
        """The version check of 7.1.1 and 7.1.3."""
        active, to = self.active or self.map("new"), {}
        for link in self.links:
            request = self.known.peers[link.name].request
            if request is None or request.name != Kind.map_data_request.name:
                raise Stuck(f"{link.name} has not requested Map Data.")
            up_to_date = messages.named(request) == (active.id, active.version)
            to[link] = self.about_active(Kind.map_data_version_check if up_to_date else Kind.map_data, link, POSITIVE)
        self.send(to)

    def send_parameters(self, damage: Damage | None) -> None:
        self.send({link: payloads.parameter_data(self.stage.lab, link.declared) for link in self.links}, damage)

    def await_window(self) -> None:
        due = self.reachable([link for link in self.links if link.declared.role == "PE"])
        patience, awaited = self.stage.patience, "a time window of the PE"
        wall = patience.allows(awaited, self.deadlines.boot, self.stage.trace)
        with self.stage.waiting():
            for _ in self.stage.poll(wall, awaited=awaited):
                if not (due := [link for link, values in self.each(due, Link.look).items() if not values[rca.WINDOW]]):
                    break
        if not patience.ended(awaited, not due) and wall < self.deadlines.boot:
            raise Stuck(f"{due[0].name} has again opened no time window. Make the bench's plan allow one.")
        for note in need(halting(actions.window)(self.known)).notes:
            self.stage.trace.remark(note.name)

    def prepare(self, damage: Damage | None = None) -> list[Exchange]:
        self._require(Kind.map_data, self.links, "prepare_map_data_command")
        self.under_way = True
        return self._command(Kind.prepare_map_data_command, [self.aps], damage)

    def activate(self, damage: Damage | None = None) -> list[Exchange]:
        self._require(Kind.prepare_map_data_command, [self.aps], "activation_command")
        if not self.authorised:
            raise Stuck("A DCM sends no activation_command before the IM has authorised it.")
        self.await_window()
        return self._command(Kind.activation_command, self.links, damage)

    def conclude(self, status: int, damage: Damage | None = None) -> list[Exchange]:
        if status == POSITIVE:
            self._require(Kind.activation_command, self.links, 'activation_status "Completed"')
        sent = self._command(Kind.activation_status, self.links, damage, status)
        self.under_way = bool(damage) or self.reachable(self.links) != self.links
        return sent

    def _finish(self) -> None:
        """A scenario that stops half-way must not leave a subsystem silent, or an area restricted."""
        try:
            for peer in self.known.peers.values():
                if peer.silenced:
                    self.stage.act(rca.SILENCE, peer.name, "off", peer=peer.name)
            if self.under_way:
                # New sessions, since a write that failed may still hold the Inbox.
                self.attempt(self.links, Link.open)
                self._command(Kind.activation_status, [link for link in self.links if link.connected], None, NEGATIVE)
        finally:
            self.attempt(self.links, Link.close)
