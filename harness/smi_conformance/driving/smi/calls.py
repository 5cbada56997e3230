"""How each SMI method is called, and whether the binding says enough for that."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from asyncua import ua

from smi_conformance.driving.smi.arguments import NODE_KINDS, Filler, Misfit
from smi_conformance.driving.smi.signatures import Parameter, read_signatures
from smi_conformance.driving.tree import Tree
from smi_conformance.profile import paths
from smi_conformance.profile.binding import leaves
from smi_conformance.profile.model import Profile
from smi_conformance.spec import names
from smi_conformance.ua.browse import Node
from smi_conformance.ua.files import WRITE_AND_ERASE

# For trying a file's arguments before there is a transfer.
_SAMPLE = {"mode": WRITE_AND_ERASE, "handle": 1, "data": b"1"}


@dataclass
class Call:
    # The default name.
    name: str
    # The item that it is for, if the binding lets that matter.
    item: str | None
    target: tuple[ua.NodeId, ua.NodeId]
    # As the profile gives them.
    values: Sequence[Any] = ()
    parameters: Sequence[Parameter] = ()
    nodes: dict[str, tuple[ua.NodeId, ua.QualifiedName]] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return names.qualified(self.name, self.item)

    def arguments(self, version: str | None, standard: Mapping[str, Any] = _SAMPLE) -> list[ua.Variant]:
        filling = {f"{{{name}}}": value for name, value in standard.items()}
        return Filler(self.item or "", version, self.nodes, filling).variants(self.parameters, self.values)


def _takes_node(parameters: Sequence[Parameter]) -> bool:
    return any(each.kind in NODE_KINDS or _takes_node(each.fields) for each in parameters)


async def learn_parameters(tree: Tree, root: Node, calls: Sequence[Call]) -> None:
    signatures = await read_signatures(tree.session, [call.target[1] for call in calls])
    wanted = []
    for call in calls:
        call.parameters = signatures[call.target[1]]
        texts = [leaf for leaf in leaves(list(call.values)) if isinstance(leaf, str) and _takes_node(call.parameters)]
        wanted += [(call, paths.parse(text).filled(call.item or "")) for text in texts]
    for (call, route), reached in zip(wanted, await tree.follow(root, [r for _, r in wanted], False), strict=True):
        if not reached.left:
            node = reached.trails[0][-1]
            call.nodes[str(route)] = node.id, ua.QualifiedName(node.name, node.namespace)


def unfilled(calls: Sequence[Call], profile: Profile) -> Iterator[tuple[str, str]]:
    """By qualified name, the remedy for each call that the device would refuse or take for another."""
    first: dict[tuple[object, ...], Call] = {}
    for call in calls:
        standard = paths.FILE_ARGUMENTS.get(call.name)
        # Many servers publish no InputArguments for the methods of a file.
        if standard and not call.values and len(call.parameters) in (0, len(standard)):
            continue
        place = f"binding.arguments.{profile.binding.arguments_key(call.name, call.item) or call.name}"
        if remedy := _misfit(call, profile):
            yield call.key, f"{place}: {remedy}"
            continue
        other = first.setdefault((*call.target, repr(call.arguments(None))), call)
        if other.name != call.name:
            yield call.key, f"{place}: {other.name} and {call.name} would be the same call. Tell them apart."
        elif other is not call and call.name == "Activate" and _names_one_item(call):
            yield (
                call.key,
                f'{place}: {other.item} and {call.item} would be activated by the same call. Use "{{item}}".',
            )


def _names_one_item(call: Call) -> bool:
    """A method with no arguments, or only with switches, may act on whatever was preloaded last."""
    values = list(leaves(list(call.values)))
    return paths.VERSION not in values and not all(isinstance(value, bool) for value in values)


def _misfit(call: Call, profile: Profile) -> str | None:
    listed = ", ".join(map(str, call.parameters[:10]))
    if not sum(not each.optional for each in call.parameters) <= len(call.values) <= len(call.parameters):
        if not call.parameters:
            return "the device's method has no InputArguments. Remove this entry."
        placeholders = '", "'.join((paths.ITEM, *paths.FILE_ARGUMENTS.get(call.name, [paths.VERSION])))
        return (
            f"the device's method takes {listed}, and the profile gives {len(call.values)} values. "
            f"In [binding.arguments], give {call.name} one for each: a literal, or one of "
            f'"{placeholders}".'
        )
    goods = profile.item(call.item).good if call.item and call.values else ()
    try:
        for version in (None, *(good.version for good in goods)):
            call.arguments(version)
    except Misfit as misfit:
        own = f' An item can have its own entry, "{call.item}.{call.name}".' if call.item else ""
        return f"{misfit}{own}"
    return None
