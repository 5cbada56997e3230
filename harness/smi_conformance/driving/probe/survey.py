"""A bounded walk over a server's objects."""

import time
from collections import deque
from dataclasses import dataclass, field

from asyncua import ua

from smi_conformance.ua import browse
from smi_conformance.ua.browse import Node
from smi_conformance.ua.session import Session

MAX_NODES = 50_000
MAX_DEPTH = 12
MAX_SECONDS = 60.0
BATCH = 50
# The standard's own objects, which are large and hold files and methods that are not the device's.
_STANDARD = {ua.NodeId(number) for number in (ua.ObjectIds.Server, ua.ObjectIds.Aliases, ua.ObjectIds.Locations)}


@dataclass
class Place:
    """An object, with the shortest path to it."""

    node: Node
    path: tuple[str, ...]
    children: list[Node] = field(default_factory=list)

    def members(self, node_class: str) -> list[Node]:
        return [child for child in self.children if child.node_class == node_class]


@dataclass
class Survey:
    start: Place
    # In order of depth.
    places: dict[ua.NodeId, Place]
    # The limit that ended the walk, if one did.
    cut_short: str = ""

    def objects(self, place: Place) -> list[Place]:
        nodes = (node for node in place.members("Object") if node.id in self.places and node.id != place.node.id)
        return [Place(node, (*place.path, node.name), self.places[node.id].children) for node in nodes]


async def walk(session: Session, path: str) -> Survey:
    """Breadth first, so that a limit cuts off only what lies deepest."""
    start = Place(await browse.follow(session, path), tuple(filter(None, path.split("/"))))
    survey = Survey(start, {start.node.id: start})
    waiting, nodes, end = deque([start]), 0, time.monotonic() + MAX_SECONDS
    while waiting or nodes > MAX_NODES:
        if nodes > MAX_NODES or time.monotonic() > end:
            survey.cut_short = f"{MAX_NODES} nodes" if nodes > MAX_NODES else f"{MAX_SECONDS:g} s"
            break
        batch = [waiting.popleft() for _ in range(min(BATCH, len(waiting)))]
        for place, children in zip(batch, await browse.related(session, [p.node.id for p in batch]), strict=True):
            # A child is listed once for each reference to it.
            distinct = {child.id: child for child in children if child.id not in _STANDARD}
            place.children = list(distinct.values())[: max(MAX_NODES - nodes, 0)]
            nodes += len(distinct)
            for child in place.members("Object"):
                if child.id in survey.places:
                    continue
                if len(place.path) - len(start.path) >= MAX_DEPTH:
                    survey.cut_short = f"{MAX_DEPTH} levels"
                    break
                survey.places[child.id] = Place(child, (*place.path, child.name))
                waiting.append(survey.places[child.id])
    return survey
