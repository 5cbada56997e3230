"""Habits of other OPC UA stacks, for relay.py. None is a breach of SMI."""

import random
import time
import uuid
from dataclasses import fields, is_dataclass
from datetime import UTC, datetime, timedelta

from asyncua import ua
from asyncua.ua.ua_binary import struct_to_binary

from smi_conformance.reference.settings import APPLICATION_URI
from support.relay import Habit, fault

# Where the reference device has its nodes.
OWN, OWN_URI = 2, f"{APPLICATION_URI}:nodes"


def rewrite(value, change):
    """Applies `change` to everything in a message, from the inside out."""
    if isinstance(value, list):
        value = [rewrite(each, change) for each in value]
    elif is_dataclass(value) and not isinstance(value, ua.NodeId | ua.StatusCode | ua.ExtensionObject):
        for name in (each.name for each in fields(value)):
            setattr(value, name, rewrite(getattr(value, name), change))
    return change(value)


def changes(message):
    notifications = message.body.Parameters.NotificationMessage.NotificationData or ()
    return [change for each in notifications for change in getattr(each, "MonitoredItems", None) or ()]


# The channel


class UnevenBuffers(Habit):
    """It sends larger chunks than it takes."""

    def Acknowledge(self, message):
        message.body.ReceiveBufferSize, message.body.SendBufferSize = 8192, 65535

    def request(self, message):
        if max(message.chunks) > 8192:
            self.wire.hang_up("BadTcpMessageTooLarge")


class OneChunk(UnevenBuffers):
    """It takes one chunk for a request, and sends many small ones for an answer."""

    def Acknowledge(self, message):
        super().Acknowledge(message)
        message.body.MaxChunkCount = 1
        self.wire.chunk_size[self.wire.suite] = 100

    def request(self, message):
        super().request(message)
        if len(message.chunks) > 1:
            self.wire.hang_up("BadRequestTooLarge")


class SmallRequests(Habit):
    """It states its limit only when a session is created."""

    def CreateSessionResponse(self, message):
        message.body.Parameters.MaxRequestMessageSize = 3000

    def request(self, message):
        if sum(message.chunks) - 24 * len(message.chunks) > 3000:
            self.wire.hang_up("BadRequestTooLarge")


class ClockBehind(Habit):
    """Its tokens are short, it keeps using the first, and it refuses requests that are dated far from its own time."""

    skew = -timedelta(days=400)
    lifetime = 200

    def OpenSecureChannelResponse(self, message):
        token = message.body.Parameters.SecurityToken
        token.CreatedAt = message.body.ResponseHeader.Timestamp = datetime.now(UTC) + self.skew
        token.RevisedLifetime = self.lifetime

    def request(self, message):
        if abs(message.body.RequestHeader.Timestamp - datetime.now(UTC) - self.skew) > timedelta(minutes=5):
            self.wire.answer(message, "BadInvalidTimestamp")

    def response(self, message):
        self.head = message.head = getattr(self, "head", message.head)


class ClockAhead(ClockBehind):
    skew = timedelta(days=400)


class WrappingChunks(Habit):
    def Acknowledge(self, message):
        self.wire.sequence[self.wire.suite] = 2**32 - 6


class NullArrays(Habit):
    """Every empty array is a null one."""

    def response(self, message):
        rewrite(message.body, lambda value: None if isinstance(value, list) and not value else value)


class Diagnostics(Habit):
    """Unasked, and three deep."""

    def response(self, message):
        body = struct_to_binary(message.body)
        # After the type, the timestamp, the handle and the result.
        at = len(message.body.TypeId.to_binary()) + 16
        message.body = (
            body[:at] + b"\x45" + bytes(8) + b"\x70\x04\0\0\0deep\0\0\x0a\x80\x01" + bytes(4) + body[at + 1 :]
        )


class GoodSubcodes(Habit):
    def response(self, message):
        def change(value):
            # GoodClamped, with a limit flag.
            return ua.StatusCode(0x00300500) if isinstance(value, ua.StatusCode) and not value.value else value

        rewrite(message.body, change)


# The session


class ShortSession(Habit):
    seconds = 3
    last = None

    def CreateSessionResponse(self, message):
        message.body.Parameters.RevisedSessionTimeout = self.seconds * 1000

    def request(self, message):
        if not message.body.RequestHeader.AuthenticationToken.is_null():
            if self.last and time.monotonic() - self.last > self.seconds:
                return self.wire.answer(message, "BadSessionIdInvalid")
            self.last = time.monotonic()
        return None


class NoEndpoints(Habit):
    def CreateSessionResponse(self, message):
        message.body.Parameters.ServerEndpoints = []
        message.body.Parameters.ServerCertificate = b""


class Busy(Habit):
    """It does not begin on every fifth request of each service."""

    def request(self, message):
        name = type(message.body).__name__
        if "Session" not in name and self.every(5, name):
            self.wire.answer(message, "BadServerTooBusy")


class AbortedAnswers(Habit):
    """Only those that the suite can ask for again."""

    def ReadResponse(self, message):
        if self.every(3):
            message.aborted = "BadOutOfMemory"

    BrowseResponse = ReadResponse


class FewOperations(Habit):
    """The results after the second in a request are refused one by one."""

    def ReadResponse(self, message):
        results = message.body.Results
        results[2:] = [ua.DataValue(StatusCode=ua.StatusCode("BadTooManyOperations")) for _ in results[2:]]

    def CreateMonitoredItemsRequest(self, message):
        del message.body.Parameters.ItemsToCreate[2:]

    def CreateMonitoredItemsResponse(self, message):
        refused = message.request.Parameters.ItemsToCreate[len(message.body.Results) :]
        message.body.Results += [ua.MonitoredItemCreateResult(ua.StatusCode("BadTooManyOperations")) for _ in refused]


# Browsing


class StrictView(Habit):
    def BrowseRequest(self, message):
        if message.body.Parameters.View.Timestamp.year > 1601:
            self.wire.answer(message, "BadViewTimestampInvalid")


class OneContinuationPoint(Habit):
    """Three references to a page, and only the newest point is kept."""

    point, rest = None, ()

    def page(self, result, references):
        result.References = references[:3]
        if references[3:]:
            self.point = result.ContinuationPoint = uuid.uuid4().bytes
            self.rest = references[3:]
        return result

    def BrowseResponse(self, message):
        for result in message.body.Results:
            self.page(result, result.References or [])

    def BrowseNextRequest(self, message):
        forgotten = ua.BrowseResult(ua.StatusCode("BadContinuationPointInvalid"))
        points = message.body.Parameters.ContinuationPoints
        results = [self.page(ua.BrowseResult(), self.rest) if each == self.point else forgotten for each in points]
        self.wire.answer(message, ua.BrowseNextResponse(Parameters=ua.BrowseNextResult(results)))


class OtherIdentifiers(Habit):
    """Its nodes have GUIDs, opaque IDs and strings in turn."""

    def response(self, message):
        def change(node):
            if not (isinstance(node, ua.NodeId) and node.NamespaceIndex == OWN and isinstance(node.Identifier, int)):
                return node
            number = node.Identifier
            return ua.NodeId((uuid.UUID(int=number), number.to_bytes(4), f"ä;ns=1;i={number}")[number % 3], OWN)

        rewrite(message.body, change)

    def request(self, message):
        def change(node):
            match node:
                case ua.NodeId(Identifier=uuid.UUID() as guid, NamespaceIndex=2):
                    return ua.NodeId(guid.int, OWN)
                case ua.NodeId(Identifier=bytes() as raw, NamespaceIndex=2):
                    return ua.NodeId(int.from_bytes(raw), OWN)
                case ua.NodeId(Identifier=str() as text, NamespaceIndex=2):
                    return ua.NodeId(int(text.rpartition("=")[2]), OWN)
            return node

        rewrite(message.body, change)


class TwiceAndAbroad(Habit):
    """Each child is there twice, after a namesake on another server."""

    def BrowseResponse(self, message):
        for result in message.body.Results:
            own = result.References or []
            far = ua.ExpandedNodeId(1, OWN, ServerIndex=3)
            namesakes = [
                ua.ReferenceDescription(NodeId=far, BrowseName=each.BrowseName, NodeClass=each.NodeClass)
                for each in own
            ]
            result.References = [*namesakes, *own, *own]


class NamespaceUris(Habit):
    def BrowseResponse(self, message):
        def change(node):
            if type(node) is not ua.NodeId or node.NamespaceIndex not in (0, OWN):
                return node
            uri = OWN_URI if node.NamespaceIndex else "http://opcfoundation.org/UA/"
            return ua.ExpandedNodeId(node.Identifier, 0, NamespaceUri=uri)

        for result in message.body.Results:
            for found in result.References or ():
                found.NodeId, found.TypeDefinition = change(found.NodeId), change(found.TypeDefinition)


# Subscriptions


class SmallSubscriptions(Habit):
    """It refuses a whole request that would take a subscription above three items."""

    def CreateMonitoredItemsRequest(self, message):
        parameters = message.body.Parameters
        if self.counts[parameters.SubscriptionId] + len(parameters.ItemsToCreate) > 3:
            self.wire.answer(message, "BadTooManyMonitoredItems")

    def CreateMonitoredItemsResponse(self, message):
        taken = sum(result.StatusCode.is_good() for result in message.body.Results)
        self.counts[message.request.Parameters.SubscriptionId] += taken


class PublishErrors(Habit):
    def PublishRequest(self, message):
        if self.every(2) or not message.body.RequestHeader.TimeoutHint:
            status = ("BadTimeout", "BadTooManyPublishRequests", "BadInternalError")[self.counts[""] % 3]
            self.wire.answer(message, status)


class LostNotifications(Habit):
    """Every other message is aborted, cut short or replaced by a fault, and can be republished."""

    def PublishResponse(self, message):
        if changes(message) and self.every(2):
            match self.counts[""] % 3:
                case 0:
                    message.aborted = "BadOutOfMemory"
                case 1:
                    message.body = struct_to_binary(message.body)[:-20]
                case 2:
                    message.body = fault("BadTimeout")


class WrappingNotifications(Habit):
    @staticmethod
    def shift(holder, name, by):
        if number := getattr(holder, name):
            setattr(holder, name, (number - 1 + by) % (2**32 - 1) + 1)

    def PublishResponse(self, message):
        self.shift(message.body.Parameters.NotificationMessage, "SequenceNumber", -3)

    def RepublishResponse(self, message):
        self.shift(message.body.NotificationMessage, "SequenceNumber", -3)

    def PublishRequest(self, message):
        for each in message.body.Parameters.SubscriptionAcknowledgements:
            self.shift(each, "SequenceNumber", 3)

    def RepublishRequest(self, message):
        self.shift(message.body.Parameters, "RetransmitSequenceNumber", 3)


# Trouble that the suite cannot get round. It must not be taken for the device's doing.


class AbortedWrites(Habit):
    def CallResponse(self, message):
        if len(message.request.Parameters.MethodsToCall[0].InputArguments) == 2:
            message.aborted = "BadEncodingLimitsExceeded"


class CallsTimeOut(Habit):
    def CallRequest(self, message):
        if self.every(2):
            self.wire.answer(message, "BadTimeout")


class HangsUp(Habit):
    def CallRequest(self, message):
        if self.every(2):
            self.wire.hang_up("BadTcpNotEnoughResources")


class NoSubscriptions(Habit):
    def CreateSubscriptionRequest(self, message):
        self.wire.answer(message, "BadTooManySubscriptions")


class ForgottenNotifications(Habit):
    """After the first, they are lost for good."""

    def PublishResponse(self, message):
        if changes(message) and message.body.Parameters.NotificationMessage.SequenceNumber > 1:
            message.aborted = "BadOutOfMemory"

    def RepublishRequest(self, message):
        self.wire.answer(message, "BadMessageNotAvailable")


# From the suite's side to the device's. A combination keeps this order, since later ones read what earlier ones leave.
HARMLESS = (
    *(Diagnostics, UnevenBuffers, OneChunk, SmallRequests, WrappingChunks, ShortSession),
    *(LostNotifications, AbortedAnswers, NullArrays, ClockBehind, ClockAhead, NoEndpoints),
    *(GoodSubcodes, Busy, PublishErrors),
    *(StrictView, OneContinuationPoint, TwiceAndAbroad, NamespaceUris, OtherIdentifiers),
    *(SmallSubscriptions, FewOperations, WrappingNotifications),
)
HINDERING = (AbortedWrites, CallsTimeOut, HangsUp, NoSubscriptions, ForgottenNotifications)


def combination(seed, size=7):
    # A server has one clock.
    clock = random.Random(seed).choice([ClockBehind, ClockAhead])
    chosen = random.Random(seed).sample([each for each in HARMLESS if each is not clock], size)
    return sorted(chosen, key=HARMLESS.index)
