"""Habits that the OPC UA layer passes on, so that driving and judging must allow for them. None is a breach of SMI."""

import socket
import threading
import time
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from asyncua import ua

from support.habits import OWN, changes, rewrite
from support.relay import Habit

START_TIME = ua.NodeId(ua.ObjectIds.Server_ServerStatus_StartTime)


def results(message, wanted):
    """The values in a ReadResponse whose node `wanted` picks."""
    asked = zip(message.request.Parameters.NodesToRead, message.body.Results, strict=True)
    return [data for read, data in asked if read.AttributeId == ua.AttributeIds.Value and wanted(read.NodeId)]


def own(node):
    return node.NamespaceIndex == OWN


# Time


class Latency(Habit):
    def response(self, message):
        message.delay += 0.01


class AnswersTrail(Habit):
    """The answer to a call comes after the notifications of what the call did."""

    def CallResponse(self, message):
        message.delay += 0.03


class SlowPublishing(Habit):
    """It grants a longer publishing interval, and keeps to it."""

    def CreateSubscriptionResponse(self, message):
        granted = message.body.Parameters
        granted.RevisedPublishingInterval, granted.RevisedMaxKeepAliveCount = 100, 6

    def PublishResponse(self, message):
        message.delay += 0.08


class OnlyTheLatest(SlowPublishing):
    """It grants a queue of one."""

    def CreateMonitoredItemsResponse(self, message):
        for result in message.body.Results:
            result.RevisedQueueSize = 1

    def PublishResponse(self, message):
        super().PublishResponse(message)
        for each in message.body.Parameters.NotificationMessage.NotificationData or ():
            each.MonitoredItems = list({change.ClientHandle: change for change in each.MonitoredItems}.values())


class OddTimestamps(Habit):
    """Those of its values run backwards from the end of time."""

    def PublishResponse(self, message):
        for change in changes(message):
            self.every(1)
            change.Value.SourceTimestamp = datetime(9999, 1, 1, tzinfo=UTC) - timedelta(seconds=self.counts[""])


# Values


class RepeatedNotifications(Habit):
    def PublishResponse(self, message):
        for each in message.body.Parameters.NotificationMessage.NotificationData or ():
            each.MonitoredItems = [deepcopy(change) for change in each.MonitoredItems for _ in range(2)]


class OtherOrder(Habit):
    """The variables in one message come last first. Each one's own values keep their order."""

    def PublishResponse(self, message):
        for each in message.body.Parameters.NotificationMessage.NotificationData or ():
            each.MonitoredItems.sort(key=lambda change: -change.ClientHandle)


class NullStrings(Habit):
    def response(self, message):
        def change(value):
            empty = isinstance(value, ua.Variant) and value.Value == ""
            return ua.Variant(None, ua.VariantType.String) if empty else value

        rewrite(message.body, change)


class SometimesUncertain(Habit):
    def ReadResponse(self, message):
        for data in results(message, own) if self.every(4) else ():
            data.StatusCode = ua.StatusCode("UncertainNoCommunicationLastUsableValue")


class SometimesOutOfTouch(Habit):
    def ReadResponse(self, message):
        for data in results(message, own) if self.every(5) else ():
            data.Value, data.StatusCode = None, ua.StatusCode("BadNoCommunication")


class OtherRefusals(Habit):
    """It has another status for a command that it does not take."""

    def CallResponse(self, message):
        for result in message.body.Results:
            if result.StatusCode.name == "BadInvalidState":
                result.StatusCode = ua.StatusCode("BadNotExecutable")


# Boots and dials


class NoStartTime(Habit):
    def ReadResponse(self, message):
        for data in results(message, lambda node: node == START_TIME):
            self.change(data)

    def change(self, data):
        data.Value, data.StatusCode = None, ua.StatusCode("BadNodeIdUnknown")


class SameStartTime(NoStartTime):
    """With no battery, its clock starts at the same date after each boot."""

    def change(self, data):
        data.Value = ua.Variant(datetime(1970, 1, 1, tzinfo=UTC))


class MovingStartTime(NoStartTime):
    """It works its StartTime out from its uptime, a little differently each time."""

    def change(self, data):
        self.wire.shared["drift"] += 1
        data.Value = ua.Variant(data.Value.Value + timedelta(microseconds=self.wire.shared["drift"]))


class WanderingStartTime(NoStartTime):
    """Its StartTime is an hour back, and moves by a millisecond from one session to the next."""

    def CreateSessionRequest(self, message):
        self.wire.shared["wander"] += 1

    def change(self, data):
        data.Value = ua.Variant(data.Value.Value - timedelta(hours=1, milliseconds=self.wire.shared["wander"] % 2))


class SessionsLinger(Habit):
    """It refuses every third session, as one does whose last session is not cleared away yet."""

    def CreateSessionRequest(self, message):
        self.wire.shared["sessions"] += 1
        if self.wire.shared["sessions"] % 3 == 0:
            self.wire.answer(message, "BadTooManySessions")


class NoGoodbye(Habit):
    """It hangs up on CloseSession in place of an answer."""

    def CloseSessionResponse(self, message):
        raise ConnectionAbortedError


class SpareDial(Habit):
    """Once a dial is in use it opens another (Part 6, 7.1.3), which lasts as long as the first."""

    def ReverseHello(self, message):
        self.hello = message.body

    def Hello(self, message):
        if self.wire.dialled:
            threading.Thread(target=self.spare, args=[self.wire.suite.getpeername()], daemon=True).start()

    def spare(self, address):
        with suppress(OSError), socket.create_connection(address, 5) as spare:
            spare.sendall(self.hello.encode())
            while self.wire.device.fileno() >= 0:
                time.sleep(0.005)


class LateDial(Habit):
    """Its stack takes wall time to dial, whatever the clock of its timers does."""

    seconds = 0.7

    def ReverseHello(self, message):
        message.delay += self.seconds


class OtherAddress(Habit):
    def ReverseHello(self, message):
        message.body = replace(message.body, endpoint_url="opc.tcp://device.invalid:4840/ä")


# What may leave a check undecided. It must not be taken for the device's doing.


class UncertainValues(Habit):
    def ReadResponse(self, message):
        for data in results(message, own):
            data.StatusCode = ua.StatusCode("UncertainLastUsableValue")

    def PublishResponse(self, message):
        for change in changes(message):
            change.Value.StatusCode = ua.StatusCode("UncertainLastUsableValue")


class LinkDrops(Habit):
    """With no reboot behind it."""

    def ReadRequest(self, message):
        if self.every(14):
            raise ConnectionAbortedError


class LosesCallAnswers(Habit):
    """The link drops when the device has acted and its answer is on the way."""

    def CallResponse(self, message):
        if self.every(3):
            raise ConnectionAbortedError


OF_BOOTS = (NoStartTime, SameStartTime, MovingStartTime, SessionsLinger, NoGoodbye, SpareDial, LateDial, OtherAddress)
HARMLESS = (
    *(Latency, AnswersTrail, SlowPublishing, OnlyTheLatest, OddTimestamps),
    *(RepeatedNotifications, OtherOrder, NullStrings, OtherRefusals, SometimesUncertain, SometimesOutOfTouch),
    *OF_BOOTS,
)
HINDERING = (UncertainValues, LinkDrops, LosesCallAnswers)
