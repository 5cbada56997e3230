"""Where the bytes of each connection can be recorded, and which packets have carried a task's requests."""

import asyncio
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field


class Tap:
    """One for each connection. This one records nothing."""

    def __init__(self, transport: asyncio.BaseTransport, dialled: bool) -> None:
        """`dialled` if the server opened the connection."""

    def passed(self, data: bytes, outgoing: bool) -> None:
        pass

    def asked(self, number: int, request: object) -> None:
        """The bytes that passed last were this request."""

    def answered(self, number: int) -> None:
        """The bytes that passed last have completed the answer to it."""

    def closed(self, by_us: bool) -> None:
        pass


Taps = Callable[[asyncio.BaseTransport, bool], Tap]


@dataclass
class Packets:
    """Numbers of packets in the capture. A task shares them with the tasks that it starts."""

    # By service: the last request, and then its answer.
    last: dict[str, list[int]] = field(default_factory=dict)
    # A command is recorded before it is sent. The connection that sends it takes this list, and fills it.
    command: list[int] | None = None
    # Tells the connection of the last call that its command is over.
    end_command: Callable[[], object] = lambda: None


# None unless there is a capture.
PACKETS: ContextVar[Packets | None] = ContextVar("packets", default=None)


def count_packets_apart() -> None:
    """For a task whose requests go on beside those of the task that started it."""
    if PACKETS.get() is not None:
        PACKETS.set(Packets())
