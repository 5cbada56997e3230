"""The services of an open session, each with a deadline, and the watch on its link."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

from asyncua import ua

from smi_conformance.ua.channel import Channel, undecodable
from smi_conformance.ua.errors import Lost, ServiceFault, Silent, Trouble, UaProblem, Unanswered
from smi_conformance.ua.publishing import Publisher
from smi_conformance.ua.services import Services
from smi_conformance.ua.status import BUSY, TOO_LARGE, is_trouble, name_of, status_of, value_of

__all__ = ["TOO_LARGE", "Session", "status_of", "value_of"]

Result = TypeVar("Result")

MAX_PAGES = 10_000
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
# A smaller batch may get past these.
_CROWDED = (*TOO_LARGE, "BadOutOfMemory", "BadNoContinuationPoints", "BadContinuationPointInvalid")
_STATE = ua.NodeId(ua.ObjectIds.Server_ServerStatus_State)


class Session:
    def __init__(self, services: Services, timeout: float) -> None:
        self.services = services
        self.timeout = timeout
        self.ended = False
        # Why it ended, in words.
        self.cause = ""
        self.on_lost: Callable[[], object] = lambda: None
        # When the server says that it started, as ISO text. `running` fills it.
        self.start_time = ""
        self.publisher = Publisher(self)
        self._channel: Channel = services.protocol
        # The largest request in bytes, or 0 if the server states no limit.
        self.max_request = self._channel.max_request
        # Roughly what fits in one message; halved when the server refuses a batch.
        self._batch = dict.fromkeys(("read", "browse", "monitor"), min(1000, (self.max_request or 2**20) // 128) or 1)
        # References in one page of a browse result; 0 leaves it to the server.
        self._page = 0
        self._namespaces: list[str] = []
        self._asking: set[asyncio.Future[Any]] = set()
        self._keeper: asyncio.Task[None] | None = None
        services.on_feed = self.publisher.add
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
        self.publisher.stop()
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
        state = ua.ReadValueId(_STATE, ua.AttributeIds.Value)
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

    async def batched(
        self,
        service: str,
        send: Callable[[list[Any]], Awaitable[list[Any]]],
        requests: Sequence[Any],
        tolerant: bool = False,
    ) -> list[Any]:
        """A result for each request. One that stays mere trouble raises that, unless `tolerant` returns it."""
        results: dict[int, Any] = {}
        due, pauses = list(range(len(requests))), iter(PAUSES)
        while due:
            batch, rest = due[: self._batch[service]], due[self._batch[service] :]
            try:
                answers = _exactly(len(batch), await self.ask(send([requests[index] for index in batch])))
                if service == "browse":
                    # Before the next batch, which may make the server forget its continuation points.
                    await self._all_pages(answers)
            except Trouble as trouble:
                # A monitored item that was created unseen would notify twice.
                if service == "monitor" and (trouble.answer_lost or trouble.status not in (*TOO_LARGE, *BUSY)):
                    raise
                failed, problem, answered = batch, trouble, False
            else:
                results.update(zip(batch, answers, strict=True))
                failed = [index for index in batch if is_trouble(name_of(results[index].StatusCode))]
                if not failed:
                    due, pauses = rest, iter(PAUSES)
                    continue
                problem, answered = Trouble(name_of(results[failed[0]].StatusCode)), True
            due = failed + rest
            if problem.status in _CROWDED and len(batch) > 1:
                self._batch[service] = len(batch) // 2
            elif problem.status in TOO_LARGE and service == "browse" and self._page != 1:
                self._page = (self._page or 256) // 2
            elif tolerant and answered:
                due = rest
            elif (pause := next(pauses, None)) is not None:
                await asyncio.sleep(pause)
            else:
                raise problem
        return [results[index] for index in range(len(requests))]

    async def _all_pages(self, results: list[Any]) -> None:
        for result in results:
            for _ in range(MAX_PAGES):
                if not result.ContinuationPoint:
                    break
                more = ua.BrowseNextParameters(False, [result.ContinuationPoint])
                try:
                    [page] = _exactly(1, await self.insist(partial(self.services.browse_next, more)))
                except Trouble:
                    await self._release(results)
                    raise
                if not page.StatusCode.is_good() and not is_trouble(name_of(page.StatusCode)):
                    raise ServiceFault(name_of(page.StatusCode))
                result.StatusCode, result.ContinuationPoint = page.StatusCode, page.ContinuationPoint
                result.References += page.References
            else:
                raise Trouble("BadResponseTooLarge", f"a browse result has more than {MAX_PAGES} pages")

    async def _release(self, results: list[Any]) -> None:
        points = [result.ContinuationPoint for result in results if result.ContinuationPoint]
        with suppress(ServiceFault, Trouble):
            await self.ask(self.services.browse_next(ua.BrowseNextParameters(True, points)))

    # The services

    async def read(
        self, nodes: Sequence[ua.NodeId], attribute: int = ua.AttributeIds.Value, tolerant: bool = False
    ) -> list[ua.DataValue]:
        """`tolerant` is for values that the caller can do without."""

        def send(batch: list[Any]) -> Any:
            return self.services.read(ua.ReadParameters(0, ua.TimestampsToReturn.Neither, batch))

        return await self.batched("read", send, [ua.ReadValueId(node, attribute) for node in nodes], tolerant)

    async def browse(
        self,
        nodes: Sequence[ua.NodeId],
        reference: int = ua.ObjectIds.HierarchicalReferences,
        inverse: bool = False,
        strict: bool = False,
    ) -> list[list[ua.ReferenceDescription]]:
        """The references of each node to nodes of this server. `strict` raises where one may not be browsed."""

        def send(batch: list[Any]) -> Any:
            parameters = ua.BrowseParameters(RequestedMaxReferencesPerNode=self._page, NodesToBrowse=batch)
            return self.services.browse(parameters)

        direction = ua.BrowseDirection.Inverse if inverse else ua.BrowseDirection.Forward
        requests = [
            ua.BrowseDescription(node, direction, ua.NodeId(reference), True, 0, ua.BrowseResultMask.All)
            for node in nodes
        ]
        results = await self.batched("browse", send, requests)
        for result in results:
            if strict and result.StatusCode.is_bad():
                raise ServiceFault(name_of(result.StatusCode))
            for found in result.References:
                found.NodeId = await self._local(found.NodeId)
                found.TypeDefinition = await self._local(found.TypeDefinition)
        return [[found for found in result.References if not found.NodeId.is_null()] for result in results]

    async def _local(self, node: Any) -> ua.NodeId:
        """An ExpandedNodeId as a request needs it; null for a node of another server."""
        if not isinstance(node, ua.ExpandedNodeId):
            return node
        if node.ServerIndex:
            return ua.NodeId()
        if not node.NamespaceUri:
            return ua.NodeId(node.Identifier or 0, node.NamespaceIndex)
        if node.NamespaceUri not in self._namespaces:
            [table] = await self.read([ua.NodeId(ua.ObjectIds.Server_NamespaceArray)])
            self._namespaces = list(value_of(table) or ())
        if node.NamespaceUri not in self._namespaces:
            return ua.NodeId()
        return ua.NodeId(node.Identifier or 0, self._namespaces.index(node.NamespaceUri))

    async def call(
        self,
        parent: ua.NodeId,
        method: ua.NodeId,
        arguments: Sequence[ua.Variant] = (),
        timeout: float | None = None,
    ) -> tuple[str, list[Any]]:
        """The name of the device's answer, and the output values. Raises Trouble for what is no answer."""
        request = ua.CallMethodRequest(parent, method, list(arguments))
        try:
            results = await self.insist(lambda: self.services.call([request]), timeout)
        except ServiceFault as fault:
            return fault.status, []
        [result] = _exactly(1, results)
        if is_trouble(status := name_of(result.StatusCode)):
            raise Trouble(status, f"a call was answered with {status}, which does not say what the device did")
        return status, [output.Value for output in result.OutputArguments or ()]

    async def running(self) -> bool:
        """A server that does not say is taken to be running."""
        nodes = [_STATE, ua.NodeId(ua.ObjectIds.Server_ServerStatus_StartTime)]
        state, started = map(value_of, await self.read(nodes, tolerant=True))
        self.start_time = started.isoformat() if isinstance(started, datetime) and started.year > 1601 else ""
        return not state


def _exactly(count: int, results: list[Any] | None) -> list[Any]:
    if not results or len(results) != count:
        raise undecodable(ValueError("it has the wrong number of results"))
    return results


async def _settle(task: asyncio.Future[Any], seconds: float) -> None:
    for patience in (seconds, STALL):
        if not task.done():
            await asyncio.wait([task], timeout=patience)
