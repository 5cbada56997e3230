"""Waiting for what should not happen, and for notifications."""

from collections.abc import Callable, Sequence

from smi_conformance.driving.smi.mdm import Check, Mdm
from smi_conformance.judging.judgement import Judgement
from smi_conformance.judging.smi.reactions import patience, spare_time, watch_ends, watch_window, watched
from smi_conformance.judging.smi.stopwatch import STATE
from smi_conformance.judging.watching import lag_to_await

# The share of a running timer that may go on waiting for a notification. The scenario needs the rest.
NOTIFICATION_SHARE = 1 / 3


def watch(
    mdm: Mdm, check: Check | None = None, also: Sequence[str] = (), unless: Callable[[], object] = lambda: False
) -> Judgement:
    """Give a device that wrongly took the last stimulus the time to show it. A notification brings an early look."""
    stage, deadlines, ask = mdm.stage, mdm.stage.deadlines, mdm.asking(check)

    def decided_by(end: float) -> bool:
        while (left := end - mdm.trace.wall()) > 0:
            seen = len(mdm.trace.events)
            with stage.waiting():
                stage.pause(left, lambda: len(mdm.trace.events) > seen, "the end of a watch")  # noqa: B023
            if len(mdm.trace.events) > seen and (not mdm.connected or unless() or ask().decided):
                return True
        return False

    start, wall, until = watch_window(mdm.known)
    # A delay cannot run on the clock before the device has taken the command.
    if until > stage.now() and not decided_by(start.t + (deadlines.settle or min(wall / 2, deadlines.quiet))):
        stage.advance(until - stage.now())
    if not unless():
        decided_by(watch_ends(mdm.known))
    return mdm.until(check, also)


def await_notification(mdm: Mdm, name: str) -> None:
    """Of the value that was last read. If it does not come, a look shows that the value has lasted."""
    known = mdm.known
    variable = known.session.variables[name]
    if variable.subscribed and variable.episodes and not variable.in_step and mdm.connected:
        wall = spare_time(known, mdm.stage.now(), NOTIFICATION_SHARE, patience(known) + lag_to_await(variable.lag))
        # A server that samples may have nothing to report, which only a later look can tell.
        for pause in (min(wall, 2 * variable.lag), wall) if variable.blind else (wall,):
            mdm.stage.pause(
                pause,
                lambda: mdm.known.session.variables[name].in_step or not mdm.connected,
                f"a notification of {name}",
            )
            if not variable.in_step:
                mdm.look([name])


def await_value(mdm: Mdm, name: str, also: Sequence[str] = ()) -> None:
    """Look until the open step is decided, and give the notification of what was read its time."""
    if mdm.until(also=also or [name]).passed:
        await_notification(mdm, name)


def watch_everything(mdm: Mdm) -> None:
    """All that was noted."""
    if (noted := mdm.known.noted) is not None and not mdm.stage.ask().decided:
        watch(
            mdm, lambda known: judgement if (judgement := mdm.stage.ask()).decided else watched(known), mdm.everything()
        )
        if STATE in noted.values and not mdm.stage.ask().decided:
            mdm.state()
