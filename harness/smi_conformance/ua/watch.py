"""Subscriptions that ask for every change, and report what the server granted."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from asyncua import ua

from smi_conformance.ua.errors import ServiceFault, Trouble
from smi_conformance.ua.session import Session
from smi_conformance.ua.status import BUSY, TOO_LARGE, is_trouble, name_of, status_of

PUBLISHING_MS = 5.0
QUEUE = 100
# Keep-alives hold the session open while a test sends nothing, and show a lost message or a dead link.
KEEP_ALIVE_MS = 500.0
# In keep-alives: a minute.
LIFETIME = 120
FULL = "BadTooManyMonitoredItems"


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
    """As many subscriptions on the server as its limit on items calls for."""

    def __init__(
        self,
        session: Session,
        notify: Callable[[int, ua.DataValue], object],
        on_gap: Callable[[str], object] | None = None,
    ) -> None:
        """Both are called in the loop's thread.

        `notify` gets a node's index among all added, and its value. `on_gap` gets the cause when notifications
        may have been lost.
        """
        self._session = session
        self._notify = notify
        self._on_gap = on_gap or (lambda cause: None)
        # The one that takes the next items, and whether it has any.
        self._created: Any = None
        self._used = False
        self._count = 0

    async def add(self, nodes: Sequence[ua.NodeId], sampling_ms: float = 0) -> list[Grant]:
        """Raises Trouble if the server has no room for them."""
        handles = range(self._count + 1, self._count + 1 + len(nodes))
        self._count += len(nodes)
        due = [
            ua.MonitoredItemCreateRequest(
                ua.ReadValueId(node, ua.AttributeIds.Value),
                ua.MonitoringMode.Reporting,
                ua.MonitoringParameters(handle, sampling_ms, QueueSize=QUEUE, DiscardOldest=True),
            )
            for handle, node in zip(handles, nodes, strict=True)
        ]
        grants: dict[int, Grant] = {}
        while due:
            if self._created is None or self._created.SubscriptionId not in self._session.publisher.feeds:
                self._created, self._used = await self._create(), False
            for request, grant in zip(due, await self._monitor(due), strict=True):
                grants[request.RequestedParameters.ClientHandle] = grant
                self._used |= grant.status.startswith("Good")
            if due := [each for each in due if grants[each.RequestedParameters.ClientHandle].status == FULL]:
                if not self._used:
                    raise Trouble(FULL, f"the device has no room to monitor {len(due)} more variables ({FULL})")
                self._created = None
        return [grants[handle] for handle in handles]

    async def _monitor(self, requests: list[Any]) -> list[Grant]:
        session, created = self._session, self._created

        def refused(batch: list[Any], status: str) -> list[Any]:
            return [ua.MonitoredItemCreateResult(ua.StatusCode(status))] * len(batch)

        async def send(batch: list[Any]) -> list[Any]:
            parameters = ua.CreateMonitoredItemsParameters(created.SubscriptionId, ua.TimestampsToReturn.Source, batch)
            try:
                return list(await session.services.create_monitored_items(parameters))
            except ServiceFault as fault:
                if fault.status != FULL:
                    raise
            except Trouble as trouble:
                if trouble.answer_lost or trouble.status not in (*TOO_LARGE, *BUSY):
                    raise
                # Item by item, so that a half that is already made is not asked for again.
                return refused(batch, trouble.status)
            # Some servers refuse the whole request, though a part would fit.
            if not (half := len(batch) // 2):
                return refused(batch, FULL)
            first = await send(batch[:half])
            full = name_of(first[-1].StatusCode) == FULL
            return first + (refused(batch[half:], FULL) if full else await send(batch[half:]))

        publishing = created.RevisedPublishingInterval / 1000
        return [
            Grant(
                name_of(item.StatusCode),
                # A negative interval stands for the publishing interval.
                item.RevisedSamplingInterval / 1000 if item.RevisedSamplingInterval >= 0 else publishing,
                publishing,
                item.RevisedQueueSize,
            )
            for item in await session.batched("monitor", send, requests)
        ]

    async def _create(self) -> Any:
        def counts(interval: float) -> tuple[float, int, int]:
            keep_alive = max(1, int(KEEP_ALIVE_MS / max(interval, 1)))
            return interval, LIFETIME * keep_alive, keep_alive

        session, services = self._session, self._session.services
        parameters = ua.CreateSubscriptionParameters(*counts(PUBLISHING_MS), 0, True)
        try:
            created = await session.insist(
                lambda: services.create_subscription(parameters, self._published, self._on_gap)
            )
        except ServiceFault as fault:
            if fault.status != "BadTooManySubscriptions":
                raise
            raise Trouble(fault.status, f"the device has no room for another subscription ({fault.status})") from None
        interval = created.RevisedPublishingInterval
        if interval * created.RevisedMaxKeepAliveCount > 3 * KEEP_ALIVE_MS:
            modified = ua.ModifySubscriptionParameters(created.SubscriptionId, *counts(interval))
            with suppress(ServiceFault, Trouble):
                if revised := await session.try_asking(services.update_subscription(modified)):
                    created.RevisedPublishingInterval = revised.RevisedPublishingInterval
                    created.RevisedMaxKeepAliveCount = revised.RevisedMaxKeepAliveCount
        return created

    def _published(self, result: Any) -> None:
        for notification in result.NotificationMessage.NotificationData or ():
            for change in getattr(notification, "MonitoredItems", None) or ():
                if is_trouble(status := status_of(change.Value)):
                    self._on_gap(f"a notification had the status {status} and no value")
                elif 0 < change.ClientHandle <= self._count:
                    self._notify(change.ClientHandle - 1, change.Value)
