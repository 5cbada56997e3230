"""Where the bytes of each connection can be recorded."""

import asyncio
from collections.abc import Callable


class Tap:
    """One for each connection. This one records nothing."""

    def __init__(self, transport: asyncio.BaseTransport, dialled: bool) -> None:
        """`dialled` if the server opened the connection."""

    def passed(self, data: bytes, outgoing: bool) -> None:
        pass

    def closed(self, by_us: bool) -> None:
        pass


Taps = Callable[[asyncio.BaseTransport, bool], Tap]
