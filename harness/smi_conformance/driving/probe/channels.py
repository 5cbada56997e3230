"""The SDI-IO channels that a server shows, as a profile's tables."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from asyncua import ua

from smi_conformance.driving.probe.lines import Draft, usable
from smi_conformance.driving.probe.survey import Survey as Walked
from smi_conformance.driving.sdi_io.live import LiveSpace
from smi_conformance.driving.sdi_io.surveyor import Surveyor
from smi_conformance.judging.sdi_io.survey import Survey
from smi_conformance.profile.sdi_io import MAX_CHANNELS
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.text import toml_string
from smi_conformance.ua.browse import Node
from smi_conformance.ua.session import Session, value_of

_READ = ("index", "valenceType", "dutyRatioFixedConfiguration", "flashingPeriodFixedConfiguration")
_WIRINGS = {model.VALUES["ValenceType"][model.valence_of(each)]: each for each in ("antivalent", "equivalent")}
# A profile that repeats what the device shows would let a wrong value pass.
_CONFIRM = "as the device shows it; check it against the design"


@dataclass(frozen=True)
class Channel:
    name: str
    classes: frozenset[str]
    # By attribute, those of `_READ` that are numbers.
    values: dict[str, int]

    def figure(self, attribute: str) -> int | None:
        """The number in the name of the attribute's literal, such as 50 for 50%on."""
        literals = model.VALUES[model.DATA_TYPES[attribute]]
        name = next((name for name, value in literals.items() if value == self.values.get(attribute)), "")
        return int("".join(filter(str.isdigit, name)) or 0) or None


class _Surveyed(LiveSpace):
    """The address space as far as the probe has walked it, so that its limits hold and nothing is browsed twice."""

    def __init__(self, session: Session, seen: Walked) -> None:
        super().__init__(session)
        self._seen = seen

    async def roots(self) -> list[Node]:
        start = self._seen.start
        return [start.node] if start.trail else start.members("Object")

    async def children(self, nodes: Sequence[ua.NodeId]) -> list[list[Node]]:
        return [place.children if (place := self._seen.places.get(node)) else [] for node in nodes]

    async def closed(self, nodes: Sequence[ua.NodeId]) -> set[ua.NodeId]:
        return set()


async def find_channels(session: Session, seen: Walked) -> list[Channel] | None:
    """None if the server has no SDI-IO."""
    survey = Survey(live=True, sources=[])
    surveyor = Surveyor(_Surveyed(session, seen), survey)
    await surveyor.find_instances()
    instances = [each for each in survey.instances if each.classes & {model.INPUT, model.OUTPUT}][:MAX_CHANNELS]
    if not instances and not survey.of(model.SUBSYSTEM):
        return None
    wanted = [
        (each.name, name, surveyor.variables[each.label(name)].node)
        for each in instances
        for name in _READ
        if name in each.attributes
    ]
    values: dict[str, dict[str, Any]] = {each.name: {} for each in instances}
    for (owner, name, _), data in zip(wanted, await session.read([w[2] for w in wanted], tolerant=True), strict=True):
        if type(value_of(data)) is int:
            values[owner][name] = value_of(data)
    counts = Counter(each.path[-1].casefold() for each in survey.instances)
    return [
        Channel(each.path[-1] if counts[each.path[-1].casefold()] == 1 else each.name, each.classes, values[each.name])
        for each in instances
    ]


def flashes(channels: list[Channel]) -> bool:
    return any(channel.figure("dutyRatioFixedConfiguration") for channel in channels)


def write_channels(draft: Draft, channels: list[Channel]) -> None:
    draft.table("[sdi_io]")
    draft.todo("delay", "0", "seconds from a change at the terminals until the device knows it")
    if any(name.endswith(model.DUAL) for channel in channels for name in channel.classes):
        draft.todo("valence_time", "0.1", "seconds for which a pair may disagree")
    draft.todo("disturbed_status", '"FailureNonCritical"', "the statusTechnical of a disturbed channel")
    periods = Counter(filter(None, (channel.figure("flashingPeriodFixedConfiguration") for channel in channels)))
    if periods and flashes(channels):
        draft.key("flash_period", str(periods.most_common(1)[0][0]), "GUESS", _CONFIRM)
    for channel in {channel.name.casefold(): channel for channel in channels}.values():
        if not usable(channel.name):
            draft.unusable("channel", channel.name)
            continue
        draft.table("[[sdi_io.channels]]")
        draft.name("name", channel.name)
        draft.key("kind", '"input"' if model.INPUT in channel.classes else '"output"')
        if wiring := _WIRINGS.get(channel.values.get("valenceType", 0)):
            draft.key("wiring", toml_string(wiring), "GUESS", _CONFIRM)
        elif any(name.endswith(model.DUAL) for name in channel.classes):
            draft.key("wiring", '"antivalent"', "TODO", 'or "equivalent"; the device does not say')
        if "index" in channel.values:
            draft.key("index", str(channel.values["index"]), "GUESS", _CONFIRM)
        draft.todo("adjacent_system", '""', "the operational identifier of what is wired to it")
        if ratio := channel.figure("dutyRatioFixedConfiguration"):
            draft.key("duty_ratio", str(ratio), "GUESS", _CONFIRM)
