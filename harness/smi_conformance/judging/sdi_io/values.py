"""Checks of the values that were read of one attribute, on every instance of its class."""

from collections import defaultdict
from functools import cache
from typing import Any

from smi_conformance.judging.judgement import Judgement, caveat
from smi_conformance.judging.sdi_io.attributes import Finding, Subject, Unknown
from smi_conformance.judging.sdi_io.conclusion import conclude
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.judging.sdi_io.enumerations import definition_of, literals_of
from smi_conformance.judging.sdi_io.names import plain, some
from smi_conformance.judging.sdi_io.survey import UNTELLING, Instance, Path, Value
from smi_conformance.profile.sdi_io import PADDING, Channel
from smi_conformance.spec import sdi_io_model as model

IDENTIFIER, STATUS = "operationalIdentifierAdjacentSystem", "statusTechnical"
# The data points that explain a channel's status, each with the value that does.
_EXPLANATIONS = {
    "logicalInputValue": model.VALUES["LogicalInputValue"]["Disturbed"],
    "outputStatus": model.VALUES["OutputDisturbanceStatus"]["PhysicallyDisturbed"],
    "isValenceFailure": True,
}


def _is_integer(value: Any) -> bool:
    return isinstance(value, int) and not isinstance(value, bool)


def _are_bytes(value: Any) -> bool:
    return isinstance(value, list) and all(_is_integer(each) and 0 <= each < 256 for each in value)


def _identifier(value: Any) -> str:
    return bytes(value).decode("latin-1").rstrip(PADDING) if _are_bytes(value) else ""


def _literal(attribute: str, value: Any) -> Any:
    names = {number: name for name, number in model.VALUES.get(model.DATA_TYPES[attribute], {}).items()}
    return names.get(value, value) if _is_integer(value) else value


def _above(instance: Instance, candidates: dict[Path, Instance]) -> Instance | None:
    paths = (instance.path[:depth] for depth in range(len(instance.path), 0, -1))
    return next(filter(None, map(candidates.get, paths)), None)


def _channels(known: DeviceHistory) -> dict[Instance, Channel]:
    return {found[0]: each for each in known.declared.channels if len(found := known.survey.called(each.name)) == 1}


def readable(known: DeviceHistory, data_type: str) -> Judgement:
    it = Subject(known)
    declarations = cache(lambda: it.facts("declarations"))

    def valid(instance: Instance, read: Value) -> bool:
        value = read.value
        if data_type == model.IDENTIFIER:
            return _are_bytes(value) and len(value) == model.IDENTIFIER_LENGTH
        if data_type == model.SUPPLIER_MESSAGE:
            return value is None or all(map(_is_integer, value if isinstance(value, list) else [value]))
        if data_type == "String":
            return value is None or isinstance(value, str)
        if data_type == "Boolean":
            return isinstance(value, bool)
        if data_type == "Integer" or not _is_integer(value):
            return _is_integer(value)
        if read.sent_as != "Int32":
            it.remark(f"is sent as {read.sent_as}; an enumeration is an Int32")
        if value in model.VALUES[data_type].values():
            return True
        definition = definition_of(it.survey, it.name, declarations()[instance], data_type)
        if extra := definition and dict(definition.literals).get(value):
            it.remark(f'holds the device\'s own literal "{extra}" = {value}')
        return bool(extra)

    def check(instance: Instance, read: Value) -> Finding:
        if read.status != "Good":
            problem = f"the read was answered with {read.status}"
            return Unknown(problem) if read.status.startswith(("Uncertain", *UNTELLING)) else problem
        if valid(instance, read):
            return None
        size = f" ({len(read.value)} elements)" if isinstance(read.value, list) else ""
        return f"it is {str(read.value)[:150]}{size}" if read.value is not None else "it has no value"

    return it.judge(f"hold a value of {data_type}", "values", check)


def as_declared(known: DeviceHistory) -> Judgement:
    it, channels, period, silent = Subject(known), _channels(known), known.declared.flash_period, []

    def check(instance: Instance, read: Value) -> Finding:
        channel = channels.get(instance)
        expected = channel and {
            "index": channel.index,
            IDENTIFIER: channel.adjacent_system and channel.adjacent_system.rstrip(PADDING),
            "valenceType": None if channel.wiring == "single" else model.valence_of(channel.wiring),
            "dutyRatioFixedConfiguration": channel.duty_ratio and f"{channel.duty_ratio}%on",
            "flashingPeriodFixedConfiguration": channel.duty_ratio and period and f"{period}ms",
        }.get(it.name)
        value = _identifier(read.value) if it.name == IDENTIFIER else _literal(it.name, read.value)
        if expected is None:
            # An output that does not flash has nothing to declare.
            idle = channel and it.name in model.FLASHING and not channel.duty_ratio and not str(value).endswith("%on")
            silent.extend([] if idle else [instance.name])
        return None if expected in (None, value) else f"it is {value!r}, not {expected!r}"

    judgement = it.judge("be as the profile declares", "values", check)
    unseen = f"The profile declares no {it.name} for {some(silent)}, so any valid value passed there."
    return judgement.noting(caveat(unseen)) if silent else judgement


def names_something(known: DeviceHistory) -> Judgement:
    it, channels = Subject(known), _channels(known)

    def check(instance: Instance, read: Value) -> Finding:
        channel, text = channels.get(instance), _identifier(read.value)
        if not text and _are_bytes(read.value) and not any(read.value) and channel and channel.switch:
            return "it is all zeros, though the channel is in use"
        if (text and text.isprintable()) or (channel and channel.adjacent_system is not None):
            return None
        return Unknown(f"it is {'no text' if text else 'blank'}, so declare the channel's adjacent_system")

    return it.judge("name the adjacent IO system", "values", check)


def distinct(known: DeviceHistory) -> Judgement:
    indexes, systems = (known.facts("values", model.CHANNEL, name) for name in ("index", IDENTIFIER))
    subsystems = {each.path: each for each in known.survey.of(model.SUBSYSTEM)}
    first, wrong = dict[tuple[object, ...], Instance](), []
    for each, index in indexes.items():
        if _is_integer(index.value) and each in systems and (system := _identifier(systems[each].value)):
            # Two subsystems on one server may each serve an adjacent system of the same name.
            key = _above(each, subsystems), model.INPUT in each.classes, system, index.value
            other = first.setdefault(key, each)
            wrong += [f"{other.name} and {each.name} both have {index.value}"] if other is not each else []
    return conclude("index should put the channels of an adjacent IO system in order", wrong)


def _role_by_wiring(connection: Instance, channel: Channel | None) -> str | None:
    """By the profile, or else by the connection's own name."""
    name, (reference, validation) = plain(connection.path[-1]), model.VALUES[model.DATA_TYPES["channelType"]]
    if channel and channel.reference:
        return reference if name == plain(channel.reference) else validation
    named = [role for role in (reference, validation) if plain(role).removesuffix("channel") in name]
    return named[0] if len(named) == 1 else None


def roles_fit_wiring(known: DeviceHistory) -> Judgement:
    channels, by_pair = _channels(known), defaultdict[Instance, dict[Instance, Value]](dict)
    for each, read in known.facts("values", model.CONNECTION, "channelType").items():
        if pair := _above(each, known.survey.pairs):
            by_pair[pair][each] = read
    wrong, unknown, unseen = [], [], []
    for pair, reads in by_pair.items():
        channel = channels.get(pair)
        wired = {each: _role_by_wiring(each, channel) for each in reads}
        known_roles = [role for role in wired.values() if role]
        if channel and channel.reference and "ReferenceChannel" not in known_roles:
            unknown.append(f'{pair.name} has no connection "{channel.reference}", so correct the channel\'s reference')
        elif not known_roles or len(set(known_roles)) < len(known_roles):
            unseen.append(pair.name)
        else:
            shown = {each: _literal("channelType", read.value) for each, read in reads.items()}
            wrong += [
                f"{e.name} is a {shown[e]}" for e, role in wired.items() if role and _is_other_role(shown[e], role)
            ]
    notes = [caveat(f"Neither a name nor the profile says which connection is the reference of {some(unseen)}.")]
    return conclude("A connection should have the role that it is wired for", wrong, unknown, notes if unseen else ())


def _is_other_role(shown: object, role: str) -> bool:
    return shown != role and shown in tuple(model.VALUES[model.DATA_TYPES["channelType"]])


def roles(known: DeviceHistory) -> Judgement:
    pairs, by_pair = known.survey.pairs, defaultdict[Instance | None, list[Any]](list)
    for each, read in known.facts("values", model.CONNECTION, "channelType").items():
        by_pair[_above(each, pairs)].append(_literal("channelType", read.value))
    wrong, unknown, unseen = [], [], []
    for pair in pairs.values():
        found = by_pair[pair]
        counts = [found.count(role) for role in model.VALUES[model.DATA_TYPES["channelType"]]]
        if max(counts) > 1:
            wrong.append(f"{pair.name} has {' and '.join(map(str, found))}")
        elif sum(counts) < len(found):
            unknown.append(f"a physical channel of {pair.name} has neither role")
        elif not all(counts):
            unseen.append(pair.name)
    notes = [caveat(f"The roles of a pair were not compared for {some(unseen)}: it has no two connections below it.")]
    return conclude("A pair should have a physical channel of each role", wrong, unknown, notes if unseen else ())


def gives_reason(known: DeviceHistory) -> Judgement:
    it, names = Subject(known), cache(lambda declaration: literals_of(known.survey, STATUS, declaration))
    declarations = known.facts("declarations", model.CHANNEL, STATUS)
    unwell = {
        each: status
        for each, read in known.facts("values", model.CHANNEL, STATUS).items()
        if _is_integer(read.value)
        and (status := names(declarations[each]).get(read.value, "Unknown")) not in ("Ok", "Unknown")
    }
    for name, explaining in _EXPLANATIONS.items() if unwell else ():
        for each, read in known.facts("values", model.CHANNEL, name).items():
            if read.value == explaining or read.status != "Good":
                unwell.pop(each, None)

    def check(instance: Instance, read: Value) -> Finding:
        if instance not in unwell or any(read.value if isinstance(read.value, list) else [read.value]):
            return None
        problem = f"statusTechnical is {unwell[instance]}, which no other attribute explains, and the message is"
        return f"{problem} empty" if read.value in (None, []) else Unknown(f"{problem} 0, which may mean no reason")

    judgement = it.judge("give the reason for a status that nothing else explains", "values", check)
    unseen = "No channel had a status that only the supplier's message could explain, and no bench action causes one."
    return judgement if any(it.name in each.attributes for each in unwell) else judgement.noting(caveat(unseen))
