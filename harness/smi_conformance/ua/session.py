"""The services of an open session, in batches and pages that the server can take."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any

from asyncua import ua

from smi_conformance.ua.channel import undecodable
from smi_conformance.ua.errors import ServiceFault, Trouble
from smi_conformance.ua.publishing import Publisher
from smi_conformance.ua.requests import PAUSES, STATE, Requester
from smi_conformance.ua.services import Services
from smi_conformance.ua.status import BUSY, TOO_LARGE, in_doubt, is_no_answer, is_trouble, name_of, status_of, value_of

__all__ = ["TOO_LARGE", "Session", "status_of", "value_of"]

MAX_PAGES = 10_000
# A value in doubt is read again at once so many times, and from then on with this pause, in seconds.
QUICK_TRIES, DOUBT_PAUSE = 3, 0.02
# A smaller batch may get past these.
_CROWDED = (*TOO_LARGE, "BadOutOfMemory", "BadNoContinuationPoints", "BadContinuationPointInvalid")


class Session(Requester):
    def __init__(self, services: Services, timeout: float) -> None:
        super().__init__(services, timeout)
        # When the server says that it started, as ISO text. `running` fills it.
        self.start_time = ""
        # Seconds, by the server's own clock.
        self.uptime: float | None = None
        self.publisher = Publisher(self)
        # The largest request in bytes, or 0 if the server states no limit.
        self.max_request = self._channel.max_request
        # Roughly what fits in one message; halved when the server refuses a batch.
        self._batch = dict.fromkeys(("read", "browse", "monitor"), min(1000, (self.max_request or 2**20) // 128) or 1)
        # References in one page of a browse result; 0 leaves it to the server.
        self._page = 0
        self._namespaces: list[str] = []
        services.on_feed, self.on_stop = self.publisher.add, self.publisher.stop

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

    async def values(self, nodes: Sequence[ua.NodeId], attribute: int = ua.AttributeIds.Value) -> list[Any]:
        """For what the caller can do without. What cannot be read is None."""
        return [value_of(data) for data in await self.read(nodes, attribute, tolerant=True)]

    async def read_sure(
        self, nodes: Sequence[ua.NodeId], patience: Callable[[int], float | None] = lambda index: 0
    ) -> list[ua.DataValue]:
        """A value in doubt is read again, for the seconds that `patience` gives its index. With None, it is not.

        Those before it are kept, since many small requests may never all be sure at once. Those after it are read
        anew, so that none is older than one before it.
        """
        found: list[ua.DataValue] = []
        while due := nodes[len(found) : len(found) + self._batch["read"]]:
            for data in await self.read(due):
                if in_doubt(data) and (seconds := patience(len(found))) is not None:
                    found.append(await self._read_again(nodes[len(found)], seconds))
                    break
                found.append(data)
        return found

    async def _read_again(self, node: ua.NodeId, seconds: float) -> ua.DataValue:
        end, tries = time.monotonic() + seconds, 1
        while in_doubt(data := (await self.read([node]))[0]) and (tries < QUICK_TRIES or time.monotonic() < end):
            await asyncio.sleep(DOUBT_PAUSE * (tries >= QUICK_TRIES))
            tries += 1
        return data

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
        if is_no_answer(status := name_of(result.StatusCode)):
            raise Trouble(status, f"a call was answered with {status}, which does not say what the device did")
        return status, [output.Value for output in result.OutputArguments or ()]

    async def running(self) -> bool:
        """A server that does not say is taken to be running."""
        nodes = [STATE, ua.NodeId(ua.ObjectIds.Server_ServerStatus_StartTime)]
        state, started = await self.values(nodes)
        # One that is worked out anew for each read would look like a reboot in every session.
        clock = ua.NodeId(ua.ObjectIds.Server_ServerStatus_CurrentTime)
        again, now = await self.values([nodes[1], clock])
        steady = isinstance(started, datetime) and started.year > 1601 and again == started
        self.start_time = started.isoformat() if steady else ""
        self.uptime = round((now - started).total_seconds(), 3) if steady and isinstance(now, datetime) else None
        return not state


def _exactly(count: int, results: list[Any] | None) -> list[Any]:
    if not results or len(results) != count:
        raise undecodable(ValueError("it has the wrong number of results"))
    return results
