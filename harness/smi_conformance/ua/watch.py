"""Subscriptions that ask for every change, and report what the server granted."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from asyncua import ua

from smi_conformance.ua.errors import ServiceFault
from smi_conformance.ua.session import Session

PUBLISHING_MS = 5.0
QUEUE = 100
# Keep-alives hold the session open while a test sends nothing.
KEEP_ALIVE_MS = 1000.0


@dataclass(frozen=True)
class Grant:
    """Intervals are in seconds."""

    status: str
    sampling: float
    publishing: float
    queue: int

    @property
    def lag(self) -> float:
        """The longest that a change should take to be notified."""
        return self.sampling + self.publishing

    @property
    def blind(self) -> float:
        """A value that lasts no longer than this may never be notified."""
        return self.sampling if self.queue >= 10 else self.lag


class Subscription:
    def __init__(self, session: Session, notify: Callable[[int, ua.DataValue], object]) -> None:
        """`notify` is called in the loop's thread, with a node's index among all added, and its value."""
        self._session = session
        self._notify = notify
        self._created: Any = None
        self._count = 0

    async def add(self, nodes: Sequence[ua.NodeId], sampling_ms: float = 0) -> list[Grant]:
        session = self._session
        created = self._created = self._created or await self._create()
        requests = [
            ua.MonitoredItemCreateRequest(
                ua.ReadValueId(node, ua.AttributeIds.Value),
                ua.MonitoringMode.Reporting,
                ua.MonitoringParameters(handle, sampling_ms, QueueSize=QUEUE, DiscardOldest=True),
            )
            for handle, node in enumerate(nodes, self._count + 1)
        ]
        self._count += len(nodes)

        def send(batch: list[Any]) -> Any:
            return session.services.create_monitored_items(
                ua.CreateMonitoredItemsParameters(created.SubscriptionId, ua.TimestampsToReturn.Source, batch)
            )

        publishing = created.RevisedPublishingInterval / 1000
        return [
            Grant(item.StatusCode.name, item.RevisedSamplingInterval / 1000, publishing, item.RevisedQueueSize)
            for item in await session.batched("monitor", send, requests)
        ]

    async def _create(self) -> Any:
        def counts(interval: float) -> tuple[float, int, int]:
            keep_alive = max(1, int(KEEP_ALIVE_MS / max(interval, 1)))
            return interval, 60 * keep_alive, keep_alive

        session = self._session
        parameters = ua.CreateSubscriptionParameters(*counts(PUBLISHING_MS), 0, True)
        created = await session.ask(session.services.create_subscription(parameters, self._published))
        interval = created.RevisedPublishingInterval
        if interval * created.RevisedMaxKeepAliveCount > 3 * KEEP_ALIVE_MS:
            modified = ua.ModifySubscriptionParameters(created.SubscriptionId, *counts(interval))
            with suppress(ServiceFault):
                await session.ask(session.services.update_subscription(modified))
        return created

    def _published(self, result: Any) -> None:
        for notification in result.NotificationMessage.NotificationData or ():
            for change in getattr(notification, "MonitoredItems", None) or ():
                if 0 < change.ClientHandle <= self._count:
                    self._notify(change.ClientHandle - 1, change.Value)
