"""Listing the device's nodes for the bundle. It only browses and reads, within limits, and never stops a run."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from asyncua import ua

from smi_conformance.driving.tree import Tree
from smi_conformance.evidence.nodes import Nodes
from smi_conformance.profile.model import Profile
from smi_conformance.ua import browse
from smi_conformance.ua.browse import Node
from smi_conformance.ua.errors import UaProblem
from smi_conformance.ua.session import Session
from smi_conformance.ua.walk import Walk

# Enough for some 400 channels or items. More would cost more time than a first look should.
MAX_NODES = 5000
MAX_DEPTH = 12
MAX_SECONDS = 20.0
# Characters of a name or a fact.
MAX_TEXT = 500
# Other values change all the time, or may be secret.
_STEADY = re.compile(r"(Input|Output)Arguments|Enum(Strings|Values)|.*(Version|Revision)", re.IGNORECASE)


async def list_nodes(session: Session, profile: Profile) -> Nodes:
    """The SMI first, so that a limit cuts off the rest. SDI may be anywhere under Objects."""
    suites, inventory = profile.device.suites, _Inventory(session)
    elsewhere = "sdi-io" in suites or any(path.startswith("/") for path in profile.binding.paths.values())
    try:
        for start in [profile.binding.root] * ("smi" in suites) + [""] * elsewhere:
            with suppress(browse.NotFound):
                await inventory.add(start)
    except UaProblem as error:
        inventory.found.cut_short = f"OPC UA: {error}"
    return inventory.close()


class _Inventory:
    def __init__(self, session: Session) -> None:
        self.found = Nodes()
        self._session = session
        self._tree = Tree(session)
        self._walk = Walk[str](self._tree.children_of, MAX_NODES, MAX_DEPTH, MAX_SECONDS)
        self._explored: set[str] = set()
        # The name of each type, and the literals of each data type.
        self._names: dict[ua.NodeId, str] = {ua.NodeId(): ""}
        self._literals: dict[ua.NodeId, str] = {}

    def close(self) -> Nodes:
        above = {path.rpartition("/")[0] for path in self.found.nodes}
        self.found.unexplored = sorted(({""} | above | self.found.nodes.keys()) - self._explored)
        if limit := self._walk.cut_short:
            self.found.cut_short = self.found.cut_short or f"the limit of {limit}"
        return self.found

    async def add(self, start: str) -> None:
        """A node with several parents is listed under each, and its children under the first."""
        walk, node = self._walk, await self._tree.node_at(start)
        path = "/".join(filter(None, start.split("/"))).removeprefix("Objects/")
        await self._describe([(path, node)] if path else [])
        walk.enter(node, path)
        async for visits in walk:
            listed, explored = list[tuple[str, Node]](), list[str]()
            for visit in visits:
                own, room = _paths(visit.label, visit.children), MAX_NODES - len(self.found.nodes) - len(listed)
                listed += own[:room]
                if len(own) > room:
                    walk.stop(f"{MAX_NODES} nodes")
                    break
                explored.append(visit.label)
                for path, child in own:
                    walk.enter(child, path, visit)
            await self._describe(listed)
            self._explored.update(explored)

    async def _describe(self, listed: Sequence[tuple[str, Node]]) -> None:
        variables = [(path, node) for path, node in listed if node.node_class == "Variable"]
        steady = [(path, node) for path, node in variables if _STEADY.fullmatch(node.name)]
        types, ranks, levels = [
            await self._session.values([node.id for _, node in variables], attribute)
            for attribute in (ua.AttributeIds.DataType, ua.AttributeIds.ValueRank, ua.AttributeIds.AccessLevel)
        ]
        values = await self._session.values([node.id for _, node in steady], ua.AttributeIds.Value)
        arguments = [each.DataType for value in values for each in _entries(value) if isinstance(each, ua.Argument)]
        await self._learn([node.type for _, node in listed], [*types, *arguments])
        facts: dict[str, dict[str, Any]] = {
            path: {"class": node.node_class, "type": self._names.get(node.type) or None} for path, node in listed
        }
        for (path, _), data_type, rank, level in zip(variables, types, ranks, levels, strict=True):
            if isinstance(data_type, ua.NodeId):
                facts[path] |= {"data type": self._names.get(data_type), "literals": self._literals.get(data_type)}
            facts[path] |= {"value rank": rank, "access level": level}
        for (path, _), value in zip(steady, values, strict=True):
            facts[path]["value"] = None if value is None else ", ".join(map(self._text, _entries(value)))
        for path, own in facts.items():
            self.found.nodes[path] = {key: str(fact)[:MAX_TEXT] for key, fact in own.items() if fact is not None}

    async def _learn(self, types: Sequence[ua.NodeId], data_types: Sequence[Any]) -> None:
        """By name, since a NodeId may differ from one boot to the next."""
        known = self._names
        new = [
            each for each in dict.fromkeys([*types, *data_types]) if isinstance(each, ua.NodeId) and each not in known
        ]
        for node, name in zip(new, await self._session.values(new, ua.AttributeIds.BrowseName), strict=True):
            known[node] = getattr(name, "Name", None) or ua.ObjectIdNames.get(node.Identifier, "")
        own = [each for each in new if each.NamespaceIndex and each in data_types]
        for node, literals in zip(own, await browse.literals(self._session, own), strict=True):
            if literals:
                self._literals[node] = ", ".join(f"{number}={name}" for number, name in literals.items())

    def _text(self, value: Any) -> str:
        if isinstance(value, ua.Argument):
            return f"{value.Name}: {self._names.get(value.DataType, '')}"
        if isinstance(value, ua.EnumValueType):
            return f"{value.Value}={value.DisplayName.Text}"
        return value[:MAX_TEXT].hex() if isinstance(value, bytes) else str(getattr(value, "Text", value))[:MAX_TEXT]


def _entries(value: Any) -> list[Any]:
    return value[:MAX_TEXT] if isinstance(value, list) else [value]


def _paths(parent: str, children: Sequence[Node]) -> list[tuple[str, Node]]:
    """In the order of their names, which does not depend on the server's. A name that is taken gets a number."""
    found, taken = [], Counter[str]()
    for child in sorted(children, key=lambda child: (child.name, child.namespace, child.node_class)):
        name = child.name[:MAX_TEXT].replace("/", "\u2215") or "?"
        taken[name] += 1
        found.append((f"{parent}{parent and '/'}{name}" + f" ({taken[name]})" * (taken[name] > 1), child))
    return found
