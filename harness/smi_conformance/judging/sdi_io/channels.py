"""Which channels a behaviour scenario is about, what it needs, and what the bench does to them."""

import re
from collections.abc import Iterator

from smi_conformance.judging.judgement import (
    Judgement,
    Note,
    caveat,
    doubt,
    inconclusive,
    not_applicable,
    not_tested,
    passed,
    undecided,
)
from smi_conformance.judging.sdi_io.classes import ambiguous
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.judging.sdi_io.names import some
from smi_conformance.judging.sdi_io.survey import Instance, Survey
from smi_conformance.profile.model import Profile
from smi_conformance.profile.sdi_io import Channel
from smi_conformance.spec import sdi_io_model as model

GROUPS = (
    *("input", "antivalent input", "equivalent input", "dual input"),
    *("output", "antivalent output", "equivalent output", "dual output", "flashing output", "dual flashing output"),
)
# Channels on either side in sdi_io.channels. It keeps the reads of a large bench linear.
NEIGHBOURS = 8
ONLY_MODEL = "Only the model was checked."
# Keeps a loop from being empty: only the device can tell whether that is not-tested or not-applicable.
NO_CHANNEL = "(none declared)"
FLASHES = [number for name, number in model.VALUES["DutyRatioFixedConfiguration"].items() if name.endswith("%on")]


def _traits(channel: Channel) -> set[str]:
    """The words that a group may have in its name, if the channel is to be in it."""
    return {channel.kind, channel.wiring, "dual" * (channel.wiring != "single"), "flashing" * bool(channel.duty_ratio)}


def declared(profile: Profile, group: str) -> list[Channel]:
    words = set(group.split())
    return [channel for channel in profile.sdi_io.channels if words <= _traits(channel)]


def neighbours(known: DeviceHistory) -> list[str]:
    """Those that the bench switches, around the same place among the inputs and among the outputs.

    Any other channel may be in use, and one that has had trouble may not be at rest.
    """
    place = known.switched[known.channel.kind].index(known.channel.name)
    near = (names[max(place - NEIGHBOURS, 0) : place + NEIGHBOURS + 1] for names in known.switched.values())
    return [name for names in near for name in names if name != known.channel.name and name not in known.troubled]


def switched(group: str, profile: Profile) -> list[str]:
    return [channel.name for channel in declared(profile, group) if channel.switch] or [NO_CHANNEL]


def undeclared(survey: Survey, profile: Profile) -> list[Instance]:
    named = {found for channel in profile.sdi_io.channels for found in survey.called(channel.name)}
    return [each for each in survey.of(model.CHANNEL) if each not in named]


def _keys_in(needs: str) -> list[str]:
    return re.findall(r"sdi_io\.(\w+)", needs)


def _value(profile: Profile, channel: Channel | None, key: str) -> object:
    own = getattr(channel, key, None)
    return getattr(profile.sdi_io, key) if own is None else own


def to_add(profile: Profile, group: str, needs: str) -> str:
    """`needs` lists bench actions and keys of [sdi_io]. Returns what to add before any channel can be tried."""
    keys, words = _keys_in(needs), needs.replace(",", " ").replace(" and ", " ").split()
    actions = [word for word in words if not word.startswith("sdi_io.")]
    channels: list[Channel | None] = [each for each in declared(profile, group) if each.switch] or [None]
    waits = [key for key in ("delay", *keys) if key in ("delay", "valence_time")]
    if profile.clock.kind == "stepped" and any(_value(profile, each, key) for each in channels for key in waits):
        actions.append("advance")
    missing = [f'Add the bench action "{action}".' for action in actions if not profile.can(action)]
    missing += [f"Add sdi_io.{key}." for key in keys if all(_value(profile, each, key) is None for each in channels)]
    if switched(group, profile) == [NO_CHANNEL]:
        how = ", with its duty_ratio" if "flashing" in group else ""
        missing.append(f"Declare at least one {group} that the bench can switch in sdi_io.channels{how}.")
    return " ".join([ONLY_MODEL, *missing]) if missing else ""


def equipped(known: DeviceHistory, group: str, needs: str) -> Judgement:
    if (group, needs) not in known.equipped:
        known.equipped[group, needs] = _equipped(known, group, needs)
    judgement, channel = known.equipped[group, needs], known.channels.get(known.channel_name or "")
    for key in _keys_in(needs) if judgement.passed and channel else ():
        if _value(known.profile, channel, key) is None:
            return not_tested(f'Add {key} to the channel "{known.channel_name}", or to [sdi_io].')
    return judgement


def _equipped(known: DeviceHistory, group: str, needs: str) -> Judgement:
    profile, (*traits, kind) = known.profile, group.split()
    dual = bool(set(traits) - {"flashing"})
    owner = (model.INPUT if kind == "input" else model.OUTPUT) + model.DUAL * dual
    found = known.instances(owner)
    if "flashing" in traits:
        known.require_flashing()
    known.require_device()
    own = {each: channel for channel in declared(profile, group) for each in known.survey.called(channel.name)}
    if group.split()[0].endswith("valent"):
        opposite = model.VALUES["ValenceType"]["Equivalence" if "antivalent" in traits else "Antivalence"]
        values = known.facts("values", owner, "valenceType")
        found = [each for each in found if each in own or each not in values or values[each].value != opposite]
    if "flashing" in traits:
        values = known.facts("values", owner, "dutyRatioFixedConfiguration")
        found = [each for each in found if each in own or (each in values and values[each].value in FLASHES)]
    if dual and not found and not declared(profile, group):
        known.require_full_view(f"some {group}")
        return not_applicable(f"The device has no {group} (Eu.SDI-IO.130).")
    if missing := to_add(profile, group, needs):
        return not_tested(" ".join([missing, *_omitted(known, found)]))
    doubts = (doubt(text, "not-tested", lasting=True) for text in _omitted(known, found))
    return passed().noting(*doubts, *_left_alone(known, group, found, own))


def _omitted(known: DeviceHistory, found: list[Instance]) -> Iterator[str]:
    omitted = set(undeclared(known.survey, known.profile))
    if names := [each.name for each in found if each in omitted]:
        yield f"The device has {some(names)}, which the profile omits. Add each to sdi_io.channels."


def _left_alone(
    known: DeviceHistory, group: str, found: list[Instance], own: dict[Instance, Channel]
) -> Iterator[Note]:
    """One channel of each wiring is enough for a pass, which then names the others."""
    tried = {channel.wiring for channel in own.values() if channel.switch}
    for wiring in sorted({channel.wiring for channel in own.values()} - tried):
        names = some([channel.name for channel in own.values() if channel.wiring == wiring])
        yield doubt(f"No {wiring} {group} was switched. Let the bench switch one of {names}.", "not-tested", True)
    if idle := [each.name for each in found if each not in own or not own[each].switch]:
        yield caveat(f"The bench switched {len(found) - len(idle)} of {len(found)} {group}s, and not {some(idle)}.")
    if closed := known.survey.closed:
        yield caveat(f"The server refuses to browse {some(closed)}, where more channels may be.")


def focus(known: DeviceHistory, channel: str) -> Judgement:
    if channel == NO_CHANNEL:
        return passed()
    known.require_device()
    if channel not in known.channels or not known.channel.switch:
        return not_tested(f'Declare the channel "{channel}" in sdi_io.channels, and let the bench switch it.')
    found, wanted = known.survey.called(channel), model.channel_class(known.channel.kind, known.channel.wiring)
    if len(found) > 1:
        return inconclusive(f"{ambiguous(channel, found)}.")
    if not found or wanted not in found[0].classes:
        return inconclusive(f'The device has no {wanted} "{channel}". See {model.io_id(model.CLASSES[wanted].number)}.')
    return passed()


def acted(known: DeviceHistory) -> Judgement:
    name = known.channel.name
    if known.stimuli and known.stimuli[-1].began.seq > known.began.seq:
        return passed(known.stimuli[-1].done)
    return undecided(f"the bench's action on {name}")


def acted_on_next(known: DeviceHistory) -> Judgement:
    if known.next_channel is None:
        return not_applicable(f"The bench switches no other {known.channel.kind} that could be used.")
    return acted(known)
