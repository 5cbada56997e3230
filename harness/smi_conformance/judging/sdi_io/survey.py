"""What a device or its NodeSet files hold of the SDI-IO model, as plain data. Node IDs are text, such as "i=6"."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from smi_conformance.judging.sdi_io.names import fold, plain
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.statuses import OUT_OF_TOUCH

# The numbers and names of an enumeration, as one place publishes them.
Literals = tuple[tuple[int, str], ...]
Path = tuple[str, ...]
# Levels. It ends the search in a type that derives from itself.
MAX_SUPERTYPES = 50
WAITING = "BadWaitingForInitialData"
# These tell of the login, the transport, the server's room or a device that is starting, and not of the attribute.
UNTELLING = (
    *("BadUser", "BadSecurity", "BadTooMany", "BadOutOfMemory", "BadResourceUnavailable", WAITING),
    *("BadTimeout", "BadCommunicationError", "BadTcp", "BadRequest", "BadResponse", "BadServer", "BadEncodingLimits"),
    *("BadWouldBlock", *OUT_OF_TOUCH),
)
_CLASSES = {fold(name): name for name in model.CLASSES}
_ATTRIBUTES = {fold(name): name for name in model.DATA_TYPES}


@dataclass(frozen=True)
class Type:
    id: str
    name: str
    parent: str | None = None
    abstract: bool | None = None
    # A data type may publish its literals twice: in its definition, and in a property.
    tables: tuple[Literals, ...] = ()

    @property
    def standard(self) -> bool:
        """Whether it is one of OPC UA's own."""
        return not self.id.startswith("ns=")


@dataclass(frozen=True)
class Shape:
    """What many objects share: their type, and the browse names of their variables."""

    type: str | None
    variables: tuple[str, ...]
    # Only for a type: those of its variables that are not Mandatory, and those that a supertype declares.
    optional: tuple[str, ...] = ()
    inherited: tuple[str, ...] = ()


@dataclass(frozen=True)
class Declaration:
    """A variable's. None stands for what the server does not tell."""

    data_type: str | None = None
    rank: int | None = None
    dimensions: tuple[int, ...] = ()
    minimum_sampling_ms: float | None = None
    # The literals of a multi-state variable.
    tables: tuple[Literals, ...] = ()


@dataclass(frozen=True)
class Value:
    # JSON. What is no Boolean, integer, text or array of them is a table with its type's name.
    value: Any
    status: str = "Good"
    # The built-in type of an integer.
    sent_as: str = "Int32"


@dataclass(frozen=True)
class Grant:
    status: str
    sampling_ms: float = 0


@dataclass(frozen=True, eq=False)
class Instance:
    """An object; or, in files without objects, a type that stands for the objects made from it."""

    path: Path
    # Its path as text, with a number if another object has the same.
    name: str
    shape: Shape
    # The classes that it is, or ought to be by its attributes.
    classes: frozenset[str]
    # The browse name of each attribute, by the specification's name.
    attributes: dict[str, str]

    @property
    def dual(self) -> bool:
        return any(name.endswith(model.DUAL) for name in self.classes)

    def label(self, attribute: str) -> str:
        """A variable's name in the recording."""
        return f"{self.name}.{attribute}"


def attributes_among(names: Iterable[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for name in names:
        meant = _ATTRIBUTES.get(fold(name))
        if meant and (meant not in found or plain(found[meant]) != plain(meant)):
            found[meant] = name
    return found


def _apparent_class(attributes: set[str], in_pair: bool) -> set[str]:
    """A channel of the wrong type must fail, and not vanish as if the device had none."""
    if in_pair and "channelType" in attributes:
        return {model.CONNECTION}
    width = model.DUAL if attributes & {"isValenceFailure", "valenceType"} else model.SINGLE
    for value, base in (("logicalInputValue", model.INPUT), ("logicalOutputValueCommanded", model.OUTPUT)):
        if value in attributes and attributes & {"index", "operationalIdentifierAdjacentSystem"}:
            return {base + width}
    return set()


@dataclass
class Survey:
    live: bool
    # The endpoint, or the files in the order of their dependencies.
    sources: list[str]
    types_only: bool = False
    placeholders: list[str] = field(default_factory=list)
    # The paths of the objects that the server would not let this client browse.
    closed: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.types: dict[str, Type] = {}
        self.instances: list[Instance] = []
        self.pairs: dict[Path, Instance] = {}
        self._names = Counter[str]()
        self._by_last_name: dict[str, list[Instance]] = {}
        self._classified: dict[tuple[Shape, bool], tuple[frozenset[str], dict[str, str]]] = {}

    def classify(self, path: Path, shape: Shape) -> tuple[frozenset[str], dict[str, str]]:
        """An object's classes and attributes. Its type and its parent must be known by now."""
        key = shape, path[:-1] in self.pairs
        if key not in self._classified:
            found = attributes_among(shape.variables)
            named = {_CLASSES[fold(each.name)] for each in self.chain(shape.type) if fold(each.name) in _CLASSES}
            if all(model.CLASSES[name].abstract for name in named):
                named |= _apparent_class(set(found), key[1])
            classes = frozenset(base for name in named for base in model.lineage(name))
            own = (each.name for each in model.ATTRIBUTES if each.owner in classes)
            self._classified[key] = classes, {name: found[name] for name in own if name in found}
        return self._classified[key]

    def add(self, path: Path, shape: Shape) -> Instance | None:
        """None for an object that is nothing of SDI-IO."""
        classes, attributes = self.classify(path, shape)
        if not classes:
            return None
        self._names[name := "/".join(path)] += 1
        unique = name if self._names[name] == 1 else f"{name} ({self._names[name]})"
        self.instances.append(instance := Instance(path, unique, shape, classes, attributes))
        self._by_last_name.setdefault(name.casefold().rpartition("/")[2], []).append(instance)
        if instance.dual:
            self.pairs[path] = instance
        return instance

    def of(self, name: str) -> list[Instance]:
        return [instance for instance in self.instances if name in instance.classes]

    def called(self, name: str) -> list[Instance]:
        """The instances whose browse path ends so. Letter case counts only to tell two apart."""
        end = "/" + name.strip("/")
        near = self._by_last_name.get(end.casefold().rpartition("/")[2], [])
        paths = {each: "/".join(("/Objects", *each.path)) for each in near}
        found = [each for each in near if paths[each].casefold().endswith(end.casefold())]
        return [each for each in found if paths[each].endswith(end)] or found

    def chain(self, start: str | None) -> list[Type]:
        """A type and its supertypes."""
        found: list[Type] = []
        while start is not None and start in self.types and len(found) < MAX_SUPERTYPES:
            found.append(self.types[start])
            start = found[-1].parent
        return found

    def ancestor(self, start: str | None, name: str) -> Type | None:
        return next((each for each in self.chain(start) if fold(each.name) == fold(name)), None)

    def standard(self, start: str | None) -> str:
        """The name of the first of OPC UA's own types in the chain."""
        return next((each.name for each in self.chain(start) if each.standard), "")

    def withheld(self, node: str | None) -> bool:
        """Whether this type, or one above it, is named but not shown."""
        chain = self.chain(node)
        top = chain[-1].parent if chain else node
        return top is not None and top not in self.types

    def type_name(self, node: str | None) -> str:
        return next((each.name for each in self.chain(node)), "undefined")

    @property
    def withholder(self) -> str:
        return "the server does not show" if self.live else "no file defines"
