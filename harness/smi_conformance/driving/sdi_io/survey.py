"""What a device or its NodeSet files hold of the SDI-IO model, as plain data."""

from dataclasses import dataclass, field
from functools import cached_property

from asyncua import ua

from smi_conformance.driving.sdi_io.names import fold

# The numbers and names of an enumeration, as one place publishes them.
Literals = list[tuple[int, str]]
MAX_SUPERTYPES = 50


@dataclass
class Type:
    id: ua.NodeId
    name: str
    parent: ua.NodeId | None = None
    abstract: bool | None = None
    # A data type may publish its literals twice: in its definition, and in a property.
    tables: list[Literals] = field(default_factory=list)


@dataclass(frozen=True)
class Granted:
    status: str
    sampling_ms: float = 0


@dataclass
class Variable:
    id: ua.NodeId
    name: str
    # None where the server does not tell.
    data_type: ua.NodeId | None = None
    rank: int | None = None
    dimensions: tuple[int, ...] = ()
    minimum_sampling_ms: float | None = None
    # The literals of a multi-state variable.
    tables: list[Literals] = field(default_factory=list)
    # Only for a type's declaration.
    mandatory: bool = True
    inherited: bool = False
    # Only for a live device.
    data: ua.DataValue | None = None
    granted: Granted | None = None


@dataclass
class Instance:
    """An object; or, in files without objects, a type that stands for the objects made from it."""

    path: tuple[str, ...]
    type: ua.NodeId
    # The classes that it is, or ought to be by its attributes.
    classes: set[str]
    # By the specification's names.
    variables: dict[str, Variable]
    other_variables: list[str]

    @property
    def name(self) -> str:
        return "/".join(self.path)


@dataclass
class Survey:
    live: bool
    # The endpoint, or the files in the order of their dependencies.
    sources: list[str]
    types: dict[ua.NodeId, Type] = field(default_factory=dict)
    instances: list[Instance] = field(default_factory=list)
    types_only: bool = False
    placeholders: list[str] = field(default_factory=list)
    # The paths of the objects that the server would not let this client browse.
    closed: list[str] = field(default_factory=list)

    def chain(self, start: ua.NodeId | None) -> list[Type]:
        """A type and its supertypes."""
        found: list[Type] = []
        while start in self.types and len(found) < MAX_SUPERTYPES:
            found.append(self.types[start])
            start = found[-1].parent
        return found

    def ancestor(self, start: ua.NodeId | None, name: str) -> Type | None:
        return next((each for each in self.chain(start) if fold(each.name) == fold(name)), None)

    def standard(self, start: ua.NodeId | None) -> str:
        """The name of the first of OPC UA's own types in the chain."""
        return next((each.name for each in self.chain(start) if not each.id.NamespaceIndex), "")

    def withheld(self, node: ua.NodeId | None) -> bool:
        """Whether a server names this type, or one above it, without showing it to this client."""
        chain = self.chain(node)
        top = chain[-1].parent if chain else node
        return self.live and top is not None and not top.is_null() and top not in self.types

    def type_name(self, node: ua.NodeId | None) -> str:
        return self.types[node].name if node in self.types else "undefined"

    def of(self, name: str) -> list[Instance]:
        return [instance for instance in self.instances if name in instance.classes]

    @cached_property
    def _by_name(self) -> dict[str, list[Instance]]:
        index: dict[str, list[Instance]] = {}
        for instance in self.instances:
            index.setdefault(instance.path[-1].casefold().rpartition("/")[2], []).append(instance)
        return index

    def called(self, name: str) -> list[Instance]:
        """The instances whose browse path ends so. Letter case counts only to tell two apart."""
        end = "/" + name.strip("/")
        near = self._by_name.get(end.casefold().rpartition("/")[2], [])
        found = [each for each in near if f"/Objects/{each.name}".casefold().endswith(end.casefold())]
        return [each for each in found if f"/Objects/{each.name}".endswith(end)] or found
