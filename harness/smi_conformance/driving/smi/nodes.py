"""Finding the SMI nodes by the profile's browse names. Done again in every session."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from asyncua import ua

from smi_conformance.profile.model import Profile
from smi_conformance.spec import names
from smi_conformance.text import nearest
from smi_conformance.ua import browse
from smi_conformance.ua.browse import Node
from smi_conformance.ua.files import File
from smi_conformance.ua.session import Session, value_of


def fold(literal: str) -> str:
    """Some modelling tools append the number: `Preloading_3`."""
    return re.sub(r"_\d+$|[\s_]", "", literal).casefold()


@dataclass
class Nodes:
    variables: dict[str, ua.NodeId] = field(default_factory=dict)
    # Object and method.
    methods: dict[str, tuple[ua.NodeId, ua.NodeId]] = field(default_factory=dict)
    files: dict[str, File] = field(default_factory=dict)
    # For each enumerated variable: number or folded literal -> the literal's default name.
    literals: dict[str, dict[int | str, str]] = field(default_factory=dict)
    # By qualified name: what is absent or not as it should be.
    problems: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    other_spellings: list[str] = field(default_factory=list)

    def decode(self, name: str, data: ua.DataValue) -> str:
        """A value as text. A bad status is its name in angle brackets."""
        value: Any = value_of(data)
        if data.StatusCode is not None and data.StatusCode.is_bad():
            return f"<{data.StatusCode.name}>"
        value = getattr(value, "Text", value)
        if isinstance(value, bytes):
            value = value.decode(errors="backslashreplace")
        if name == "UpdateInitState" and value in (True, False):
            return "true" if value else "false"
        if name in self.literals and isinstance(value, int | str):
            return self.literals[name].get(fold(value) if isinstance(value, str) else value, str(value)[:200])
        return "" if value is None else str(value).strip(" \0")[:200]


class _Finder:
    def __init__(self, session: Session, profile: Profile) -> None:
        self.session = session
        self.profile = profile
        self.nodes = Nodes()
        self._inherited: dict[ua.NodeId, list[Node]] = {}

    def spellings(self, name: str) -> list[str]:
        renamed = self.profile.binding.names.get(name)
        return [renamed] if renamed else [name, *filter(None, [names.SPELLINGS.get(name)])]

    async def child(self, parent: Node, children: Sequence[Node], name: str, kind: str, key: str) -> Node | None:
        spellings = self.spellings(name)
        found = next(filter(None, (browse.named(children, spelling) for spelling in spellings)), None)
        if found is None and kind == "Method":
            if parent.type not in self._inherited:
                self._inherited[parent.type] = await browse.inherited_methods(self.session, parent)
            found = browse.named(self._inherited[parent.type], spellings[0])
        if found is None:
            close = nearest(spellings[0], (child.name for child in children), 0.7)
            hint = f' If it is "{close}", say so in [binding.names].' if close else ""
            self.nodes.problems[key] = (
                f'{parent.name} should have the {kind.lower()} "{spellings[0]}". It has none.{hint}'
            )
        elif found.node_class != kind:
            self.nodes.problems[key] = f"{key} should be of class {kind}. It is of class {found.node_class}."
            return None
        elif found.name in spellings[1:]:
            self.nodes.other_spellings.append(found.name)
        return found

    async def members(
        self,
        parent: Node,
        children: Sequence[Node],
        variables: Sequence[str],
        methods: Sequence[str],
        item: str | None,
    ) -> None:
        for name in (*variables, *methods):
            key = names.qualified(name, item)
            if found := await self.child(parent, children, name, "Variable" if name in variables else "Method", key):
                if name in variables:
                    self.nodes.variables[key] = found.id
                else:
                    self.nodes.methods[key] = (parent.id, found.id)

    async def files(self, files: dict[str, Node]) -> None:
        listed = await browse.related(self.session, [file.id for file in files.values()], strict=True)
        for (item, file), children in zip(files.items(), listed, strict=True):
            key = names.qualified(names.FILE, item)
            methods = [await self.child(file, children, name, "Method", key) for name in names.FILE_METHODS]
            limit = browse.named(children, "MaxByteStringLength")
            if all(methods):
                opens, writes, closes = (method.id for method in methods if method)
                self.nodes.files[item] = File(file.id, opens, writes, closes, limit.id if limit else None)

    async def enumerations(self) -> None:
        keys = [key for key in self.nodes.variables if names.unqualified(key)[0] in names.ENUMERATIONS]
        published = await browse.enumerations(self.session, [self.nodes.variables[key] for key in keys])
        for key, literals in zip(keys, published, strict=True):
            own = names.unqualified(key)[0]
            wanted = names.ENUMERATIONS[own]
            by_name = {fold(spelling): name for name in wanted for spelling in self.spellings(name)}
            if not literals:
                self.nodes.remarks.append(f"{own} publishes no enumeration; the default numbers are assumed.")
            by_number = {n: by_name.get(fold(text), text[:200]) for n, text in literals.items()} or dict(
                enumerate(wanted)
            )
            self.nodes.literals[key] = {**by_name, **by_number}  # type: ignore[dict-item]
            self.nodes.other_spellings += [text for text in literals.values() if text in names.SPELLINGS.values()]
            if lacking := [name for name in wanted if name != "na" and name not in by_number.values()]:
                self.nodes.problems[key] = (
                    f"{key} should have the literals {', '.join(lacking)}. It has "
                    f"{', '.join(literals.values())[:300]}. [binding.names] can rename them."
                )


async def find_nodes(session: Session, profile: Profile) -> Nodes:
    """Raises NotFound for the root or an item. Anything else that is amiss goes into `problems`."""
    finder = _Finder(session, profile)
    root = await browse.follow(session, profile.binding.root)
    [children] = await browse.related(session, [root.id], strict=True)
    methods = [name for name in names.ROOT_METHODS if name != "StartAsyncPreload" or profile.has_package("preloading")]
    await finder.members(root, children, names.ROOT_VARIABLES, methods, None)
    items, files = {}, {}
    for item in profile.items:
        if (found := browse.named(children, item.name)) is None:
            raise browse.NotFound(item.name, (child for child in children if child.node_class == "Object"))
        items[item.name] = found
    listed = await browse.related(session, [node.id for node in items.values()], strict=True)
    for (name, node), members in zip(items.items(), listed, strict=True):
        variables = (*names.ITEM_STATES, *names.ITEM_VERSIONS)
        await finder.members(node, members, variables, names.item_methods(profile.device.edition), name)
        if file := await finder.child(node, members, names.FILE, "Object", names.qualified(names.FILE, name)):
            files[name] = file
    await finder.files(files)
    await finder.enumerations()
    if profile.binding.operation_status:
        finder.nodes.variables["OperationStatus"] = (await browse.follow(session, profile.binding.operation_status)).id
    return finder.nodes
