"""Checks of the data that an item really runs. The bench's fingerprint shows it, or else CurrentVersion."""

from dataclasses import replace

from smi_conformance.judging.judgement import (
    Judgement,
    caveat,
    doubt,
    failed,
    inconclusive,
    passed,
    reading,
    remark,
    undecided,
)
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.reactions import either, is_now, latest, reaction, story
from smi_conformance.judging.smi.session_view import is_unset
from smi_conformance.judging.smi.step_effects import Shown, Unexplained, Wanted
from smi_conformance.recording.events import Event, first_of
from smi_conformance.recording.facts import BenchDone

OWN_WORD = caveat(
    "Which data the device runs rests on its own word, CurrentVersion. The bench action "
    '"fingerprint" would show it independently.'
)
UNPROVEN = 'The last line of the bench action "fingerprint" stayed the same, and has not been seen to tell data apart.'
NOT_COUNTED = caveat(
    "Where the fingerprint had not yet been seen to tell data apart, which data the device runs rests on its own "
    "word, CurrentVersion."
)
_NOT_KNOWN = 'The bench action "fingerprint" printed nothing.'


def fingerprinted(known: DeviceHistory) -> Event | None:
    """In the open step or trial."""
    taken = known.data[known.item.name].fingerprints
    return taken[-1] if taken and taken[-1].seq > known.origin.seq else None


def _lacks_fingerprint(known: DeviceHistory) -> Judgement:
    asked = first_of(BenchDone, known.events[known.origin.seq :], "fingerprint")
    return inconclusive(_NOT_KNOWN) if asked else undecided("a fingerprint")


def _never_changes(*evidence: Event) -> Judgement:
    text = f"{UNPROVEN} Check that it changes with the data that the item runs."
    return inconclusive(text, *evidence).noting(doubt(text, lasting=True))


def _no_baseline(known: DeviceHistory, *evidence: Event) -> Judgement:
    name = known.own("CurrentVersion")
    return inconclusive(f"{name} was not set yet when it was noted, so there is nothing to compare it with.", *evidence)


def version_is_still(known: DeviceHistory, noted: str | None) -> Judgement:
    name = known.own("CurrentVersion")
    if noted is None:
        look = latest(known, name, known.origin)
        return _no_baseline(known, look.event) if look else undecided("a read of CurrentVersion")
    judgement = is_now(known, name, [noted])
    if judgement.verdict == "fail" and not noted:
        return _no_baseline(known, *judgement.evidence)
    if judgement.verdict == "fail" and not known.session.has_shown(name):
        return inconclusive(f"{name} was never set in this session.", *judgement.evidence)
    return judgement


def is_told(known: DeviceHistory) -> bool:
    """An operator is not asked again for a fingerprint that nothing has had cause to change."""
    return known.profile.bench.by_operator("fingerprint") and known.data[known.item.name].told is not None


def notes(known: DeviceHistory) -> Judgement:
    if known.profile.can("fingerprint") and fingerprinted(known) is None and not is_told(known):
        return _lacks_fingerprint(known)
    return Judgement("pass", effect=Shown.RUNNING_DATA)


def same_data(known: DeviceHistory) -> Judgement:
    """Reading 18: an aborted activation promises no rollback, so only the new data is wrong then."""
    data, item = known.data[known.item.name], known.item.name
    neither = remark(f"After its aborted activation, {item} ran neither the old nor the new data (reading 18).")
    if known.trials:
        if (done := fingerprinted(known)) is None:
            return _lacks_fingerprint(known)
        first = known.trials[0]
        if first.effect == Unexplained(data.fingerprint):
            return failed(
                f"{item} should not run the data whose activation was aborted. It did.", *first.evidence, done
            )
        return passed(*first.evidence, done).noting(neither, reading("R18", "runs neither"))
    judgement = _runs_noted_data(known)
    if judgement.verdict != "fail" or not data.aborted or data.version == data.sent:
        return judgement
    if data.noted_fingerprint is None:
        return passed(*judgement.evidence).noting(OWN_WORD, neither, reading("R18", "runs neither"))
    return Judgement(None, "the fingerprint of the good data", judgement.evidence, effect=Unexplained(data.fingerprint))


def _runs_noted_data(known: DeviceHistory) -> Judgement:
    data, item = known.data[known.item.name], known.item.name
    if data.noted_fingerprint is None:
        return version_is_still(known, data.noted_version).noting(OWN_WORD)
    if (done := fingerprinted(known)) is None:
        return _lacks_fingerprint(known)
    if data.fingerprint != data.noted_fingerprint:
        return failed(f"{item} should still run the data {data.noted_fingerprint}. It ran {data.fingerprint}.", done)
    if known.tells_apart(item):
        by_version = _by_version(known) if data.was_sent_bad_data and known.connected else passed()
        return by_version if by_version.verdict in (None, "fail") else passed(done)
    if not known.connected:
        return _never_changes(done)
    judgement = version_is_still(known, data.noted_version)
    # With a sound fingerprint, another version string for the same data would be no breach (reading 15).
    if judgement.verdict == "fail" and not data.was_sent_bad_data:
        return inconclusive(f"{judgement.message} {UNPROVEN}", done, *judgement.evidence)
    return judgement.noting(NOT_COUNTED)


def _kept_its_data(known: DeviceHistory, done: Event, by_version: Judgement) -> Judgement:
    """A device that installs nothing looks like a bench that tells nothing. Only another item can show which it is."""
    if any(map(known.tells_apart, known.fingerprints)):
        still = known.data[known.item.name].fingerprint
        return failed(f"{known.item.name} should run the new data. Its fingerprint was still {still}.", done)
    if known.trials:
        return _never_changes(done)
    if not by_version.passed:
        return by_version
    return Judgement(None, "a fingerprint that tells data apart", (done,), effect=Wanted.PROOF_FOR_ANY_ITEM)


def new_data(known: DeviceHistory) -> Judgement:
    data, name = known.data[known.item.name], known.own("CurrentVersion")
    if data.sent is None or data.sent == data.noted_version:
        return inconclusive("No earlier step has sent a good payload of a new version.")
    others = {good.version for good in known.item.good} - {data.sent, data.noted_version}
    stale, expected = {data.noted_version, *others}, f"{name} should become {data.sent}"
    by_version = reaction(
        known,
        expected,
        [name],
        lambda found: found[name] not in stale and not is_unset(found[name]),
        story(known, name),
    )
    if data.noted_fingerprint is None:
        judgement = by_version.noting(OWN_WORD)
        if judgement.verdict == "fail" and not known.session.has_shown(name):
            return inconclusive(f"{name} was never set in this session.", *judgement.evidence)
        if judgement.passed and not data.noted_version and data.version != data.sent:
            return _no_baseline(known, *judgement.evidence)
    elif (done := fingerprinted(known)) is None:
        return _lacks_fingerprint(known)
    elif data.fingerprint == data.noted_fingerprint:
        return _kept_its_data(known, done, by_version)
    elif data.version in others:
        return failed(f"{known.item.name} should run the data of version {data.sent}. {name} was {data.version}.", done)
    elif known.connected and not by_version.decided:
        # Reading 16: the version may follow, and a later step must not note the old one.
        return by_version
    else:
        judgement = passed(done)
    return judgement if data.version == data.sent else judgement.noting(reading("R15", "another version string"))


def _by_fingerprint(known: DeviceHistory) -> Judgement:
    """New data may be good data that was waiting. Installing that once more tells."""
    data, item = known.data[known.item.name], known.item.name
    if (done := fingerprinted(known)) is None:
        return _lacks_fingerprint(known)
    wrong = f"{item} should not run the rejected data. After the attempt to activate it, its fingerprint was new"
    if known.trials:
        first = known.trials[0].evidence[0]
        if known.trials[0].effect is Wanted.PROOF_FOR_THE_ITEM:
            return passed(first, done) if known.tells_apart(item) else _never_changes(first, done)
        if known.trials[0].effect == Unexplained(data.fingerprint):
            return passed(first, done, seen="It runs the good data that was waiting.")
        return failed(f"{wrong}, and not that of the good data.", first, done)
    if data.fingerprint in data.sound_fingerprints:
        return _beside_the_version(known, done)
    if data.sent is None or data.version not in data.sound_versions:
        return failed(f"{wrong}: {data.fingerprint}.", done)
    return Judgement(None, "the fingerprint of the good data", (done,), effect=Unexplained(data.fingerprint))


def _beside_the_version(known: DeviceHistory, done: Event) -> Judgement:
    """The fingerprint is sound. It never overrules a CurrentVersion that shows rejected data."""
    by_version = _by_version(known) if known.connected else inconclusive("There is no session.")
    if by_version.verdict in (None, "fail"):
        return by_version
    if known.tells_apart(known.item.name):
        return passed(done)
    if by_version.passed and by_version.effect is None and not known.data[known.item.name].hiding:
        return passed(done, *by_version.evidence).noting(NOT_COUNTED)
    return Judgement(None, "a fingerprint that tells data apart", (done,), effect=Wanted.PROOF_FOR_THE_ITEM)


def _by_version(known: DeviceHistory) -> Judgement:
    data, name = known.data[known.item.name], known.own("CurrentVersion")
    if (look := latest(known, name, known.origin)) is None:
        return undecided(f"a read of {name}")
    if (version := look.values[name]).startswith("<"):
        return inconclusive(f"{name} was read with the status {version[1:-1]}.", look.event)
    if version not in data.sound_versions and version != data.noted_version:
        if not data.noted_version:
            return _no_baseline(known, look.event)
        if not known.session.has_shown(name):
            return inconclusive(f"{name} was never set in this session.", look.event)
        expected = f"{name} should be {either(sorted(data.sound_versions))}, since later data failed verification"
        return failed(f"{expected}. It was {either([version])}.", look.event)
    judgement = passed(look.event).noting(OWN_WORD)
    if not data.may_have_installed and version in (data.noted_version, *data.hiding):
        return judgement
    if version in data.hid_before:
        text = (
            f'{name} was "{version}" in both rounds, so rejected data with that version would not have shown. '
            'Add the bench action "fingerprint", or a good payload of another version.'
        )
        return judgement.noting(doubt(text, lasting=not known.continued))
    return replace(judgement, effect=Shown.MAY_HIDE)


def sound_data(known: DeviceHistory) -> Judgement:
    return (_by_version if known.data[known.item.name].noted_fingerprint is None else _by_fingerprint)(known)


def sound_version(known: DeviceHistory) -> Judgement:
    judgement, item = _by_version(known), known.item.name
    if known.data[item].noted_fingerprint is None:
        return judgement
    if known.trials or judgement.verdict == "inconclusive":
        return _by_fingerprint(known)
    # A later step asks for the fingerprint.
    return replace(judgement, notes=())
