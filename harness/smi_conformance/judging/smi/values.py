"""Sentences about what the device's variables show."""

from collections.abc import Collection

from smi_conformance.judging.breach import unattributed
from smi_conformance.judging.judgement import Judgement, failed, inconclusive, passed, reading, remark, undecided
from smi_conformance.judging.smi import needs, reactions
from smi_conformance.judging.smi.knowledge import Knowledge
from smi_conformance.judging.smi.memos import Shown
from smi_conformance.judging.smi.reactions import Values, either, failure, keeps, latest, notified, reaction, story
from smi_conformance.judging.smi.session_view import TOGETHER
from smi_conformance.judging.smi.vocabulary import SMI, VALUES, VARIABLE
from smi_conformance.spec.names import ITEM_STATES, qualified, unqualified
from smi_conformance.statuses import NO_VALUE_YET

_INITIAL = ("ReadyForPreload", "NotYetPreloadable")
_WATCH = "for as long as a reaction may take, no read and no notification shows another value"


@SMI.sentence(None, f"the MDM subscribes to {VARIABLE}", "The device accepts a monitored item for the variable.")
def subscribes(known: Knowledge, name: str) -> Judgement:
    name = known.own(name)
    for event in (event for event in known.span if event.kind == "subscribe"):
        if status := event.data.get("refused", {}).get(name):
            return failed(f"A subscription to {name} should be accepted. The answer was {status}.", event)
    return passed() if known.session.variables[name].subscribed else undecided(f"a subscription to {name}")


@SMI.sentence(None, f"the MDM reads {VARIABLE}", "A Read of the variable is answered with a value.")
def reads(known: Knowledge, name: str) -> Judgement:
    """A version that is not there, or an item's state before initialisation (reading 9), may have no value yet."""
    optional, name = name in ("PreloadedVersion", *ITEM_STATES), known.own(name)
    if (look := latest(known, name, known.began)) is None:
        return undecided(f"a read of {name}")
    if (value := look.values[name]).startswith("<Bad") and not (optional and value[1:-1] in NO_VALUE_YET):
        return failed(f"{name} should be readable. Its status was {value[1:-1]}.", look.event)
    return passed(look.event)


def _becomes(known: Knowledge, name: str, values: Collection[str]) -> Judgement:
    judgement, name = reactions.becomes(known, known.own(name), values), known.own(name)
    return notified(known, name, judgement) if known.session.value(name) in values else judgement


BECOMES = SMI.sentence(
    None,
    f"{VARIABLE} becomes {VALUES}",
    "A read finds the value within deadlines.reaction, before a timer could bring it about, and it is notified.",
)(_becomes)


@SMI.sentence("then", f"{VARIABLE} is {VALUES}, and that is notified", "A read finds the value, and it is notified.")
def is_and_notified(known: Knowledge, name: str, values: Collection[str]) -> Judgement:
    name = known.own(name)
    expected = f"{name} should be {either(values)}"
    judgement = reaction(known, expected, [name], lambda found: found[name] in values, story(known, name))
    return notified(known, name, judgement)


@SMI.sentence(None, f"{VARIABLE} is {VALUES}", "A read finds the value, which is due by now.")
def is_now(known: Knowledge, name: str, values: Collection[str]) -> Judgement:
    return reactions.is_now(known, known.own(name), values)


@SMI.sentence("then", f"{VARIABLE} stays {VALUES}", f"It has the value, and {_WATCH}.", needs.watches)
def stays(known: Knowledge, name: str, values: Collection[str]) -> Judgement:
    return keeps(known, known.began, {known.own(name): values})


@SMI.sentence(
    "then",
    f"{VARIABLE} is initialised to {VALUES}",
    "It has the value by the time UpdateInitState is true. A preloaded item may be ReadyForPreload or "
    "NotYetPreloadable (reading R1).",
    needs.clean,
)
def initialised(known: Knowledge, name: str, values: Collection[str]) -> Judgement:
    open_to_reading, name = name == "PreloadState", known.own(name)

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


@SMI.sentence(
    "then",
    'UpdateInitState becomes "true" once every item is initialised',
    "UpdateInitState becomes true and is notified, and by then every item's PreloadState is initialised.",
)
def initialisation_done(known: Knowledge) -> Judgement:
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


@SMI.sentence("then", "initialisation takes place", "The item's PreloadState is set as initialisation sets it.")
def initialisation_runs(known: Knowledge) -> Judgement:
    name = known.own("PreloadState")
    expected = f"Initialisation should make {name} {either(_INITIAL)}"
    return reaction(known, expected, [name], lambda found: found[name] in _INITIAL, story(known, name))


@SMI.sentence(
    "given",
    "the MDM has noted what the device shows",
    "The MDM reads every state variable and version, and outside an update the device's state.",
)
def notes(known: Knowledge) -> Judgement:
    return Judgement("pass", memo=Shown.NOTED) if known.looks_since(known.began) else undecided("a read")


def _unchanged(known: Knowledge, names: Collection[str] | None = None) -> Judgement:
    if known.noted is None:
        return inconclusive("No earlier step has noted the device's state.")
    noted = known.noted.values
    return keeps(known, known.noted.event, {name: [noted[name]] for name in noted if names is None or name in names})


@SMI.sentence("then", f"{VARIABLE} is as noted", f"It has the noted value, and {_WATCH}.")
def as_noted(known: Knowledge, name: str) -> Judgement:
    if known.noted is not None and known.own(name) not in known.noted.values:
        return inconclusive(f"{known.own(name)} had no value yet when it was noted.")
    return _unchanged(known, [known.own(name)])


_ALL = (
    "OperationState, UpdateInitState, and every item's PreloadState, ActivationState and versions are as noted: "
    f"{_WATCH}. The device does not reboot."
)


@SMI.sentence("then", "nothing changes", _ALL, needs.watches)
def nothing_changes(known: Knowledge) -> Judgement:
    return _unchanged(known)


def _ignored(known: Knowledge) -> Judgement:
    return _unchanged(known).noting(reading("R5", known.cause.answer))


IGNORED = SMI.sentence("then", "the command is ignored", f"{_ALL} The call may have any status.", needs.watches)(
    _ignored
)


@SMI.sentence(
    "then",
    "the command is ignored, unless the device reports Maintenance",
    f"Unless OperationState was Maintenance before the command: {_ALL}",
    needs.watches,
)
def ignored_outside_maintenance(known: Knowledge) -> Judgement:
    if known.noted is not None and known.noted.values["OperationState"] == "Maintenance":
        return passed(known.noted.event, seen="OperationState was Maintenance, which allows the command.")
    return _ignored(known)


@SMI.sentence(
    "then",
    "the other items are unchanged",
    f"Every other item's states and versions are as noted: {_WATCH}.",
    needs.watches,
)
def others_unchanged(known: Knowledge) -> Judgement:
    noted = known.noted.values if known.noted else {}
    return _unchanged(known, [name for name in noted if unqualified(name)[1] not in (None, known.item.name)])
