"""What an MDM can try in a state that must ignore it, by the names that the features use."""

from typing import NamedTuple

CLOSED = "connection closed"
PRELOAD_STARTS = "preload starts"
PRELOAD_ENDS = "preload ends"


class Try(NamedTuple):
    trigger: str
    # The Def that a device takes wrongly if it reacts.
    number: int
    for_another: bool = False


_FOR_AN_ITEM = {
    "Activate": Try("Activate", 81),
    "preload start": Try(PRELOAD_STARTS, 80),
    "preload end": Try(PRELOAD_ENDS, 98),
}
_METHODS = {
    "RegistrationsReady": 120,
    "MaintainingFinished": 79,
    "MDMSafeMaintenance": 126,
    "MDMRequestReset": 160,
    "StartAsyncPreload": 124,
    "AbortUpdateProcess": 99,
}
TRIES = {
    # Another client, which never registers, opens a session and closes it.
    "second session": Try(CLOSED, 125),
    **{f"{name} for another item": each._replace(for_another=True) for name, each in _FOR_AN_ITEM.items()},
    **_FOR_AN_ITEM,
    **{method: Try(method, number) for method, number in _METHODS.items()},
}

# By the name of what the MDM has done, as a trace has it.
DEF_OF = {
    **_METHODS,
    "Activate": 81,
    **dict.fromkeys(("Open", "PreloadStarted"), 80),
    **dict.fromkeys(("Close", "PreloadFinished"), 98),
    **dict.fromkeys(("visit", "closed"), 125),
}
