"""Checks of what the device's variables show."""

from collections.abc import Collection

from smi_conformance.judging.breach import unattributed
from smi_conformance.judging.judgement import Judgement, failed, inconclusive, passed, reading, remark, undecided
from smi_conformance.judging.smi import reactions
from smi_conformance.judging.smi.device_history import DeviceHistory
from smi_conformance.judging.smi.reactions import Values, either, failure, keeps, latest, notified, reaction, story
from smi_conformance.judging.smi.session_view import TOGETHER
from smi_conformance.judging.smi.step_effects import Shown
from smi_conformance.recording.events import of_kind
from smi_conformance.recording.facts import Subscribe
from smi_conformance.spec.names import ITEM_STATES, qualified, unqualified
from smi_conformance.statuses import NO_VALUE_YET

_INITIAL = ("ReadyForPreload", "NotYetPreloadable")


def subscribes(known: DeviceHistory, variable: str) -> Judgement:
    name = known.own(variable)
    for event in of_kind(Subscribe, known.span):
        if status := event.refused.get(name):
            return failed(f"A subscription to {name} should be accepted. The answer was {status}.", event)
    return passed() if known.session.variables[name].subscribed else undecided(f"a subscription to {name}")


def reads(known: DeviceHistory, variable: str) -> Judgement:
    """A version that is not there, or an item's state before initialisation (reading 9), may have no value yet."""
    optional, name = variable in ("PreloadedVersion", *ITEM_STATES), known.own(variable)
    if (look := latest(known, name, known.began)) is None:
        return undecided(f"a read of {name}")
    if (value := look.values[name]).startswith("<Bad") and not (optional and value[1:-1] in NO_VALUE_YET):
        return failed(f"{name} should be readable. Its status was {value[1:-1]}.", look.event)
    return passed(look.event)


def becomes(known: DeviceHistory, variable: str, values: Collection[str]) -> Judgement:
    judgement, name = reactions.becomes(known, known.own(variable), values), known.own(variable)
    return notified(known, name, judgement) if known.session.value(name) in values else judgement


def is_and_notified(known: DeviceHistory, variable: str, values: Collection[str]) -> Judgement:
    name = known.own(variable)
    expected = f"{name} should be {either(values)}"
    judgement = reaction(known, expected, [name], lambda found: found[name] in values, story(known, name))
    return notified(known, name, judgement)


def is_now(known: DeviceHistory, variable: str, values: Collection[str]) -> Judgement:
    return reactions.is_now(known, known.own(variable), values)


def stays(known: DeviceHistory, variable: str, values: Collection[str]) -> Judgement:
    return keeps(known, known.began, {known.own(variable): values})


def initialised(known: DeviceHistory, variable: str, values: Collection[str]) -> Judgement:
    open_to_reading, name = variable == "PreloadState", known.own(variable)

    def preloaded(found: Values) -> bool:
        ready = found.get(known.own("ActivationState")) == "ReadyForActivation"
        return open_to_reading and ready and found[name] in _INITIAL

    def shows(found: Values) -> bool:
        return found.get("UpdateInitState", "true") == "true" and (found[name] in values or preloaded(found))

    judgement = reaction(known, f"{name} should become {either(values)}", [name], shows, story(known, name))
    if not judgement.passed:
        return judgement
    done = [look for look in known.looks_since(known.stimulus.event) if look.values.get("UpdateInitState") == "true"]
    early = [look for look in done if name in look.values and not shows(look.values)]
    if early and (lasted := early[-1].asked - early[0].event.t) > TOGETHER:
        expected = f"{name} should be {either(values)} while UpdateInitState is true"
        return failure(known.stimulus, expected, f"For {lasted:.2f} s it was not", early[0].event)
    look = latest(known, name, known.origin)
    if look and preloaded(look.values):
        other = "A preloaded item is NotYetPreloadable after initialisation (reading 1)."
        return judgement.noting(reading("R1", look.values[name]), *[remark(other)] * (look.values[name] == _INITIAL[1]))
    return notified(known, name, judgement) if known.session.value(name) in values else judgement


def initialisation_done(known: DeviceHistory) -> Judgement:
    if not (judgement := reactions.becomes(known, "UpdateInitState", ["true"])).passed:
        return judgement
    wanted = [qualified("PreloadState", item.name) for item in known.profile.items]
    done = [look for look in known.looks_since(known.stimulus.event) if look.values.get("UpdateInitState") == "true"]
    behind = [(look, name) for look in done for name in wanted if look.values.get(name, _INITIAL[0]) not in _INITIAL]
    if behind and behind[-1][0] is done[-1]:
        if known.updating and done[-1].asked - behind[0][0].event.t < reactions.patience(known):
            return undecided(f"the initialisation of {behind[-1][1]}", lasts=reactions.patience(known))
        return unattributed(f"{behind[-1][1]} was never initialised. See Eu.Gen-SMI.157.", "suspected")
    if behind and behind[-1][0].asked - behind[0][0].event.t > TOGETHER:
        look, name = behind[-1]
        expected = "UpdateInitState should become true only after every item is initialised"
        return failure(known.stimulus, expected, f"{name} was still {look.values[name]}", look.event)
    return notified(known, "UpdateInitState", judgement) if known.updating else judgement


def initialisation_runs(known: DeviceHistory) -> Judgement:
    name = known.own("PreloadState")
    expected = f"Initialisation should make {name} {either(_INITIAL)}"
    return reaction(known, expected, [name], lambda found: found[name] in _INITIAL, story(known, name))


def notes(known: DeviceHistory) -> Judgement:
    return Judgement("pass", effect=Shown.NOTED) if known.looks_since(known.began) else undecided("a read")


def _unchanged(known: DeviceHistory, names: Collection[str] | None = None) -> Judgement:
    if known.noted is None:
        return inconclusive("No earlier step has noted the device's state.")
    noted, judged = known.noted.values, known.noted.allowed()
    allowed = judged if names is None else {name: [noted[name]] for name in names}
    judgement = keeps(known, known.noted.event, allowed, settling=True)
    moved = (name for name in noted if name not in judged and known.session.value(name) not in (None, noted[name]))
    return judgement.noting(*(remark(f"{name} changed without a transition (reading 15).") for name in moved))


def as_noted(known: DeviceHistory, variable: str) -> Judgement:
    if known.noted is not None and known.own(variable) not in known.noted.values:
        return inconclusive(f"{known.own(variable)} had no value yet when it was noted.")
    return _unchanged(known, [known.own(variable)])


def nothing_changes(known: DeviceHistory) -> Judgement:
    return _unchanged(known)


def ignored(known: DeviceHistory) -> Judgement:
    return _unchanged(known).noting(reading("R5", known.cause.answer))


def ignored_outside_maintenance(known: DeviceHistory) -> Judgement:
    if known.noted is not None and known.noted.values["OperationState"] == "Maintenance":
        return passed(known.noted.event, seen="OperationState was Maintenance, which allows the command.")
    return ignored(known)


def others_unchanged(known: DeviceHistory) -> Judgement:
    noted = known.noted.allowed() if known.noted else {}
    return _unchanged(known, [name for name in noted if unqualified(name)[1] not in (None, known.item.name)])
