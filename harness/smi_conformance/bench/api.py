"""What a bench adapter is written against."""

from typing import Protocol


class Refused(Exception):
    """The device refused a `set-timers` value. A command bench says this with exit status 3."""


class Adapter(Protocol):
    """A bench. A profile names a factory, which is called as `factory(folder, **options)`.

    If it also has a method `close()`, that is called once, when the suite has finished with the bench.
    """

    def run(self, action: str, *arguments: str) -> str | None:
        """Return once the action is applied, with what it has to tell. Raise if it was not applied."""
