"""Which item a scenario works on, and which of the profile's payloads it sends."""

from dataclasses import dataclass
from pathlib import Path

from smi_conformance.judging.verdicts import NotTested
from smi_conformance.profile.model import Profile
from smi_conformance.profile.smi import Item

KINDS = ("good", "damaged", "forged", "truncated", "empty")


@dataclass(frozen=True)
class Payload:
    kind: str
    # None for the empty payload.
    path: Path | None
    size: int
    # Known only for a good payload.
    version: str | None = None


def in_order(profile: Profile) -> list[Item]:
    """Items that reboot the device come last, since preloaded data need not survive that."""
    return sorted(profile.items, key=lambda item: item.reboots)


def item_in_focus(profile: Profile, focus: str | None) -> Item:
    if focus is not None:
        return profile.item(focus)
    return min(profile.items, key=lambda item: (not item.good, item.reboots))


def another_item(profile: Profile, item: Item) -> Item | None:
    return next((other for other in in_order(profile) if other is not item and other.good), None)


def lacking(item: Item, kind: str) -> list[str]:
    """What to add to the profile before this kind of payload can be sent."""
    key = "good" if kind == "truncated" else kind
    return [] if kind == "empty" or getattr(item, key) else [f'Add a {key} payload to the item "{item.name}".']


def choose(profile: Profile, item: Item, kind: str, current: str, preloaded: str) -> Payload:
    """A good payload differs from the current version, and if it can from the preloaded one."""
    if missing := lacking(item, kind):
        raise NotTested(missing[0])
    if kind == "empty":
        return Payload(kind, None, 0)
    if kind in ("damaged", "forged"):
        path = profile.path(getattr(item, kind))
        return Payload(kind, path, path.stat().st_size)
    # The last one, because a bad payload is usually made from the first and may carry its version.
    good = max(reversed(item.good), key=lambda each: (each.version != current, each.version != preloaded))
    if good.version == current:
        raise NotTested(f'Add a good payload to the item "{item.name}" whose version is not "{current}".')
    path = profile.path(good.file)
    size = path.stat().st_size
    return Payload(kind, path, size, good.version) if kind == "good" else Payload(kind, path, size // 2)


def with_distinct(profile: Profile, timer: str) -> list[str]:
    """One item for each value of the timer, since waiting for the same value again shows nothing new."""
    settings, chosen = profile.timer_settings(), dict[float, str]()
    for item in sorted(profile.items, key=lambda item: (item.reboots, not item.good)):
        # A device may reboot before it installs (reading 9), and then no installation can stall.
        if not (chosen and item.reboots and timer == "data_installation"):
            chosen.setdefault(settings.seconds(timer, item.name), item.name)
    return list(chosen.values())
