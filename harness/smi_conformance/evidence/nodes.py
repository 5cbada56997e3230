"""nodes.json: the device's nodes as the first look at it found them. It is compared, and never judged."""

import json
from collections.abc import Iterator, Sequence
from typing import Literal

from pydantic import Field

from smi_conformance.judging.results import Identity, Stored

NODES = "nodes.json"


class Nodes(Stored):
    format: Literal[1] = 1
    # By browse path from Objects: such facts as `class`, `type` and `data type`.
    nodes: dict[str, dict[str, str]] = Field(default_factory=dict)
    # The paths whose children were not listed, and why.
    unexplored: list[str] = Field(default_factory=list)
    cut_short: str = ""

    def as_bytes(self) -> bytes:
        return json.dumps(self.model_dump(), indent=1, sort_keys=True).encode()


class Found(Identity):
    """A device with its nodes, which results.json leaves out."""

    nodes: Nodes | None = None


def joined_nodes(found: Sequence[Nodes]) -> Nodes:
    """Of several runs, which may have seen several servers. The last one given counts."""
    return Nodes(
        nodes={path: facts for each in found for path, facts in each.nodes.items()},
        unexplored=sorted({path for each in found for path in each.unexplored}),
        cut_short=next((each.cut_short for each in found if each.cut_short), ""),
    )


def node_changes(old: Nodes, new: Nodes) -> Iterator[str]:
    """Of a subtree that has come or gone it names only the top. What a run did not look at has not gone."""
    for sign, here, there in (("removed", old, new), ("added", new, old)):
        explored = {"", *there.nodes} - set(there.unexplored)
        for path in sorted(here.nodes.keys() - there.nodes.keys()):
            if path.rpartition("/")[0] in explored:
                yield f"{path}: {sign} ({here.nodes[path].get('class', 'node')})"
    for path in sorted(old.nodes.keys() & new.nodes.keys()):
        before, after = old.nodes[path], new.nodes[path]
        # A fact that one run could not read has not changed.
        for fact in (fact for fact in before if after.get(fact, before[fact]) != before[fact]):
            yield f"{path}: {fact} {before[fact] or 'none'} -> {after[fact] or 'none'}"
