"""The beginning and the end of a session, as every suite records them."""

from smi_conformance.recording.facts import SessionChange
from smi_conformance.recording.trace import Trace
from smi_conformance.ua.session import Session


def record_opened(trace: Trace, session: Session, reverse: bool, peer: str = "device") -> None:
    """From here on, the loss of the session is recorded too."""
    trace.record(SessionChange, "opened", peer, reverse=reverse, start_time=session.start_time, uptime=session.uptime)
    session.on_lost = lambda: trace.record(SessionChange, "lost", peer, cause=session.cause)


async def close_recorded(trace: Trace, session: Session, peer: str = "device", drop: bool = False) -> None:
    """With `drop`, the socket is cut without a word to the server."""
    if not session.ended:
        trace.record(SessionChange, "dropped" if drop else "closed", peer)
    await (session.drop() if drop else session.close())
