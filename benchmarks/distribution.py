"""Whether Map Data goes to 20 subsystems at the same time, or to one after the other.

On loopback a distribution costs only processor time, which hides the difference. So each subsystem is reached
through a relay that delays every packet, like a wide-area link.
"""

import asyncio
import tomllib
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import tomli_w
from measuring import Row, at_most, device, run

from smi_conformance.ua.loop import Loop

FEW, MANY = 2, 20
# Seconds, each way.
DELAY = 0.05
# One after the other would be 10.
LIMIT = 2
SCENARIO = "RCA.Doc.74/message-1"


async def _forward(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    loop = asyncio.get_running_loop()
    with suppress(OSError):
        while data := await reader.read(65536):
            loop.call_later(DELAY, writer.write, data)
    loop.call_later(DELAY, writer.close)


async def _relay(port: int, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
    await asyncio.gather(_forward(reader, far_writer), _forward(far_reader, writer))


def _seconds(profile: Path) -> float:
    """From the start of the step that sends map_data to the last acknowledgement."""
    events = run("--profile", profile, "--scenario", SCENARIO).events
    began = next(event["t"] for event in events if event["kind"] == "step" and event["data"]["type"] == "when")
    return max(event["t"] for event in events if event["name"] == "map_data_acknowledgement") - began


def measure() -> list[Row]:
    with device(suites=("rca",), subsystems=MANY) as profile, closing(Loop()) as loop:
        tables = tomllib.loads(profile.read_text(encoding="utf-8"))
        # A handshake takes several delayed round trips.
        tables["deadlines"] |= {"reaction": 30, "boot": 60}
        relays = []
        for subsystem in tables["subsystems"]:
            port = urlsplit(subsystem["connection"]["endpoint"]).port
            relays.append(loop.run(asyncio.start_server, partial(_relay, port), "127.0.0.1", 0))
            subsystem["connection"]["endpoint"] = f"opc.tcp://127.0.0.1:{relays[-1].sockets[0].getsockname()[1]}"
        seconds = {}
        for count in (FEW, MANY):
            relayed = profile.with_name(f"relayed-{count}.toml")
            relayed.write_text(tomli_w.dumps({**tables, "subsystems": tables["subsystems"][:count]}), encoding="utf-8")
            seconds[count] = _seconds(relayed)
    return [at_most(f"RCA distribution: {MANY} subsystems / {FEW}", seconds[MANY] / seconds[FEW], LIMIT)]
