"""A session's requests, each with a deadline, and the watch on its link."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any, TypeVar

from asyncua import ua

from smi_conformance.ua.channel import Channel, undecodable
from smi_conformance.ua.errors import Lost, Silent, Trouble, UaProblem, Unanswered
from smi_conformance.ua.services import Services
from smi_conformance.ua.status import BUSY

Result = TypeVar("Result")

# Seconds to wait before each new try after trouble that may pass.
PAUSES = (0.02, 0.1, 0.4, 1.0)
# Seconds for a sign of life after a request has timed out.
SIGN_OF_LIFE = 2.0
# Seconds of silence, at least, after which a link that nobody is using counts as dead.
DEAD_AFTER = 5.0
# Seconds for the answer to CloseSession. The request is on its way whether or not we wait.
GOODBYE = 1.0
# Seconds that let an answer through that arrived while this process was stalled.
STALL = 0.25
# Of the session's timeout. No sooner, since a device may restart a timer of its own on any Read.
KEEP_ALIVE_AFTER = 1 / 3
STATE = ua.NodeId(ua.ObjectIds.Server_ServerStatus_State)


class Requester:
    def __init__(self, services: Services, timeout: float) -> None:
        self.services = services
        self.timeout = timeout
        self.ended = False
        # Why it ended, in words.
        self.cause = ""
        # Called when it ends in any way, and when it ends against our will.
        self.on_stop: Callable[[], object] = lambda: None
        self.on_lost: Callable[[], object] = lambda: None
        self._channel: Channel = services.protocol
        self._asking: set[asyncio.Future[Any]] = set()
        self._keeper: asyncio.Task[None] | None = None
        self._channel.on_lost = self.end

    # Its life

    def keep_alive(self, session_timeout: float) -> None:
        """`session_timeout` is in seconds, as the server revised it."""

        async def keep() -> None:
            while not self.ended:
                left = self._channel.last_request + KEEP_ALIVE_AFTER * session_timeout - time.monotonic()
                await (asyncio.sleep(left) if left > 0 else self.check_link())

        self._keeper = asyncio.create_task(keep())

    def end(self, loss: Lost) -> None:
        if self._stop(str(loss)):
            self._channel.end(loss)
            self.on_lost()

    def _stop(self, cause: str) -> bool:
        if self.ended:
            return False
        self.ended, self.cause = True, cause
        self.on_stop()
        if self._keeper is not None:
            self._keeper.cancel()
        return True

    async def close(self) -> None:
        if self._stop("the suite closed the session"):
            await self._say_goodbye()

    async def _say_goodbye(self) -> None:
        try:
            with suppress(Exception):
                await asyncio.wait_for(self.services.close_session(True), GOODBYE)
        finally:
            self._channel.close()

    async def drop(self) -> None:
        """Cut the socket without closing the session."""
        self._stop("the suite cut the connection")
        self._channel.end()

    # Whether the server is still there

    @property
    def busy(self) -> bool:
        """A server with one thread answers nothing else while it works on a request."""
        return bool(self._asking)

    def _read_state(self) -> Any:
        state = ua.ReadValueId(STATE, ua.AttributeIds.Value)
        return self.services.read(ua.ReadParameters(0, ua.TimestampsToReturn.Neither, [state]))

    async def _hears(self, patience: float, excused: Callable[[], bool] = lambda: False) -> bool:
        """Ask for the server's state. Any byte that comes is a sign of life."""
        before, probe = self._channel.received, asyncio.ensure_future(self._read_state())
        try:
            await _settle(probe, patience)
            while not probe.done() and self._channel.received == before and excused():
                await _settle(probe, patience)
            if probe.done() and isinstance(loss := probe.exception(), Lost):
                self.end(loss)
            return self._channel.received != before and not self.ended
        finally:
            probe.cancel()

    async def check_link(self) -> None:
        """End the session if the server is silent with no request to work on. A power cut closes no socket."""
        patience = max(self.timeout, DEAD_AFTER)
        if not await self._hears(patience, lambda: self.busy):
            self.end(Silent(f"the device fell silent, and did not answer a keep-alive in {patience:g} s"))

    async def alive(self, timeout: float) -> bool:
        """One read of the server's state. If it is not answered, the session is ended."""
        probe = asyncio.ensure_future(self._read_state())
        try:
            await self._behind_others(probe)
            await _settle(probe, timeout)
            if not probe.done():
                self.end(Silent(f"the device did not answer in {timeout:g} s"))
            elif isinstance(loss := probe.exception(), Lost):
                self.end(loss)
            return not self.ended
        finally:
            probe.cancel()

    # Asking

    async def _behind_others(self, task: asyncio.Future[Any]) -> None:
        """A request's time starts when those before it have ended, each within its own time."""
        earlier = self._asking - {task}
        while not task.done() and (earlier := {each for each in earlier if not each.done()}):
            await asyncio.wait([task, *earlier], return_when=asyncio.FIRST_COMPLETED)

    async def ask(self, request: Awaitable[Result], timeout: float | None = None) -> Result:
        """Await one of `services`, and turn whatever goes wrong into a UaProblem."""
        timeout = timeout or self.timeout
        task = asyncio.ensure_future(request)
        self._asking.add(task)
        try:
            await self._behind_others(task)
            # Twice, because a link that has only just come back has held the request up too.
            for patience in (timeout, min(timeout, self.timeout)):
                await _settle(task, patience)
                if task.done() or not await self._hears(SIGN_OF_LIFE):
                    break
            else:
                if not task.done():
                    raise await self._give_up(timeout)
            if not task.done() and not self.ended:
                raise Silent(f"the device did not answer in {timeout:g} s")
            return await self._outcome(task)
        except Lost as loss:
            self.end(loss)
            raise
        finally:
            self._asking.discard(task)
            task.cancel()

    async def _give_up(self, timeout: float) -> Unanswered:
        problem = Unanswered(f"the device did not answer a request in {timeout:g} s, though it answered others")
        if self._stop(str(problem)):
            await self._say_goodbye()
            self.on_lost()
        return problem

    async def try_asking(self, request: Awaitable[Result]) -> Result | None:
        """For a request that the suite can do without: None if no answer comes, and the session goes on."""
        task = asyncio.ensure_future(request)
        try:
            await self._behind_others(task)
            await _settle(task, SIGN_OF_LIFE)
            return await self._outcome(task) if task.done() else None
        finally:
            task.cancel()

    async def _outcome(self, task: asyncio.Future[Result]) -> Result:
        try:
            return await task
        except UaProblem:
            raise
        except Exception as error:
            raise undecodable(error) from None

    async def insist(self, request: Callable[[], Awaitable[Result]], timeout: float | None = None) -> Result:
        """`ask` for what must not happen twice. It is sent again only if the server was too busy to begin."""
        for pause in PAUSES:
            try:
                return await self.ask(request(), timeout)
            except Trouble as trouble:
                if trouble.answer_lost or trouble.status not in BUSY:
                    raise
            await asyncio.sleep(pause)
        return await self.ask(request(), timeout)


async def _settle(task: asyncio.Future[Any], seconds: float) -> None:
    for patience in (seconds, STALL):
        if not task.done():
            await asyncio.wait([task], timeout=patience)
