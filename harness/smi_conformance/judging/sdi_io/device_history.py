"""What a recording tells of a Generic IO device: its model, and what the bench and each watched variable did."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from pydantic import TypeAdapter

from smi_conformance.judging import device_history
from smi_conformance.judging.judgement import Judgement, caveat, inconclusive, not_applicable, not_tested, passed
from smi_conformance.judging.sdi_io import wants
from smi_conformance.judging.sdi_io.names import some
from smi_conformance.judging.sdi_io.survey import Declaration, Grant, Instance, Shape, Survey, Type, Value
from smi_conformance.judging.sdi_io.wants import Answer, lacking
from smi_conformance.judging.sentence import Step
from smi_conformance.profile.model import Profile
from smi_conformance.profile.sdi_io import ACTIONS, Channel
from smi_conformance.recording.events import Cause, Event
from smi_conformance.recording.facts import StepTrouble
from smi_conformance.spec import sdi_io_model as model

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


class DeviceHistory(device_history.DeviceHistory):
    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.declared = profile.sdi_io
        self.channels = {channel.name: channel for channel in self.declared.channels}
        self._survey: Survey | None = None
        self._facts: dict[tuple[wants.Aspect, str], tuple[Any, Event]] = {}
        self._data_types: dict[str, Event] = {}
        # The class and the attribute that "it" means.
        self.topic: tuple[str, str] | None = None
        # The events that the open step's check has looked at.
        self.used: dict[int, Event] = {}
        # Wall seconds: the longest that a read has trailed the bench.
        self.trailed = 0.0
        # The answers of a Given that comes again for each channel.
        self.equipped: dict[tuple[str, str], Judgement] = {}
        self._focus_on(None)

    def _focus_on(self, name: str | None) -> None:
        self.channel_name = name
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
        if isinstance(judgement.effect, float):
            self.trailed = max(self.trailed, judgement.effect)

    def see(self, event: Event) -> None:
        # An event of another release's making tells nothing, so the check that needs it stays undecided.
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            self._take(event, event.data)

    def _take(self, event: Event, data: dict[str, Any]) -> None:
        match event.kind, event.name:
            case "browse", wants.OBJECTS:
                survey, shapes = _SURVEY.validate_python(data), _SHAPES.validate_python(data["shapes"])
                survey.types = {each.id: each for each in _TYPES.validate_python(data["types"])}
                for parent, children in data["objects"]:
                    for name, shape in children:
                        survey.add((*parent, name), shapes[shape])
                self._survey, self._objects = survey, event
            case "browse", wants.DECLARATIONS | wants.DATA_TYPES if self._survey:
                self._survey.types |= {each.id: each for each in _TYPES.validate_python(data["types"])}
                if event.name == wants.DATA_TYPES:
                    self._data_types[data["sought"]] = event
                self._grouped("declarations", _DECLARATION, data.get("declared", ()), event)
            case "subscribe", _ if data.get("surveyed"):
                self._grouped("grants", _GRANT, data["granted"], event)
            case "subscribe", _:
                watch, [grant] = self.watched(data["variables"][0]), data["granted"]
                watch.sampling, watch.publishing = float(grant["sampling"]), float(grant["publishing"])
                watch.status = str(grant["status"])
            case "read", _ if data.get("surveyed"):
                for label, value in data["values"].items():
                    status, sent_as = data["statuses"].get(label, "Good"), data["sent_as"].get(label, "Int32")
                    self._facts["values", label] = Value(value, str(status), sent_as), event
            case "read", _:
                for name, value in data["values"].items():
                    self.watched(name).reads.append(Sight(event, str(value), float(data["asked"])))
            case "notify", name:
                self.watched(name).notifications.append(Sight(event, str(data["value"])))
            case "gap", _:
                self.gap = event
            case "statement", _ if self.step.type != "then":
                self.stimuli.append(Action(f'the step "{self.step.text}"', self.began, event))
            case "bench", _:
                self._bench = event
            case "done", name if name in (*ACTIONS, "advance") and data["status"] == "ok":
                action = Action(" ".join((name, *self._bench.data["arguments"])), self._bench, event)
                (self.advances if name == "advance" else self.stimuli).append(action)

    def _grouped(self, aspect: wants.Aspect, adapter: TypeAdapter[Any], groups: Any, event: Event) -> None:
        for group in groups:
            fact = adapter.validate_python(group), event
            self._facts |= {(aspect, label): fact for label in group["of"]}

    def watched(self, name: str) -> Watch:
        return self.watches.setdefault(name, Watch(name))

    # The whole scenario

    def explain(self, trouble: StepTrouble) -> Judgement:
        """No requirement of SDI-IO is about the transport."""
        return not_tested(trouble.name) if trouble.data["cause"] == Cause.LACKING else inconclusive(trouble.name)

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
