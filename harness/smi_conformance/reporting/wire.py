"""From an event to the device's own nodes."""

from collections.abc import Sequence
from dataclasses import dataclass

from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.facts import Binding, Call, values_in


@dataclass(frozen=True)
class OwnNode:
    # The default name.
    name: str
    id: str
    path: str
    uri: str


def nodes_in(binding: Binding) -> list[OwnNode]:
    def uri(node_id: str) -> str:
        index = node_id.partition(";")[0].removeprefix("ns=") if node_id.startswith("ns=") else "0"
        return binding.namespaces.get(index, "")

    return [OwnNode(name, node_id, path, uri(node_id)) for name, (node_id, path) in binding.nodes.items()]


def nodes_of(event: Event, events: Sequence[Event]) -> list[OwnNode]:
    """By the bindings of its peer that come before it. Earlier releases recorded none."""
    bindings = (each for each in of_kind(Binding, events[: event.seq]) if each.peer == event.peer)
    known = {node.name: node for binding in bindings for node in nodes_in(binding)}
    named = [event.method] if isinstance(event, Call) and event.method else [event.name, *values_in(event)]
    return [known[name] for name in dict.fromkeys(named) if name in known]
