"""Finding the nodes of the provisional binding on one subsystem."""

from dataclasses import dataclass

from asyncua import ua

from smi_conformance.profile.rca import Subsystem
from smi_conformance.spec import rca
from smi_conformance.ua.browse import Node, NotFound, follow, inherited_methods, named, related
from smi_conformance.ua.files import File
from smi_conformance.ua.session import Session


@dataclass(frozen=True)
class Nodes:
    root: ua.NodeId
    inbox: File
    fetch: ua.NodeId
    variables: dict[str, ua.NodeId]


async def _members(session: Session, owner: Node, names: tuple[str, ...]) -> list[Node]:
    [members] = await related(session, [owner.id])
    if not all(named(members, name) for name in names):
        members += await inherited_methods(session, owner)
    return members


def _required(members: list[Node], name: str) -> Node:
    if (found := named(members, name)) is None:
        raise NotFound(name, members)
    return found


async def find_nodes(session: Session, subsystem: Subsystem) -> Nodes:
    root = await follow(session, subsystem.root)
    members = await _members(session, root, (rca.FETCH,))
    inbox, methods = _required(members, rca.INBOX), ("Open", "Write", "Close")
    of_file = await _members(session, inbox, methods)
    opening, writing, closing = (_required(of_file, name).id for name in methods)
    limit = named(of_file, "MaxByteStringLength")
    return Nodes(
        root.id,
        File(inbox.id, opening, writing, closing, limit.id if limit else None),
        _required(members, rca.FETCH).id,
        {name: _required(members, name).id for name in rca.variables(subsystem.role)},
    )
