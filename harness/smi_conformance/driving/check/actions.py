"""Whether each bench action of SMI has its effect. A script that exits with 0 may still do nothing."""

from collections.abc import Iterable

from smi_conformance.driving.check import timers
from smi_conformance.driving.dialogue import Dialogue
from smi_conformance.driving.smi import preconditions
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.trouble import Stuck
from smi_conformance.recording.events import Event, of_kind
from smi_conformance.recording.facts import Read
from smi_conformance.spec.timers import RESPONSE_MDM

_AT_REST = "Given the SMI connection is established and the device is in WAITING_FOR_PDI_OR_MAINTENANCE"
_IN_MAINTENANCE = "Given the device is in maintenance and the MDM is connected"
_OPERATIONAL = "Given the device is OPERATIONAL"
# Only a device that waits for its MDM begins maintenance on the registration alone.
_WAITS = (
    "Given the MDM connects and subscribes",
    "When the MDM sends RegistrationsReady",
    "Then the device is in WAITING_FOR_DATA_UPDATE",
)
# By action: the sentence that leads up to it, and those that use it and look at its effect. Each can go on from where
# the one before it has left the device.
_SENTENCES = {
    "stall-installation": (
        _IN_MAINTENANCE,
        "Given the item is being activated and its installation stalls",
        "When the MDM sends AbortUpdateProcess",
        'Then the item\'s ActivationState becomes "ActivationAborted"',
    ),
    "start-pdi": (_AT_REST, "Given the device is in WAITING_FOR_PDI"),
    "connect-pdi": (_AT_REST, _OPERATIONAL),
    "close-pdi": (_AT_REST, "Given the interlocking has disconnected"),
    "release-pdi": (
        _AT_REST,
        "When the interlocking releases the device for maintenance",
        "Then the device is in WAITING_FOR_DATA_UPDATE",
    ),
    "power-cycle": (_AT_REST, "When the power is cut and restored", *_WAITS),
    "reset": (_AT_REST, "When the device is reset", *_WAITS),
    "set-timers": (),
    "safety-fault": (_IN_MAINTENANCE, "When the device has a safety fault"),
}
ACTIONS = tuple(_SENTENCES)
# These need an established PDI connection.
AFTER_CONNECT = ("close-pdi", "release-pdi")


def can_follow(mdm: Mdm, action: str) -> bool:
    """While the interlocking holds the device, only the interlocking can move it on."""
    return not mdm.known.life.pdi or action in ("connect-pdi", *AFTER_CONNECT)


def _first_wrong(dialogue: Dialogue, *sentences: str) -> str:
    """It stops, with no complaint, at a sentence for which the profile lacks something."""
    for sentence in filter(None, sentences):
        if not (judgement := dialogue.take(sentence)).passed:
            return judgement.message if judgement.verdict in ("fail", "inconclusive") else ""
    return ""


def _sets_timers(dialogue: Dialogue) -> str:
    profile = dialogue.stage.profile
    # As far from the declared value as a brief wait allows.
    declared = profile.timer_settings().seconds(RESPONSE_MDM.key)
    seconds = 5 if declared >= 8 else 12
    setting = (f"When {RESPONSE_MDM.name} is set to {seconds} s", "Given the device has booted with that setting")
    if not profile.reset_action:
        return ""
    if wrong := _first_wrong(dialogue, *setting):
        return wrong
    took = (timers.wait_for_mdm(dialogue.stage.driver_of(Mdm), seconds) or RESPONSE_MDM.maximum) * profile.clock.rate
    kept = abs(took - declared) < abs(took - seconds)
    return f"{RESPONSE_MDM.name} was set to {seconds} s, but it ran for {took:.1f} s." * kept


def try_action(dialogue: Dialogue, action: str) -> str:
    """What went wrong, if anything did. Raises Stuck if the device does not get as far as the action."""
    if action == "set-timers":
        return _sets_timers(dialogue)
    before, *sentences = _SENTENCES[action]
    pdi = dialogue.stage.driver_of(Mdm).known.life.pdi
    connects = action in AFTER_CONNECT and pdi != "connect-pdi"
    if wrong := _first_wrong(dialogue, "" if pdi else before, _OPERATIONAL if connects else ""):
        raise Stuck(wrong)
    if action == "safety-fault":
        shown = dialogue.stage.profile.shows_state
        sentences += ["Then the device's state is FALLBACK_MODE" if shown else 'Then UpdateInitState becomes "false"']
    return _first_wrong(dialogue, *sentences)


def not_restored(mdm: Mdm, earlier: Iterable[Event]) -> str:
    """After a restore, each item must run what it ran after the first one. `earlier` begins with that."""
    baseline: dict[str, str] = {}
    for read in of_kind(Read, earlier):
        baseline = {name: value for name, value in read.values.items() if name.endswith(".CurrentVersion")} | baseline
    preconditions.connect(mdm)
    now = mdm.look(mdm.everything())
    changed = [name for name in baseline if now.get(name) != baseline[name]]
    return " ".join(f'It left {name} at "{now.get(name)}", not at "{baseline[name]}".' for name in changed[:1])
