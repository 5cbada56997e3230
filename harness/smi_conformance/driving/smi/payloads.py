"""Which of the profile's payloads a step sends."""

from dataclasses import dataclass
from pathlib import Path

from smi_conformance.driving.trouble import Lacking
from smi_conformance.judging.smi.items import lacking
from smi_conformance.profile.model import Profile
from smi_conformance.profile.smi import Good, Item


@dataclass(frozen=True)
class Payload:
    # None for the empty payload.
    path: Path | None
    size: int
    # Known only for a good payload.
    version: str | None = None


def choose_good(item: Item, current: str | None, preloaded: str | None, first: bool = False) -> Good:
    """It differs from the current version, and if it can from the preloaded one."""
    if missing := lacking(item, "good"):
        raise Lacking(missing[0])
    # The last one, because a bad payload is usually made from the first and may carry its version.
    order = item.good if first else item.good[::-1]
    return max(order, key=lambda each: (each.version != current, each.version != preloaded))


def payload_of(profile: Profile, item: Item, kind: str, good: Good | None = None) -> Payload:
    """`good` is for a good or a truncated one."""
    if missing := lacking(item, kind):
        raise Lacking(missing[0])
    if kind == "empty":
        return Payload(None, 0)
    path = profile.path(good.file if good else getattr(item, kind))
    size = path.stat().st_size
    return Payload(path, size // 2 if kind == "truncated" else size, good.version if good and kind == "good" else None)
