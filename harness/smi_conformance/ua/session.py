"""The services of an open session, each with a deadline."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from asyncua import Client, ua

from smi_conformance.ua import hooks
from smi_conformance.ua.errors import Lost, ServiceFault, Silent, UaProblem

Result = TypeVar("Result")

TOO_LARGE = (
    "BadTooManyOperations",
    "BadEncodingLimitsExceeded",
    "BadRequestTooLarge",
    "BadResponseTooLarge",
    "BadTcpMessageTooLarge",
)
_ENDED = ("BadSession", "BadSecureChannel", "BadConnectionClosed", "BadServerHalted", "BadShutdown")
MAX_PAGES = 10_000


class Session:
    def __init__(self, client: Client, timeout: float, limits: Any, max_request: int) -> None:
        self.services = client.uaclient
        self.timeout = timeout
        self.ended = False
        self.on_lost: Callable[[], object] = lambda: None
        chunks = limits.MaxChunkCount * (limits.ReceiveBufferSize - 256)
        # The largest request in bytes, or 0 if the server states no limit.
        self.max_request: int = min(filter(None, (limits.MaxMessageSize, chunks, max_request)), default=0)
        self._client = client
        # Roughly what fits in one message; halved when the server refuses a batch.
        self._batch = dict.fromkeys(("read", "browse", "monitor"), min(1000, (self.max_request or 2**20) // 128) or 1)
        hooks.on_connection_lost(client, self._lost)

    def _lost(self) -> None:
        if not self.ended:
            self.ended = True
            hooks.abandon(self._client)
            self.on_lost()

    async def ask(self, request: Awaitable[Result], timeout: float | None = None) -> Result:
        """Await one of `services`, and turn whatever goes wrong into a UaProblem."""
        timeout = timeout or self.timeout
        task = asyncio.ensure_future(request)
        try:
            # The second wait lets an answer through that arrived while this process was stalled.
            for patience in (timeout, 0.25):
                if not task.done():
                    await asyncio.wait([task], timeout=patience)
            if not task.done():
                self._lost()
                raise Silent(f"the device did not answer in {timeout:g} s")
            return task.result()
        except ua.UaStatusCodeError as error:
            status = ua.StatusCode(error.code).name
            if status.startswith(_ENDED):
                self._lost()
            if self.ended:
                raise Lost(f"the device ended the session with {status}") from None
            raise ServiceFault(status) from None
        except OSError:
            self._lost()
            raise Lost("the connection was closed") from None
        except UaProblem:
            raise
        except Exception as error:
            raise ServiceFault(f"an answer that cannot be decoded ({error})") from None
        finally:
            task.cancel()

    async def batched(
        self, service: str, send: Callable[[list[Any]], Awaitable[list[Any]]], requests: Sequence[Any]
    ) -> list[Any]:
        results: list[Any] = []
        while len(results) < len(requests):
            batch = list(requests[len(results) : len(results) + self._batch[service]])
            try:
                answers = await self.ask(send(batch))
                if len(answers or ()) != len(batch):
                    raise ServiceFault("an answer with the wrong number of results")
                crowded = (answer.StatusCode for answer in answers if answer.StatusCode and answer.StatusCode.value)
                if any(status.name in (*TOO_LARGE, "BadNoContinuationPoints") for status in crowded) and batch[1:]:
                    await self._release(answers)
                    raise ServiceFault(TOO_LARGE[0])
                results += answers
            except ServiceFault as fault:
                if str(fault) not in TOO_LARGE or len(batch) == 1:
                    raise
                self._batch[service] = len(batch) // 2
        return results

    async def _release(self, answers: Sequence[Any]) -> None:
        for answer in answers:
            if point := getattr(answer, "ContinuationPoint", None):
                await self.ask(self.services.browse_next(ua.BrowseNextParameters(True, [point])))

    async def read(self, nodes: Sequence[ua.NodeId], attribute: int = ua.AttributeIds.Value) -> list[ua.DataValue]:
        def send(batch: list[Any]) -> Any:
            return self.services.read(ua.ReadParameters(0, ua.TimestampsToReturn.Neither, batch))

        return await self.batched("read", send, [ua.ReadValueId(node, attribute) for node in nodes])

    async def browse(
        self,
        nodes: Sequence[ua.NodeId],
        reference: int = ua.ObjectIds.HierarchicalReferences,
        inverse: bool = False,
        strict: bool = False,
    ) -> list[list[ua.ReferenceDescription]]:
        """The references of each node, over however many pages. `strict` raises where one may not be browsed."""

        async def send(batch: list[Any]) -> list[Any]:
            return list(await self.services.browse(ua.BrowseParameters(NodesToBrowse=batch)))

        direction = ua.BrowseDirection.Inverse if inverse else ua.BrowseDirection.Forward
        requests = [
            ua.BrowseDescription(node, direction, ua.NodeId(reference), True, 0, ua.BrowseResultMask.All)
            for node in nodes
        ]
        found: list[list[Any]] = []
        while len(found) < len(requests):
            # Pages are fetched before the next batch, which may make the server forget its points.
            batch = requests[len(found) : len(found) + self._batch["browse"]]
            size = self._batch["browse"]
            pages = await self.batched("browse", send, batch)
            if strict and (refused := [page.StatusCode.name for page in pages if page.StatusCode.is_bad()]):
                raise ServiceFault(f"Browse was answered with {refused[0]}")
            if size == self._batch["browse"] or not any(page.ContinuationPoint for page in pages):
                found += [await self._all_pages(page) for page in pages]
            else:
                with suppress(ServiceFault):
                    await self._release(pages)
        return found

    async def _all_pages(self, page: Any) -> list[Any]:
        references = list(page.References or ())
        for _ in range(MAX_PAGES):
            if not page.ContinuationPoint:
                return references
            more = ua.BrowseNextParameters(False, [page.ContinuationPoint])
            [page] = await self.ask(self.services.browse_next(more))
            if not page.StatusCode.is_good():
                raise ServiceFault(page.StatusCode.name)
            references += page.References or ()
        raise ServiceFault(f"a browse result of more than {MAX_PAGES} pages")

    async def call(
        self,
        parent: ua.NodeId,
        method: ua.NodeId,
        arguments: Sequence[ua.Variant] = (),
        timeout: float | None = None,
    ) -> tuple[str, list[Any]]:
        """The status's name, and the output values."""
        request = ua.CallMethodRequest(parent, method, list(arguments))
        try:
            results = await self.ask(self.services.call([request]), timeout)
        except ServiceFault as fault:
            return str(fault), []
        if not results:
            return "BadUnknownResponse", []
        return results[0].StatusCode.name, [output.Value for output in results[0].OutputArguments or ()]

    async def running(self) -> bool:
        """A server that does not say is taken to be running."""
        [state] = await self.read([ua.NodeId(ua.ObjectIds.Server_ServerStatus_State)])
        return not value_of(state)

    async def close(self) -> None:
        if not self.ended:
            self.ended = True
            with suppress(Exception):
                await asyncio.wait_for(self._client.disconnect(), self.timeout)
        hooks.abandon(self._client)

    async def drop(self) -> None:
        """Cut the socket without closing the session."""
        self.ended = True
        hooks.abandon(self._client)


def value_of(data: ua.DataValue) -> Any:
    """None for a bad status."""
    bad = data.StatusCode is not None and data.StatusCode.is_bad()
    return None if bad or data.Value is None else data.Value.Value
