"""The SMI suite's vocabulary: the parts that its sentences share, and the items for which steps are repeated."""

from dataclasses import replace

from smi_conformance.judging.smi import items
from smi_conformance.judging.vocabulary import Loop, Variant, Vocabulary
from smi_conformance.spec.timers import BY_NAME

# Rounds of the scenarios that test endurance: above the 16 or 32 entries that a table in a small device may have.
ROUNDS = 36

VARIABLE = (
    "(?:the item's )?(?P<name>OperationState|UpdateInitState|PreloadState|ActivationState"
    "|CurrentVersion|PreloadedVersion)"
)
VALUES = '(?P<values>".*")'
KIND = f"(?P<kind>{'|'.join(items.KINDS)})"
TIMER = f"(?P<timer>{'|'.join(BY_NAME)})"
_FOCUS = 'the item is "{}"'

IN_MAINTENANCE = "the device is in maintenance and the MDM is connected"
IN_PRELOAD = "the device is in an asynchronous preload and the MDM is connected"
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

SMI = Vocabulary(
    converters={
        "values": lambda text: tuple(text[1:-1].split('" or "')),
        "timer": BY_NAME.__getitem__,
        "seconds": float,
        "others": float,
        "chunk": int,
    },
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
        "also-asynchronous": Variant(
            "asynchronous",
            "in an asynchronous preload",
            "every update is an asynchronous preload",
            items.for_asynchronous,
            _FOCUS,
            {IN_MAINTENANCE: IN_PRELOAD, _WAITING: "the MDM has asked for an asynchronous preload"},
        ),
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
