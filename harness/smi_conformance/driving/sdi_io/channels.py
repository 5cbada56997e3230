"""Switching one declared channel after another through the bench, and watching its attributes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from asyncua import ua

from smi_conformance.driving.sdi_io import needs
from smi_conformance.driving.sdi_io.attributes import number_of, shown
from smi_conformance.driving.sdi_io.classes import ambiguous
from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.driving.sdi_io.live import status_of
from smi_conformance.driving.sdi_io.monitor import Monitor
from smi_conformance.driving.sdi_io.survey import Instance
from smi_conformance.driving.sdi_io.surveyor import pick_variables
from smi_conformance.judging.verdicts import Inconclusive, NotApplicable, NotTested
from smi_conformance.profile.sdi_io import Channel
from smi_conformance.recording.events import Event
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.browse import OBJECTS, Node, related
from smi_conformance.ua.session import value_of

# Faster than required, so that the wait for the next sample does not use up the time that is being judged.
SAMPLING_MS = 50


@dataclass
class Watch:
    """One attribute of the channel in focus. Intervals are in seconds."""

    name: str
    attribute: str
    node: ua.NodeId
    # The specification's name for each number.
    literals: dict[int, str]
    sampling: float = 0
    publishing: float = 0
    notifications: list[Event] = field(default_factory=list)

    def decode(self, data: ua.DataValue) -> str:
        value: Any = value_of(data)
        if status_of(data).startswith("Bad"):
            return status_of(data)
        if isinstance(value, bool):
            return str(value).lower()
        return self.literals.get(value, str(value)) if isinstance(value, int) else repr(shown(value))


@dataclass(frozen=True)
class Stimulus:
    """The bench applied it at some moment between the two wall times."""

    text: str
    seq: int
    began: float
    done: float


class Channels:
    def __init__(self, client: Client) -> None:
        self.client = client
        self.stage = client.stage
        self.declared = client.profile.sdi_io
        self.stimulus: Stimulus | None = None
        self._focus: tuple[Channel, Instance] | None = None
        self._watches: dict[str, Watch] = {}
        self._monitor: Monitor | None = None
        self._children: dict[ua.NodeId, list[Node]] = {}
        # The bench actions that put back what the scenario has changed.
        self._undo: dict[tuple[str, str], tuple[str, ...]] = {}
        self.stage.closing.append(self._put_back)

    def require(self, group: str, wanted: str) -> None:
        client, (trait, _, kind) = self.client, group.rpartition(" ")
        base = model.INPUT if kind == "input" else model.OUTPUT
        found = client.instances(base + model.DUAL if trait.endswith("valent") else base)
        if trait == "flashing":
            client.require_flashing()
        client.require_device()
        if trait.endswith("valent") and not needs.declared(client.profile, group):
            opposite = model.VALUES["ValenceType"]["Equivalence" if trait == "antivalent" else "Antivalence"]
            valences = (each.variables.get("valenceType") for each in found)
            if all(each and value_of(each.data) == opposite for each in valences):
                raise NotApplicable(f"The device has no {group} (Eu.SDI-IO.130).")
        if missing := needs.lacking(client.profile, group, wanted):
            raise NotTested(missing)
        if not trait and (count := len(needs.switched(group, client.profile))) < len(found):
            client.trace.remark(f"The bench switches {count} of the device's {len(found)} {kind}s.")

    def select(self, name: str) -> None:
        self.client.require_device()
        channel = next((each for each in self.declared.channels if each.name == name and each.switch), None)
        if channel is None:
            raise NotTested(f'Declare the channel "{name}" in sdi_io.channels, and let the bench switch it.')
        found, wanted = self.client.survey.called(name), model.channel_class(channel.kind, channel.wiring)
        if len(found) > 1:
            raise Inconclusive(f"{ambiguous(name, found[0].name, found[1].name)}.")
        if not found or wanted not in found[0].classes:
            raise Inconclusive(f'The device has no {wanted} "{name}". See {model.io_id(model.CLASSES[wanted].number)}.')
        # Connect now: a restart must not come between the bench's action and its effect.
        self._monitor = self._monitor or Monitor(self.client.session)
        self.stage.lab.loop.run(self._monitor.start)
        self.stage.lab.loop.run(self._monitor.clear)
        self._focus, self._watches, self.stimulus = (channel, found[0]), {}, None

    @property
    def focus(self) -> tuple[Channel, Instance]:
        if self._focus is None:
            raise Inconclusive('No channel is in focus. Begin with: Given the channel "NAME".')
        return self._focus

    @property
    def channel(self) -> Channel:
        return self.focus[0]

    def _browse(self, node: ua.NodeId) -> list[Node]:
        if node not in self._children:
            [self._children[node]] = self.stage.lab.loop.run(related, self.client.session, [node])
        return self._children[node]

    def _locate(self, attribute: str) -> ua.NodeId:
        """By its path, since the survey's node IDs may be from before a reboot."""
        instance, nodes = self.focus[1], [OBJECTS]
        for name in instance.path:
            nodes = [child.id for node in nodes for child in self._browse(node) if child.name == name]
        variables = pick_variables(self._browse(nodes[0]))[0] if nodes else {}
        if attribute not in variables or attribute not in instance.variables:
            raise Inconclusive(f"{instance.name} has no {attribute} to watch.")
        return variables[attribute].id

    def watch(self, attribute: str) -> Watch:
        if attribute in self._watches:
            return self._watches[attribute]
        node, data_type, trace = self._locate(attribute), model.DATA_TYPES[attribute], self.stage.trace
        variable = self.focus[1].variables[attribute]
        literals = {number_of(self.client, variable, data_type, name): name for name in model.VALUES.get(data_type, ())}
        watch = Watch(f"{self.channel.name}.{attribute}", attribute, node, literals)

        def notified(data: ua.DataValue) -> None:
            watch.notifications.append(trace.record("notify", watch.name, value=watch.decode(data)))
            trace.wake()

        assert self._monitor is not None
        [granted] = self.stage.lab.loop.run(self._monitor.add, [node], SAMPLING_MS, notified)
        watch.sampling, watch.publishing = granted.sampling_ms / 1000, self._monitor.publishing_ms / 1000
        grant = {"status": granted.status, "sampling": watch.sampling, "publishing": watch.publishing}
        trace.record("subscribe", "Subscribe", variables=[watch.name], granted=[grant])
        if not granted.status.startswith("Good"):
            raise Inconclusive(f"The subscription to {watch.name} was answered with {granted.status}.")
        self._watches[attribute] = watch
        return watch

    def levels(self, state: str) -> tuple[str, ...]:
        """What the physical inputs carry if the logical input is "on" or "off"."""
        opposite = "off" if state == "on" else "on"
        return {"single": (state,), "antivalent": (state, opposite), "equivalent": (state, state)}[self.channel.wiring]

    def act(self, action: str, *arguments: str) -> None:
        name, rest = self.channel.name, self.levels("off") if action == "set-input" else ("off",)
        self._undo[action, name] = rest
        self.stimulus = self.timed(
            " ".join((action, name, *arguments)), lambda: self.stage.act(action, name, *arguments)
        )
        if arguments == rest:
            del self._undo[action, name]

    def timed(self, text: str, work: Callable[[], object]) -> Stimulus:
        trace = self.stage.trace
        seq, began = len(trace.events), trace.wall()
        work()
        return Stimulus(text, seq, began, trace.wall())

    def _put_back(self) -> None:
        for (action, name), rest in self._undo.items():
            self.stage.act(action, name, *rest)
