"""A python bench for a device with a test console on a TCP port.

This console takes one line of tab-separated words, and answers with a status, a tab and a text.
The reference device has one: its port is the last word of bench.command in the profile that it writes.
"""

import socket
from pathlib import Path

from smi_conformance.bench import Refused


class ConsoleBench:
    def __init__(self, folder: Path, host: str, port: int) -> None:
        """`folder` is the profile's. The other arguments are the profile's bench.options."""
        self.address = (host, port)

    def run(self, action: str, *arguments: str) -> str:
        # The suite cannot stop Python code that hangs, so give every wait a timeout.
        with socket.create_connection(self.address, timeout=10) as console, console.makefile("rb") as answer:
            console.sendall("\t".join((action, *arguments)).encode() + b"\n")
            status, _, text = answer.read().decode().partition("\t")
        if status == "3":
            raise Refused(text)
        if status != "0":
            raise RuntimeError(f"the console answered {status or 'nothing'}: {text}")
        return text
