"""Expectations about what the device shows, after a command and without one."""

from collections.abc import Callable, Collection, Sequence

from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.smi.stopwatch import STATE
from smi_conformance.judging.verdicts import Inconclusive
from smi_conformance.recording.events import Event
from smi_conformance.spec.names import ITEM_STATES, unqualified

# Wall seconds between two variables that a device sets in one go.
TOGETHER = 0.03
_NO_VALUE_YET = (
    "BadWaitingForInitialData",
    "BadNoData",
    "BadNoValue",
    "BadDataUnavailable",
    "BadOutOfService",
)


def either(values: Collection[str]) -> str:
    return " or ".join(value or '""' for value in values)


def notified_anew(mdm: Mdm, name: str, values: Collection[str]) -> Event | None:
    """A notification since the last stimulus that is not a late one of something read before it."""
    link = mdm.link
    for value in values:
        read_before = sum(each.value == value and each.first_read.seq < mdm.mark for each in link.episodes[name])
        anew = [event for event in link.notifications[name] if event.data["value"] == value][read_before:]
        if event := next((event for event in anew if event.seq > mdm.mark), None):
            return event
    return None


def reaction(
    mdm: Mdm, expected: str, seen: Callable[[], str], happened: Callable[[bool], bool], by_timer: bool
) -> None:
    """Wait for `happened`. If the running timer would bring it about too, only the time before that counts."""
    stage, running = mdm.stage, mdm.stopwatch.running if by_timer else None
    began, began_at = mdm.trace.wall(), stage.now()
    limit = float("inf")
    if running is not None:
        limit = running.earliest + running.seconds - min(stage.clock.tolerance, running.seconds / 10)
    # Until when the device was seen not to have reacted, on each clock.
    still, still_at = began, began_at
    for turn, last in enumerate(stage.poll(stage.deadlines.reaction)):
        asked, asked_at = mdm.trace.wall(), stage.now()
        done = happened(turn > 0 and not last)
        if done and stage.now() < limit:
            mdm.slowest = max(mdm.slowest, still - began)
            return
        if done or asked_at >= limit:
            assert running is not None
            if still_at - began_at < running.seconds / 2 or still - began < 2 * mdm.slowest:
                raise Inconclusive(
                    f"{expected}, but {running.timer.name} has the same effect and expired too soon to tell "
                    "them apart. Use a lower clock.scale or a longer time value."
                )
            raise mdm.failure(
                f"{expected} after {mdm.stimulus}",
                f"It had not {still - began:.2f} s later, when {running.timer.name} ran out",
            )
        still, still_at = asked, asked_at
    raise mdm.failure(f"{expected} within {stage.deadlines.reaction:g} s of {mdm.stimulus}", seen())


def story(mdm: Mdm, name: str) -> str:
    later = [episode.value for episode in mdm.link.episodes[name] if episode.first_read.seq > mdm.mark]
    if later:
        return f"It was {', then '.join(either([value]) for value in later[-4:])}"
    return f"It was still {either([mdm.link.value(name) or ''])}"


def becomes(mdm: Mdm, name: str, values: Collection[str], notified: bool = True) -> None:
    """A read must find the value, unless it was over too soon; and the device must notify it."""

    def happened(repeat: bool) -> bool:
        return mdm.look([name], repeat).values[name] in values or bool(notified_anew(mdm, name, values))

    running = mdm.stopwatch.running
    by_timer = running is not None and any(running.leads_to(name, value) for value in values)
    reaction(mdm, f"{name} should become {either(values)}", lambda: story(mdm, name), happened, by_timer)
    if notified and name in mdm.link.grants and mdm.link.value(name) in values:
        await_notification(mdm, name)


def spare_time(mdm: Mdm, share: float, wall: float) -> float:
    """Up to `wall` seconds, but no further than this share of the running timer."""
    running, clock = mdm.stopwatch.running, mdm.stage.clock
    if running is None or clock.stepped:
        return wall
    return max(0, min(wall, (running.earliest + running.seconds * share - mdm.stage.now()) / clock.rate))


def await_notification(mdm: Mdm, name: str) -> None:
    link, episode = mdm.link, mdm.link.episodes[name][-1]
    mdm.stage.pause(spare_time(mdm, 1 / 3, mdm.stage.deadlines.reaction), lambda: link.in_step(name) or link.loss)
    if link.in_step(name):
        return
    if mdm.trace.wall() - episode.first_read.t > 2 * link.grants[name].blind + TOGETHER:
        # It has lasted long enough to be sampled. The scenario goes on, so that no timer runs out.
        mdm.owed.append((name, episode))
        if mdm.trace.wall() - episode.first_read.t >= mdm.stage.deadlines.reaction:
            all_notified(mdm)
    else:
        mdm.trace.remark(
            f"{unqualified(name)[0]} was judged by reading it: its notifications are too slow for the timers."
        )


def all_notified(mdm: Mdm) -> None:
    for name, episode in mdm.owed:
        link, deadline = mdm.link, mdm.stage.deadlines.reaction + mdm.link.grants[name].lag
        for _ in mdm.stage.poll(episode.first_read.t + deadline - mdm.trace.wall(), move_clock=False):
            if event := link.heard(name, episode) or link.loss:
                mdm.trace.cite(event)
                break
        else:
            mdm.look()
            if not link.heard(name, episode):
                raise mdm.failure(
                    f"The change of {name} to {episode.value} should be notified",
                    f"A read found it, but no notification came in {deadline:.3g} s",
                )
    mdm.owed = []


def is_now(mdm: Mdm, name: str, values: Collection[str]) -> str:
    """For a value that is due already, because the device has reported what comes after it."""
    for last in mdm.stage.poll(max(TOGETHER, 2 * mdm.slowest), move_clock=False):
        if (value := mdm.look([name], repeat=False).values[name]) in values:
            return value
        mdm.stage.pause(0 if last else TOGETHER)
    raise mdm.failure(f"{name} should be {either(values)} after {mdm.stimulus}", f"It was {either([value])}")


def state_becomes(mdm: Mdm, states: Collection[str]) -> None:
    found = [""]

    def happened(_: bool) -> bool:
        found.append(mdm.state())
        return found[-1] in states

    expected, running = f"{STATE} should become {either(states)}", mdm.stopwatch.running
    if not mdm.profile.shows_state:
        # An operator is asked once.
        if not happened(False):
            raise mdm.failure(f"{expected} after {mdm.stimulus}", f"It was {found[-1]}")
        return
    by_timer = running is not None and any(running.leads_to(STATE, state) for state in states)
    reaction(mdm, expected, lambda: f"It was {found[-1]}", happened, by_timer)


def note(mdm: Mdm) -> None:
    """Remember everything that the device shows, to hold a later look against it."""
    link, states = mdm.link, mdm.all_states()
    mdm.noted = mdm.look([*states, *mdm.all_versions()]).values

    def in_step() -> bool:
        return all(link.heard(name, link.episodes[name][-1]) for name in states)

    lag = max(map(link.lag, states))
    mdm.stage.pause(spare_time(mdm, 1 / 4, 2 * lag + TOGETHER), in_step)
    # Notifications that trail behind would look like changes.
    mdm.noted_at = len(mdm.trace.events) if in_step() else 2**62
    if mdm.profile.shows_state and mdm.stopwatch.running is None:
        mdm.noted = {**mdm.noted, STATE: mdm.state()}


def watch_quietly(mdm: Mdm) -> None:
    """Give a device that wrongly took a command the time to show it."""
    deadlines = mdm.stage.deadlines
    wanted = min(max(deadlines.quiet, 2 * mdm.slowest), deadlines.reaction)
    watched, link = mdm.trace.wall() - mdm.stimulus_ended, mdm.link
    window = watched + spare_time(mdm, 0.6, max(wanted - watched, 0))
    if window < min(wanted, max(2 * mdm.slowest, TOGETHER)) - 1e-6:
        raise Inconclusive(
            f"A timer left only {window:.2f} s to watch the device after {mdm.stimulus}. "
            "Use a lower clock.scale or a longer time value."
        )
    mdm.stage.pause(window - watched, lambda: link.loss)


def unchanged(mdm: Mdm, wanted: Sequence[str]) -> None:
    if not mdm.noted:
        raise Inconclusive("No earlier step has noted the device's state.")
    watch_quietly(mdm)
    running, variables = mdm.stopwatch.running, [name for name in wanted if name != STATE]
    now = mdm.look(variables).values
    if STATE in wanted:
        now = {**now, STATE: mdm.state()}
    for name in wanted:
        passing = [event.data["value"] for event in mdm.link.notifications[name] if event.seq >= mdm.noted_at]
        other = next((value for value in (*passing, now[name]) if value != mdm.noted[name]), None)
        if other is None:
            continue
        if running is not None and mdm.stage.now() - running.earliest >= running.seconds * 2 / 3:
            raise Inconclusive(f"The suite was too slow: {running.timer.name} may have expired while it watched.")
        raise mdm.failure(
            f"{name} should stay {either([mdm.noted[name]])} after {mdm.stimulus}",
            f"It became {either([other])}",
        )


def readable(mdm: Mdm, name: str) -> None:
    """A version that is not there, or an item's state before initialisation (reading 9), may have no value yet."""
    value = mdm.look([name]).values[name]
    optional = unqualified(name)[0] in ("PreloadedVersion", *ITEM_STATES)
    if value.startswith("<Bad") and not (optional and value[1:-1] in _NO_VALUE_YET):
        raise mdm.failure(f"{name} should be readable", f"Its status was {value[1:-1]}")
