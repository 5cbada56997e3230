"""The OPC UA layer against a real server, behind a relay that plays other stacks."""

import asyncio
import io
import random
import threading
import time
from contextlib import ExitStack
from dataclasses import replace

import pytest
from asyncua import ua
from asyncua.ua.ua_binary import struct_to_binary

from smi_conformance.driving.tree import Tree
from smi_conformance.profile.fields import host_and_port
from smi_conformance.ua import browse, channel, publishing, requests, watch
from smi_conformance.ua import session as sessions
from smi_conformance.ua.connect import Security, Server
from smi_conformance.ua.errors import (
    ConnectionRefused,
    Lost,
    NoAnswer,
    NotRunning,
    ServiceFault,
    Silent,
    Trouble,
    Unanswered,
)
from smi_conformance.ua.files import File, Upload
from smi_conformance.ua.loop import Loop
from smi_conformance.ua.session import status_of, value_of
from support import habits
from support.device_habits import MovingStartTime
from support.habits import HARMLESS, changes
from support.local_server import closed_port, local_server
from support.product import eventually
from support.relay import Habit, Habits, fault, relay

NAMES = [f"v{number}" for number in range(8)]
PAYLOAD = random.Random(1).randbytes(70_000)
PATIENCE = 6


class Device:
    """Eight variables, a method that counts its calls, and a file."""

    def __init__(self, local):
        self.local, self.calls, self.written = local, 0, bytearray()
        local.loop.run(self._build, local.device)

    async def _build(self, server):
        root = await server.objects.add_object(server.namespace, "Root")
        self.variables = [(await root.add_variable(server.namespace, name, 0)).nodeid for name in NAMES]
        self.method = root.nodeid, (await server.add_method(root, "Count", self._count)).nodeid
        await server.add_file(root, "File", self._open, self._write, lambda *_: "Good")

    def _count(self, session):
        self.calls += 1
        return "Good"

    def _open(self, session, mode):
        self.written.clear()
        return [ua.Variant(7, ua.VariantType.UInt32)]

    def _write(self, session, handle, data):
        self.written += data
        return "Good"

    def set(self, index, value):
        async def write():
            self.local.device.write(self.variables[index], ua.Variant(value))

        self.local.loop.run(write)


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    with local_server(tmp_path_factory.mktemp("wire")) as local:
        yield Device(local)


class Client:
    def __init__(self, device, stack):
        self.device, self.stack, self.habits, self.loop = device, stack, Habits(), Loop()
        stack.callback(self.loop.close)
        port = stack.enter_context(self.habits.relay(0, host_and_port(device.local.url)[1]))
        self.server = Server(f"opc.tcp://127.0.0.1:{port}", Security(), PATIENCE)
        self.run, self.lost, self.gaps, self.notified = self.loop.run, threading.Event(), [], []

    def open(self, *chosen, timeout=PATIENCE):
        self.habits.now = chosen
        session = self.session = self.run(self.server.open)
        self.stack.callback(self.run, session.close)
        session.timeout, session.on_lost, self.wire = timeout, self.lost.set, self.habits.wires[-1]
        return session

    def subscribe(self, nodes):
        def notify(index, data):
            self.notified.append((index, value_of(data)))

        grants = self.run(watch.Subscription(self.session, notify, self.gaps.append).add, nodes)
        eventually(lambda: len(self.notified) >= len(nodes))
        return grants

    def watch(self, *chosen):
        """A subscription to one variable, after whose first value the habits begin."""
        self.open()
        self.subscribe(self.device.variables[:1])
        self.wire.habits = [habit(self.wire) for habit in chosen]

    def file(self):
        node = self.run(Tree(self.session).node_at, "Root/File")
        [methods] = self.run(browse.related, self.session, [node.id])
        return File(node.id, *(browse.named(methods, name).id for name in ("Open", "Write", "Close")))

    def upload(self, timeout=None):
        upload = Upload(self.session, self.file())
        assert self.run(upload.open, timeout).startswith("Good")
        return self.run(upload.write, io.BytesIO(PAYLOAD), len(PAYLOAD), None, timeout)


@pytest.fixture
def client(device, monkeypatch):
    for module in (sessions, requests):
        monkeypatch.setattr(module, "PAUSES", (0.001,) * 4)
    device.calls = 0
    for index in range(len(NAMES)):
        device.set(index, 0)
    with ExitStack() as stack:
        yield Client(device, stack)


def habit(**hooks):
    return type("Once", (Habit,), hooks)


def refusing(request, status):
    return habit(**{request: lambda self, message: self.wire.answer(message, status)})


def swallow(self, message):
    message.body = None


@pytest.mark.parametrize(
    "chosen",
    [*([each] for each in HARMLESS), *(habits.combination(seed) for seed in range(8))],
    ids=lambda chosen: "+".join(each.__name__ for each in chosen),
)
def test_every_service_gives_the_same_under_a_harmless_habit(client, device, chosen):
    session = client.open(*chosen)
    assert client.run(session.running) and session.start_time
    root = client.run(Tree(session).node_at, "Root")
    [children, again] = client.run(browse.related, session, [root.id] * 2)
    assert [child.name for child in children] == [*NAMES, "Count", "File"] and again == children
    assert children[-1].type == ua.NodeId(ua.ObjectIds.FileType)
    variables = [child.id for child in children[:8]]
    assert all(grant.status.startswith("Good") for grant in client.subscribe(variables))
    for value in range(1, 7):
        device.set(value, value)
        eventually(lambda value=value: (value, value) in client.notified)
        assert client.run(session.call, root.id, children[8].id)[0].startswith("Good")
    assert sorted(client.notified) == sorted([(index, 0) for index in range(8)] + [(n, n) for n in range(1, 7)])
    assert [value_of(data) for data in client.run(session.read, variables * 20)] == [*range(7), 0] * 20
    assert client.upload() == "Good" and device.written == PAYLOAD
    assert (device.calls, client.gaps, session.ended) == (6, [], False)


# The channel


@pytest.mark.parametrize("clock", [habits.ClockBehind, habits.ClockAhead])
def test_a_token_is_renewed_by_our_own_clock_and_then_used(client, clock):
    began, session = time.monotonic(), client.open(clock)
    eventually(lambda: len(client.habits.sent(ua.GetEndpointsRequest)) >= 3)
    assert client.run(session.running)
    renewals = len(client.habits.sent(ua.OpenSecureChannelRequest)) - 1
    assert 3 <= renewals <= (time.monotonic() - began) * 1000 / clock.lifetime / channel.RENEW_AFTER
    # Only the two of `running`.
    assert len(client.habits.sent(ua.ReadRequest)) == 2


def test_an_error_message_ends_the_session_with_its_cause(client, device):
    session = client.open(habit(CallRequest=lambda self, _: self.wire.hang_up("BadTcpInternalError")))
    with pytest.raises(Lost) as raised:
        client.run(session.call, *device.method)
    assert raised.value.status == "BadTcpInternalError" and client.lost.is_set()
    assert session.cause == 'the device closed the connection with BadTcpInternalError ("as is its habit")'


def test_a_skipped_chunk_ends_the_session(client):
    session = client.open()
    client.wire.sequence[client.wire.suite] += 1
    with pytest.raises(Lost, match="sequence number 5 follows 3"):
        client.run(session.running)


def test_an_endless_answer_ends_the_session(client, device, monkeypatch):
    session = client.open(habits.OneChunk)
    monkeypatch.setattr(channel, "MAX_RESPONSE", 500)
    with pytest.raises(Lost, match="longer than 500 bytes"):
        client.run(session.read, device.variables * 8)


def test_a_request_above_the_stated_limit_is_never_sent(client, device):
    session = client.open(habits.SmallRequests)
    with pytest.raises(Trouble, match="above the device's limit, 3000"):
        client.run(session.call, *device.method, [ua.Variant(PAYLOAD)])
    assert client.run(session.running)


def test_a_failed_handshake_has_a_type(client):
    with closed_port() as port, pytest.raises(ConnectionRefused):
        client.run(Server(f"opc.tcp://127.0.0.1:{port}", Security(), PATIENCE).open)
    with pytest.raises(NotRunning):
        client.open(refusing("CreateSessionRequest", "BadServerHalted"))
    with relay(0, host_and_port(client.device.local.url)[1], lambda data: b"") as port, pytest.raises(NoAnswer):
        client.run(Server(f"opc.tcp://127.0.0.1:{port}", Security(), 0.1).open)


# What is the device's answer, and what is not


def aborted(status):
    return lambda self, message: setattr(message, "aborted", status)


def cut_short(self, message):
    message.body = struct_to_binary(message.body)[:-9]


def result(status):
    def change(self, message):
        for each in message.body.Results:
            each.StatusCode = ua.StatusCode(status)

    return change


def whole(status):
    return lambda self, message: setattr(message, "body", fault(status))


TROUBLES = {
    "aborted": aborted("BadServerTooBusy"),
    "cut short": cut_short,
    "no results": lambda self, message: message.body.Results.clear(),
    "whole timeout": whole("BadTimeout"),
    "whole decoding": whole("BadDecodingError"),
    "memory": result("BadOutOfMemory"),
    "flagged communication": result(ua.StatusCodes.BadCommunicationError | 0x400),
}


@pytest.mark.parametrize("trouble", TROUBLES.values(), ids=TROUBLES)
def test_trouble_is_no_answer_and_nothing_is_done_twice(client, device, trouble):
    services = ("Call", "Read", "Browse", "CreateMonitoredItems")
    session = client.open(habit(**{f"{service}Response": trouble for service in services}))
    for request in (
        (session.call, *device.method),
        (session.read, device.variables),
        (session.browse, [browse.OBJECTS]),
        (watch.Subscription(session, print).add, device.variables[:1]),
    ):
        with pytest.raises(Trouble):
            client.run(*request)
    assert (device.calls, session.ended) == (1, False)


def test_a_refusal_is_the_devices_answer(client, device):
    session = client.open(habit(CallResponse=result("BadDecodingError"), ReadResponse=whole("BadUserAccessDenied")))
    assert client.run(session.call, *device.method) == ("BadDecodingError", [])
    with pytest.raises(ServiceFault) as raised:
        client.run(session.read, device.variables)
    assert raised.value.status == "BadUserAccessDenied"


@pytest.mark.parametrize(
    ("code", "name", "value"),
    [
        (0x00960000, "Good", 0),
        (0x40900500, "UncertainLastUsableValue", None),
        (0x80320400, "BadWaitingForInitialData", None),
    ],
)
def test_only_a_good_value_is_a_value(client, device, code, name, value):
    [data] = client.run(client.open(habit(ReadResponse=result(code))).read, device.variables[:1])
    assert (status_of(data), value_of(data)) == (name, value)


def test_a_browse_result_that_is_too_large_is_asked_for_in_pages(client, device):
    def browse_response(self, message):
        if not 0 < message.request.Parameters.RequestedMaxReferencesPerNode <= 20:
            message.aborted = "BadResponseTooLarge"

    assert client.run(Tree(client.open(habit(BrowseResponse=browse_response))).node_at, "Root").id == device.method[0]


def test_a_chunk_is_written_again_only_if_it_was_not_taken(client, device):
    def call_request(self, message):
        if sum(message.chunks) > 20_000:
            self.wire.answer(message, "BadEncodingLimitsExceeded")

    client.open(habit(CallRequest=call_request))
    assert client.upload() == "Good" and device.written == PAYLOAD
    client.open(habits.AbortedWrites)
    with pytest.raises(Trouble, match="aborted its answer with BadEncodingLimitsExceeded"):
        client.upload()
    assert PAYLOAD.startswith(device.written)


# Silence


@pytest.fixture
def hasty(monkeypatch):
    monkeypatch.setattr(requests, "DEAD_AFTER", 0.1)
    monkeypatch.setattr(requests, "STALL", 0.02)
    monkeypatch.setattr(publishing, "SLACK", 0.05)
    monkeypatch.setattr(watch, "KEEP_ALIVE_MS", 20)


def test_an_ignored_request_is_told_from_a_dead_link(client, device, hasty, monkeypatch):
    monkeypatch.setattr(requests, "SIGN_OF_LIFE", PATIENCE)
    session = client.open(habit(CallRequest=swallow), timeout=0.05)
    with pytest.raises(Unanswered):
        client.run(session.call, *device.method)
    assert session.ended and client.lost.is_set()
    eventually(lambda: client.habits.sent(ua.CloseSessionRequest))
    monkeypatch.setattr(requests, "SIGN_OF_LIFE", 0.05)
    session = client.open(timeout=0.05)
    client.wire.dead = True
    with pytest.raises(Silent):
        client.run(session.call, *device.method)
    assert session.ended and "did not answer" in session.cause


def test_a_link_that_comes_back_is_not_an_ignored_request(client, device, hasty, monkeypatch):
    """The answer to the call trails the answer to the suite's question whether the server is there."""
    monkeypatch.setattr(requests, "SIGN_OF_LIFE", PATIENCE)

    def call_response(self, message):
        self.held, message.body = replace(message), None

    def read_request(self, message):
        if self.every(2):
            self.wire.send(self.held, self.wire.suite)

    session = client.open(habit(CallResponse=call_response, ReadRequest=read_request), timeout=0.2)
    assert client.run(session.call, *device.method) == ("Good", [])


def test_a_server_that_blocks_in_a_write_keeps_its_session(client, device, hasty):
    def erase(self, message):
        if len(message.body.Parameters.MethodsToCall[0].InputArguments) == 2 and not self.counts:
            self.every(1)
            client.session.timeout = 0.05
            self.asked = asyncio.run_coroutine_threadsafe(client.session.alive(0.05), client.loop._loop)
            time.sleep(1.2)
            client.session.timeout = PATIENCE

    client.watch(habit(CallRequest=erase))
    assert client.upload(timeout=PATIENCE) == "Good" and device.written == PAYLOAD
    assert client.wire.habits[0].asked.result(PATIENCE) and not client.lost.is_set()


def test_a_power_cut_ends_a_session_that_only_listens(client, hasty):
    client.watch()
    client.session.timeout, client.wire.dead = 0.1, True
    # Sooner than the keep-alive of an idle session would notice.
    assert client.lost.wait(6) and "fell silent" in client.session.cause


def test_alive_reads_only_the_servers_state(client):
    session = client.open()
    assert client.run(session.alive, PATIENCE)
    [[read]] = [each.Parameters.NodesToRead for each in client.habits.sent(ua.ReadRequest)]
    assert read.NodeId == ua.NodeId(ua.ObjectIds.Server_ServerStatus_State)
    client.wire.dead = True
    assert not client.run(session.alive, 0.01) and session.ended and client.lost.is_set()


def test_closing_does_not_wait_for_a_dead_link(client, monkeypatch):
    monkeypatch.setattr(requests, "GOODBYE", 0.01)
    session = client.open(timeout=10 * PATIENCE)
    client.wire.dead = True
    client.run(asyncio.wait_for, session.close(), PATIENCE)
    assert session.ended and not client.lost.is_set()


def test_only_an_idle_session_is_kept_alive_by_reads(client, hasty):
    began = time.monotonic()
    client.open(habits.ShortSession)
    eventually(lambda: client.habits.sent(ua.ReadRequest))
    assert time.monotonic() - began >= 1 and client.run(client.session.running)
    client.subscribe(client.device.variables[:1])
    publishing.SLACK, reads = PATIENCE, len(client.habits.sent(ua.ReadRequest))
    time.sleep(1.3)
    assert len(client.habits.sent(ua.ReadRequest)) == reads


def test_the_start_time_is_new_after_each_reboot_and_empty_if_unknown(client, device):
    async def reboot():
        device.local.device.drop_everything()

    seen = []
    for chosen in ((), (), (habit(ReadResponse=result("BadResourceUnavailable")),)):
        assert client.run(client.open(*chosen).running)
        seen.append(client.session.start_time)
        device.local.loop.run(reboot)
    assert "" == seen[2] < seen[0] < seen[1]
    assert client.run(client.open(MovingStartTime).running) and client.session.start_time == ""


# Notifications that may be lost


def on_change(act):
    return habit(PublishResponse=lambda self, message: changes(message) and act(self, message))


def to_keep_alive(self, message):
    message.body.Parameters.NotificationMessage.NotificationData = []


def overflow(self, message):
    changes(message)[0].Value.StatusCode = ua.StatusCode(0x480)


def timed_out(self, message):
    message.body.Parameters.NotificationMessage.NotificationData = [
        ua.StatusChangeNotification(ua.StatusCode("BadTimeout"))
    ]


NO_REPUBLISH = refusing("RepublishRequest", "BadMessageNotAvailable")
GAPS = {
    "overflowed": [on_change(overflow)],
    "never came": [on_change(to_keep_alive), NO_REPUBLISH],
    "aborted its answer": [habits.ForgottenNotifications],
    "ended the subscription with BadTimeout": [on_change(timed_out)],
    "no longer has the subscription": [refusing("PublishRequest", "BadNoSubscription")],
    "keeps answering Publish with BadTimeout": [refusing("PublishRequest", "BadTimeout")],
    "keep-alives stayed away": [habit(PublishRequest=swallow)],
}


@pytest.mark.parametrize("cause", GAPS)
def test_a_gap_is_reported_with_its_cause(client, device, hasty, cause):
    client.watch(*GAPS[cause])
    device.set(0, 1)
    eventually(lambda: any(cause in gap for gap in client.gaps))
    assert client.run(client.session.running)


SOMETIMES_BUSY = habit(
    RepublishRequest=lambda self, message: self.every(2) or self.wire.answer(message, "BadServerTooBusy")
)


@pytest.mark.parametrize("also", [(), (habits.WrappingNotifications,), (SOMETIMES_BUSY,)])
def test_a_missed_message_is_republished_in_its_place(client, device, also):
    client.open(on_change(lambda self, message: self.every(2) and to_keep_alive(self, message)), *also)
    client.subscribe(device.variables[:1])
    for value in range(1, 7):
        before = len(client.habits.sent(ua.PublishRequest))
        device.set(0, value)
        eventually(lambda before=before: len(client.habits.sent(ua.PublishRequest)) > before)
    eventually(lambda: (0, 6) in client.notified)
    assert (client.notified, client.gaps) == ([(0, value) for value in range(7)], [])
    assert client.habits.sent(ua.RepublishRequest)


def test_a_session_that_publish_finds_gone_is_ended(client, device):
    client.watch(refusing("PublishRequest", "BadSessionIdInvalid"))
    device.set(0, 1)
    assert client.lost.wait(PATIENCE) and "BadSessionIdInvalid" in client.session.cause


@pytest.mark.parametrize("full", [habits.NoSubscriptions, habit(CreateMonitoredItemsResponse=result(watch.FULL))])
def test_no_room_is_not_a_refused_subscription(client, device, full):
    with pytest.raises(Trouble, match="no room"):
        client.run(watch.Subscription(client.open(full), print).add, device.variables)
