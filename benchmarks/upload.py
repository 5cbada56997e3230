"""A payload of 512 MiB: the suite's speed against a bare write loop, and what it adds to memory and evidence."""

import asyncio
import hashlib
import logging
import statistics
import time
import tomllib
from pathlib import Path

from asyncua import Client, ua
from measuring import MIB, Measured, Row, at_least, at_most, device, run, with_items

from smi_conformance.reference.bench import request
from smi_conformance.ua.files import MAX_CHUNK

SIZE = 512 * MIB
# Its only transfer is the item's damaged payload, which can be any file.
SCENARIO = "--scenario=SMI-208-not-for-damaged-data/Configuration"
ROUNDS = 3


async def _bare(profile: Path, payload: Path) -> float:
    tables = tomllib.loads(profile.read_text())
    request(tables["bench"]["options"]["port"], ["restore"])
    await asyncio.sleep(0.2)
    logging.getLogger("asyncua").setLevel(logging.ERROR)
    async with Client(tables["connection"]["endpoint"], watchdog_intervall=60) as client:
        root = await client.nodes.objects.get_child("2:SMI")
        file = await root.get_child(["2:Configuration", "2:PreloadFile"])
        write = await file.get_child("0:Write")
        await root.call_method("2:RegistrationsReady")
        handle = ua.Variant(await file.call_method("0:Open", ua.Variant(6, ua.VariantType.Byte)), ua.VariantType.UInt32)
        began = time.monotonic()
        with payload.open("rb") as source:
            while chunk := source.read(MAX_CHUNK):
                await file.call_method(write, handle, chunk)
        return time.monotonic() - began


def _seconds(measured: Measured) -> float:
    write, reply = (event for event in measured.events if event["name"].endswith(".Write") and event["kind"] != "sent")
    return float(reply["t"] - write["t"])


def measure() -> list[Row]:
    with device(items=1) as profile:
        payload, digest = profile.with_name("large.bin"), hashlib.sha256()
        with payload.open("wb") as file:
            for number in range(SIZE // MIB):
                digest.update(block := bytes([number % 256]) * MIB)
                file.write(block)
        small = run(f"--profile={profile}", SCENARIO)
        large = with_items(profile, lambda items: [{**items[0], "damaged": payload.name}])
        rounds = [(asyncio.run(_bare(profile, payload)), run(f"--profile={large}", SCENARIO)) for _ in range(ROUNDS)]
    bare, runs = statistics.median(each[0] for each in rounds), [each[1] for each in rounds]
    [sent] = [event["data"] for event in runs[0].events if event["kind"] == "sent"]
    if (sent["sha256"], sent["chunks"]) != (digest.hexdigest(), SIZE // MAX_CHUNK):
        raise RuntimeError(f"the suite sent something else than the bare loop: {sent}")
    return [
        at_least(
            f"Upload: speed / a bare loop's ({SIZE / MIB / bare:.0f} MiB/s)",
            bare / statistics.median(map(_seconds, runs)),
            0.9,
        ),
        at_most("Upload: MiB of memory that 512 MiB add", (max(each.memory for each in runs) - small.memory) / MIB, 50),
        at_most("Upload: size of the bundle / that for a small payload", runs[0].size / small.size, 1.1),
    ]
