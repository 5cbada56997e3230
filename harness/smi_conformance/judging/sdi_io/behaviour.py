"""What an attribute of the channel in focus must do after the bench has acted."""

from dataclasses import replace

from smi_conformance.judging import watching
from smi_conformance.judging.judgement import (
    Judgement,
    Note,
    caveat,
    doubt,
    failed,
    inconclusive,
    not_tested,
    passed,
)
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.channels import neighbours
from smi_conformance.judging.sdi_io.device_history import Action, DeviceHistory, Pace, Sight
from smi_conformance.judging.sdi_io.status import explains, standing
from smi_conformance.judging.sdi_io.wants import Answer, lacking
from smi_conformance.judging.sdi_io.watching import (
    FLASH_PIECES,
    MAX_ALLOWANCE,
    PROBE,
    Watched,
    flash_period,
    require_telling,
)
from smi_conformance.recording.events import Event
from smi_conformance.spec.sdi_io_channel import OK, STATUS, is_worse


def _declared(value: object, key: str) -> str:
    if value is None:
        raise Answer(not_tested(f"Add {key}."))
    return str(value)


def _missed(it: Watched, value: str, read: Sight) -> str:
    """What a read shows that came too late, in words."""
    for sight in filter(None, (read, it.notified(read.event) if read.value == value else None)):
        require_telling(it.name, sight)
    if read.value == value and (gaps := it.gaps(it.stimulus.began)):
        raise Answer(inconclusive(gaps[0].name, it.known.gap))
    return f"It was {read.value}" if read.value != value else "That was read, but not notified,"


def _settled(it: Watched, value: str, due: float) -> Judgement:
    """A read and the last notification agree on the value."""
    allowed = max(it.known.deadlines.reaction, it.interval + it.known.profile.clock.tolerance) + it.lag
    overdue = max(due, it.known.began.t) + allowed
    for read in it.reads:
        heard = it.notified(read.event)
        if heard and read.value == heard.value == value:
            return passed(heard.event, read.event)
        if read.asked > overdue:
            expected = f"{it.name} should be {value} after {it.stimulus.text}."
            return failed(f"{expected} {_missed(it, value, read)} {allowed:.3g} s later.", read.event)
    last = it.notifications[-1] if it.notifications else None
    news = last and last.value == value and not (it.reads and it.reads[-1].event.seq > last.event.seq)
    raise it.read_at(0 if news else it.known.now.t + PROBE, overdue)


def shows(known: DeviceHistory, attribute: str, value: str) -> Judgement:
    it = Watched(known, attribute)
    return _settled(it, value, it.after(it.stimulus, it.delay)[1])


def _in_time(it: Watched, value: str, interval: int) -> Judgement:
    """A pass holds even if the bench acted at once; a failure holds even if it acted last thing."""
    stimulus, tolerance = it.stimulus, it.known.profile.clock.tolerance
    before = it.notified(stimulus.began)
    if before is None or before.value == value:
        return inconclusive(
            f"{it.name} was not seen with another value before {stimulus.text}, so no change can be timed."
        )
    earliest, latest = it.after(stimulus, it.delay)
    expected = f"{it.name} should become {value} within {interval} ms (+{tolerance:g} s) of {stimulus.text}."
    allowed = interval / 1000 + tolerance
    heard = next((e.event for e in it.notifications if e.event.seq > stimulus.began.seq and e.value == value), None)
    early = [each for each in it.reads if heard is None or each.event.seq < heard.seq]
    stall, previous = 0.0, max(it.known.began.t, latest)
    for read in early:
        # What held up this probe may have held up the notification, on the way there and back.
        stall, previous = max(stall, read.event.t - previous - PROBE), max(previous, read.event.t)
        if read.asked - latest - allowed - 2 * stall > (it.publishing if read.value == value else 0):
            seen = _missed(it, value, read)
            return failed(f"{expected} {seen} at {read.asked - latest:.2f} s.", before.event, read.event)
    if heard is None:
        raise it.read_at(max(it.known.now.t, earliest) + PROBE, max(it.known.began.t, latest) + allowed + it.publishing)
    judgement = _settled(it, value, latest)
    shown = max(min([heard.t, *(each.event.t for each in early if each.value == value)]), heard.t - it.publishing)
    notes: list[Note] = []
    if shown - earliest > allowed or shown - latest > interval / 1000 + MAX_ALLOWANCE:
        notes.append(
            doubt(
                f"{expected} It did follow, but the suite cannot tell whether in time: the bench took "
                f"{latest - earliest:.2f} s, and the notification came {heard.t - earliest:.2f} s after it began. "
                "Use a faster bench or an idle host. Raise clock.tolerance for a slow bench, and declare an input "
                "filter as sdi_io.delay."
            )
        )
    elif shown - earliest > interval / 1000 + MAX_ALLOWANCE:
        notes.append(caveat(f"The bench was slow, so the {interval} ms were counted from the end of its action."))
    if delay := it.known.channel.delay:
        notes.append(caveat(f"The {interval} ms were counted from the end of the {delay:g} s of sdi_io.delay."))
    trailed = max([0.0, *(each.asked - latest for each in early if each.value != value)])
    notes += [watching.needed(trailed - it.interval)] if trailed > it.interval else []
    return replace(judgement, evidence=(before.event, *judgement.evidence), effect=Pace(trailed)).noting(*notes)


def kept(it: Watched, value: str, since: Event, circumstance: str) -> Judgement:
    """From `since` on, and for as long as a timer, a flash or a late reaction could change it."""
    known, start = it.known, Action("", it.known.began, it.known.began)
    for sight in filter(None, [it.notified(since), *it.since(since)]):
        if sight.value != value:
            require_telling(it.name, sight)
            return failed(f"{it.name} should stay {value} {circumstance}. It became {sight.value}.", sight.event)
    flash = flash_period(known) * (value == "Flashing")
    flashed = it.after(start, flash, FLASH_PIECES)[1]
    end = max(flashed, it.after(start, max(it.delay, watching.steps_to_watch(known.profile)))[1]) + it.window
    last = next((each for each in it.reads if each.asked >= end), None)
    if last is None:
        raise it.read_at(end)
    return passed(last.event).noting(watching.watched(it.window), *it.gaps(since))


def becomes(known: DeviceHistory, attribute: str, value: str, interval: int) -> Judgement:
    return _in_time(Watched(known, attribute), value, interval)


def status_at_rest(known: DeviceHistory) -> Judgement:
    it = Watched(known, STATUS)
    status = _undisturbed(it)
    judgement = shows(known, STATUS, status)
    return judgement if status == OK else judgement.noting(standing(it.name, status))


def _undisturbed(it: Watched) -> str:
    """The status that the channel had before its first disturbance, if that was explained. Otherwise Ok."""
    known = it.known
    disturbed = known.first_disturbance.seq if known.first_disturbance else known.now.seq + 1
    reads = [each for each in known.watched(it.name).reads if each.event.seq < disturbed]
    if reads and is_worse(reads[-1].value, OK) and explains(known, known.channel.name, reads[-1].event):
        return reads[-1].value
    return OK


def _when_disturbed(it: Watched) -> str:
    """A disturbance does not make a status better."""
    declared, before = _declared(it.known.channel.disturbed_status, "sdi_io.disturbed_status"), _undisturbed(it)
    return before if is_worse(before, declared) and declared != "Unknown" else declared


def _status_follows(it: Watched, status: str, interval: int) -> Judgement:
    if _undisturbed(it) != _when_disturbed(it):
        return _in_time(it, status, interval)
    unseen = caveat(f"{it.name} was {status} already, so a disturbance could not change it.")
    return kept(it, status, it.stimulus.began, f"after {it.stimulus.text}").noting(unseen)


def disturbed_status(known: DeviceHistory, interval: int) -> Judgement:
    it = Watched(known, STATUS)
    return _status_follows(it, _when_disturbed(it), interval)


def status_returns(known: DeviceHistory, interval: int) -> Judgement:
    it = Watched(known, STATUS)
    if it.reads and it.reads[-1].value == OK != _undisturbed(it):
        # The supplier's reason has gone meanwhile.
        return shows(known, STATUS, OK)
    return _status_follows(it, _undisturbed(it), interval)


def stays(known: DeviceHistory, attribute: str, value: str) -> Judgement:
    return kept(Watched(known, attribute), value, known.began, "while nothing changes")


def duty_ratio(known: DeviceHistory) -> Judgement:
    ratio = _declared(known.channel.duty_ratio, "the channel's duty_ratio")
    unseen = caveat("The duty ratio was compared with the profile, and not measured at the terminals.")
    return shows(known, "dutyRatioFixedConfiguration", f"{ratio}%on").noting(unseen)


def period(known: DeviceHistory) -> Judgement:
    milliseconds = _declared(known.declared.flash_period, "sdi_io.flash_period")
    unseen = caveat("The period was compared with the profile, and not measured at the terminals.")
    return shows(known, "flashingPeriodFixedConfiguration", f"{milliseconds}ms").noting(unseen)


def _neighbours(known: DeviceHistory, attribute: str) -> dict[str, list[Sight]]:
    """The reads of each, of which the last is the open step's."""
    near = [name for name in neighbours(known) if known.channels[name].kind == known.channel.kind]
    near = [name for name in near if [attribute in each.attributes for each in known.survey.called(name)] == [True]]
    reads = {name: known.watched(f"{name}.{attribute}").reads for name in near}
    if not all(each and each[-1].event.seq > known.began.seq for each in reads.values()):
        raise lacking(f"a read of the neighbours' {attribute}", wants.Read(tuple((name, attribute) for name in near)))
    return reads


def neighbours_read(known: DeviceHistory, attribute: str) -> Judgement:
    return passed(*{reads[-1].event.seq: reads[-1].event for reads in _neighbours(known, attribute).values()}.values())


def neighbours_kept(known: DeviceHistory, attribute: str, old: str, value: str) -> Judgement:
    evidence = {}
    for name, reads in _neighbours(known, attribute).items():
        if len(reads) == 1:
            return inconclusive(f"{name}.{attribute} was not read before, so no change can be seen.")
        evidence = {each.event.seq: each.event for each in reads[-2:]}
        if [each.value for each in reads[-2:]] == [old, value]:
            reason = f"{name}.{attribute} should stay {old} while only {known.channel.name} is switched."
            return failed(f"{reason} It became {value}.", *evidence.values())
    return passed(*evidence.values())
