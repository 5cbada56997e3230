"""Sending several commands that the device must ignore, one after the other."""

from contextlib import suppress

from smi_conformance.driving.smi import transfer
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.smi.items import another_item
from smi_conformance.judging.smi.tries import has_moved
from smi_conformance.profile.smi import Item
from smi_conformance.recording.facts import Untried, Visit
from smi_conformance.spec import names
from smi_conformance.spec.tries import CLOSED, PRELOAD_ENDS, PRELOAD_STARTS, TRIES, Try
from smi_conformance.ua.errors import UaProblem

# The share of the running timer after which only the last command is still sent. The second holds for an item's timer,
# and for one whose first half the scenario has waited out.
SHARE, LONG_SHARE = 0.3, 0.7


def visit(mdm: Mdm) -> None:
    """A device may allow one session only, and refuse the second or end the first for it."""

    async def open_and_close() -> None:
        await (await mdm.stage.lab.server.open()).close()

    mdm.memory.takes_visits = False
    mdm.trace.record(Visit, "a second session")
    with suppress(UaProblem):
        mdm.stage.lab.loop.run(open_and_close)
        mdm.look()
        mdm.memory.takes_visits = True
    if not mdm.memory.takes_visits:
        mdm.trace.remark("The device did not serve two sessions at once, so no second session is tried again.")


def _is_its_own(mdm: Mdm, command: Try, item: Item) -> bool:
    """Whether the device can tell the command for that item from the one for the item in focus."""
    nodes, both = mdm.link.nodes, (item.name, mdm.item.name)
    if command.trigger != "Activate" and not mdm.known.preload_methods:
        return len({nodes.files[each].node for each in both if each in nodes.files}) == 2
    method = {PRELOAD_STARTS: "PreloadStarted", PRELOAD_ENDS: "PreloadFinished"}.get(command.trigger, "Activate")
    keys = [(names.qualified(method, each), each) for each in both]
    if any(key in nodes.problems for key, _ in keys):
        return False
    return len({repr((nodes.method(*key), nodes.arguments(*key, None))) for key in keys}) == 2


def _send(mdm: Mdm, command: Try) -> None:
    """What the device does not have is left out."""
    item = another_item(mdm.profile, mdm.item) if command.for_another else mdm.item
    if item is None or (command.for_another and not _is_its_own(mdm, command, item)):
        return
    if command.trigger == CLOSED:
        if mdm.stage.lab.server.forwards and mdm.memory.takes_visits:
            visit(mdm)
    elif command.trigger == PRELOAD_STARTS:
        transfer.announce(mdm, item)
    elif command.trigger == PRELOAD_ENDS:
        sendable = mdm.known.preload_methods or transfer.left_open(mdm, item) or command.for_another
        (transfer.finish if sendable else transfer.close_unopened)(mdm, item)
    elif command.trigger != "StartAsyncPreload" or mdm.profile.has_package("preloading"):
        mdm.command(command.trigger, item)


def _is_late(mdm: Mdm) -> bool:
    if (running := mdm.known.running) is None:
        return False
    return mdm.stage.now() > running.at_share(LONG_SHARE if running.item or running.awaited else SHARE)


def in_turn(mdm: Mdm, commands: tuple[str, ...]) -> None:
    """It stops at the first change. After one, each command gets the time to show whether it is the cause."""
    mdm.catch_up()
    untried = []
    for position, name in enumerate(commands, 1):
        if position < len(commands) and _is_late(mdm):
            untried.append(name)
            continue
        mdm.look(mdm.everything())
        if has_moved(mdm.known, mdm.known.first_look()):
            mdm.memory.tries_slowly = True
            return
        _send(mdm, TRIES[name])
        if mdm.memory.tries_slowly or position == len(commands):
            mdm.catch_up()
    if untried:
        mdm.trace.record(Untried, ", ".join(untried))
