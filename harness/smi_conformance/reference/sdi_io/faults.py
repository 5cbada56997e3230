"""Every fault of the Generic IO reference device."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from smi_conformance.reference.settings import Fault
from smi_conformance.spec import sdi_io_model as model


@dataclass(frozen=True)
class Mutation:
    """A kind of fault, and the number of the row whose class, attribute or literal has it."""

    kind: str = ""
    number: int = 0

    def hits(self, kind: str, number: int) -> bool:
        return (self.kind, self.number) == (kind, number)


# For these kinds, the attributes that get one. Each is on the last instance only.
_SOME_ATTRIBUTES = {
    "slow-sampling": ((257, 260), "is granted four times its sampling interval"),
    "unreadable": ((255,), "cannot be read"),
    "out-of-range": ((287, 257), "holds a number that is no literal"),
    "short": ((256,), "has 19 bytes"),
    "misconfigured": ((255, 270, 272, 273, 285), "differs from the profile"),
    "slow": ((257, 260, 269, 274, 275, 284), "follows 3 s late"),
    "frozen": ((257, 260, 269, 274, 275, 284), "never changes"),
    "unnotified": ((260,), "changes without a notification"),
    "inverted": ((269, 284), "is true for a valid pair, and false for a broken one"),
    "relapsing": ((269,), "comes back after it has cleared"),
}


def _described() -> Iterator[tuple[str, int, str]]:
    for each in model.CLASSES.values():
        yield "renamed", each.number, f"The type of {each.name} has another name"
        if each.base:
            yield "wrong-base", each.number, f"{each.name} does not derive from {each.base}"
    yield "instantiated", 252, f"A channel has the abstract {model.INPUT} as its own type"
    yield "absent", 276, "A declared output does not exist"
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


@cache
def _mutants() -> dict[str, tuple[Mutation, str]]:
    return {f"io-{number}-{kind}": (Mutation(kind, number), text) for kind, number, text in _described()}


def faults(edition: str) -> list[Fault]:
    return [Fault(name, model.io_id(each.number), text) for name, (each, text) in _mutants().items()]


def mutation(name: str | None) -> Mutation:
    return _mutants()[name][0] if name in _mutants() else Mutation()
