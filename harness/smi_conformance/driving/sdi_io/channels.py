"""Switching one declared channel after another through the bench, and fetching what each check wants to see."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from asyncua import ua

from smi_conformance.bench import Refused
from smi_conformance.driving.sdi_io import facts
from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.driving.sdi_io.live import value_in
from smi_conformance.driving.sdi_io.monitor import Monitor
from smi_conformance.driving.trouble import BenchFailed, Stuck
from smi_conformance.driving.wire import OwnNodes
from smi_conformance.judging.judgement import Judgement, shortfall
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.judging.sdi_io.enumerations import literals_of
from smi_conformance.judging.sdi_io.names import fold
from smi_conformance.judging.sdi_io.survey import Path, attributes_among
from smi_conformance.profile.sdi_io import Channel
from smi_conformance.recording.facts import Gap, Notify, Read, Subscribe
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.ua.browse import OBJECTS, Node, related
from smi_conformance.ua.status import overflowed

# Milliseconds. Faster than required, so that the wait for the next sample does not use up the time being judged.
SAMPLING_MS = 50

# A variable's node, and the names of its values.
Located = tuple[ua.NodeId, dict[int, str]]


def _levels(channel: Channel, level: str, broken: bool = False) -> tuple[str, ...]:
    """What the physical inputs carry if the reference input is "on" or "off"."""
    if channel.wiring == "single":
        return (level,)
    opposite = "off" if level == "on" else "on"
    return level, level if (channel.wiring == "equivalent") != broken else opposite


def _decode(data: ua.DataValue, literals: dict[int, str]) -> str:
    read = value_in(data)
    if read.status != "Good":
        return read.status
    if isinstance(read.value, bool):
        return str(read.value).lower()
    return literals.get(read.value, str(read.value)) if isinstance(read.value, int) else repr(read.value)


class Channels:
    def __init__(self, client: Client) -> None:
        self.client = client
        self.stage = client.stage
        self._run = client.stage.lab.loop.run
        self._monitor: Monitor | None = None
        self._children: dict[ua.NodeId, list[Node]] = {}
        self._located: dict[tuple[str, str], Located] = {}
        # The bench actions that put back what the scenario has changed.
        self._undo: dict[tuple[str, str], tuple[str, ...]] = {}
        self.stage.closing.append(self._put_back)

    @property
    def known(self) -> DeviceHistory:
        known = self.stage.judge.known
        assert isinstance(known, DeviceHistory)
        return known

    @property
    def channel(self) -> Channel | None:
        """The one in focus, unless its turn has ended early."""
        known = self.known
        return None if known.channel_name in known.troubled else known.channels.get(known.channel_name or "")

    @contextmanager
    def _for_this_channel(self) -> Iterator[None]:
        """An exception would end the scenario. The judge decides whether the other channels get their turn."""
        try:
            yield
        except (Stuck, BenchFailed, Refused) as error:
            self.stage.record_trouble(error)

    def observe(self) -> None:
        """Record what the open step's check wants, until it has its answer."""
        stage, supplied, known = self.stage, set[wants.Want](), 0

        def ask() -> Judgement:
            """Only reads are repeated, so only they need the deadline."""
            nonlocal known
            while True:
                known, judgement = len(stage.trace.events), stage.ask()
                if judgement.decided or isinstance(judgement.effect, wants.Read | wants.ReadPhysical):
                    return judgement
                if (want := wants.of(judgement)) in supplied:
                    raise Stuck(shortfall(judgement))
                supplied.add(want)
                self._supply(want, known)

        with self._for_this_channel():
            stage.pursue(ask, lambda judgement: self._supply(wants.of(judgement), known))

    def _supply(self, want: wants.Want, known: int) -> None:
        stage, trace, client = self.stage, self.stage.trace, self.client
        match want:
            case wants.Objects():
                earlier = client.has_surveyed
                facts.record_objects(trace, client.found.survey, earlier)
            case wants.Facts():
                facts.record_facts(trace, client.found, want)
            case wants.DataTypes():
                facts.record_data_types(trace, client.found.survey, want.name)
            case wants.Subscription():
                self._subscribe(want.attribute)
            case wants.Advance():
                for left in range(want.pieces, 0, -1):
                    stage.advance(want.seconds / want.pieces)
                    stage.pause(want.gap if left > 1 else 0)
            case wants.Read():
                self._read({f"{name}.{key}": self._locate(name, key) for name, key in want.variables}, want.at, known)
            case wants.ReadPhysical():
                self._read(self._locate_physical(want.channel), want.at, known)

    def select(self) -> None:
        """Connect now: a restart must not come between the bench's action and its effect."""
        if self.known.troubled:
            self._put_back()
        self.observe()
        if self.channel and self.stage.ask().passed:
            self._monitor = self._monitor or Monitor(self.client.session, self._gap)
            self._run(self._monitor.start)
            self._run(self._monitor.clear)

    def _gap(self, cause: str) -> None:
        self.stage.trace.record(Gap, cause)

    def _browse(self, node: ua.NodeId) -> list[Node]:
        if node not in self._children:
            [self._children[node]] = self._run(related, self.client.session, [node])
        return self._children[node]

    def _nodes_at(self, path: Path) -> list[ua.NodeId]:
        """By its path, since the survey's node IDs may be from before a reboot."""
        nodes = [OBJECTS]
        for name in path:
            nodes = [child.id for node in nodes for child in self._browse(node) if child.name == name]
        return nodes[:1]

    def _locate(self, channel: str, attribute: str) -> Located:
        if (channel, attribute) not in self._located:
            found = self.client.found
            [instance] = found.survey.called(channel)
            children = (child for node in self._nodes_at(instance.path) for child in self._browse(node))
            members = {child.name: child.id for child in children if child.node_class == "Variable"}
            if (own := attributes_among(members).get(attribute)) is None:
                raise Stuck(f"{instance.name} no longer has {attribute} to watch.")
            place = members[own], (*instance.path, own)
            OwnNodes(self.client.namespaces, {f"{channel}.{attribute}": place}).record(self.stage.trace)
            declaration = found.variables[instance.label(attribute)].declaration
            self._located[channel, attribute] = members[own], literals_of(found.survey, attribute, declaration)
        return self._located[channel, attribute]

    def _locate_physical(self, channel: str) -> dict[str, Located | None]:
        """For each connection of the pair: the value of the one physical input to which it has any reference."""
        survey, located = self.client.found.survey, dict[str, Located | None]()
        [pair] = survey.called(channel)
        for connection in (each for each in survey.of(model.CONNECTION) if each.path[: len(pair.path)] == pair.path):
            linked = self._run(related, self.client.session, self._nodes_at(connection.path), ua.ObjectIds.References)
            objects = [node.id for nodes in linked for node in nodes if node.node_class == "Object"]
            values = [
                e.id for node in objects for e in self._browse(node) if fold(e.name) == fold(wants.PHYSICAL_VALUE)
            ]
            located[connection.label(wants.PHYSICAL_VALUE)] = (values[0], {}) if len(values) == 1 else None
        return located

    def _subscribe(self, attribute: str) -> None:
        channel, monitor, trace = self.channel, self._monitor, self.stage.trace
        assert channel is not None and monitor is not None
        name, (node, literals) = f"{channel.name}.{attribute}", self._locate(channel.name, attribute)

        def notified(data: ua.DataValue) -> None:
            if overflowed(data):
                self._gap(f"the server's queue for {name} overflowed")
            trace.record(Notify, name, value=_decode(data, literals))

        [grant] = self._run(monitor.add, [node], SAMPLING_MS, notified)
        intervals = {"sampling": grant.sampling_ms / 1000, "publishing": monitor.publishing_ms / 1000}
        trace.record(Subscribe, "Subscribe", variables=[name], granted=[{"status": grant.status, **intervals}])

    def _read(self, wanted: Mapping[str, Located | None], at: float, known: int) -> None:
        """At that wall time, or as soon as there are more than `known` events."""
        stage, located = self.stage, {name: each for name, each in wanted.items() if each}
        with stage.waiting():
            stage.pause(at - stage.trace.wall() if located else 0, lambda: len(stage.trace.events) > known)
        sent, asked = round(stage.now(), 6), round(stage.trace.wall(), 6)
        results = self._run(self.client.session.read_sure, [node for node, _ in located.values()]) if located else []
        values = {name: _decode(data, located[name][1]) for name, data in zip(located, results, strict=True)}
        stage.trace.record(Read, "Read", values=dict.fromkeys(wanted, wants.NO_NODE) | values, sent=sent, asked=asked)

    def value_of(self, channel: str, attribute: str) -> tuple[ua.DataValue, dict[int, str]]:
        """With its literals. For a supplier's own step, so no check gets to see it."""
        node, literals = self._locate(channel, attribute)
        return self._run(self.client.session.read_sure, [node])[0], literals

    # The bench

    def switch(self, channel: Channel | None, level: str, broken: bool = False) -> None:
        """An input or an output. With `broken`, the validation input of a pair gets the wrong level."""
        if channel is not None and channel.kind == "input":
            self.act(channel, "set-input", *_levels(channel, level, broken))
        else:
            self.act(channel, "command-output", level)

    def disturb(self, channel: Channel | None, state: str) -> None:
        if channel is not None:
            self.act(channel, f"disturb-{channel.kind}", state)

    @property
    def next_channel(self) -> Channel | None:
        return self.channel and self.known.next_channel

    def act(self, channel: Channel | None, action: str, *arguments: str) -> None:
        if channel is None:
            return
        rest = self._undo[action, channel.name] = _levels(channel, "off") if action == "set-input" else ("off",)
        with self._for_this_channel():
            self.stage.act(action, channel.name, *arguments)
            if arguments == rest:
                del self._undo[action, channel.name]

    def _put_back(self) -> None:
        """An action that fails does not keep the other channels from being put back."""
        while self._undo:
            (action, name), rest = self._undo.popitem()
            try:
                self.stage.act(action, name, *rest)
            except (BenchFailed, Refused) as error:
                self.stage.trace.remark(f"{name} could not be put back. {error}")
