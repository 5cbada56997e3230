"""The one walk over an address space: breadth first, so that a limit cuts off only what lies deepest."""

import math
import time
from collections import deque
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from asyncua import ua

from smi_conformance.ua.browse import Node

# Nodes in one request: few enough for a slow controller to answer within the reaction deadline.
BATCH = 50
# The standard's own objects, which are large and hold files and methods that are not the device's.
_STANDARD = {ua.NodeId(number) for number in (ua.ObjectIds.Server, ua.ObjectIds.Aliases, ua.ObjectIds.Locations)}

Label = TypeVar("Label")
# Gives the children of each node, from a server or from files.
Children = Callable[[Sequence[ua.NodeId]], Awaitable[list[list[Node]]]]


@dataclass
class Visit(Generic[Label]):
    node: Node
    # What the caller knows the node by, such as its path.
    label: Label
    depth: int
    children: list[Node] = field(default_factory=list)

    def objects(self) -> list[Node]:
        return [child for child in self.children if child.node_class == "Object"]


class Walk(Generic[Label]):
    """The caller enters the first nodes, takes the visits in batches, and enters the children that it cares for."""

    def __init__(self, children: Children, max_nodes: int, max_depth: int, max_seconds: float = math.inf) -> None:
        # The limit that has left something out, if one has.
        self.cut_short = ""
        self._children = children
        self._max_nodes, self._max_depth, self._max_seconds = max_nodes, max_depth, max_seconds
        self._began = time.monotonic()
        self._entered: set[ua.NodeId] = set()
        self._waiting = deque[Visit[Label]]()

    def enter(self, node: Node, label: Label, parent: Visit[Label] | None = None) -> bool:
        """False if the node was entered before, or lies beyond a limit."""
        depth = parent.depth + 1 if parent else 0
        if node.id in self._entered:
            return False
        if depth > self._max_depth or len(self._entered) >= self._max_nodes:
            self.cut_short = f"{self._max_depth} levels" if depth > self._max_depth else f"{self._max_nodes} nodes"
            return False
        self._entered.add(node.id)
        self._waiting.append(Visit(node, label, depth))
        return True

    def stop(self, limit: str) -> None:
        self.cut_short = limit
        self._waiting.clear()

    async def __aiter__(self) -> AsyncIterator[list[Visit[Label]]]:
        while self._waiting:
            if time.monotonic() - self._began > self._max_seconds:
                self.stop(f"{self._max_seconds:g} s")
                return
            batch = [self._waiting.popleft() for _ in range(min(BATCH, len(self._waiting)))]
            for visit, children in zip(batch, await self._children([each.node.id for each in batch]), strict=True):
                visit.children = [child for child in children if child.id not in _STANDARD]
            yield batch
