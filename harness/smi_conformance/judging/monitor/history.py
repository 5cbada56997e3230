"""What one variable has been in one possible course of events, and how far observations have caught up."""

from typing import NamedTuple

# The values that a variable may have at one time. None stands for any value.
Value = frozenset[str] | None
# Of values before so many, only which there were is kept, and not their order. Joining would double them without end.
KEPT_IN_ORDER = 12


class History(NamedTuple):
    """Reads and notifications may each lag and skip values, but neither runs ahead or goes back."""

    values: tuple[Value, ...] = (None,)
    read: int = 0
    notified: int = 0
    # The number of the Def that wrote the last value.
    writer: int = 111

    @property
    def current(self) -> Value:
        return self.values[-1]

    @property
    def last_read(self) -> Value:
        return self.values[self.read]

    def write(self, value: Value, writer: int) -> "History":
        if value == self.current:
            return self
        return self._replace(values=(*self.values, value), writer=writer)._bounded()

    def _bounded(self) -> "History":
        if (cut := len(self.values) - KEPT_IN_ORDER - 1) <= 0:
            return self
        old = self.values[: cut + 1]
        any_of = None if None in old else frozenset().union(*filter(None, old))
        read, notified = max(self.read - cut, 0), max(self.notified - cut, 0)
        return History((any_of, *self.values[cut + 1 :]), read, notified, self.writer)

    def observe(self, value: str, by_read: bool, may_be_chance: bool = False) -> "History | None":
        """None if this history cannot explain the value. With `may_be_chance`, it ends no unspecified stretch."""
        values, start = self.values, self.read if by_read else self.notified
        for index in range(start, len(values)):
            allowed = values[index]
            # Leave an unspecified stretch as soon as what follows it is seen.
            ended = allowed is None and index + 1 < len(values) and value in (values[index + 1] or ())
            if (may_be_chance or not ended) and (allowed is None or value in allowed):
                return self._caught_up(index, self.notified) if by_read else self._caught_up(self.read, index)
        return None

    def _caught_up(self, read: int, notified: int) -> "History":
        past = min(read, notified)
        return History(self.values[past:], read - past, notified - past, self.writer)

    def joined(self, other: "History") -> "History":
        """One history that explains whatever either of two with the same current value does."""
        if self == other:
            return self
        for long, short in ((self, other), (other, self)):
            if _within(short.values[short.read :], long.values[long.read :]) and _within(
                short.values[short.notified :], long.values[long.notified :]
            ):
                return long
        return History(self.values + other.values, self.read, self.notified, self.writer)._bounded()

    def settle(self) -> "History":
        """The device has had its time, so the value that was read is the current one."""
        return self._caught_up(len(self.values) - 1, self.notified)

    def in_new_session(self) -> "History":
        return self._caught_up(self.read, self.read)


def _within(short: tuple[Value, ...], long: tuple[Value, ...]) -> bool:
    remaining = iter(long)
    return all(value in remaining for value in short)
