"""A walk as Gherkin. Every Then is an effect of a row that has fired, or the absence of any."""

from collections.abc import Iterator, Sequence

from smi_conformance.judging.smi.stopwatch import WITNESS
from smi_conformance.scenarios.generated import walks
from smi_conformance.scenarios.generated.paths import Move
from smi_conformance.scenarios.generated.walks import Walk
from smi_conformance.spec import lifecycle as est
from smi_conformance.spec import names
from smi_conformance.spec import transitions as smi
from smi_conformance.spec.smi import smi_id
from smi_conformance.spec.timers import RESPONSE_MDM, SMI_CONNECTION, Timer

# A step with its keyword, and the number of the requirement that it is charged to.
Line = tuple[str, int | None]

_ITEMS = {
    walks.FIRST: "the first one",
    walks.LAST: "the last one",
    walks.PLAIN: "one that needs no reboot",
    walks.LAST_PLAIN: "the last one that needs no reboot",
    walks.REBOOTING: "one that needs a reboot",
}
_NOTE: Line = ("Given the data that the item runs is noted", None)
_CONNECT: Line = ("Given the MDM connects and subscribes", None)
_STATE = "Then the device's state, where it can be asked, is"
_UNCHANGED = "Then no variable has changed so far"


def _variable(name: str) -> str:
    return name if name in names.ROOT_VARIABLES else f"the item's {name}"


def _written(move: Move) -> dict[str, int]:
    """Each variable that the move's rows set, with the Def that sets it last."""
    return {what: row.number for row in move.fired for what, _ in row.effects if what in move.after.shown()}


def _expiry(timer: Timer, number: int) -> Iterator[Line]:
    witness = WITNESS[timer]
    subject = {SMI_CONNECTION: "the device", RESPONSE_MDM: witness.variable}.get(timer, "the item")
    yield "When the MDM stays silent", number
    yield f'Then {subject} stays "{witness.during}" until {timer.name} is about to expire', number
    yield f'Then {subject} becomes "{witness.after}" when {timer.name} expires', number


def _sign(move: Move, follows_timer: bool) -> Iterator[Line]:
    """That the first row was taken at all, so that a missing transition is not blamed on the rows that follow it."""
    numbers = [row.number for row in move.fired]
    if move.timer is not None and follows_timer:
        # It began somewhere within the other timer's tolerance, so it cannot be measured within its own.
        yield "Then the timers end the update at the latest", numbers[0]
    elif move.timer is not None:
        yield from _expiry(move.timer, numbers[0])
    elif 160 in numbers:
        yield "Then the device is BOOTING", 160
    elif move.boots:
        return
    elif 126 in numbers:
        yield "Then the device takes the command for maintenance", 126
    elif 73 in numbers:
        yield "Then an update begins", numbers[0]
    elif signs := {79: "the update ends", 98: "verification is over", 115: "the device dials the MDM"}.get(numbers[0]):
        yield f"Then {signs}", numbers[0]


def _effects(move: Move) -> Iterator[Line]:
    before, after, written = move.before.shown(), move.after.shown(), _written(move)
    for name in (name for name in ("UpdateInitState", *after) if name in written):
        if (number := written.pop(name, None)) is None or (value := after[name]) is None:
            continue
        if number == 157:
            yield f'Then {_variable(name)} is initialised to "{value}"', number
        elif move.timer is None and number != 116 and before[name] != value:
            yield f'Then {_variable(name)} becomes "{value}"', number
        elif move.timer is None or name != WITNESS[move.timer].variable:
            yield f'Then {_variable(name)} is "{value}"', number
    if move.before.updating and not (move.after.updating or move.boots):
        yield f"{_STATE} {move.after.life}", move.fired[-1].number
    elif (move.after.state, move.after.life) == (smi.PRELOADING, est.WAITING_FOR_DATA_UPDATE):
        # A wrong signal earlier in the update shows only here. The long timer leaves a slow bench the time.
        yield f"{_STATE} {move.after.life}", None


def _installation(walk: Walk) -> Iterator[Line]:
    number = 87 if walk.item == walks.REBOOTING else 88
    yield "Then the device starts to activate the item", 81
    yield "Then the activation has completed", number
    yield "Then the item runs the new data", number


def _tries(walk: Walk, position: int) -> Iterator[Line]:
    if commands := walk.tried(position):
        yield f"When the MDM tries in turn: {', '.join(commands)}", None
        watched = position < len(walk.moves) and walk.is_watched(position)
        yield "Then no variable changes, and the device does not reboot" if watched else _UNCHANGED, None


def _before(walk: Walk, position: int) -> Iterator[Line]:
    move = walk.moves[position]
    name, config = move.input.name, move.before
    if config.state == smi.DIALLING:
        yield _CONNECT
        if config.began == "boot":
            yield from ((f'Then {each} is "{config.shown()[each]}"', 116) for each in names.ROOT_VARIABLES)
    if name == "accept":
        yield "When the MDM writes a good payload" + " in several pieces" * ((walk.draw + position) % 2), 208
    elif config.state == smi.PRELOADING and name != "reject" and move.after.state != smi.PRELOADING:
        yield "When the MDM writes half of a good payload", None
    if move.timer is not None and move.timer is not RESPONSE_MDM:
        # So that a command which wrongly restarts the timer shows. That of the MDM may restart (reading 6).
        yield f"When half of {move.timer.name} passes, and it runs on", None
    yield from _tries(walk, position)
    # A device may close the dialled connection when it gives up.
    if (config.state, name) in ((smi.NONE, "release"), (smi.DIALLING, "timer")):
        yield "Given the MDM closes its session", None


def _move(walk: Walk, position: int) -> Iterator[Line]:
    move = walk.moves[position]
    name, number = move.input.name, move.fired[0].number if move.fired and move.fired[0].number != 113 else None
    if (name, move.after.state) == ("register", smi.CONNECTED):
        yield from (("When the MDM tries in turn: RegistrationsReady", number), (_UNCHANGED, number))
        return
    if name == "fault" and not move.fired:
        yield "Given the device is in FALLBACK_MODE", None
        return
    yield from ((step, number if step.startswith("When") else None) for step in move.input.steps)
    if name == "install":
        yield from _installation(walk)
    elif name == "attempt":
        yield "Then the item does not run the rejected data", 183
    elif name in ("rejoin", "other-reboot"):
        if value := move.after.ActivationState:
            yield f'Then the item\'s ActivationState is "{value}"', 157
    elif move.fired and name != "stall":
        entered_by = [each for each in walk.moves[:position] if each.fired][-1:]
        yield from _sign(move, any(each.timer for each in entered_by))
        if move.after.state == smi.NONE:
            yield _CONNECT
        if not move.boots:
            yield from _effects(move)


def _lines(walk: Walk) -> Iterator[Line]:
    yield f"Given the item is {_ITEMS[walk.item]}", None
    yield f"Given the SMI connection is established and the device is in {est.WAITING_FOR_PDI_OR_MAINTENANCE}", None
    yield _NOTE
    # The requirement that keeps the item's data as noted. None once an activation was cut off, which may have ended.
    keeps: int | None = 81
    for position, move in enumerate(walk.moves):
        yield from _before(walk, position)
        yield from _move(walk, position)
        name, left = move.input.name, move.before.state != move.after.state and move.before.state
        if name == "attempt" or (name, walk.item) == ("install", walks.REBOOTING):
            return
        if left == smi.ACTIVATING and move.after.state == smi.IDLE:
            yield "Then the item does not run the data whose activation was aborted", move.fired[0].number
        if name == "install" or (move.after.state == smi.IDLE and (left == smi.ACTIVATING or keeps is None)):
            keeps = 81
            yield _NOTE
        elif left == smi.ACTIVATING:
            keeps = None
        elif left == smi.PRELOADING and keeps is not None:
            keeps = 81 if name == "accept" else 183
    yield from _tries(walk, len(walk.moves))
    if keeps is not None:
        yield "Then the item still runs the noted data", keeps


def _title(walk: Walk) -> str:
    config = walk.tested
    holding = " with data ready" * bool(config.ready)
    done = f"takes {walk.input.input.words}" if walk.input else "ignores the commands that have no transition"
    place = f"In {config.state} and {config.life}{holding}, after {walk.way[-1].input.words}"
    return f"{place}, the device {done}, and then {walk.ending.words}"


def _scenario(walk: Walk, also: str) -> Iterator[str]:
    tested = walk.input or walk.way[-1]
    numbers = [row.number for row in tested.fired[:1]]
    package = "preloading" if "preloading" in walk.needs else "basic"
    yield f"  @{' @'.join(filter(None, (*map(smi_id, numbers), package, also)))}"
    yield f"  Scenario: {walk.id}: {_title(walk)}"
    last = ""
    for step, number in _lines(walk):
        keyword, _, text = step.partition(" ")
        if number is not None:
            yield f"    # [{smi_id(number)}]"
        yield f"    {'And' if keyword == last else keyword} {text}"
        last = keyword


def feature(edition: str, title: str, chosen: Sequence[tuple[Walk, str]]) -> str:
    """Each walk comes with a further tag, or with none."""
    head = [
        f"@{smi_id(111)} @{edition} @generated",
        f"Feature: {title}",
        "  These scenarios are generated from the transition table. A comment names the requirement that the step",
        "  below it is charged to.",
    ]
    return "\n".join([*head, *(line for walk, also in chosen for line in ("", *_scenario(walk, also))), ""])
