"""The walk that every search of an address space shares."""

import asyncio

import pytest
from asyncua import ua

from smi_conformance.ua.browse import Node
from smi_conformance.ua.walk import Walk


def node(number, namespace=1):
    return Node(ua.NodeId(number, namespace), str(number), "Object", ua.NodeId())


async def endless(parents):
    """A binary tree, in which each node also leads back to the root and to the Server object."""
    doubled = (2 * parent.Identifier for parent in parents)
    return [[node(first), node(first + 1), node(1), node(ua.ObjectIds.Server, 0)] for first in doubled]


async def visited(walk):
    walk.enter(node(1), "")
    found = []
    async for visits in walk:
        for visit in visits:
            found.append(visit.node.id.Identifier)
            for child in visit.objects():
                walk.enter(child, "", visit)
    return found


@pytest.mark.parametrize(
    ("limits", "count", "reason"),
    [((1000, 2), 7, "2 levels"), ((120, 50), 120, "120 nodes"), ((9, 9, -1), 0, "-1 s")],
)
def test_each_node_comes_once_and_the_nearest_first_until_a_limit(limits, count, reason):
    walk = Walk(endless, *limits)
    assert asyncio.run(visited(walk)) == list(range(1, count + 1))
    assert walk.cut_short == reason
