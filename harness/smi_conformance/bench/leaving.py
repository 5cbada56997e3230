"""Ending the process although an adapter has left a thread, for which Python would wait without end."""

import atexit
import os
import sys
import threading
import time
from contextlib import suppress

# Seconds for threads to end by themselves, and then for the handlers that libraries have registered with atexit.
THREADS = 1
HANDLERS = 10


def do_not_linger(status: int) -> None:
    """Acts only once the interpreter shuts down, so a program that has called pytest itself may go on."""
    shutting_down, joined = threading.Event(), threading.Event()

    def end() -> None:
        for stream in (sys.stdout, sys.stderr):
            with suppress(Exception):
                stream.flush()
        os._exit(status)

    def run_handlers() -> None:
        shutting_down.wait()
        if not joined.wait(THREADS):
            atexit._run_exitfuncs()
            end()

    def limit_handlers() -> None:
        shutting_down.wait()
        time.sleep(THREADS + HANDLERS)
        end()

    # Started now, since some releases of Python start no thread during shutdown.
    for watch in (run_handlers, limit_handlers):
        threading.Thread(target=watch, daemon=True).start()
    atexit.register(joined.set)
    # No public hook runs before Python waits for the threads. concurrent.futures uses this one too.
    threading._register_atexit(shutting_down.set)  # type: ignore[attr-defined]
