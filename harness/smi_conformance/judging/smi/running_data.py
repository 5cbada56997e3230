"""Sentences about the data that an item really runs. The bench's fingerprint shows it, or else CurrentVersion."""

from dataclasses import replace

from smi_conformance.judging.judgement import Judgement, caveat, doubt, failed, inconclusive, passed, reading, undecided
from smi_conformance.judging.smi import needs
from smi_conformance.judging.smi.knowledge import Knowledge
from smi_conformance.judging.smi.memos import Shown
from smi_conformance.judging.smi.reactions import either, is_now, latest, reaction, story
from smi_conformance.judging.smi.vocabulary import SMI
from smi_conformance.recording.events import Event

OWN_WORD = caveat(
    "Which data the device runs rests on its own word, CurrentVersion. The bench action "
    '"fingerprint" would show it independently.'
)
_NOT_KNOWN = 'The bench action "fingerprint" printed nothing.'


def fingerprinted(known: Knowledge) -> Event | None:
    """In the open step or trial."""
    taken = known.data[known.item.name].fingerprints
    return taken[-1] if taken and taken[-1].seq > known.origin.seq else None


def _lacks_fingerprint(known: Knowledge) -> Judgement:
    asked = any((event.kind, event.name) == ("done", "fingerprint") for event in known.events[known.origin.seq :])
    return inconclusive(_NOT_KNOWN) if asked else undecided("a fingerprint")


def is_told(known: Knowledge) -> bool:
    """An operator is not asked again for a fingerprint that nothing has had cause to change."""
    return known.profile.bench.kind == "manual" and known.data[known.item.name].told is not None


def _notes(known: Knowledge) -> Judgement:
    if known.profile.can("fingerprint") and fingerprinted(known) is None and not is_told(known):
        return _lacks_fingerprint(known)
    return Judgement("pass", memo=Shown.RUNNING_DATA)


NOTES = SMI.sentence(
    "given",
    "the data that the item runs is noted",
    "The MDM notes the item's CurrentVersion, and its fingerprint if the bench has that action.",
    needs.notes_fingerprint,
)(_notes)
ANOTHER_VERSION = SMI.sentence(
    "given",
    "the item is given another version, if its own could have hidden rejected data",
    "Rejected data with the version that the item already shows would go unnoticed. So the MDM installs good data of "
    "another version, and the steps are taken again.",
    needs.good,
)(_notes)


@SMI.sentence(
    "then",
    "the item still runs the noted data",
    "The item's fingerprint is as noted. Without that bench action, its CurrentVersion is.",
    needs.fingerprint,
)
def same_data(known: Knowledge) -> Judgement:
    data, item = known.data[known.item.name], known.item.name
    if data.noted_fingerprint is None:
        if data.noted_version is None:
            return undecided("a read of CurrentVersion")
        return is_now(known, known.own("CurrentVersion"), [data.noted_version]).noting(OWN_WORD)
    if (done := fingerprinted(known)) is None:
        return _lacks_fingerprint(known)
    if data.fingerprint == data.noted_fingerprint:
        return passed(done)
    return failed(f"{item} should still run the data {data.noted_fingerprint}. It ran {data.fingerprint}.", done)


@SMI.sentence(
    "then",
    "the item runs the new data",
    "The item's fingerprint has changed, or without that bench action its CurrentVersion has. CurrentVersion is not "
    "that of another payload (reading R15).",
    needs.fingerprint,
)
def new_data(known: Knowledge) -> Judgement:
    data, name = known.data[known.item.name], known.own("CurrentVersion")
    if data.sent is None or data.sent == data.noted_version:
        return inconclusive("No earlier step has sent a good payload of a new version.")
    others = {good.version for good in known.item.good} - {data.sent, data.noted_version}
    if data.noted_fingerprint is None:
        stale = {data.noted_version, *others}
        expected = f"{name} should become {data.sent}"
        judgement = reaction(known, expected, [name], lambda found: found[name] not in stale, story(known, name))
        judgement = judgement.noting(OWN_WORD)
    elif (done := fingerprinted(known)) is None:
        return _lacks_fingerprint(known)
    elif data.fingerprint == data.noted_fingerprint:
        return failed(f"{known.item.name} should run the new data. Its fingerprint was still {data.fingerprint}.", done)
    elif data.version in others:
        return failed(f"{known.item.name} should run the data of version {data.sent}. {name} was {data.version}.", done)
    else:
        judgement = passed(done)
    return judgement if data.version == data.sent else judgement.noting(reading("R15", "another version string"))


def _by_fingerprint(known: Knowledge) -> Judgement:
    """New data may be good data that was waiting. Installing that once more tells."""
    data, item = known.data[known.item.name], known.item.name
    if (done := fingerprinted(known)) is None:
        return _lacks_fingerprint(known)
    wrong = f"{item} should not run the rejected data. After the attempt to activate it, its fingerprint was new"
    if known.trials:
        first = known.trials[0].evidence[0]
        if known.trials[0].memo == data.fingerprint:
            return passed(first, done, seen="It runs the good data that was waiting.")
        return failed(f"{wrong}, and not that of the good data.", first, done)
    if data.fingerprint in data.sound_fingerprints:
        return passed(done)
    if data.sent is None or data.version not in data.sound_versions:
        return failed(f"{wrong}: {data.fingerprint}.", done)
    return Judgement(None, "the fingerprint of the good data", (done,), memo=data.fingerprint)


def _by_version(known: Knowledge) -> Judgement:
    data, name = known.data[known.item.name], known.own("CurrentVersion")
    if (look := latest(known, name, known.origin)) is None:
        return undecided(f"a read of {name}")
    if (version := look.values[name]).startswith("<"):
        return inconclusive(f"{name} was read with the status {version[1:-1]}.", look.event)
    if version not in data.sound_versions:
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
    return replace(judgement, memo=Shown.MAY_HIDE)


@SMI.sentence(
    "then",
    "the item does not run the rejected data",
    "The item's fingerprint is as noted, or that of good data. Without that bench action, its CurrentVersion is, and "
    "two rounds with different versions show that it could not have hidden the rejected data.",
    needs.fingerprint,
)
def sound_data(known: Knowledge) -> Judgement:
    return (_by_version if known.data[known.item.name].noted_fingerprint is None else _by_fingerprint)(known)


@SMI.sentence(
    "then",
    "the rejected data is not the item's CurrentVersion",
    "CurrentVersion is as noted, or that of good data. If it is not, a fingerprint has the last word (reading R15).",
)
def sound_version(known: Knowledge) -> Judgement:
    judgement = _by_version(known)
    if known.data[known.item.name].noted_fingerprint is None or not (judgement.decided or known.trials):
        return judgement
    return passed(*judgement.evidence) if judgement.passed and not known.trials else _by_fingerprint(known)
