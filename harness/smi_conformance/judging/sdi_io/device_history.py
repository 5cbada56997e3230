"""What a recording tells of a Generic IO device: its model, and what the bench and each watched variable did."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, get_args

from pydantic import TypeAdapter

from smi_conformance.judging import device_history
from smi_conformance.judging.judgement import Judgement, caveat, inconclusive, not_applicable, not_tested, passed
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.names import some
from smi_conformance.judging.sdi_io.survey import Declaration, Grant, Instance, Shape, Survey, Type, Value
from smi_conformance.judging.sdi_io.wants import Answer, lacking
from smi_conformance.judging.sentence import Step
from smi_conformance.profile.model import Profile
from smi_conformance.profile.sdi_io import ACTIONS, Channel, Kind
from smi_conformance.recording.events import Cause, Event
from smi_conformance.recording.facts import (
    BenchAction,
    BenchDone,
    Browse,
    Gap,
    Notify,
    Read,
    Statement,
    StepTrouble,
    Subscribe,
)
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.spec.sdi_io_channel import VALENCE_FAILURE, ChannelState

NEEDS_DEVICE = "Only the model was checked. This needs a live device: run with a profile that has a connection."
NO_INSTANCE = "No instance was seen: the files have types alone, and only those were judged."
_SURVEY, _TYPES, _SHAPES = TypeAdapter(Survey), TypeAdapter(list[Type]), TypeAdapter(list[Shape])
_DECLARATION, _GRANT = TypeAdapter(Declaration), TypeAdapter(Grant)


@dataclass(frozen=True)
class Action:
    """The bench did it at some moment between the two events."""

    text: str
    began: Event
    done: Event


@dataclass(frozen=True)
class Sight:
    """A value that was read or notified."""

    event: Event
    value: str
    # The wall time at which the read was sent. The value is no older.
    asked: float = 0


@dataclass
class Watch:
    """One attribute of the channel in focus. Intervals are in wall seconds."""

    name: str
    status: str = ""
    sampling: float = 0
    publishing: float = 0
    notifications: list[Sight] = field(default_factory=list)
    reads: list[Sight] = field(default_factory=list)

    @property
    def lag(self) -> float:
        return self.sampling + self.publishing


@dataclass(frozen=True)
class Pace:
    """How quickly the device has followed the bench in one step."""

    # Wall seconds for which a read still gave an old value.
    trailed: float
    # Whether statusTechnical, which may be the slowest, changed in it with no delay to hide behind.
    prompt: bool = False


class DeviceHistory(device_history.DeviceHistory):
    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.declared = profile.sdi_io
        self.channels = {channel.name: self.declared.completed(channel) for channel in self.declared.channels}
        # By direction: the names of those that the bench switches.
        self.switched = {
            kind: [each.name for each in self.declared.channels if each.switch and each.kind == kind]
            for kind in get_args(Kind)
        }
        # By channel: what has ended its turn early.
        self.troubled: dict[str, Judgement] = {}
        # The pairs whose disturbance alone has raised isValenceFailure.
        self.disturbed_by_valence: set[str] = set()
        self._survey: Survey | None = None
        self._facts: dict[tuple[wants.Aspect, str], tuple[Any, Event]] = {}
        self._data_types: dict[str, Event] = {}
        # The class and the attribute that "it" means.
        self.topic: tuple[str, str] | None = None
        # The events that the open step's check has looked at.
        self.used: dict[int, Event] = {}
        # Wall seconds: the longest that a read has trailed the bench.
        self.trailed = 0.0
        # Whether even statusTechnical was seen to follow at once, and nothing was seen to trail.
        self.prompt = False
        # The answers of a Given that comes again for each channel.
        self.equipped: dict[tuple[str, str], Judgement] = {}
        self._focus_on(None)

    def _focus_on(self, name: str | None) -> None:
        self.channel_name = name
        # Of the channels that the bench has touched in this turn.
        self.states: dict[str, ChannelState] = {}
        self.first_disturbance: Event | None = None
        self.stimuli: list[Action] = []
        self.advances: list[Action] = []
        self.watches: dict[str, Watch] = {}
        # The last time that notifications may have been lost.
        self.gap: Event | None = None

    def begin(self, step: Step, event: Event) -> None:
        super().begin(step, event)
        self.used = {}
        if "owner" in step.values:
            self.topic = str(step.values["owner"]), str(step.values["attribute"])
        elif "channel" in step.values:
            self._focus_on(str(step.values["channel"]))

    def end(self, judgement: Judgement) -> None:
        if isinstance(pace := judgement.effect, Pace):
            self.trailed = max(self.trailed, pace.trailed)
            self.prompt = (self.prompt or pace.prompt) and not self.trailed
        name = self.channel_name or ""
        state, reads = self.states.get(name), self.watched(f"{name}.{VALENCE_FAILURE}").reads
        if isinstance(pace, Pace) and state and state.disturbed and not state.broken and reads:
            self.disturbed_by_valence |= {name} if reads[-1].value == "true" else set()

    def see(self, event: Event) -> None:
        # An event of another release's making tells nothing, so the check that needs it stays undecided.
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            self._take(event)

    def _take(self, event: Event) -> None:
        match event:
            case Browse():
                self._take_model(event)
            case Subscribe() if event.data.get("surveyed"):
                self._grouped("grants", _GRANT, event.granted, event)
            case Subscribe():
                watch, [grant] = self.watched(event.variables[0]), event.data["granted"]
                watch.sampling, watch.publishing = float(grant["sampling"]), float(grant["publishing"])
                watch.status = str(grant["status"])
            case Read() if event.data.get("surveyed"):
                for label, value in event.values.items():
                    status = event.data["statuses"].get(label, "Good")
                    sent_as = event.data["sent_as"].get(label, "Int32")
                    self._facts["values", label] = Value(value, str(status), sent_as), event
            case Read():
                for name, value in event.values.items():
                    self.watched(name).reads.append(Sight(event, str(value), event.asked))
            case Notify():
                self.watched(event.name).notifications.append(Sight(event, str(event.value)))
            case Gap():
                self.gap = event
            case Statement() if self.step.type != "then":
                self.stimuli.append(Action(f'the step "{self.step.text}"', self.began, event))
            case BenchAction():
                self._bench = event
            case BenchDone(status="ok") if event.name in (*ACTIONS, "advance"):
                self._take_action(self._bench, event)

    def _take_model(self, event: Browse) -> None:
        data = event.data
        if event.name == wants.OBJECTS:
            survey, shapes = _SURVEY.validate_python(data), _SHAPES.validate_python(data["shapes"])
            survey.types = {each.id: each for each in _TYPES.validate_python(data["types"])}
            for parent, children in data["objects"]:
                for name, shape in children:
                    survey.add((*parent, name), shapes[shape])
            self._survey, self._objects = survey, event
        elif event.name in (wants.DECLARATIONS, wants.DATA_TYPES) and self._survey:
            self._survey.types |= {each.id: each for each in _TYPES.validate_python(data["types"])}
            if event.name == wants.DATA_TYPES:
                self._data_types[data["sought"]] = event
            self._grouped("declarations", _DECLARATION, data.get("declared", ()), event)

    def _take_action(self, began: BenchAction, done: BenchDone) -> None:
        action = Action(" ".join((began.name, *began.arguments)), began, done)
        if began.name == "advance":
            self.advances.append(action)
            return
        self.stimuli.append(action)
        name, word, *validation = began.arguments
        if name in self.troubled or name not in self.channels:
            return
        state = self.states.get(name, ChannelState())
        if began.name == "set-input":
            broken = bool(validation) and (validation == [word]) != (self.channels[name].wiring == "equivalent")
            self.states[name] = replace(state, level=word, broken=broken)
        elif began.name == "command-output":
            self.states[name] = replace(state, level=word)
        elif began.name == "break-valence":
            self.states[name] = replace(state, broken=word == "on")
        else:
            self.states[name] = replace(state, disturbed=word == "on")
            self.first_disturbance = self.first_disturbance or (began if word == "on" else None)

    def _grouped(self, aspect: wants.Aspect, adapter: TypeAdapter[Any], groups: Any, event: Event) -> None:
        for group in groups:
            fact = adapter.validate_python(group), event
            self._facts |= {(aspect, label): fact for label in group["of"]}

    def watched(self, name: str) -> Watch:
        return self.watches.setdefault(name, Watch(name))

    # The whole scenario

    def explain(self, trouble: StepTrouble) -> Judgement:
        """No requirement of SDI-IO is about the transport."""
        return not_tested(trouble.name) if trouble.cause == Cause.LACKING else inconclusive(trouble.name)

    def conclude(self) -> Judgement:
        return passed().noting(caveat(NO_INSTANCE)) if self._survey and self._survey.types_only else passed()

    # What checks ask for. Each raises Answer if it has none.

    def _use(self, event: Event) -> None:
        self.used[event.seq] = event

    @property
    def survey(self) -> Survey:
        if self._survey is None:
            raise lacking("the device's objects", wants.Objects())
        self._use(self._objects)
        return self._survey

    def facts(self, aspect: wants.Aspect, owner: str, attribute: str) -> dict[Instance, Any]:
        """For each instance that has the attribute: its Declaration, its Value or its Grant."""
        if aspect != "declarations":
            self.require_device()
        found = {}
        for instance in (each for each in self.survey.of(owner) if attribute in each.attributes):
            if (key := (aspect, instance.label(attribute))) not in self._facts:
                raise lacking(f"the {aspect} of {attribute}", wants.Facts(aspect, owner, attribute))
            found[instance], event = self._facts[key]
            self._use(event)
        return found

    def require_data_types(self, name: str) -> None:
        if name not in self._data_types:
            raise lacking(f"the data types that could be {name}", wants.DataTypes(name))
        self._use(self._data_types[name])

    def instances(self, name: str) -> list[Instance]:
        """Those of a class. A scenario about a class that the device lacks does not apply."""
        if found := self.survey.of(name):
            return found
        raise Answer(self.absent(name))

    def absent(self, name: str) -> Judgement:
        self.require_full_view(f"a {name}")
        where = "The device has" if self.survey.live else "The files have"
        return not_applicable(f"{where} no {name} (Eu.SDI-IO.130).")

    def require_full_view(self, sought: str) -> None:
        """Before saying that something is absent."""
        if closed := self.survey.closed:
            reason = f"The server refuses to browse {some(closed)}, where {sought} may be. Check the login."
            raise Answer(inconclusive(reason))

    def require_device(self) -> None:
        if not self.survey.live:
            raise Answer(not_tested(NEEDS_DEVICE))

    def require_flashing(self) -> None:
        """`--nodeset` declares no packages, so files that show nothing of the option are taken not to have it."""
        if self.survey.live or self.declared.flash_period or any(each.duty_ratio for each in self.declared.channels):
            return
        if not any(model.FLASHING & output.attributes.keys() for output in self.survey.of(model.OUTPUT)):
            raise Answer(not_applicable("No output in the files has an attribute of the option flashing."))

    @property
    def channel(self) -> Channel:
        if self.channel_name is None or self.channel_name not in self.channels:
            raise Answer(inconclusive('No channel is in focus. Begin with: Given the channel "NAME".'))
        return self.channels[self.channel_name]

    @property
    def next_channel(self) -> Channel | None:
        """The next one of the same direction that the bench switches. After the last comes the first."""
        names = self.switched[self.channel.kind]
        place = names.index(self.channel.name)
        others = (self.channels[name] for name in (*names[place + 1 :], *names[:place]) if name not in self.troubled)
        return next((each for each in others if len(self.survey.called(each.name)) == 1), None)
