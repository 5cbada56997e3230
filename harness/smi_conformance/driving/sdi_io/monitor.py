"""One subscription whose items come and go, because a small server has room for only a few."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from asyncua import ua

from smi_conformance.driving.sdi_io.surveyor import finite
from smi_conformance.judging.sdi_io.survey import Grant
from smi_conformance.ua.errors import ServiceFault, Trouble
from smi_conformance.ua.session import TOO_LARGE, Session
from smi_conformance.ua.status import name_of
from smi_conformance.ua.watch import PUBLISHING_MS

AT_ONCE = 200
QUEUE = 10
# In publishing cycles, which the server may stretch to a second.
KEEP_ALIVE, LIFETIME = 10, 12_000
CROWDED = "BadTooManyMonitoredItems"


class Monitor:
    def __init__(self, session: Session, on_gap: Callable[[str], object] | None = None) -> None:
        """`on_gap` gets the cause when notifications may have been lost."""
        self._on_gap = on_gap
        self.publishing_ms = 0.0
        self._session = session
        self._id: int | None = None
        self._items: list[int] = []
        self._used = False
        self._handles = count(1)
        self._listeners: dict[int, Callable[[ua.DataValue], object]] = {}

    async def start(self) -> None:
        """From here on, keep-alives hold the session open while the bench takes its time."""
        if self._id not in self._session.publisher.feeds:
            self._used = False
            parameters = ua.CreateSubscriptionParameters(PUBLISHING_MS, LIFETIME, KEEP_ALIVE, 0, True)
            create = self._session.services.create_subscription
            created = await self._session.insist(lambda: create(parameters, self._published, self._on_gap))
            self._id, self.publishing_ms = created.SubscriptionId, finite(created.RevisedPublishingInterval)

    async def add(
        self, nodes: Sequence[ua.NodeId], sampling_ms: float, notify: Callable[[ua.DataValue], object] | None = None
    ) -> list[Grant]:
        grants = await self._add(nodes, sampling_ms, notify)
        if self._used and not self._items and [grant.status for grant in grants] == [CROWDED]:
            # The server has not freed the room of the deleted items, so take another subscription.
            self._id = None
            return await self._add(nodes, sampling_ms, notify)
        return grants

    async def _add(
        self, nodes: Sequence[ua.NodeId], sampling_ms: float, notify: Callable[[ua.DataValue], object] | None
    ) -> list[Grant]:
        session = self._session
        await self.start()
        handles = [next(self._handles) for _ in nodes]
        self._listeners |= dict.fromkeys(handles, notify) if notify else {}
        requests = [
            ua.MonitoredItemCreateRequest(
                ua.ReadValueId(node, ua.AttributeIds.Value),
                ua.MonitoringMode.Reporting,
                ua.MonitoringParameters(handle, sampling_ms, QueueSize=QUEUE if notify else 1, DiscardOldest=True),
            )
            for handle, node in zip(handles, nodes, strict=True)
        ]

        def send(batch: list[Any]) -> Any:
            parameters = ua.CreateMonitoredItemsParameters(self._id, ua.TimestampsToReturn.Source, batch)
            return session.services.create_monitored_items(parameters)

        try:
            results = await session.batched("monitor", send, requests)
        except ServiceFault as fault:
            if fault.status != CROWDED:
                raise
            return [Grant(CROWDED)] * len(nodes)
        self._items += [result.MonitoredItemId for result in results if result.StatusCode.is_good()]
        self._used |= bool(self._items)
        # A negative interval stands for the publishing interval.
        revised = ((name_of(each.StatusCode), finite(each.RevisedSamplingInterval)) for each in results)
        return [Grant(status, interval if interval >= 0 else self.publishing_ms) for status, interval in revised]

    async def clear(self) -> None:
        self._listeners.clear()
        size = len(self._items)
        while self._items:
            parameters = ua.DeleteMonitoredItemsParameters(self._id, self._items[:size])
            try:
                await self._session.ask(self._session.services.delete_monitored_items(parameters))
                del self._items[:size]
            except (ServiceFault, Trouble) as fault:
                if fault.status not in TOO_LARGE or size == 1:
                    # No requirement is about deleting; the items end with the session.
                    self._items.clear()
                size //= 2

    async def offers(self, nodes: Sequence[ua.NodeId], sampling_ms: float) -> list[Grant]:
        """What the server grants for each node when it is asked for this interval."""
        found: list[Grant] = []
        size = AT_ONCE
        while len(found) < len(nodes):
            grants = await self.add(nodes[len(found) : len(found) + size], sampling_ms)
            await self.clear()
            if size > 1 and any(grant.status == CROWDED for grant in grants):
                size //= 2
            else:
                found += grants
        return found

    def _published(self, result: Any) -> None:
        for notification in result.NotificationMessage.NotificationData or ():
            for change in getattr(notification, "MonitoredItems", None) or ():
                if listener := self._listeners.get(change.ClientHandle):
                    listener(change.Value)
