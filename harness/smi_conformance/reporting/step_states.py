"""For each step: the device's variables as they were last seen before and after it, and what the model expected."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from smi_conformance.judging.judge import LOOKS
from smi_conformance.judging.monitor.monitor import Monitor
from smi_conformance.judging.monitor.world import World
from smi_conformance.profile.model import Profile
from smi_conformance.recording import facts
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.notes import Finding, StepChecked
from smi_conformance.spec import names

# Of one step. Those that changed, or that the model expected otherwise, come first.
MAX_VARIABLES = 12
NOT_SEEN = "not seen"


@dataclass(frozen=True)
class Variable:
    name: str
    before: str
    after: str
    # Empty where there is no model, or the model allows any value.
    expected: tuple[str, ...]

    @property
    def changed(self) -> bool:
        return self.before != self.after

    @property
    def unexpected(self) -> bool:
        last_seen = self.before if self.after == NOT_SEEN else self.after
        return bool(self.expected) and last_seen not in self.expected


@dataclass(frozen=True)
class Expectation:
    # Of F_SMI_EfeS, and of F_EST_EfeS.
    states: tuple[str, ...] = ()
    life_cycle: tuple[str, ...] = ()
    values: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class StepState:
    variables: list[Variable]
    model: Expectation


def _expectation(worlds: Sequence[World], profile: Profile, wanted: Sequence[str]) -> Expectation:
    items, values = [item.name for item in profile.items], {}
    for name in wanted:
        variable, item = names.unqualified(name)
        if variable in names.ROOT_VARIABLES or (variable in names.ITEM_STATES and item in items):
            allowed = [world.history(variable, items.index(item) if item else None).current for world in worlds]
            values[name] = () if None in allowed else tuple(sorted({value for each in allowed for value in each or ()}))
    states, lives = (tuple(sorted(found)) for found in ({w.state for w in worlds}, {w.life for w in worlds}))
    return Expectation(states, lives, values)


def _expectations(profile: Profile, events: Sequence[Event], wanted: Sequence[str]) -> Iterator[Expectation]:
    """One for each step.

    An observation that contradicts the model leaves it with no state. What it expected just before that stays the
    expectation until the next input.
    """
    monitor, expected = Monitor(profile), Expectation()
    contradictions = [max(each.evidence) for each in of_kind(Finding, events, "monitor") if each.evidence]
    for check in of_kind(StepChecked, events):
        end = min((seq for seq in contradictions if check.step < seq < check.seq), default=check.seq)
        monitor.follow(events, until=end)
        if monitor.worlds or any(each.name not in LOOKS for each in of_kind(facts.Input, events[check.step : end])):
            expected = _expectation(monitor.worlds, profile, wanted)
        yield expected


def _seen(events: Sequence[Event]) -> Iterator[tuple[int, dict[str, str], dict[str, str]]]:
    """Each step's `seq`, and the values before and after it. Those of an ended session count only in their step."""
    valid, in_step, before = dict[tuple[str, str], str](), dict[tuple[str, str], str](), dict[str, str]()

    def named(values: dict[tuple[str, str], str]) -> dict[str, str]:
        return {name if peer == "device" else f"{peer}: {name}": value for (peer, name), value in values.items()}

    for event in events:
        if isinstance(event, facts.StepBegins):
            before, in_step = named(valid), {}
        elif isinstance(event, StepChecked):
            yield event.step, before, named(in_step | valid)
        elif isinstance(event, facts.SessionChange) and event.name != "opened":
            valid = {key: value for key, value in valid.items() if key[0] != event.peer}
        # A survey tells of the device's model, not of its state.
        elif not event.data.get("surveyed"):
            for name, value in facts.values_in(event).items():
                valid[event.peer, name] = in_step[event.peer, name] = str(value) or "empty"


def _of_interest(events: Sequence[Event], steps: Sequence[tuple[int, dict[str, str], dict[str, str]]]) -> list[str]:
    """Without the items that the scenario leaves alone, and without versions that stay as they are."""
    values: dict[str, set[str]] = {}
    for name, value in (pair for _, _, after in steps for pair in after.items()):
        values.setdefault(name, set()).add(value)
    addressed = {event.name.partition(".")[0] for event in of_kind(facts.Input, events)}

    def matters(name: str) -> bool:
        variable, item = names.unqualified(name)
        is_state = variable in names.ITEM_STATES
        return len(values[name]) > 1 or (item in addressed if is_state else variable not in names.ITEM_VERSIONS)

    return sorted(filter(matters, values), key=lambda name: (name not in names.ROOT_VARIABLES, name))


def step_states(events: Sequence[Event], profile: Profile | None) -> dict[int, StepState]:
    """By the `seq` of each step. `profile` is None where no model applies."""
    steps = list(_seen(events))
    wanted = _of_interest(events, steps)
    models = _expectations(profile, events, wanted) if profile else (Expectation() for _ in steps)
    found = {}
    for (seq, before, after), model in zip(steps, models, strict=True):
        variables = [
            Variable(name, before.get(name, NOT_SEEN), after.get(name, NOT_SEEN), model.values.get(name, ()))
            for name in wanted
            if name in before or name in after
        ]
        if len(variables) > MAX_VARIABLES:
            variables.sort(key=lambda each: (not each.unexpected, not each.changed))
        found[seq] = StepState(variables[:MAX_VARIABLES], model)
    return found
