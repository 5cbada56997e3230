"""What the search can do. A move is made of the sentences that a feature would use for it."""

from typing import NamedTuple

from smi_conformance.profile.model import Profile
from smi_conformance.spec.names import ROOT_METHODS

RECONNECT = ("the MDM opens a session", "the MDM connects and subscribes")
BENCH = {
    "connect-pdi": "the interlocking connects",
    "close-pdi": "the interlocking disconnects",
    "release-pdi": "the interlocking releases the device for maintenance",
    "safety-fault": "the device has a safety fault",
    "stall-installation": "the next installation is made to stall",
    "reset": "the device is reset",
}


class Move(NamedTuple):
    # A method's name, a bench action, or one of: start, write, deliver, finish, activate, close, drop, wait.
    kind: str
    sentences: tuple[str, ...]
    item: str | None = None
    # The kind of payload, or the side of the timer.
    detail: str = ""
    # Device seconds that it waits.
    seconds: float = 0


def methods(profile: Profile) -> list[str]:
    return [name for name in ROOT_METHODS if name != "StartAsyncPreload" or profile.has_package("preloading")]


def command(method: str) -> Move:
    return Move(method, (f"the MDM sends {method}",))


def start(item: str) -> Move:
    return Move("start", ("the MDM starts to preload the item",), item)


def write(item: str, payload: str, half: bool = False, chunk: int | None = None) -> Move:
    amount = "half of a" if half else "an" if payload == "empty" else "a"
    chunks = f" in chunks of {chunk} bytes" if chunk else ""
    return Move("write", (f"the MDM writes {amount} {payload} payload{chunks}",), item, payload)


def finish(item: str) -> Move:
    return Move("finish", ("the MDM finishes the preload",), item)


def deliver(item: str, payload: str, chunk: int | None = None) -> Move:
    return Move("deliver", write(item, payload, chunk=chunk).sentences + finish(item).sentences, item, payload)


def activate(item: str) -> Move:
    return Move("activate", ("the MDM activates the item",), item)


def reconnect(drop: bool) -> Move:
    return Move(
        "drop" if drop else "close", ("the MDM drops its socket" if drop else "the MDM closes its session", *RECONNECT)
    )


def wait(seconds: float, side: str) -> Move:
    return Move("wait", (f"{seconds:.2f}".rstrip("0").rstrip(".") + " s pass",), None, side, seconds)


def bench(action: str) -> Move:
    return Move(action, (BENCH[action],))
