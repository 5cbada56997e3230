"""The two kinds of expectation: that the device reacts in time, and that it does not react at all."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from math import inf

from smi_conformance.judging import watching
from smi_conformance.judging.judgement import Judgement, doubt, failed, inconclusive, passed, undecided
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.observed import GRACE, Stimulus
from smi_conformance.judging.smi.session_view import TOGETHER, is_uncertain
from smi_conformance.judging.smi.step_effects import Owed
from smi_conformance.judging.smi.stopwatch import STATE, Look, Running
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.facts import BenchDone
from smi_conformance.spec.smi import smi_id
from smi_conformance.spec.timers import DATA_TRANSMISSION, RESPONSE_MDM
from smi_conformance.spec.tries import DEF_OF

Values = Mapping[str, str]
# Shares of the running timer. A watch ends by the first, which leaves time to test the state afterwards.
# A device that has not reacted for the second has not been cut short by the timer.
WATCH_SHARE, FAIR_SHARE = 0.6, 0.5
# The share of a timer, at its end, in which a change may be the timer's own doing. The tolerance, if that is less.
EXPIRY_SHARE = 0.1
# A stepped clock is hurried up to this multiple of the running timer, and then follows the wall clock.
HURRIED_SHARE = 2
# Seconds that rounding may add or take.
EPSILON = 0.005


def either(values: Collection[str]) -> str:
    return " or ".join(value or '""' for value in values)


def failure(stimulus: Stimulus, expected: str, seen: str, *evidence: Event | None) -> Judgement:
    answered = f" The call was answered with {stimulus.answer}." if stimulus.answer.startswith("Bad") else ""
    return failed(f"{expected}. {seen}.{answered}", *evidence)


def too_slow(known: DeviceHistory, expected: str, seconds: float) -> Judgement:
    """The specification gives a reaction no time, so a late one is no failure. But no watch was long enough for it."""
    reaction = known.deadlines.reaction
    text = f"{expected}. It did, but only after {seconds:.2g} s. Raise deadlines.reaction, which is {reaction:g} s."
    return inconclusive(text).noting(doubt(text, lasting=True))


def patience(known: DeviceHistory) -> float:
    """Wall seconds without a reaction that fail the device. A Given cannot fail it, and so waits less."""
    return known.deadlines.reaction * (1 if known.precondition else GRACE)


def spare_time(known: DeviceHistory, now: float, share: float, wall: float) -> float:
    """Up to `wall` seconds from the device time `now`, but no further than this share of the running timer."""
    running = known.running
    if running is None or known.stepped:
        return wall
    return max(0, min(wall, (running.at_share(share) - now) / known.rate))


def _before_expiry(known: DeviceHistory, running: Running) -> float:
    return running.at_share(1) - min(known.tolerance, running.seconds * EXPIRY_SHARE)


def _ends_transfer(stimulus: Stimulus) -> bool:
    running = stimulus.running
    return stimulus.name in ("Close", "PreloadFinished") and running is not None and running.timer is DATA_TRANSMISSION


def verifying(known: DeviceHistory) -> bool:
    """Whether the item still shows Preloading after the end of its transfer."""
    return _ends_transfer(known.stimulus) and known.running is known.stimulus.running


def _timer_has_stopped(known: DeviceHistory, running: Running) -> bool:
    """Reading 17: the end of a transfer stops its timer, so only an abort at that very time is the timer's doing."""
    if not _ends_transfer(known.stimulus):
        return False
    outlasted = running.alive > running.latest + running.seconds + known.tolerance
    return outlasted or known.session.value(running.variable) != "PreloadingAborted"


def reaction(
    known: DeviceHistory,
    expected: str,
    names: Collection[str],
    shows: Callable[[Values], object],
    seen: str,
    by_timer: bool = False,
) -> Judgement:
    """`shows` is asked about each look at one of `names`, and about each new notification of one.

    With `by_timer`, the running timer would bring it about too, so only the time before its expiry counts.
    """
    stimulus = known.stimulus
    origin, running = max(known.origin, stimulus.ended, key=lambda event: event.seq), stimulus.running
    looks = [look for look in known.looks_since(origin) if any(name in look.values for name in names)]
    notified = (event for name in names for event in known.session.variables[name].anew(stimulus.event))
    hits = [look.event for look in looks if shows(look.values)][:1]
    hits += [event for event in notified if shows({event.name: event.value})]
    hit = min(hits, key=lambda event: event.seq, default=None)
    unmoved = [look for look in looks if hit is None or look.event.seq < hit.seq]
    limit = _before_expiry(known, running) if by_timer and running and not _timer_has_stopped(known, running) else inf
    # The effects of verification are due once that is over.
    verified = running.ended if running is not None and _ends_transfer(stimulus) else None
    waited = unmoved[-1].asked - max(origin.t, verified.t if verified else 0) if unmoved else 0
    if hit is not None and hit.d < limit:
        slow = waited > known.deadlines.reaction and not _ends_transfer(stimulus)
        return too_slow(known, f"{expected} after {stimulus.what}", waited) if slow else passed(hit)
    if running is not None and (hit is not None or (unmoved and unmoved[-1].asked_at >= limit)):
        early = [look for look in unmoved if look.asked_at < limit]
        had, had_wall = (early[-1].asked_at - origin.d, early[-1].asked - origin.t) if early else (0, 0)
        if (had < running.seconds * FAIR_SHARE and had_wall < known.deadlines.reaction) or had_wall < 2 * known.needed:
            return inconclusive(
                f"{expected}, but {running.timer.name} has the same effect and expired too soon to tell them apart. "
                "Use a lower clock.scale or a longer time value."
            )
        ran_out = f"It had not {had_wall:.2f} s later, when {running.timer.name} ran out"
        return failure(stimulus, f"{expected} after {stimulus.what}", ran_out, early[-1].event)
    if running is not None and verifying(known):
        # As long as the supplier declares, and as long as the timer would have left, if the clock can get there.
        declared, moves = known.deadlines.verification, not known.stepped or known.profile.can("advance")
        until = running.at_share(HURRIED_SHARE if known.stepped else 1)
        if waited < max(declared, patience(known)) or (moves and unmoved[-1].asked_at < until):
            return undecided(f"a sign of this: {expected}", lasts=declared + known.wall_for(running.seconds))
        return failure(stimulus, f"{expected} within deadlines.verification, {declared:g} s, of {stimulus.what}", seen)
    if waited < patience(known):
        return undecided(f"a sign of this: {expected}")
    return failure(stimulus, f"{expected} within {known.deadlines.reaction:g} s of {stimulus.what}", seen)


def before(known: DeviceHistory, name: str) -> str | None:
    """As last read before the last stimulus."""
    episodes = reversed(known.session.variables[name].episodes)
    return next((each.value for each in episodes if each.first_read.seq < known.stimulus.event.seq), None)


def latest(known: DeviceHistory, name: str, since: Event) -> Look | None:
    return next((look for look in reversed(known.looks_since(since)) if name in look.values), None)


def story(known: DeviceHistory, name: str) -> str:
    looks = (look.values[name] for look in known.looks_since(known.stimulus.event) if name in look.values)
    values = list(dict.fromkeys(looks))
    episodes = known.session.variables[name].episodes
    if len(values) > 1 or (episodes and episodes[-1].first_read.seq > known.stimulus.event.seq) or name == STATE:
        return f"It was {', then '.join(either([value]) for value in values[-4:])}"
    return f"It was still {either(values)}"


def becomes(known: DeviceHistory, name: str, values: Collection[str]) -> Judgement:
    """A look finds the value, or a notification shows that it was there."""
    running = known.stimulus.running
    by_timer = running is not None and any(running.leads_to(name, value) for value in values)
    expected = f"{name} should become {either(values)}"
    found = reaction(known, expected, [name], lambda found: found.get(name) in values, story(known, name), by_timer)
    if found.decided:
        return found
    since = known.stimulus.event
    looks = [look for look in known.looks_since(since) if name in look.values]
    heard = (each.value for each in known.session.variables[name].notifications if each.seq > since.seq)
    never = not any(value in values for value in (*(look.values[name] for look in looks), *heard))
    return undecided(found.message, looks[-1].event if looks and never else None, lasts=found.lasts)


def state_becomes(known: DeviceHistory, state: str) -> Judgement:
    if known.profile.shows_state:
        return becomes(known, STATE, [state])
    # An operator is asked once.
    if (look := latest(known, STATE, known.origin)) is None:
        return undecided("the device's state")
    if look.values[STATE] == state:
        return passed(look.event)
    expected = f"{STATE} should become {state} after {known.stimulus.what}"
    return failure(known.stimulus, expected, f"It was {look.values[STATE]}", look.event)


def notified(known: DeviceHistory, name: str, judgement: Judgement) -> Judgement:
    """The value that a passed step has read must be notified too. That may come later, so that no timer runs out."""
    variable = known.session.variables[name]
    if not (judgement.passed and variable.subscribed and variable.episodes):
        return judgement
    episode = variable.episodes[-1]
    if variable.owes_notification(episode) and episode.until - episode.first_read.t >= patience(known) + variable.lag:
        expected = f"The change of {name} to {episode.value} should be notified"
        seen = f"A read found it, but no notification came in {patience(known) + variable.lag:.3g} s"
        return known.session.unless_lost(failure(known.stimulus, expected, seen, episode.first_read))
    return replace(judgement, effect=Owed(name, episode))


def is_now(known: DeviceHistory, name: str, values: Collection[str], since: Event | None = None) -> Judgement:
    """For a value that is due already, because the device has reported what comes after it."""
    looks = [look for look in known.looks_since(since or known.origin) if name in look.values]
    if looks and looks[-1].values[name] in values:
        return passed(looks[-1].event, seen=f"{name} was {either([looks[-1].values[name]])}.")
    # Reading 16: it may trail another effect of its transition. But the running timer must not bring it about.
    trails, running = patience(known), known.running
    if looks and running is not None:
        trails = min(trails, (running.at_share(WATCH_SHARE) - looks[0].event.d) / known.rate)
    lasts = max(TOGETHER, 2 * known.needed, trails)
    if not looks or looks[-1].asked - looks[0].event.t < lasts:
        return undecided(f"a read of {name}", looks[-1].event if looks else None, lasts=lasts)
    expected = f"{name} should be {either(values)} after {known.stimulus.what}"
    return failure(known.stimulus, expected, f"It was {either([looks[-1].values[name]])}", looks[-1].event)


def _waited_out(known: DeviceHistory) -> list[Event]:
    """An item's timer that has expired since the last stimulus, while the MDM waited for that, is a stimulus too."""
    ends = (each.ended for each in known.stopwatch.latest_of.values() if each.item and each.awaited)
    return [end for end in ends if end is not None and end.seq > known.stimulus.ended.seq]


def watch_window(known: DeviceHistory) -> tuple[Event, float, float]:
    """Where a watch starts, its wall seconds, and the device time that a stepped clock must reach."""
    start = max(known.stimulus.ended, known.session.opened, *_waited_out(known), key=lambda event: event.seq)
    # A precondition leaves half of that to the scenario's own watch.
    share = WATCH_SHARE / 2 if known.precondition else WATCH_SHARE
    wall = spare_time(known, start.d, share, watching.wall_to_watch(known.profile, known.needed))
    until = start.d + watching.steps_to_watch(known.profile)
    if known.running is not None:
        until = min(until, known.running.at_share(share))
    return start, wall, until if known.stepped else 0


def watch_ends(known: DeviceHistory) -> float:
    """On the wall clock. The device also gets the time to act on the last step of its clock."""
    start, wall, until = watch_window(known)
    moved = of_kind(BenchDone, known.events[start.seq :], "advance")
    reached = next((event for event in moved if event.d >= until - EPSILON), None)
    return max(start.t + wall, reached.t + min(wall, known.deadlines.settle or known.deadlines.quiet) if reached else 0)


def watched(known: DeviceHistory) -> Judgement:
    """Passes once a device that wrongly took the last stimulus has had the time to show it."""
    start, wall, until = watch_window(known)
    least = min(watching.wall_to_watch(known.profile, known.needed), max(2 * known.needed, TOGETHER))
    if late := known.too_late():
        return inconclusive(late)
    if wall < least:
        return inconclusive(
            f"A timer left only {wall:.2f} s to watch the device after {known.stimulus.what}. "
            "Use a lower clock.scale or a longer time value."
        )
    reads = (look for look in reversed(known.looks_since(start)) if STATE not in look.values)
    look = next(reads, None)
    if look is None or look.asked < watch_ends(known) - 1e-6 or look.asked_at < until - EPSILON:
        lasts = wall + known.wall_for(max(until - start.d, 0))
        return undecided(f"a watch of {wall:.3g} s after {known.stimulus.what}", lasts=lasts)
    if name := next((name for name, value in look.values.items() if is_uncertain(value)), None):
        return inconclusive(f"{name} was read with the status {look.values[name][1:-1]}, so its value proves nothing.")
    clock = f", in which its clock ran for {look.asked_at - start.d:.3g} s" if known.stepped else ""
    seen = f"Watched for {look.asked - start.t:.3g} s{clock}."
    return passed(look.event, seen=seen).noting(watching.watched(look.asked - start.t))


def departure(
    known: DeviceHistory, since: Event, allowed: Mapping[str, Collection[str]], settling: bool = False
) -> tuple[str, str, Event] | None:
    """The first sighting of another value: the variable, that value, and the event.

    The device may have been `settling` if the values are only what it showed, and not what a sentence names.
    """
    looks: Sequence[Look] = known.looks_since(since)
    found = [(n, v, look.event) for look in looks for n, v in look.values.items() if v not in allowed.get(n, [v])]
    for name, values in allowed.items():
        anew = known.session.variables[name].anew(since)
        found += [(name, event.value, event) for event in anew if event.value not in values]
    found.sort(key=lambda each: each[2].seq)
    return next((each for each in found if not (settling and known.is_late_effect(*each[:2], since))), None)


def _causes(known: DeviceHistory, since: Event, seen: Event) -> list[Stimulus]:
    """The commands that may have brought a change about, going by how long the device's reactions take."""
    sent = [each for each in known.sent_since(since) if each.event.seq < seen.seq]
    return [each for each in sent[:-1] if sent[-1].event.t - each.ended.t < 2 * known.needed] + sent[-1:]


def kept(
    known: DeviceHistory, since: Event, allowed: Mapping[str, Collection[str]], settling: bool = False
) -> Judgement | None:
    """None if no look and no notification has shown another value."""
    if (found := departure(known, since, allowed, settling)) is None:
        return None
    name, value, event = found
    running = known.stopwatch.latest_of.get(RESPONSE_MDM) if _waited_out(known) else known.stimulus.running
    if running is not None and event.d >= running.at_share(1) - known.tolerance:
        return inconclusive(f"The suite was too slow: {running.timer.name} may have expired while it watched.")
    tried = known.noted is not None and known.noted.tried and known.noted.event is since
    causes = (_causes(known, since, event) if tried else []) or [known.stimulus]
    expected = f"{name} should stay {either(allowed[name])} after {' or '.join(each.what for each in causes)}"
    numbers = {DEF_OF.get(each.name, 111) for each in causes}
    blamed = (smi_id(numbers.pop() if len(numbers) == 1 else 111),) * tried
    return replace(failure(causes[-1], expected, f"It became {either([value])}", event), blamed=blamed)


def keeps(
    known: DeviceHistory, since: Event, allowed: Mapping[str, Collection[str]], settling: bool = False
) -> Judgement:
    """No look and no notification shows another value, for as long as a reaction may take."""
    if (changed := kept(known, since, allowed, settling)) is not None:
        return changed
    judgement = watched(known)
    looked_at = {name for look in known.looks_since(known.origin) for name in look.values}
    if judgement.passed and (gaps := [gap for gap in known.session.gaps if gap.seq > since.seq]):
        return inconclusive(f"A brief change may have gone unseen, since {gaps[0].name}.", gaps[0])
    if judgement.passed and (unread := [name for name in allowed if name not in looked_at]):
        return undecided(f"a look at {unread[0]}")
    return judgement
