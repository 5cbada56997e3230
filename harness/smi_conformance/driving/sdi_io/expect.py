"""What an attribute of the channel in focus must do after the bench has acted. All times are wall seconds."""

from dataclasses import replace

from smi_conformance.driving.sdi_io.channels import Channels, Stimulus, Watch
from smi_conformance.judging.verdicts import Failed, Inconclusive
from smi_conformance.recording.events import Event

# Between the reads with which the suite looks at the value, and at whether it is itself keeping up.
PROBE = 0.04


def _read(channels: Channels, watch: Watch) -> Event:
    stage = channels.stage
    sent = round(stage.now(), 6)
    [data] = stage.lab.loop.run(channels.client.session.read, [watch.node])
    event = stage.trace.record("read", "Read", values={watch.name: watch.decode(data)}, sent=sent)
    if _value(event).startswith(("BadUser", "BadSecurity")):
        raise Inconclusive(f"The read of {watch.name} was answered with {_value(event)}. Check the profile's login.")
    return event


def _value(read: Event) -> str:
    return str(*read.data["values"].values())


def _delay(channels: Channels, watch: Watch) -> float:
    """Device seconds that the profile allows the back end, before sampling can see a change."""
    timer = channels.declared.valence_time or 0 if watch.attribute == "isValenceFailure" else 0
    return channels.declared.delay + timer


def _due(channels: Channels, watch: Watch) -> Stimulus:
    """The last stimulus, with the times between which its effect reaches the server at the latest."""
    stage, delay = channels.stage, _delay(channels, watch)
    stimulus = channels.stimulus or channels.timed("the subscription", lambda: None)
    if stage.clock.stepped and delay:
        step = channels.timed(stimulus.text, lambda: stage.advance(delay))
        return replace(step, seq=stimulus.seq)
    wall = delay / stage.clock.rate
    return replace(stimulus, began=stimulus.began + wall, done=stimulus.done + wall)


def shows(channels: Channels, attribute: str, value: str) -> None:
    """With no demand on speed, since it may have had the value before."""
    watch = channels.watch(attribute)
    _settles(channels, watch, value, _due(channels, watch))


def _settles(channels: Channels, watch: Watch, value: str, due: Stimulus) -> None:
    stage, trace = channels.stage, channels.stage.trace

    def notified() -> str | None:
        return str(watch.notifications[-1].data["value"]) if watch.notifications else None

    allowed = stage.deadlines.reaction + watch.sampling + watch.publishing
    end = max(due.done, trace.wall()) + allowed
    while True:
        last = trace.wall() > end
        stage.pause(PROBE, lambda: notified() == value)
        read = _read(channels, watch)
        if _value(read) == notified() == value:
            return trace.cite(read)
        if last:
            seen = f"It was {_value(read)}" if _value(read) != value else "That was read, but not notified,"
            raise Failed(f"{watch.name} should be {value} after {due.text}. {seen} {allowed:.3g} s later.")
        stage.pause(PROBE if notified() == value else 0)


def becomes(channels: Channels, attribute: str, value: str, interval_ms: int) -> None:
    """A pass holds even if the bench acted at once; a failure holds even if it acted last thing."""
    stage, trace, watch = channels.stage, channels.stage.trace, channels.watch(attribute)
    due = _due(channels, watch)
    before = [event for event in watch.notifications if event.seq < due.seq]
    if not before or before[-1].data["value"] == value:
        raise Inconclusive(
            f"{watch.name} was not seen with another value before {due.text}, so no change can be timed."
        )
    allowed = interval_ms / 1000 + stage.profile.clock.tolerance
    expected = f"{watch.name} should become {value} within {interval_ms} ms (+{stage.profile.clock.tolerance:g} s)"

    def heard() -> Event | None:
        return next((each for each in watch.notifications[len(before) :] if each.data["value"] == value), None)

    stall, first_read = 0.0, float("inf")
    while (notification := heard()) is None:
        began = trace.wall()
        stage.pause(PROBE, heard)
        if heard():
            continue
        sent, read = trace.wall(), _read(channels, watch)
        # What held up this probe may have held up the notification, on the way there and back.
        stall = max(stall, read.t - began - PROBE)
        late = sent - due.done - allowed - 2 * stall
        if _value(read) == value:
            first_read = min(first_read, read.t)
        if not heard() and late > (watch.publishing if _value(read) == value else 0):
            seen = f"It was still {_value(read)}" if _value(read) != value else "It was read, but still not notified,"
            raise Failed(f"{expected} of {due.text}. {seen} at {sent - due.done:.2f} s.")
    _settles(channels, watch, value, due)
    trace.cite(notification)
    if max(min(first_read, notification.t), notification.t - watch.publishing) - due.began > allowed:
        trace.doubt(
            f"{expected} of {due.text}. It did follow, but the suite cannot tell whether in time: the bench took "
            f"{due.done - due.began:.2f} s, and the notification came {notification.t - due.began:.2f} s after "
            "it began. Use a faster bench or an idle host, or raise clock.tolerance."
        )


def stays(channels: Channels, attribute: str, value: str) -> None:
    stage, watch = channels.stage, channels.watch(attribute)
    known = len(watch.notifications)
    stage.wait_until(stage.now() + _delay(channels, watch))
    stage.pause(max(stage.deadlines.quiet, watch.sampling + watch.publishing))
    seen = [*(event.data["value"] for event in watch.notifications[known:]), _value(_read(channels, watch))]
    if other := next((each for each in seen if each != value), None):
        raise Failed(f"{watch.name} should stay {value} while nothing changes. It became {other}.")
