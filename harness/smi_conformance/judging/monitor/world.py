"""One state that a conforming device could be in, given the trace so far."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from smi_conformance.judging.monitor.history import History, Value
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import transitions as smi

Known = Literal["yes", "no", "maybe"]


class Item(NamedTuple):
    ready: Known = "maybe"
    # The version that last passed verification, and all that ever did. None until PreloadedVersion is read.
    staged: str | None = None
    sound: frozenset[str] | None = None
    PreloadState: History = History()
    ActivationState: History = History()
    CurrentVersion: History = History()


class World(NamedTuple):
    items: tuple[Item, ...]
    state: str = smi.START
    life: str = est.BOOTING
    OperationState: History = History()
    UpdateInitState: History = History()
    # The index of the item that is or was last busy.
    busy: int = 0
    # What the running transfer holds: the version of a whole good payload, and whether any of it is bad.
    received: str | None = None
    suspect: bool = False
    # Whether the next installation will stall, and whether this one does.
    stall: Known = "no"
    stalling: Known = "no"
    # The session closed during this update (reading 4); its socket was dropped (reading 10); it rebooted.
    orphan: bool = False
    dropped: bool = False
    rebooted: bool = False
    # The running timer has been seen past its time.
    overdue: bool = False
    # The Defs that have fired, if the monitor is asked to keep them, and the last that told F_EST_EfeS something.
    fired: tuple[int, ...] = ()
    sender: int = 111
    # Device seconds between which the running timer started. The last is known only once the device has settled.
    earliest: float = 0
    latest: float | None = None

    @property
    def item(self) -> Item:
        return self.items[self.busy]

    def unseen_changes(self) -> int:
        """How far the reads and the notifications must be trailing, if the device is in this world."""
        histories = (each for record in (self, *self.items) for each in record if type(each) is History)
        return sum(2 * len(each.values) - each.read - each.notified for each in histories)

    def with_item(self, item: Item, index: int | None = None) -> "World":
        index = self.busy if index is None else index
        return self._replace(items=(*self.items[:index], item, *self.items[index + 1 :]))

    def history(self, variable: str, index: int | None) -> History:
        found: History = getattr(self if index is None else self.items[index], variable)
        return found

    def with_history(self, variable: str, index: int | None, history: History) -> "World":
        if history == self.history(variable, index):
            return self
        if index is None:
            return self._replace(**{variable: history})  # type: ignore[arg-type]
        return self.with_item(self.items[index]._replace(**{variable: history}), index)  # type: ignore[arg-type]

    def write(self, variable: str, value: Value, writer: int, index: int | None = None) -> "World":
        """An item's variable is the busy item's, unless `index` names another."""
        index = None if variable in World._fields else self.busy if index is None else index
        return self.with_history(variable, index, self.history(variable, index).write(value, writer))


def _present(record: World | Item) -> tuple[Any, ...]:
    return tuple(field.current if type(field) is History else field for field in record)


def _joined(first: Any, second: Any) -> Any:
    """Of two worlds, or of two items."""
    pairs = zip(first, second, strict=True)
    return first._make(one.joined(two) if type(one) is History else one for one, two in pairs)


def merged(worlds: Iterable[World]) -> list[World]:
    """Worlds that differ only in their past, or in when their timer started, become one that allows all of it."""
    distinct = list(dict.fromkeys(worlds))
    if len(distinct) == 1:
        return distinct
    found: dict[tuple[Any, ...], World] = {}
    for world in distinct:
        key = (tuple(map(_present, world.items)), _present(world)[1:-2])
        other = found.setdefault(key, world)
        if other is not world:
            found[key] = _joined(world, other)._replace(
                items=tuple(map(_joined, world.items, other.items)),
                earliest=min(world.earliest, other.earliest),
                latest=None if world.latest is None or other.latest is None else max(world.latest, other.latest),
            )
    return list(found.values())
