"""F_SMI_EfeS does not publish its state, so these checks tell it by the commands that the device takes next."""

from collections.abc import Callable

from smi_conformance.judging.breach import unattributed
from smi_conformance.judging.judgement import Judgement, failed, inconclusive, passed, undecided
from smi_conformance.judging.smi import reboots
from smi_conformance.judging.smi.device_history import LAST_SHARE, DeviceHistory
from smi_conformance.judging.smi.reactions import (
    Values,
    becomes,
    before,
    failure,
    is_now,
    latest,
    reaction,
    state_becomes,
    watched,
)
from smi_conformance.judging.smi.stopwatch import STATE
from smi_conformance.recording.events import Event
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec.names import ROOT_VARIABLES, qualified
from smi_conformance.spec.states import ACTIVATING, CONNECTED, DIALLING, IDLE, NONE, PRELOADING


def openers(known: DeviceHistory) -> list[str]:
    """The commands that begin an update in SMI_CONNECTION_ESTABLISHED."""
    return ["MDMSafeMaintenance", *["StartAsyncPreload"] * known.profile.has_package("preloading")]


def _sent(known: DeviceHistory, since: Event | None = None) -> list[str]:
    return [stimulus.name for stimulus in known.sent_since(since or known.origin)]


def starts_update(known: DeviceHistory, expected: str = "An update should begin") -> Judgement:
    outside = before(known, "OperationState") != "Maintenance"

    def shows(values: Values) -> bool:
        return values.get("UpdateInitState") == "true" or (outside and values.get("OperationState") == "Maintenance")

    return reaction(known, expected, ROOT_VARIABLES, shows, "It started no update")


def in_none(known: DeviceHistory, since: Event | None = None) -> Judgement:
    since = since or known.origin
    looks = [look for look in known.looks_since(since) if "UpdateInitState" in look.values]
    for look in looks[1:]:
        entered = looks[0].values["OperationState"] != look.values["OperationState"] == "Maintenance"
        if entered or look.values["UpdateInitState"] == "true":
            seen = f"It started an update on {' or '.join(_sent(known, since))}"
            return failed(f"The device should be in {NONE}. {seen}.", look.event)
    if _sent(known, since)[-1 - len(openers(known)) :] != [*openers(known), "RegistrationsReady"]:
        return undecided(f"the commands that tell {NONE}")
    return watched(known)


def _in_dialling(known: DeviceHistory) -> Judgement:
    if _sent(known)[-1:] != ["RegistrationsReady"]:
        return undecided("RegistrationsReady")
    return starts_update(known, f"The device should be in {DIALLING}, and begin an update")


def _first(known: DeviceHistory) -> tuple[Event, str] | None:
    looks = (look for look in known.looks_since(known.origin) if "UpdateInitState" in look.values)
    return next(((look.event, look.values["UpdateInitState"]) for look in looks), None)


def _in_connected(known: DeviceHistory) -> Judgement:
    """Two commands are tried, so that the fault of one is not laid at another requirement's door."""
    if (first := _first(known)) and first[1] == "true":
        return failure(known.cause, f"The device should be in {CONNECTED}", "UpdateInitState was true", first[0])
    if not _sent(known):
        return undecided("a command that begins an update")
    judgement = starts_update(known, f"The device should be in {CONNECTED}, and begin an update")
    return (
        undecided("a second command") if judgement.verdict == "fail" and _sent(known) != openers(known) else judgement
    )


def takes_preload(known: DeviceHistory) -> Event | None:
    started = (each for each in known.sent_since(known.origin) if each.name in ("Open", "PreloadStarted"))
    if (start := next(started, None)) is None:
        return None
    name = qualified("PreloadState", start.item)
    return next((look.event for look in known.looks_since(start.event) if look.values.get(name) == "Preloading"), None)


def in_idle(known: DeviceHistory) -> Judgement:
    if (first := _first(known)) is None:
        return undecided("a read of UpdateInitState")
    if first[1] != "true":
        return failure(
            known.cause, f"The update should go on after {known.cause.what}", "UpdateInitState was false", first[0]
        )
    if taken := takes_preload(known):
        return passed(taken)
    if known.stimulus.name != "MaintainingFinished" or not _sent(known):
        return undecided("a preload or the end of the update")
    expected = f"The device should be in {IDLE} after {known.cause.what}, and take a preload or end the update"
    return reaction(
        known, expected, ["UpdateInitState"], lambda found: found["UpdateInitState"] == "false", "It did neither", True
    )


def busy(known: DeviceHistory) -> Judgement:
    aborts = _sent(known) == ["AbortUpdateProcess"]
    running = known.stimulus.running if aborts else known.running
    if (first := _first(known)) and (running is None or running.item is None):
        return failure(known.cause, f"An item should still be busy after {known.cause.what}", "None was", first[0])
    if not aborts or running is None:
        return undecided("AbortUpdateProcess")
    return becomes(known, running.variable, ["PreloadingAborted", "ActivationAborted"])


_TESTS: dict[str, Callable[[DeviceHistory], Judgement]] = {
    NONE: in_none,
    DIALLING: _in_dialling,
    CONNECTED: _in_connected,
    IDLE: in_idle,
    PRELOADING: busy,
    ACTIVATING: busy,
}


def is_in(known: DeviceHistory, state: str) -> Judgement:
    return _TESTS[state](known)


def with_control(known: DeviceHistory, test: Callable[[DeviceHistory], Judgement], state: str) -> Judgement:
    """A failed test is repeated from a restore without the step before it. If it fails again, that is not to blame."""
    if not known.trials:
        return test(known)
    control = test(known) if len(known.trials) > 1 else undecided("the same test without the step before it")
    what = next(each.what for each in reversed(known.stimuli) if each.event.seq < known.began.seq)
    if control.passed:
        first = known.trials[0]
        return failed(f"The device should be in {state} after {what}. {first.message}", *first.evidence)
    return (
        inconclusive(f"The state cannot be told, even without {what}. {control.message}")
        if control.decided
        else control
    )


def still_in(known: DeviceHistory, state: str) -> Judgement:
    return with_control(known, _TESTS[state], state)


def resets(known: DeviceHistory) -> Judgement:
    reset = known.last("MDMRequestReset")
    if reset is None or reset.event.seq < known.origin.seq:
        return undecided("MDMRequestReset")
    return reboots.rebooted(known, reset)


def connected_in_fallback(known: DeviceHistory) -> Judgement:
    return with_control(known, resets, CONNECTED)


def in_maintenance(known: DeviceHistory) -> Judgement:
    """WAITING_FOR_DATA_UPDATE lasts only as long as the update, so the update shows it too."""

    def shows(values: Values) -> bool:
        return (values["OperationState"], values.get("UpdateInitState", "true")) == ("Maintenance", "true")

    seen = ", ".join(f"{name} was {known.session.value(name)}" for name in ROOT_VARIABLES)
    judgement = reaction(
        known, f"The device should enter {est.WAITING_FOR_DATA_UPDATE}", ["OperationState"], shows, seen
    )
    state = latest(known, STATE, judgement.evidence[0]) if judgement.passed else None
    running = known.running
    if state is None or running is None or state.event.d >= running.at_share(1 - LAST_SHARE):
        return judgement
    if state.values[STATE] == est.WAITING_FOR_DATA_UPDATE:
        return passed(*judgement.evidence, state.event)
    expected = f"The device should be in {est.WAITING_FOR_DATA_UPDATE} after {known.stimulus.what}"
    return failure(known.stimulus, expected, f"It was in {state.values[STATE]}", state.event)


def state_if_shown(known: DeviceHistory, state: str) -> Judgement:
    if known.profile.shows_state:
        return is_now(known, STATE, [state])
    look = latest(known, "UpdateInitState", known.began)
    return passed(look.event, seen="The state cannot be asked.") if look else undecided("a read")


def released(known: DeviceHistory) -> Judgement:
    if known.profile.can("state") or known.profile.shows_state:
        return state_becomes(known, est.WAITING_FOR_PDI_OR_MAINTENANCE)
    if _sent(known)[-1:] != ["MDMSafeMaintenance"]:
        return undecided("MDMSafeMaintenance")
    if (judgement := starts_update(known)).verdict != "fail":
        return judgement
    return inconclusive(f'Without the bench action "state", the end of the update cannot be told. {judgement.message}')


# Each of the next three takes any sign of a transition. Which signs there must be is for the Defs that give them, so
# that one missing effect fails one requirement, and not every requirement that leads to it.


def update_begins(known: DeviceHistory) -> Judgement:
    name = known.own("PreloadState")
    other = before(known, name) not in (None, "ReadyForPreload")

    def shows(values: Values) -> bool:
        return values.get("UpdateInitState") == "true" or (other and values.get(name) == "ReadyForPreload")

    return reaction(known, "An update should begin", ["UpdateInitState"], shows, "UpdateInitState stayed false")


def ends(known: DeviceHistory, by_timer: bool = True) -> Judgement:
    maintenance = before(known, "OperationState") == "Maintenance" and known.maintaining

    def shows(values: Values) -> bool:
        left = values.get("OperationState") == "NotMaintenance"
        left |= values.get(STATE) == est.WAITING_FOR_PDI_OR_MAINTENANCE
        return values.get("UpdateInitState") == "false" or (maintenance and left)

    seen = "UpdateInitState was still true"
    return reaction(known, "The update should end", ["UpdateInitState", STATE], shows, seen, by_timer)


def commanded(known: DeviceHistory) -> Judgement:
    outside = before(known, "OperationState") != "Maintenance"

    def shows(values: Values) -> bool:
        entered = outside and values.get("OperationState") == "Maintenance"
        return entered or values.get("UpdateInitState") == "true" or values.get(STATE) == est.WAITING_FOR_DATA_UPDATE

    expected = f"The device should enter {est.WAITING_FOR_DATA_UPDATE}"
    return reaction(known, expected, [*ROOT_VARIABLES, STATE], shows, "It showed no sign of that")


def taken(known: DeviceHistory) -> Judgement:
    return ends(known, by_timer=False) if known.stimulus.name == "MaintainingFinished" else commanded(known)


def no_new_registration(known: DeviceHistory) -> Judgement:
    again = "RegistrationsReady" in _sent(known, known.began)
    if (judgement := starts_update(known)).passed and again:
        seen = "It started the update only on a new RegistrationsReady"
        return failed(f"The device should stay in {CONNECTED}. {seen}.", *judgement.evidence)
    if judgement.verdict != "fail":
        return judgement
    if not again:
        return undecided("a new RegistrationsReady")
    return unattributed("No update began. See Eu.Gen-SMI.123.", "suspected")


def takes_maintenance(known: DeviceHistory) -> Judgement:
    if not _sent(known) and not (judgement := commanded(known)).passed:
        return judgement
    return no_new_registration(known)
