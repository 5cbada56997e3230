"""The DCM of one scenario. Whatever it does to several subsystems, it does to all of them at the same time."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import TypeVar
from uuid import UUID

from smi_conformance.driving.rca import payloads
from smi_conformance.driving.rca.link import Link, Values
from smi_conformance.driving.stage import Stage
from smi_conformance.judging.verdicts import Failed, Inconclusive, NotTested
from smi_conformance.profile.rca import MapData, common_maps
from smi_conformance.recording.events import Event
from smi_conformance.spec import rca
from smi_conformance.spec.rca_messages import NEGATIVE, POSITIVE, Kind, Message, encode
from smi_conformance.ua.errors import Silent, UaProblem

Result = TypeVar("Result")
# The field to spoil, and for whom.
Damage = tuple[str, Sequence[Link]]


class Dcm:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.trace = stage.trace
        self.deadlines = stage.deadlines
        self.links = [Link(stage, declared) for declared in stage.profile.subsystems]
        self.aps = next(link for link in self.links if link.declared.role == "APS")
        self.declared = common_maps(stage.profile.subsystems)
        # "current" and "new", and as "active" the one of them that the DCM distributes and activates.
        self.maps: dict[str, MapData] = {}
        self.authorised = False
        # Whether a command is out that no activation_status has followed.
        self.under_way = False
        stage.closing.append(self._finish)

    def who(self, words: str) -> list[Link]:
        """The subsystems that a sentence means."""
        if words in ("every subsystem", "no subsystem"):
            return self.links
        if words == "the APS":
            return [self.aps]
        focus = [link for link in self.links if link.name == self.stage.focus]
        if not focus:
            raise Inconclusive('No subsystem is in focus. Begin with: Given the subsystem is "NAME".')
        return focus if words == "the subsystem" else [link for link in self.links if link not in focus]

    def map(self, which: str) -> MapData:
        if which not in self.maps:
            raise Inconclusive(
                f"There is no {which} Map Data yet. Begin with: Given every subsystem runs on the current Map Data."
            )
        return self.maps[which]

    def attempt(
        self, links: Sequence[Link], work: Callable[[Link], Awaitable[Result]]
    ) -> dict[Link, Result | UaProblem]:
        async def one(link: Link) -> Result | UaProblem:
            try:
                return await work(link)
            except UaProblem as problem:
                return problem

        async def together() -> list[Result | UaProblem]:
            return await asyncio.gather(*map(one, links))

        return dict(zip(links, self.stage.lab.loop.run(together), strict=True))

    def each(self, links: Sequence[Link], work: Callable[[Link], Awaitable[Result]]) -> dict[Link, Result]:
        """Like `attempt`, but a problem ends the step, unless the bench has silenced that subsystem."""
        results = {}
        for link, result in self.attempt(links, work).items():
            if not isinstance(result, UaProblem):
                results[link] = result
            elif isinstance(result, Silent) and not link.silenced:
                raise Failed(f"An answer was expected of {link.name}, but {result}.")
            elif not link.silenced:
                raise Inconclusive(f"OPC UA, {link.name}: {result}.")
        return results

    def look(
        self, links: Sequence[Link], until: Callable[[Values], bool] = lambda values: True, wall: float = 0
    ) -> dict[Link, Values]:
        """Read each subsystem until `until` holds for it or `wall` seconds are over. The step rests on that."""
        found: dict[Link, Values] = {}
        if silent := [link.name for link in links if link.silenced]:
            raise Inconclusive(f"{silent[0]} is silent, so its variables cannot be judged.")
        for last in self.stage.poll(wall):
            for link, values in self.each([link for link in links if link not in found], Link.read).items():
                if last or until(values):
                    found[link] = values
                    self.trace.cite(link.saw(values))
            if len(found) == len(links):
                break
        return {link: found[link] for link in links}

    def listen(self, links: Sequence[Link], wall: float, until: Callable[[Link], object]) -> None:
        """Fetch messages from each subsystem until `until` holds for it or `wall` seconds are over."""
        for _ in self.stage.poll(wall):
            self.each([link for link in links if not until(link)], Link.fetch)
            if all(map(until, links)):
                return

    def send(self, messages: dict[Link, Message], damage: Damage | None = None) -> None:
        links, now, encoded = list(messages), time.time_ns() // 1_000_000, cache(encode)
        # Commands reach all at the same moment. Data need not wait for the slowest upload.
        in_step = all(
            message.kind in (Kind.activation_command, Kind.activation_status) for message in messages.values()
        )

        async def write(link: Link) -> None:
            message = replace(messages[link], time=now)
            wrong = damage[0] if damage and link in damage[1] else None
            await link.write(message, encoded(message, wrong), wrong)
            if not in_step:
                await link.hand_over()

        written = self.each(links, write)
        self.each(list(written) if in_step else [], Link.hand_over)
        for link in written:
            if link.refused and link.receipt and not link.wrong and not link.silenced:
                self._judge_refusal(link, messages[link], link.receipt)

    def _judge_refusal(self, link: Link, message: Message, receipt: Event) -> None:
        status = receipt.data["status"]
        text = f"{link.name} refused an intact {message.kind.name} with {status}."
        if (message.kind, message.status) == (Kind.activation_status, NEGATIVE):
            # It may have nothing to abort. What counts is the version that it ends on.
            self.trace.remark(text)
        elif status == "BadDecodingError":
            self.trace.cite(receipt)
            raise Failed(text)
        else:
            raise Inconclusive(text)

    def about_active(self, kind: Kind, link: Link, status: int = 0) -> Message:
        active = self.map("active")
        if kind == Kind.map_data:
            return payloads.map_data(self.stage.lab, link.declared, active.version)
        return Message(kind, UUID(active.id), active.version, status)

    def _command(self, kind: Kind, links: Sequence[Link], damage: Damage | None, status: int = 0) -> None:
        self.send({link: self.about_active(kind, link, status) for link in links}, damage)

    def _require(self, kind: Kind, links: Sequence[Link], before: str) -> None:
        if missing := [link.name for link in links if kind not in link.agreed]:
            raise Inconclusive(f"A DCM sends no {before} before {missing[0]} has answered {kind.name} positively.")

    def distribute(self, which: str, links: Sequence[Link], damage: Damage | None = None) -> None:
        self.maps["active"] = self.map(which)
        for link in links:
            link.agreed, link.request = set(), None
        self._command(Kind.map_data, links, damage)

    def answer_requests(self) -> None:
        """The version check of 7.1.1 and 7.1.3."""
        active, messages = self.map("active"), {}
        for link in self.links:
            if link.request is None or link.request.message is None:
                raise Inconclusive(f"{link.name} has not requested Map Data.")
            existing, link.request = link.request.message, None
            up_to_date = (existing.id, existing.version) == (UUID(active.id), active.version)
            link.agreed = {Kind.map_data} if up_to_date else set()
            kind = Kind.map_data_version_check if up_to_date else Kind.map_data
            messages[link] = self.about_active(kind, link, POSITIVE)
        self.send(messages)

    def send_parameters(self, links: Sequence[Link]) -> None:
        if missing := [link.name for link in links if not link.declared.parameters]:
            raise NotTested(f'Add parameters to the subsystem "{missing[0]}".')
        self.send({link: payloads.parameter_data(self.stage.lab, link.declared) for link in links})

    def await_window(self) -> None:
        """When a window opens is up to the planning system, so a PE cannot fail here."""
        planners = [link for link in self.links if link.declared.role == "PE" and not link.silenced]
        if not any(link.declared.role == "PE" for link in self.links):
            self.trace.remark("The profile lists no PE, so the suite took the time window to be open.")
        with self.stage.waiting():
            found = self.look(planners, lambda values: bool(values[rca.WINDOW]), self.deadlines.boot)
        if closed := [link.name for link, values in found.items() if not values[rca.WINDOW]]:
            raise Inconclusive(
                f"{closed[0]} opened no time window in {self.deadlines.boot:g} s. Make the bench's plan allow one."
            )

    def prepare(self) -> None:
        self._require(Kind.map_data, self.links, "prepare_map_data_command")
        self.under_way = True
        self._command(Kind.prepare_map_data_command, [self.aps], None)

    def activate(self, damage: Damage | None = None) -> None:
        self._require(Kind.prepare_map_data_command, [self.aps], "activation_command")
        if not self.authorised:
            raise Inconclusive("A DCM sends no activation_command before the IM has authorised it.")
        self.await_window()
        self._command(Kind.activation_command, self.links, damage)

    def conclude(self, completed: bool, damage: Damage | None = None) -> None:
        if completed:
            self._require(Kind.activation_command, self.links, 'activation_status "Completed"')
        self._command(Kind.activation_status, self.links, damage, POSITIVE if completed else NEGATIVE)
        self.under_way = bool(damage) or any(link.silenced for link in self.links)

    def _finish(self) -> None:
        """A scenario that stops half-way must not leave a subsystem silent, or an area restricted."""
        try:
            for link in self.links:
                if link.silenced:
                    self.stage.act("silence-subsystem", link.name, "off", peer=link.name)
                    link.silenced = False
            if self.under_way:
                # New sessions, since a write that failed may still hold the Inbox.
                self.attempt(self.links, Link.open)
                self._command(Kind.activation_status, [link for link in self.links if link.connected], None, NEGATIVE)
        finally:
            self.attempt(self.links, Link.close)
