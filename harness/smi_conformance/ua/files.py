"""Writing to a FileType object (Part 20) in chunks that the server can take."""

import asyncio
import hashlib
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, BinaryIO

from asyncua import ua

from smi_conformance.ua.errors import Trouble
from smi_conformance.ua.session import Session

WRITE_AND_ERASE = 2 | 4
MAX_CHUNK = 1024 * 1024
# For a server that states no limit at all.
CAUTIOUS_CHUNK = 32 * 1024
MIN_CHUNK = 64
# Room for the request's header, node IDs, signature and padding.
OVERHEAD = 1024
# With these a server says that it did not take a chunk because of its size.
_TOO_LONG = (
    "BadEncodingLimitsExceeded",
    "BadRequestTooLarge",
    "BadTcpMessageTooLarge",
    "BadTooManyOperations",
    "BadOutOfRange",
    "BadDecodingError",
)


@dataclass(frozen=True)
class File:
    node: ua.NodeId
    open: ua.NodeId
    write: ua.NodeId
    close: ua.NodeId
    # The file's own MaxByteStringLength property.
    limit: ua.NodeId | None = None
    # For a method that departs from FileType: its arguments, made from the values of the standard ones.
    adapters: Mapping[str, Callable[[Mapping[str, Any]], list[ua.Variant]]] = field(default_factory=dict)
    # False if its Write takes no handle, so that its Open need return none.
    has_handles: bool = True

    def arguments(self, method: str, **standard: Any) -> list[ua.Variant]:
        if adapter := self.adapters.get(method):
            return adapter({name: variant.Value for name, variant in standard.items()})
        return list(standard.values())


async def chunk_size(session: Session, file: File) -> int:
    nodes = [
        ua.NodeId(ua.ObjectIds.Server_ServerCapabilities_MaxByteStringLength),
        *filter(None, [file.limit]),
    ]
    stated = await session.values(nodes)
    limits = [value for value in stated if isinstance(value, int) and value > 0]
    if session.max_request:
        limits.append(max(session.max_request - OVERHEAD, session.max_request // 2))
    return min(MAX_CHUNK, *limits) if limits else CAUTIOUS_CHUNK


# For a Close that no Open has preceded.
NEVER_OPENED = ua.Variant(0xFFFFFFFE, ua.VariantType.UInt32)


class Upload:
    """One handle, from Open to Close. Each method returns the name of the server's status."""

    def __init__(self, session: Session, file: File) -> None:
        self.session = session
        self.file = file
        self.handle: ua.Variant | None = None
        self.size = 0
        self.chunks = 0
        self.chunk = 0
        self.digest = hashlib.sha256()

    async def open(self, timeout: float | None = None) -> str:
        mode = ua.Variant(WRITE_AND_ERASE, ua.VariantType.Byte)
        arguments = self.file.arguments("Open", mode=mode)
        status, outputs = await self.session.call(self.file.node, self.file.open, arguments, timeout)
        outputs = outputs if self.file.has_handles else [0]
        if status.startswith("Good") and outputs and isinstance(outputs[0], int):
            self.handle = ua.Variant(outputs[0] & 0xFFFFFFFF, ua.VariantType.UInt32)
        return status

    async def write(self, source: BinaryIO, length: int, chunk: int | None = None, timeout: float | None = None) -> str:
        """Send the next `length` bytes of `source`. A chunk that is refused as too large is halved.

        Any one Write may take what is left of `timeout` seconds, and never less than any other request.
        """
        deadline = time.monotonic() + (timeout or 0)
        self.chunk = min(await chunk_size(self.session, self.file), chunk or MAX_CHUNK)
        end = source.tell() + length

        def look_ahead(digest: Any, sent: bytes) -> bytes:
            digest.update(sent)
            return source.read(min(self.chunk, end - source.tell()))

        data = source.read(min(self.chunk, length))
        while data:
            arguments = self.file.arguments(
                "Write", handle=self.handle, data=ua.Variant(data, ua.VariantType.ByteString)
            )
            digest, start = self.digest.copy(), source.tell() - len(data)
            # Hash and read ahead while this chunk is on its way.
            ahead = asyncio.get_running_loop().run_in_executor(None, look_ahead, digest, data)
            try:
                patience = max(deadline - time.monotonic(), self.session.timeout)
                status, _ = await self.session.call(self.file.node, self.file.write, arguments, patience)
            except Trouble as trouble:
                if trouble.answer_lost or trouble.status not in _TOO_LONG or len(data) <= MIN_CHUNK:
                    raise
                status = trouble.status
            finally:
                following = await ahead
            if status.startswith("Good"):
                self.digest, self.size, self.chunks = digest, self.size + len(data), self.chunks + 1
                data = following
            elif status in _TOO_LONG and len(data) > MIN_CHUNK:
                self.chunk = len(data) // 2
                source.seek(start)
                data = source.read(self.chunk)
            else:
                return status
        return "Good"

    async def close(self, timeout: float | None = None) -> str:
        arguments, self.handle = self.file.arguments("Close", handle=self.handle), None
        status, _ = await self.session.call(self.file.node, self.file.close, arguments, timeout)
        return status
