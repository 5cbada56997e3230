"""What a survey says about the profile's edition, packages, items and names."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from asyncua import ua

from smi_conformance.driving.probe import locate
from smi_conformance.driving.probe.matching import Match, match, words
from smi_conformance.driving.probe.survey import Place, Survey
from smi_conformance.driving.smi.nodes import fold
from smi_conformance.profile.model import MAX_ITEMS
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.ua import browse
from smi_conformance.ua.browse import Node
from smi_conformance.ua.session import Session, value_of

MAX_MEMBERS = 200
_NO_VALUE = ("na", "n/a", "unknown", "undefined", "notapplicable")


@dataclass
class Group:
    """Names that must differ from each other, such as the root's methods."""

    title: str
    wanted: Sequence[str]
    present: list[str]
    found: dict[str, Match]
    commands: bool = False

    @property
    def unused(self) -> list[str]:
        taken = {each.name for each in self.found.values()}
        return [name for name in self.present if name not in taken]


@dataclass
class Findings:
    root: Place
    other_roots: list[Place]
    edition: str = "bl4r4"
    preloading: bool = False
    # Each item's current version, if it could be read.
    items: dict[str, str] = field(default_factory=dict)
    groups: list[Group] = field(default_factory=list)
    # Each path, and whether its enumeration confirms it.
    operation_status: list[tuple[tuple[str, ...], bool]] = field(default_factory=list)
    limits: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


class _Examiner:
    def __init__(self, session: Session, survey: Survey, findings: Findings) -> None:
        self.session = session
        self.survey = survey
        self.findings = findings

    async def variables(self, title: str, place: Place, wanted: Sequence[str]) -> dict[str, Node]:
        nodes = {node.name: node for node in place.members("Variable")[:MAX_MEMBERS]}
        ids = [node.id for node in nodes.values()]
        literals = dict(zip(nodes, await browse.enumerations(self.session, ids), strict=True))
        types = dict(zip(nodes, map(value_of, await self.session.read(ids, ua.AttributeIds.DataType)), strict=True))

        def fits(default: str, name: str) -> bool:
            boolean, text = (types[name] == ua.NodeId(kind) for kind in (ua.ObjectIds.Boolean, ua.ObjectIds.String))
            if default in names.ENUMERATIONS:
                return bool(literals[name]) or not (boolean or text)
            return bool(boolean) if default == "UpdateInitState" else not (boolean or literals[name])

        found = match(wanted, list(nodes), fits)
        self.findings.groups.append(Group(f"{title}'s variables", wanted, list(nodes), found))
        for default in wanted:
            if default in names.ENUMERATIONS and default in found:
                self.literals(default, literals[found[default].name])
            elif default in names.ENUMERATIONS:
                self.findings.notes.append(f"{default} was not found, so its literals are unchecked.")
        return {default: nodes[each.name] for default, each in found.items()}

    def literals(self, variable: str, published: dict[int, str]) -> None:
        defaults = names.ENUMERATIONS[variable]
        if not published:
            assumed = ", ".join(f"{number} {name}" for number, name in enumerate(defaults))
            self.findings.notes.append(f"{variable} publishes no enumeration. The suite will assume {assumed}.")
            return
        wanted = [name for name in defaults if name != "na"]
        # A run reads `Preloading_3` as Preloading, so that needs no entry.
        spelt = {fold(spelling): name for name in wanted for spelling in (name, names.SPELLINGS.get(name, name))}
        texts = list(published.values())[:MAX_MEMBERS]
        present = [spelt.get(fold(text), text) for text in texts if fold(text) not in _NO_VALUE]
        numbers = locate.listed([f"{number} {text}" for number, text in published.items()])
        self.findings.groups.append(
            Group(f"Literals of {variable} ({numbers})", wanted, present, match(wanted, present))
        )

    async def methods(self, title: str, place: Place, wanted: Sequence[str]) -> Group:
        nodes = [*await browse.inherited_methods(self.session, place.node), *place.members("Method")]
        by_name = {node.name: node for node in nodes[-MAX_MEMBERS:]}
        group = Group(f"{title}'s methods", wanted, list(by_name), match(wanted, list(by_name)), commands=True)
        self.findings.groups.append(group)
        if wanted != names.FILE_METHODS:
            await self.arguments([by_name[each.name] for each in group.found.values()])
        return group

    async def arguments(self, methods: Sequence[Node]) -> None:
        members = await browse.related(self.session, [method.id for method in methods])
        for method, properties in zip(methods, members, strict=True):
            inputs = browse.named(properties, "InputArguments")
            if inputs and value_of((await self.session.read([inputs.id]))[0]):
                self.findings.notes.append(f"{method.name} takes arguments, but the suite calls it with none.")

    async def root(self) -> None:
        await self.variables("The root", self.findings.root, names.ROOT_VARIABLES)
        group = await self.methods("The root", self.findings.root, names.ROOT_METHODS)
        optional = group.found.get("StartAsyncPreload")
        unexplained = len(group.unused) >= len(group.wanted) - len(group.found)
        self.findings.preloading = optional.basis != "left" if optional else unexplained
        if not self.findings.preloading:
            group.wanted = [name for name in group.wanted if name != "StartAsyncPreload"]
            group.found = match(group.wanted, group.present)

    async def items(self) -> None:
        items = list({item.node.name: item for item in locate.items_of(self.survey, self.findings.root)}.values())
        if not items:
            self.findings.notes.append("No object under the root looks like an item.")
            return
        if items[MAX_ITEMS:]:
            self.findings.notes.append(f"There are {len(items)} items. A profile holds the first {MAX_ITEMS}.")
        items = items[:MAX_ITEMS]
        # [binding.names] holds for every item, so the commonest layout decides.
        layouts = [frozenset(child.name for child in item.children) for item in items]
        model = items[layouts.index(Counter(layouts).most_common(1)[0][0])]
        variables = await self.variables("An item", model, (*names.ITEM_STATES, *names.ITEM_VERSIONS))
        await self.edition(model)
        await self.file(model)
        needed = {node.name for node in variables.values()}
        if odd := [item.node.name for item, layout in zip(items, layouts, strict=True) if needed - layout]:
            self.findings.notes.append(f"These items lack variables that the others have: {locate.listed(odd)}.")
        self.findings.items = {item.node.name: "" for item in items}
        if version := variables.get("CurrentVersion"):
            nodes = {item.node.name: node.id for item in items if (node := browse.named(item.children, version.name))}
            for name, data in zip(nodes, await self.session.read(list(nodes.values())), strict=True):
                self.findings.items[name] = str(getattr(value_of(data), "Text", value_of(data)) or "")

    async def edition(self, item: Place) -> None:
        group = await self.methods("An item", item, names.item_methods("bl4r3"))
        if all(name in group.found for name in names.BL4R3_METHODS) or (
            len(group.present) >= 3 and "Activate" not in group.found
        ):
            self.findings.edition = "bl4r3"
        else:
            group.wanted = names.item_methods("bl4r4")
            group.found = match(group.wanted, group.present)

    async def file(self, item: Place) -> None:
        objects = {place.node.name: place for place in self.survey.objects(item)[:MAX_MEMBERS]}
        found = match([names.FILE], list(objects), lambda _, name: locate.is_file(objects[name]))
        self.findings.groups.append(Group("An item's file", [names.FILE], list(objects), found))
        limits = {
            "The server's MaxByteStringLength": ua.NodeId(ua.ObjectIds.Server_ServerCapabilities_MaxByteStringLength)
        }
        if found:
            file = objects[found[names.FILE].name]
            await self.methods("The file", file, names.FILE_METHODS)
            if own := browse.named(file.children, "MaxByteStringLength"):
                limits["The file's MaxByteStringLength"] = own.id
        values = dict(zip(limits, map(value_of, await self.session.read(list(limits.values()))), strict=True))
        values["The largest request"] = self.session.max_request
        self.findings.limits = {name: value for name, value in values.items() if isinstance(value, int) and value > 0}

    async def operation_status(self) -> None:
        """SDI gives this name to the status of controllers and network ports too. Only the literals tell."""
        candidates = {
            node.id: (*place.path, node.name)
            for place in self.survey.places.values()
            for node in place.members("Variable")
            if words(node.name) >= words("OperationStatus")
        }
        ids = list(candidates)[:MAX_MEMBERS]
        for node, literals in zip(ids, await browse.enumerations(self.session, ids), strict=True):
            # The suite goes by SDI's numbers.
            confirmed = all(
                fold(state) in fold(literals.get(est.OPERATION_STATUS.index(state), ""))
                for state in (est.BOOTING, est.WAITING_FOR_DATA_UPDATE, est.FALLBACK_MODE)
            )
            if confirmed or not literals:
                self.findings.operation_status.append((candidates[node], confirmed))


async def examine(session: Session, survey: Survey) -> Findings:
    root, *others = locate.roots(survey)
    findings = Findings(root, others)
    if survey.cut_short:
        findings.notes.append(f"The search ended at its limit of {survey.cut_short}. If items lack, give --root.")
    examiner = _Examiner(session, survey, findings)
    await examiner.root()
    await examiner.items()
    await examiner.operation_status()
    return findings
