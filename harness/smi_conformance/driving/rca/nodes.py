"""Finding the nodes of the provisional binding on one subsystem."""

from dataclasses import dataclass
from itertools import compress

from asyncua import ua

from smi_conformance.driving.tree import Tree
from smi_conformance.driving.wire import OwnNodes, namespaces_of
from smi_conformance.profile.rca import Subsystem
from smi_conformance.spec import rca
from smi_conformance.ua.browse import Node, NotFound, inherited_methods, named, related
from smi_conformance.ua.files import File
from smi_conformance.ua.session import Session


@dataclass(frozen=True)
class Nodes:
    root: ua.NodeId
    inbox: File
    fetch: ua.NodeId
    variables: dict[str, ua.NodeId]
    own: OwnNodes


async def _members(session: Session, owner: Node, names: tuple[str, ...]) -> list[Node]:
    [members] = await related(session, [owner.id])
    if not all(named(members, name) for name in names):
        members += await inherited_methods(session, owner)
    return members


def _required(members: list[Node], name: str) -> Node:
    if (found := named(members, name)) is None:
        raise NotFound(name, members)
    return found


async def survey(session: Session, subsystem: Subsystem) -> tuple[set[str], list[Node]]:
    """The roles whose variables its root has, and the objects beside the root that have the binding's nodes too."""
    tree = Tree(session)
    trail = (await tree.from_objects(subsystem.root))[0]
    root, parent = trail[-1], trail[-2:][0]
    [beside] = await tree.children_of([parent.id])
    # The Server object and the like are in namespace 0.
    objects = [node for node in beside if node.node_class == "Object" and node.id.NamespaceIndex and node.id != root.id]
    own, *members = await related(session, [root.id, *(node.id for node in objects)])
    roles = {role for role, name in (("APS", rca.RESTRICTION), ("PE", rca.WINDOW)) if named(own, name)}
    alike = (all(named(each, name) for name in (rca.INBOX, rca.COMMITTED)) for each in members)
    return roles, list(compress(objects, alike))


async def find_nodes(session: Session, subsystem: Subsystem) -> Nodes:
    to_root = (await Tree(session).from_objects(subsystem.root))[0]
    root = to_root[-1]
    members = await _members(session, root, (rca.FETCH,))
    inbox, methods = _required(members, rca.INBOX), ("Open", "Write", "Close")
    of_file = await _members(session, inbox, methods)
    opening, writing, closing = (_required(of_file, name).id for name in methods)
    limit = named(of_file, "MaxByteStringLength")
    trails = {name: [_required(members, name)] for name in (rca.FETCH, *rca.variables(subsystem.role))}
    trails |= {f"{rca.INBOX}.{name}": [inbox, _required(of_file, name)] for name in methods}
    own = {name: (trail[-1].id, [node.name for node in (*to_root[1:], *trail)]) for name, trail in trails.items()}
    return Nodes(
        root.id,
        File(inbox.id, opening, writing, closing, limit.id if limit else None),
        _required(members, rca.FETCH).id,
        {name: _required(members, name).id for name in rca.variables(subsystem.role)},
        OwnNodes(await namespaces_of(session), dict(own)),
    )
