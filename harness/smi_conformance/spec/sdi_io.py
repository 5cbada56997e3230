"""The 60 Req rows of the interface specification SDI-IO."""

from collections.abc import Iterator

from smi_conformance.spec.catalogue import Requirement
from smi_conformance.spec.sdi_io_model import ATTRIBUTES, CLASSES, ENUMERATIONS, io_id

NOTES: tuple[str, ...] = (
    "SDI-IO: behaviour needs a live device, declared channels and bench actions. "
    "Where its scenarios are not-tested, only the model was checked.",
)


def _requirements() -> Iterator[Requirement]:
    yield Requirement(
        io_id(129),
        "Req",
        "References to Eu.Doc.94 mean version 4.3",
        not_applicable="It says how to read the document, and asks nothing of a device.",
    )
    yield Requirement(
        io_id(454),
        "Req",
        "The information model has version 1.0.0",
        not_applicable="It numbers the document's model, and names no place where a device would show that number.",
    )
    for each in CLASSES.values():
        yield Requirement(io_id(each.number), "Req", f"Class {each.name}")
        for attribute in ATTRIBUTES:
            if attribute.owner == each.name:
                title = f"Attribute {each.name}.{attribute.name}"
                yield Requirement(io_id(attribute.number), "Req", title, attribute.package)
    for name, enumeration in ENUMERATIONS.items():
        yield Requirement(io_id(enumeration.number), "Req", f"Enumeration {name}", enumeration.package)
        for literal, (value, number) in enumeration.literals.items():
            package = "flashing" if literal == "Flashing" else enumeration.package
            yield Requirement(io_id(number), "Req", f"Literal {name}.{literal} = {value}", package)


REQUIREMENTS: tuple[Requirement, ...] = tuple(_requirements())
