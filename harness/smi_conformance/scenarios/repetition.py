"""The tags and phrases that repeat a scenario, or some of its steps, for items, channels, subsystems and histories."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from smi_conformance.judging.rca.device_history import Who
from smi_conformance.judging.results import DiscrepancyKind
from smi_conformance.judging.sdi_io.channels import GROUPS, switched
from smi_conformance.judging.smi import items
from smi_conformance.profile.model import Profile

END_OF_LOOP = "end of loop"
# The tag of a scenario that is taken no time at all.
SKIP = "skip"
# The tag of a scenario that only `run --thorough` takes, unless it is asked for by name.
THOROUGH = "thorough"
# Rounds of the scenarios that test endurance: above the 16 or 32 entries that a table in a small device may have.
ROUNDS = 36


@dataclass(frozen=True)
class Loop:
    """The members for which steps are repeated."""

    members: Callable[[Profile], Sequence[str]]
    # The sentence that puts a member in focus, with {} for its name.
    focus: str
    # Why the scenario does not apply if there is no member.
    if_empty: str = ""
    # What the device may have more of than the profile declares. Each such member is not-tested.
    kind: DiscrepancyKind | None = None
    # As a tag: whether each member gets a result of its own, or all share one.
    separately: bool = True
    # Whether the steps before the first When are taken only once.
    from_when: bool = False


@dataclass(frozen=True)
class Variant:
    """Another history in which a scenario is tried as well. Its result is ID+NAME."""

    name: str
    # For its title, and the Given that comes first.
    words: str
    given: str
    # The member in focus, unless a tag gives the scenario its members.
    member: Callable[[Profile], str]
    focus: str
    # Sentences that read differently in this history.
    rewording: Mapping[str, str] = field(default_factory=dict)
    # Whether the scenario is tried in this history alone, since each try costs a boot.
    alone: bool = False
    # Whether only `run --thorough` tries it.
    optional: bool = False


@dataclass(frozen=True)
class Repetitions:
    """Those of one suite."""

    # By tag: the whole scenario is repeated for each member.
    tags: Mapping[str, Loop]
    # By opening sentence: the steps up to "end of loop" are repeated. Only users' own features have these.
    loops: Mapping[str, Loop]
    # By phrase, with its singular: consecutive steps that have the phrase are taken for one member after the other.
    phrases: Mapping[str, tuple[str, Loop]] = field(default_factory=dict)
    variants: Mapping[str, Variant] = field(default_factory=dict)
    # By tag: the Given that comes first, except in a variant.
    openings: Mapping[str, Callable[[Profile], str]] = field(default_factory=dict)

    @property
    def tag_names(self) -> list[str]:
        return [*self.tags, *self.variants, *self.openings]

    def singular(self, text: str) -> str:
        for phrase, (singular, _) in self.phrases.items():
            text = text.replace(phrase, singular)
        return text


_FOCUS = 'the item is "{}"'

_IN_MAINTENANCE = "the device is in maintenance and the MDM is connected"
_IN_PRELOAD = "the device is in an asynchronous preload and the MDM is connected"
_WAITING = "the device is in WAITING_FOR_DATA_UPDATE and the SMI connection is established"


def _rounds(subject: str) -> Loop:
    """Rejected data has one version, so it cannot hide behind two. A fingerprint needs no second round."""
    first = f"the data that {subject} runs is noted"
    second = f"{subject} is given another version, if its own could have hidden rejected data"
    return Loop(lambda profile: [first] if profile.can("fingerprint") else [first, second], "{}", separately=False)


_EACH = Loop(lambda profile: [item.name for item in items.in_order(profile)], _FOCUS, kind="item")
_REBOOTING = Loop(
    lambda profile: [item.name for item in profile.items if item.reboots], _FOCUS, "No item needs a reboot.", "item"
)
_PLAIN = Loop(
    lambda profile: [item.name for item in profile.items if not item.reboots],
    _FOCUS,
    "Every item needs a reboot.",
    "item",
)
_LATER = Variant(
    "later",
    "in a later update",
    "an activation has rebooted the device, and an update has ended since",
    items.for_later,
    _FOCUS,
)
_ASYNCHRONOUS = Variant(
    "asynchronous",
    "in an asynchronous preload",
    "every update is an asynchronous preload",
    items.for_asynchronous,
    _FOCUS,
    {_IN_MAINTENANCE: _IN_PRELOAD, _WAITING: "the MDM has asked for an asynchronous preload"},
)

_SMI = Repetitions(
    tags={
        "each-item": _EACH,
        "each-kind": Loop(items.of_each_kind, _FOCUS),
        "each-rebooting-item": _REBOOTING,
        "each-item-without-reboot": _PLAIN,
        "repeated": Loop(
            lambda _: [str(n + 1) for n in range(ROUNDS)], "round {} begins", separately=False, from_when=True
        ),
        "two-versions": _rounds("the item"),
        "two-versions-of-each-item": _rounds("each item"),
    },
    variants={
        "also-later": _LATER,
        "only-later": replace(_LATER, alone=True),
        "thorough-later": replace(_LATER, optional=True),
        "also-asynchronous": _ASYNCHRONOUS,
        "thorough-asynchronous": replace(_ASYNCHRONOUS, optional=True),
    },
    openings={"last-item": lambda profile: _FOCUS.format(items.of_each_kind(profile)[0])},
    phrases={"each item": ("the item", _EACH)},
    loops={
        "for each item": _EACH,
        "for each item that needs a reboot": _REBOOTING,
        "for each item that needs no reboot": _PLAIN,
        "for each item with time values of its own": Loop(
            lambda profile: items.with_distinct(profile, "data_transmission"), _FOCUS
        ),
        "for each item that can stall, with time values of its own": Loop(
            lambda profile: items.with_distinct(profile, "data_installation"), _FOCUS
        ),
    },
)

_CHANNELS = {group: Loop(partial(switched, group), 'the channel "{}"', separately=False) for group in GROUPS}
_SDI_IO = Repetitions(
    tags={f"each-{group.replace(' ', '-')}": loop for group, loop in _CHANNELS.items()},
    loops={f"for each declared {group}": loop for group, loop in _CHANNELS.items()},
)
_SUBSYSTEMS = Loop(
    lambda profile: [each.name for each in profile.subsystems], 'the subsystem is "{}"', separately=False
)
_RCA = Repetitions(
    tags={"each-subsystem": _SUBSYSTEMS},
    loops={"for each subsystem": _SUBSYSTEMS},
    phrases={"each subsystem in turn": (Who.FOCUS, _SUBSYSTEMS)},
)

REPETITIONS = {"smi": _SMI, "sdi-io": _SDI_IO, "rca": _RCA}
