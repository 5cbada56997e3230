"""The roles in a pair, held against the physical inputs that the bench switches (Eu.SDI-IO.287)."""

from smi_conformance.judging.judgement import Judgement, failed, inconclusive, not_applicable, passed
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.device_history import Action, DeviceHistory, Sight
from smi_conformance.judging.sdi_io.wants import Answer, lacking
from smi_conformance.judging.sdi_io.watching import PROBE, after, dwell, is_untelling
from smi_conformance.spec import sdi_io_model as model


def _physical_inputs(known: DeviceHistory) -> dict[str, list[Sight]]:
    """By the role of its connection: the reads of each, of which the last has had time to follow the bench."""
    channel = known.channel
    [pair] = known.survey.called(channel.name)
    names = {number: name for name, number in model.VALUES[model.DATA_TYPES["channelType"]].items()}
    values = known.facts("values", model.CONNECTION, "channelType")
    own = {each: read.value for each, read in values.items() if each.path[: len(pair.path)] == pair.path}
    roles = {names.get(value): each for each, value in own.items() if isinstance(value, int)}
    absent = not_applicable(f"{channel.name} has no two connections that each lead to the value of a physical input.")
    if roles.keys() != set(names.values()):
        raise Answer(absent)
    stimulus = known.stimuli[-1] if known.stimuli else Action("", known.began, known.began)
    due = after(known, stimulus, channel.delay or 0)[1] + dwell(known)
    reads = {str(role): known.watched(each.label(wants.PHYSICAL_VALUE)).reads for role, each in roles.items()}
    if any(each and each[-1].value == wants.NO_NODE for each in reads.values()):
        raise Answer(absent)
    if not all(each and each[-1].event.seq > known.began.seq and each[-1].asked >= due for each in reads.values()):
        raise _read(known, due, due)
    return reads


def _read(known: DeviceHistory, at: float, last: float) -> Answer:
    name = known.channel.name
    return lacking(f"a read of the physical inputs of {name}", wants.ReadPhysical(name, at), last - known.began.t)


def physical_inputs_read(known: DeviceHistory) -> Judgement:
    return passed(next(iter(_physical_inputs(known).values()))[-1].event)


def only_role_follows(known: DeviceHistory, role: str) -> Judgement:
    reads, name = _physical_inputs(known), known.channel.name
    before = {key: [e for e in own if e.event.seq < known.began.seq][-1:] for key, own in reads.items()}
    if not all(before.values()) or not known.stimuli:
        return inconclusive(f"The physical inputs of {name} were not read before the bench switched one.")
    sights = [sight for key, own in reads.items() for sight in (*before[key], own[-1])]
    changed = [key for key, own in reads.items() if own[-1].value != before[key][0].value]
    evidence = before[role][0].event, reads[role][-1].event
    if len(changed) == 1 and not any(map(is_untelling, sights)):
        expected = f"After {known.stimuli[-1].text}, the physical input behind the {role} of {name} should change."
        if changed != [role]:
            return failed(f"{expected} That behind the {changed[0]} did.", *evidence)
        return passed(*evidence)
    if reads[role][-1].asked < (last := known.began.t + known.deadlines.reaction):
        raise _read(known, known.now.t + PROBE, last)
    return not_applicable(f"The physical inputs of {name} do not follow the bench, so they do not show its wiring.")
