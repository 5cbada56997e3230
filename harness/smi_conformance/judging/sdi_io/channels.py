"""Which channels a behaviour scenario is about, what it needs, and what the bench does to them."""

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
    *("input", "antivalent input", "equivalent input"),
    *("output", "antivalent output", "equivalent output", "flashing output"),
)
ONLY_MODEL = "Only the model was checked."
# Keeps a loop from being empty: only the device can tell whether that is not-tested or not-applicable.
NO_CHANNEL = "(none declared)"
FLASHES = [number for name, number in model.VALUES["DutyRatioFixedConfiguration"].items() if name.endswith("%on")]


def declared(profile: Profile, group: str) -> list[Channel]:
    trait, _, kind = group.rpartition(" ")
    return [
        channel
        for channel in profile.sdi_io.channels
        if channel.kind == kind and (trait in ("", channel.wiring) or (trait == "flashing" and channel.duty_ratio))
    ]


def switched(group: str, profile: Profile) -> list[str]:
    return [channel.name for channel in declared(profile, group) if channel.switch] or [NO_CHANNEL]


def undeclared(survey: Survey, profile: Profile) -> list[Instance]:
    named = {found for channel in profile.sdi_io.channels for found in survey.called(channel.name)}
    return [each for each in survey.of(model.CHANNEL) if each not in named]


def to_add(profile: Profile, group: str, needs: str) -> str:
    """`needs` lists bench actions and keys of [sdi_io]. Returns what to add, if anything."""
    words = needs.replace(",", " ").replace(" and ", " ").split()
    keys = [word.removeprefix("sdi_io.") for word in words if word.startswith("sdi_io.")]
    actions = [word for word in words if not word.startswith("sdi_io.")]
    if profile.clock.kind == "stepped" and (
        profile.sdi_io.delay or ("valence_time" in keys and profile.sdi_io.valence_time)
    ):
        actions.append("advance")
    missing = [f'Add the bench action "{action}".' for action in actions if not profile.can(action)]
    missing += [f"Add sdi_io.{key}." for key in keys if getattr(profile.sdi_io, key) is None]
    if switched(group, profile) == [NO_CHANNEL]:
        how = ", with its duty_ratio" if group == "flashing output" else ""
        missing.append(f"Declare at least one {group} that the bench can switch in sdi_io.channels{how}.")
    return " ".join([ONLY_MODEL, *missing]) if missing else ""


def equipped(known: DeviceHistory, group: str, needs: str) -> Judgement:
    if (group, needs) not in known.equipped:
        known.equipped[group, needs] = _equipped(known, group, needs)
    return known.equipped[group, needs]


def _equipped(known: DeviceHistory, group: str, needs: str) -> Judgement:
    profile, (trait, _, kind) = known.profile, group.rpartition(" ")
    owner = (model.INPUT if kind == "input" else model.OUTPUT) + (model.DUAL if trait.endswith("valent") else "")
    found = known.instances(owner)
    if trait == "flashing":
        known.require_flashing()
    known.require_device()
    own = {each: channel for channel in declared(profile, group) for each in known.survey.called(channel.name)}
    if trait.endswith("valent"):
        opposite = model.VALUES["ValenceType"]["Equivalence" if trait == "antivalent" else "Antivalence"]
        values = known.facts("values", owner, "valenceType")
        found = [each for each in found if each in own or each not in values or values[each].value != opposite]
        if not found and not declared(profile, group):
            known.require_full_view(f"an {group}")
            return not_applicable(f"The device has no {group} (Eu.SDI-IO.130).")
    elif trait == "flashing":
        values = known.facts("values", owner, "dutyRatioFixedConfiguration")
        found = [each for each in found if each in own or (each in values and values[each].value in FLASHES)]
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
