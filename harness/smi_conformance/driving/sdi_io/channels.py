"""Switching one declared channel after another through the bench, and fetching what each check wants to see."""

from asyncua import ua

from smi_conformance.driving.sdi_io import facts
from smi_conformance.driving.sdi_io.client import Client
from smi_conformance.driving.sdi_io.live import value_in
from smi_conformance.driving.sdi_io.monitor import Monitor
from smi_conformance.driving.trouble import Stuck
from smi_conformance.driving.wire import OwnNodes
from smi_conformance.judging.judgement import Judgement, shortfall
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.device_history import DeviceHistory
from smi_conformance.judging.sdi_io.enumerations import literals_of
from smi_conformance.judging.sdi_io.survey import attributes_among
from smi_conformance.profile.sdi_io import Channel
from smi_conformance.ua.browse import OBJECTS, Node, related
from smi_conformance.ua.status import overflowed

# Milliseconds. Faster than required, so that the wait for the next sample does not use up the time being judged.
SAMPLING_MS = 50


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
        self._located: dict[tuple[str, str], tuple[ua.NodeId, dict[int, str]]] = {}
        # The bench actions that put back what the scenario has changed.
        self._undo: dict[tuple[str, str], tuple[str, ...]] = {}
        self.stage.closing.append(self._put_back)

    @property
    def channel(self) -> Channel | None:
        """The one in focus."""
        known = self.stage.judge.known
        assert isinstance(known, DeviceHistory)
        return known.channels.get(known.channel_name or "")

    def observe(self) -> None:
        """Record what the open step's check wants, until it has its answer."""
        stage, supplied, known = self.stage, set[wants.Want](), 0

        def ask() -> Judgement:
            """Only reads are repeated, so only they need the deadline."""
            nonlocal known
            while True:
                known, judgement = len(stage.trace.events), stage.ask()
                if judgement.decided or isinstance(judgement.effect, wants.Read):
                    return judgement
                if judgement.effect in supplied:
                    raise Stuck(shortfall(judgement))
                supplied.add(judgement.effect)
                self._supply(judgement.effect, known)

        stage.pursue(ask, lambda judgement: self._supply(judgement.effect, known))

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
                with stage.waiting():
                    stage.pause(want.at - trace.wall(), lambda: len(trace.events) > known)
                self._read(want.attribute, want.channels)

    def select(self) -> None:
        """Connect now: a restart must not come between the bench's action and its effect."""
        self.observe()
        if self.channel and self.stage.ask().passed:
            self._monitor = self._monitor or Monitor(self.client.session, self._gap)
            self._run(self._monitor.start)
            self._run(self._monitor.clear)

    def _gap(self, cause: str) -> None:
        self.stage.trace.record("gap", cause)

    def _browse(self, node: ua.NodeId) -> list[Node]:
        if node not in self._children:
            [self._children[node]] = self._run(related, self.client.session, [node])
        return self._children[node]

    def _locate(self, channel: str, attribute: str) -> tuple[ua.NodeId, dict[int, str]]:
        """The node and its literals. By its path, since the survey's node IDs may be from before a reboot."""
        if (channel, attribute) not in self._located:
            found, nodes = self.client.found, [OBJECTS]
            [instance] = found.survey.called(channel)
            for name in instance.path:
                nodes = [child.id for node in nodes for child in self._browse(node) if child.name == name]
            members = {e.name: e.id for node in nodes[:1] for e in self._browse(node) if e.node_class == "Variable"}
            if (own := attributes_among(members).get(attribute)) is None:
                raise Stuck(f"{instance.name} no longer has {attribute} to watch.")
            place = members[own], (*instance.path, own)
            OwnNodes(self.client.namespaces, {f"{channel}.{attribute}": place}).record(self.stage.trace)
            declaration = found.variables[instance.label(attribute)].declaration
            self._located[channel, attribute] = members[own], literals_of(found.survey, attribute, declaration)
        return self._located[channel, attribute]

    def _subscribe(self, attribute: str) -> None:
        channel, monitor, trace = self.channel, self._monitor, self.stage.trace
        assert channel is not None and monitor is not None
        name, (node, literals) = f"{channel.name}.{attribute}", self._locate(channel.name, attribute)

        def notified(data: ua.DataValue) -> None:
            if overflowed(data):
                self._gap(f"the server's queue for {name} overflowed")
            trace.record("notify", name, value=_decode(data, literals))

        [grant] = self._run(monitor.add, [node], SAMPLING_MS, notified)
        intervals = {"sampling": grant.sampling_ms / 1000, "publishing": monitor.publishing_ms / 1000}
        trace.record("subscribe", "Subscribe", variables=[name], granted=[{"status": grant.status, **intervals}])

    def _read(self, attribute: str, channels: tuple[str, ...]) -> None:
        stage, located = self.stage, {f"{name}.{attribute}": self._locate(name, attribute) for name in channels}
        sent, asked = round(stage.now(), 6), round(stage.trace.wall(), 6)
        results = self._run(self.client.session.read_sure, [node for node, _ in located.values()])
        values = {name: _decode(data, located[name][1]) for name, data in zip(located, results, strict=True)}
        stage.trace.record("read", "Read", values=values, sent=sent, asked=asked)

    def value_of(self, channel: str, attribute: str) -> tuple[ua.DataValue, dict[int, str]]:
        """With its literals. For a supplier's own step, so no check gets to see it."""
        node, literals = self._locate(channel, attribute)
        return self._run(self.client.session.read_sure, [node])[0], literals

    # The bench

    def levels(self, state: str) -> tuple[str, ...]:
        """What the physical inputs carry if the logical input is "on" or "off"."""
        wiring, opposite = self.channel.wiring if self.channel else "single", "off" if state == "on" else "on"
        return {"single": (state,), "antivalent": (state, opposite), "equivalent": (state, state)}[wiring]

    def act(self, action: str, *arguments: str) -> None:
        """On the channel in focus. "{kind}" in the action stands for its direction."""
        if (channel := self.channel) is None:
            return
        action, rest = action.format(kind=channel.kind), self.levels("off") if action == "set-input" else ("off",)
        self._undo[action, channel.name] = rest
        self.stage.act(action, channel.name, *arguments)
        if arguments == rest:
            del self._undo[action, channel.name]

    def _put_back(self) -> None:
        for (action, name), rest in reversed(self._undo.items()):
            self.stage.act(action, name, *rest)
