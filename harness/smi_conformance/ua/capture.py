"""The bytes of every OPC UA connection as pcapng, in TCP packets that are made up around them."""

import asyncio
import ipaddress
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from asyncua import ua
from dpkt import ip, ip6, pcapng, tcp

from smi_conformance.text import InputError
from smi_conformance.ua.tap import PACKETS, Packets, Tap

# Wireshark decodes this port unasked, so it stands for the listening end of each connection.
OPC_UA_PORT = 4840
# Bytes; an IP packet holds under 64 KiB.
SEGMENT = 60_000
_RAW_IP = 101


class Capture:
    def __init__(self, file: BinaryIO) -> None:
        # Why the file is incomplete, if it is. That never disturbs the run.
        self.failure: OSError | None = None
        # So far. Wireshark numbers them from 1.
        self.packets = 0
        self._file = file
        self._writer = pcapng.Writer(file, snaplen=2**16, linktype=_RAW_IP)

    def tap(self, transport: asyncio.BaseTransport, dialled: bool) -> Tap:
        return _Flow(self, transport, dialled)

    def write(self, packet: bytes) -> None:
        self.packets += 1
        if self.failure is None and not self._file.closed:
            try:
                self._writer.writepkt(packet, time.time())
                # At once, since a capture matters most when a run hangs or is killed.
                self._file.flush()
            except OSError as error:
                self.failure = error


@contextmanager
def capturing(path: Path) -> Iterator[Capture]:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        # It may hold a password.
        path.touch(0o600, exist_ok=False)
    except FileExistsError:
        raise InputError(
            f"{path}: the file exists, and a capture is never overwritten. Choose another --capture."
        ) from None
    file, token = path.open("wb"), PACKETS.set(Packets())
    try:
        yield Capture(file)
    finally:
        PACKETS.reset(token)
        with suppress(OSError):
            file.close()


def _is_about_the_server(request: object) -> bool:
    """Such as a sign of life, which may be asked for in the middle of another Read."""
    nodes = request.Parameters.NodesToRead if isinstance(request, ua.ReadRequest) else ()
    return bool(nodes) and not any(each.NodeId.NamespaceIndex for each in nodes)


class _Flow(Tap):
    def __init__(self, capture: Capture, transport: asyncio.BaseTransport, dialled: bool) -> None:
        self._capture = capture
        # By the number of each request that waits: where the packet of its answer is to be noted.
        self._waiting: dict[int, list[int]] = {}
        self._command: list[int] = []
        # Each pair has the server's value first and ours second, so that `outgoing` is the sender's index.
        ends = [transport.get_extra_info(name) for name in ("peername", "sockname")]
        self._open = all(ends)
        if not self._open:
            return
        self._hosts = [ipaddress.ip_address(end[0]).packed for end in ends]
        self._ports = [end[1] for end in ends]
        self._ports[dialled] = OPC_UA_PORT
        # A port may come again, and Wireshark tells the connections apart by their first numbers.
        self._sent = [time.time_ns() // 1000] * 2
        self._segment(not dialled, tcp.TH_SYN)
        self._segment(dialled, tcp.TH_SYN | tcp.TH_ACK)
        self._segment(not dialled, tcp.TH_ACK)

    def passed(self, data: bytes, outgoing: bool) -> None:
        for start in range(0, len(data) if self._open else 0, SEGMENT):
            self._segment(outgoing, tcp.TH_ACK | tcp.TH_PUSH, data[start : start + SEGMENT])

    def asked(self, number: int, request: object) -> None:
        if (packets := PACKETS.get()) is None or not self._open or _is_about_the_server(request):
            return
        service, packet = type(request).__name__.removesuffix("Request"), self._capture.packets
        if service == "Republish":
            # The notifications that follow may be from either answer.
            self._waiting[number] = packets.last.setdefault("Publish", [])
            return
        self._waiting[number] = packets.last[service] = [packet]
        if service == "Call":
            if packets.command is not None:
                self._command, packets.command = packets.command, None
            self._command.append(packet)
            packets.end_command = self._end_command

    def _end_command(self) -> None:
        self._command = []

    def answered(self, number: int) -> None:
        self._waiting.pop(number, []).append(self._capture.packets)

    def closed(self, by_us: bool) -> None:
        if self._open:
            self._open = False
            self._segment(by_us, tcp.TH_ACK | tcp.TH_FIN)

    def _segment(self, outgoing: bool, flags: int, data: bytes = b"") -> None:
        source, target = int(outgoing), int(not outgoing)
        segment = tcp.TCP(
            sport=self._ports[source],
            dport=self._ports[target],
            seq=self._sent[source] % 2**32,
            ack=self._sent[target] % 2**32 if flags & tcp.TH_ACK else 0,
            flags=flags,
            data=data,
        )
        self._sent[source] += len(data) + bool(flags & (tcp.TH_SYN | tcp.TH_FIN))
        fields: dict[str, Any] = {"src": self._hosts[source], "dst": self._hosts[target], "data": segment}
        if len(self._hosts[0]) == 4:
            packet = ip.IP(p=ip.IP_PROTO_TCP, **fields)
        else:
            packet = ip6.IP6(nxt=ip.IP_PROTO_TCP, hlim=64, plen=len(segment), **fields)
        self._capture.write(bytes(packet))
