"""The whole SMI suite on the stepped clock, against the device time that it covers and a bare server's start."""

import statistics
import subprocess
import sys
import time

from measuring import DEADLINE, Row, at_least, at_most, run

BARE = """
import asyncio, os, asyncua
async def main():
    server = asyncua.Server()
    await server.init()
    server.set_endpoint("opc.tcp://127.0.0.1:0")
    await server.start()
    os._exit(0)
asyncio.run(main())
"""


def _bare_start() -> float:
    began = time.monotonic()
    subprocess.run([sys.executable, "-c", BARE], check=True, capture_output=True, timeout=DEADLINE)
    return time.monotonic() - began


def measure() -> list[Row]:
    bare, whole = statistics.median(_bare_start() for _ in range(3)), run()
    covered = whole.results["time"]["device_seconds"]
    return [
        at_least(
            f"Stepped: device time ({covered:.0f} s) / wall time ({whole.seconds:.1f} s)", covered / whole.seconds, 100
        ),
        at_most(f"Stepped: wall time / start of a bare server ({bare:.2f} s)", whole.seconds / bare, 10),
    ]
