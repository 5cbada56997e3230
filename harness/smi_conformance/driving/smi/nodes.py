"""Finding the SMI nodes by the profile's binding. Done again in every session."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from asyncua import ua

from smi_conformance.driving.smi.arguments import Misfit, fold
from smi_conformance.driving.smi.calls import Call, learn_parameters, unfilled
from smi_conformance.driving.smi.locator import Locator, Sought, node_class
from smi_conformance.driving.smi.undeclared import undeclared_items
from smi_conformance.driving.tree import Trail, Tree, holder
from smi_conformance.driving.wire import OwnNodes, namespaces_of
from smi_conformance.profile.binding import ITEM_COMMANDS, ITEM_VARIABLES, METHODS, leaves
from smi_conformance.profile.model import Profile
from smi_conformance.profile.paths import HANDLE, Step
from smi_conformance.spec import names
from smi_conformance.text import InputError
from smi_conformance.ua import browse
from smi_conformance.ua.files import File
from smi_conformance.ua.session import Session, value_of

__all__ = ["Nodes", "find_nodes", "fold"]

ASYNC = "StartAsyncPreload"
MAX_REMEDIES = 20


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
    # By qualified name: what the binding gets wrong or leaves open, with the remedy. Complete after a survey.
    unbound: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    other_spellings: list[str] = field(default_factory=list)
    # Reading 14: whether methods of their own start and finish a preload, and not the file's Open and Close.
    preload_methods: bool = False
    # These two are filled by a survey only.
    undeclared_items: list[str] = field(default_factory=list)
    offers_preloading: bool = False
    # By qualified name, then by item.
    calls: dict[str, dict[str | None, Call]] = field(default_factory=dict)
    own: OwnNodes = field(default_factory=OwnNodes)

    def require_bound(self) -> None:
        """Refuse a profile under which the device would be blamed for a call that the suite got wrong."""
        # Items tend to share a mistake, so each entry of the profile is named once.
        by_place = {remedy.partition(": ")[0]: remedy for remedy in reversed(self.unbound.values())}
        if remedies := list(reversed(by_place.values()))[:MAX_REMEDIES]:
            raise InputError(
                "\n".join([*remedies, "`smi-conformance probe` drafts a binding from what the device has."])
            )

    def _call(self, key: str, item: str | None) -> Call:
        """A command of the root that wants an item, when none is at hand, gets the profile's first."""
        return self.calls[key].get(item) or next(iter(self.calls[key].values()))

    def method(self, key: str, item: str | None) -> tuple[ua.NodeId, ua.NodeId]:
        """Like `methods`, but right too where each item has its own method to abort, or to start a preload."""
        return self._call(key, item).target

    def own_name(self, key: str, item: str | None) -> str:
        """Its name in `own`. That is `key`, unless the item has a method of its own for a command of the root."""
        return key if self.method(key, item) == self.methods[key] else f"{item}.{key}"

    def arguments(self, key: str, item: str | None, version: str | None) -> list[ua.Variant]:
        """A version that the method's type cannot hold is sent as if there were none."""
        call = self._call(key, item)
        try:
            return call.arguments(version)
        except Misfit:
            return call.arguments(None)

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
    def __init__(self, profile: Profile, locator: Locator, to_root: Trail) -> None:
        self.to_root = to_root
        self.profile = profile
        self.locator = locator
        self.tree = locator.tree
        self.session = locator.tree.session
        self.nodes = Nodes()

    def _wanted(self) -> list[tuple[str, str | None]]:
        binding, items = self.profile.binding, [item.name for item in self.profile.items]
        wanted: list[tuple[str, str | None]] = []
        for name in (*names.ROOT_VARIABLES, *names.ROOT_METHODS):
            keys = (names.unqualified(key)[0] for key in (*binding.paths, *binding.arguments))
            for_items = name in ITEM_COMMANDS and name in keys and items
            wanted += [(name, item) for item in items] if for_items else [(name, None)]
        own = (*ITEM_VARIABLES, *names.item_methods(self.profile.device.edition), names.FILE, *names.FILE_METHODS)
        return wanted + [(name, item) for item in items for name in own]

    async def find(self, survey: bool) -> None:
        sought = await self.locator.seek(self._wanted())
        self._require_items(sought)
        if survey:
            self.nodes.offers_preloading = await self._offers_preloading(sought)
        sought = await self._applicable(sought)
        for each in await self.locator.choose(sought):
            self.nodes.unbound[each.key] = self.nodes.problems[each.key] = self.locator.ambiguity(each)
        for each in sought:
            self._take(each)
        self._files(sought, await self._calls(sought, survey))
        await self.enumerations()
        if survey:
            used = {each.node.id for each in sought if each.trails and each.name in ITEM_VARIABLES}
            declared = used | {file.node for file in self.nodes.files.values()}
            self.nodes.undeclared_items = await undeclared_items(self.tree, self.locator.root, self.profile, declared)

    def _require_items(self, sought: Sequence[Sought]) -> None:
        """An item of which the device shows nothing is a mistake in the profile."""
        binding, root = self.profile.binding, self.locator.root
        shown = {each.item for each in sought if each.name in ITEM_VARIABLES and not each.reached.left}
        for item in (item.name for item in self.profile.items if item.name not in shown):
            plain = not all(binding.path_key(name, item) for name in ITEM_VARIABLES)
            if plain and not self.tree.named(root, Step(item)):
                raise browse.NotFound(
                    item, (node for node in self.tree.children[root.id] if node.node_class == "Object")
                )

    async def _offers_preloading(self, sought: Sequence[Sought]) -> bool:
        methods = (node for node in self.tree.children[self.locator.root.id] if node.node_class == "Method")
        respelt = any(fold(node.name) == fold(ASYNC) for node in methods)
        return respelt or any([await self.locator.provides(each) for each in sought if each.name == ASYNC])

    async def _applicable(self, sought: list[Sought]) -> list[Sought]:
        """Without what this device need not have."""
        binding, spared = self.profile.binding, set()
        if not self.profile.has_package("preloading"):
            spared.add(ASYNC)
        for each in (each for each in sought if each.name in names.BL4R3_METHODS):
            claimed = each.path_key or each.name in binding.names or binding.arguments_key(each.name, each.item)
            if claimed or not each.reached.left or await self.locator.provides(each):
                self.nodes.preload_methods = True
                break
        else:
            spared.update(names.BL4R3_METHODS)
        # A file whose methods all have paths needs none itself. A missing file is one problem, not four.
        by_methods = {e.item for e in sought if all(binding.path_key(name, e.item) for name in names.FILE_METHODS)}
        lacking = {each.item for each in sought if each.name == names.FILE and not each.trails} - by_methods
        return [
            each
            for each in sought
            if each.name not in spared
            and not (each.name == names.FILE and each.item in by_methods)
            and not (each.name in names.FILE_METHODS and each.item in lacking)
        ]

    def _take(self, sought: Sought) -> None:
        nodes, key = self.nodes, sought.key
        if not sought.trails:
            nodes.problems[key] = self.locator.problem(sought)
            if sought.path_key:
                nodes.unbound[key] = self.locator.wrong_path(sought)
        elif node_class(sought.name) == "Variable":
            nodes.variables[key] = sought.node.id
            if sought.node.name in self.profile.binding.spellings(sought.name)[1:]:
                nodes.other_spellings.append(sought.node.name)
        elif sought.name in METHODS:
            nodes.methods.setdefault(key, sought.target)
        if sought.trails and node_class(sought.name) != "Object":
            name = f"{key}.{sought.name}" if sought.name in names.FILE_METHODS else key
            is_another = nodes.methods.get(key, sought.target) != sought.target
            self.bind(f"{sought.item}.{name}" if is_another else name, sought.trails[0])

    def bind(self, name: str, trail: Trail) -> None:
        """A trail begins at the root or at Objects."""
        whole = trail if trail[0] == self.to_root[0] else (*self.to_root, *trail[1:])
        self.nodes.own.nodes[name] = trail[-1].id, [node.name for node in whole[1:]]

    def _files(self, sought: Sequence[Sought], calls: Sequence[Call]) -> None:
        adapted = {(call.item, call.name): call for call in calls if call.values}
        found = {(each.item, each.name): each for each in sought if each.trails}
        for item in self.profile.items:
            methods = [found[item.name, name] for name in names.FILE_METHODS if (item.name, name) in found]
            if len(methods) < len(names.FILE_METHODS):
                continue
            file, *others = {holder(each.trails[0]).id for each in methods}
            if others:
                self.nodes.unbound[methods[0].key] = self.nodes.problems[methods[0].key] = (
                    f"binding.paths: Open, Write and Close of {item.name} are on different objects. Give one file's."
                )
            limit = browse.named(self.tree.children.get(file, ()), "MaxByteStringLength")
            opens, writes, closes = (each.node.id for each in methods)
            own = {name: adapted[item.name, name] for name in names.FILE_METHODS if (item.name, name) in adapted}
            adapters = {name: partial(call.arguments, None) for name, call in own.items()}
            handles = any(name not in own or HANDLE in leaves(list(own[name].values)) for name in ("Write", "Close"))
            self.nodes.files[item.name] = File(file, opens, writes, closes, limit and limit.id, adapters, handles)

    async def _calls(self, sought: Sequence[Sought], survey: bool) -> list[Call]:
        binding, calls = self.profile.binding, []
        for each in (each for each in sought if each.trails and node_class(each.name) == "Method"):
            values = binding.arguments.get(binding.arguments_key(each.name, each.item) or "", [])
            calls.append(Call(each.name, each.item, each.target, values))
            self.nodes.calls.setdefault(calls[-1].key, {})[each.item] = calls[-1]
        calls = [call for call in calls if survey or call.values]
        await learn_parameters(self.tree, self.locator.root, calls)
        for key, remedy in unfilled(calls, self.profile):
            self.nodes.unbound.setdefault(key, remedy)
        return calls

    def distinct_variables(self) -> None:
        first: dict[ua.NodeId, str] = {}
        for key, node in self.nodes.variables.items():
            if (other := first.setdefault(node, key)) != key:
                self.nodes.unbound[key] = (
                    f"binding: {other} and {key} are one variable on the device. List each item once, and give "
                    'each its own path, with "{item}".'
                )

    async def enumerations(self) -> None:
        keys = [key for key in self.nodes.variables if names.unqualified(key)[0] in names.ENUMERATIONS]
        published = await browse.enumerations(self.session, [self.nodes.variables[key] for key in keys])
        for key, literals in zip(keys, published, strict=True):
            own = names.unqualified(key)[0]
            wanted = names.ENUMERATIONS[own]
            by_name = {fold(spelling): name for name in wanted for spelling in self.profile.binding.spellings(name)}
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


async def _roots(tree: Tree, profile: Profile) -> list[Trail]:
    """Of namesakes, those with most of SMI's nodes: its mirror in the SDI model has no methods."""
    candidates = await tree.from_objects(profile.binding.root)
    await tree.load(trail[-1] for trail in candidates)
    if not candidates[1:]:
        return candidates
    await tree.load_namespaces()
    item = next((item.name for item in profile.items), None)
    wanted = [(name, item) for name in (*names.ROOT_VARIABLES, *METHODS)]
    found = [await Locator(tree, profile.binding, trail[-1]).seek(wanted) for trail in candidates]
    scores = [sum(bool(each.trails) for each in sought) for sought in found]
    return [trail for trail, score in zip(candidates, scores, strict=True) if score == max(scores)]


async def find_nodes(session: Session, profile: Profile, survey: bool = False) -> Nodes:
    """Raises NotFound for the root or an item. Anything else that is amiss goes into `problems` or `unbound`.

    A survey also reads every method's InputArguments, and looks for what the profile leaves out.
    """
    tree = Tree(session)
    to_root, *rivals = await _roots(tree, profile)
    root = to_root[-1]
    finder = _Finder(profile, Locator(tree, profile.binding, root), to_root)
    if rivals:
        finder.nodes.unbound["root"] = (
            f'binding.root: the device has several objects at "{profile.binding.root}". Put the namespace before the '
            f'name that repeats, as in "{Step(root.name, tree.uri(root))}".'
        )
    await finder.find(survey)
    finder.distinct_variables()
    if profile.binding.operation_status:
        trails = await tree.from_objects(profile.binding.operation_status)
        finder.nodes.variables["OperationStatus"] = trails[0][-1].id
        finder.bind("OperationStatus", trails[0])
    finder.nodes.own.namespaces = tree.namespaces or await namespaces_of(session)
    return finder.nodes
