"""One session's Publish requests (Part 4, 5.14): every message once and in order, or else word of a gap."""

import asyncio
import time
from typing import Any

from asyncua import ua

from smi_conformance.ua.channel import undecodable
from smi_conformance.ua.errors import Lost, ServiceFault, Trouble, UaProblem
from smi_conformance.ua.requests import Requester
from smi_conformance.ua.services import Feed
from smi_conformance.ua.status import BUSY, TOO_LARGE, name_of, overflowed
from smi_conformance.ua.tap import count_packets_apart

# Sequence numbers run from 1 to this, and then start at 1 again.
LAST_NUMBER = 2**32 - 1
# Messages to ask for again; no retransmission queue is much deeper.
MAX_MISSED = 100
# Keep-alive periods without a message that are suspect. A server that counts 5 ms cycles on the 16 ms timer of
# Windows takes three.
OVERDUE = 5
# Seconds on top of that, and by which a keep-alive may trail another answer.
SLACK = 0.5
# Seconds to wait after each failure in a row. When they are used up, Publish has failed for good.
PAUSES = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3)
# Seconds. A server that held a Publish this long before it gave up on it had nothing to say.
HELD = 0.05


class Publisher:
    """It keeps one request waiting, which every server allows and which serves any number of subscriptions."""

    def __init__(self, session: Requester) -> None:
        self.feeds: dict[int, Feed] = {}
        self._session = session
        self._acknowledgements: list[Any] = []
        self._failures = 0
        self._stalled = False
        self._task: asyncio.Task[None] | None = None

    def add(self, feed: Feed) -> None:
        self.feeds[feed.granted.SubscriptionId] = feed
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._run())

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()

    async def _run(self) -> None:
        count_packets_apart()
        try:
            while self.feeds:
                feeds, sent = list(self.feeds.values()), time.monotonic()
                try:
                    result = await self._publish()
                except (ServiceFault, Trouble) as fault:
                    await self._failed(fault, feeds, time.monotonic() - sent)
                else:
                    self._acknowledgements, self._failures, self._stalled = [], 0, False
                    if feed := self.feeds.get(result.SubscriptionId):
                        await self._take(feed, result.NotificationMessage)
        except Lost as loss:
            self._session.end(loss)
        except Exception as error:
            self._gap(f"the suite could not take a notification ({type(error).__name__}: {error})")

    async def _publish(self) -> Any:
        request = asyncio.ensure_future(self._session.services.publish(self._acknowledgements))
        try:
            while not request.done():
                overdue = OVERDUE * min(feed.keep_alive for feed in self.feeds.values()) + SLACK
                await asyncio.wait([request], timeout=overdue)
                if not request.done() and not self._stalled and not self._session.busy:
                    await self._session.check_link()
                    await asyncio.wait([request], timeout=SLACK)
                    if not request.done() and not self._session.busy:
                        self._stalled = True
                        raise Trouble("BadTimeout", "the device's keep-alives stayed away", answer_lost=True)
            return request.result().Parameters
        except UaProblem:
            raise
        except Exception as error:
            raise undecodable(error) from None
        finally:
            request.cancel()

    async def _failed(self, fault: ServiceFault | Trouble, feeds: list[Feed], held: float) -> None:
        if fault.status == "BadNoSubscription":
            for feed in feeds:
                self._drop(feed, "the device no longer has the subscription")
            return
        if fault.status in TOO_LARGE:
            self._acknowledgements = []
        # The failure may have taken a message with it, which only the next keep-alive would show.
        recovered = [await self._republish(feed) for feed in feeds]
        if isinstance(fault, Trouble) and fault.answer_lost and not any(recovered):
            self._gap(str(fault))
        if held < HELD or fault.status != "BadTimeout":
            self._failures += 1
            if self._failures == len(PAUSES):
                self._gap(f"the device keeps answering Publish with {fault.status}")
            await asyncio.sleep(PAUSES[min(self._failures, len(PAUSES)) - 1])

    async def _take(self, feed: Feed, message: Any) -> None:
        """A keep-alive carries the number of the next message, so it shows a loss too."""
        number = message.SequenceNumber
        missed = (number - feed.expected) % LAST_NUMBER
        # Some servers count from elsewhere, or give a keep-alive no number or the last one.
        odd = not number or missed > (MAX_MISSED if feed.last is None else LAST_NUMBER // 2)
        for _ in range(0 if odd else missed):
            if missed > MAX_MISSED or not await self._republish(feed):
                feed.on_gap(f"notification message {feed.expected} never came, and the device did not send it again")
                break
        if number and (not odd or feed.last is None):
            feed.expected = number
        if message.NotificationData and message != feed.last:
            self._deliver(feed, message)
        feed.last = message

    async def _republish(self, feed: Feed) -> bool:
        for pause in PAUSES:
            request = self._session.services.session.republish(feed.granted.SubscriptionId, feed.expected)
            try:
                message = await self._session.try_asking(request)
            except (ServiceFault, Trouble) as fault:
                if fault.status not in BUSY:
                    return False
                await asyncio.sleep(pause)
                continue
            if found := bool(message and message.SequenceNumber == feed.expected and message.NotificationData):
                self._deliver(feed, message)
            return found
        return False

    def _deliver(self, feed: Feed, message: Any) -> None:
        subscription = feed.granted.SubscriptionId
        feed.expected, feed.last = message.SequenceNumber % LAST_NUMBER + 1, message
        self._acknowledgements.append(ua.SubscriptionAcknowledgement(subscription, message.SequenceNumber))
        for notification in message.NotificationData:
            if isinstance(notification, ua.StatusChangeNotification):
                self._drop(feed, f"the device ended the subscription with {name_of(notification.Status)}")
            elif any(overflowed(change.Value) for change in getattr(notification, "MonitoredItems", ())):
                feed.on_gap("a queue of notifications overflowed on the device")
        feed.deliver(ua.PublishResult(subscription, NotificationMessage=message))

    def _drop(self, feed: Feed, cause: str) -> None:
        if self.feeds.pop(feed.granted.SubscriptionId, None):
            feed.on_gap(cause)

    def _gap(self, cause: str) -> None:
        # One listener may have several feeds.
        for on_gap in dict.fromkeys(feed.on_gap for feed in self.feeds.values()):
            on_gap(cause)
