"""An event loop in its own thread, so that notifications keep arriving between synchronous steps."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from typing import TypeVar, TypeVarTuple

from anyio.from_thread import start_blocking_portal

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")


def mute_library_logs() -> None:
    """asyncua logs a traceback for each dropped connection, which here is routine and in the trace."""
    for name in ("asyncua", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)


class Loop:
    def __init__(self) -> None:
        mute_library_logs()
        self._stack = ExitStack()
        self._portal = self._stack.enter_context(start_blocking_portal())
        self._loop = self._portal.call(asyncio.get_running_loop)

    def start(self, function: Callable[[*Arguments], Awaitable[Result]], *arguments: *Arguments) -> Future[Result]:
        async def work() -> Result:
            return await function(*arguments)

        # The portal's own call takes two trips between the threads, and a run makes thousands.
        return asyncio.run_coroutine_threadsafe(work(), self._loop)

    def run(self, function: Callable[[*Arguments], Awaitable[Result]], *arguments: *Arguments) -> Result:
        future = self.start(function, *arguments)
        try:
            # Short waits, so that Ctrl-C gets through on Windows.
            while not future.done():
                with suppress(TimeoutError):
                    future.exception(0.25)
            return future.result()
        finally:
            future.cancel()

    def close(self) -> None:
        self._portal.call(self._portal.stop, True)
        self._stack.close()
