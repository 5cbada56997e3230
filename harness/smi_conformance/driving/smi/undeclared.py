"""Items that a device has and its profile leaves out."""

import re
from collections.abc import Collection

from asyncua import ua

from smi_conformance.driving.tree import OBJECTS, Tree
from smi_conformance.profile.model import Profile
from smi_conformance.profile.paths import Route, Step, step_around
from smi_conformance.spec import names
from smi_conformance.ua.browse import Node
from smi_conformance.ua.walk import Walk

# How far below the root, and among how many objects, items are looked for in folders that the binding does not name.
MAX_DEPTH = 3
MAX_OBJECTS = 8000
# An item's mirror in the SDI model has the states, and none of these.
_CONTROLS = {"Activate": "Method", names.FILE: "Object", "Open": "Method"}
_PARTS = dict.fromkeys(names.ITEM_STATES, "Variable") | _CONTROLS

# Where each of `_PARTS` is, with `{item}` open.
Layout = tuple[Route, ...]


def _layout(profile: Profile, item: str | None) -> Layout:
    """An item's own paths show a pattern too: that of its name, or else of the object that holds its states."""
    routes = [profile.binding.route(name, item) for name in _PARTS]
    if item is None or routes[0].names_item:
        return tuple(routes)
    own = [step.name for step in routes[0].steps]
    word = item if any(item in name for name in own) else own[-2] if own[1:] else item

    def opened(step: Step) -> Step:
        return step if step.around else step_around(step.name.split(word), step.namespace)

    return tuple(Route(tuple(map(opened, route.steps)), route.absolute) for route in routes)


async def _in_folders(tree: Tree, root: Node, profile: Profile) -> list[Layout]:
    """The plain layout in each folder near the root that shows states, short of another SMI."""
    plain = profile.binding.model_copy(update={"paths": {}})
    walk = Walk[tuple[Step, ...]](tree.children_of, MAX_OBJECTS, MAX_DEPTH)
    walk.enter(root, ())
    folders: dict[tuple[Step, ...], None] = {(): None}
    async for visits in walk:
        for visit in visits:
            steps, node = visit.label, visit.node
            if steps and tree.named(node, Step(plain.spellings("RegistrationsReady")[0])):
                continue
            if steps[1:] and any(tree.named(node, Step(plain.spellings(name)[0])) for name in names.ITEM_STATES):
                folders[steps[:-1]] = None
            for child in visit.objects():
                walk.enter(child, (*steps, Step(child.name)), visit)
    return [tuple(Route(steps + plain.route(name, None).steps) for name in _PARTS) for steps in folders]


async def _candidates(tree: Tree, root: Node, route: Route) -> list[str]:
    """The names that fit the first `{item}` of a route."""
    index = next(index for index, step in enumerate(route.steps) if step.around)
    [reached] = await tree.follow(root, [Route(route.steps[:index], route.absolute)], strict=False)
    parents = [] if reached.left else [trail[-1] for trail in reached.trails]
    await tree.load(parents, strict=False)
    pattern = re.compile("(.+)".join(map(re.escape, route.steps[index].around)), re.IGNORECASE)
    children = (child for parent in parents for child in tree.children[parent.id] if child.id != OBJECTS.id)
    return list(dict.fromkeys(found[1] for child in children if (found := pattern.fullmatch(child.name[:512]))))


async def undeclared_items(tree: Tree, root: Node, profile: Profile, declared: Collection[ua.NodeId]) -> list[str]:
    """`declared` are the nodes that the profile's items use. An item has a state, and a method or file of its own."""
    layouts = [_layout(profile, name) for name in (None, *(item.name for item in profile.items))]
    found: dict[ua.NodeId, str] = {}
    for layout in dict.fromkeys(layouts + await _in_folders(tree, root, profile)):
        own = {name: route for name, route in zip(_PARTS, layout, strict=True) if route.names_item}
        if not (states := [name for name in names.ITEM_STATES if name in own]):
            continue
        controls = [name for name in _CONTROLS if name in own]
        items = list({item: None for name in states for item in await _candidates(tree, root, own[name])})
        reached = iter(await tree.follow(root, [own[name].filled(item) for item in items for name in own], False))
        for item in items:
            nodes = {
                name: [trail[-1].id for trail in each.trails if trail[-1].node_class == _PARTS[name] and not each.left]
                for name, each in zip(own, reached, strict=False)
            }
            shown = [node for name in states for node in nodes[name]]
            # Instances may share the methods of their type, so those say nothing about whose an item is.
            known = any(node in declared for node in (*shown, *nodes.get(names.FILE, ())))
            if shown and not known and (not controls or any(nodes[name] for name in controls)):
                found.setdefault(shown[0], item)
    return list(dict.fromkeys(found.values()))
