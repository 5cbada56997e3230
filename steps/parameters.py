"""The types of the {parameters} in the sentences. Each turns text into a value once, for check and driver alike."""

from collections.abc import Collection

from smi_conformance.judging.rca import failures
from smi_conformance.judging.rca.device_history import Who
from smi_conformance.judging.sdi_io.channels import GROUPS
from smi_conformance.judging.sentence import Parameter
from smi_conformance.judging.smi.stopwatch import WITNESS
from smi_conformance.profile.model import ACTIONS
from smi_conformance.profile.sdi_io import SdiIo
from smi_conformance.spec import lifecycle, names, rca, states
from smi_conformance.spec import sdi_io_model as model
from smi_conformance.spec.rca_messages import ANSWER, NEGATIVE, POSITIVE, STATUS
from smi_conformance.spec.timers import BY_NAME, RESPONSE_MDM, SMI_CONNECTION, Timer
from smi_conformance.spec.tries import TRIES

_BOOLEAN = ("true", "false")

# SMI


def _smi_literals(variable: str) -> Collection[str] | None:
    return _BOOLEAN if variable == "UpdateInitState" else names.ENUMERATIONS.get(variable)


def _timer_literals(timer: Timer) -> Collection[str] | None:
    return lifecycle.STATES if timer is SMI_CONNECTION else _smi_literals(WITNESS[timer].variable)


def _time_values(timer: Timer, seconds: float) -> Collection[str] | None:
    """A device is right to refuse any other."""
    return None if timer.allows(seconds) else [f"{timer.minimum} to {timer.maximum} in steps of {timer.step}"]


_VARIABLES = (*names.ROOT_VARIABLES, *names.ITEM_STATES, *names.ITEM_VERSIONS)
VARIABLE = Parameter(
    name="variable",
    regexp="(?:the item's |each item's )?[A-Z][A-Za-z]+",
    meaning='OperationState or UpdateInitState, or "the item\'s" followed by PreloadState, ActivationState, '
    "CurrentVersion or PreloadedVersion.",
    choices={owner + name: name for owner in ("", "the item's ") for name in _VARIABLES},
)
VALUES = Parameter(
    name="values",
    regexp='"[^"]*"(?: or "[^"]*")*',
    meaning='A default literal, "true", "false" or a version, in quotes. Alternatives are joined by "or".',
    convert=lambda text: tuple(text[1:-1].split('" or "')),
    example='"true"',
    literals=lambda _, variable: _smi_literals(variable),
)
VERSION = Parameter(name="version", regexp="CurrentVersion|PreloadedVersion", argument="variable")
METHOD = Parameter(name="method", regexp="[A-Z][A-Za-z]+", choices=names.ROOT_METHODS)
COMMANDS = Parameter(
    name="commands",
    regexp="[A-Za-z ,]+",
    meaning=f"Some of these, joined by commas: {', '.join(TRIES)}.",
    convert=lambda text: tuple(text.split(", ")),
    example="Activate, preload start",
    literals=lambda _: TRIES,
)
NAME = Parameter(name="name", regexp=".+", meaning="A name from the profile.", example="Firmware")
WHICH_ITEM = Parameter(name="first_or_last", regexp="first|last", argument="which")
A = Parameter(name="a", regexp="a|an")
SHARE = Parameter(name="share", regexp="a|an|half of a", choices={"a": 1, "an": 1, "half of a": 0.5})
KIND = Parameter(
    name="kind",
    regexp="good|damaged|forged|truncated|empty",
    meaning="good, damaged or forged as the profile has them, truncated (half of a good payload), or empty.",
)
CHUNK = Parameter(name="chunk", regexp="[1-9][0-9]*", meaning="A whole number.", convert=int, example="64")
TIMER = Parameter(name="timer", regexp="Con_tmax_[A-Za-z_]+", choices=BY_NAME)
SUBJECT = Parameter(
    name="subject",
    regexp="the item|the device|UpdateInitState",
    literals=lambda _, timer: [{SMI_CONNECTION: "the device", RESPONSE_MDM: "UpdateInitState"}.get(timer, "the item")],
)
TIMED_VALUE = Parameter(
    name="timed_value",
    regexp="[A-Za-z0-9_]+",
    meaning="A literal of the variable that shows the timer.",
    argument="value",
    example="Preloading",
    literals=lambda _, timer: _timer_literals(timer),
)
SECONDS = Parameter(
    name="seconds",
    regexp="[0-9]{1,5}",
    meaning="Whole device seconds.",
    convert=float,
    example="30",
    literals=lambda _, timer, seconds: _time_values(timer, seconds),
)
OTHERS = Parameter(
    name="others",
    regexp="[0-9]{1,5}",
    meaning="Whole device seconds.",
    convert=float,
    example="60",
    literals=lambda _, timer, others: _time_values(timer, others),
)
DURATION = Parameter(
    name="duration",
    regexp="[0-9]{1,5}(?:[.][0-9]+)?",
    meaning="Device seconds, with or without decimals.",
    convert=float,
    argument="seconds",
    example="2.5",
)
LIFE_CYCLE_STATE = Parameter(name="life_cycle_state", regexp="[A-Z_]+", choices=lifecycle.STATES, argument="state")
_WAYS = {
    states.NONE: "The device has given up connecting, or a session was closed. The MDM has subscribed and not "
    "registered.",
    states.DIALLING: "A boot or a release has made the device dial. The MDM has subscribed and not registered.",
    states.CONNECTED: "The item was preloaded, and the update has ended.",
    states.IDLE: "An update has begun, and the item is preloaded.",
    states.PRELOADING: "The item is preloaded, and another one, if there is one, is being preloaded.",
    states.ACTIVATING: "The item is preloaded, and the installation of another one, if there is one, stalls.",
}
_SIGNS = {
    states.NONE: "MDMSafeMaintenance, StartAsyncPreload and then RegistrationsReady begin no update.",
    states.DIALLING: "RegistrationsReady alone begins an update.",
    states.CONNECTED: "UpdateInitState is false, and MDMSafeMaintenance or StartAsyncPreload begins an update.",
    states.IDLE: "UpdateInitState is true, and the device takes a preload or MaintainingFinished.",
    states.PRELOADING: "The busy item shows Preloading, and AbortUpdateProcess makes it PreloadingAborted.",
    states.ACTIVATING: "The busy item shows Activating, and AbortUpdateProcess makes it ActivationAborted.",
}
START_STATE = Parameter(
    name="start_state",
    regexp="[A-Z_]+(?:CONNECTION|ESTABLISHED|_i|ING)",
    choices=[*_WAYS],
    argument="state",
    explanations=_WAYS,
)
STATE = Parameter(
    name="state", regexp="[A-Z_]+(?:CONNECTION|ESTABLISHED|_i|ING)", choices=[*_SIGNS], explanations=_SIGNS
)

# SDI-IO


def _attribute_literals(_: object, attribute: str) -> Collection[str] | None:
    data_type = model.DATA_TYPES[attribute]
    return _BOOLEAN if data_type == "Boolean" else model.VALUES.get(data_type)


def _owners(_: object, attribute: str) -> Collection[str]:
    owners = {each.owner for each in model.ATTRIBUTES if each.name == attribute}
    return [name for name in model.CLASSES if owners & set(model.lineage(name))]


def _needs_literals(_: object, needs: str) -> Collection[str] | None:
    known = [*ACTIONS, *(f"sdi_io.{key}" for key in SdiIo.model_fields)]
    return None if set(needs.replace(" and ", ", ").split(", ")) <= set(known) else known


CLASS = Parameter(name="class", regexp="[A-Z][A-Za-z]+", choices=[*model.CLASSES], argument="name")
BASE = Parameter(name="base", regexp="[A-Z][A-Za-z]+", choices=[*model.CLASSES])
OWNER = Parameter(name="owner", regexp="[A-Z][A-Za-z]+", choices=[*model.CLASSES], literals=_owners)
ATTRIBUTE = Parameter(name="attribute", regexp="[a-z][A-Za-z]+", choices=[*model.DATA_TYPES])
DATA_TYPE = Parameter(name="data_type", regexp="[A-Z][^ ]+", choices=[*dict.fromkeys(model.DATA_TYPES.values())])
ENUMERATION = Parameter(name="enumeration", regexp="[A-Z][A-Za-z]+", choices=[*model.ENUMERATIONS], argument="name")
WANTED = Parameter(
    name="literal",
    regexp='[^"]+',
    meaning="Its name.",
    argument="wanted",
    example="Unknown",
    literals=lambda _, name: model.VALUES[name],
)
NUMBER = Parameter(name="number", regexp="[0-9]{1,9}", meaning="A whole number.", convert=int, example="1")
INTERVAL = Parameter(name="interval", regexp="[0-9]{1,6}", meaning="Whole milliseconds.", convert=int, example="250")
_SHOWN = 'A literal of the attribute, "true" or "false".'
VALUE = Parameter(name="value", regexp='[^"]+', meaning=_SHOWN, example="true", literals=_attribute_literals)
OLD = Parameter(name="old", regexp='[^"]+', meaning=_SHOWN, example="false", literals=_attribute_literals)
GROUP = Parameter(name="group", regexp="(?:[a-z]+ ){0,2}(?:input|output)", choices=GROUPS)
NEEDS = Parameter(
    name="needs",
    regexp="[a-z_.-]+(?:(?:, | and )[a-z_.-]+)*",
    meaning='Bench actions and keys such as sdi_io.valence_time, joined by commas or "and".',
    example="set-input",
    literals=_needs_literals,
)
CHANNEL = Parameter(name="channel", regexp=".+", meaning="A name from sdi_io.channels.", example="Lamp")
LEVEL = Parameter(name="level", regexp="on|off")
REFERENCE = Parameter(name="reference", regexp="on|off")
VALIDATION = Parameter(name="validation", regexp="on|off")
COMMAND = Parameter(name="command", regexp="on|off|flashing")
DISTURBED = Parameter(
    name="disturbed", regexp="disturbed|undisturbed", choices={"disturbed": "on", "undisturbed": "off"}
)
ROLE = Parameter(name="role", regexp="ReferenceChannel|ValidationChannel")
BREAKS = Parameter(name="breaks", regexp="breaks|keeps", choices={"breaks": "on", "keeps": "off"})

# RCA

WHO = Parameter(name="who", regexp="every subsystem|every other subsystem|the subsystem|the APS", convert=Who)
ONE = Parameter(name="one", regexp="the subsystem|the APS", convert=Who, argument="who")
NONE = Parameter(
    name="none",
    regexp="no subsystem|no other subsystem",
    choices={"no subsystem": Who.EVERY, "no other subsystem": Who.OTHERS},
    argument="who",
)
VICTIMS = Parameter(name="victims", regexp="every subsystem|the subsystem|the APS", convert=Who)
WRONG = Parameter(name="wrong", regexp="length|checksum")
WHICH = Parameter(name="which", regexp="current|new")
HELD = Parameter(
    name="held",
    regexp="(?:the )?(?:current|new|no)",
    meaning='"the current", "the new" or "no".',
    choices={article + which: which for article in ("the ", "") for which in ("current", "new", "no")},
    argument="which",
)
MAP_VERSION = Parameter(
    name="map_version", regexp="PreloadedVersion|ActiveVersion|CommittedVersion", argument="variable"
)
COUNT = Parameter(name="count", regexp="[1-9][0-9]{0,2}", meaning="A number from 1 to 999.", convert=int, example="2")
UPDATES = Parameter(name="updates", regexp="updates|update")
FAILURE = Parameter(name="failure", regexp="its activation|a [a-z]+ [a-z_]+", choices=failures.FAILURES)
BLOCK = Parameter(name="block", regexp="preload|prepare|activate", choices=failures.UNABLE)
DONE = Parameter(
    name="done", regexp="activated|committed", choices={"activated": rca.ACTIVE, "committed": rca.COMMITTED}
)
RESULT = Parameter(name="status", regexp="Completed|Aborted", choices={"Completed": POSITIVE, "Aborted": NEGATIVE})
POSITIVE_ANSWER = Parameter(
    name="answer",
    regexp='[a-z_]+ "[A-Za-z]+"',
    choices={f'{kind.name} "{STATUS[kind][1][0]}"': kind for kind in ANSWER.values()},
)
