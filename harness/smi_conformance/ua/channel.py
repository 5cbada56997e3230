"""The client's end of a secure channel (Part 6, 6.7 and 7.1), on asyncua's encoding and cryptography.

It stands in for asyncua's own protocol, which swaps the negotiated buffer sizes, holds answers to the limits
for requests, ages tokens by the server's clock, and hides aborted messages and the cause of a close.
"""

import asyncio
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import count
from typing import Any

from asyncua import ua
from asyncua.common.connection import MessageChunk
from asyncua.common.utils import Buffer
from asyncua.ua import ua_binary

from smi_conformance.ua import hooks
from smi_conformance.ua.errors import Lost, Trouble, UaProblem
from smi_conformance.ua.status import name_of, refusal
from smi_conformance.ua.tap import Tap, Taps

# Bytes in a chunk, as most stacks have it.
BUFFER = 65_535
# Bytes in an answer; far above any that the suite asks for.
MAX_RESPONSE = 64 * 2**20
TOKEN_LIFETIME_MS = 3_600_000
# Of a token's lifetime. Part 4 suggests 75%, which leaves a short token little room on a busy machine.
RENEW_AFTER = 0.5
# An answer may come under an older token: node-opcua uses the one that its request had.
KEPT_TOKENS = 16
# The suite holds its own deadlines, so no server should give up first. Some take 0 for "at once".
TIMEOUT_HINT_MS = 86_400_000
# A sequence number may wrap when it is this near to 2**32, and starts again below this.
_WRAP = 1024
_HELLO = 0
_KINDS = (b"ACK", b"ERR", b"OPN", b"MSG", b"CLO")
# An answer's type in the four-byte form of a NodeId (Part 6, 5.2.2.9), and where its ServiceResult then lies.
_SHORT_ID, _RESULT = b"\x01\x00", slice(16, 20)
_FAULT = int(ua.ObjectIds.ServiceFault_Encoding_DefaultBinary).to_bytes(2, "little")

hooks.skip_diagnostics()


class Channel(asyncio.Protocol):
    transport: asyncio.Transport

    def __init__(self, policy: Any, taps: Taps = Tap) -> None:
        self.authentication_token = ua.NodeId()
        self.loss: Lost | None = None
        self.on_lost: Callable[[Lost], object] = lambda loss: None
        # Bytes so far, and the monotonic time of the last request that a session counts as activity.
        self.received = 0
        self.last_request = time.monotonic()
        # The largest request in bytes, or 0 if the server states no limit.
        self.max_request = 0
        self._policy = policy
        self._taps = taps
        self._tap: Tap | None = None
        self._chunk_size, self._max_chunks = BUFFER, 0
        self._token = ua.ChannelSecurityToken()
        self._nonce = b""
        # Ours and the server's by token ID, and the token whose keys the policy now has for reading.
        self._nonces: dict[int, tuple[bytes, bytes]] = {}
        self._their_token = 0
        self._skew = timedelta()
        self._ids, self._sequence = count(1), count(1)
        self._their_sequence: int | None = None
        self._unread = bytearray()
        self._parts: dict[int, bytearray] = {}
        self._waiting: dict[int, asyncio.Future[Any]] = {}
        self._renewing: asyncio.Task[None] | None = None

    def connection_made(self, transport: Any) -> None:
        self.transport, self._tap = transport, self._taps(transport, False)

    def adopt(self, transport: asyncio.Transport, tap: Tap) -> None:
        """Speak over a socket that the server opened."""
        self.transport, self._tap = transport, tap
        transport.set_protocol(self)

    def connection_lost(self, exc: Exception | None) -> None:
        self.end(Lost("the connection was closed"), by_us=False)

    @property
    def is_closed(self) -> bool:
        return self.loss is not None

    def end(self, loss: Lost | None = None, by_us: bool = True) -> None:
        """Cut the socket without a word. Every request that waits, and every later one, raises `loss`."""
        if self.loss is not None:
            return
        self.loss = loss = loss or Lost("the session was closed")
        if self._tap is not None:
            self._tap.closed(by_us)
            self.transport.abort()
        if self._renewing is not None:
            self._renewing.cancel()
        for request in list(self._waiting):
            self._answer(request, loss)
        self.on_lost(loss)

    def close(self) -> None:
        with suppress(UaProblem):
            self._send(ua.CloseSecureChannelRequest(), ua.MessageType.SecureClose)
        self.end()

    # Sending

    async def hello(self, url: str) -> None:
        hello = ua.Hello(0, BUFFER, BUFFER, MAX_RESPONSE, 0, url)
        self._write(ua_binary.uatcp_to_binary(ua.MessageType.Hello, hello))
        # Its sizes are from the server's side, and its limits are for requests only.
        limits = await self._await(_HELLO)
        self._chunk_size = min(limits.ReceiveBufferSize or BUFFER, BUFFER)
        self.limit_requests(limits.MaxMessageSize)
        self._max_chunks = limits.MaxChunkCount

    def limit_requests(self, size: int) -> None:
        self.max_request = min(filter(None, (self.max_request, size)), default=0)

    async def open(self, url: str) -> None:
        due = await self._request_token(ua.SecurityTokenRequestType.Issue)
        body = MessageChunk.max_body_size(self._policy.symmetric_cryptography, self._chunk_size)
        self.limit_requests(self._max_chunks * body)
        self._renewing = asyncio.create_task(self._renew(due, url))

    async def _request_token(self, kind: Any) -> float:
        """Returns when to renew it. The server's clock has no say in that."""
        asked, self._nonce = time.monotonic(), secrets.token_bytes(self._policy.secure_channel_nonce_length)
        request = ua.OpenSecureChannelRequest()
        request.Parameters = ua.OpenSecureChannelParameters(0, kind, self._policy.Mode, self._nonce, TOKEN_LIFETIME_MS)
        await self._await(self._send(request, ua.MessageType.SecureOpen))
        return asked + RENEW_AFTER * float(self._token.RevisedLifetime or TOKEN_LIFETIME_MS) / 1000

    async def _renew(self, due: float, url: str) -> None:
        while self.loss is None:
            await asyncio.sleep(max(due - time.monotonic(), 0.05))
            try:
                due = await self._request_token(ua.SecurityTokenRequestType.Renew)
                # A server keeps to the old token until it sees the new one. This request is no part of a session.
                self._send(ua.GetEndpointsRequest(Parameters=ua.GetEndpointsParameters(url)))
            except UaProblem:
                due = time.monotonic() + 1

    async def send_request(self, request: Any, *_: object) -> Buffer:
        """The answer, still encoded. asyncua's services call this."""
        number = self._send(request)
        self.last_request = time.monotonic()
        assert self._tap is not None
        self._tap.asked(number, request)
        return await self._await(number)

    def _send(self, request: Any, kind: bytes = ua.MessageType.SecureMessage) -> int:
        number, header = next(self._ids), request.RequestHeader
        header.RequestHandle, header.TimeoutHint = number, TIMEOUT_HINT_MS
        # By the server's clock, since some refuse a request that seems old or early.
        header.Timestamp = datetime.now(UTC) + self._skew
        if kind == ua.MessageType.SecureMessage and not isinstance(request, ua.GetEndpointsRequest):
            header.AuthenticationToken = self.authentication_token
        body = ua_binary.struct_to_binary(request)
        if 0 < self.max_request < len(body):
            raise Trouble(
                "BadRequestTooLarge", f"a request of {len(body)} bytes is above the device's limit, {self.max_request}"
            )
        chunks = MessageChunk.message_to_chunks(
            self._policy, body, self._chunk_size, kind, self._token.ChannelId, number, self._token.TokenId
        )
        for chunk in chunks:
            chunk.SequenceHeader.SequenceNumber = next(self._sequence)
        self._write(b"".join(chunk.to_binary() for chunk in chunks))
        return number

    def _write(self, data: bytes) -> None:
        if self.loss is not None or self._tap is None:
            raise Lost(str(self.loss or "there is no connection"), self.loss.status if self.loss else "")
        self._tap.passed(data, True)
        self.transport.write(data)

    async def _await(self, request: int) -> Any:
        answer = self._waiting[request] = asyncio.get_running_loop().create_future()
        try:
            return await answer
        finally:
            del self._waiting[request]

    # Receiving

    def data_received(self, data: bytes) -> None:
        assert self._tap is not None
        self._tap.passed(data, False)
        self.received += len(data)
        unread = self._unread
        unread += data
        try:
            while len(unread) >= 8 and self.loss is None:
                size = int.from_bytes(unread[4:8], "little")
                if unread[:3] not in _KINDS or not 8 <= size <= MAX_RESPONSE:
                    raise ValueError("it is not OPC UA")
                if len(unread) < size:
                    return
                chunk = bytes(unread[:size])
                del unread[:size]
                self._receive(chunk)
        except Exception as error:
            self.end(Lost(f"the device sent a message that cannot be read ({str(error) or type(error).__name__})"))

    def _receive(self, raw: bytes) -> None:
        if raw[:3] == b"ACK":
            return self._answer(_HELLO, ua_binary.struct_from_binary(ua.Acknowledge, Buffer(raw[8:])))
        if raw[:3] == b"ERR":
            status, words = _error(raw[8:])
            return self.end(Lost(f"the device closed the connection with {words}", status), by_us=False)
        chunk = self._unseal(raw)
        request = chunk.SequenceHeader.RequestId
        body = self._parts.pop(request, bytearray())
        body += chunk.Body
        if len(body) + sum(map(len, self._parts.values())) > MAX_RESPONSE:
            raise ValueError(f"it is longer than {MAX_RESPONSE} bytes")
        if raw[3:4] == ua.ChunkType.Intermediate:
            self._parts[request] = body
            return None
        assert self._tap is not None
        self._tap.answered(request)
        if raw[3:4] == ua.ChunkType.Abort:
            status, words = _error(chunk.Body)
            return self._answer(request, Trouble(status, f"the device aborted its answer with {words}", True))
        return self._answer(request, self._result(bytes(body), raw[:3] == b"OPN"))

    def _unseal(self, raw: bytes) -> Any:
        token = int.from_bytes(raw[12:16], "little")
        if raw[:3] != b"OPN" and token != self._their_token and token in self._nonces:
            self._their_token = token
            self._policy.make_remote_symmetric_key(*self._nonces[token], float("inf"))
        data = Buffer(raw)
        chunk = MessageChunk.from_header_and_body(self._policy, ua_binary.header_from_binary(data), data)
        last, number = self._their_sequence, chunk.SequenceHeader.SequenceNumber
        if last is not None and number != last + 1 and not (number < _WRAP and last >= 2**32 - _WRAP - 1):
            raise ValueError(f"sequence number {number} follows {last}")
        self._their_sequence = number
        return chunk

    def _result(self, body: bytes, token: bool) -> Any:
        # The service decodes the header again, so a Good one in its usual form is left to that.
        if not token and body[:2] == _SHORT_ID and body[2:4] != _FAULT and body[_RESULT] == bytes(4):
            return Buffer(body)
        data = Buffer(body)
        try:
            kind = ua_binary.nodeid_from_binary(data)
            header = ua_binary.struct_from_binary(ua.ResponseHeader, data)
        except Exception as error:
            return undecodable(error)
        if not header.ServiceResult.is_good():
            return refusal(name_of(header.ServiceResult))
        if kind == ua.NodeId(ua.ObjectIds.ServiceFault_Encoding_DefaultBinary):
            return undecodable(ValueError("a fault with a Good result"))
        if token:
            # At once, because the next chunk may already use the new keys.
            self._take_token(ua_binary.struct_from_binary(ua.OpenSecureChannelResult, data), header.Timestamp)
        return Buffer(body)

    def _take_token(self, result: Any, their_time: datetime) -> None:
        self._token = result.SecurityToken
        self._policy.make_local_symmetric_key(result.ServerNonce, self._nonce)
        self._policy.make_remote_symmetric_key(self._nonce, result.ServerNonce, float("inf"))
        self._their_token = self._token.TokenId
        kept = [*self._nonces.items(), (self._their_token, (self._nonce, result.ServerNonce))]
        self._nonces = dict(kept[-KEPT_TOKENS:])
        if 1601 < their_time.year < 9999:
            self._skew = their_time - datetime.now(UTC)

    def _answer(self, request: int, result: Any) -> None:
        """An answer that nobody waits for any more is dropped."""
        answer = self._waiting.get(request)
        if answer is not None and not answer.done():
            (answer.set_exception if isinstance(result, UaProblem) else answer.set_result)(result)


def _error(body: bytes) -> tuple[str, str]:
    """The status of an Error message or an abort chunk, and that with the server's reason."""
    status = name_of(ua.StatusCode(int.from_bytes(body[:4], "little")))
    reason = " ".join(body[8:208].decode(errors="backslashreplace").split())
    return status, f'{status} ("{reason}")' if reason else status


def undecodable(error: Exception) -> Trouble:
    why = str(error)[:200] or type(error).__name__
    return Trouble("BadDecodingError", f"the device sent an answer that cannot be decoded ({why})", True)
