"""The valence timer: isValenceFailure is true only once it has expired (Eu.SDI-IO.269 and 284)."""

from smi_conformance.judging import watching
from smi_conformance.judging.judgement import Judgement, caveat, doubt, failed, inconclusive, not_tested, passed
from smi_conformance.judging.sdi_io.behaviour import kept
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.judging.sdi_io.wants import Answer
from smi_conformance.judging.sdi_io.watching import TICK, Watched, require_telling

# Shares of sdi_io.valence_time. The specification gives the timer no accuracy, so only a failure that comes before
# EARLIEST is too early. A read after SHOWN that gives none shows that there is a timer.
EARLIEST, SHOWN = 2 / 3, 1 / 3


def _timer(known: DeviceHistory) -> tuple[Watched, float]:
    if known.channel.valence_time is None:
        raise Answer(not_tested("Add sdi_io.valence_time."))
    return Watched(known, "isValenceFailure"), known.channel.valence_time


def timer_runs(known: DeviceHistory) -> Judgement:
    it, timer = _timer(known)
    broken, before = it.stimulus, it.notified(it.stimulus.began)
    if before is None or before.value != "false":
        return inconclusive(f"{it.name} was not seen to be false before {broken.text}.")
    if timer * SHOWN < TICK:
        remedy = "With a sdi_io.valence_time of 0 no timer can be seen. Give the device a longer one, and declare it."
        return passed(before.event).noting(doubt(remedy, "not-tested", lasting=True))
    earliest, stepped_at = it.after(broken, timer * EARLIEST)
    # A stepped clock stands still meanwhile, so the suite can watch for as long as a reaction may take.
    shown = stepped_at + it.window if it.stepped else it.after(broken, timer * SHOWN)[1]
    for sight in it.since(broken.began):
        if sight.value != "false" and (it.stepped or sight.event.t < earliest):
            require_telling(it.name, sight)
            expected = f"{it.name} should stay false until the valence timer of {timer:g} s has expired."
            elapsed = sight.event.d - broken.began.d
            return failed(f"{expected} It was {sight.value} {elapsed:.3g} s after {broken.text}.", sight.event)
    # A timer that sampling could hide is met halfway: any read after the bench's action will do, with a caveat.
    brief = not it.stepped and timer * EARLIEST / it.rate < it.interval
    shown = broken.done.t if brief else shown
    for moment in sorted((shown, earliest)):
        if not any(each.asked >= moment for each in it.reads):
            raise it.read_at(moment)
    proofs = [each for each in it.reads if each.asked >= shown and each.value == "false"]
    if not proofs:
        reason = f"The suite cannot tell whether {it.name} waits for its timer of {timer:g} s: the bench was too slow."
        remedy = "Use a faster bench or a stepped clock, or give the device a longer timer."
        return passed(it.reads[-1].event).noting(doubt(f"{reason} {remedy}", lasting=known.profile.bench.has_operator))
    waited = timer * EARLIEST if it.stepped else (proofs[-1].asked - broken.done.t - it.interval) * it.rate
    notes = [watching.watched(it.window)] if it.stepped else []
    if brief or waited <= (known.channel.delay or 0):
        notes.append(caveat(f"A valence timer of {timer:g} s is too short to be told from filtering and sampling."))
    return passed(before.event, proofs[-1].event).noting(*notes)


def recovered(known: DeviceHistory) -> Judgement:
    it, timer = _timer(known)
    if len(known.stimuli) < 2:
        return inconclusive("The bench has not broken the pair's valence and restored it.")
    broken, restored = known.stimuli[-2:]
    if restored.done.d - broken.began.d >= timer * EARLIEST:
        unseen = "The bench was slower than the valence timer, so a pair that recovers in time was not seen."
        return passed(restored.done).noting(caveat(unseen))
    return kept(it, "false", broken.began, "if the pair recovers before its timer expires")
