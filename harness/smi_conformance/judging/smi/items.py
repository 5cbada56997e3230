"""Which of the profile's items a scenario works on."""

from smi_conformance.profile.model import Profile
from smi_conformance.profile.smi import Item

KINDS = ("good", "damaged", "forged", "truncated", "empty")


def in_order(profile: Profile) -> list[Item]:
    """Items that reboot the device come last, since preloaded data need not survive that."""
    return sorted(profile.items, key=lambda item: item.reboots)


def item_in_focus(profile: Profile, focus: str | None) -> Item:
    if focus is not None:
        return profile.item(focus)
    return min(profile.items, key=lambda item: (not item.good, item.reboots))


def another_item(profile: Profile, item: Item) -> Item | None:
    return next((other for other in in_order(profile) if other is not item and other.good), None)


def busy_item(profile: Profile, item: Item) -> Item:
    """The one that is being preloaded or activated while `item` has data ready. Only some can stall (reading 9)."""
    other = another_item(profile, item) or item
    return item if other.reboots and not item.reboots else other


def rebooting_item(profile: Profile) -> Item | None:
    return max(
        (item for item in profile.items if item.reboots and item.good), key=lambda item: len(item.good), default=None
    )


def of_each_kind(profile: Profile) -> list[str]:
    """The last that needs no reboot and the last that does, since other scenarios take the first."""
    by_kind = {item.reboots: item.name for item in sorted(profile.items, key=lambda item: bool(item.good))}
    return [by_kind[reboots] for reboots in sorted(by_kind)]


def for_later(profile: Profile) -> str:
    """The one that reboots, if it has a payload left after that reboot. Other scenarios take the first item."""
    return sorted(profile.items, key=lambda item: (len(item.good) > item.reboots, item.reboots))[-1].name


def for_asynchronous(profile: Profile) -> str:
    """The last that no other history has."""
    later = for_later(profile)
    return sorted(profile.items, key=lambda item: (bool(item.good), item.name != later))[-1].name


def with_distinct(profile: Profile, timer: str) -> list[str]:
    """One item for each value of the timer."""
    settings, chosen = profile.timer_settings(), dict[float, str]()
    for item in sorted(profile.items, key=lambda item: (item.reboots, not item.good)):
        # A device may reboot before it installs (reading 9), and then no installation can stall.
        if not (chosen and item.reboots and timer == "data_installation"):
            chosen.setdefault(settings.seconds(timer, item.name), item.name)
    return list(chosen.values())


def lacking(item: Item, kind: str) -> list[str]:
    """What to add to the profile before this kind of payload can be sent."""
    key = "good" if kind == "truncated" else kind
    return [] if kind == "empty" or getattr(item, key) else [f'Add a {key} payload to the item "{item.name}".']
