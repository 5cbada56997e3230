"""Every fault of the Generic IO reference device."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from smi_conformance.reference.sdi_io.channel import DISTURBED_STATUS, PATTERN, channels
from smi_conformance.reference.sdi_io.misreadings import MISREADINGS
from smi_conformance.reference.settings import Fault
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.spec.sdi_io_channel import VALENCE_FAILURE, ChannelState, allowed, transitions


@dataclass(frozen=True)
class Mutation:
    """A kind of fault, and the number of the row whose class, attribute or literal has it."""

    kind: str = ""
    number: int = 0
    # The one channel that has it. Without a name, that is the last of its class.
    channel: str = ""
    # The time at which it first shows, counted from 1.
    nth: int = 1
    # For a slip: the one change after which the attribute has a wrong value, and that value.
    transition: tuple[ChannelState, ChannelState] | None = None
    shown: object = None

    def hits(self, kind: str, number: int) -> bool:
        return (self.kind, self.number) == (kind, number)


_EVERY = tuple(attribute.number for attribute in model.ATTRIBUTES)
# For these kinds, the attributes that get one. Each is on the last instance only.
_SOME_ATTRIBUTES = {
    "slow-sampling": (_EVERY, "is granted four times its sampling interval"),
    "slow-minimum": (_EVERY, "declares, and is granted, four times its sampling interval"),
    "unreadable": (_EVERY, "cannot be read"),
    "out-of-range": ((287, 257), "holds a number that is no literal"),
    "short": ((256,), "has 19 bytes"),
    "zeros": ((256,), "is all zeros"),
    "misconfigured": ((255, 256, 270, 272, 273, 285), "differs from the profile"),
    "twice": ((255, 287), "has the same value as on its sibling"),
    "swapped": ((287,), "is that of the other connection in a pair"),
    "no-reason": ((258,), "is empty, though nothing else explains the status Warning"),
    "slow": ((257, 260, 269, 274, 275, 284), "follows 3 s late"),
    "frozen": ((257, 260, 269, 274, 275, 284), "never changes"),
    "unnotified": ((260,), "changes without a notification"),
    "inverted": ((269, 284), "is true for a valid pair, and false for a broken one"),
    "relapsing": ((269, 284), "comes back after it has cleared"),
    "no-timer": ((269, 284), "is true as soon as the pair breaks its valence"),
    "uncancelled": ((269, 284), "is raised although the pair recovered in time"),
}
_SCOPED_KINDS = {
    "frozen": "stops changing",
    "unknown": "is always Unknown",
    "blinking": "shows the phases of the flashing",
    "cross-wired": "is that of the other physical input",
    **{kind: each.text for kind, each in MISREADINGS.items()},
    "fading": "falls back to its value at rest after 2.5 s",
    "relapsing-late": "comes back long after it has cleared",
    **{
        kind: _SOME_ATTRIBUTES[kind][1]
        for kind in ("misconfigured", "inverted", "relapsing", "no-timer", "uncancelled")
    },
}
_PAIR = {"inverted": 1, "frozen": 4, "relapsing": 2, "relapsing-late": 1, "no-timer": 2, "uncancelled": 1, "fading": 1}
# Faults in one channel alone: the row, the channel, the scenario that meets them soonest, and for each kind the
# number of times at which it may first show.
_SCOPED = (
    (257, "Input1", "input", {"frozen": 4}),
    (257, "Output1", "output", {"frozen": 4}),
    (260, "Input1", "follows", {"unknown": 1, "frozen": 2, "fading": 1}),
    (260, "Input2", "disturbed", {"unknown": 1, "frozen": 5, "fading": 1, "blind": 1}),
    (260, "Input3", "follows", {"crosstalk": 1}),
    (269, "Input2", "antivalent", _PAIR),
    (269, "Input3", "equivalent", _PAIR),
    (272, "Output2", "flashing", {"misconfigured": 1}),
    (273, "Output3", "flashing", {"misconfigured": 1}),
    (274, "Output1", "follows", {"unknown": 1, "frozen": 2, "fading": 1}),
    (274, "Output2", "flashing", {"unknown": 1, "frozen": 4, "blinking": 1}),
    (274, "Output3", "follows", {"crosstalk": 1}),
    (274, "Output4", "disturbed", {"actual": 1}),
    (275, "Output1", "follows", {"unknown": 1, "frozen": 2, "fading": 1}),
    (275, "Output2", "commanded", {"unknown": 1, "frozen": 2, "blind": 1}),
    (284, "Output2", "antivalent", _PAIR),
    (284, "Output3", "equivalent", _PAIR),
    (287, "Input3", "wiring", {"cross-wired": 1}),
    # Those that show only where level, disturbance and valence cross, or in another channel.
    *(
        (number, channel, hint, dict.fromkeys(kinds.split(), 1))
        for number, channel, hint, kinds in (
            (257, "Input1", "260-crossed", "blind cleared-by-switching fading spreading"),
            (257, "Input2", "269-crossed", "ignores-valence cleared-by-recovery cleared-by-valence"),
            (257, "Output1", "275-crossed", "blind cleared-by-switching fading"),
            (257, "Output2", "284-crossed", "ignores-valence cleared-by-recovery cleared-by-valence"),
            (257, "Output3", "flashing", "blind-flashing masked-flashing"),
            (257, "Output4", "275-apart", "cleared-by-another"),
            (260, "Input1", "crossed", "deaf cleared-by-switching"),
            (260, "Input2", "269-crossed", "ignores-valence cleared-by-recovery cleared-by-valence"),
            (260, "Input2", "apart", "cleared-by-another"),
            (269, "Input2", "crossed", "masked cleared-by-recovery"),
            (269, "Input3", "crossed", "spreading-valence"),
            (272, "Output2", "disturbed", "drifting"),
            (274, "Output1", "275-crossed", "deaf reset-by-recovery"),
            (274, "Output2", "275-flashing", "steady-disturbed"),
            (274, "Output2", "284-crossed", "dropped-by-valence"),
            (275, "Output1", "crossed", "cleared-by-switching"),
            (275, "Output2", "flashing", "blind-flashing"),
            (275, "Output2", "284-crossed", "cleared-by-valence"),
            (275, "Output2", "apart", "cleared-by-another"),
            (284, "Output2", "crossed", "masked cleared-by-recovery"),
            (284, "Output2", "flashing", "masked-flashing"),
        )
    ),
)
_HINTS = {"unreadable": "value", "slow-sampling": "sampling"}
# The steps of these features are checked by a slip in each transition of the model, and not line by line.
DERIVED = ("*/channels/*",)
# By patterns of a step's text: the faults to try first. These freeze a value at the last change of a scenario.
LIKELY = {
    'logicalInputValue becomes "SwitchedOn" *': ("io-260-frozen@Input2@5",),
    'logicalOutputValueCommanded becomes "SwitchedOff" *': ("io-274-frozen@Output2@4",),
}


def _described() -> Iterator[tuple[str, int, str]]:
    for each in model.CLASSES.values():
        yield "renamed", each.number, f"The type of {each.name} has another name"
        if each.base:
            yield "wrong-base", each.number, f"{each.name} does not derive from {each.base}"
        if each.abstract:
            yield "instantiated", each.number, f"A channel has the abstract {each.name} as its own type"
        elif each.base:
            yield "absent", each.number, f"A declared {each.name} does not exist"
    for attribute in model.ATTRIBUTES:
        name = f"{attribute.owner}.{attribute.name}"
        if not attribute.optional:
            yield "missing", attribute.number, f"{name} is missing on one instance"
        yield "wrong-type", attribute.number, f"{name} is a Double on one instance"
        for kind, (numbers, text) in _SOME_ATTRIBUTES.items():
            if attribute.number in numbers:
                yield kind, attribute.number, f"{name} {text}"
    for name, enumeration in model.ENUMERATIONS.items():
        yield "wrong-base", enumeration.number, f"{name} derives from Int32, not from Enumeration"
        for literal, (_, number) in enumeration.literals.items():
            yield "wrong-number", number, f"{name}.{literal} has another number"
        literal, (_, number) = list(enumeration.literals.items())[-1]
        yield "missing", number, f"{name} lacks {literal}"


def _slips() -> Iterator[tuple[Mutation, Fault]]:
    """One for each transition of the model, in the two channels that have them all. The attributes take turns."""
    for channel in (each for each in channels(len(PATTERN)) if each.name in ("Input2", "Output2")):
        own = [each for each in model.ATTRIBUTES if each.owner in model.lineage(channel.class_name)]
        for turn, (old, new) in enumerate(transitions(channel.kind, True, bool(channel.duty_ratio))):
            crossed = old.broken or new.broken
            # Only the scenarios with a broken valence answer for isValenceFailure.
            wrong = _wrong_values([each for each in own if crossed or each.name != VALENCE_FAILURE], new)
            attribute, value = wrong[turn % len(wrong)]
            number = {"input": (260, 269), "output": (275, 284)}[channel.kind][crossed]
            hint = f"{number}-{'flashing' if 'flashing' in (old.level, new.level) else 'crossed'}"
            name = f"io-{attribute.number}-slip-{hint}@{channel.name}@{turn + 1}"
            text = f"{channel.name}.{attribute.name} is {value} after the change from ({old}) to ({new})"
            fault = Fault(name, model.io_id(attribute.number), text, scope=channel.name, hint=hint)
            yield Mutation("slip", attribute.number, channel.name, transition=(old, new), shown=value), fault


def _wrong_values(attributes: Sequence[model.Attribute], state: ChannelState) -> list[tuple[model.Attribute, object]]:
    right, found = allowed(state, DISTURBED_STATUS, hides_valence=False), list[tuple[model.Attribute, object]]()
    for attribute in (each for each in attributes if each.name in right):
        values: dict[str, object] = {name: name for name in model.VALUES.get(attribute.data_type, ())}
        values = values or {"true": True, "false": False}
        found += [(attribute, value) for name, value in values.items() if name not in right[attribute.name]][-1:]
    return found


@cache
def _mutants() -> dict[str, tuple[Mutation, Fault]]:
    found = [
        (Mutation(kind, number), Fault(f"io-{number}-{kind}", model.io_id(number), text, hint=_HINTS.get(kind, "")))
        for kind, number, text in _described()
    ]
    names = {attribute.number: attribute.name for attribute in model.ATTRIBUTES}
    for number, channel, hint, kinds in _SCOPED:
        for kind, nth in ((kind, nth) for kind, times in kinds.items() for nth in range(1, times + 1)):
            suffix, later = (f"@{nth}", f", but only from time {nth} on") if nth > 1 else ("", "")
            name, text = f"io-{number}-{kind}@{channel}{suffix}", f"{channel}.{names[number]} {_SCOPED_KINDS[kind]}"
            fault = Fault(name, model.io_id(number), text + later, scope=channel, hint=hint)
            found.append((Mutation(kind, number, channel, nth), fault))
    return {fault.name: (each, fault) for each, fault in (*found, *_slips())}


def faults(edition: str) -> list[Fault]:
    return [fault for _, fault in _mutants().values()]


def mutation(name: str | None) -> Mutation:
    return _mutants()[name][0] if name in _mutants() else Mutation()
